"""TOML lists of squares to solve."""

import re
import tomllib
from collections.abc import Iterable, Iterator
from itertools import groupby, product
from pathlib import Path
from typing import Any

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.steps import optimal_spec
from mcwc_search.squares.search.schedule import require_searchable

_KEYS = {"sas": {"n1", "n2"}, "code": {"n1", "n2"}, "hsas": {"n1", "n2", "hole"}, "sfs": {"type"}}
_START = re.compile(
    r"""^[ \t]*(?:\[|["']?(?:sas|code|hsas|sfs|n1|n2|hole|type)["']?[ \t]*=)""", re.MULTILINE
)


def shipped_lists() -> list[Path]:
    return [files.data_folder("instances") / name for name in ("paper.toml", "assembler.toml")]


def read_lists(paths: Iterable[Path | str], report: Report = silent) -> list[SquareSpec]:
    """Each square of the lists once, in order."""
    specs: dict[SquareSpec, None] = {}
    for path in paths:
        try:
            for spec in _read_list(path, report):
                require_searchable(spec)
                specs[spec] = None
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
    return list(specs)


def _read_list(path: Path | str, report: Report) -> Iterator[SquareSpec]:
    text = files.decode(files.read_bytes(path))
    limits.require_within("bytes of a list", len(text), limits.LIST_BYTES)
    start = match.start() if (match := _START.search(text)) else len(text)
    if title := re.sub("#.*", "", text[:start]).strip():
        report(Progress(f"{path}: the first text is taken as a title: {title[:60]!r}", notice=True))
    try:
        tables = tomllib.loads("\n" * text.count("\n", 0, start) + text[start:])
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
    except ValueError as error:
        raise InputError(f"the TOML is damaged: {str(error).partition(';')[0]}") from error
    count = 0
    for kind, entries in tables.items():
        if kind not in _KEYS:
            raise InputError(f"{kind[:40]!r} is not one of [[sas]], [[hsas]], [[sfs]] and [[code]]")
        for index, entry in enumerate(entries if isinstance(entries, list) else [entries], 1):
            try:
                for spec in _read_entry(kind, entry):
                    limits.require_within(
                        "squares in a list", count := count + 1, limits.LIST_ENTRIES
                    )
                    yield spec
            except InputError as error:
                raise InputError(f"[[{kind}]] number {index}: {error}") from error
    if not count:
        raise InputError("it lists nothing: add a [[sas]], [[hsas]], [[sfs]] or [[code]] table")


def _read_entry(kind: str, entry: object) -> Iterator[SquareSpec]:
    optional = {"n2"} if kind == "sas" else set()
    if not isinstance(entry, dict) or set(entry) | optional != _KEYS[kind]:
        raise InputError(f"it takes the keys {', '.join(sorted(_KEYS[kind]))}")

    def values(key: str, wanted: type) -> list[Any]:
        items = entry[key] if isinstance(entry[key], list) else [entry[key]]
        if any(type(item) is not wanted for item in items):
            one = "a string" if wanted is str else "a whole number"
            raise InputError(f"{key} must be {one}, or a list of them")
        return items

    if kind == "sfs":
        yield from map(SquareSpec.sfs, values("type", str))
    elif kind == "hsas":
        if len(hole := values("hole", int)) != 2:
            raise InputError("hole must be [points, rows]")
        for n1, n2 in product(values("n1", int), values("n2", int)):
            yield SquareSpec.hsas(n1, n2, *hole)
    else:
        for n1 in values("n1", int):
            for n2 in values("n2", int) if "n2" in entry else range(n1, max(2 * n1, n1 + 1), 2):
                yield SquareSpec.sas(n1, n2) if kind == "sas" else optimal_spec(*sorted((n1, n2)))


def list_text(specs: Iterable[SquareSpec]) -> str:
    """The TOML for these squares."""

    def entry_of(spec: SquareSpec) -> tuple[str, int, tuple[int, ...]]:
        hole = spec.holes[0][::-1] if spec.kind == "HSAS" else ()
        return spec.kind.lower().rstrip("*"), spec.points, hole

    entries = []
    for (kind, n1, hole), run in groupby(sorted(specs, key=entry_of), entry_of):
        if kind == "sfs":
            types = "".join(f'  "{str(spec).removeprefix("SFS ")}",\n' for spec in run)
            entries.append(f"[[sfs]]\ntype = [\n{types}]\n")
        else:
            holey = f"hole = {list(hole)}\n" if hole else ""
            entries.append(f"[[{kind}]]\nn1 = {n1}\nn2 = {[spec.rows for spec in run]}\n{holey}")
    return "\n".join(entries)
