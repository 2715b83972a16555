"""Laying out the cells of a table in grids, and writing them as text, CSV or LaTeX.

A cell has three or more numbers, such as n, d and w, but a page has only two directions. So a grid
lets two of the numbers vary, and each choice of the other numbers gets a grid of its own.
"""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcwc_search.atlas.table import TableRow
from mcwc_search.core.text import no_formula

# A grid that is this many characters wide as text fits the page of LaTeX's article class.
_LATEX_WIDTH = 54
_GAP = "  "

# The kind of a grid is the letter of its SPEC, or this for the q-ary codes M(m,q,d,1).
_Q_ARY = "q-ary"
# For each kind, the numbers that make the best axes come first. The first axis runs down the page,
# and is a length if possible. The length of a q-ary code is m.
_AXIS_LETTERS = {"A": "nwd", "M": "ndwm", "T": "ndw", _Q_ARY: "mdnw"}


class Grid(NamedTuple):
    """The cells that differ only in the two numbers that are named `down` and `across`.

    The key of a cell is the pair of those two numbers.
    """

    title: str
    down: str
    across: str
    cells: dict[tuple[int, int], TableRow]

    @property
    def rows(self) -> list[int]:
        return sorted({row for row, _ in self.cells})

    @property
    def columns(self) -> list[int]:
        return sorted({column for _, column in self.cells})

    def cells_in_row(self, row: int) -> list[TableRow | None]:
        """List the row's cell in each column, or None where it has none."""
        return [self.cells.get((row, column)) for column in self.columns]


def grids(rows: Sequence[TableRow]) -> Iterator[Grid]:
    for kind, rows_of_kind in _by_kind(rows).items():
        down, across = _axes(kind, [place.numbers for place, _ in rows_of_kind])
        grid_of: dict[tuple[int, ...], Grid] = {}
        for place, figures in rows_of_kind:
            numbers = place.numbers
            fixed_numbers = tuple(numbers[name] for name in numbers if name not in (down, across))
            if fixed_numbers not in grid_of:
                grid_of[fixed_numbers] = Grid(place.written(down, across), down, across, {})
            grid_of[fixed_numbers].cells[numbers[down], numbers[across]] = place, figures
        for fixed_numbers in sorted(grid_of):
            yield grid_of[fixed_numbers]


def _by_kind(rows: Sequence[TableRow]) -> dict[str, list[TableRow]]:
    rows_of_kind = defaultdict(list)
    for place, figures in rows:
        is_q_ary = place.letter == "M" and place.numbers["w"] == 1
        rows_of_kind[_Q_ARY if is_q_ary else place.letter].append((place, figures))
    # One pattern with a range of weights, such as M(2,8,4,1..3), is not torn apart.
    if rows_of_kind.keys() == {"M", _Q_ARY}:
        return {"M": list(rows)}
    return rows_of_kind


def _axes(kind: str, cells: list[dict[str, int]]) -> tuple[str, str]:
    """Choose the names of the two numbers to run down and across. Numbers that vary come first."""

    def rank(name: str) -> tuple[bool, int]:
        is_constant = len({cell[name] for cell in cells}) == 1
        # The names in T(w1,n1;w2,n2;d) are a letter and the number of a part.
        return is_constant, _AXIS_LETTERS[kind].index(name[0])

    down, across, *_ = sorted(cells[0], key=rank)
    return down, across


def _grids_that_fit(rows: Sequence[TableRow], width: int) -> Iterator[Grid]:
    """Yield the grids, each cut between its columns into pieces that fit the width as text."""
    for grid in grids(rows):
        room = width - len(_corner_text(grid))
        used = 0
        piece: dict[tuple[int, int], TableRow] = {}
        for column in grid.columns:
            needed = len(_GAP) + _column_width(grid, column)
            if piece and used + needed > room:
                yield grid._replace(cells=piece)
                used, piece = 0, {}
            used += needed
            piece |= _cells_in_column(grid, column)
        yield grid._replace(cells=piece)


def _cells_in_column(grid: Grid, column: int) -> dict[tuple[int, int], TableRow]:
    return {key: cell for key, cell in grid.cells.items() if key[1] == column}


def _corner_text(grid: Grid) -> str:
    """Name the two axes, in text that is at least as wide as the number of any row."""
    return f"{grid.down}\\{grid.across}".rjust(len(str(grid.rows[-1])))


def _column_width(grid: Grid, column: int) -> int:
    texts = [_cell_text(cell) for cell in _cells_in_column(grid, column).values()]
    return max(len(text) for text in [str(column), *texts])


def _cell_text(cell: TableRow | None) -> str:
    if cell is None:
        return ""
    _, figures = cell
    return f"{figures.lower}*" if figures.is_exact else f"{figures.lower}-{figures.upper}"


def table_text(rows: Sequence[TableRow], width: int) -> str:
    """Write the grids for a terminal of this width."""
    lines = []
    for grid in _grids_that_fit(rows, width):
        corner = _corner_text(grid)
        widths = [len(corner), *(_column_width(grid, column) for column in grid.columns)]
        lines.append(grid.title)
        lines.append(_aligned([corner, *map(str, grid.columns)], widths))
        for row in grid.rows:
            lines.append(_aligned([str(row), *map(_cell_text, grid.cells_in_row(row))], widths))
        lines.append("")
    exact = sum(figures.is_exact for _, figures in rows)
    lines.append(f"* marks an exact value ({exact:,} of {len(rows):,}); the others are ranges")
    return "\n".join(lines) + "\n"


def _aligned(texts: list[str], widths: list[int]) -> str:
    padded = [text.rjust(width) for text, width in zip(texts, widths, strict=True)]
    return _GAP.join(padded).rstrip()


def table_csv(rows: Sequence[TableRow]) -> str:
    """Write a line for each cell, with no grids."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["spec", "lower_bound", "upper_bound", "exact", "construction", "reason"])
    for place, figures in rows:
        exact = "yes" if figures.is_exact else "no"
        # The name of a construction may come from a user's own atlas folder.
        construction = no_formula(figures.how)
        writer.writerow(
            [place.parameters, figures.lower, figures.upper, exact, construction, figures.why]
        )
    return text.getvalue()


def table_latex(rows: Sequence[TableRow]) -> str:
    r"""Write the grids as plain tabular environments, for \input. They need no package."""
    lines = ["% Bold figures are exact; the others are lower--upper bounds."]
    for grid in _grids_that_fit(rows, _LATEX_WIDTH):
        column_count = len(grid.columns)
        corner = rf"${_with_subscripts(grid.down)} \backslash {_with_subscripts(grid.across)}$"
        lines += [
            rf"\noindent\begin{{tabular}}{{r|{'r' * column_count}}}",
            rf"\multicolumn{{{1 + column_count}}}{{l}}{{${_with_subscripts(grid.title)}$}} \\",
            " & ".join([corner, *map(str, grid.columns)]) + r" \\ \hline",
        ]
        for row in grid.rows:
            lines.append(" & ".join([str(row), *map(_cell_latex, grid.cells_in_row(row))]) + r" \\")
        lines += [r"\end{tabular}", r"\par\bigskip"]
    return "\n".join(lines) + "\n"


def _cell_latex(cell: TableRow | None) -> str:
    if cell is None:
        return ""
    _, figures = cell
    if figures.is_exact:
        return rf"\textbf{{{figures.lower}}}"
    return f"{figures.lower}--{figures.upper}"


def _with_subscripts(text: str) -> str:
    """Turn n1 into n_{1}, and w2 into w_{2}."""
    return re.sub(r"([nw])(\d+)", r"\1_{\2}", text)
