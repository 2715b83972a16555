"""The ways to fit a long binary code to the parts of a cell.

Each part takes one run of the code's positions as its head, and the other positions are shortened.
A part that is longer than its head has a tail. If the code has distance to spare, a part (w, n) may
instead be made as a part (w + p, n + 2p), and then lose the last p zeros and the last p ones of
each word. Each of these p *punctures* costs 2 of the distance, but no word. We use them until the
weight is half the length of the head, where the most words fit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate
from math import comb, log2, prod

import numpy as np

from mcwc_search.codes.constructions.cosets import fitted_name, with_tail
from mcwc_search.codes.constructions.translates import Window
from mcwc_search.core.arithmetic import ceil_div
from mcwc_search.core.code import Array
from mcwc_search.core.parts import Parts
from mcwc_search.designs.long_codes import LongCode, chains

# The codes have lengths 2^k for these k. Shorter ones are left to `cosets.py`.
EXPONENTS = range(6, 11)
# The words may be at most this many times as long as they are heavy.
_MOST_POSITIONS_PER_ONE = 5
# If the parts are more than this, or lighter on average, hardly any word fits them all.
_MOST_PARTS = 32
_LEAST_WEIGHT_PER_PART = 4


@dataclass(frozen=True)
class LongFitting:
    """A code, with the positions of each part's head and the number of that part's punctures."""

    code: LongCode
    parts: Parts
    heads: tuple[range, ...]
    punctures: tuple[int, ...]

    @property
    def unpunctured_parts(self) -> Parts:
        pairs = zip(self.parts, self.punctures, strict=True)
        return tuple((w + p, n + 2 * p) for (w, n), p in pairs)

    @property
    def windows(self) -> list[Window]:
        """The weights that a word may have in each head. The tail supplies the other ones."""
        return [
            Window(len(head), least=max(0, w - (n - len(head))), most=min(w, len(head)))
            for (w, n), head in zip(self.unpunctured_parts, self.heads, strict=True)
        ]

    @property
    def used_length(self) -> int:
        return sum(map(len, self.heads))

    @property
    def dimension(self) -> int:
        """The dimension of the shortened code, if each shortened position lowers it by 1."""
        return self.code.dimension - (self.code.length - self.used_length)

    @cached_property
    def average_size(self) -> int:
        """A number of words that fit in some translate, since they do in the average one."""
        windows = self.windows
        words_that_fit = prod(
            sum(comb(length, weight) for weight in range(least, most + 1))
            for length, least, most in windows
        )
        translates = 2**self.used_length
        if all(window.least == window.most for window in windows):
            # The code has only even weights, so half of the translates have no word that fits.
            translates //= 2
        return ceil_div(words_that_fit << max(0, self.dimension), translates)

    def name(self, kind: str) -> str:
        """Describe the code, where `kind` is something like "a translate"."""
        return fitted_name(
            f"{kind} of {self.code.name}",
            shortened=self.code.length - self.used_length,
            punctured=2 * sum(self.punctures),
            tails=sum(n for _, n in self.unpunctured_parts) - self.used_length,
        )

    def finished(self, heads: Sequence[Array]) -> Array:
        """Turn the bits of some words in each head into their bits in all the parts."""
        bits_by_part = [
            _punctured(with_tail(head, w, n), count)
            for head, (w, n), count in zip(
                heads, self.unpunctured_parts, self.punctures, strict=True
            )
        ]
        return np.hstack(bits_by_part)


def _punctured(bits: Array, count: int) -> Array:
    """Delete the last `count` zeros and the last `count` ones of each row."""
    if count == 0:
        return bits
    size, length = bits.shape
    ones_from_here = bits[:, ::-1].cumsum(axis=1, dtype=np.int16)[:, ::-1]
    zeros_from_here = np.arange(length, 0, -1, dtype=np.int16) - ones_from_here
    is_kept = np.where(bits, ones_from_here, zeros_from_here) > count
    return np.asarray(bits[is_kept].reshape(size, length - 2 * count))


@lru_cache(maxsize=64)
def fittings(parts: Parts, u: int) -> list[LongFitting]:
    """List the fitting of greatest dimension for each chain and each way to lay out the parts.

    The lengths that are tried are the nearest on either side of twice the weight.
    """
    return list(dict.fromkeys(_fittings_with_repeats(parts, u)))


def _fittings_with_repeats(parts: Parts, u: int) -> Iterator[LongFitting]:
    weight, length = sum(w for w, _ in parts), sum(n for _, n in parts)
    most_parts = min(_MOST_PARTS, weight // _LEAST_WEIGHT_PER_PART)
    if length > _MOST_POSITIONS_PER_ONE * weight or len(parts) > most_parts:
        return
    exponent_above = (2 * weight - 1).bit_length()
    for k in (exponent_above - 1, exponent_above):
        if k not in EXPONENTS:
            continue
        for chain in chains(k):
            codes = [code for code in chain if code.distance >= 2 * u]
            for lay_out in (_on_flats, _end_to_end):
                fitted = filter(None, (lay_out(code, parts, u) for code in codes))
                best = max(fitted, key=lambda fitting: fitting.dimension, default=None)
                if best and best.dimension > 0:
                    yield best


def _on_flats(code: LongCode, parts: Parts, u: int) -> LongFitting | None:
    """Give each part a flat of about its share of the length, if the code has room for those."""
    weight = sum(w for w, _ in parts)
    flats = [2 ** round(log2(max(1, code.length * w / weight))) for w, _ in parts]
    if sum(flats) > code.length:
        return None
    room = [max(0, flat // 2 - w) for flat, (w, _) in zip(flats, parts, strict=True)]
    punctures = _shared_out(code.distance // 2 - u, room, [1] * len(parts))
    heads = []
    end = code.length
    # The weights rise, and so do the flats. Placing the largest first keeps each of them aligned.
    for flat, (_, n), p in reversed(list(zip(flats, parts, punctures, strict=True))):
        start = end - flat
        heads.append(range(start, start + min(flat, n + 2 * p)))
        end = start
    return LongFitting(code, parts, tuple(reversed(heads)), punctures)


def _end_to_end(code: LongCode, parts: Parts, u: int) -> LongFitting:
    """Use as many of the code's positions as the parts can take."""
    weights, lengths = zip(*parts, strict=True)
    room = max(0, code.length // 2 - sum(weights))
    punctures = _shared_out(min(room, code.distance // 2 - u), [room] * len(parts), weights)
    unpunctured_lengths = [n + 2 * p for n, p in zip(lengths, punctures, strict=True)]
    head_lengths = _shared_out(code.length, unpunctured_lengths, weights)
    ends = accumulate(head_lengths)
    heads = tuple(range(end - length, end) for end, length in zip(ends, head_lengths, strict=True))
    return LongFitting(code, parts, heads, punctures)


def _shared_out(total: int, room: Sequence[int], weights: Sequence[int]) -> tuple[int, ...]:
    """Share out up to `total` items in proportion to the weights, as far as each taker has room.

    >>> _shared_out(12, room=[2, 9, 9], weights=[2, 2, 3])
    (2, 4, 6)
    """
    if total >= sum(room):
        return tuple(room)
    # A taker's item number j is due at the time j / weight, and the earliest items are given out.
    takers = np.repeat(np.arange(len(room)), room)
    numbers = np.concatenate([np.arange(1, count + 1) for count in room])
    earliest = np.argsort(numbers / np.take(weights, takers), kind="stable")[:total]
    return tuple(np.bincount(takers[earliest], minlength=len(room)).tolist())
