"""Reading our own JSON formats from files that may be damaged, or made to do harm.

`load` and `parse` refuse a text that is past the limits, and return a `Record`, whose methods
check the type of each field as it is read.
"""

import json
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square_spec import SquareSpec

Json = dict[str, Any]
# A line on which a JSON object opens: a brace, perhaps some comments, and the quote of a key.
OPENING = re.compile(r'^[ \t]*\{\s*(?:(?:#|//|%).*\s*)*+"', re.MULTILINE)
# The opening of an object anywhere in a line.
_OBJECT = re.compile(r'\{\s*"')
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//|%).*", re.MULTILINE)
_HUGE = 10**limits.NUMBER_DIGITS
_SECOND_OBJECT = "the file holds more than one JSON object; give each certificate its own file"


class Record:
    """A JSON object whose fields are read by type.

    If a field is missing or has the wrong type, the `InputError` gives its full name. `path` is
    the name of this object within the file, such as "upper_bound.factors[2]". A field that is
    null counts as missing. The record remembers which fields were asked for, so that `unread` can
    list the others.
    """

    def __init__(self, value: object, path: str = "") -> None:
        if not isinstance(value, dict):
            raise InputError(f"{path or 'the file'} must be an object with named fields")
        self.fields: Json = value
        self.path = path
        # Maps each key that was asked for to the records that were made from its value, if any.
        self._asked: dict[str, list[Record]] = {}

    def __contains__(self, key: str) -> bool:
        self._asked.setdefault(key, [])
        return self.fields.get(key) is not None

    def name(self, key: str) -> str:
        """The full name of a field, for a message."""
        return _field_name(self.path, key)

    def unread(self) -> Iterator[str]:
        """The name of each field, at any depth, that nothing asked for.

        >>> record = Record({"a": {"b": 1, "c": 2}, "d": 3})
        >>> record.child("a").number("b"), list(record.unread())
        (1, ['a.c', 'd'])
        """
        for key in self.fields:
            if key not in self._asked:
                yield self.name(key)
            for child in self._asked.get(key, []):
                yield from child.unread()

    def number(self, key: str) -> int:
        """A whole number that is not negative."""
        return int(self._get(key, _is_natural_number, "a whole number >= 0"))

    def flag(self, key: str) -> bool:
        return bool(self._get(key, lambda value: type(value) is bool, "true or false"))

    def text(self, key: str) -> str:
        return str(self._get(key, lambda value: type(value) is str, "a string"))

    def numbers(self, key: str) -> tuple[int, ...]:
        """A list of whole numbers, which may be negative."""
        numbers = self._get(key, lambda value: _is_list_of(value, int), "a list of whole numbers")
        return tuple(numbers)

    def texts(self, key: str) -> tuple[str, ...]:
        return tuple(self._get(key, lambda value: _is_list_of(value, str), "a list of strings"))

    def table(self, key: str, width: int | None = None) -> list[list[int]]:
        """A list of lists of whole numbers. If a `width` is given, each must have that length."""

        def is_table(rows: Any) -> bool:
            return _is_list_of(rows, list) and all(
                _is_list_of(row, int) and (width is None or len(row) == width) for row in rows
            )

        entries = f"{width} whole numbers" if width else "whole numbers"
        return list(self._get(key, is_table, f"a list of lists of {entries}"))

    def note(self, key: str) -> Json:
        """An object that may have any fields, such as `made_by`. None of them counts as unread."""
        return self._record(key).fields

    def child(self, key: str) -> "Record":
        """An object whose fields are to be read in turn."""
        child = self._record(key)
        self._asked[key] = [child]
        return child

    def children(self, key: str) -> list["Record"]:
        """A list of such objects."""
        items = self._get(key, lambda value: type(value) is list, "a list")
        name = self.name(key)
        children = [Record(item, f"{name}[{index}]") for index, item in enumerate(items)]
        self._asked[key] = children
        return children

    def _record(self, key: str) -> "Record":
        return Record(self._required(key), self.name(key))

    def _required(self, key: str) -> Any:
        if key not in self:
            raise InputError(f"the field {self.name(key)} is missing")
        return self.fields[key]

    def _get(self, key: str, has_right_type: Callable[[Any], bool], expected: str) -> Any:
        value = self._required(key)
        if not has_right_type(value):
            raise InputError(f"the field {self.name(key)} must be {expected}")
        return value


def _is_natural_number(value: object) -> bool:
    # `isinstance` would accept true and false as well.
    return type(value) is int and value >= 0


def _is_list_of(value: object, kind: type) -> bool:
    return type(value) is list and set(map(type, value)) <= {kind}


def _field_name(path: str, key: str) -> str:
    # A key is the file's own text, and may be long or hold control characters.
    shown = key if key.isidentifier() and len(key) <= 40 else ascii(key[:40])
    return f"{path}.{shown}" if path else shown


def require_plain_numbers(record: Record, but: str = "") -> None:
    """Refuse a huge or infinite number in any field, except in the field that `but` names."""
    for name in huge_numbers(record.fields):
        if name != but:
            raise InputError(
                f"the field {name} holds a number past the limit of {limits.NUMBER_DIGITS} digits, "
                "or one that is not finite"
            )


def huge_numbers(value: object, path: str = "") -> Iterator[str]:
    """The name of each field that holds a number past the limit, or one that is not finite.

    >>> list(huge_numbers({"a": [[1], [10**200]], "b": {"c": float("inf")}, "d": 0.5}))
    ['a', 'b.c']
    """
    if isinstance(value, dict):
        for key, item in value.items():
            yield from huge_numbers(item, _field_name(path, key))
    elif isinstance(value, list):
        for item in _items_to_examine(value):
            yield from huge_numbers(item, path)
    # "Not less" is also true of NaN, which "greater or equal" is not.
    elif isinstance(value, int | float) and not abs(value) < _HUGE:
        yield path


def _items_to_examine(items: list[Any]) -> list[Any]:
    """In a list or table of whole numbers, only the least and the greatest need a look."""
    if _is_list_of(items, list):
        items = list(chain.from_iterable(items))
    if items and _is_list_of(items, int):
        return [min(items), max(items)]
    return items


def load(path: Path | str) -> Record:
    """Read the one JSON object in a file."""
    return parse(files.decode(files.read_bytes(path)))


def parse(text: str, report: Report = silent) -> Record:
    """Read the one JSON object in a text.

    Lines that begin with #, // or % are comments. Any other text before the object is taken as a
    title, and reported in a notice.
    """
    opening = OPENING.search(text)
    if not opening:
        raise InputError("this is not a certificate: it holds no JSON object")
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    preamble = text[: opening.start()]
    title = _COMMENT_LINE.sub("", preamble).strip()
    if _OBJECT.search(title):
        raise InputError(_SECOND_OBJECT)
    # Blank lines stand in for the preamble, so that an error gives the line number in the file.
    blank_lines = "\n" * preamble.count("\n")
    record = Record(loads(blank_lines + _COMMENT_LINE.sub("", text[opening.start() :])))
    if title:
        report(
            Progress(f"the text before the JSON is taken as a title: {title[:60]!r}", notice=True)
        )
    return record


def loads(text: str) -> object:
    """Like `json.loads`, but within the limits, and every failure is an `InputError`."""
    require_readable(text)
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
    except InputError:
        # It is a `ValueError` too, and must not be taken for the one below.
        raise
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and _OBJECT.search(text, error.pos):
            raise InputError(_SECOND_OBJECT) from error
        raise InputError(f"the JSON is damaged: {error}") from error
    except ValueError as error:
        # Python itself refuses to convert such a number.
        raise InputError("a number in the JSON has thousands of digits, past the limit") from error
    _require_shallow(value)
    return value


def _require_shallow(value: object) -> None:
    """Refuse lists and objects that are nested too deeply. They are visited level by level."""
    containers: list[Any] = [value] if type(value) in (list, dict) else []
    for _ in range(limits.NESTING):
        contents = (outer.values() if type(outer) is dict else outer for outer in containers)
        containers = [item for items in contents for item in items if type(item) in (list, dict)]
        if not containers:
            return
    raise InputError(f"the nesting is past the limit of {limits.NESTING}")


def require_readable(text: str) -> None:
    """Refuse JSON that would take too much memory once it is parsed."""
    limits.require_within("JSON values", text.count(","), limits.JSON_VALUES)
    brackets = text.count("[") + text.count("{")
    limits.require_within("JSON lists and objects", brackets, limits.JSON_BRACKETS)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    # JSON readers differ on which of two equal keys counts, so they could check different claims.
    fields = dict(pairs)
    if len(fields) != len(pairs):
        raise InputError("a JSON object has the same key twice")
    return fields


def square_json(spec: SquareSpec) -> Json:
    """The kind and the dimensions of a square, as a certificate holds them."""
    fields: Json = {"kind": spec.kind, "points": spec.points, "rows": spec.rows, "size": spec.size}
    if spec.holes:
        fields["holes"] = [list(hole) for hole in spec.holes]
    return fields


def read_square(record: Record) -> SquareSpec:
    """Read what `square_json` wrote.

    Some of the fields determine the others. The square is made from the first, and it must then
    agree with all of them.
    """
    kind = record.text("kind")
    points, rows = record.number("points"), record.number("rows")
    hole_table = record.table("holes", 2) if "holes" in record else []
    holes = [(hole_rows, hole_points) for hole_rows, hole_points in hole_table]
    limits.require_within("the length of a square", points + rows, limits.TABULATED_LENGTH)
    if kind == "SFS":
        spec = SquareSpec.sfs(holes)
    elif kind == "HSAS" and holes:
        hole_rows, hole_points = holes[0]
        spec = SquareSpec.hsas(points, rows, hole_points, hole_rows)
    else:
        spec = SquareSpec.code(points, rows, record.number("size"))
    stated = (kind, points, rows, record.number("size"), holes)
    if stated != (spec.kind, spec.points, spec.rows, spec.size, list(spec.holes)):
        raise InvalidError(f"the kind, lengths, size and holes in {record.path} do not agree")
    return spec
