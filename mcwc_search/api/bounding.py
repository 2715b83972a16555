"""Listing every upper and lower bound that we have on the size of a code."""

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
    """One upper or lower bound, as `compute_bounds` lists it.

    Args:
        value: The bound, or None if this method gives none for the parameters.
        note: How the value was obtained, or why there is none.
        buildable: Whether this is a lower bound whose code `search_code` can build.

    Example:
        >>> bounds = compute_bounds("A(7,4,3)")
        >>> bounds.lower["steiner"].value, bounds.lower["steiner"].buildable
        (7, True)
        >>> bounds.upper["weight_four"].value is None
        True
    """

    value: int | None
    note: str = ""
    buildable: bool = False


@dataclass(frozen=True)
class Bounds:
    """All the bounds for one set of parameters, as `compute_bounds` returns them.

    Args:
        parameters: The parameters that the bounds are for.
        upper: Each upper bound, under the key of its method, such as "johnson" or "lp".
        lower: Each lower bound, under the key of its construction, such as "concatenation".

    Example:
        >>> compute_bounds("A(16,6,4)")
        <Bounds 20 <= A(16,6,4) <= 20>
    """

    parameters: Parameters
    upper: dict[str, Bound]
    lower: dict[str, Bound]

    @property
    def upper_bound(self) -> int:
        """The smallest of the upper bounds."""
        return min(bound.value for bound in self.upper.values() if bound.value is not None)

    @property
    def lower_bound(self) -> int:
        """The largest of the lower bounds, whether or not its code can be built."""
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
    """List every upper and lower bound that we have on the size of a code.

    A lower bound is the size that a construction or the atlas promises. To have its code built and
    checked, call `search_code`.

    Args:
        parameters: The parameters of the code, or a SPEC such as "A(16,6,6)". An odd distance is
            rounded up.
        report: A function that is called with a `Progress` as the work goes on.
        results: A folder that `mcwc-search improve` has filled. It is used besides the atlas.
        fresh: Use none of the codes and bounds that are stored in the atlas.
        semidefinite: Also compute the semidefinite upper bound, which can take minutes.

    Returns:
        The bounds of all methods, including those that do not apply to these parameters.

    Raises:
        InputError: The parameters cannot be read or are past a limit, or `results` cannot be read.

    Example:
        >>> bounds = compute_bounds("M(2,7,6,2)")
        >>> bounds.lower_bound, bounds.upper_bound
        (10, 10)
        >>> bounds.upper["lp"].value
        12
    """
    spec = as_spec(parameters)
    atlas = open_atlas(spec, results, fresh, report)
    upper = _upper_bounds(spec, ["semidefinite"] if semidefinite else [], report)
    not_in_atlas = Bound(None, "not used with --fresh" if fresh else "no entry")
    offers, stored_bound = look_up(spec, atlas)
    upper["atlas"] = Bound(stored_bound.value, str(stored_bound)) if stored_bound else not_in_atlas

    has_words = upper["trivial"].value != 0
    lower = _lower_bounds(spec, offers, has_words)
    if atlas.has_planned(Cell.of(spec)):
        # These are slow to work out, and the atlas's entry is already the best of them.
        for key in (*BY_SEARCH, "derived", "carried"):
            lower[key] = Bound(None, "see the atlas, or ask with --fresh")
    lower.setdefault("atlas", not_in_atlas)
    return Bounds(spec, upper, lower)


def _upper_bounds(spec: Parameters, requested: list[str], report: Report) -> dict[str, Bound]:
    """Give a row for every method. Of the slow methods, only the `requested` ones are run."""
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
    """Give a row for every construction, and for the two theorems that give no code."""
    buildable = deliverable(spec, offers)
    lower = dict.fromkeys(KEYS, Bound(None, "does not apply to these parameters"))
    lower["derived"] = Bound(None, "no derivation does better")
    lower["carried"] = Bound(None, "no entry does better")
    for key, offer in offers.items():
        lower[key] = Bound(offer.size, summary(offer), key in buildable)

    existing = gilbert_varshamov_bound(reduced(spec.parts), spec.half_distance) if has_words else 0
    lower["gilbert_varshamov"] = Bound(existing, "existence only")

    # The offers are for the reduced form, in which a part of length 3 or less no longer has weight
    # 2. So they may lack this row even though the theorem applies.
    if has_words and spec.is_weight_four:
        lower["weight_four"] = Bound(exact_value(*spec.lengths), ASSEMBLED, bool(buildable))
    lower.setdefault("weight_four", Bound(None, "needs T(2,n1;2,n2;6)"))

    lower["decomposition"] = Bound(None, _decomposition_note(spec))
    return lower


def _decomposition_note(spec: Parameters) -> str:
    """Say whether the paper's theorem on digraph decompositions is about these parameters.

    That theorem holds only for sufficiently large lengths, so it never gives a value.
    """
    modulus = decomposition.edges_in_fullest_colour(spec.weights)
    if spec.overlap != 1 or len(set(spec.lengths)) > 1 or modulus < 2:
        return "needs d = 2w - 2, equal lengths and a weight above 1"
    if not decomposition.is_decomposable(spec):
        return f"needs n = 1 mod {modulus}, and n >= w"
    return f"n = 1 mod {modulus} holds, but the theorem is for large n only; `search` looks for one"
