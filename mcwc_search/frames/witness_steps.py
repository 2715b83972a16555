"""The assembler's constructions as steps of a witness, which `core/compact/witness.py` explains.

With these steps a certificate holds a code of millions of words as the few small codes that it is
made from. docs/certificate-format.md defines each step for readers of the format. A step may come
from a file, so it makes sure that its sources fit before any word is made.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, position_type
from mcwc_search.core.compact.witness import CALL_WORK, Witness
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleSize
from mcwc_search.designs.field import FiniteField
from mcwc_search.designs.gdd import transversal_design
from mcwc_search.frames.batches import gather
from mcwc_search.frames.filling import filled_words
from mcwc_search.frames.weighting import BlockFrame, weighted_words

# The work to lay out one position of an ingredient, which is done in plain Python.
_WORK_PER_LAID_OUT_POSITION = 100


class Transversal(Witness):
    """The blocks of the TD(groups, order) that `transversal_design` builds, as words.

    >>> Transversal(3, 2).develop().tolist()
    [[0, 2, 4], [1, 3, 4], [0, 3, 5], [1, 2, 5]]
    """

    first_version = 4

    def __init__(self, groups: int, order: int, polynomial: tuple[int, ...] | None = None) -> None:
        super().__init__(length=groups * order, weight=groups, size=order**2)
        self.groups = groups
        self.order = order
        self.polynomial = FiniteField(order, polynomial).polynomial

    def work(self) -> int:
        # The table of sums is worked out one digit at a time.
        return super().work() + (self.size + CALL_WORK * self.groups) * len(self.polynomial)

    def make(self, made: Mapping[Witness, Array]) -> Array:
        [blocks] = transversal_design(self.groups, self.order, self.polynomial).blocks
        return blocks.astype(position_type(self.length))


class Weighted(Witness):
    """A copy of `frame` on each word of `blocks`, whose positions all get the weight `hole`.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> blocks, frame = Listed(3, np.array([[0, 1], [1, 2]])), Listed(4, np.array([[0, 3]]))
    >>> Weighted(blocks, frame, (1, 1)).develop().tolist()
    [[0, 4], [1, 5]]
    """

    first_version = 4

    def __init__(self, blocks: Witness, frame: Witness, hole: HoleSize) -> None:
        if frame.length != blocks.weight * sum(hole) or frame.weight == 0 or frame.length == 0:
            raise InputError("the frame of a weighting needs one hole for each position of a block")
        limits.require_within("parts", len(hole), limits.PARTS)
        length = blocks.length * sum(hole)
        longest = max(length, frame.length, blocks.length * len(hole))
        limits.require_within("the length of an assembled code", longest, limits.TABULATED_LENGTH)
        super().__init__(length, frame.weight, blocks.size * frame.size, [blocks, frame])
        self.blocks = blocks
        self.frame = frame
        self.hole = hole

    def work(self) -> int:
        anchors = self.blocks.weight * len(self.hole)
        laying_out = (self.frame.length + anchors) * _WORK_PER_LAID_OUT_POSITION
        matching_holes = self.blocks.weight**2
        placing = self.blocks.size * (self.frame.length + anchors)
        weighting = self.blocks.length * len(self.hole) + self.frame.size * self.weight
        return super().work() + laying_out + matching_holes + placing + weighting

    def make(self, made: Mapping[Witness, Array]) -> Array:
        elements = self.blocks.length
        weights = np.tile(self.hole, (elements, 1))
        starts = [elements * sum(self.hole[:part]) for part in range(len(self.hole))]
        frame = BlockFrame((self.hole,) * self.blocks.weight, made[self.frame])
        batches = weighted_words([made[self.blocks]], weights, [frame], starts)
        return gather(self.blank(), batches, "a weighting")


class Filled(Witness):
    """The words of `source`, and then those of a filler on each hole and the `added` positions.

    The source has parts of these `lengths`, and the `holes` take their first positions in turn.

    >>> from mcwc_search.core.compact.witness import Listed
    >>> source, filler = Listed(2, np.array([[0, 1]])), Listed(2, np.array([[0, 1]]))
    >>> Filled(source, (2,), [(1,), (1,)], (1,), [filler, filler]).develop().tolist()
    [[0, 1], [0, 2], [1, 2]]
    """

    first_version = 4

    def __init__(
        self,
        source: Witness,
        lengths: tuple[int, ...],
        holes: Sequence[HoleSize],
        added: HoleSize,
        fillers: Sequence[Witness],
    ) -> None:
        size = source.size + sum(filler.size for filler in fillers)
        super().__init__(source.length + sum(added), source.weight, size, [source, *fillers])
        self.source = source
        self.lengths = lengths
        self.holes = holes
        self.added = added
        self.fillers = fillers
        self._require_fit()

    def _require_fit(self) -> None:
        parts = len(self.lengths)
        limits.require_within("parts", parts, limits.PARTS)
        limits.require_within(
            "the length of an assembled code", self.length, limits.TABULATED_LENGTH
        )
        has_every_part = all(len(sizes) == parts for sizes in [self.added, *self.holes])
        if parts == 0 or not has_every_part or sum(self.lengths) != self.source.length:
            raise InputError("a filling needs the lengths of its source, and a size for each part")
        for part, length in enumerate(self.lengths):
            if sum(hole[part] for hole in self.holes) > length:
                raise InputError("the holes of a filling do not fit its source")
        wanted = [(sum(hole) + sum(self.added), self.weight) for hole in self.holes]
        if wanted != [(filler.length, filler.weight) for filler in self.fillers]:
            raise InputError("a filling needs a filler of the right length and weight in each hole")

    def work(self) -> int:
        calls = (1 + len(self.holes)) * len(self.lengths)
        positions = self.length + sum(filler.length for filler in self.fillers)
        return super().work() + calls * CALL_WORK + positions

    def make(self, made: Mapping[Witness, Array]) -> Array:
        fillers = [made[filler] for filler in self.fillers]
        batches = filled_words(made[self.source], self.lengths, self.holes, self.added, fillers)
        return gather(self.blank(), batches, "a filling")
