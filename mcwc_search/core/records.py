"""Reading JSON without trusting it, and the JSON forms of the core objects."""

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
OPENING = re.compile(r'^[ \t]*\{\s*(?:(?:#|//|%).*\s*)*+"', re.MULTILINE)
_HUGE = 10**limits.NUMBER_DIGITS
_SECOND_OBJECT = "the file holds more than one JSON object; give each certificate its own file"
_OBJECT = re.compile(r'\{\s*"')
_COMMENT = re.compile(r"^[ \t]*+(?:#|//|%).*", re.MULTILINE)


class Record:
    """A JSON object whose getters name the field that is missing or of the wrong type.

    It remembers which fields were asked for, so that a reader can tell what it passed over.
    """

    def __init__(self, value: object, path: str = "") -> None:
        if not isinstance(value, dict):
            raise InputError(f"{path or 'the file'} must be an object with named fields")
        self.fields: Json = value
        self.path = path
        self._asked: dict[str, list[Record]] = {}

    def __contains__(self, key: str) -> bool:
        self._asked.setdefault(key, [])
        return self.fields.get(key) is not None

    def name(self, key: str) -> str:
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

    def note(self, key: str) -> Json:
        """An object that is taken whole, whatever its fields."""
        return Record(self._get(key, lambda _: True, ""), self.name(key)).fields

    def _get(self, key: str, fits: Callable[[Any], bool], expected: str) -> Any:
        if key not in self:
            raise InputError(f"the field {self.name(key)} is missing")
        if not fits(self.fields[key]):
            raise InputError(f"the field {self.name(key)} must be {expected}")
        return self.fields[key]

    def number(self, key: str) -> int:
        return int(self._get(key, lambda v: type(v) is int and v >= 0, "a whole number >= 0"))

    def flag(self, key: str) -> bool:
        return bool(self._get(key, lambda v: type(v) is bool, "true or false"))

    def text(self, key: str) -> str:
        return str(self._get(key, lambda v: type(v) is str, "a string"))

    def numbers(self, key: str) -> tuple[int, ...]:
        return tuple(self._get(key, lambda v: _list_of(v, int), "a list of whole numbers"))

    def texts(self, key: str) -> tuple[str, ...]:
        return tuple(self._get(key, lambda v: _list_of(v, str), "a list of strings"))

    def table(self, key: str, width: int | None = None) -> list[list[int]]:
        def fits(rows: Any) -> bool:
            return _list_of(rows, list) and all(
                _list_of(row, int) and width in (None, len(row)) for row in rows
            )

        count = f"{width} " if width else ""
        return list(self._get(key, fits, f"a list of lists of {count}whole numbers"))

    def child(self, key: str) -> "Record":
        self._asked[key] = [Record(self.note(key), self.name(key))]
        return self._asked[key][0]

    def children(self, key: str) -> list["Record"]:
        items = self._get(key, lambda v: type(v) is list, "a list")
        self._asked[key] = [Record(item, f"{self.name(key)}[{i}]") for i, item in enumerate(items)]
        return self._asked[key]


def _field_name(path: str, key: str) -> str:
    # A key is the file's own text, and may be long or hold control characters.
    shown = key if key.isidentifier() and len(key) <= 40 else ascii(key[:40])
    return f"{path}.{shown}" if path else shown


def require_plain_numbers(record: Record, but: str = "") -> None:
    """Refuse a huge or infinite number in any field `but` one."""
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
        for item in _flattened(value):
            yield from huge_numbers(item, path)
    elif isinstance(value, int | float) and not abs(value) < _HUGE:
        yield path


def _flattened(items: list[Any]) -> list[Any]:
    """A list or table of whole numbers as its two extremes, which spares a call for each entry."""
    if _list_of(items, list):
        items = list(chain.from_iterable(items))
    return [min(items), max(items)] if items and _list_of(items, int) else items


def _list_of(value: object, kind: type) -> bool:
    return type(value) is list and set(map(type, value)) <= {kind}


def load(path: Path | str) -> Record:
    return parse(files.decode(files.read_bytes(path)))


def parse(text: str, report: Report = silent) -> Record:
    """The object in the text, less any title before it and whole-line comments."""
    if not (opening := OPENING.search(text)):
        raise InputError("this is not a certificate: it holds no JSON object")
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    title = _COMMENT.sub("", text[: opening.start()]).strip()
    if _OBJECT.search(title):
        raise InputError(_SECOND_OBJECT)
    text = "\n" * text.count("\n", 0, opening.start()) + _COMMENT.sub("", text[opening.start() :])
    record = Record(loads(text))
    if title:
        report(
            Progress(f"the text before the JSON is taken as a title: {title[:60]!r}", notice=True)
        )
    return record


def loads(text: str) -> object:
    """Every JSON text of ours is parsed here, within the limits."""
    require_readable(text)
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
    except InputError:
        raise
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and _OBJECT.search(text, error.pos):
            raise InputError(_SECOND_OBJECT) from error
        raise InputError(f"the JSON is damaged: {error}") from error
    except ValueError as error:
        raise InputError("a number in the JSON has thousands of digits, past the limit") from error
    level: list[Any] = [[value]]
    for _ in range(limits.NESTING + 1):
        inner = (item.values() if type(item) is dict else item for item in level)
        level = [item for items in inner for item in items if type(item) in (list, dict)]
        if not level:
            return value
    raise InputError(f"the nesting is past the limit of {limits.NESTING}")


def require_readable(text: str) -> None:
    """Refuse JSON that would take too much memory once it is parsed."""
    limits.require_within("JSON values", text.count(","), limits.JSON_VALUES)
    brackets = sum(map(text.count, "[{"))
    limits.require_within("JSON lists and objects", brackets, limits.JSON_BRACKETS)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    # Readers differ on which of two equal keys counts, so they could check different claims.
    if len(fields := dict(pairs)) != len(pairs):
        raise InputError("a JSON object has the same key twice")
    return fields


def square_json(spec: SquareSpec) -> Json:
    extra = {"holes": [list(hole) for hole in spec.holes]} if spec.holes else {}
    return {"kind": spec.kind, "points": spec.points, "rows": spec.rows, "size": spec.size} | extra


def read_square(record: Record) -> SquareSpec:
    kind, points, rows = record.text("kind"), record.number("points"), record.number("rows")
    holes = record.table("holes", 2) if "holes" in record else []
    limits.require_within("the length of a square", points + rows, limits.TABULATED_LENGTH)
    if kind == "SFS":
        spec = SquareSpec.sfs((hole[0], hole[1]) for hole in holes)
    elif kind == "HSAS" and holes:
        spec = SquareSpec.hsas(points, rows, holes[0][1], holes[0][0])
    else:
        spec = SquareSpec.code(points, rows, record.number("size"))
    stated = (kind, points, rows, record.number("size"), list(map(tuple, holes)))
    if stated != (spec.kind, spec.points, spec.rows, spec.size, list(spec.holes)):
        raise InvalidError(f"the kind, lengths, size and holes in {record.path} do not agree")
    return spec
