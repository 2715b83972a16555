"""Laying out the cells of a table in grids, and writing them as text or CSV.

A cell has three or more numbers, such as n, d and w, but a page has only two directions. So a grid
lets two of the numbers vary, and each choice of the other numbers gets a grid of its own.
"""

import csv
import io
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mcwc_search.atlas.places import Q_ARY
from mcwc_search.atlas.table import TableRow
from mcwc_search.core.figures import at_least, at_most
from mcwc_search.core.text import no_formula

_GAP = "  "

# The kind of a grid is the letter of its SPEC, or this for the q-ary codes M(m,q,d,1).
_WEIGHT_ONE = "weight 1"
# For each kind, the numbers that make the best axes come first. The first axis runs down the page,
# and is a length if possible. The length of a q-ary code is m.
_AXIS_LETTERS = {"A": "nwd", "M": "ndwm", "T": "ndw", _WEIGHT_ONE: "mdnw", Q_ARY: "ndq"}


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

    @property
    def axes(self) -> list[str]:
        """The names of the numbers that run down and across. Only one may vary."""
        return [self.down, self.across] if self.across else [self.down]

    @property
    def column_headings(self) -> list[str]:
        return [str(column) if self.across else "" for column in self.columns]

    def cells_in_row(self, row: int) -> list[TableRow | None]:
        """List the row's cell in each column, or None where it has none."""
        return [self.cells.get((row, column)) for column in self.columns]


def grids(rows: Sequence[TableRow]) -> Iterator[Grid]:
    for kind, rows_of_kind in _by_kind(rows).items():
        down, across = _axes(kind, [place.variables for place, _ in rows_of_kind])
        grid_of: dict[tuple[int, ...], Grid] = {}
        for place, figures in rows_of_kind:
            numbers = place.variables
            fixed_numbers = tuple(numbers[name] for name in numbers if name not in (down, across))
            if fixed_numbers not in grid_of:
                grid_of[fixed_numbers] = Grid(place.written(down, across), down, across, {})
            grid_of[fixed_numbers].cells[numbers[down], numbers.get(across, 0)] = place, figures
        for fixed_numbers in sorted(grid_of):
            yield grid_of[fixed_numbers]


def _by_kind(rows: Sequence[TableRow]) -> dict[str, list[TableRow]]:
    rows_of_kind = defaultdict(list)
    for place, figures in rows:
        is_q_ary = place.letter == "M" and not place.formulas and place.variables["w"] == 1
        rows_of_kind[_WEIGHT_ONE if is_q_ary else place.letter].append((place, figures))
    # One pattern with a range of weights, such as M(2,8,4,1..3), is not torn apart.
    if rows_of_kind.keys() == {"M", _WEIGHT_ONE}:
        return {"M": list(rows)}
    return rows_of_kind


def _axes(kind: str, cells: list[dict[str, int]]) -> tuple[str, str]:
    """Choose the names of the two numbers to run down and across. Numbers that vary come first."""

    def rank(name: str) -> tuple[bool, int]:
        is_constant = len({cell[name] for cell in cells}) == 1
        # The names in T(w1,n1;w2,n2;d) are a letter and the number of a part.
        # A letter of the pattern's own, such as k, is not among them, and so comes first.
        return is_constant, _AXIS_LETTERS[kind].find(name[0])

    # If one letter fills every slot, the grid has a single column with no name.
    down, across, *_ = [*sorted(cells[0], key=rank), ""]
    return down, across


def grids_that_fit(
    rows: Sequence[TableRow], width: int, cell_text: Callable[[TableRow], str]
) -> Iterator[Grid]:
    """Yield the grids, each cut between its columns into pieces that fit the width as text."""
    for grid in grids(rows):
        room = width - len(_corner_text(grid))
        used = 0
        piece: dict[tuple[int, int], TableRow] = {}
        for column in grid.columns:
            needed = len(_GAP) + _column_width(grid, column, cell_text)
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
    return "\\".join(grid.axes).rjust(len(str(grid.rows[-1])))


def _column_width(grid: Grid, column: int, cell_text: Callable[[TableRow], str]) -> int:
    texts = [cell_text(cell) for cell in _cells_in_column(grid, column).values()]
    return max(len(text) for text in [str(column), *texts])


def _cell_text(cell: TableRow | None) -> str:
    if cell is None:
        return ""
    _, figures = cell
    if figures.is_exact:
        return f"{figures.lower}*"
    mark = "?" if figures.is_untried else ""
    return f"{at_least(figures.lower, separator='')}-{at_most(figures.upper, separator='')}{mark}"


def table_text(rows: Sequence[TableRow], width: int) -> str:
    """Write the grids for a terminal of this width."""
    lines = []
    for grid in grids_that_fit(rows, width, _cell_text):
        corner = _corner_text(grid)
        widths = [
            len(corner),
            *(_column_width(grid, column, _cell_text) for column in grid.columns),
        ]
        lines.append(grid.title)
        lines.append(_aligned([corner, *grid.column_headings], widths))
        for row in grid.rows:
            lines.append(_aligned([str(row), *map(_cell_text, grid.cells_in_row(row))], widths))
        lines.append("")
    exact = sum(figures.is_exact for _, figures in rows)
    lines.append(f"* marks an exact value ({exact:,} of {len(rows):,}); the others are ranges")
    if untried := sum(figures.is_untried for _, figures in rows):
        lines.append(f"? marks a range that nobody has searched ({untried:,}); `improve` does that")
    return "\n".join(lines) + "\n"


def _aligned(texts: list[str], widths: list[int]) -> str:
    padded = [text.rjust(width) for text, width in zip(texts, widths, strict=True)]
    return _GAP.join(padded).rstrip()


def table_csv(rows: Sequence[TableRow]) -> str:
    """Write a line for each cell, with no grids."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    headings = ["spec", "lower_bound", "upper_bound", "exact", "construction", "reason", "searched"]
    writer.writerow(headings)
    for place, figures in rows:
        exact = "yes" if figures.is_exact else "no"
        searched = "yes" if figures.searched else "no"
        # The name of a construction may come from a user's own atlas folder.
        construction = no_formula(figures.how)
        bounds = [figures.lower, figures.upper]
        writer.writerow([place.parameters, *bounds, exact, construction, figures.why, searched])
    return text.getvalue()
