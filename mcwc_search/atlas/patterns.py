"""Sets of cells: a SPEC in which any number may be a range, or a named part of the coverage."""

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

# The coverage: the most positions of a word in A(n,d,w), M(m,n,d,w) and T(w1,n1;w2,n2;d).
A_LENGTH, M_LENGTH, T_LENGTH = 28, 32, 20
# Light words of one part may be longer.
L_LENGTH, L_WEIGHT = 64, 8
_RANGE = re.compile(r"(\d{1,20})(?:\.\.(\d{1,20}))?", re.ASCII)
_FORMS = 'write a SPEC with ranges, as in "M(2,6..12,4..10,3)", or A, M, T, Q, L, W or all'
# The wider coverage: q-ary codes, long codes of one part, and longer ones of weight 4.
_WIDER = {
    "Q": [f"M(4..{m},{q},6..{2 * m},1)" for q, m in ((2, 24), (3, 16), (4, 12), (5, 11))],
    "L": [
        # At distance 4, heavier words make millions, which the constructions give as well.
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


class Place(NamedTuple):
    """A cell as a pattern writes it: the letter, and the numbers under their names."""

    letter: str
    numbers: dict[str, int]

    @property
    def parameters(self) -> Parameters:
        return Parameters.parse(self.written())

    @property
    def cell(self) -> Cell:
        return Cell.of(self.parameters)

    def written(self, *unknowns: str) -> str:
        """The SPEC, with the names of the unknowns in place of their numbers."""
        shown = [name if name in unknowns else str(x) for name, x in self.numbers.items()]
        if self.letter != "T":
            return f"{self.letter}({','.join(shown)})"
        parts = "".join(f"{w},{n};" for w, n in zip(shown[:-1:2], shown[1::2], strict=True))
        return f"T({parts}{shown[-1]})"


def read_pattern(text: str) -> list[Place]:
    """The cells that have a word. Odd distances round up.

    >>> [place.written() for place in read_pattern("A(4..5, 3..4, 5)")]
    ['A(5,4,5)']
    >>> [len(read_pattern(name)) for name in "AMT"]
    [650, 543, 2208]
    """
    compact = re.sub(r"\s*([^\w\s])\s*", r"\1", unicodedata.normalize("NFKC", text).strip()).upper()
    if compact == "ALL":
        return list(_coverage())
    if compact in ("A", "M", "T"):
        return [place for place in _short_coverage() if place.letter == compact]
    if compact in _WIDER:
        places = [place for pattern in _WIDER[compact] for place in read_pattern(pattern)]
        return [place for place in places if _is_reduced_and_nontrivial(place.numbers)]
    letter, ranges = _ranges(compact, text)
    count = prod(span.stop - span.start for span in ranges.values())
    limits.require_within("cells in a pattern", count, limits.PATTERN_CELLS)
    ranges["d"] = range(2 * -(-ranges["d"][0] // 2), ranges["d"][-1] + 2, 2)
    every = (Place(letter, dict(zip(ranges, x, strict=True))) for x in product(*ranges.values()))
    if found := [place for place in every if all(w <= n for w, n in place.parameters.parts)]:
        return found
    raise InputError(f"no cell of {text[:80]} has a word: each has a weight above its length")


def covered_cells() -> list[Cell]:
    return list(dict.fromkeys(place.cell for place in _coverage()))


def _ranges(compact: str, text: str) -> tuple[str, dict[str, range]]:
    shape = _RANGE.sub("#", compact)
    if shape == "A(#,#,#)":
        letter, names = "A", ["n", "d", "w"]
    elif shape in ("M(#,#,#,#)", "MCWC(#,#,#,#)"):
        letter, names = "M", ["m", "n", "d", "w"]
    elif re.fullmatch(r"(T|MCWC)\((#,#;)+#\)", shape):
        numbers = range(1, shape.count(";") + 1)
        letter, names = "T", [*(f"{name}{i}" for i in numbers for name in "wn"), "d"]
    else:
        raise InputError(f"cannot read the pattern {text[:80]!r}: {_FORMS}")
    ranges = {}
    for name, (low, high) in zip(names, _RANGE.findall(compact), strict=True):
        ranges[name] = range(int(low), int(high or low) + 1)
        if not ranges[name]:
            raise InputError(f"the range {low}..{high} is empty: write the smaller number first")
    return letter, ranges


def _coverage() -> Iterator[Place]:
    yield from _short_coverage()
    wider = {place.written(): place for name in _WIDER for place in read_pattern(name)}
    yield from wider.values()


def _is_reduced_and_nontrivial(numbers: dict[str, int]) -> bool:
    weight = numbers.get("m", 1) * numbers["w"]
    return 2 * numbers["w"] <= numbers["n"] and numbers["d"] < 2 * weight


def _short_coverage() -> Iterator[Place]:
    """Up to complements and the order of parts, for 4 <= d < 2 * weight: the rest is trivial."""
    parts = [(w, n) for n in range(2, A_LENGTH + 1) for w in range(1, n // 2 + 1)]
    for w, n in parts:
        for d in range(4, 2 * w, 2):
            yield Place("A", {"n": n, "d": d, "w": w})
    for w, n in parts:
        for m in range(2, M_LENGTH // n + 1) if w > 1 else ():
            for d in range(4, 2 * m * w, 2):
                yield Place("M", {"m": m, "n": n, "d": d, "w": w})
    for (w1, n1), (w2, n2) in combinations_with_replacement(sorted(parts), 2):
        for d in range(4, 2 * (w1 + w2), 2) if n1 + n2 <= T_LENGTH else ():
            yield Place("T", {"w1": w1, "n1": n1, "w2": w2, "n2": n2, "d": d})
