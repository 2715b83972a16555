"""The command `bounds`, which lists every upper and lower bound."""

from collections.abc import Callable, Iterator
from typing import Annotated

from typer import Option

from mcwc_search.api.bounding import Bound, Bounds, compute_bounds
from mcwc_search.bounds.finders import FINDERS
from mcwc_search.certificates.certificate import parameters_json
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, note_unused, print_json
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import headline
from mcwc_search.codes.constructions.planner import LABELS as CONSTRUCTION_LABELS
from mcwc_search.core.figures import at_least, at_most
from mcwc_search.core.records import Json

_LABEL_WIDTH = 21
_LABELS = {
    **{key: finder.label for key, finder in FINDERS.items()},
    **CONSTRUCTION_LABELS,
    "atlas": "atlas",
    "gilbert_varshamov": "Gilbert-Varshamov",
    "decomposition": "decomposition",
}
_ALL = "Also list the bounds that do not apply, and say why."


def bounds(
    spec: flag.Spec,
    list_all: Annotated[bool, Option("--all", help=_ALL)] = False,
    semidefinite: flag.Semidefinite = False,
    results: flag.AtlasFolder = None,
    fresh: flag.Fresh = False,
    as_json: flag.AsJson = False,
) -> Exit:
    with progress_line() as report:
        found = compute_bounds(
            flag.parameters(spec), report, results=results, fresh=fresh, semidefinite=semidefinite
        )
    if as_json:
        note_unused("with --json, which has every bound", "--all")
        print_json(_bounds_json(found))
        return Exit.YES
    print(headline(found.parameters, found.lower_bound, found.upper_bound))
    print("\nUpper bounds (* best)")
    print(*_lines(found.upper, found.upper_bound, list_all, at_most), sep="\n")
    print("\nLower bounds (* best)")
    print(*_lines(found.lower, found.lower_bound, list_all, at_least), sep="\n")
    return Exit.YES


def _bounds_json(found: Bounds) -> Json:
    return {
        "spec": str(found.parameters),
        "parameters": parameters_json(found.parameters),
        "lower_bound": found.lower_bound,
        "upper_bound": found.upper_bound,
        "upper": {key: bound.value for key, bound in found.upper.items()},
        "lower": {key: bound.value for key, bound in found.lower.items()},
        "notes": {
            "upper": {key: bound.note for key, bound in found.upper.items()},
            "lower": {key: bound.note for key, bound in found.lower.items()},
        },
        "buildable": [key for key, bound in found.lower.items() if bound.buildable],
    }


def _lines(
    bounds: dict[str, Bound], best: int, list_all: bool, written: Callable[[int, str], str]
) -> Iterator[str]:
    """List the bounds that apply, from the best to the worst, and then perhaps the others."""
    values = {key: bound.value for key, bound in bounds.items() if bound.value is not None}
    figures = {key: written(value, "") for key, value in values.items()}
    figure_width = max(map(len, figures.values()))

    def line(mark: str, key: str, figure: str) -> str:
        bound = bounds[key]
        note = f"{bound.note}; can be built" if bound.buildable else bound.note
        return f"{mark} {_LABELS[key]:{_LABEL_WIDTH}}{figure:>{figure_width}}  {note}".rstrip()

    for key in sorted(values, key=lambda key: abs(values[key] - best)):
        yield line("*" if values[key] == best else " ", key, figures[key])
    if list_all:
        yield from (line(" ", key, "-") for key in bounds if key not in values)
