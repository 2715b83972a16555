"""The derivations as data: for a cell, which other cells give it a code, and of what size."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from math import prod
from typing import NamedTuple

from mcwc_search.constructions import derivations
from mcwc_search.constructions.offer import reduce_code, restore
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.parts import Cell, Parts, as_parameters, reduced, word_count

# Up to this many parts, every way to put them on two sides is listed; past it, only in order.
_FEW_PARTS = 5


@dataclass(frozen=True)
class Step:
    """A rule of `RULES`, with whole numbers that say where it acts, gives a code for `target`.

    (rule, arguments) names the step among `steps(target)`, so that is all there is to store.

    >>> step = Step(Cell(((7, 23),), 4), "shorten", (0, 1))
    >>> print(*step.sources, step.promise([759]))
    A(24,8,8) 253
    """

    target: Cell
    rule: str
    arguments: tuple[int, ...]

    @property
    def name(self) -> str:
        return RULES[self.rule].name.format(*self.arguments)

    @cached_property
    def sources(self) -> tuple[Cell, ...]:
        return tuple(Cell(reduced(parts), u) for parts, u in self._forms)

    def promise(self, sizes: Sequence[int]) -> int:
        """The least size that `apply` gives, from sources of these sizes."""
        if self.rule in ("shorten", "split", "cut"):
            kept, out_of = self._share
            return -(-sizes[0] * kept // out_of)
        return prod(sizes) if self.rule == "product" else min(sizes)

    def apply(self, codes: Sequence[Code]) -> Code:
        """The code on the target's parts, from one on the reduced parts of each source."""
        forms = zip(codes, self._forms, strict=True)
        given = [restore(code, as_parameters(*form)) for code, form in forms]
        code = reduce_code(RULES[self.rule].apply(self, *given))
        return Code(self.target.parameters, code.words)

    @cached_property
    def _share(self) -> tuple[int, int]:
        """The target's words are some of the source's, and a random order keeps that share."""
        return word_count(self.target.parts), word_count(self._forms[0].parts)

    @cached_property
    def _forms(self) -> list[Cell]:
        return RULES[self.rule].forms(*self.target, *self.arguments)


class Rule(NamedTuple):
    """`choices` lists the arguments for a target. `forms` gives the sources as `apply` takes them,
    which is unreduced, and with the parts that it changes first."""

    name: str
    choices: Callable[[Parts, int], Iterator[tuple[int, ...]]]
    forms: Callable[..., list[Cell]]
    apply: Callable[..., Code]


def steps(target: Cell, rules: Sequence[str] = ()) -> Iterator[Step]:
    """Every step to the target, by these rules or by all. They are made as they are asked for."""
    roomy = target.length + 2 <= limits.WORD_WEIGHT and len(target.parts) < limits.PARTS
    for rule in rules or RULES:
        for arguments in RULES[rule].choices(*target):
            step = Step(target, rule, arguments)
            if roomy or all(_within_limits(form.parts) for form in step._forms):
                yield step


def _within_limits(parts: Parts) -> bool:
    weights, lengths = zip(*parts, strict=True)
    return (
        len(parts) <= limits.PARTS
        and max(lengths) <= limits.LENGTH
        and sum(weights) <= limits.WORD_WEIGHT
    )


def _distinct(parts: Parts) -> list[int]:
    return [i for i, part in enumerate(parts) if not i or part != parts[i - 1]]


def _without(parts: Parts, *indices: int) -> Parts:
    return tuple(part for i, part in enumerate(parts) if i not in indices)


def _part_and_bit(parts: Parts, u: int) -> Iterator[tuple[int, ...]]:
    return ((i, bit) for i in _distinct(parts) for bit in (0, 1))


def _resized(parts: Parts, i: int, bit: int, change: int) -> Parts:
    w, n = parts[i]
    return ((w + change * bit, n + change), *_without(parts, i))


def _pairs(parts: Parts, u: int) -> Iterator[tuple[int, ...]]:
    """Two parts, and whether the second is complemented."""
    firsts = _distinct(parts)
    for i in firsts:
        for j in sorted({i + 1, *firsts}):
            if i < j < len(parts):
                yield from ((i, j, 0), (i, j, 1))


def _joined(parts: Parts, u: int, i: int, j: int, flip: int) -> list[Cell]:
    (w1, n1), (w2, n2) = parts[i], parts[j]
    return [Cell(((w1 + (n2 - w2 if flip else w2), n1 + n2), *_without(parts, i, j)), u)]


def _all_joined(parts: Parts, u: int) -> list[Cell]:
    weights, lengths = zip(*parts, strict=True)
    return [Cell(((sum(weights), sum(lengths)),), u)]


def _cut(step: Step, code: Code) -> Code:
    for index, part in enumerate(step.target.parts[:-1]):
        code = derivations.split(code, *part, index)
    return code


def _halves(parts: Parts, u: int) -> Iterator[tuple[int, ...]]:
    """A part, and the shorter of two pieces of it that both vary from word to word."""
    for i in _distinct(parts):
        w, n = parts[i]
        for n1 in range(n // 2, 1, -1) if w > 1 else ():
            yield from ((i, w1, n1) for w1 in range(max(1, w - n + n1 + 1), min(w, n1)))


def _halved(parts: Parts, u: int, i: int, w1: int, n1: int) -> list[Cell]:
    w, n = parts[i]
    return [Cell(((w1, n1), (w - w1, n - n1), *_without(parts, i)), u)]


def _sides(parts: Parts, u: int) -> Iterator[tuple[int, ...]]:
    """The parts of the smaller side."""
    count, seen = len(parts), set()
    for size in range(count // 2, 0, -1):
        ends = (tuple(range(size)), tuple(range(count - size, count)))
        for side in combinations(range(count), size) if count <= _FEW_PARTS else ends:
            if (chosen := tuple(parts[i] for i in side)) not in seen:
                seen |= {chosen, _without(parts, *side)}
                yield side


def _distance_and_side(parts: Parts, u: int) -> Iterator[tuple[int, ...]]:
    total = sum(w for w, _ in parts)
    for side in _sides(parts, u):
        weight = sum(parts[i][0] for i in side)
        yield from ((u1, *side) for u1 in range(max(1, u - total + weight), min(u, weight + 1)))


def _two_sides(parts: Parts, side: Sequence[int], u1: int, u2: int) -> list[Cell]:
    return [Cell(tuple(parts[i] for i in side), u1), Cell(_without(parts, *side), u2)]


RULES = {
    "lengthen": Rule(
        "lengthened by a {1}",
        _part_and_bit,
        lambda parts, u, i, bit: [Cell(_resized(parts, i, bit, -1), u)],
        lambda step, code: derivations.lengthen(code, bit=step.arguments[1]),
    ),
    "shorten": Rule(
        "shortened at a {1}",
        _part_and_bit,
        lambda parts, u, i, bit: [Cell(_resized(parts, i, bit, 1), u)],
        lambda step, code: derivations.shorten(code, bit=step.arguments[1]),
    ),
    "puncture": Rule(
        "punctured at a {1}",
        _part_and_bit,
        lambda parts, u, i, bit: [Cell(_resized(parts, i, bit, 1), u + 1)],
        lambda step, code: derivations.puncture(code, bit=step.arguments[1]),
    ),
    "puncture_twice": Rule(
        "punctured at a 0 and a 1",
        lambda parts, u: ((i,) for i in _distinct(parts)),
        lambda parts, u, i: [Cell(_resized(_resized(parts, i, 0, 1), 0, 1, 1), u + 1)],
        lambda step, code: derivations.puncture_twice(code),
    ),
    "cut": Rule(
        "cut into parts",
        lambda parts, u: iter([()] if len(parts) > 2 else []),
        _all_joined,
        _cut,
    ),
    "split": Rule(
        "a part split in two",
        _pairs,
        _joined,
        lambda step, code: derivations.split(code, *step.target.parts[step.arguments[0]]),
    ),
    "product": Rule(
        "side by side, all pairs",
        _sides,
        lambda parts, u, *side: _two_sides(parts, side, u, u),
        lambda step, first, second: derivations.direct_product(first, second),
    ),
    "juxtapose": Rule(
        "side by side, word with word",
        _distance_and_side,
        lambda parts, u, u1, *side: _two_sides(parts, side, u1, u - u1),
        lambda step, first, second: derivations.juxtapose(first, second),
    ),
    "merge": Rule(
        "two parts merged",
        _halves,
        _halved,
        lambda step, code: derivations.merge(code),
    ),
}
