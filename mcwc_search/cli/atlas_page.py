"""A table's rows as one HTML page, which needs no other file."""

import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from string import Template

from mcwc_search import __version__
from mcwc_search.atlas.table import TableRow
from mcwc_search.cli.grids import Grid, grids
from mcwc_search.cli.quoting import quoted

# An open cell is darker for each of these shares of its upper bound that its code misses.
_SHADES = (0.9, 0.7, 0.5)


def table_html(rows: Sequence[TableRow], results: Path | None) -> str:
    """Many cells share a text, so each stands once in a list, and a cell holds its numbers."""
    texts = dict.fromkeys(text for _, figures in rows for text in (figures.how, figures.why))
    numbers = {text: number for number, text in enumerate(texts)}
    flags = f" --results {quoted(str(results))}" if results else ""
    data = json.dumps({"texts": list(texts), "flags": flags}, separators=(",", ":"))
    page = Template(Path(__file__).with_suffix(".html").read_text(encoding="utf-8"))
    return page.substitute(
        version=__version__,
        cells=f"{len(rows):,}",
        exact=f"{sum(figures.is_exact for _, figures in rows):,}",
        grids="\n".join(_grid(grid, numbers) for grid in grids(rows)),
        data=data.replace("<", "\\u003c"),
    )


def _grid(grid: Grid, numbers: dict[str, int]) -> str:
    head = "".join(f"<th>{column}" for column in grid.columns)
    lines = [
        f'<section data-family="{grid.title[0]}"><h2>{escape(grid.title)}</h2><table>',
        f"<tr><th>{grid.down} \\ {grid.across}{head}",
    ]
    for row in grid.rows:
        found = (grid.cells.get((row, column)) for column in grid.columns)
        lines.append(f"<tr><th>{row}" + "".join(_cell(c, numbers) if c else "<td>" for c in found))
    return "\n".join([*lines, "</table></section>"])


def _cell(row: TableRow, numbers: dict[str, int]) -> str:
    place, figures = row
    kind, shown = "exact", str(figures.lower)
    if not figures.is_exact:
        kind = f"gap{sum(figures.lower / figures.upper < share for share in _SHADES)}"
        shown += f"<small>{figures.upper}</small>"
    facts = f"{numbers[figures.how]},{numbers[figures.why]},{figures.buildable:d}"
    return f'<td class={kind}><a href="#{place.written()}" data-facts={facts}>{shown}</a>'
