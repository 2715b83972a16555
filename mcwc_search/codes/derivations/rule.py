"""What a rule must state, the pieces that several rules share, and a step: one use of a rule."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from mcwc_search.codes.derivations.reduction import reduce_code, restore, restore_witness
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell, Parts, as_parameters, reduced, word_count

Arguments = tuple[int, ...]
Findings = Sequence[Sequence[int]]
# Up to this many parts, every way to put them on two sides is listed; past it, only in order.
_FEW_PARTS = 5


class Rule(NamedTuple):
    """A way to make a code for a target cell from codes for other cells, its sources."""

    key: str
    """Atlas files hold the key and the arguments, so their meaning may never change."""
    rank: int
    """Routes are found in this order of the rules, which decides between equal sizes."""
    name: str
    """What a plan calls the step, with the arguments filled in."""
    choices: Callable[[Cell], Iterable[Arguments]]
    """The ways to reach a target, as whole numbers that say where the rule acts."""
    sources: Callable[..., list[Cell]]
    """From a target and arguments. They are unreduced, with the parts that change first."""
    words: Callable[..., Code]
    """From the step, and a code for each of those."""
    size: Callable[["DerivationStep", Sequence[int]], int] = lambda step, sizes: min(sizes)
    """The guaranteed size, from those of the sources. It never falls when one of them grows."""
    witness: Callable[["DerivationStep", Witness, int], Witness] | None = None
    """For a rule that changes only the part that its first argument names, and does so in place."""
    search: Callable[..., Findings] | None = None
    """For a rule whose `words` must search: what that search finds, from the same arguments."""
    can_build: Callable[[Cell, int], bool] = lambda target, size: True
    """Whether `words` is within its limits, for a first source of this size."""
    repeats: bool = False
    """Whether the atlas also takes the step in each of several equal parts in turn."""
    has_many_choices: bool = False
    """Too many for a walk over the cells nearby."""


class DerivationStep:
    """A rule, with arguments from its `choices`, gives a code for `target`.

    If the rule has a `search`, then `found` may hold its result, so that it need not be repeated.
    """

    def __init__(
        self, target: Cell, rule: Rule, arguments: Arguments, found: Findings = ()
    ) -> None:
        self.target, self.rule, self.arguments, self.found = target, rule, arguments, found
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
        return average_share(self.target.parts, self.unreduced[0].parts)

    def promise(self, sizes: Sequence[int]) -> int:
        """The least size that `apply` gives, from sources of these sizes."""
        return self.rule.size(self, sizes)

    def apply(self, codes: Sequence[Code]) -> Code:
        """The code on the target's parts, from one on the reduced parts of each source."""
        code = self.rule.words(self, *self._restored(codes))
        return Code(self.target.parameters, reduce_code(code).words)

    def with_findings(self, codes: Sequence[Code]) -> "DerivationStep":
        """The step together with what its rule's search, if it has one, finds in these codes."""
        found = self.rule.search(self, *self._restored(codes)) if self.rule.search else ()
        return DerivationStep(self.target, self.rule, self.arguments, found)

    def in_place(self, source: Witness) -> Witness:
        """A witness for the source, with its parts in the target's order."""
        (changed, *parts), u = self.unreduced[0]
        parts.insert(self.arguments[0], changed)
        return restore_witness(source, self.sources[0].parts, as_parameters(tuple(parts), u))

    def _restored(self, codes: Sequence[Code]) -> list[Code]:
        pairs = zip(codes, self.unreduced, strict=True)
        return [restore(code, form.parameters) for code, form in pairs]


def average_share(kept: Sequence[tuple[int, int]], of: Sequence[tuple[int, int]]) -> Fraction:
    """If the words on the `kept` parts are some of all words, a random order of the positions
    takes this share of any code to them, on average."""
    return Fraction(word_count(kept), word_count(of))


def average_size(step: DerivationStep, sizes: Sequence[int]) -> int:
    return -(-sizes[0] * step.share.numerator // step.share.denominator)


def is_q_ary(target: Cell) -> bool:
    return len(set(target.parts)) == 1 < len(target.parts) == target.weight


def each_part(target: Cell) -> list[int]:
    """The first of each run of equal parts."""
    return [i for i, part in enumerate(target.parts) if not i or part != target.parts[i - 1]]


def each_part_and_bit(target: Cell) -> Iterator[Arguments]:
    return product(each_part(target), (0, 1))


def sides(target: Cell) -> Iterator[Arguments]:
    """The parts of the smaller of two sides."""
    count, seen = len(target.parts), set()
    for size in range(count // 2, 0, -1):
        ends = (tuple(range(size)), tuple(range(count - size, count)))
        for side in combinations(range(count), size) if count <= _FEW_PARTS else ends:
            if (chosen := tuple(target.parts[i] for i in side)) not in seen:
                seen |= {chosen, without(target, *side)}
                yield side


def without(target: Cell, *indices: int) -> Parts:
    return tuple(part for i, part in enumerate(target.parts) if i not in indices)


def resized(target: Cell, part: int, ones: int, positions: int, further: int = 0) -> Cell:
    """With so many more ones and positions in a part, and words 2 * `further` further apart."""
    w, n = target.parts[part]
    return Cell(((w + ones, n + positions), *without(target, part)), target.u + further)


def two_sides(target: Cell, side: Sequence[int], u1: int, u2: int) -> list[Cell]:
    return [Cell(tuple(target.parts[i] for i in side), u1), Cell(without(target, *side), u2)]
