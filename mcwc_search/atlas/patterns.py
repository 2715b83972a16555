"""Patterns, which name sets of cells, and the *coverage*: the cells of the shipped atlas.

A pattern is a SPEC in which any number may be a range, as in "M(2,6..12,4..10,3)". It may also be
"all", for the coverage, or a letter for a part of that. docs/atlas.md lists the letters.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import combinations_with_replacement, product
from math import prod
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell

# The greatest total length that is covered for A(n,d,w), M(m,n,d,w) and T(w1,n1;w2,n2;d).
A_LENGTH = 28
M_LENGTH = 32
T_LENGTH = 20
# A(n,d,w) is also covered up to the length L_LENGTH, for weights up to L_WEIGHT.
L_LENGTH = 64
L_WEIGHT = 8
# The greatest length that is covered for q-ary codes, for each q.
_Q_ARY_LENGTHS = {2: 24, 3: 16, 4: 12, 5: 11}
# The wider coverage, as patterns: q-ary codes, long codes of one part, and longer ones of weight 4.
_WIDER_COVERAGE = {
    "Q": [f"M(4..{length},{q},6..{2 * length},1)" for q, length in _Q_ARY_LENGTHS.items()],
    "L": [
        # At distance 4, heavier codes have millions of words, and the constructions do as well.
        "A(29..64,4,3..6)",
        f"A(29..{L_LENGTH},6..14,4..{L_WEIGHT})",
        "A(29..64,16,9)",
        "A(29..64,18,10)",
        "A(29..36,12,12)",
        "A(29..42,14,14)",
        "A(29..35,18,11..17)",
    ],
    "W": ["A(29..100,4..6,4)"],
}

_NUMBER_OR_RANGE = re.compile(r"(\d{1,20})(?:\.\.(\d{1,20}))?", re.ASCII)
_SPACED_PUNCTUATION = re.compile(r"\s*([^\w\s])\s*")
_ADVICE = 'write a SPEC with ranges, as in "M(2,6..12,4..10,3)", or A, M, T, Q, L, W or all'


class Place(NamedTuple):
    """A place in a table: parameters as the pattern writes them, before they are reduced."""

    letter: str
    """A, M or T."""
    numbers: dict[str, int]
    """The numbers of the SPEC in their order, under names such as "n", "d" and "w1"."""

    @property
    def parameters(self) -> Parameters:
        return Parameters.parse(self.written())

    @property
    def cell(self) -> Cell:
        return Cell.of(self.parameters)

    def written(self, *unknowns: str) -> str:
        """The SPEC, with the names of the unknowns in place of their numbers.

        >>> Place("T", {"w1": 2, "n1": 5, "w2": 3, "n2": 9, "d": 6}).written("n2", "d")
        'T(2,5;3,n2;d)'
        """
        shown = [name if name in unknowns else str(number) for name, number in self.numbers.items()]
        if self.letter != "T":
            return f"{self.letter}({','.join(shown)})"
        *of_parts, distance = shown
        weights, lengths = of_parts[0::2], of_parts[1::2]
        parts = [f"{w},{n}" for w, n in zip(weights, lengths, strict=True)]
        return f"T({';'.join(parts)};{distance})"


def read_pattern(text: str) -> list[Place]:
    """The places of the pattern that allow a word. An odd distance is rounded up.

    >>> [place.written() for place in read_pattern("A(4..5, 3..4, 5)")]
    ['A(5,4,5)']
    >>> [len(read_pattern(name)) for name in "AMT"]
    [650, 543, 2208]
    """
    # NFKC turns the full-width and other special forms of digits and brackets into plain ones.
    plain = unicodedata.normalize("NFKC", text).strip().upper()
    pattern = _SPACED_PUNCTUATION.sub(r"\1", plain)
    if pattern == "ALL":
        return list(_coverage())
    if pattern in ("A", "M", "T"):
        return [place for place in _main_coverage() if place.letter == pattern]
    if pattern in _WIDER_COVERAGE:
        places = [place for part in _WIDER_COVERAGE[pattern] for place in read_pattern(part)]
        return [place for place in places if _is_reduced_and_nontrivial(place)]
    places = [place for place in _places_in_ranges(pattern, text) if _allows_a_word(place)]
    if not places:
        raise InputError(f"no cell of {text[:80]} has a word: each has a weight above its length")
    return places


def covered_cells() -> list[Cell]:
    """Each cell of the coverage, once."""
    return list(dict.fromkeys(place.cell for place in _coverage()))


def _places_in_ranges(pattern: str, as_typed: str) -> Iterator[Place]:
    letter, names = _letter_and_names(pattern, as_typed)
    ranges = {}
    for name, (low, high) in zip(names, _NUMBER_OR_RANGE.findall(pattern), strict=True):
        ranges[name] = range(int(low), int(high or low) + 1)
        if not ranges[name]:
            raise InputError(f"the range {low}..{high} is empty: write the smaller number first")
    # `len` would fail on a huge range.
    count = prod(numbers.stop - numbers.start for numbers in ranges.values())
    limits.require_within("cells in a pattern", count, limits.PATTERN_CELLS)
    least_d, greatest_d = ranges["d"][0], ranges["d"][-1]
    ranges["d"] = range(least_d + least_d % 2, greatest_d + greatest_d % 2 + 1, 2)
    for numbers in product(*ranges.values()):
        yield Place(letter, dict(zip(names, numbers, strict=True)))


def _letter_and_names(pattern: str, as_typed: str) -> tuple[str, list[str]]:
    """Which form of SPEC the pattern has, and the names of its numbers."""
    outline = _NUMBER_OR_RANGE.sub("#", pattern)
    if outline == "A(#,#,#)":
        return "A", ["n", "d", "w"]
    if outline in ("M(#,#,#,#)", "MCWC(#,#,#,#)"):
        return "M", ["m", "n", "d", "w"]
    if re.fullmatch(r"(T|MCWC)\((#,#;)+#\)", outline):
        names = []
        for part in range(1, outline.count(";") + 1):
            names += [f"w{part}", f"n{part}"]
        return "T", [*names, "d"]
    raise InputError(f"cannot read the pattern {as_typed[:80]!r}: {_ADVICE}")


def _allows_a_word(place: Place) -> bool:
    return all(w <= n for w, n in place.parameters.parts)


def _is_reduced_and_nontrivial(place: Place) -> bool:
    numbers = place.numbers
    total_weight = numbers.get("m", 1) * numbers["w"]
    return 2 * numbers["w"] <= numbers["n"] and numbers["d"] < 2 * total_weight


def _coverage() -> Iterator[Place]:
    yield from _main_coverage()
    # The parts L and W overlap.
    wider = {place.written(): place for name in _WIDER_COVERAGE for place in read_pattern(name)}
    yield from wider.values()


def _main_coverage() -> Iterator[Place]:
    """The parts A, M and T of the coverage, up to complements and the order of parts."""
    parts = [(w, n) for n in range(2, A_LENGTH + 1) for w in range(1, n // 2 + 1)]
    for w, n in parts:
        for d in _nontrivial_distances(w):
            yield Place("A", {"n": n, "d": d, "w": w})
    for w, n in parts:
        # With weight 1 these are q-ary codes, which the part Q covers.
        if w > 1:
            for m in range(2, M_LENGTH // n + 1):
                for d in _nontrivial_distances(m * w):
                    yield Place("M", {"m": m, "n": n, "d": d, "w": w})
    for (w1, n1), (w2, n2) in combinations_with_replacement(sorted(parts), 2):
        if n1 + n2 <= T_LENGTH:
            for d in _nontrivial_distances(w1 + w2):
                yield Place("T", {"w1": w1, "n1": n1, "w2": w2, "n2": n2, "d": d})


def _nontrivial_distances(total_weight: int) -> range:
    """At distance 2 all words are a code, and at twice the weight the words are disjoint."""
    return range(4, 2 * total_weight, 2)
