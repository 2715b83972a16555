"""All the code that touches numba: compiling a kernel, and saving and loading its machine code.

Importing numba takes a good part of a second, so this module is imported only when it is needed.
Saving and loading use private parts of numba. If those fail, `kernels.py` compiles afresh.
"""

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

# The name of numba's option for reference counting, which we turn off. Kernels allocate nothing,
# and the counting would dominate their inner loops.
NO_REFERENCE_COUNTS = "_nrt"


@contextmanager
def _jit_enabled() -> Iterator[None]:
    """Ignore NUMBA_DISABLE_JIT within this block, but not in the rest of the user's program."""
    setting = numba.config.DISABLE_JIT
    numba.config.DISABLE_JIT = False
    try:
        yield
    finally:
        numba.config.DISABLE_JIT = setting


@_jit_enabled()
def compiled(function: Function, mask: type) -> Any:
    """The function, compiled for the types in its annotations, with bit masks of type `mask`."""
    signature = tuple(
        _numba_type(annotation, mask)
        for name, annotation in function.__annotations__.items()
        if name != "return"
    )
    return numba.njit([signature], nogil=True, **_options())(_linked(function))


def dumps(dispatcher: Any) -> bytes:
    """The machine code of a function that `compiled` returned."""
    [result] = dispatcher.overloads.values()
    return bytes(serialize.dumps(result._reduce()))


@_jit_enabled()
def loads(function: Function, code: bytes) -> Any:
    """The compiled function, from machine code that `dumps` gave for it."""
    dispatcher: Any = numba.njit(function)
    dispatcher.targetctx.refresh()
    result = CompileResult._rebuild(dispatcher.targetctx, *pickle.loads(code))
    dispatcher.add_overload(result)
    dispatcher.disable_compile()
    return dispatcher


@cache
def _options() -> dict[str, Any]:
    """The options for numba.

    The one that turns off reference counting is private, so we first try it on an empty function.
    If this numba lacks it, the kernels are slower but still right.
    """
    public = {"error_model": "numpy", "no_cfunc_wrapper": True}
    private: dict[str, Any] = {NO_REFERENCE_COUNTS: False}
    try:
        numba.njit([()], **private)(lambda: None)
    except Exception:
        return public
    return public | private


def _numba_type(annotation: Any, mask: type) -> Any:
    """numba's type for `int`, for a type of `arrays.py`, or for a named tuple of such types."""
    if annotation is int:
        return numba.int64
    is_named_tuple = hasattr(annotation, "_fields")
    if is_named_tuple:
        members = [
            _numba_type(annotation.__annotations__[field], mask) for field in annotation._fields
        ]
        return numba.types.BaseTuple.from_types(members, annotation)
    element_type, axes = annotation.__metadata__
    return numba.types.Array(numba.from_dtype(np.dtype(element_type or mask)), axes, "C")


def _linked(function: Function) -> Function:
    """A copy of the function that calls compiled versions of its helpers.

    The original is left as it is, so that it still runs as plain Python.
    """
    helpers = {name: _helper(callee) for name, callee in callees(function).items()}
    return FunctionType(function.__code__, function.__globals__ | helpers)


@cache
def _helper(function: Function) -> Any:
    """A version of the function that compiled code can call, and that is inlined there."""
    if function is ones:
        return intrinsic(_population_count)
    options = {"forceinline": True, "no_cpython_wrapper": True, **_options()}
    helper: Any = numba.njit(**options)(_linked(function))
    # By default numba compiles a helper again for each constant argument and each width of integer.
    # Widening the types first lets one version serve them all.
    compile_for = helper.compile
    helper.compile = lambda types: compile_for(tuple(map(_widened, types)))
    return helper


def _widened(numba_type: Any) -> Any:
    """int64 for any signed integer type. Bit masks are unsigned, and keep their width."""
    is_signed_integer = isinstance(numba_type, numba.types.Integer) and numba_type.signed
    return numba.int64 if is_signed_integer else numba_type


def _population_count(_typing_context: Any, bits_type: Any) -> Any:
    """`ones` as a numba intrinsic: its signature, and a function that emits LLVM's `ctpop`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.cast(builder, builder.ctpop(arguments[0]), bits_type, numba.int32)

    return numba.int32(bits_type), generate
