"""The constructions yield their words in batches, and these are written straight into one array.

So a code of tens of millions of words is never in memory twice.
"""

from collections.abc import Iterable, Iterator

from mcwc_search.core.code import Array, chunks, position_type
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.progress import Progress, Report, silent


def relabelled(words: Array, positions: Array) -> Iterator[Array]:
    """The words in batches, with each position p replaced by `positions[p]`."""
    positions = positions.astype(position_type(int(positions.max(initial=0))))
    return (positions.take(batch) for _, batch in chunks(words))


def gather(words: Array, batches: Iterable[Array], name: object, report: Report = silent) -> Array:
    """Fill the array `words` with the batches, and return it. They must fill it exactly.

    An error calls the code by its `name`.
    """
    size = len(words)
    done = 0
    for batch in batches:
        report(Progress("building", done, size))
        # Surplus words are only counted, for the error below.
        if done + len(batch) <= size:
            words[done : done + len(batch)] = batch
        done += len(batch)
    if done != size:
        raise InvalidError(f"the pieces of {name} have {done} words, not {size}")
    return words
