"""A. E. Brouwer's code files. Their directives describe the words, and nothing is executed.

$BASE=16        the words are hexadecimal; by default they are bits
$N=24           the length of the words
$EXEC cycle 7   the words are base words, and each block of 7 positions turns
$EXEC orbit     generators follow, one on each line, then a line "..", then base words
"""

import re
from dataclasses import dataclass, field
from itertools import accumulate
from operator import itemgetter

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.orbits import orbit
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.permutations import Permutation, parse_cycles
from mcwc_search.formats.brouwer_groups import MOST_GENERATORS, expansion_limit, mirrored
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.request import AS_SPEC, Doubt, Request
from mcwc_search.formats.rows import Rows, tidy

DIRECTIVE = re.compile(r"\s*\$[A-Z]+(?:\s*=\s*\w+[\s;,]*$|[\s;,][^$]*$|$)")
"""Matches a line like `$N=24` or `$EXEC orbit`, but not one of LaTeX, like `$C = ...$`."""
_FORM = "Brouwer's format"
_END_OF_LIST = ".."
_SIZE = re.compile(r"[1-9][0-9]{0,8}")
_HEX_WORD = re.compile(r"[0-9A-Fa-f]+")
_BINARY_WORD = re.compile(r"[01|]+")


@dataclass
class _StatedGroup:
    """Generators, or the sizes of blocks that turn together. With neither, the whole word turns."""

    cycle_sizes: list[int] = field(default_factory=list)
    generators: list[str] = field(default_factory=list)

    def develop(self, base_words: Array) -> Array:
        """The orbit of each base word, one after another. Each word is a row of bits."""
        length = base_words.shape[1]
        limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
        generators = self.permutations(length)
        limit = expansion_limit(length, len(generators))
        # For a single position, `itemgetter` would give a bit and not a word. Nothing moves then.
        moves = [itemgetter(*generator) for generator in generators] if length > 1 else []
        words: list[tuple[int, ...]] = []
        for base_word in base_words:
            try:
                words += orbit(tuple(base_word.tolist()), moves, limit - len(words))
            except InputError:
                raise InputError(
                    f"words after expansion: past the limit of {limit:,} for this group"
                ) from None
        return np.frombuffer(b"".join(map(bytes, words)), np.uint8).reshape(-1, length)

    def permutations(self, length: int) -> list[Permutation]:
        if self.generators:
            return [mirrored(parse_cycles(text, length)) for text in self.generators]
        if sum(self.cycle_sizes) > length:
            raise InputError(f"the cycles of $EXEC cycle are longer than the words' {length} bits")
        # The last size repeats while it fits, and the positions that are then left stay fixed.
        sizes = self.cycle_sizes or [length]
        repeats = (length - sum(sizes)) // sizes[-1]
        images: list[int] = []
        for size in sizes + [sizes[-1]] * repeats:
            start = len(images)
            images += [*range(start + 1, start + size), start]
        fixed = range(len(images), length)
        return [(*images, *fixed)]


@dataclass
class _Directives:
    """What the top of a file says. Each field is None if its directive is not there."""

    base: int | None = None
    length: int | None = None
    group: _StatedGroup | None = None


def read(lines: Lines, request: Request) -> Rows:
    """The words of a file that starts with a directive. Base words are developed."""
    directives, lines = _read_directives(lines)
    if lines and lines.texts[-1].strip() == _END_OF_LIST:
        lines = lines[:-1]
    is_hex, length = directives.base == 16, directives.length
    words = _checked_words(lines, is_hex)
    if is_hex and length:
        words = _unpacked(words, length)
    rows = Rows(_FORM, words.texts, words.numbers, "hex" if is_hex else "bits", length=length)
    if not directives.group or not words:
        return rows
    bits = _bits_of_rows(rows, request.claim.length if request.claim else length, request)
    developed = directives.group.develop(bits)
    request.generators = directives.group.permutations(bits.shape[1])
    return Rows(_FORM, _with_bars(developed, model=words.texts[0]), notation="bits")


def _read_directives(lines: Lines) -> tuple[_Directives, Lines]:
    """The directives at the top, and the lines after them."""
    found = _Directives()
    while lines and lines.texts[0].lstrip().startswith("$"):
        number, text = lines.numbers[0], lines.texts[0]
        lines = lines[1:]
        match re.sub("[=,;]", " ", text).split():
            case ["$BASE", "2" | "16" as base] if not found.base:
                found.base = int(base)
            case ["$N", length] if not found.length and _SIZE.fullmatch(length):
                found.length = int(length)
            case ["$EXEC", "cycle", *sizes] if not found.group and all(map(_SIZE.fullmatch, sizes)):
                found.group = _StatedGroup(cycle_sizes=list(map(int, sizes)))
            case ["$EXEC", "orbit"] if not found.group:
                found.group, lines = _read_generators(lines, number)
            case _:
                raise InputError(
                    f"line {number}: {text.strip()[:40]!r} is not $BASE=2, $BASE=16, $N=LENGTH, "
                    "$EXEC cycle SIZES or $EXEC orbit, or comes twice"
                )
    return found, lines


def _read_generators(lines: Lines, directive_line: int) -> tuple[_StatedGroup, Lines]:
    """The group that follows `$EXEC orbit`, and the lines after it."""
    for count, text in enumerate(lines.texts):
        if text.strip() == _END_OF_LIST:
            limits.require_within("generators", count, MOST_GENERATORS)
            return _StatedGroup(generators=lines.texts[:count] or ["()"]), lines[count + 1 :]
    raise InputError(f"line {directive_line}: the generators must end with a line '..'")


def _checked_words(lines: Lines, is_hex: bool) -> Lines:
    """The lines without their spaces, which mean nothing inside a word."""
    if is_hex:
        # A hexadecimal digit grows to four bits, and to more while it is read.
        size = sum(map(len, lines.texts))
        limits.require_within("characters of hexadecimal words", size, limits.FILE_BYTES // 8)
    words = Lines([text.replace(" ", "") for text in tidy(lines.texts)], lines.numbers)
    form, kind = (_HEX_WORD, "hexadecimal word") if is_hex else (_BINARY_WORD, "word of bits")
    for number, text in words:
        if not form.fullmatch(text):
            raise InputError(f"line {number}: {text[:40]!r} is not a {kind}")
    return words


def _unpacked(lines: Lines, length: int) -> Lines:
    """Hexadecimal words of a stated length may follow each other on a line, with no space."""
    digits = (length + 3) // 4
    # A line that is only padded with zeros is one word.
    has_long_line = any(len(text.lstrip("0")) > digits for text in lines.texts)
    has_only_whole_words = all(len(text) % digits == 0 for text in lines.texts)
    if not (has_long_line and has_only_whole_words):
        return lines
    return Lines.numbered(
        (number, text[start : start + digits])
        for number, text in lines
        for start in range(0, len(text), digits)
    )


def _bits_of_rows(rows: Rows, length: int | None, request: Request) -> Array:
    """A row of bits for each word. Without a `length`, the words themselves show it."""
    texts = [text.replace("|", "") for text in rows.texts]
    if rows.notation == "hex":
        texts = [f"{int(text, 16):b}" for text in texts]
        if not length:
            length = max(map(len, texts))
            request.doubt(Doubt("the words do not give their length", AS_SPEC, f"it is {length}"))
        limits.require_within("bits", length * len(texts), limits.FILE_BYTES)
        texts = [text.zfill(length) for text in texts]
    length = length or len(texts[0])
    for index, text in enumerate(texts):
        if len(text) != length or not text:
            raise InvalidError(f"{rows.name(index)} has {len(text)} bits, not {length}")
    return np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, length) - ord("0")


def _with_bars(bits: Array, model: str) -> list[str]:
    """The words as text, with bars between their parts where the model has them."""
    *closed_parts, _ = model.split("|")
    bars = list(accumulate(map(len, closed_parts)))
    characters = np.insert(bits + ord("0"), bars, ord("|"), axis=1)
    return [row.tobytes().decode() for row in characters]
