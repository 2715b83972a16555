"""Running work in other processes, and compiling hot loops. Nothing here knows about codes.

One call in a child process, which can be stopped at any time. Start with `processes.py`:

    processes.py      `Worker`, the parent's side
    child.py          the program that the child runs
    lifetime.py       makes sure that only the parent ends a child, and that none outlives it
    crashes.py        turns an unexpected error into one line and a file for a bug report

Many jobs at once. Start with `pool.py`:

    pool.py           `run_jobs`, and the pool of workers on this machine
    jobs.py           a job, and the events that report on it
    cluster.py        hands jobs to a Dask cluster
    connection.py     the link to the Dask scheduler
    remote.py         what runs inside a Dask worker
    version.py        tells whether two machines have the same source

Loops compiled by numba, which we call *kernels*. Start with `kernels.py`:

    kernels.py        `Kernel`, which loads or compiles its function on the first call
    arrays.py         the types of array that a kernel can take
    primitives.py     bit counts and random numbers for kernels
    compiler.py       all the code that touches numba
    kernel_cache.py   keeps compiled kernels on disk
"""
