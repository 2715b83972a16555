"""Three ways to find two words that share more than `overlap` positions, or to see that none do.

- `compare_all` is the definition: it compares every two words.
- `sort_subsets` uses that two words clash exactly if some set of `overlap` + 1 positions lies in
  both. It lists those sets for all words, and sorts them to find a repeat.
- `mark_pairs` does the same for an overlap of 1, with a table of all pairs in place of sorting.

In each, `words` has a row for each word, which lists its positions in rising order.
"""

from collections.abc import Iterator
from itertools import combinations, count
from math import comb

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array, chunks, incidence
from mcwc_search.core.progress import Progress, Report

Clash = tuple[int, int]
"""The indices of two words that share too many positions."""

# More subsets in one pass take more memory, 8 bytes each, and fewer take more passes.
SUBSETS_IN_A_PASS = 2**26
# Arrays of about this many numbers stay in the processor's cache.
_BATCH = 2**16


def compare_all(words: Array, overlap: int, report: Report) -> Clash | None:
    """Count the positions that every two words share, 64 positions at a time."""
    renumbered, used_positions = _without_unused_positions(words)
    size, length = len(words), padded_length(used_positions)
    limits.require_within("bits to compare", size * length, limits.COMPARED_BITS)
    limits.require_within("bytes to compare", bytes_compared(size, length), limits.COMPARED_BYTES)
    packed = np.packbits(incidence(renumbered, length), axis=1).view(np.uint64)
    # Now masks[b, k] holds the b-th block of 64 positions of word k.
    masks = np.ascontiguousarray(packed.T)
    for later in range(1, size):
        report(Progress("checking", later**2, size**2))
        shared_by_block = np.bitwise_count(masks[:, :later] & masks[:, later, np.newaxis])
        is_one_block = len(masks) == 1
        shared = shared_by_block[0] if is_one_block else shared_by_block.sum(0, dtype=np.uint32)
        if shared.max() > overlap:
            return int(shared.argmax()), later
    return None


def padded_length(length: int) -> int:
    """The length, rounded up to whole blocks of 64 positions."""
    return (length + 63) // 64 * 64


def bytes_compared(size: int, length: int) -> int:
    """The work of `compare_all`: the bytes of one word, for each of about size^2 / 2 pairs."""
    bytes_per_word = padded_length(length) // 8
    return size**2 * bytes_per_word // 2


def _without_unused_positions(words: Array) -> tuple[Array, int]:
    """The words with the positions that they use renumbered from 0, and the number of those."""
    used, renumbered = np.unique(words, return_inverse=True)
    return renumbered.reshape(words.shape), len(used)


def sort_subsets(words: Array, overlap: int, report: Report) -> Clash | None:
    """Sort the fingerprints of all subsets of `overlap` + 1 positions of all words.

    Each position gets a random 64-bit label, and the *fingerprint* of a subset is the sum of its
    labels modulo 2^64. Equal subsets have equal fingerprints. So if no fingerprint is repeated,
    then no subset is, whatever the labels were: chance can cost time, but cannot hide a clash.
    """
    if words.max() >= limits.TABULATED_LENGTH:
        words, _ = _without_unused_positions(words)
    subset_size = overlap + 1
    seeds = count()
    while True:
        random = np.random.default_rng(next(seeds))
        labels = random.integers(2**64, size=int(words.max()) + 1, dtype=np.uint64)
        repeated = _repeated_fingerprint(words, labels, subset_size, report)
        if repeated is None:
            return None
        holders = _words_that_hold(repeated, _fingerprints(words, labels, subset_size))
        if len(holders) > 1:
            first, second = int(holders[0]), int(holders[1])
            if len(np.intersect1d(words[first], words[second])) > overlap:
                return first, second
        # Two different subsets had the same fingerprint by chance, so draw new labels.


def _repeated_fingerprint(
    words: Array, labels: Array, subset_size: int, report: Report
) -> int | None:
    """A fingerprint that occurs twice, if any does.

    To save memory, the range of 64-bit numbers is cut into intervals, and each pass through the
    words keeps only the fingerprints in one interval.
    """
    total = len(words) * comb(words.shape[1], subset_size)
    passes = (total + SUBSETS_IN_A_PASS - 1) // SUBSETS_IN_A_PASS
    interval_width = 2**64 // passes + 1
    # There is room for all fingerprints, but only the part that a pass fills takes up memory.
    kept = np.empty(total, np.uint64)
    for interval in range(passes):
        filled = 0
        for batch in _fingerprints(words, labels, subset_size):
            report(Progress("checking", interval * total // passes + filled, total))
            fingerprints = batch.ravel()
            if passes > 1:
                fingerprints = fingerprints.compress(fingerprints // interval_width == interval)
            kept[filled : filled + len(fingerprints)] = fingerprints
            filled += len(fingerprints)
        in_order = kept[:filled]
        in_order.sort()
        equals_next = in_order[:-1] == in_order[1:]
        if equals_next.any():
            return int(in_order[equals_next.argmax()])
    return None


def _fingerprints(words: Array, labels: Array, subset_size: int) -> Iterator[Array]:
    """The fingerprints in batches, with a column for each word and a row for each subset."""
    weight = words.shape[1]
    # The sum over a large subset is quicker to find as the whole word's sum less the rest.
    add_up_the_rest = 2 * subset_size > weight
    terms = weight - subset_size if add_up_the_rest else subset_size
    # Each choice lists the places, within a word, of the positions whose labels are added up.
    choices = np.array(list(combinations(range(weight), terms)), np.intp)
    # `chunks` counts positions. Words with this many in all have about `_BATCH` fingerprints.
    positions_per_chunk = _BATCH * weight // len(choices)
    for _, chunk in chunks(words, positions_per_chunk):
        labels_by_place = labels.take(chunk.T)
        sums = np.zeros((len(choices), len(chunk)), np.uint64)
        for term in range(terms):
            sums += labels_by_place[choices[:, term]]
        yield labels_by_place.sum(axis=0) - sums if add_up_the_rest else sums


def _words_that_hold(number: int, batches: Iterator[Array]) -> Array:
    """The indices of the words whose column, in these batches, holds the number."""
    holds_it = [(batch == number).any(axis=0) for batch in batches]
    return np.flatnonzero(np.concatenate(holds_it))


def mark_pairs(words: Array, shifts: Array, length: int, report: Report) -> Clash | None:
    """Mark every pair of positions of every word in a table, and count the marks.

    If there are as many marks as the words have pairs, then no pair lies in two words. `shifts`
    is first subtracted from each word, which must leave all positions below `length`.
    """
    size, weight = words.shape
    marked = np.zeros(comb(length, 2), bool)
    for first_index, chunk in chunks(words):
        report(Progress("checking", first_index, size))
        for numbers in _pair_numbers(chunk, shifts):
            marked[numbers.ravel()] = True
    if np.count_nonzero(marked) == size * comb(weight, 2):
        return None

    # Some pair is repeated. What follows only finds two words to name in the message.
    def batches() -> Iterator[Array]:
        for _, chunk in chunks(words, 4 * _BATCH // weight):
            yield np.concatenate(list(_pair_numbers(chunk, shifts)))

    holders = _words_that_hold(_first_repeat(batches(), marked), batches())
    return int(holders[0]), int(holders[1])


def _pair_numbers(words: Array, shifts: Array) -> Iterator[Array]:
    """Number the pair of positions p < q as C(q, 2) + p, which gives each pair its own number.

    For each place in a word but the first, yield the numbers of its pairs with the earlier places,
    with a column for each word.
    """
    columns = np.subtract(words.T, shifts[:, np.newaxis], dtype=np.int64, order="C")
    for place in range(1, len(columns)):
        p, q = columns[:place], columns[place]
        # Shifting by one bit halves the number, and is quicker than dividing.
        yield (q * (q - 1) >> 1) + p


def _first_repeat(batches: Iterator[Array], table: Array) -> int:
    """The first number to occur twice in the batches. There must be one. `table` is reused."""
    table[:] = False
    for batch in batches:
        numbers = np.sort(batch, axis=None)
        in_earlier_batch = numbers[table[numbers]]
        twice_in_this_batch = numbers[1:][numbers[1:] == numbers[:-1]]
        repeats = np.append(in_earlier_batch, twice_in_this_batch)
        if len(repeats):
            break
        table[numbers] = True
    return int(repeats[0])
