"""Someone else's table of bounds, read from a CSV only to compare ours with."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from mcwc_search.core import files
from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

SIDES = ("lower", "upper")
Published = dict[Cell, dict[str, int]]
_CELL_COLUMNS = (("spec",), ("m", "n", "d", "w"), ("n", "d", "w"), ("q", "length", "distance"))
_NEEDS = "the columns lower or upper, and spec, or n,d,w, or m,n,d,w, or q,length,distance"


def read_published(path: Path) -> Published:
    """The figures that the table has for each cell, under the names of `SIDES`."""
    table: Published = {}
    with blaming(path):
        for number, row in _rows(files.decode(files.read_bytes(path))):
            with blaming(f"line {number}"):
                figures = table.setdefault(Cell.of(_parameters(row)), {})
                # A cell and its complement may each have a row.
                for side, better in zip(SIDES, (max, min), strict=True):
                    if row.get(side):
                        figure = _number(row[side])
                        figures[side] = better(figure, figures.get(side, figure))
    return table


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """The numbered rows below the headings. Titles, comments and empty rows are passed over."""
    names: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith("# ") or not re.search(r"\w", line):
            continue
        if not names:
            delimiter = max(",;\t", key=line.count)
            cells = [cell.lower().removesuffix("_bound") for cell in _cells(line, delimiter)]
            if set(SIDES) & set(cells) and any(set(key) <= set(cells) for key in _CELL_COLUMNS):
                names = cells
        elif len(cells := _cells(line, delimiter)) == len(names):
            yield number, dict(zip(names, cells, strict=True))
        else:
            raise InputError(f"line {number} has {len(cells)} cells, for {len(names)} headings")
    if not names:
        raise InputError(f"a line of headings must name {_NEEDS}")


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter))]
    except csv.Error as error:
        raise InputError(f"the CSV is damaged: {error}") from error


def _parameters(row: dict[str, str]) -> Parameters:
    if "spec" in row:
        return Parameters.parse(row["spec"])
    if {"n", "d", "w"} <= row.keys():
        m, n, d, w = (_number(row.get(name, "1")) for name in "mndw")
        return Parameters.parse(f"M({m},{n},{d},{w})")
    q, length, distance = (_number(row[name]) for name in ("q", "length", "distance"))
    return Parameters.parse(f"M({length},{q},{2 * distance},1)")


def _number(text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,100}(\.0)?", text):
        raise InputError(f"{text[:40]!r} is not a whole number")
    return int(text.removesuffix(".0"))
