"""Checking the arguments of a public function against its annotations.

An argument of the wrong type is an `InputError` that names it, and not some failure deep inside.
The check is as lenient as users of NumPy expect: any integer type serves as an `int`, and any
iterable as a list. Whether a value of the right type makes sense is left to the function.
"""

import inspect
import operator
import os
import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, partial, wraps
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, TypeVar, Union, cast, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike

from mcwc_search.core.code import Array, Certified
from mcwc_search.core.errors import InputError

Target = TypeVar("Target", bound=Callable[..., Any])


class _Kind(NamedTuple):
    """`take` returns the value in the form that the annotation names, or raises `TypeError`."""

    singular: str
    plural: str
    take: Callable[[Any], Any]


def checks_arguments(target: Target) -> Target:
    """Decorate a function, a method, or a class whose constructor is to be checked.

    >>> @checks_arguments
    ... def total(numbers: Sequence[int]) -> int:
    ...     return sum(numbers)
    >>> total(np.arange(4))
    6
    >>> total("123")
    Traceback (most recent call last):
    mcwc_search.core.errors.InputError: numbers must be a list of whole numbers, not '123'
    """
    if inspect.isclass(target):
        target.__init__ = checks_arguments(target.__init__)  # type: ignore[method-assign]
        return cast(Target, target)
    signature = inspect.signature(target)

    @wraps(target)
    def checking(*positional: Any, **keywords: Any) -> Any:
        call = signature.bind(*positional, **keywords)
        for name, value in call.arguments.items():
            call.arguments[name] = _taken(name, value, _kind(signature.parameters[name].annotation))
        return target(*call.args, **call.kwargs)

    return cast(Target, checking)


def _taken(name: str, value: object, kind: _Kind) -> object:
    try:
        return kind.take(value)
    except TypeError as error:
        shown = " ".join(reprlib.repr(value).split())
        raise InputError(f"{name} must be {kind.singular}, not {shown:.80}") from error


@cache
def _kind(annotation: Any) -> _Kind:
    if annotation in _SIMPLE_KINDS:
        return _SIMPLE_KINDS[annotation]
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        kinds = list(map(_kind, inner))
        singular = " or ".join(kind.singular for kind in kinds)
        plural = " or ".join(kind.plural for kind in kinds)
        return _Kind(singular, plural, partial(_any_of, kinds))
    if origin is Literal:
        choices = ", ".join(map(repr, inner))
        return _Kind(f"one of {choices}", f"any of {choices}", _instance_of(*map(type, inner)))
    if origin is Callable:
        return _Kind("a function", "functions", _instance_of(Callable))
    if origin is Mapping:
        keys, values = map(_kind, inner)
        content = f"from {keys.plural} to {values.plural}"
        return _Kind(f"a map {content}", f"maps {content}", partial(_mapping, keys, values))
    if origin is tuple and len(inner) == 2 and inner[0] == inner[1]:
        items = _kind(inner[0])
        return _Kind(f"a pair of {items.plural}", f"pairs of {items.plural}", partial(_pair, items))
    if origin in (Iterable, Sequence, list) or (origin is tuple and ... in inner):
        items = _kind(inner[0])
        take = partial(_collection, tuple if origin is tuple else list, items)
        return _Kind(f"a list of {items.plural}", f"lists of {items.plural}", take)
    if origin is None and inspect.isclass(annotation):
        name = annotation.__name__
        return _Kind(f"a {name} object", f"{name} objects", _instance_of(annotation))
    return _ANYTHING


def _instance_of(*classes: Any) -> Callable[[object], object]:
    def take(value: object) -> object:
        if not isinstance(value, classes):
            raise TypeError
        return value

    return take


def _any_of(kinds: list[_Kind], value: object) -> object:
    # An iterator could be read for only one of the kinds.
    value = list(value) if isinstance(value, Iterator) else value
    for kind in kinds:
        with suppress(TypeError):
            return kind.take(value)
    raise TypeError


def _collection(collect: Callable[[Any], object], items: _Kind, value: Any) -> object:
    # The characters of a string may be labels, but one string is not a list of names or numbers.
    if isinstance(value, str) and items is not _LABEL:
        raise TypeError
    return collect(map(items.take, value))


def _pair(items: _Kind, value: Any) -> object:
    if len(pair := tuple(map(items.take, value))) != 2:
        raise TypeError
    return pair


def _mapping(keys: _Kind, values: _Kind, value: Any) -> object:
    if not hasattr(value, "items"):
        raise TypeError
    return {keys.take(key): values.take(item) for key, item in value.items()}


def _label(value: object) -> object:
    hash(value)
    return value


def _table(value: object) -> Array:
    table = np.asarray(value if hasattr(value, "__array__") else None)
    if table.ndim != 2 or (table.size and table.dtype.kind not in "iu"):
        raise TypeError
    return table


_ANYTHING = _Kind("anything", "anything", lambda value: value)
_LABEL = _Kind("a label", "labels", _label)
_SIMPLE_KINDS: dict[Any, _Kind] = {
    inspect.Parameter.empty: _ANYTHING,
    Any: _ANYTHING,
    ArrayLike: _ANYTHING,
    Hashable: _LABEL,
    NoneType: _Kind("None", "None", _instance_of(NoneType)),
    int: _Kind("a whole number", "whole numbers", operator.index),
    float: _Kind("a number", "numbers", _instance_of(Real)),
    bool: _Kind("True or False", "truth values", _instance_of(Integral, np.bool_, NoneType)),
    str: _Kind("a string", "strings", _instance_of(str)),
    Path: _Kind("a path", "paths", _instance_of(os.PathLike)),
    Array: _Kind("a 2-dimensional array of integers", "2-dimensional arrays of integers", _table),
    Certified: _Kind("a Certificate object", "Certificate objects", _instance_of(Certified)),
}
