"""Group divisible designs, their checker, and transversal designs from finite fields."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, groupby

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.designs.field import FiniteField


@checks_arguments
@dataclass(frozen=True, eq=False)
class GDD:
    """The points 0, 1, ... fall into consecutive groups of the given sizes.

    `blocks` holds one array for each block size, with a block a row in rising order.

    >>> print(transversal_design(5, 4).truncated([4, 4, 4, 4, 2]))
    {4,5}-GDD of type 4^4 2^1
    """

    groups: tuple[int, ...]
    blocks: tuple[Array, ...]

    @classmethod
    @checks_arguments
    def from_blocks(
        cls, groups: Iterable[Iterable[Hashable]], blocks: Iterable[Iterable[Hashable]]
    ) -> "GDD":
        """From groups and blocks on any labels; points are renumbered in the groups' order."""
        members = [list(group) for group in groups]
        number = {label: i for i, label in enumerate(x for group in members for x in group)}
        if len(number) != sum(map(len, members)):
            raise InvalidError("a point lies in two groups")
        by_size = defaultdict(list)
        for block in map(list, blocks):
            if strangers := set(block) - number.keys():
                raise InvalidError(f"point {strangers.pop()} of block {block} lies in no group")
            by_size[len(block)].append(sorted(number[label] for label in block))
        arrays = tuple(np.array(by_size[size]) for size in sorted(by_size) if size)
        return cls(tuple(map(len, members)), arrays)

    @checks_arguments
    def truncated(self, sizes: Sequence[int]) -> "GDD":
        """Keep the last `sizes[i]` points of group i. Blocks left with under two points go."""
        pairs = list(zip(sizes, self.groups, strict=False))
        if len(sizes) != len(self.groups) or not all(0 <= size <= group for size, group in pairs):
            raise InputError(f"groups of sizes {self.groups} cannot be cut to {tuple(sizes)}")
        kept = np.concatenate([np.arange(group) >= group - size for size, group in pairs])
        number = (np.cumsum(kept) - 1).astype(np.int32)
        by_size = defaultdict(list)
        for blocks in self.blocks:
            keeps = kept[blocks]
            counts = keeps.sum(axis=1)
            for size in range(2, blocks.shape[1] + 1):
                if (chosen := counts == size).any():
                    by_size[size].append(number[blocks[keeps & chosen[:, None]]].reshape(-1, size))
        arrays = tuple(np.concatenate(by_size[size]) for size in sorted(by_size))
        return GDD(tuple(size for size in sizes if size), arrays)

    def punctured(self) -> "GDD":
        """Delete point 0. Its blocks and its group become the groups, and the others blocks."""
        groups = np.split(np.arange(sum(self.groups)), np.cumsum(self.groups)[:-1])
        lines = [line.tolist() for line in chain(*self.blocks, groups)]
        return GDD.from_blocks(
            (line[1:] for line in lines if line[0] == 0 and line[1:]),
            (line for line in lines if line[0] != 0 and line[1:]),
        )

    def __repr__(self) -> str:
        return f"<{self}>"

    def __str__(self) -> str:
        sizes = ",".join(str(blocks.shape[1]) for blocks in self.blocks)
        return f"{{{sizes}}}-GDD of type {type_name(self.groups)}"


def type_name(groups: Iterable[int]) -> str:
    return " ".join(f"{size}^{len(list(run))}" for size, run in groupby(groups))


@checks_arguments
def check_gdd(gdd: GDD) -> None:
    """Raise `InvalidError` unless each pair of points lies in one group or one block, not both."""
    count = sum(gdd.groups)
    group = np.repeat(np.arange(len(gdd.groups)), gdd.groups)
    times = np.triu(group[:, None] == group, 1).astype(np.int32)
    for blocks in gdd.blocks:
        if ((blocks < 0) | (blocks >= count)).any() or (blocks[:, 1:] <= blocks[:, :-1]).any():
            raise InvalidError(f"a block does not list points of 0..{count - 1} in rising order")
        for x, y in combinations(blocks.T, 2):
            np.add.at(times, (x, y), 1)
    for x, y in np.argwhere(np.triu(times != 1, 1))[:1]:
        raise InvalidError(f"points {x} and {y} lie together in {times[x, y]} groups and blocks")


@checks_arguments
def transversal_design(k: int, q: int, polynomial: tuple[int, ...] | None = None) -> GDD:
    """The TD(k,q) whose block (a, b) has a*i + b in group i, and a in group q.

    The block (0, 0) holds the first point of every group.
    """
    field = FiniteField(q, polynomial)
    if not 2 <= k <= q + 1:
        raise InputError(f"a TD(k,{q}) needs 2 <= k <= {q + 1}")
    limits.require_within("points in the blocks of a TD", k * q * q, limits.TD_POINTS)
    elements = np.arange(q)
    sums = field.add(elements[:, None], elements).astype(np.int32)
    blocks = np.empty((q, q, k), np.int32)
    for i in range(k):
        blocks[..., i] = i * q + (sums[field.multiply(elements, i)] if i < q else elements[:, None])
    return GDD((q,) * k, (blocks.reshape(-1, k),))
