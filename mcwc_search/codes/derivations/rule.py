"""What a rule must state, what a step is, and the helpers that several rules share.

A rule is described backwards, from the cell that is wanted. To reach A(22,8,6), for example, the
rule "shorten" has the *arguments* (0, 0) and (0, 1): part 0, and the bit 0 or 1. The arguments
(0, 1) need the source A(23,8,7), and keep at least 7/23 of its words.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from mcwc_search.codes.derivations.reduction import reduce_code, restore, restore_witness
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell, Parts, as_parameters, reduced, word_count

Arguments = tuple[int, ...]
# What a rule's search found, as lists of positions.
Findings = Sequence[Sequence[int]]

# Up to this many parts, `sides` tries every way to divide them. With more, it keeps their order.
_FEW_PARTS = 5


class Rule(NamedTuple):
    """A way to make a code for a target cell from codes for other cells, its sources."""

    key: str
    """Its name in atlas files. These also hold arguments, so neither may ever change in meaning."""
    rank: int
    """Rules are tried in rising order of rank. Of two that give the same size, the first wins."""
    name: str
    """What a plan calls a step. The fields {0}, {1}, ... are replaced by the step's arguments."""
    choices: Callable[[Cell], Iterable[Arguments]]
    """`choices(target)` gives the arguments of each way in which the rule can reach the target."""
    sources: Callable[..., list[Cell]]
    """`sources(target, *arguments)` gives the cells whose codes are needed.

    They need not be reduced. The parts that the rule changes come first.
    """
    words: Callable[..., Code]
    """`words(step, *codes)` makes the code, from one on the parts of each of those cells."""
    size: Callable[["DerivationStep", Sequence[int]], int] = lambda step, sizes: min(sizes)
    """`size(step, sizes)` is the size that is guaranteed, if the sources have these sizes.

    It must never fall when a source grows. By default it is the size of the smallest source.
    """
    witness: Callable[["DerivationStep", Witness, int], Witness] | None = None
    """`witness(step, source, size)` makes a witness from a witness, for codes too large to list.

    A rule may have this only if it changes just one part, which its first argument names.
    """
    search: Callable[..., Findings] | None = None
    """If `words` has to search, `search(step, *codes)` gives what it finds, for the atlas."""
    can_build: Callable[[Cell, Sequence[int]], bool] = lambda target, sizes: True
    """`can_build(target, sizes)` tells whether `words` can handle sources of these sizes."""
    repeats: bool = False
    """Whether the atlas also applies the rule to each of several equal parts in turn."""
    has_many_choices: bool = False
    """Whether the rule has so many choices that a search of the cells nearby leaves it out."""


class DerivationStep:
    """One use of a rule: with arguments from its `choices`, it gives a code for `target`.

    Attributes:
        unreduced: The sources, in the form in which the rule takes their codes.
        sources: The same cells, reduced, as the planner and the atlas know them.
        found: The result of the rule's search if that is known, so that it need not be repeated.
    """

    def __init__(
        self, target: Cell, rule: Rule, arguments: Arguments, found: Findings = ()
    ) -> None:
        self.target = target
        self.rule = rule
        self.arguments = arguments
        self.found = found
        self.unreduced = rule.sources(target, *arguments)
        self.sources = tuple(Cell(reduced(parts), u) for parts, u in self.unreduced)

    @property
    def name(self) -> str:
        return self.rule.name.format(*self.arguments)

    @property
    def may_keep_more(self) -> bool:
        """Whether the guaranteed size is only an average, which the best positions often beat."""
        return self.rule.size is average_size

    @cached_property
    def share(self) -> Fraction:
        """The share of the source's words that shortening or splitting keeps on average."""
        return average_share(self.target.parts, self.unreduced[0].parts)

    def promise(self, sizes: Sequence[int]) -> int:
        """Return the size that `apply` guarantees, from sources of these sizes."""
        return self.rule.size(self, sizes)

    def can_build(self, sizes: Sequence[int]) -> bool:
        """Return whether `apply` stays within its limits, for sources of these sizes."""
        return self.rule.can_build(self.target, sizes)

    def apply(self, codes: Sequence[Code]) -> Code:
        """Return the code for the target, from a code on the reduced parts of each source."""
        code = self.rule.words(self, *self._restored(codes))
        return Code(self.target.parameters, reduce_code(code).words)

    def with_findings(self, codes: Sequence[Code]) -> "DerivationStep":
        """Return the same step, holding what the rule's search, if any, finds in these codes."""
        found = self.rule.search(self, *self._restored(codes)) if self.rule.search else ()
        return DerivationStep(self.target, self.rule, self.arguments, found)

    def in_place(self, source: Witness) -> Witness:
        """Prepare a witness for the reduced source, so that the rule's `witness` can take it.

        The parts are put in the target's order. The rule then has only to change one of them.
        """
        unreduced = self.unreduced[0]
        changed_part, *parts = unreduced.parts
        parts.insert(self.arguments[0], changed_part)
        parameters = as_parameters(tuple(parts), unreduced.u)
        return restore_witness(source, self.sources[0].parts, parameters)

    def _restored(self, codes: Sequence[Code]) -> list[Code]:
        return [
            restore(code, source.parameters)
            for code, source in zip(codes, self.unreduced, strict=True)
        ]


# Helpers for the `size` of a rule.


def average_share(kept: Sequence[tuple[int, int]], of: Sequence[tuple[int, int]]) -> Fraction:
    """Return the number of words on the parts `kept`, as a share of those on the parts `of`.

    Shortening and splitting keep the words that have given weights on some chosen positions. If
    the positions are chosen at random, then on average they keep this share of any code.
    """
    return Fraction(word_count(kept), word_count(of))


def average_size(step: DerivationStep, sizes: Sequence[int]) -> int:
    """Return the average size, rounded up, which some choice of positions must reach."""
    return ceil_div(sizes[0] * step.share.numerator, step.share.denominator)


# Helpers for the `choices` of a rule.


def is_q_ary(target: Cell) -> bool:
    """Return whether the cell has two or more equal parts (1, q), each a symbol of a q-ary code."""
    parts = target.parts
    return len(parts) > 1 and len(set(parts)) == 1 and target.weight == len(parts)


def each_part(target: Cell) -> list[int]:
    """Return the index of each part, leaving out a part that equals the one before it."""
    parts = target.parts
    return [index for index, part in enumerate(parts) if index == 0 or part != parts[index - 1]]


def each_part_and_bit(target: Cell) -> Iterator[Arguments]:
    return product(each_part(target), (0, 1))


def sides(target: Cell) -> Iterator[Arguments]:
    """Yield the ways to divide the parts between two sides, as the indices of the smaller side.

    A way is left out if it gives the same two sides as an earlier one.
    """
    count = len(target.parts)
    seen = set()
    for size in range(count // 2, 0, -1):
        candidates: Iterable[Arguments]
        if count <= _FEW_PARTS:
            candidates = combinations(range(count), size)
        else:
            candidates = (tuple(range(size)), tuple(range(count - size, count)))
        for side in candidates:
            side_parts = tuple(target.parts[index] for index in side)
            if side_parts not in seen:
                seen.update([side_parts, other_parts(target, *side)])
                yield side


# Helpers for the `sources` of a rule.


def other_parts(target: Cell, *indices: int) -> Parts:
    """Return the parts of the target, apart from those with these indices."""
    return tuple(part for index, part in enumerate(target.parts) if index not in indices)


def resized(target: Cell, part: int, ones: int, positions: int, further: int = 0) -> Cell:
    """Return the target with `ones` and `positions` added to one part, and `further` added to u.

    The changed part is moved to the front.
    """
    w, n = target.parts[part]
    return Cell(((w + ones, n + positions), *other_parts(target, part)), target.u + further)


def two_sides(target: Cell, side: Sequence[int], u1: int, u2: int) -> list[Cell]:
    """Return a cell of the parts in `side`, at distance 2*u1, and one of the rest, at 2*u2."""
    side_parts = tuple(target.parts[index] for index in side)
    return [Cell(side_parts, u1), Cell(other_parts(target, *side), u2)]
