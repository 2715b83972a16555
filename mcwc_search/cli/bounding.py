"""The command that lists every bound."""

from collections.abc import Iterator
from typing import Annotated

from typer import Option

from mcwc_search.api.bounding import Bound, Bounds, compute_bounds
from mcwc_search.bounds.finders import FINDERS
from mcwc_search.certificates.certificate import parameters_json
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, headline, note_unused, print_json, progress_line
from mcwc_search.codes.constructions.planner import LABELS as CONSTRUCTION_LABELS
from mcwc_search.core.records import Json

# A figure of more digits does not push the others to the right.
_WIDEST = 24
_NAMES = {
    **{key: finder.label for key, finder in FINDERS.items()},
    **CONSTRUCTION_LABELS,
    "atlas": "atlas",
    "gilbert_varshamov": "Gilbert-Varshamov",
    "decomposition": "decomposition",
}


def bounds(
    spec: flag.Spec,
    every: Annotated[bool, Option("--all", help="Also list the bounds that do not apply.")] = False,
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
    print("\nUpper bounds (* best)", *_lines(found.upper, found.upper_bound, every), sep="\n")
    print("\nLower bounds (* best)", *_lines(found.lower, found.lower_bound, every), sep="\n")
    return Exit.YES


def _bounds_json(found: Bounds) -> Json:
    sides = {"upper": found.upper.items(), "lower": found.lower.items()}
    return {
        "spec": str(found.parameters),
        "parameters": parameters_json(found.parameters),
        "lower_bound": found.lower_bound,
        "upper_bound": found.upper_bound,
        **{side: {key: bound.value for key, bound in rows} for side, rows in sides.items()},
        "notes": {side: {key: bound.note for key, bound in rows} for side, rows in sides.items()},
        "buildable": [key for key, bound in found.lower.items() if bound.buildable],
    }


def _lines(side: dict[str, Bound], best: int, every: bool) -> Iterator[str]:
    """The bounds that apply, the nearest to the `best` first, and then perhaps the others."""
    values = {key: bound.value for key, bound in side.items() if bound.value is not None}
    width = min(_WIDEST, len(str(max(values.values()))))
    for key in sorted(values, key=lambda key: abs(values[key] - best)):
        mark, bound = "*" if values[key] == best else " ", side[key]
        note = f"{bound.note}; can be built" if bound.buildable else bound.note
        yield f"{mark} {_NAMES[key]:21}{values[key]:>{width}}  {note}".rstrip()
    for key in side if every else ():
        if key not in values:
            yield f"  {_NAMES[key]:21}{'-':>{width}}  {side[key].note}"
