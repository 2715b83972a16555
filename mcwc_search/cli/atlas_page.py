"""Writing a table as one HTML page that needs no other file. The template is `atlas_page.html`.

The whole atlas has thousands of cells, so the HTML of a cell is kept short. It leaves out the end
tags that HTML allows to be left out. And since many cells have the same construction or reason,
each such text is stored once, in a list, and a cell gives only its index there.
"""

import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template

from mcwc_search import __version__
from mcwc_search.atlas.places import Q_ARY, Place
from mcwc_search.atlas.table import Figures, TableRow
from mcwc_search.cli.grids import Grid, grids
from mcwc_search.cli.quoting import quoted

# An open cell is one shade darker for each of these fractions of the upper bound that its code does
# not reach. The template has the classes gap0 to gap3 for the shades, and a key to them.
_SHADE_THRESHOLDS = (0.9, 0.7, 0.5)


def table_html(rows: Sequence[TableRow], results: Path | None) -> str:
    """Write the page. If there is a folder of `results`, the commands on the page name it."""
    texts = dict.fromkeys(text for _, figures in rows for text in (figures.how, figures.why))
    index_of_text = {text: index for index, text in enumerate(texts)}
    flags = f" --results {quoted(str(results))}" if results else ""
    data = json.dumps({"texts": list(texts), "flags": flags}, separators=(",", ":"))
    page = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return page.substitute(
        version=__version__,
        cells=f"{len(rows):,}",
        exact=f"{sum(figures.is_exact for _, figures in rows):,}",
        grids="\n".join(_grid_html(grid, index_of_text) for grid in grids(rows)),
        # A text from a user's folder could hold "</script>", which would end the page's script.
        data=data.replace("<", "\\u003c"),
    )


def _grid_html(grid: Grid, index_of_text: dict[str, int]) -> str:
    first_place, _ = next(iter(grid.cells.values()))
    family = _spec(first_place)[0]
    headings = "".join(f"<th>{heading}" for heading in grid.column_headings)
    corner = " \\ ".join(grid.axes)
    lines = [
        f'<section data-family="{family}"><h2>{escape(grid.title)}</h2><table>',
        f"<tr><th>{corner}{headings}",
    ]
    for row in grid.rows:
        cells = "".join(_cell_html(cell, index_of_text) for cell in grid.cells_in_row(row))
        lines.append(f"<tr><th>{row}{cells}")
    lines.append("</table></section>")
    return "\n".join(lines)


def _cell_html(cell: TableRow | None, index_of_text: dict[str, int]) -> str:
    if cell is None:
        return "<td>"
    place, figures = cell
    content = str(figures.lower)
    if not figures.is_exact:
        content += f"<small>{figures.upper}</small>"
    untried = " class=untried" if figures.is_untried else ""
    facts = f"{index_of_text[figures.how]},{index_of_text[figures.why]},{int(figures.buildable)}"
    link = f'<a href="#{_spec(place)}" data-facts={facts}{untried}>{content}</a>'
    return f"<td class={_shade(figures)}>{link}"


def _spec(place: Place) -> str:
    """The place in one of the three notations that the page's script reads."""
    return str(place.parameters) if place.letter == Q_ARY else place.written()


def _shade(figures: Figures) -> str:
    if figures.is_exact:
        return "exact"
    fraction = figures.lower / figures.upper
    missed_thresholds = sum(fraction < threshold for threshold in _SHADE_THRESHOLDS)
    return f"gap{missed_thresholds}"
