"""The words of the right weights in a coset of a good binary code, or in a translate of one.

A layout gives each position of the code a job: it is shortened, punctured, or in the head of a
part. A part longer than its head has a tail, and a word that lacks j ones there takes a tail of j
ones. Words with different tails are further apart, which pays for puncturing one more position.

This module builds the words for a given layout and translate. coset_search.py looks for good ones.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain, pairwise

import numpy as np

from mcwc_search.codes.constructions import translates
from mcwc_search.codes.constructions.offer import Offer, from_bits, witnessed_offer
from mcwc_search.codes.constructions.translates import Window
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.masks import mask_of, unpack_bits
from mcwc_search.core.compact.witness_sums import Sums, can_sum
from mcwc_search.core.errors import InputError
from mcwc_search.core.parts import Parts, as_parameters
from mcwc_search.core.records import Json, Record
from mcwc_search.designs.block_codes import BlockCode
from mcwc_search.designs.known_codes import known_codes

# A word is one 64-bit number. The other limit trades larger codes against memory.
_MASK_BITS, _LISTED_WORDS = 64, 2**24


@dataclass(frozen=True)
class Fitting:
    """A way to fit a binary code to the parts. It says how many positions each job takes.

    The `windows` are the shortened positions, the punctured ones, and then each part's head.
    """

    code: BlockCode
    parts: Parts
    u: int
    windows: tuple[Window, ...]

    @property
    def cosets(self) -> int:
        return int(2**self.code.length // self.code.size)

    @property
    def listed(self) -> int:
        """The number of words that are left after shortening."""
        return max(1, self.code.size >> self.windows[0].length)

    @property
    def can_list(self) -> bool:
        return self.listed <= _LISTED_WORDS

    @cached_property
    def is_a_sum(self) -> bool:
        """Whether the words are all those with one syndrome, so that none need be listed."""
        is_plain = self.code.linear and not self.windows[1].length
        return is_plain and can_sum(self.parts, self.cosets.bit_length())

    def layout(self, order: Array) -> list[Array]:
        """The positions of each window, if `order` lists them window by window."""
        ends = accumulate((window.length for window in self.windows), initial=0)
        return [order[start:end] for start, end in pairwise(ends)]


def fittings(parts: Parts, u: int) -> Iterator[Fitting]:
    length = sum(n for _, n in parts)
    if length > 2 * _MASK_BITS:
        return
    for code in known_codes(2, length, 2 * u):
        if code.length <= min(_MASK_BITS, 2 * length):
            for windows in dict.fromkeys(_windows(code, parts, u)):
                yield Fitting(code, parts, u, windows)


def _windows(code: BlockCode, parts: Parts, u: int) -> Iterator[tuple[Window, ...]]:
    lengths = [n for _, n in parts]
    punctured = code.distance - 2 * u
    shortened = code.length - punctured - sum(lengths)
    choices = [lengths]
    if shortened < 0:
        tails, shortened, punctured = 1 - shortened, 0, punctured + 1
        choices = [_heads(lengths, tails, evenly) for evenly in (False, True)]
    for heads in choices:
        inside = [
            Window(head, max(0, w - n + head), min(w, head))
            for (w, n), head in zip(parts, heads, strict=True)
        ]
        yield (Window(shortened, 0, 0), Window(punctured, 0, punctured), *inside)


def _heads(lengths: list[int], tails: int, evenly: bool) -> list[int]:
    """Take the tails from the longest heads, or from the last parts."""
    heads = list(lengths)
    for _ in range(tails):
        heads[heads.index(max(heads)) if evenly else np.flatnonzero(heads)[-1]] -= 1
    return heads


@dataclass(frozen=True)
class Coset:
    """The `size` words that fit, in the code plus `translate`. That is a mask of positions.

    `layout` has the positions of each window of the fitting.
    """

    fitting: Fitting
    layout: list[Array]
    translate: int
    size: int

    def to_json(self) -> Json:
        code = self.fitting.code
        return {
            "code": code.name,
            "layout": [positions.tolist() for positions in self.layout],
            "translate": [p for p in range(code.length) if self.translate >> p & 1],
            "size": self.size,
        }

    @classmethod
    def from_json(cls, record: Record, parts: Parts, u: int) -> "Coset":
        name, layout = record.text("code"), record.table("layout")
        translate = set(record.numbers("translate"))
        for fitting in fittings(parts, u):
            positions = range(fitting.code.length)
            if (
                fitting.code.name == name
                and (fitting.can_list or fitting.is_a_sum)
                and list(map(len, layout)) == [window.length for window in fitting.windows]
                and sorted(chain(*layout)) == list(positions)
                and translate.issubset(positions)
            ):
                arrays = [np.array(window, np.int64) for window in layout]
                return cls(fitting, arrays, mask_of(translate), record.number("size"))
        raise InputError(f"the layout and translate do not fit a code named {name[:80]!r}")

    def offer(self) -> Offer:
        parts, u = self.fitting.parts, self.fitting.u
        if self.fitting.is_a_sum:
            offer = witnessed_offer(self._name(), parts, u, self.size, self._sums)
        else:
            offer = Offer(self._name(), self.size, self._build)
        return offer._replace(found=self.to_json())

    def _name(self) -> str:
        code = self.fitting.code
        shortened, punctured, *heads = map(len, self.layout)
        tails = sum(n for _, n in self.fitting.parts) - sum(heads)
        name = f"a {'coset' if code.linear else 'translate'} of {code.name}"
        changes = {"shortened": shortened, "punctured": punctured, "with tails": tails}
        for change, amount in changes.items():
            if amount:
                name += f", {change} at {amount} position{'s' if amount > 1 else ''}"
        return name

    def _sums(self) -> Sums:
        code = self.fitting.code
        checks = translates.parity_checks(code)[0].astype(np.int64)
        syndrome = checks @ unpack_bits([self.translate], code.length)[0] % 2
        labels = checks.T[np.concatenate(self.layout[2:])]
        return Sums(self.fitting.parts, [2] * len(checks), labels, syndrome.tolist(), self.size)

    def _build(self) -> Code:
        code, parts, masks = self.fitting.code, self.fitting.parts, list(map(mask_of, self.layout))
        words = translates.shortened(code, masks[0], self.translate)
        fits = translates.in_windows(words, self.fitting.windows, masks)
        bits, pieces = unpack_bits(words[fits], code.length), []
        for (w, n), positions in zip(parts, self.layout[2:], strict=True):
            head = bits[:, positions]
            lacking = w - head.sum(axis=1, dtype=np.int64, keepdims=True)
            pieces += [head, np.arange(n - len(positions)) < lacking]
        return from_bits(np.hstack(pieces), as_parameters(parts, self.fitting.u))
