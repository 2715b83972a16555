"""The words of the right weights in a translate of a good binary code.

Adding one fixed word to every word of a binary code keeps its distance. The result is a *translate*
of the code, or a *coset* if the code is linear. Those of its words that have the right weight in
each part are a multiply constant-weight code.

The binary code seldom has exactly the length and the distance that are wanted. So its positions are
divided into sets, which we call *windows*:

- The *shortened* positions are deleted, and only the words that have 0 in them are kept.
- The *punctured* positions are deleted, and each uses up 1 of the distance.
- Each part has a *head*, which is the positions of the code that go into it.

A part that is longer than its head also has a *tail*. A word that lacks j ones in the head gets
them at the first j positions of the tail. Tails allow one more puncture: all distances between
words of constant weight are even, so a distance of 2u - 1 among the heads becomes 2u.

A *fitting* says how many positions each window has, and a *layout* says which positions they are.
This module builds the words for a given layout and translate. `coset_search.py` finds good ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import accumulate, chain, pairwise

import numpy as np

from mcwc_search.codes.constructions import translates
from mcwc_search.codes.constructions.drawing import summed_offer
from mcwc_search.codes.constructions.offer import Offer, from_bits
from mcwc_search.codes.constructions.translates import Window
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.masks import mask_of, unpack_bits
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.records import Json, Record
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.known_codes import known_codes

# The places in a list of windows. The heads of the parts follow in their order.
SHORTENED, PUNCTURED, FIRST_HEAD = 0, 1, 2

# A word of the binary code is held as one 64-bit mask.
_LONGEST_CODE = 64
# The most words of a binary code that are listed. More would reach larger codes, with more memory.
_LISTED_WORDS = 2**24


@dataclass(frozen=True)
class Fitting:
    """A way to fit a binary code to the parts: the size of each window, and its allowed weights."""

    code: BlockCode
    parts: Parts
    u: int
    windows: tuple[Window, ...]

    @property
    def cosets(self) -> int:
        """The number of all binary words of the code's length, divided by the size of the code."""
        return int(2**self.code.length // self.code.size)

    @property
    def words_after_shortening(self) -> int:
        """The size of the shortened code, if each shortened position halves it."""
        return max(1, self.code.size >> self.windows[SHORTENED].length)

    @property
    def can_list(self) -> bool:
        return self.words_after_shortening <= _LISTED_WORDS

    @cached_property
    def has_witness(self) -> bool:
        """Whether the words can be described as all those with one syndrome, without a list."""
        if not self.code.linear or self.windows[PUNCTURED].length > 0:
            return False
        return can_sum(self.parts, self.cosets.bit_length())

    def layout(self, order: Array) -> list[Array]:
        """Return the positions of each window, from a list of all positions, window by window."""
        borders = accumulate((window.length for window in self.windows), initial=0)
        return [order[start:end] for start, end in pairwise(borders)]


def fittings(parts: Parts, u: int) -> Iterator[Fitting]:
    """Yield the ways to fit each of our binary codes that is not far too long or too short."""
    length = sum(n for _, n in parts)
    if length > 2 * _LONGEST_CODE:
        return
    for code in known_codes(2, length, 2 * u):
        if code.length <= min(_LONGEST_CODE, 2 * length):
            # The two ways to choose tails may give the same windows, which count only once.
            for windows in dict.fromkeys(_choices_of_windows(code, parts, u)):
                yield Fitting(code, parts, u, windows)


def _choices_of_windows(code: BlockCode, parts: Parts, u: int) -> Iterator[tuple[Window, ...]]:
    lengths = [n for _, n in parts]
    spare_distance = code.distance - 2 * u
    spare_length = code.length - spare_distance - sum(lengths)
    if spare_length >= 0:
        yield _windows(parts, lengths, shortened=spare_length, punctured=spare_distance)
        return
    # The code is too short, so the parts need tails. Those allow one more puncture.
    punctured = spare_distance + 1
    tail_positions = sum(lengths) - (code.length - punctured)
    for choose_part in (_last_with_a_head, _longest_head):
        heads = list(lengths)
        for _ in range(tail_positions):
            heads[choose_part(heads)] -= 1
        yield _windows(parts, heads, shortened=0, punctured=punctured)


def _last_with_a_head(heads: list[int]) -> int:
    return max(part for part, head in enumerate(heads) if head > 0)


def _longest_head(heads: list[int]) -> int:
    return heads.index(max(heads))


def _windows(parts: Parts, heads: list[int], shortened: int, punctured: int) -> tuple[Window, ...]:
    windows = [Window(shortened, least=0, most=0), Window(punctured, least=0, most=punctured)]
    for (w, n), head in zip(parts, heads, strict=True):
        # The tail can supply at most as many ones as it has positions.
        tail = n - head
        windows.append(Window(head, least=max(0, w - tail), most=min(w, head)))
    return tuple(windows)


@dataclass(frozen=True)
class Coset:
    """A choice of layout and translate, in which `size` words have the right weights."""

    fitting: Fitting
    layout: list[Array]
    """The positions of each window of the fitting."""
    translate: int
    """The word that is added to the code, as a bit mask."""
    size: int

    def to_json(self) -> Json:
        """Return what an atlas entry stores, so that the search need not be repeated."""
        code = self.fitting.code
        return {
            "code": code.name,
            "layout": [positions.tolist() for positions in self.layout],
            "translate": translates.positions_of(self.translate),
            "size": self.size,
        }

    @classmethod
    def from_json(cls, record: Record, parts: Parts, u: int) -> "Coset":
        """Read what `to_json` wrote, and refuse it unless it suits one of the cell's fittings."""
        name = record.text("code")
        layout = record.table("layout")
        translate = set(record.numbers("translate"))
        for fitting in fittings(parts, u):
            positions = range(fitting.code.length)
            if (
                fitting.code.name == name
                and (fitting.can_list or fitting.has_witness)
                and list(map(len, layout)) == [window.length for window in fitting.windows]
                and sorted(chain(*layout)) == list(positions)
                and translate.issubset(positions)
            ):
                arrays = [np.array(window, np.int64) for window in layout]
                return cls(fitting, arrays, mask_of(translate), record.number("size"))
        raise InputError(f"the layout and translate do not fit a code named {name[:80]!r}")

    def offer(self) -> Offer:
        parts, u = self.fitting.parts, self.fitting.u
        if self.fitting.has_witness:
            offer = summed_offer(self._name(), Cell(parts, u), self.size, self._witness)
        else:
            offer = Offer(self._name(), self.size, self._build, subcode=self._subcode)
        return offer._replace(found=self.to_json())

    def _subcode(self, count: int) -> Offer:
        return Offer(self._name(), count, partial(self._build, count))

    def _name(self) -> str:
        code = self.fitting.code
        shortened, punctured, *heads = map(len, self.layout)
        tails = sum(n for _, n in self.fitting.parts) - sum(heads)
        kind = "coset" if code.linear else "translate"
        return fitted_name(f"a {kind} of {code.name}", shortened, punctured, tails)

    def _witness(self) -> Sums:
        """Label each position with its column of parity checks, so that a sum is a syndrome."""
        code = self.fitting.code
        checks, _ = translates.parity_checks(code)
        checks = checks.astype(np.int64)
        [translate_bits] = unpack_bits([self.translate], code.length)
        syndrome = checks @ translate_bits % 2
        labels = checks.T[np.concatenate(self.layout[FIRST_HEAD:])]
        return Sums(self.fitting.parts, [2] * len(checks), labels, syndrome.tolist(), self.size)

    def _build(self, count: int | None = None) -> Code:
        """Build the code, or only `count` of its words, taken at equal intervals."""
        code, parts = self.fitting.code, self.fitting.parts
        masks = [mask_of(positions) for positions in self.layout]
        words = translates.shortened(code, masks[SHORTENED], self.translate)
        words = words[translates.in_windows(words, self.fitting.windows, masks)]
        if count is not None and count < len(words):
            words = words[np.arange(count) * len(words) // count]
        bits = unpack_bits(words, code.length)
        bits_by_part = [
            with_tail(bits[:, positions], w, n)
            for (w, n), positions in zip(parts, self.layout[FIRST_HEAD:], strict=True)
        ]
        return from_bits(np.hstack(bits_by_part), as_parameters(parts, self.fitting.u))


def with_tail(heads: Array, w: int, n: int) -> Array:
    """Extend each row of 0 and 1 to the length n, with as many ones as it lacks of the weight w."""
    missing_ones = w - heads.sum(axis=1, dtype=np.int64, keepdims=True)
    tails = np.arange(n - heads.shape[1]) < missing_ones
    return np.hstack([heads, tails])


def fitted_name(name: str, shortened: int, punctured: int, tails: int) -> str:
    """Add to a code's name the number of positions at which it is changed in each way."""
    changes = {"shortened": shortened, "punctured": punctured, "with tails": tails}
    for change, count in changes.items():
        if count:
            unit = "position" if count == 1 else "positions"
            name += f", {change} at {count} {unit}"
    return name
