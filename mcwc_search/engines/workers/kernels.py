"""Hot loops, compiled by numba on first use.

A kernel is a function in the subset of Python that numba compiles. It takes integers, the types
of `arrays.py` and named tuples of them, and it allocates nothing. It may call plain functions.

Kernels are compiled even under NUMBA_DISABLE_JIT. They look at no clock, so as plain Python they
would overrun every time limit, and some count on numba to widen small integers.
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
    """Calling it runs the function, compiled for masks of this type."""

    function: Callable[P, T]
    mask: type[np.unsignedinteger[Any]] = np.uint64

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> T:
        result: T = (_loaded.get(self) or _load(self))(*arguments, **keywords)
        return result

    @property
    def is_loaded(self) -> bool:
        return self in _loaded

    @property
    def is_compiled(self) -> bool:
        return self.is_loaded or kernel_cache.read(self.key) is not None

    @property
    def key(self) -> str:
        name = f"{self.function.__module__}.{self.function.__name__}-{self.mask.__name__}"
        return kernel_cache.key(name, _sources(self.function))


Kernels = Sequence[Kernel[..., Any]]
_loaded: dict[Kernel[..., Any], Function] = {}
_expected: ContextVar[tuple[Kernels, Report]] = ContextVar("expected", default=((), silent))


@contextmanager
def expecting(kernels: Kernels, report: Report) -> Iterator[None]:
    """If a call within this block has to compile, these are compiled with it, side by side."""
    token = _expected.set((kernels, report))
    try:
        yield
    finally:
        _expected.reset(token)


def compile_kernels(kernels: Kernels, report: Report) -> int:
    """Compile those that are missing, on all cores, with the clock stopped. Return how many."""
    if not (missing := _missing(kernels)):
        return 0
    report(Progress("compiling the search, once; no time limit counts this", notice=True))
    report(Progress("waiting for another process to compile"))
    with clock_stopped(), kernel_cache.locked(_PATIENCE):
        missing = _missing(missing)
        if failure := _compile_in_children(missing, report):
            report(Progress(f"compiling in this process instead, since {failure}", notice=True))
            for kernel in _missing(missing):
                _compile_here(kernel)
    return len(missing)


def _compile_in_children(kernels: Kernels, report: Report) -> str | None:
    """Put the kernels in the cache. If that failed for any of them, return why."""
    jobs, done, failure = [(kernel,) for kernel in kernels], 0, None
    try:
        with closing(run_here(_machine_code, jobs, core_count(), _PATIENCE)) as events:
            for event in events:
                if event.kind == "done":
                    kernel_cache.write(kernels[event.job].key, event.value)
                elif event.kind == "failed":
                    failure = str(event.value)
                done += event.kind != "progress"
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


def _machine_code(kernel: Kernel[..., Any], _: Report) -> bytes:
    from mcwc_search.engines.workers import compiler

    return compiler.dumps(compiler.compiled(kernel.function, kernel.mask))


def _load(kernel: Kernel[..., Any]) -> Function:
    if not kernel.is_compiled:
        others, report = _expected.get()
        compile_kernels([*others, kernel], report)
    if kernel.is_loaded:
        return _loaded[kernel]
    from mcwc_search.engines.workers import compiler

    try:
        _loaded[kernel] = compiler.loads(kernel.function, kernel_cache.read(kernel.key) or b"")
    except Exception:
        # This numba loads its code in another way. That costs only time.
        with clock_stopped():
            _loaded[kernel] = compiler.compiled(kernel.function, kernel.mask)
    return _loaded[kernel]


def _sources(function: Function) -> set[str]:
    return {function.__code__.co_filename}.union(*map(_sources, callees(function).values()))
