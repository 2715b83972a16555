"""A route: derivations in a row, which lead to one cell from the entries of others."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mcwc_search.atlas.large_steps import WITNESSED_RULES, step_witness
from mcwc_search.constructions.offer import Offer, can_list
from mcwc_search.constructions.planner import derived_offer
from mcwc_search.constructions.rules import RULES, Step, steps
from mcwc_search.constructions.witnessed import witnessed_offer
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Json, Record


class Route(NamedTuple):
    """The first step gives the target, and each later one the source of the step before it."""

    steps: tuple[Step, ...]

    @classmethod
    def read(cls, record: Record, target: Cell) -> "Route":
        chain: list[Step] = []
        for item in record.children("derivation"):
            rule, arguments = item.text("rule"), item.numbers("at")
            if rule not in RULES or arguments not in RULES[rule].choices(*target):
                raise InputError(f"no derivation {rule[:30]!r} leads to {target} in that way")
            chain.append(Step(target, rule, arguments))
            target = chain[-1].sources[0]
        if not chain or any(len(step.sources) > 1 for step in chain[:-1]):
            raise InputError("a derivation needs steps, of which only the last may join two codes")
        return cls(tuple(chain))

    @property
    def origin(self) -> Json:
        return {"derivation": [{"rule": step.rule, "at": step.arguments} for step in self.steps]}

    @property
    def sources(self) -> tuple[Cell, ...]:
        return self.steps[-1].sources

    def promise(self, sizes: Sequence[int]) -> int:
        """The least size from sources of these sizes. It never falls when one of them grows."""
        for step in reversed(self.steps):
            sizes = [step.promise(sizes)]
        return sizes[0]

    def offer(self, sources: Sequence[Offer]) -> Offer:
        for step in reversed(self.steps):
            sources = [_derived(step, sources)]
        return sources[0]


def _derived(step: Step, sources: Sequence[Offer]) -> Offer:
    offer, source = derived_offer(step, sources), sources[0].witness
    is_listed = offer.buildable and can_list(offer.size, step.target.parameters)
    if is_listed or source is None or step.rule not in WITNESSED_RULES:
        return offer
    large = witnessed_offer(
        offer.name, *step.target, offer.size, lambda: step_witness(step, source(), offer.size)
    )
    return large._replace(sources=offer.sources)


def routes(target: Cell) -> Iterator[Route]:
    """Each single step. Where all parts are equal, also one change of length made to each part.

    >>> cell = Cell(((2, 12), (2, 12)), 2)
    >>> [str(route.sources[0]) for route in routes(cell) if len(route.steps) > 1]
    ['M(2,11,4,2)', 'M(2,11,4,1)', 'M(2,13,4,2)', 'M(2,13,4,3)']
    """
    yield from (Route((step,)) for step in steps(target))
    if len(target.parts) > 1 and len(set(target.parts)) == 1:
        part = target.parts[0]
        for first in steps(target, ["lengthen", "shorten"]):
            chain = [first]
            while part in (cell := chain[-1].sources[0]).parts:
                chain.append(Step(cell, first.rule, (cell.parts.index(part), first.arguments[1])))
            yield Route(tuple(chain))
