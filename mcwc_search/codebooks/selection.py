"""Choosing words that use the positions of each part evenly.

The uses of a part's positions have a fixed sum, so they are most even when the sum of their squares
is least. Every step here is counted, not timed, so a seed repeats its choice.
"""

import numpy as np
from numpy.random import Generator

from mcwc_search.core.code import Array, Code, incidence
from mcwc_search.core.parameters import Parameters

# A swap draws this many words on either side, and prices all pairs among the best few of them.
_DRAWN, _PRICED = 1024, 64
_TABU_STEPS = 5
# Steps without a gain after which either search ends.
_PATIENCE = 1500


def position_uses(words: Array, length: int) -> Array:
    """How many words have each position."""
    return np.bincount(words.ravel().astype(np.intp), minlength=length)


def even_subset(code: Code, size: int, given: Array, rng: Generator) -> Array:
    """The indices of `size` words that even out the `given` uses, by tabu search over swaps.

    Putting b in the place of a changes the sum of squares by twice
    uses(b) - uses(a) + weight - |a & b|, where uses(x) adds up the uses of the positions of x.
    """
    spec, words = code.parameters, code.words
    order = _starting_order(code, rng)
    chosen, spare = order[:size], order[size:]
    uses = given + position_uses(words[chosen], spec.length)
    least = _least_squares(spec, given, size)
    best, best_squares = chosen.copy(), uses @ uses
    free_from = np.zeros(len(words), np.int64)
    step = last_gain = 0
    while best_squares > least and len(spare) and step - last_gain < _PATIENCE:
        step += 1
        outs, out_uses = _lightest(chosen, words, -uses, rng)
        ins, in_uses = _lightest(spare, words, uses, rng)
        shared = incidence(words[chosen[outs]], spec.length)[:, words[spare[ins]].T].sum(axis=1)
        change = out_uses[:, None] + in_uses - shared
        change[free_from[chosen[outs]] > step] = np.inf
        change[:, free_from[spare[ins]] > step] = np.inf
        row, column = np.unravel_index(change.argmin(), change.shape)
        leaving, entering = chosen[outs[row]], spare[ins[column]]
        chosen[outs[row]], spare[ins[column]] = entering, leaving
        uses[words[leaving]] -= 1
        uses[words[entering]] += 1
        free_from[[leaving, entering]] = step + 1 + rng.integers(1, _TABU_STEPS, 2)
        if uses @ uses < best_squares:
            best, best_squares, last_gain = chosen.copy(), uses @ uses, step
    return best


def shift_ones(code: Code, fixed: int, rng: Generator) -> Code:
    """Move single 1s to less used positions of their part, wherever the distance allows it.

    This evens out a sparse code whose words leave too little choice. The first `fixed` words stay.
    """
    spec, words = code.parameters, code.words.copy()
    holders = np.ascontiguousarray(code.to_matrix().T)
    uses = position_uses(words, spec.length)
    least = _least_squares(spec, position_uses(words[:fixed], spec.length), len(words) - fixed)
    part = np.repeat(np.arange(len(spec.lengths)), spec.lengths)
    idle = 0
    while uses @ uses > least and idle < _PATIENCE:
        drawn = rng.integers(fixed, len(words), 4)
        index = drawn[uses[words[drawn]].sum(axis=1).argmax()]
        word = words[index]
        gain = (uses[word, None] - uses) * (part[word, None] == part)
        gain[:, word] = 0
        # A word that shares all it may with this one bars each move from outside it into it.
        tight = holders[word].sum(axis=0, dtype=np.int32) == spec.overlap
        bits = holders[:, tight].astype(np.float32)
        gain[(1 - bits[word]) @ bits.T > 0] = 0
        column, target = np.unravel_index((gain + rng.random(gain.shape)).argmax(), gain.shape)
        idle = 0 if gain[column, target] > 1 else idle + 1
        if gain[column, target] > 0:
            moved = [word[column], target]
            holders[moved, index] = 0, 1
            uses[moved] += -1, 1
            word[column] = target
    return Code(spec, np.sort(words))


def _lightest(indices: Array, words: Array, uses: Array, rng: Generator) -> tuple[Array, Array]:
    """Places in `indices` of words whose uses add up to little, and those sums with ties broken."""
    count = len(indices)
    places = np.arange(count) if count <= _DRAWN else rng.integers(count, size=_DRAWN)
    sums = uses[words[indices[places]].T].sum(axis=0) + rng.random(len(places)) / 2
    few = sums.argsort()[:_PRICED]
    return places[few], sums[few]


def _least_squares(spec: Parameters, given: Array, size: int) -> int:
    """The sum of squares if each new 1 could go to the least used position of its part."""
    total = 0
    for span, weight in zip(spec.spans, spec.weights, strict=True):
        uses = np.sort(given[span.start : span.stop])
        sums = uses.cumsum() + size * weight
        raised = int((sums >= uses * np.arange(1, len(uses) + 1)).sum())
        level, above = divmod(int(sums[raised - 1]), raised)
        total += raised * level**2 + above * (2 * level + 1) + int(uses[raised:] @ uses[raised:])
    return total


def _starting_order(code: Code, rng: Generator) -> Array:
    """A random order, in which q-ary words that differ by a constant stand together.

    The q words x + (c,...,c) use each position once, and a Reed-Solomon code is made of such sets.
    """
    spec = code.parameters
    if set(spec.weights) != {1} or len(set(spec.lengths)) > 1 or spec.lengths[0] == 1:
        return rng.permutation(len(code))
    q = spec.lengths[0]
    symbols = code.words.astype(np.int32) % q
    # GF(p^k) subtracts digit by digit, in base p.
    p = next(divisor for divisor in range(2, q + 1) if q % divisor == 0)
    keys, unit = np.zeros(len(code), np.int64), 1
    while unit < q:
        digits = symbols // unit
        keys += (digits - digits[:, :1]) % p @ rng.integers(2**63, size=len(spec.lengths))
        unit *= p
    return keys.argsort(kind="stable")
