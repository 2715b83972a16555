"""The checker. It reads only words and parameters.

Two words of weight w lie at distance at least 2u exactly when they share at most w - u
positions. Three methods test that same statement, and the cheapest is used.
"""

from collections.abc import Iterator
from itertools import combinations, count
from math import comb

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, chunks, incidence
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report, silent

# More subsets in a pass take more memory, 8 bytes each, and fewer make more passes.
SUBSETS_IN_A_PASS = 2**26
# Sorting one subset takes about as long as comparing this many bytes of two words.
BYTES_A_SUBSET = 150
MARKED_WEIGHT = 64


def check_code(code: Code, report: Report = silent) -> None:
    """Raise `InvalidError`, naming the offending words, unless the code has its parameters.

    >>> from mcwc_search.core.parameters import Parameters
    >>> check_code(Code.from_supports(Parameters.parse("A(5,4,3)"), [[0, 1, 2], [0, 1, 3]]))
    Traceback (most recent call last):
    mcwc_search.core.errors.InvalidError: words 0 [0, 1, 2] and 1 [0, 1, 3] share the pair [0, 1]...
    """
    words, overlap = code.words, code.parameters.overlap
    gaps = _check_weights(code)
    if len(words) < 2:
        return
    if overlap < 0:
        raise _too_close(code, 0, 1)
    length = int(words[:, -1].max()) - int(gaps[-1]) + 1
    if overlap == 1 and _marking_suits(code.parameters, len(words), length):
        clash = _mark_pairs(words, gaps, length, report)
    elif _sorting_suits(code.parameters, len(words)):
        clash = _sort_subsets(words, overlap, report)
    else:
        clash = _compare_all(words, overlap, report)
    if clash:
        raise _too_close(code, *clash)


def is_checkable(parameters: Parameters, size: int) -> bool:
    """Whether `check_code` takes every code of this size within its limits.

    >>> [is_checkable(Parameters.parse(f"A(32,{d},16)"), 10**7) for d in (4, 6)]
    [True, False]
    """
    if size < 2 or parameters.overlap < 0:
        return True
    return _sorting_suits(parameters, size) or _can_compare(parameters, size)


def _marking_suits(parameters: Parameters, size: int, length: int) -> bool:
    """The table may take as much memory as sorting would. Heavy words have too many pairs."""
    pairs = size * comb(parameters.weight, 2)
    is_light = parameters.weight <= MARKED_WEIGHT or not _can_compare(parameters, size)
    return is_light and comb(length, 2) <= 8 * pairs and pairs <= 6 * limits.BUILT_WORDS


def _sorting_suits(parameters: Parameters, size: int) -> bool:
    subsets = size * comb(parameters.weight, parameters.overlap + 1)
    quicker = subsets * BYTES_A_SUBSET <= size * _bits(parameters, size) // 16
    return subsets <= limits.SORTED_SUBSETS and (quicker or not _can_compare(parameters, size))


def _can_compare(parameters: Parameters, size: int) -> bool:
    bits = _bits(parameters, size)
    return bits <= limits.COMPARED_BITS and size * bits // 16 <= limits.COMPARED_BYTES


def _bits(parameters: Parameters, size: int) -> int:
    """The most bits that the words take as rows of 64-bit numbers, without unused positions."""
    return size * -(-min(parameters.length, size * parameters.weight) // 64) * 64


def _check_weights(code: Code) -> Array:
    """Check each part's weight. Return, by column, the unused positions that end earlier parts."""
    words, parameters = code.words, code.parameters
    if words.ndim != 2 or words.shape[1] != parameters.weight or words.dtype.kind not in "iu":
        raise InvalidError(f"each word must be a row of {parameters.weight} whole positions")
    part = np.repeat(np.arange(len(parameters.weights)), parameters.weights)
    starts, stops = np.array([(span.start, span.stop) for span in parameters.spans]).T
    last_used = starts - 1
    for first, chunk in chunks(words):
        columns = np.ascontiguousarray(chunk.T)
        low, high = columns.min(axis=1), columns.max(axis=1)
        rising = columns[1:] > columns[:-1]
        if not (rising.all() and (low >= starts[part]).all() and (high < stops[part]).all()):
            fits = rising.all(axis=0) & ((chunk >= starts[part]) & (chunk < stops[part])).all(1)
            index = first + int(fits.argmin())
            raise InvalidError(
                f"word {index} {_shown(words[index])} does not have distinct rising positions with "
                f"weights {list(parameters.weights)} in parts of lengths {list(parameters.lengths)}"
            )
        np.maximum.at(last_used, part, high.astype(np.int64))
    unused = stops - 1 - last_used
    gaps: Array = (np.cumsum(unused) - unused)[part]
    return gaps


def _mark_pairs(words: Array, gaps: Array, length: int, report: Report) -> list[int]:
    """Mark every pair of every word in a table: no pair repeats if no mark is lost."""

    def keys(chunk: Array) -> Iterator[Array]:
        columns = np.subtract(chunk.T, gaps[:, None], dtype=np.int64, order="C")
        for later in range(1, len(columns)):
            yield (columns[later] * (columns[later] - 1) >> 1) + columns[:later]

    marked = np.zeros(comb(length, 2), bool)
    for first, chunk in chunks(words):
        report(Progress("checking", first, len(words)))
        for key in keys(chunk):
            marked[key.ravel()] = True
    if np.count_nonzero(marked) == len(words) * comb(words.shape[1], 2):
        return []
    marked[:] = False
    batches = [chunk for _, chunk in chunks(words, 2**18 // words.shape[1])]
    for chunk in batches:
        found = np.sort(np.concatenate(list(keys(chunk))), axis=None)
        if len(repeated := np.append(found[marked[found]], found[1:][found[1:] == found[:-1]])):
            break
        marked[found] = True
    holds = [(np.concatenate(list(keys(c))) == repeated[0]).any(axis=0) for c in batches]
    return [int(index) for index in np.flatnonzero(np.concatenate(holds))[:2]]


def _sort_subsets(words: Array, overlap: int, report: Report) -> list[int]:
    """Sort fingerprints of the subsets of overlap + 1 positions of all words.

    A subset's fingerprint is the sum of random labels of its positions. Equal subsets have equal
    fingerprints, so if none stands twice, no subset does. If one does so by chance, draw again.
    """
    if words.max() >= limits.TABULATED_LENGTH:
        words = np.unique(words, return_inverse=True)[1].reshape(words.shape)
    seeds = count()
    while True:
        random = np.random.default_rng(next(seeds))
        labels = random.integers(2**64, size=int(words.max()) + 1, dtype=np.uint64)
        twice = _repeated_fingerprint(words, labels, overlap + 1, report)
        if twice is None:
            return []
        holds = [
            (batch == twice).any(axis=0) for batch in _fingerprints(words, labels, overlap + 1)
        ]
        pair = np.flatnonzero(np.concatenate(holds))[:2].tolist()
        if len(pair) == 2 and len(np.intersect1d(*words[pair])) > overlap:
            return list(pair)


def _repeated_fingerprint(words: Array, labels: Array, size: int, report: Report) -> int | None:
    total = len(words) * comb(words.shape[1], size)
    passes = -(-total // SUBSETS_IN_A_PASS)
    width = 2**64 // passes + 1
    # Each pass takes one interval of fingerprints. Only the part that it fills takes memory.
    held = np.empty(total, np.uint64)
    for number in range(passes):
        filled = 0
        for batch in _fingerprints(words, labels, size):
            report(Progress("checking", number * total // passes + filled, total))
            inside = batch.ravel()
            if passes > 1:
                inside = inside.compress(inside // width == number)
            held[filled : filled + len(inside)] = inside
            filled += len(inside)
        ordered = held[:filled]
        ordered.sort()
        if (equal := ordered[1:] == ordered[:-1]).any():
            return int(ordered[equal.argmax()])
    return None


def _fingerprints(words: Array, labels: Array, size: int) -> Iterator[Array]:
    """Batches with a column for each word, and a row for each choice of `size` of its positions."""
    weight = words.shape[1]
    # A large subset is quicker to add up as the whole word less the rest.
    by_rest = 2 * size > weight
    picks = np.array(list(combinations(range(weight), weight - size if by_rest else size)), np.intp)
    for _, chunk in chunks(words, 2**16 * weight // len(picks)):
        columns = labels.take(chunk.T)
        sums = np.zeros((len(picks), len(chunk)), np.uint64)
        for pick in picks.T:
            sums += columns[pick]
        yield columns.sum(axis=0) - sums if by_rest else sums


def _compare_all(words: Array, overlap: int, report: Report) -> list[int]:
    """Count the shared positions of every two words, 64 positions at a time."""
    used, ranks = np.unique(words, return_inverse=True)
    length = -(-len(used) // 64) * 64
    limits.require_within("bits to compare", len(words) * length, limits.COMPARED_BITS)
    limits.require_within("bytes to compare", len(words) ** 2 * length // 16, limits.COMPARED_BYTES)
    bits = np.packbits(incidence(ranks.reshape(words.shape), length), axis=1).view(np.uint64)
    lanes = np.ascontiguousarray(bits.T)
    for index in range(1, len(words)):
        report(Progress("checking", index**2, len(words) ** 2))
        counts = np.bitwise_count(lanes[:, :index] & lanes[:, index, None])
        shared = counts[0] if len(lanes) == 1 else counts.sum(axis=0, dtype=np.uint32)
        if shared.max() > overlap:
            return [int(shared.argmax()), index]
    return []


def _too_close(code: Code, first: int, second: int) -> InvalidError:
    one, other = code.words[first], code.words[second]
    shared = np.intersect1d(one, other)
    if len(shared) == len(one):
        return InvalidError(f"words {first} and {second} are the same word {_shown(one)}")
    return InvalidError(
        f"words {first} {_shown(one)} and {second} {_shown(other)} share "
        f"the {'pair' if len(shared) == 2 else 'positions'} {_shown(shared)}, so their distance is "
        f"{2 * (len(one) - len(shared))}, below {code.parameters.distance}"
    )


def _shown(positions: Array) -> str:
    return str(positions.tolist()) if len(positions) <= 16 else f"[{positions[0]}, ...]"
