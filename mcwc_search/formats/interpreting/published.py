"""Someone else's table of bounds, which is read only to compare ours with it."""

import re
from collections.abc import Iterator
from pathlib import Path

from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import bare_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.comments import cut_from_table
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.rows import is_gap

SIDES = ("lower", "upper")
Published = dict[Cell, dict[str, int]]
"""For each cell, the figures that the table has, under the names of `SIDES`."""

# Each of these sets of columns is enough to give a row's parameters.
_PARAMETER_COLUMNS = ({"spec"}, {"n", "d", "w"}, {"q", "length", "distance"})
_PARAMETER_HEADINGS = {"m"}.union(*_PARAMETER_COLUMNS)
_NEEDED = "the columns lower or upper, and spec, or n,d,w, or m,n,d,w, or q,length,distance"
# pandas writes 7.0 for 7 in a column that has gaps.
_WHOLE_NUMBER = re.compile(r"([0-9]{1,100})(?:\.0)?")


def read_published(path: Path) -> Published:
    """Read a CSV or a workbook that has a row for each cell."""
    table: Published = {}
    with blaming(path):
        for number, row in _rows(open_user_file(path).text):
            with blaming(f"line {number}"):
                figures = table.setdefault(Cell.of(_parameters(row)), {})
                _add_figures(row, figures)
    return table


def _add_figures(row: dict[str, str], figures: dict[str, int]) -> None:
    """A cell and its complement may each have a row, so the better figure is kept."""
    for side, better in zip(SIDES, (max, min), strict=True):
        if not is_gap(row.get(side, "")):
            figure = _number(row[side])
            figures[side] = better(figure, figures.get(side, figure))


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row below the header, as its line number and its cells by heading."""
    delimiter, headings, table = _from_header_on(text)
    header_line = table.numbers[0]
    records, _ = cut_from_table(table, delimiter)
    for number, record in records:
        if number == header_line or delimited.is_rule(record, delimiter):
            continue
        cells = [cell.strip() for cell in delimited.split(record, delimiter)]
        row = dict(zip(headings, cells, strict=False))
        # An editor may trim the empty cells at a row's end. The row must still reach a figure.
        lost = set(headings[len(cells) :])
        is_cut_short = not row.keys() & set(SIDES) or lost & _PARAMETER_HEADINGS
        if is_cut_short or any(cells[len(headings) :]):
            raise InputError(f"line {number} has {len(cells)} cells, for {len(headings)} headings")
        yield number, row


def _from_header_on(text: str) -> tuple[str, list[str], Lines]:
    """The delimiter, the headings, and the records from the header to the end.

    The header is the first line that names the columns that are needed, under any delimiter.
    """
    for delimiter in [*delimited.DELIMITERS, delimited.BAR, delimited.SPACES]:
        records = delimited.records(text, delimiter)
        for place, record in enumerate(records.texts):
            if not re.search("lower|upper", record, re.IGNORECASE):
                continue
            headings = list(map(_plain_heading, delimited.split(record, delimiter)))
            gives_parameters = any(columns <= set(headings) for columns in _PARAMETER_COLUMNS)
            if gives_parameters and set(headings) & set(SIDES):
                return delimiter, headings, records[place:]
    raise InputError(f"a line of headings must name {_NEEDED}")


def _plain_heading(cell: str) -> str:
    """The heading as this module spells it.

    >>> _plain_heading("# N"), _plain_heading("Lower bound"), _plain_heading("upper_bound")
    ('n', 'lower', 'upper')
    """
    return re.sub(r"[ _.-]?bound$", "", bare_heading(cell).lower())


def _parameters(row: dict[str, str]) -> Parameters:
    if "spec" in row:
        return Parameters.parse(row["spec"])
    if {"n", "d", "w"} <= row.keys():
        parts = _number(row.get("m", "1"))
        length, distance, weight = (_number(row[heading]) for heading in ("n", "d", "w"))
        return Parameters.parse(f"M({parts},{length},{distance},{weight})")
    # A q-ary code has a part of weight 1 for each symbol, and unequal symbols differ in two bits.
    q, length, distance = (_number(row[heading]) for heading in ("q", "length", "distance"))
    return Parameters.parse(f"M({length},{q},{2 * distance},1)")


def _number(text: str) -> int:
    number = _WHOLE_NUMBER.fullmatch(text)
    if not number:
        raise InputError(f"{text[:40]!r} is not a whole number")
    return int(number[1])
