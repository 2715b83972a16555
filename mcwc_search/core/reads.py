"""Turning reads, as a user has them, into rows of bits.

A read is given as bits. For a q-ary code it may instead have a symbol for each part. An unknown
symbol, such as N, then leaves its part without a 1. So in the distance to a word, which always
counts bits, a wrong symbol counts 2 and an unknown one counts 1.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from mcwc_search.core.alphabets import DNA, Alphabet, is_q_ary, places_of_symbols, require_can_spell
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters

UNKNOWN = -1
"""The place of an unknown symbol."""
_NO_SYMBOL = -2
_MARKS_OF_UNKNOWN = "Nn.?"
# Sequencers put a plus between the two indexes of a sample.
_SEPARATORS = " \t,;|+[]()\"'"
_TO_SPACES = str.maketrans(dict.fromkeys(_SEPARATORS, " "))
_TO_NOTHING = str.maketrans(dict.fromkeys(_SEPARATORS))
_ASCII_CHARACTERS = 128
# Reads are handled in batches of about this many bits, which bounds the memory for the work.
_BITS_PER_BATCH = 2**22

NameOfRead = Callable[[int], str]
"""Says how a message speaks of the read with this index, such as "line 7"."""


class ReadBits(NamedTuple):
    bits: Array
    """A row of bytes for each read, each of which is 0 or 1."""
    ones_outside: Array | int = 0
    """For each read, how many of its symbols are in the alphabet but past the end of their part.

    Each is a 1 that no word has, and that has no column in `bits`.
    """


def without_separators(text: str) -> str:
    return text.translate(_TO_NOTHING)


class ReadConverter:
    """Converts the reads for one code.

    With no alphabet, the symbols are numbers from 0, and if q = 4 they may also be A, C, G and T.

    >>> converter = ReadConverter(Parameters.parse("M(2,4,4,1)"), None)
    >>> converter.from_texts(["CN", "1000|0001"], str).bits.tolist()
    [[0, 1, 0, 0, 0, 0, 0, 0], [1, 0, 0, 0, 0, 0, 0, 1]]
    """

    def __init__(self, spec: Parameters, alphabet: Alphabet | None) -> None:
        self.spec = spec
        self.batch_size = 1 + _BITS_PER_BATCH // max(1, spec.length)
        self.symbol_count = len(spec.lengths) if is_q_ary(spec) else None
        """How many symbols a read has. It is None if reads can only be bits."""
        if alphabet:
            require_can_spell(alphabet, spec)
        q = max(spec.lengths) if self.symbol_count else 0
        self._alphabet = alphabet or tuple(map(str, range(q)))
        self._place_of = dict.fromkeys(_MARKS_OF_UNKNOWN, UNKNOWN) if self.symbol_count else {}
        if not alphabet and q == len(DNA):
            self._place_of |= places_of_symbols(DNA)
        self._place_of |= places_of_symbols(self._alphabet)
        self._may_be_run_together = all(len(symbol) == 1 for symbol in self._alphabet)

    @property
    def expected(self) -> str:
        """What a read must consist of, for a message."""
        bits = f"{self.spec.length} bits"
        return f"{self.symbol_count} symbols or {bits}" if self.symbol_count else bits

    def from_array(self, reads: Array, name_of: NameOfRead) -> ReadBits:
        """Convert rows of numbers. A row of symbols has their places, and -1 for an unknown one."""
        width = reads.shape[1]
        if width == self.spec.length:
            is_one = reads == 1
            _require_all(is_one | (reads == 0), reads, "a bit", name_of)
            return ReadBits(np.ascontiguousarray(is_one).view(np.uint8))
        if width != self.symbol_count:
            raise InputError(f"a read for {self.spec} has {self.expected}, but these have {width}")
        is_place = np.isin(reads, range(UNKNOWN, len(self._alphabet)))
        _require_all(is_place, reads, f"a symbol from 0 to {len(self._alphabet) - 1}", name_of)
        return self._from_places(reads.astype(int))

    def from_texts(self, texts: Sequence[str], name_of: NameOfRead) -> ReadBits:
        """Convert strings. Spaces, commas and the like may stand between the bits or symbols."""
        converted = self.from_uniform_lines("\n".join(texts) + "\n")
        # A text with a line break in it would have become two reads.
        if converted and len(converted.bits) == len(texts):
            return converted
        bit_strings: dict[int, str] = {}
        places: dict[int, list[int]] = {}
        for index, text in enumerate(texts):
            if self.is_bits(text):
                bit_strings[index] = without_separators(text)
            elif (places_in_read := self._places(text)) is not None:
                places[index] = places_in_read
            else:
                raise InputError(f"{name_of(index)} {self.fault(text)}")

        bits = np.zeros((len(texts), self.spec.length), np.uint8)
        ones_outside = np.zeros(len(texts), int)
        digits = np.frombuffer("".join(bit_strings.values()).encode(), np.uint8)
        bits[list(bit_strings)] = digits.reshape(-1, self.spec.length) - ord("0")
        if places:
            rows = list(places)
            bits[rows], ones_outside[rows] = self._from_places(np.array(list(places.values())))
        return ReadBits(bits, ones_outside)

    def is_bits(self, text: str) -> bool:
        """Whether the text is a read that is written as bits."""
        characters = without_separators(text)
        return len(characters) == self.spec.length and not characters.strip("01")

    def is_read(self, text: str) -> bool:
        return self.is_bits(text) or self._places(text) is not None

    def share_of_symbols(self, text: str) -> float:
        """How much of the text is bits or symbols. That tells a damaged read from a title."""
        entries = self._entries(text)
        known_count = sum(entry in self._place_of or not entry.strip("01") for entry in entries)
        return known_count / max(1, len(entries))

    def fault(self, text: str) -> str:
        """Why the text is no read, as the end of a sentence."""
        characters = without_separators(text)
        if self.symbol_count and len(characters) != self.spec.length:
            entries = self._entries(text)
            strays = [entry for entry in entries if entry not in self._place_of]
            what = f"one of {','.join(self._alphabet):.60} or N; --alphabet gives other symbols"
        else:
            entries = list(characters)
            strays = [entry for entry in entries if entry not in "01"]
            what = "a bit"
        if strays:
            return f"has {strays[0]!r:.30} in {text.strip()!r:.50}, which is not {what}"
        count = "1 entry" if len(entries) == 1 else f"{len(entries)} entries"
        return f"has {count}, but a read for {self.spec} has {self.expected}"

    def _entries(self, text: str) -> list[str]:
        if self._may_be_run_together:
            return list(without_separators(text))
        return text.translate(_TO_SPACES).split()

    def _places(self, text: str) -> list[int] | None:
        """The place of each symbol, or None if the text is not a read in symbols."""
        places = [self._place_of.get(entry, _NO_SYMBOL) for entry in self._entries(text)]
        return places if len(places) == self.symbol_count and _NO_SYMBOL not in places else None

    def from_uniform_lines(self, text: str) -> ReadBits | None:
        """The quick way, for flawless lines that are all bits, or all one character a symbol."""
        text = without_separators(text)
        width = text.find("\n")
        if width < 1 or len(text) % (width + 1) or not text.isascii():
            return None
        lines = np.frombuffer(text.encode(), np.uint8).reshape(-1, width + 1)
        codes, line_ends = lines[:, :-1], lines[:, -1]
        if (line_ends != ord("\n")).any():
            return None
        if width == self.spec.length:
            bits = codes - ord("0")
            if bits.max(initial=0) <= 1:
                return ReadBits(bits)
        if width == self.symbol_count and self._may_be_run_together:
            characters = map(chr, range(_ASCII_CHARACTERS))
            place_by_code = [self._place_of.get(character, _NO_SYMBOL) for character in characters]
            places = np.array(place_by_code)[codes]
            if places.min() > _NO_SYMBOL:
                return self._from_places(places)
        return None

    def _from_places(self, places: Array) -> ReadBits:
        part_starts = np.array([span.start for span in self.spec.spans])
        is_outside = places >= self.spec.lengths
        rows, parts = np.nonzero((places != UNKNOWN) & ~is_outside)
        bits = np.zeros((len(places), self.spec.length), np.uint8)
        bits[rows, part_starts[parts] + places[rows, parts]] = 1
        return ReadBits(bits, is_outside.sum(axis=1))


def _require_all(is_valid: Array, reads: Array, what: str, name_of: NameOfRead) -> None:
    if not is_valid.all():
        row, column = np.argwhere(~is_valid)[0].tolist()
        raise InputError(f"{name_of(row)} has {reads[row, column]}, which is not {what}")
