"""Comparing our bounds with those in a user's table, for `table --compare`."""

from collections.abc import Sequence
from statistics import geometric_mean

from mcwc_search.atlas.table import TableRow
from mcwc_search.core.records import Json
from mcwc_search.formats.interpreting.published import SIDES, Published


def compare(rows: Sequence[TableRow], published: Published) -> Json:
    """For lower and upper bounds, list the cells where ours is above, at or below theirs."""
    comparison: Json = {side: {"above": [], "at": [], "below": []} for side in SIDES}
    for place, figures in rows:
        for side, theirs in published[place.cell].items():
            ours = figures.lower if side == "lower" else figures.upper
            entry = {"spec": place.written(), "ours": ours, "table": theirs}
            comparison[side][_relation(ours, theirs)].append(entry)
    return comparison


def _relation(ours: int, theirs: int) -> str:
    if ours == theirs:
        return "at"
    return "above" if ours > theirs else "below"


def comparison_text(comparison: Json) -> str:
    """Write the result of `compare` as a summary and a list of cells, for each kind of bound."""
    lines = []
    for side, by_relation in comparison.items():
        cells = [cell for listed in by_relation.values() for cell in listed]
        ratios = [cell["ours"] / cell["table"] for cell in cells if cell["ours"] and cell["table"]]
        if not ratios:
            continue
        counts = ", ".join(f"{len(listed):,} {name}" for name, listed in by_relation.items())
        mean = f"ours average {geometric_mean(ratios):.3f} of the table's (geometric mean)"
        lines.append(f"{side.title()} bounds: {counts}; {mean}")
        for relation, listed in by_relation.items():
            for cell in listed:
                lines.append(
                    f"  {relation:6}{cell['spec']:16} {cell['ours']:>9} {cell['table']:>9}"
                )
    return "".join(f"{line}\n" for line in lines)
