"""Studying codes: what one code is like, whether two are the same, and how many there are."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

from mcwc_search.analysis.automorphisms import automorphism_group
from mcwc_search.analysis.classification import Classification, classify_codes
from mcwc_search.analysis.counts import design_strength, distance_counts, position_uses
from mcwc_search.analysis.equivalence import find_equivalence
from mcwc_search.analysis.graph import require_igraph
from mcwc_search.analysis.running import deadline_after, require_analysable
from mcwc_search.api.checking import check_code, check_square
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleyCode, hole_of
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square import Square
from mcwc_search.engines.workers.processes import shared_worker

ANALYSIS_TIME_LIMIT = 60
CLASSIFICATION_TIME_LIMIT = 600

Analysable = Code | Certificate | HoleyCode | Square


@dataclass(frozen=True)
class Analysis:
    """What `analyse` found. Whatever it did not finish within the time limit is None.

    Attributes:
        uses: For each position, the number of words that have a 1 there.
        distances: For each distance that occurs, the number of unordered pairs of words that are
            so far apart.
        design_strength: The greatest t, up to the weight, such that the number of words through a
            set of at most t positions depends only on how many of them lie in each part. With one
            part, the words are then the blocks of a t-design. It is 0 for a code with no words.
        group_order: The number of automorphisms, as permutations of the positions.
        generators: Automorphisms that generate all the others. Entry p of each is the position that
            p goes to. Each has been checked, and the trivial group has none.
        position_orbits: The orbits of that group on the positions.
        group_order_keeping_holes: For a code or a square with holes, the number of automorphisms
            that take holes to holes. For any other code this is None.
        complete: Whether everything was finished within the time limit.

    Example:
        >>> analysis = analyse(Code("A(5,4,2)", [[0, 1], [2, 3]]))
        >>> analysis.uses, analysis.distances, analysis.position_orbits
        ([1, 1, 1, 1, 0], {4: 1}, [[0, 1, 2, 3], [4]])
    """

    uses: list[int]
    distances: dict[int, int] | None = None
    design_strength: int | None = None
    # Python refuses to print a number of over 4,300 digits, and an order may have more.
    group_order: int | None = field(default=None, repr=False)
    generators: list[Permutation] | None = None
    position_orbits: list[list[int]] | None = None
    group_order_keeping_holes: int | None = field(default=None, repr=False)
    complete: bool = False


@checks_arguments
def analyse(
    code: Analysable, *, time_limit: float = ANALYSIS_TIME_LIMIT, report: Report = silent
) -> Analysis:
    """Find a code's distance distribution, its strength as a design, and its automorphism group.

    An automorphism is a permutation of the positions that takes the code to itself. It takes parts
    to parts, and may exchange parts of the same length and weight. This function needs igraph,
    which the extra `analysis` installs.

    Args:
        code: A code, a square, a code with holes, or a certificate. All but a certificate are
            checked first.
        time_limit: The seconds after which the work stops. To keep to it, the group of all but a
            small code is found in a process of its own. `float("inf")` saves starting that process.
        report: A function that is called with a `Progress` as the work goes on.

    Returns:
        The findings. If the time ran out, some of them are None.

    Raises:
        InputError: The code or its group is past a limit, or igraph is not installed.
        InvalidError: The code does not have its parameters.

    Example:
        >>> fano_plane = Code("A(7,4,3)", [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)])
        >>> analysis = analyse(fano_plane)
        >>> analysis.group_order, analysis.design_strength, analysis.distances
        (168, 2, {4: 21})
    """
    require_igraph()
    plain_code, holes = _checked(code, report), _holes_by_position(code)
    deadline = deadline_after(time_limit)
    analysis = Analysis(position_uses(plain_code))
    with suppress(TimeoutError), shared_worker():
        distances = distance_counts(plain_code, deadline, report)
        strength = design_strength(plain_code, distances)
        analysis = replace(analysis, distances=distances, design_strength=strength)

        group = automorphism_group(plain_code, None, deadline, report)
        analysis = replace(
            analysis,
            group_order=group.order,
            generators=group.generators,
            position_orbits=group.position_orbits,
        )
        if holes is not None:
            subgroup = automorphism_group(plain_code, holes, deadline, report)
            analysis = replace(analysis, group_order_keeping_holes=subgroup.order)
        analysis = replace(analysis, complete=True)
    return analysis


@checks_arguments
def equivalent(
    first: Analysable,
    second: Analysable,
    *,
    time_limit: float = ANALYSIS_TIME_LIMIT,
    report: Report = silent,
) -> Permutation | None:
    """Find a permutation of the positions that takes one code to another.

    It takes parts to parts, and may exchange parts of the same length and weight. If both codes
    have holes, it also takes holes to holes if any such permutation does. This function needs
    igraph, which the extra `analysis` installs.

    Args:
        first: A code, a square, a code with holes, or a certificate. All but a certificate are
            checked first.
        second: The same. Its parts may come in another order, and its stated distance may differ.
        time_limit: The seconds after which the work stops, as for `analyse`.
        report: A function that is called with a `Progress` as the work goes on. It gets a notice
            if the codes are equivalent, but only by permutations that do not keep their holes.

    Returns:
        A permutation that has been checked on every word, or None if there is none. Its entry p is
        the position of the second code that position p of the first goes to.

    Raises:
        TimeoutError: The time ran out, so the question is undecided.
        InputError: A code is past a limit, or igraph is not installed.
        InvalidError: A code does not have its parameters.

    Example:
        >>> star = Code("A(4,2,2)", [[0, 1], [0, 2], [0, 3]])
        >>> other_star = Code("A(4,2,2)", [[0, 2], [1, 2], [2, 3]])
        >>> equivalent(star, other_star)[0]
        2
        >>> triangle = Code("A(4,2,2)", [[0, 1], [0, 2], [1, 2]])
        >>> print(equivalent(star, triangle))
        None
    """
    require_igraph()
    codes = _checked(first, report), _checked(second, report)
    first_holes, second_holes = _holes_by_position(first), _holes_by_position(second)
    deadline = deadline_after(time_limit)
    if first_holes is None or second_holes is None:
        return find_equivalence(*codes, None, deadline, report)
    with shared_worker():
        keeping_holes = find_equivalence(*codes, (first_holes, second_holes), deadline, report)
        permutation = keeping_holes or find_equivalence(*codes, None, deadline, report)
    if permutation and not keeping_holes:
        notice = "no permutation that takes one code to the other also takes holes to holes"
        report(Progress(notice, notice=True))
    return permutation


@checks_arguments
def classify(
    parameters: Parameters | str,
    size: int,
    *,
    time_limit: float = CLASSIFICATION_TIME_LIMIT,
    report: Report = silent,
) -> Classification:
    """List every code of a given size, up to equivalence. This is possible only in small cases.

    Two codes are equivalent as `equivalent` has it. This function needs igraph, which the extra
    `analysis` installs.

    Args:
        parameters: The parameters, or a string such as "A(13,4,3)".
        size: The number of words.
        time_limit: The seconds after which the search stops. To keep to it, the search runs in a
            process of its own. `float("inf")` saves starting that process.
        report: A function that is called with a `Progress` as the work goes on.

    Returns:
        One checked code from each class. If the time ran out, or Ctrl-C was pressed, the result has
        the classes found so far, and its `complete` is False.

    Raises:
        InputError: The size is negative, the search is past a limit, or igraph is not installed.

    Example:
        >>> found = classify("A(10,4,3)", 13, time_limit=float("inf"))
        >>> found.complete, [each.group_order for each in found.classes]
        (True, [6, 3])
    """
    if size < 0:
        raise InputError(f"the size must be 0 or more words, not {size}")
    require_igraph()
    return classify_codes(as_spec(parameters), size, deadline_after(time_limit), report)


def _holes_by_position(code: Analysable) -> Array | None:
    """The index of each position's hole, or None if there are no holes."""
    if isinstance(code, Certificate):
        return code._hole_of()
    if isinstance(code, HoleyCode):
        return hole_of(code.code.parameters, code.holes)
    if isinstance(code, Square) and code.spec.holes:
        return code.spec.hole_of()
    return None


def _checked(given: Analysable, report: Report) -> Code:
    """The plain code, once it is known to be within the limits, and what it claims to be."""
    if isinstance(given, Square):
        require_analysable(given.spec.parameters, len(given.words))
        check_square(given)
        return given.to_code()
    code = given if isinstance(given, Code) else given.code
    require_analysable(code.parameters, len(code))
    if not isinstance(given, Certificate):
        check_code(given, report)
    return code
