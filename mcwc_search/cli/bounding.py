"""The command that lists every bound."""

from mcwc_search.api.bounding import Bound, compute_bounds
from mcwc_search.certificates.certificate import parameters_json
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, headline, print_json, progress_line

_NAMES = {
    "trivial": "trivial",
    "pairs": "distance 2w-2",
    "weight_four": "exact T(2,n1;2,n2;6)",
    "johnson3": "third Johnson",
    "johnson": "Johnson recursion",
    "spherical": "spherical",
    "plotkin_continuous": "Plotkin, continuous",
    "plotkin": "Plotkin, discrete",
    "lp": "Delsarte LP",
    "concatenation": "concatenation",
    "design": "resolvable design",
    "steiner": "Steiner system",
    "geometry": "finite geometry",
    "hadamard": "Hadamard matrix",
    "weight_class": "weight class",
    "sums": "sums",
    "colouring": "colouring",
    "partitioning": "partitioning",
    "power_sums": "power sums",
    "greedy": "greedy",
    "cosets": "coset",
    "derived": "derived",
    "atlas": "atlas",
    "gilbert_varshamov": "Gilbert-Varshamov",
    "decomposition": "decomposition",
}


def bounds(
    spec: flag.Spec,
    results: flag.AtlasFolder = None,
    fresh: flag.Fresh = False,
    as_json: flag.AsJson = False,
) -> Exit:
    with progress_line() as report:
        found = compute_bounds(flag.parameters(spec), report, results=results, fresh=fresh)
    low, high = found.lower_bound, found.upper_bound
    if as_json:
        sides = {"upper": found.upper, "lower": found.lower}
        print_json(
            {
                "spec": str(found.parameters),
                "parameters": parameters_json(found.parameters),
                "lower_bound": low,
                "upper_bound": high,
                **{
                    side: {key: b.value for key, b in listed.items()}
                    for side, listed in sides.items()
                },
                "notes": {
                    side: {key: b.note for key, b in listed.items()}
                    for side, listed in sides.items()
                },
                "buildable": [key for key, bound in found.lower.items() if bound.buildable],
            }
        )
        return Exit.YES
    print(headline(found.parameters, low, high))
    width = min(
        24, max(len(str(b.value or 0)) for b in (*found.upper.values(), *found.lower.values()))
    )
    for title, listed, best in (("Upper", found.upper, high), ("Lower", found.lower, low)):
        print(f"\n{title} bounds (* best)")
        for key, bound in listed.items():
            print(_bound_line(key, bound, best, width))
    return Exit.YES


def _bound_line(key: str, bound: Bound, best: int, width: int) -> str:
    mark, value = "*" if bound.value == best else " ", "-" if bound.value is None else bound.value
    note = f"{bound.note}; can be built" if bound.buildable else bound.note
    return f"{mark} {_NAMES[key]:21}{value:>{width}}  {note}".rstrip()
