"""The atlas as a table."""

from pathlib import Path

from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.table import row_json, tabulate
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json


@checks_arguments
def table(
    pattern: Parameters | str = "all", report: Report = silent, *, results: Path | str | None = None
) -> list[Json]:
    """The `cells` of `table --json`, which `pandas.DataFrame` takes as they are.

    >>> [(row["spec"], row["lower_bound"]) for row in table("A(7..9,4,3)")]
    [('A(7,4,3)', 7), ('A(8,4,3)', 8), ('A(9,4,3)', 12)]
    """
    places = read_pattern(str(pattern))
    return list(map(row_json, tabulate(places, Atlas.open(results, report))))
