"""The constructions yield their words in batches, and these are written straight into one array.

So a code of tens of millions of words is never in memory twice.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from mcwc_search.checks.squares import check_square
from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec


def relabelled(words: Array, positions: Array) -> Iterator[Array]:
    """The words in batches, with each position p replaced by `positions[p]`."""
    positions = positions.astype(position_type(int(positions.max())))
    return (positions.take(batch) for _, batch in chunks(words))


def gather(spec: SquareSpec, batches: Iterable[Array], report: Report = silent) -> Square:
    """The square with the words of these batches. Only their number is checked."""
    words = np.empty((spec.size, 4), position_type(spec.points + spec.rows))
    done = 0
    for batch in batches:
        report(Progress("building", done, spec.size))
        # Surplus words are only counted, for the error below.
        if done + len(batch) <= spec.size:
            words[done : done + len(batch)] = batch
        done += len(batch)
    if done != spec.size:
        raise InvalidError(f"the pieces of {spec} have {done} words, not {spec.size}")
    return Square(spec, words)


def gather_checked(spec: SquareSpec, batches: Iterable[Array]) -> Square:
    """The square with the words of these batches, checked against its definition."""
    square = gather(spec, batches)
    check_square(square)
    return square
