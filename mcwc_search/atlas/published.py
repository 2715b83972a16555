"""Someone else's table of bounds, read from a CSV only to compare ours with."""

import csv
import re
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


def _rows(text: str) -> list[tuple[int, dict[str, str]]]:
    lines = [(i, line) for i, line in enumerate(text.split("\n"), 1) if line.strip()[:1] not in "#"]
    delimiter = max(",;\t", key=lines[0][1].count) if lines else ","
    try:
        head, *rows = [next(csv.reader([line], delimiter=delimiter)) for _, line in lines] or [[]]
    except csv.Error as error:
        raise InputError(f"the CSV is damaged: {error}") from error
    names = [name.strip().lower().removesuffix("_bound") for name in head]
    if not set(SIDES) & set(names) or not any(set(key) <= set(names) for key in _CELL_COLUMNS):
        raise InputError(f"its first line must name {_NEEDS}")
    named = []
    for (number, _), cells in zip(lines[1:], rows, strict=True):
        if len(cells) != len(names):
            raise InputError(f"line {number} has {len(cells)} cells, and the first {len(names)}")
        named.append((number, dict(zip(names, map(str.strip, cells), strict=True))))
    return named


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
