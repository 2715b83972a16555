"""Finding the steps, and the routes of several steps, that lead to a cell.

The search runs backwards: from the target to its sources, and from those to their own sources.
"""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from mcwc_search.codes.derivations.rule import DerivationStep, Rule
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


class Route(NamedTuple):
    """Several steps, listed backwards: `steps[0]` gives the target, and is applied last.

    Each later step in the list gives a source of the one before it. The methods below need each of
    those to have a single source. Only the last step in the list may have two.
    """

    steps: tuple[DerivationStep, ...]

    @property
    def sources(self) -> tuple[Cell, ...]:
        return self.steps[-1].sources

    def promise(self, sizes: Sequence[int]) -> int:
        """Return the size that the route guarantees, from sources of these sizes."""
        for step in reversed(self.steps):
            sizes = [step.promise(sizes)]
        return sizes[0]

    def apply(self, codes: Sequence[Code]) -> Code:
        """Return the code for the target, from a code for each source."""
        for step in reversed(self.steps):
            codes = [step.apply(codes)]
        return codes[0]

    def with_findings(self, codes: Sequence[Code]) -> "Route":
        """Return the same route, with each step holding what its search finds from these codes."""
        searched_steps: list[DerivationStep] = []
        for step in reversed(self.steps):
            searched = step.with_findings(codes)
            searched_steps.insert(0, searched)
            codes = [searched.apply(codes)]
        return Route(tuple(searched_steps))


def routes_to(
    targets: Sequence[Cell],
    rules: Collection[Rule] = RULES.values(),
    through: Callable[[Cell], bool] = lambda cell: False,
) -> Iterator[Route]:
    """Yield routes to the targets, the shortest first. There may be no end to them.

    A route passes only through cells that `through` accepts, so by default each is a single step.
    Of the routes that start at one cell, only the first is extended further back.

    >>> routes = routes_to([Cell(((6, 22),), 4)], [RULES["shorten"]], lambda cell: cell.length < 24)
    >>> {str(route.sources[0]): route.promise([759]) for route in routes}
    {'A(23,8,6)': 561, 'A(23,8,7)': 231, 'A(24,8,6)': 422, 'A(24,8,7)': 164, 'A(24,8,8)': 77}
    """
    rules = tuple(rules)
    seen = set(targets)
    waiting = deque((cell, Route(())) for cell in dict.fromkeys(targets))
    while waiting:
        cell, route_from_cell = waiting.popleft()
        for step in _all_steps(cell, rules):
            route = Route((*route_from_cell.steps, step))
            yield route
            for source in step.sources:
                if source not in seen and through(source):
                    waiting.append((source, route))
            seen.update(step.sources)


@lru_cache(maxsize=1_024)
def _all_steps(target: Cell, rules: tuple[Rule, ...]) -> list[DerivationStep]:
    """The plans for the cells of a table go through much the same steps."""
    return list(steps(target, rules))


def steps(target: Cell, rules: Iterable[Rule] = RULES.values()) -> Iterator[DerivationStep]:
    """Yield every step to the target whose sources are within the limits on parameters."""
    # A source has at most two more positions, or one more part, than its target. So the slow test
    # of each source is needed only for a target near the limits.
    is_well_within = target.length + 2 <= limits.WORD_WEIGHT and len(target.parts) < limits.PARTS
    for rule in rules:
        for arguments in rule.choices(target):
            step = DerivationStep(target, rule, arguments)
            if is_well_within or all(map(_is_within_limits, step.unreduced)):
                yield step


def nearby_rules() -> list[Rule]:
    """Return the rules that have few enough choices for a search of the cells nearby."""
    return [rule for rule in RULES.values() if not rule.has_many_choices]


def short_routes(target: Cell) -> Iterator[Route]:
    """Yield the routes along which the atlas passes codes on.

    These are the single steps. If all parts of the target are equal, they are also the routes that
    lengthen, or shorten, every part in the same way.

    >>> cell = Cell(((2, 12), (2, 12)), 2)
    >>> [str(route.sources[0]) for route in short_routes(cell) if len(route.steps) > 1]
    ['M(2,11,4,2)', 'M(2,11,4,1)', 'M(2,13,4,2)', 'M(2,13,4,3)']
    """
    yield from routes_to([target])
    if len(target.parts) > 1 and len(set(target.parts)) == 1:
        repeating_rules = [rule for rule in RULES.values() if rule.repeats]
        for step in steps(target, repeating_rules):
            yield _in_every_part(step)


def _in_every_part(first: DerivationStep) -> Route:
    """Repeat a step, whose target has equal parts, until the source has no such part left."""
    unchanged_part = first.target.parts[0]
    _, *other_arguments = first.arguments
    chain = [first]
    cell = first.sources[0]
    while unchanged_part in cell.parts:
        arguments = (cell.parts.index(unchanged_part), *other_arguments)
        chain.append(DerivationStep(cell, first.rule, arguments))
        cell = chain[-1].sources[0]
    return Route(tuple(chain))


def _is_within_limits(cell: Cell) -> bool:
    return (
        all(n <= limits.LENGTH for _, n in cell.parts)
        and len(cell.parts) <= limits.PARTS
        and cell.weight <= limits.WORD_WEIGHT
    )
