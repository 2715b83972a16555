"""A table's rows as grids, and those as text, CSV and LaTeX."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcwc_search.atlas.table import Figures, TableRow
from mcwc_search.core.text import no_formula

# A grid that is this many characters wide as text fits the page of LaTeX's article class.
_LATEX_WIDTH = 54
_GAP = "  "


class Grid(NamedTuple):
    """The cells that differ only in the numbers named `down` and `across`."""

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


def grids(rows: Sequence[TableRow]) -> Iterator[Grid]:
    kinds: dict[tuple[str, bool], list[TableRow]] = defaultdict(list)
    # Among other M(m,n,d,w), the q-ary codes get grids of their own only in the whole atlas.
    is_whole = len({place.letter for place, _ in rows}) > 1
    for place, figures in rows:
        kinds[place.letter, is_whole and place.numbers.get("w") == 1].append((place, figures))
    for own in kinds.values():
        down, across = _axes([place.numbers for place, _ in own])
        blocks: dict[tuple[int, ...], list[TableRow]] = defaultdict(list)
        for row in own:
            rest = (x for name, x in row[0].numbers.items() if name not in (down, across))
            blocks[tuple(rest)].append(row)
        for _, block in sorted(blocks.items()):
            cells = {(row[0].numbers[down], row[0].numbers[across]): row for row in block}
            yield Grid(block[0][0].written(down, across), down, across, cells)


def _axes(cells: list[dict[str, int]]) -> tuple[str, str]:
    """Numbers that vary come before those that do not, and lengths run down the page."""
    order = ["n", "w", "d"] if "m" not in cells[0] else ["n", "d", "w", "m"]
    if all("m" in cell and cell["w"] == 1 for cell in cells):
        order = ["m", "d", "n", "w"]
    if "n" not in cells[0]:
        order = sorted(cells[0], key=lambda name: "ndw".index(name[0]))
    down, across, *_ = sorted(order, key=lambda name: len({cell[name] for cell in cells}) == 1)
    return down, across


def _shown(figures: Figures) -> str:
    return f"{figures.lower}*" if figures.is_exact else f"{figures.lower}-{figures.upper}"


def _slices(grid: Grid, width: int) -> Iterator[Grid]:
    """The grid, cut between columns into grids that fit the width."""
    room = width - len(_corner(grid))
    left, cells = room, dict[tuple[int, int], TableRow]()
    for column in grid.columns:
        own = {key: row for key, row in grid.cells.items() if key[1] == column}
        needed = len(_GAP) + _column_width(grid, column)
        if cells and needed > left:
            yield grid._replace(cells=cells)
            left, cells = room, {}
        left -= needed
        cells |= own
    yield grid._replace(cells=cells)


def _corner(grid: Grid) -> str:
    return f"{grid.down}\\{grid.across}".rjust(len(str(grid.rows[-1])))


def _column_width(grid: Grid, column: int) -> int:
    shown = [_shown(row[1]) for key, row in grid.cells.items() if key[1] == column]
    return max(map(len, [str(column), *shown]))


def table_text(rows: Sequence[TableRow], width: int) -> str:
    lines = []
    for grid in (piece for whole in grids(rows) for piece in _slices(whole, width)):
        widths = [len(_corner(grid)), *(_column_width(grid, column) for column in grid.columns)]
        table = [[_corner(grid), *map(str, grid.columns)]]
        for row in grid.rows:
            found = (grid.cells.get((row, column)) for column in grid.columns)
            table.append([str(row), *(_shown(cell[1]) if cell else "" for cell in found)])
        lines += [grid.title, *(_GAP.join(map(str.rjust, x, widths)).rstrip() for x in table), ""]
    exact = sum(figures.is_exact for _, figures in rows)
    return "\n".join([*lines, f"* exact: {exact:,} of {len(rows):,}; the others lower-upper", ""])


def table_csv(rows: Sequence[TableRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["spec", "lower_bound", "upper_bound", "exact", "construction", "reason"])
    for place, figures in rows:
        exact = "yes" if figures.is_exact else "no"
        writer.writerow(
            [place.parameters, *figures[:2], exact, no_formula(figures.how), figures.why]
        )
    return text.getvalue()


def table_latex(rows: Sequence[TableRow]) -> str:
    """Plain tabular environments, to be read with \\input. They need no package."""
    lines = ["% Bold figures are exact; the others are lower--upper bounds."]
    for grid in (piece for whole in grids(rows) for piece in _slices(whole, _LATEX_WIDTH)):
        corner = rf"${_math(grid.down)} \backslash {_math(grid.across)}$"
        lines += [
            rf"\noindent\begin{{tabular}}{{r|{'r' * len(grid.columns)}}}",
            rf"\multicolumn{{{1 + len(grid.columns)}}}{{l}}{{${_math(grid.title)}$}} \\",
            " & ".join([corner, *map(str, grid.columns)]) + r" \\ \hline",
        ]
        for row in grid.rows:
            found = (grid.cells.get((row, column)) for column in grid.columns)
            shown = (_latex_cell(cell[1]) if cell else "" for cell in found)
            lines.append(" & ".join([str(row), *shown]) + r" \\")
        lines += [r"\end{tabular}", r"\par\bigskip"]
    return "\n".join([*lines, ""])


def _latex_cell(figures: Figures) -> str:
    if figures.is_exact:
        return rf"\textbf{{{figures.lower}}}"
    return f"{figures.lower}--{figures.upper}"


def _math(text: str) -> str:
    return re.sub(r"([nw])(\d+)", r"\1_{\2}", text)
