"""Choosing words that use the positions of each part evenly.

The *uses* of a position are the number of words that have a 1 there. The uses of a part's positions
have a fixed sum, so they are most even when the sum of their squares is least. Both searches here
lower that sum. Their work is counted, so a seed repeats its choice, unless the book is so large
that the time limit ends a search first.
"""

from math import inf

import numpy as np
from numpy.random import Generator

from mcwc_search.core.clock import now
from mcwc_search.core.code import Array, Code, chunks, incidence
from mcwc_search.core.parameters import Parameters

# A swap draws this many words on either side, and prices all pairs among the best few of them.
_DRAWN = 1024
_PRICED = 64
# A word that has been swapped stays where it is for fewer steps than this.
_TABU_STEPS = 5
# A shift draws this many words, and works on the one whose positions are most used.
_DRAWN_FOR_SHIFT = 4
# Steps without a gain after which either search ends.
_PATIENCE = 1500
# Work is counted in array entries, of which about a billion take a second. A search may do the
# first amount whatever the time limit is, and up to the second while there is time left.
_GRANTED_WORK = 5 * 10**8
_MOST_WORK = 5 * 10**9
# The NumPy calls of one step cost about this much, however small their arrays are.
_STEP_WORK = 100_000


def position_uses(words: Array, length: int) -> Array:
    """How many words have each position."""
    return np.bincount(words.ravel().astype(np.intp), minlength=length)


def _may_go_on(work: int, deadline: float) -> bool:
    return work < _GRANTED_WORK or (work < _MOST_WORK and now() < deadline)


def even_subset(
    code: Code, size: int, given_uses: Array, rng: Generator, deadline: float = inf
) -> Array:
    """The indices of `size` words that even out the `given_uses`, by tabu search over swaps."""
    spec, words = code.parameters, code.words
    order = _starting_order(code, rng)
    chosen, spare = order[:size], order[size:]
    uses = given_uses + position_uses(words[chosen], spec.length)
    least_squares = _least_squares(spec, given_uses, size)
    best, best_squares = chosen.copy(), uses @ uses
    free_from_step = np.zeros(len(words), np.int64)
    drawn = min(_DRAWN, len(chosen)) + min(_DRAWN, len(spare))
    step_work = _STEP_WORK + (4 * drawn + _PRICED**2) * spec.weight + _PRICED * spec.length
    step = last_gain = 0
    while best_squares > least_squares and len(spare) and step - last_gain < _PATIENCE:
        if not _may_go_on(step * step_work, deadline):
            break
        step += 1
        # Putting b in the place of a changes the sum of squares by twice
        #     uses(b) - uses(a) + weight - |a & b|,
        # where uses(x) adds up the uses of the positions of x. The constants do not matter here.
        out_places, minus_out_uses = _least_used(chosen, words, -uses, rng)
        in_places, in_uses = _least_used(spare, words, uses, rng)
        out_words, in_words = chosen[out_places], spare[in_places]
        out_bits = incidence(words[out_words], spec.length)
        shared_positions = out_bits[:, words[in_words].T].sum(axis=1)
        change = minus_out_uses[:, None] + in_uses - shared_positions
        change[free_from_step[out_words] > step] = np.inf
        change[:, free_from_step[in_words] > step] = np.inf

        row, column = np.unravel_index(change.argmin(), change.shape)
        leaving, entering = out_words[row], in_words[column]
        chosen[out_places[row]], spare[in_places[column]] = entering, leaving
        uses[words[leaving]] -= 1
        uses[words[entering]] += 1
        free_from_step[[leaving, entering]] = step + 1 + rng.integers(1, _TABU_STEPS, 2)
        if uses @ uses < best_squares:
            best, best_squares, last_gain = chosen.copy(), uses @ uses, step
    return best


def _least_used(indices: Array, words: Array, uses: Array, rng: Generator) -> tuple[Array, Array]:
    """The places in `indices` of some words whose uses add up to little, and those sums."""
    count = len(indices)
    places = np.arange(count) if count <= _DRAWN else rng.integers(count, size=_DRAWN)
    sums = uses[words[indices[places]].T].sum(axis=0)
    # The noise breaks ties. Two of these sums are added later, so each gets less than a half.
    noisy_sums = sums + rng.random(len(places)) / 2
    least = noisy_sums.argsort()[:_PRICED]
    return places[least], noisy_sums[least]


def shift_ones(code: Code, fixed: int, rng: Generator, deadline: float = inf) -> Code:
    """Move single 1s to less used positions of their part, wherever the distance allows it.

    This evens out a sparse code whose words leave too little choice. The first `fixed` words stay.
    """
    spec, words = code.parameters, _with_constant_ones_dealt(code, fixed)
    bits_by_position = np.ascontiguousarray(incidence(words, spec.length).T)
    uses = position_uses(words, spec.length)
    fixed_uses = position_uses(words[:fixed], spec.length)
    least_squares = _least_squares(spec, fixed_uses, len(words) - fixed)
    part_of = np.repeat(np.arange(len(spec.lengths)), spec.lengths)
    idle_steps = work = 0
    while uses @ uses > least_squares and idle_steps < _PATIENCE and _may_go_on(work, deadline):
        drawn = rng.integers(fixed, len(words), _DRAWN_FOR_SHIFT)
        index = drawn[uses[words[drawn]].sum(axis=1).argmax()]
        word = words[index]

        # These have a row for each 1 of the word, and a column for each position it could go to.
        drop_in_uses = uses[word, None] - uses
        is_allowed = part_of[word, None] == part_of
        is_allowed[:, word] = False
        tight_bits = _tight_words(bits_by_position, word, spec.overlap)
        is_allowed &= ~_moves_too_close(tight_bits, word)
        work += _STEP_WORK + spec.weight * (len(words) + 20 * spec.length)
        work += tight_bits.size * (4 + spec.weight // 16)
        drop_in_uses[~is_allowed] = 0
        with_ties_broken = drop_in_uses + rng.random(drop_in_uses.shape)
        one, target = np.unravel_index(with_ties_broken.argmax(), drop_in_uses.shape)

        # A drop of 1 only exchanges two counts. It gains nothing, but may open other moves.
        drop = drop_in_uses[one, target]
        idle_steps = 0 if drop > 1 else idle_steps + 1
        if drop > 0:
            source = word[one]
            bits_by_position[source, index], bits_by_position[target, index] = 0, 1
            uses[source] -= 1
            uses[target] += 1
            word[one] = target
    return Code(spec, np.sort(words))


def _with_constant_ones_dealt(code: Code, fixed: int) -> Array:
    """The words, with the 1s that they all share dealt out over the positions on which all agree.

    Such positions come from lengthening a code. They add to no distance, so none can be lost.
    """
    spec, words = code.parameters, code.words.copy()
    uses = position_uses(words, spec.length)
    new_words = words[fixed:]
    for span in spec.spans:
        in_part = uses[span.start : span.stop]
        always_used = span.start + np.flatnonzero(in_part == len(words))
        constant = span.start + np.flatnonzero((in_part == 0) | (in_part == len(words)))
        if len(always_used):
            is_shared = np.isin(new_words, always_used)
            new_words[is_shared] = np.resize(constant, len(new_words) * len(always_used))
    return words


def _tight_words(bits_by_position: Array, word: Array, overlap: int) -> Array:
    """The columns of the words that already share `overlap` positions with this one."""
    shared = bits_by_position[word].sum(axis=0, dtype=np.min_scalar_type(len(word)))
    # NumPy multiplies matrices of floats much faster than those of integers.
    return np.asarray(bits_by_position[:, shared == overlap], np.float32)


def _moves_too_close(tight_bits: Array, word: Array) -> Array:
    """For each 1 of the word and each position, whether moving it there breaks the distance.

    A tight word bars each move that starts outside it and ends inside it.
    """
    starts_outside, ends_inside = 1 - tight_bits[word], tight_bits.T
    is_barred: Array = starts_outside @ ends_inside > 0
    return is_barred


def _least_squares(spec: Parameters, given_uses: Array, size: int) -> int:
    """A lower bound on the sum of squares, once `size` words are added to the `given_uses`.

    It lets each new 1 go to the least used position of its part, as water fills a basin.
    """
    total = 0
    for span, weight in zip(spec.spans, spec.weights, strict=True):
        uses = np.sort(given_uses[span.start : span.stop])
        # The k least used positions are all raised if the new 1s can lift them to the k-th.
        volumes = uses.cumsum() + size * weight
        raised = int((volumes >= uses * np.arange(1, len(uses) + 1)).sum())
        level, one_higher = divmod(int(volumes[raised - 1]), raised)
        total += (raised - one_higher) * level**2 + one_higher * (level + 1) ** 2
        untouched = uses[raised:]
        total += int(untouched @ untouched)
    return total


def _starting_order(code: Code, rng: Generator) -> Array:
    """A random order, in which words that together use each position once stand together.

    In a code that is made of such sets, the first words in this order are almost as even as can be.
    """
    spec = code.parameters
    q = spec.lengths[0]
    if set(spec.weights) == {1} and set(spec.lengths) == {q} and q > 1:
        return _by_constant_differences(code, rng)
    if len(code) and all(2 * w == n for w, n in spec.parts):
        return _by_complements(code, rng)
    return rng.permutation(len(code))


def _by_complements(code: Code, rng: Generator) -> Array:
    """Put each word of half weight beside its complement, and those that have none at the end."""
    labels = rng.integers(2**64, size=code.parameters.length, dtype=np.uint64)
    hashes = np.concatenate([labels[chunk].sum(axis=1) for _, chunk in chunks(code.words)])
    # The hash of the complement is the rest of the sum of all labels, modulo 2^64.
    keys = np.minimum(hashes, labels.sum() - hashes)
    _, key_numbers, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.lexsort((keys, counts[key_numbers] == 1))


def _by_constant_differences(code: Code, rng: Generator) -> Array:
    """Put the q-ary words x + (c,...,c) together. A Reed-Solomon code is made of such sets."""
    spec = code.parameters
    q = spec.lengths[0]
    symbols = code.words.astype(np.int32) % q
    # Words differ by a constant if they agree once each has its first symbol subtracted. GF(p^k)
    # subtracts digit by digit, in base p. A random hash of the differences is the key to sort by.
    p = next(divisor for divisor in range(2, q + 1) if q % divisor == 0)
    keys = np.zeros(len(code), np.int64)
    place_value = 1
    while place_value < q:
        digits = symbols // place_value
        differences = (digits - digits[:, :1]) % p
        keys += differences @ rng.integers(2**63, size=len(spec.lengths))
        place_value *= p
    return keys.argsort(kind="stable")
