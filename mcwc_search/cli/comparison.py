"""Our figures beside those of a user's table."""

from collections.abc import Sequence
from statistics import geometric_mean

from mcwc_search.atlas.table import TableRow
from mcwc_search.core.records import Json
from mcwc_search.formats.interpreting.published import SIDES, Published


def compare(rows: Sequence[TableRow], published: Published) -> Json:
    """For each side, the cells where our figure is above, at and below the table's."""
    comparison: Json = {side: {"above": [], "at": [], "below": []} for side in SIDES}
    for place, figures in rows:
        for side, theirs in published[place.cell].items():
            ours = getattr(figures, side)
            mark = "above" if ours > theirs else "below" if ours < theirs else "at"
            comparison[side][mark].append({"spec": place.written(), "ours": ours, "table": theirs})
    return comparison


def comparison_text(comparison: Json) -> str:
    lines = []
    for side, marked in comparison.items():
        cells = [(mark, cell) for mark in marked for cell in marked[mark]]
        if shares := [c["ours"] / c["table"] for _, c in cells if c["ours"] and c["table"]]:
            counts = ", ".join(f"{len(marked[mark]):,} {mark}" for mark in marked)
            mean = f"ours average {geometric_mean(shares):.3f} of the table's (geometric mean)"
            lines += [f"{side.title()} bounds: {counts}; {mean}"]
            lines += [
                f"  {mark:6}{c['spec']:16} {c['ours']:>9} {c['table']:>9}" for mark, c in cells
            ]
    return "\n".join([*lines, ""])
