"""The route finder: which steps in a row lead to a cell, and from which other cells."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from mcwc_search.codes.derivations.rule import DerivationStep, Rule
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell


class Route(NamedTuple):
    """The first step gives the target, and each later one a source of the step before it.

    A route can be followed if no step but the last has two sources.
    """

    steps: tuple[DerivationStep, ...]

    @property
    def sources(self) -> tuple[Cell, ...]:
        return self.steps[-1].sources

    def promise(self, sizes: Sequence[int]) -> int:
        """The least size from sources of these sizes."""
        for step in reversed(self.steps):
            sizes = [step.promise(sizes)]
        return sizes[0]

    def apply(self, codes: Sequence[Code]) -> Code:
        for step in reversed(self.steps):
            codes = [step.apply(codes)]
        return codes[0]

    def with_findings(self, codes: Sequence[Code]) -> "Route":
        """The route together with what each of its searches finds, from these sources."""
        steps: list[DerivationStep] = []
        for step in reversed(self.steps):
            steps.insert(0, step.with_findings(codes))
            codes = [steps[0].apply(codes)]
        return Route(tuple(steps))


def routes_to(
    targets: Sequence[Cell],
    rules: Collection[Rule] = RULES.values(),
    through: Callable[[Cell], bool] = lambda cell: False,
) -> Iterator[Route]:
    """Routes to the targets, shortest first, that pass only the cells which `through` accepts.

    The walk goes on from a cell only along the first route to reach it, and may have no end.

    >>> routes = routes_to([Cell(((6, 22),), 4)], [RULES["shorten"]], lambda cell: cell.length < 24)
    >>> {str(route.sources[0]): route.promise([759]) for route in routes}
    {'A(23,8,6)': 561, 'A(23,8,7)': 231, 'A(24,8,6)': 422, 'A(24,8,7)': 164, 'A(24,8,8)': 77}
    """
    seen = set(targets)
    waiting = deque((cell, Route(())) for cell in dict.fromkeys(targets))
    while waiting:
        cell, onwards = waiting.popleft()
        for step in steps(cell, rules):
            yield (route := Route((*onwards.steps, step)))
            waiting.extend((s, route) for s in step.sources if s not in seen and through(s))
            seen.update(step.sources)


def steps(target: Cell, rules: Iterable[Rule] = RULES.values()) -> Iterator[DerivationStep]:
    """Every step to the target. They are made as they are asked for."""
    roomy = target.length + 2 <= limits.WORD_WEIGHT and len(target.parts) < limits.PARTS
    for rule in rules:
        for arguments in rule.choices(target):
            step = DerivationStep(target, rule, arguments)
            if roomy or all(map(_within_limits, step.unreduced)):
                yield step


def nearby_rules() -> list[Rule]:
    return [rule for rule in RULES.values() if not rule.has_many_choices]


def short_routes(target: Cell) -> Iterator[Route]:
    """Each single step. Where all parts are equal, also one change of length made to each part.

    >>> cell = Cell(((2, 12), (2, 12)), 2)
    >>> [str(route.sources[0]) for route in short_routes(cell) if len(route.steps) > 1]
    ['M(2,11,4,2)', 'M(2,11,4,1)', 'M(2,13,4,2)', 'M(2,13,4,3)']
    """
    yield from routes_to([target])
    if len(target.parts) > 1 and len(set(target.parts)) == 1:
        part = target.parts[0]
        for first in steps(target, [rule for rule in RULES.values() if rule.repeats]):
            chain = [first]
            while part in (cell := chain[-1].sources[0]).parts:
                chain.append(
                    DerivationStep(cell, first.rule, (cell.parts.index(part), *first.arguments[1:]))
                )
            yield Route(tuple(chain))


def _within_limits(cell: Cell) -> bool:
    is_short = all(n <= limits.LENGTH for _, n in cell.parts)
    return is_short and len(cell.parts) <= limits.PARTS and cell.weight <= limits.WORD_WEIGHT
