"""Someone else's table of bounds, read from a CSV only to compare ours with."""

import re
from collections.abc import Iterator
from pathlib import Path

from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import bare_heading
from mcwc_search.formats.parsing.comments import cut_from_table
from mcwc_search.formats.parsing.user_files import open_user_file

SIDES = ("lower", "upper")
Published = dict[Cell, dict[str, int]]
_CELL_COLUMNS = (("spec",), ("m", "n", "d", "w"), ("n", "d", "w"), ("q", "length", "distance"))
_NEEDS = "the columns lower or upper, and spec, or n,d,w, or m,n,d,w, or q,length,distance"


def read_published(path: Path) -> Published:
    """The figures that the table has for each cell, under the names of `SIDES`."""
    table: Published = {}
    with blaming(path):
        for number, row in _rows(open_user_file(path).text):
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
    delimiter = delimited.find_delimiter(text)
    records, _ = cut_from_table(delimited.records(text, delimiter), delimiter)
    headings: list[str] = []
    for number, record in records:
        cells = [cell.strip() for cell in delimited.split(record, delimiter)]
        if not headings:
            headings = _as_headings(cells)
        elif len(cells) == len(headings) and re.search(r"\w", record):
            yield number, dict(zip(headings, cells, strict=True))
        elif re.search(r"\w", record):
            raise InputError(f"line {number} has {len(cells)} cells, for {len(headings)} headings")
    if not headings:
        raise InputError(f"a line of headings must name {_NEEDS}")


def _as_headings(cells: list[str]) -> list[str]:
    """The cells as headings, or nothing if they do not name the columns that are needed."""
    headings = [bare_heading(cell).lower().removesuffix("_bound") for cell in cells]
    names_a_cell = any(set(columns) <= set(headings) for columns in _CELL_COLUMNS)
    return headings if names_a_cell and set(SIDES) & set(headings) else []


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
