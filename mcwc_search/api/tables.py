"""Looking up many sets of parameters in the atlas at once."""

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
    """Give our best lower and upper bound for each set of parameters in a pattern.

    The figures are looked up in the atlas, or worked out for parameters outside it. Each code
    is then carried to the other parameters of the pattern, where that gains. No code is checked;
    `search_code` does that.

    Args:
        pattern: A SPEC in which numbers may be ranges, lists or formulas in a letter, such as
            "M(2,6..12,4..10,3)", "A(7..25:6,{4,6},3)" or "T(2,n;3,3n;8) n=5..9". It may also be
            "all" for the whole atlas, or one of its sections: "A", "M", "T", "Q", "L" or "W".
        report: A function that is called with a `Progress` as the work goes on.
        results: A folder that `mcwc-search improve` has filled. It is used besides the atlas.

    Returns:
        A dictionary for each set of parameters, with the keys `spec`, `lower_bound`, `upper_bound`,
        `construction`, `reason`, `buildable` and `searched`. The last is false where no search for
        a larger code has been made. `pandas.DataFrame` takes this list as it is.

    Raises:
        InputError: The pattern cannot be read, or it has too many sets of parameters.

    Example:
        >>> [(row["spec"], row["lower_bound"]) for row in table("A(7..9,4,3)")]
        [('A(7,4,3)', 7), ('A(8,4,3)', 8), ('A(9,4,3)', 12)]
    """
    places = read_pattern(str(pattern))
    rows = tabulate(places, Atlas.open(results, report))
    return [row_json(row) for row in rows]
