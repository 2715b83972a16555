"""Hot loops, compiled by numba on first use.

A *kernel* is a function in the subset of Python that numba compiles. Its arguments are integers,
arrays of the types in `arrays.py`, and named tuples of those. It must not allocate memory. It may
call other plain functions, which are compiled along with it.

Kernels are compiled even under NUMBA_DISABLE_JIT. They never read the time, so as plain Python they
would overrun every time limit. Some also rely on numba to widen small integers.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

from mcwc_search.core.clock import clock_stopped
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.engines.workers import kernel_cache
from mcwc_search.engines.workers.pool import core_count, run_here
from mcwc_search.engines.workers.primitives import Function, callees

P = ParamSpec("P")
T = TypeVar("T")
# Seconds to wait for another process to compile. Even the slowest kernel takes a tenth of this.
_PATIENCE = 120.0


@dataclass(frozen=True)
class Kernel(Generic[P, T]):
    """The compiled form of `function`, which is called just as the function is.

    The first call loads the machine code from the cache, and compiles it first if it is not there.
    `mask` is the element type of the function's arrays of bit masks, if it has any.
    """

    function: Callable[P, T]
    mask: type[np.unsignedinteger[Any]] = np.uint64

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> T:
        compiled_function = _loaded.get(self) or _load(self)
        result: T = compiled_function(*arguments, **keywords)
        return result

    @property
    def is_loaded(self) -> bool:
        """Whether this process can call the kernel with no delay."""
        return self in _loaded

    @property
    def is_compiled(self) -> bool:
        """Whether the kernel is loaded, or at least in the cache."""
        return self.is_loaded or kernel_cache.read(self.key) is not None

    @property
    def key(self) -> str:
        """The name of the kernel's file in the cache."""
        name = f"{self.function.__module__}.{self.function.__name__}-{self.mask.__name__}"
        return kernel_cache.key(name, _sources(self.function))


Kernels = Sequence[Kernel[..., Any]]
_loaded: dict[Kernel[..., Any], Function] = {}
# The arguments of the innermost `expecting` block.
_expected: ContextVar[tuple[Kernels, Report]] = ContextVar("expected", default=((), silent))


@contextmanager
def expecting(kernels: Kernels, report: Report) -> Iterator[None]:
    """Announce the kernels that this block may call.

    If any kernel has to be compiled within the block, these are compiled at the same time on the
    other cores, and the user is told through `report`.
    """
    token = _expected.set((kernels, report))
    try:
        yield
    finally:
        _expected.reset(token)


def compile_kernels(kernels: Kernels, report: Report) -> int:
    """Compile those of the kernels that are not in the cache, and return their number.

    This uses all the cores, and its time does not count towards any time limit.
    """
    missing = _missing(kernels)
    if not missing:
        return 0
    report(Progress("compiling the search, once; no time limit counts this", notice=True))
    report(Progress("waiting for another process to compile"))
    with clock_stopped(), kernel_cache.locked(_PATIENCE):
        # Another process may have compiled some of them while we waited for the lock.
        missing = _missing(missing)
        failure = _compile_in_children(missing, report)
        if failure:
            report(Progress(f"compiling in this process instead, since {failure}", notice=True))
            for kernel in _missing(missing):
                _compile_here(kernel)
    return len(missing)


def _compile_in_children(kernels: Kernels, report: Report) -> str | None:
    """Compile the kernels into the cache. If that fails for any of them, return the reason."""
    jobs = [(kernel,) for kernel in kernels]
    done = 0
    failure = None
    try:
        with closing(run_here(_machine_code, jobs, core_count(), _PATIENCE)) as events:
            for event in events:
                if event.kind == "done":
                    kernel_cache.write(kernels[event.job].key, event.value)
                elif event.kind == "failed":
                    failure = str(event.value)
                if event.kind != "progress":
                    done += 1
                report(Progress("compiling", done, len(kernels)))
    except TimeoutError:
        return f"the compiler's processes gave no answer in {_PATIENCE:g} s"
    return failure


def _compile_here(kernel: Kernel[..., Any]) -> None:
    from mcwc_search.engines.workers import compiler

    _loaded[kernel] = compiler.compiled(kernel.function, kernel.mask)
    # Saving uses private parts of numba. Without them, the kernel lasts as long as the process.
    with suppress(Exception):
        kernel_cache.write(kernel.key, compiler.dumps(_loaded[kernel]))


def _missing(kernels: Kernels) -> Kernels:
    return [kernel for kernel in dict.fromkeys(kernels) if not kernel.is_compiled]


def _machine_code(kernel: Kernel[..., Any], _report: Report) -> bytes:
    """The job that a child process runs to compile a kernel."""
    from mcwc_search.engines.workers import compiler

    return compiler.dumps(compiler.compiled(kernel.function, kernel.mask))


def _load(kernel: Kernel[..., Any]) -> Function:
    """Make the kernel callable in this process, and return its compiled function."""
    if not kernel.is_compiled:
        others, report = _expected.get()
        compile_kernels([*others, kernel], report)
    if kernel.is_loaded:
        # It had to be compiled in this process.
        return _loaded[kernel]
    from mcwc_search.engines.workers import compiler

    try:
        machine_code = kernel_cache.read(kernel.key) or b""
        _loaded[kernel] = compiler.loads(kernel.function, machine_code)
    except Exception:
        # The file has gone, or this version of numba loads code in another way. So compile again.
        with clock_stopped():
            _loaded[kernel] = compiler.compiled(kernel.function, kernel.mask)
    return _loaded[kernel]


def _sources(function: Function) -> set[str]:
    """The source files of the function and of all that it calls, directly or not."""
    sources = {function.__code__.co_filename}
    for callee in callees(function).values():
        sources |= _sources(callee)
    return sources
