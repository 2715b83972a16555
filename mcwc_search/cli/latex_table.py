"""Writing a table as LaTeX for a paper, with a mark at each bound that says where it comes from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase

from mcwc_search.atlas.table import Figures, TableRow
from mcwc_search.cli.grids import Grid, grids_that_fit
from mcwc_search.codes.constructions.planner import LABELS
from mcwc_search.core.figures import at_least, at_most

# A grid that is this many characters wide as text fits the page of LaTeX's article class.
_WIDTH = 54
# LaTeX does not break a tabular between pages, and this many rows fit on one.
_HEIGHT = 40
# Figures from here on are rounded, since two of them side by side might not fit the page.
_TOO_LONG = 10**20
_DERIVED = "derived from other codes"
_CODE_SOURCES = LABELS | {
    "derived": _DERIVED,
    "carried": _DERIVED,
    "search": "computer search",
    "stored": "a stored code",
    "weight_four": "GDD weighting and frame filling",
}


class _Marks:
    """A small letter for each source of a lower bound, and a capital for each of an upper bound."""

    def __init__(self, all_figures: Sequence[Figures]) -> None:
        self._lower = _lettered(map(_code_source, all_figures), ascii_lowercase)
        self._upper = _lettered(map(_bound_source, all_figures), ascii_uppercase)

    def of(self, figures: Figures) -> tuple[str, str]:
        return self._lower[_code_source(figures)], self._upper[_bound_source(figures)]

    def legend(self) -> list[str]:
        sentences = []
        for side, letters in (("Lower", self._lower), ("Upper", self._upper)):
            items = [f"{_raised(letter)}{source}" for source, letter in letters.items()]
            sentences.append(f"{side} bounds: {'; '.join(items)}.")
        return sentences


def _lettered(sources: Iterable[str], letters: str) -> dict[str, str]:
    return dict(zip(dict.fromkeys(sources), letters, strict=False))


def _code_source(figures: Figures) -> str:
    return _CODE_SOURCES[figures.code.kind]


def _bound_source(figures: Figures) -> str:
    title = figures.bound.description.title
    return f"{title}, after Johnson steps" if figures.bound.steps else title


def table_latex(rows: Sequence[TableRow]) -> str:
    r"""Write the grids as plain tabular environments, for \input. They need no package."""
    all_figures = [figures for _, figures in rows]
    marks = _Marks(all_figures)
    lines = ["% Bold figures are exact; the others are lower--upper bounds."]
    for grid in grids_that_fit(rows, _WIDTH, _as_wide_as_the_cell):
        for piece in _cut_into_pages(grid):
            lines += _tabular(piece, marks)
    lines += [r"\noindent{\footnotesize Bold values are exact.", *marks.legend()]
    if any(figures.is_untried for figures in all_figures):
        lines.append("No search was made where the bounds are in italics.")
    if any(figures.upper >= _TOO_LONG for figures in all_figures):
        lines.append(r"Long figures are rounded, and 1.5e30 stands for $1.5 \cdot 10^{30}$.")
    lines.append(r"\par}")
    return "\n".join(lines) + "\n"


def _cut_into_pages(grid: Grid) -> Iterator[Grid]:
    for start in range(0, len(grid.rows), _HEIGHT):
        rows = set(grid.rows[start : start + _HEIGHT])
        yield grid._replace(cells={key: cell for key, cell in grid.cells.items() if key[0] in rows})


def _bounds_text(figures: Figures) -> tuple[str, str]:
    """The lower and the upper bound. If they are rounded, it is so that both stay true."""
    if figures.upper < _TOO_LONG:
        return str(figures.lower), str(figures.upper)
    return at_least(figures.lower, separator=""), at_most(figures.upper, separator="")


def _as_wide_as_the_cell(row: TableRow) -> str:
    _, figures = row
    lower, upper = _bounds_text(figures)
    return f"{lower}a,A" if figures.is_exact else f"{lower}a-{upper}A"


def _tabular(grid: Grid, marks: _Marks) -> list[str]:
    column_count = len(grid.columns)
    corner = r" \backslash ".join(map(_with_subscripts, grid.axes))
    lines = [
        rf"\noindent\begin{{tabular}}{{r|{'r' * column_count}}}",
        rf"\multicolumn{{{1 + column_count}}}{{l}}{{${_with_subscripts(grid.title)}$}} \\",
        " & ".join([f"${corner}$", *grid.column_headings]) + r" \\ \hline",
    ]
    for row in grid.rows:
        cells = [_cell_latex(cell, marks) if cell else "" for cell in grid.cells_in_row(row)]
        lines.append(" & ".join([str(row), *cells]) + r" \\")
    return [*lines, r"\end{tabular}", r"\par\bigskip"]


def _cell_latex(cell: TableRow, marks: _Marks) -> str:
    _, figures = cell
    lower_mark, upper_mark = marks.of(figures)
    lower, upper = _bounds_text(figures)
    if figures.is_exact:
        about = "" if lower == upper else r"$\approx$"
        return rf"{about}\textbf{{{lower}}}{_raised(f'{lower_mark},{upper_mark}')}"
    both = f"{lower}{_raised(lower_mark)}--{upper}{_raised(upper_mark)}"
    return rf"\textit{{{both}}}" if figures.is_untried else both


def _raised(mark: str) -> str:
    return rf"\textsuperscript{{{mark}}}"


def _with_subscripts(text: str) -> str:
    """Turn n1 into n_{1}, and w2 into w_{2}."""
    return re.sub(r"([a-z])(\d+)", r"\1_{\2}", text)
