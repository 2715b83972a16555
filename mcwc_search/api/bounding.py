"""Every upper and lower bound on the size of a code."""

from dataclasses import dataclass
from math import inf
from pathlib import Path

from mcwc_search.atlas.figures import look_up
from mcwc_search.atlas.offers import ASSEMBLED, deliverable
from mcwc_search.atlas.reader import open_atlas
from mcwc_search.bounds.finders import FINDERS
from mcwc_search.bounds.gilbert_varshamov import gilbert_varshamov_bound
from mcwc_search.bounds.upper import find_on_request, upper_bounds
from mcwc_search.bounds.weight_four import exact_value
from mcwc_search.codes.constructions import decomposition
from mcwc_search.codes.constructions.catalogue import BY_SEARCH
from mcwc_search.codes.constructions.offer import Offer, summary
from mcwc_search.codes.constructions.planner import KEYS
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.parts import Cell, reduced
from mcwc_search.core.progress import Report, silent


@dataclass(frozen=True)
class Bound:
    """With no `value`, `note` says why. `search` can build a `buildable` lower bound."""

    value: int | None
    note: str = ""
    buildable: bool = False


@dataclass(frozen=True)
class Bounds:
    parameters: Parameters
    upper: dict[str, Bound]
    lower: dict[str, Bound]

    @property
    def upper_bound(self) -> int:
        return min(bound.value for bound in self.upper.values() if bound.value is not None)

    @property
    def lower_bound(self) -> int:
        return max(bound.value for bound in self.lower.values() if bound.value is not None)

    def __repr__(self) -> str:
        return f"<Bounds {self.lower_bound} <= {self.parameters} <= {self.upper_bound}>"


@checks_arguments
def compute_bounds(
    parameters: Parameters | str,
    report: Report = silent,
    *,
    results: Path | str | None = None,
    fresh: bool = False,
    semidefinite: bool = False,
) -> Bounds:
    """All the bounds, with an odd distance rounded up.

    `results` adds a folder of `improve` to the atlas, and `fresh` leaves the atlas out.
    `semidefinite` also solves that program, which can take minutes.

    >>> bounds = compute_bounds("M(2,7,6,2)")
    >>> bounds.upper["lp"].value, bounds.upper_bound, bounds.lower_bound
    (12, 10, 10)
    """
    spec = as_spec(parameters)
    atlas = open_atlas(spec, results, fresh, report)
    upper = _upper_bounds(spec, ["semidefinite"] if semidefinite else [], report)
    absent = Bound(None, "not asked" if fresh else "no entry")
    offers, stored = look_up(spec, atlas)
    upper["atlas"] = Bound(stored.value, str(stored)) if stored else absent
    lower = _lower_bounds(spec, offers, upper["trivial"].value != 0)
    if atlas.has_planned(Cell.of(spec)):
        for key in (*BY_SEARCH, "derived"):
            lower[key] = Bound(None, "see the atlas, or ask with --fresh")
    lower.setdefault("atlas", absent)
    return Bounds(spec, upper, lower)


def _upper_bounds(spec: Parameters, requested: list[str], report: Report) -> dict[str, Bound]:
    """A row for every finder. Of the slow ones, only those that are `requested` are run."""
    findings = dict(upper_bounds(spec, report=report))
    for key in requested:
        findings[key] = find_on_request(key, spec, inf, inf, report)
    rows = {
        key: Bound(None, finder.how_to_ask or "no word fits") for key, finder in FINDERS.items()
    }
    for key, (bound, note) in findings.items():
        rows[key] = Bound(bound.value if bound else None, note)
    return rows


def _lower_bounds(spec: Parameters, offers: dict[str, Offer], has_words: bool) -> dict[str, Bound]:
    buildable = deliverable(spec, offers)
    lower = dict.fromkeys(KEYS, Bound(None, "none of ours fits"))
    lower["derived"] = Bound(None, "no derivation does better")
    for key, offer in offers.items():
        lower[key] = Bound(offer.size, summary(offer), key in buildable)
    greedy = gilbert_varshamov_bound(reduced(spec.parts), spec.half_distance) if has_words else 0
    lower["gilbert_varshamov"] = Bound(greedy, "existence only")
    lower.setdefault("weight_four", Bound(None, "needs T(2,n1;2,n2;6)"))
    # With a part of length 3 or less, the reduced parts are no longer of weight 2.
    if has_words and spec.is_weight_four:
        lower["weight_four"] = Bound(exact_value(*spec.lengths), ASSEMBLED, bool(buildable))
    lower["decomposition"] = Bound(None, _decomposition_note(spec))
    return lower


def _decomposition_note(spec: Parameters) -> str:
    modulus = decomposition.edges_in_fullest_colour(spec.weights)
    if spec.overlap != 1 or len(set(spec.lengths)) > 1 or modulus < 2:
        return "needs d = 2w - 2, equal lengths and a weight above 1"
    if not decomposition.is_decomposable(spec):
        return f"needs n = 1 mod {modulus}, and n >= w"
    return f"n = 1 mod {modulus} holds, but the theorem is for large n only; `search` looks for one"
