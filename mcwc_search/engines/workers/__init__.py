"""Child processes, the local pool, Dask and the compiler. Nothing here knows of codes."""
