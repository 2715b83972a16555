"""A. E. Brouwer's code files. Their directives describe a group; nothing is executed."""

import re
from dataclasses import dataclass, field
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
_FORM = "Brouwer's format"
_SIZE = re.compile(r"[1-9][0-9]{0,8}")


@dataclass
class _Group:
    """Generators, or blocks that turn together. With neither, the whole word turns."""

    cycle_sizes: list[int] = field(default_factory=list)
    generators: list[str] = field(default_factory=list)

    def develop(self, bits: Array) -> Array:
        """The orbit of each base word, one after another."""
        length = bits.shape[1]
        limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
        generators = self._permutations(length)
        limit = expansion_limit(length, len(generators))
        moves = [itemgetter(*generator) for generator in generators if length > 1]
        words: list[tuple[int, ...]] = []
        for base in bits:
            try:
                words += orbit(tuple(base.tolist()), moves, limit - len(words))
            except InputError:
                past = f"words after expansion: past the limit of {limit:,} for this group"
                raise InputError(past) from None
        return np.frombuffer(b"".join(map(bytes, words)), np.uint8).reshape(-1, length)

    def _permutations(self, length: int) -> list[Permutation]:
        if self.generators:
            return [mirrored(parse_cycles(text, length)) for text in self.generators]
        if sum(self.cycle_sizes) > length:
            raise InputError(f"the cycles of $EXEC cycle are longer than the words' {length} bits")
        sizes = self.cycle_sizes or [length]
        turned: list[int] = []
        for size in sizes + [sizes[-1]] * ((length - sum(sizes)) // sizes[-1]):
            start = len(turned)
            turned += [*range(start + 1, start + size), start]
        return [(*turned, *range(len(turned), length))]


def read(lines: Lines, request: Request) -> Rows:
    settings, group, lines = _directives(lines)
    if lines and lines.texts[-1].strip() == "..":
        lines = lines[:-1]
    hexadecimal = settings.get("$BASE") == 16
    if hexadecimal:
        size = sum(map(len, lines.texts))
        limits.require_within("characters of hexadecimal words", size, limits.FILE_BYTES // 8)
    texts = [text.replace(" ", "") for text in tidy(lines.texts)]
    word = re.compile(r"[0-9A-Fa-f]+" if hexadecimal else r"[01|]+")
    for number, text in zip(lines.numbers, texts, strict=True):
        if not word.fullmatch(text):
            kind = "hexadecimal word" if hexadecimal else "word of bits"
            raise InputError(f"line {number}: {text[:40]!r} is not a {kind}")
    length, numbers = settings.get("$N"), lines.numbers
    if hexadecimal and length:
        texts, numbers = _unpacked(texts, numbers, length)
    rows = Rows(_FORM, texts, numbers, "hex" if hexadecimal else "bits", length=length)
    if not group or not texts:
        return rows
    if request.claim:
        length = request.claim.length
    bits = _bits_of_rows(rows, length, request)
    return Rows(_FORM, _with_bars(group.develop(bits), texts[0]), notation="bits")


def _unpacked(texts: list[str], numbers: list[int], length: int) -> tuple[list[str], list[int]]:
    """Hexadecimal words of a stated length may follow each other on a line, with no space."""
    digits = (length + 3) // 4
    # A line that is only padded with zeros is one word.
    is_packed = any(len(text.lstrip("0")) > digits for text in texts)
    if not is_packed or any(len(text) % digits for text in texts):
        return texts, numbers
    words = [
        (text[start : start + digits], number)
        for text, number in zip(texts, numbers, strict=True)
        for start in range(0, len(text), digits)
    ]
    return [word for word, _ in words], [number for _, number in words]


def _bits_of_rows(rows: Rows, length: int | None, request: Request) -> Array:
    texts = [text.replace("|", "") for text in rows.texts]
    if rows.notation == "hex":
        texts = [f"{int(text, 16):b}" for text in texts]
        if not length:
            length = max(map(len, texts))
            request.doubt(Doubt("the words do not give their length", f"it is {length}", AS_SPEC))
        limits.require_within("bits", length * len(texts), limits.FILE_BYTES)
        texts = [text.zfill(length) for text in texts]
    length = length or len(texts[0])
    for index, text in enumerate(texts):
        if len(text) != length or not text:
            raise InvalidError(f"{rows.name(index)} has {len(text)} bits, not {length}")
    return np.frombuffer("".join(texts).encode(), np.uint8).reshape(-1, length) - ord("0")


def _with_bars(bits: Array, model: str) -> list[str]:
    """The words as text, with their bars where the model has them."""
    bars = [len(model[:place].replace("|", "")) for place, c in enumerate(model) if c == "|"]
    return [row.tobytes().decode() for row in np.insert(bits + ord("0"), bars, ord("|"), axis=1)]


def _directives(lines: Lines) -> tuple[dict[str, int], _Group | None, Lines]:
    """The settings and the group at the top, and the lines after them."""
    settings: dict[str, int] = {}
    group = None
    while lines and lines.texts[0].lstrip().startswith("$"):
        number, text, lines = lines.numbers[0], lines.texts[0], lines[1:]
        match re.sub("[=,;]", " ", text).split():
            case ["$BASE", "2" | "16" as base] if "$BASE" not in settings:
                settings["$BASE"] = int(base)
            case ["$N", length] if "$N" not in settings and _SIZE.fullmatch(length):
                settings["$N"] = int(length)
            case ["$EXEC", "cycle", *sizes] if not group and all(map(_SIZE.fullmatch, sizes)):
                group = _Group(cycle_sizes=list(map(int, sizes)))
            case ["$EXEC", "orbit"] if not group:
                end = next((i for i, t in enumerate(lines.texts) if t.strip() == ".."), None)
                if end is None:
                    raise InputError(f"line {number}: the generators must end with a line '..'")
                limits.require_within("generators", end, MOST_GENERATORS)
                group = _Group(generators=lines.texts[:end] or ["()"])
                lines = lines[end + 1 :]
            case _:
                raise InputError(
                    f"line {number}: {text.strip()[:40]!r} is not $BASE=2, $BASE=16, $N=LENGTH, "
                    "$EXEC cycle SIZES or $EXEC orbit, or comes twice"
                )
    return settings, group, lines
