"""Checking the arguments of a public function against its annotations.

An argument of the wrong type raises an `InputError` that names it, before it can cause an obscure
failure deep inside. The check is as lenient as users of NumPy expect: any integer type is accepted
as an `int`, and any iterable as a list. The function itself must still check that a value of the
right type makes sense.
"""

import inspect
import operator
import os
import reprlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, wraps
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, TypeVar, Union, cast, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike

from mcwc_search.core.code import Array, Certified
from mcwc_search.core.errors import InputError

Target = TypeVar("Target", bound=Callable[..., Any])


class _Accepted(NamedTuple):
    """The values that one annotation accepts."""

    singular: str
    """What an error message calls one such value, as in "a whole number"."""
    plural: str
    """What it calls several, as in "whole numbers"."""
    convert: Callable[[Any], Any]
    """Returns a value in the form that the annotation names, or raises `TypeError`."""


def checks_arguments(target: Target) -> Target:
    """Decorate a function or a method to check its arguments, or a class to check its constructor.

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
            kind = _kind(signature.parameters[name].annotation)
            call.arguments[name] = _converted(name, value, kind)
        return target(*call.args, **call.kwargs)

    return cast(Target, checking)


def _converted(name: str, value: object, kind: _Accepted) -> object:
    try:
        return kind.convert(value)
    except TypeError as error:
        on_one_line = " ".join(reprlib.repr(value).split())
        raise InputError(f"{name} must be {kind.singular}, not {on_one_line:.80}") from error


@cache
def _kind(annotation: Any) -> _Accepted:
    """The kind for an annotation. One that is not understood here accepts anything."""
    if annotation in _SIMPLE_KINDS:
        return _SIMPLE_KINDS[annotation]
    # For Mapping[str, int], the origin is Mapping and the inner types are (str, int).
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin in (Union, UnionType):
        return _union_kind(list(map(_kind, inner)))
    if origin is Literal:
        # Only the type is checked here. The function says which values it knows.
        choices = ", ".join(map(repr, inner))
        return _Accepted(f"one of {choices}", f"any of {choices}", _instance_of(*map(type, inner)))
    if origin is Callable:
        return _Accepted("a function", "functions", _instance_of(Callable))
    if origin is Mapping:
        return _mapping_kind(keys=_kind(inner[0]), values=_kind(inner[1]))
    if origin is tuple and len(inner) == 2 and inner[0] == inner[1]:
        return _pair_kind(_kind(inner[0]))
    if origin is tuple and Ellipsis in inner:
        return _collection_kind(tuple, _kind(inner[0]))
    if origin in (Iterable, Sequence, list):
        return _collection_kind(list, _kind(inner[0]))
    if origin is None and inspect.isclass(annotation):
        name = annotation.__name__
        return _Accepted(f"a {name} object", f"{name} objects", _instance_of(annotation))
    return _ANYTHING


def _union_kind(alternatives: list[_Accepted]) -> _Accepted:
    def convert(value: object) -> object:
        if isinstance(value, Iterator):
            # Otherwise the first alternative would use it up.
            value = list(value)
        for alternative in alternatives:
            with suppress(TypeError):
                return alternative.convert(value)
        raise TypeError

    singular = " or ".join(alternative.singular for alternative in alternatives)
    plural = " or ".join(alternative.plural for alternative in alternatives)
    return _Accepted(singular, plural, convert)


def _mapping_kind(keys: _Accepted, values: _Accepted) -> _Accepted:
    def convert(mapping: Any) -> object:
        if not hasattr(mapping, "items"):
            raise TypeError
        return {keys.convert(key): values.convert(value) for key, value in mapping.items()}

    content = f"from {keys.plural} to {values.plural}"
    return _Accepted(f"a map {content}", f"maps {content}", convert)


def _pair_kind(items: _Accepted) -> _Accepted:
    def convert(value: Any) -> object:
        pair = tuple(map(items.convert, value))
        if len(pair) != 2:
            raise TypeError
        return pair

    return _Accepted(f"a pair of {items.plural}", f"pairs of {items.plural}", convert)


def _collection_kind(collect: Callable[[Any], object], items: _Accepted) -> _Accepted:
    def convert(value: Any) -> object:
        # The characters of a string may be labels, but a string is no list of names or numbers.
        if isinstance(value, str) and items is not _LABEL:
            raise TypeError
        return collect(map(items.convert, value))

    return _Accepted(f"a list of {items.plural}", f"lists of {items.plural}", convert)


def _instance_of(*classes: Any) -> Callable[[object], object]:
    """A conversion that lets instances of these classes pass unchanged, and refuses all else."""

    def convert(value: object) -> object:
        if not isinstance(value, classes):
            raise TypeError
        return value

    return convert


def _as_label(value: object) -> object:
    """A label is anything that can be a key of a dictionary. For all else, `hash` raises."""
    hash(value)
    return value


def _as_integer_table(value: object) -> Array:
    if not hasattr(value, "__array__"):
        raise TypeError
    table = np.asarray(value)
    # An empty array has no entry that could be wrong, and NumPy makes it of floats by default.
    holds_integers = table.size == 0 or table.dtype.kind in "iu"
    if table.ndim != 2 or not holds_integers:
        raise TypeError
    return table


_ANYTHING = _Accepted("anything", "anything", lambda value: value)
_LABEL = _Accepted("a label", "labels", _as_label)
_SIMPLE_KINDS: dict[Any, _Accepted] = {
    inspect.Parameter.empty: _ANYTHING,
    Any: _ANYTHING,
    ArrayLike: _ANYTHING,
    Hashable: _LABEL,
    NoneType: _Accepted("None", "None", _instance_of(NoneType)),
    int: _Accepted("a whole number", "whole numbers", operator.index),
    float: _Accepted("a number", "numbers", _instance_of(Real)),
    bool: _Accepted("True or False", "truth values", _instance_of(Integral, np.bool_, NoneType)),
    str: _Accepted("a string", "strings", _instance_of(str)),
    Path: _Accepted("a path", "paths", _instance_of(os.PathLike)),
    Array: _Accepted(
        "a 2-dimensional array of integers", "2-dimensional arrays of integers", _as_integer_table
    ),
    Certified: _Accepted("a Certificate object", "Certificate objects", _instance_of(Certified)),
}
