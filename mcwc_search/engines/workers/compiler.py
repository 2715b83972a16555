"""All that touches numba. Importing this takes a good part of a second."""

import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba.core import serialize
from numba.core.compiler import CompileResult
from numba.extending import intrinsic

from mcwc_search.engines.workers.primitives import Function, callees, ones

# Kernels allocate nothing, and numba's reference counting would dominate their inner loops.
NO_REFERENCE_COUNTS = "_nrt"


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Set NUMBA_DISABLE_JIT aside. It still holds for the rest of the caller's program."""
    setting, numba.config.DISABLE_JIT = numba.config.DISABLE_JIT, False
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = setting


@_jit_enabled()
def compiled(function: Function, mask: type) -> Any:
    """The function for the one signature that its annotations give."""
    kinds = [kind for name, kind in function.__annotations__.items() if name != "return"]
    signature = tuple(_numba_type(kind, mask) for kind in kinds)
    return numba.njit([signature], nogil=True, **_options())(_linked(function))


def dumps(dispatcher: Any) -> bytes:
    [result] = dispatcher.overloads.values()
    return bytes(serialize.dumps(result._reduce()))


@_jit_enabled()
def loads(function: Function, code: bytes) -> Any:
    dispatcher: Any = numba.njit(function)
    dispatcher.targetctx.refresh()
    dispatcher.add_overload(CompileResult._rebuild(dispatcher.targetctx, *pickle.loads(code)))
    dispatcher.disable_compile()
    return dispatcher


@cache
def _options() -> dict[str, Any]:
    """The option that stops the counting is private. Without it, kernels are only slower."""
    public = {"error_model": "numpy", "no_cfunc_wrapper": True}
    private: dict[str, Any] = {NO_REFERENCE_COUNTS: False}
    try:
        numba.njit([()], **private)(lambda: None)
    except Exception:
        return public
    return public | private


def _numba_type(kind: Any, mask: type) -> Any:
    if kind is int:
        return numba.int64
    if fields := getattr(kind, "_fields", None):
        members = [_numba_type(kind.__annotations__[field], mask) for field in fields]
        return numba.types.BaseTuple.from_types(members, kind)
    element, axes = kind.__metadata__
    return numba.types.Array(numba.from_dtype(np.dtype(element or mask)), axes, "C")


def _linked(function: Function) -> Function:
    """A copy that calls compiled functions."""
    helpers = {name: _helper(callee) for name, callee in callees(function).items()}
    return FunctionType(function.__code__, function.__globals__ | helpers)


@cache
def _helper(function: Function) -> Any:
    if function is ones:
        return intrinsic(_population_count)
    options = {"forceinline": True, "no_cpython_wrapper": True, **_options()}
    helper: Any = numba.njit(**options)(_linked(function))
    # Left to itself, numba compiles a helper anew for each constant and each width of integer.
    compile_for = helper.compile
    helper.compile = lambda types: compile_for(tuple(map(_widened, types)))
    return helper


def _widened(kind: Any) -> Any:
    """Masks are unsigned, and stay as narrow as they are."""
    return numba.int64 if isinstance(kind, numba.types.Integer) and kind.signed else kind


def _population_count(_: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.cast(builder, builder.ctpop(arguments[0]), bits, numba.int32)

    return numba.int32(bits), generate
