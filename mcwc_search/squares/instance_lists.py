"""Reading and writing the TOML lists of squares that `mcwc-search ingredients` solves.

The shipped lists are in `instances/`. A list is made of tables like these, and a key may have a
list of values to ask for several squares at once:

    [[sas]]     n1, and optionally n2; without it, every admissible n2
    [[hsas]]    n1, n2, and hole = [points, rows]
    [[sfs]]     type, such as "(4,2)^3 (2,2)^2"
    [[code]]    n1 and n2 of any parity, for the optimal code
"""

import re
import tomllib
from collections.abc import Iterable, Iterator
from itertools import groupby, product
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square_spec import SquareSpec, kind_keyword
from mcwc_search.squares.assembly.steps import optimal_spec
from mcwc_search.squares.search.schedule import require_searchable

Value = TypeVar("Value", int, str)

_KEYS = {"sas": {"n1", "n2"}, "code": {"n1", "n2"}, "hsas": {"n1", "n2", "hole"}, "sfs": {"type"}}
_FIRST_TOML_LINE = re.compile(
    r"""
    ^[ \t]* (?:
        \[                                                          # the header of a table
        | ["']? (?:sas|code|hsas|sfs|n1|n2|hole|type) ["']? [ \t]* =  # or one of our keys
    )
    """,
    re.MULTILINE | re.VERBOSE,
)


def shipped_lists() -> list[Path]:
    """The lists of the paper's squares, and of those that the assembly needs."""
    return [files.data_folder("instances") / name for name in ("paper.toml", "assembler.toml")]


def read_lists(paths: Iterable[Path | str], report: Report = silent) -> list[SquareSpec]:
    """Each square of the lists once, in order. An `InputError` names the list that is at fault."""
    specs = []
    for path in paths:
        try:
            for spec in _read_list(path, report):
                require_searchable(spec)
                specs.append(spec)
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
    return list(dict.fromkeys(specs))


def _read_list(path: Path | str, report: Report) -> Iterator[SquareSpec]:
    count = 0
    for kind, value in _read_toml(path, report).items():
        if kind not in _KEYS:
            raise InputError(f"{kind[:40]!r} is not one of [[sas]], [[hsas]], [[sfs]] and [[code]]")
        for number, table in enumerate(_as_list(value), 1):
            try:
                for spec in _squares_of_table(kind, table):
                    count += 1
                    limits.require_within("squares in a list", count, limits.LIST_ENTRIES)
                    yield spec
            except InputError as error:
                raise InputError(f"[[{kind}]] number {number}: {error}") from error
    if count == 0:
        raise InputError("it lists nothing: add a [[sas]], [[hsas]], [[sfs]] or [[code]] table")


def _read_toml(path: Path | str, report: Report) -> dict[str, Any]:
    """The content of the file. Any text before its first line of TOML is skipped as a title."""
    text = files.decode(files.read_bytes(path))
    limits.require_within("bytes of a list", len(text), limits.LIST_BYTES)

    first_line = _FIRST_TOML_LINE.search(text)
    start = first_line.start() if first_line else len(text)
    preamble, toml = text[:start], text[start:]
    title = re.sub("#.*", "", preamble).strip()
    if title:
        report(Progress(f"{path}: the first text is taken as a title: {title[:60]!r}", notice=True))

    # Blank lines stand in for the preamble, so that an error gives the right line number.
    blank_lines = "\n" * preamble.count("\n")
    try:
        return tomllib.loads(blank_lines + toml)
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
    except ValueError as error:
        # For a huge number, Python adds advice after a semicolon that only a programmer can follow.
        cause, _, _ = str(error).partition(";")
        raise InputError(f"the TOML is damaged: {cause}") from error


def _squares_of_table(kind: str, table: object) -> Iterator[SquareSpec]:
    optional_keys = {"n2"} if kind == "sas" else set()
    if not isinstance(table, dict) or set(table) | optional_keys != _KEYS[kind]:
        raise InputError(f"it takes the keys {', '.join(sorted(_KEYS[kind]))}")

    if kind == "sfs":
        for sfs_type in _values(table, "type", str):
            yield SquareSpec.sfs(sfs_type)
    elif kind == "hsas":
        hole = _values(table, "hole", int)
        if len(hole) != 2:
            raise InputError("hole must be [points, rows]")
        for n1, n2 in _lengths(table):
            yield SquareSpec.hsas(n1, n2, *hole)
    elif kind == "sas":
        for n1, n2 in _lengths(table):
            yield SquareSpec.sas(n1, n2)
    else:
        for n1, n2 in _lengths(table):
            yield optimal_spec(min(n1, n2), max(n1, n2))


def _lengths(table: dict[str, Any]) -> Iterator[tuple[int, int]]:
    """The pairs (n1,n2) that a table asks for."""
    n1_values = _values(table, "n1", int)
    if "n2" in table:
        yield from product(n1_values, _values(table, "n2", int))
        return
    for n1 in n1_values:
        # The pair (n1,n1) is given even for an n1 below 1, so that such an n1 is refused.
        yield n1, n1
        for n2 in range(n1 + 2, 2 * n1, 2):
            yield n1, n2


def _values(table: dict[str, Any], key: str, expected: type[Value]) -> list[Value]:
    """The value or values of this key."""
    values = _as_list(table[key])
    # `isinstance` would take true and false for numbers.
    if any(type(value) is not expected for value in values):
        description = "a string" if expected is str else "a whole number"
        raise InputError(f"{key} must be {description}, or a list of them")
    return values


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


class _TableKey(NamedTuple):
    """Squares that agree in these are written as one table."""

    kind: str
    n1: int
    hole: list[int]


def list_text(specs: Iterable[SquareSpec]) -> str:
    """The TOML of a list with these squares.

    >>> print(list_text([SquareSpec.sas(9, 9), SquareSpec.sas(9, 11)]), end="")
    [[sas]]
    n1 = 9
    n2 = [9, 11]
    """
    tables = []
    for key, squares in groupby(sorted(specs, key=_table_key), _table_key):
        lines = [f"[[{key.kind}]]"]
        if key.kind == "sfs":
            types = [str(spec).removeprefix("SFS ") for spec in squares]
            lines += ["type = [", *(f'  "{sfs_type}",' for sfs_type in types), "]"]
        else:
            lines += [f"n1 = {key.n1}", f"n2 = {[spec.rows for spec in squares]}"]
        if key.hole:
            lines.append(f"hole = {key.hole}")
        tables.append("\n".join(lines) + "\n")
    return "\n".join(tables)


def _table_key(spec: SquareSpec) -> _TableKey:
    hole = [spec.holes[0].points, spec.holes[0].rows] if spec.kind == "HSAS" else []
    return _TableKey(kind_keyword(spec), spec.points, hole)
