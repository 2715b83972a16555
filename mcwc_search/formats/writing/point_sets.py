"""Names for the positions of a code under a group, and each part as a set of them in LaTeX.

Under a cyclic group, the point x_i is place x of cycle i, and the fixed points are infinities.
Under any other group, the points are just the numbers of the positions.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, cycles_of
from mcwc_search.formats.points import INFINITY, NO_SUBSCRIPT, PrintedPoint

# A longer set is written with dots where it can be, and may otherwise be broken across lines.
_LONGEST_SET_IN_FULL = 4


class WrittenSet(NamedTuple):
    """A set in LaTeX, with its points in the order in which that lists them."""

    latex: str
    points: list[PrintedPoint]


def point_names(generators: Sequence[Permutation], length: int) -> list[PrintedPoint]:
    """The point at each position.

    >>> list(map(str, point_names([(2, 3, 0, 1)], 4)))
    ['0_0', '0_1', '1_0', '1_1']
    """
    if len(generators) != 1:
        return list(map(PrintedPoint, range(length)))
    point_at = {
        position: PrintedPoint(x, subscript)
        for subscript, cycle in enumerate(cycles_of(generators[0]))
        for x, position in enumerate(cycle)
    }
    fixed = [position for position in range(length) if position not in point_at]
    for subscript, position in enumerate(fixed, 1):
        point_at[position] = PrintedPoint(INFINITY, subscript if len(fixed) > 1 else NO_SUBSCRIPT)
    return [point_at[position] for position in range(length)]


def written_parts(parameters: Parameters, points: list[PrintedPoint]) -> list[WrittenSet]:
    """Each part as a union of sets. `points` has the point at each position."""
    cycle_lengths = Counter(point.subscript for point in points if point.name != INFINITY)
    parts = []
    for span in parameters.spans:
        terms = list(_terms(points[span.start : span.stop], cycle_lengths))
        union = r" \cup ".join(term.latex for term in terms)
        if len(terms) == 1:
            union = union.removeprefix("(").removesuffix(")")
        parts.append(WrittenSet(union, [point for term in terms for point in term.points]))
    return parts


def _terms(part: list[PrintedPoint], cycle_lengths: Counter[int]) -> Iterator[WrittenSet]:
    """The whole cycles of each length as a product, and then the other points of the part."""
    if part[0].is_plain_number:
        yield WrittenSet(_numbers([int(point.name) for point in part]), part)
        return
    moved = sorted((point for point in part if point.name != INFINITY), key=PrintedPoint.sort_key)
    in_whole_cycles: dict[int, list[PrintedPoint]] = {}
    # A generator that exchanges parts has cycles that lie only partly in each.
    others = []
    for subscript, run in groupby(moved, key=lambda point: point.subscript):
        cycle = list(run)
        if len(cycle) == cycle_lengths[subscript]:
            in_whole_cycles.setdefault(len(cycle), []).extend(cycle)
        else:
            others += cycle
    for order, members in in_whole_cycles.items():
        subscripts = _numbers([point.subscript for point in members[::order]])
        yield WrittenSet(rf"(\mathbb{{Z}}_{{{order}}} \times {subscripts})", members)

    fixed = [point for point in part if point.name == INFINITY]
    if len(fixed) > _LONGEST_SET_IN_FULL:
        subscripts = _numbers([point.subscript for point in fixed])
        yield WrittenSet(rf"(\{{\infty\}} \times {subscripts})", fixed)
    else:
        others += fixed
    if others:
        yield WrittenSet(latex_set(map(latex_point, others)), others)


def _numbers(numbers: list[int]) -> str:
    """The set of these increasing numbers."""
    first, last = numbers[0], numbers[-1]
    has_no_gap = last - first + 1 == len(numbers)
    if has_no_gap and len(numbers) > _LONGEST_SET_IN_FULL:
        return rf"\{{{first}, {first + 1}, \ldots, {last}\}}"
    return latex_set(map(str, numbers))


def latex_set(items: Iterable[str]) -> str:
    texts = list(items)
    comma = r",\allowbreak " if len(texts) > _LONGEST_SET_IN_FULL else ", "
    return rf"\{{{comma.join(texts)}\}}"


def latex_point(point: PrintedPoint) -> str:
    name = r"\infty" if point.name == INFINITY else str(point.name)
    return name if point.subscript == NO_SUBSCRIPT else f"{name}_{{{point.subscript}}}"
