"""A code as base words in LaTeX, in the style of the paper's appendix.

`point_sets.py` names the points. A group that is not cyclic has its generators written as cycles.
`parsing/papers/` must be able to read back every sentence that is written here.
"""

import textwrap
from collections.abc import Iterator
from typing import NamedTuple

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.compact.orbits import Word, on_supports, orbit
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import NO_HOLE
from mcwc_search.core.permutations import cycles_of
from mcwc_search.formats.brouwer_groups import expansion_limit
from mcwc_search.formats.points import INFINITY, ORDER_OF_POINTS, PrintedPoint
from mcwc_search.formats.writing.groups import ExportedGroup
from mcwc_search.formats.writing.point_sets import (
    latex_point,
    latex_set,
    point_names,
    written_parts,
)

# Inside a document, LaTeX gives \documentclass and \usepackage the same meaning.
_OPENING = r"""% The first and last commands let this file compile alone or in a document.
\ifx\documentclass\usepackage\providecommand{\mathbb}{\mathbf}\else\documentclass{article}%
\usepackage{amssymb}\def\endofbasewords{\end{document}}\begin{document}\fi"""
_CLOSING = r"\csname endofbasewords\endcsname"
# A row of a table in small print holds about this many digits, in the width of LaTeX's article.
_DIGITS_IN_A_ROW = 84
# A table cannot be broken across pages, so a new one starts after this many rows.
_ROWS_IN_A_TABLE = 16
_SOURCE_LINE = 100
_SHORT, _UNDEVELOPED = "s", "*"


class _Representative(NamedTuple):
    word: Word
    orbit_length: int | None
    """None for a word of a partial orbit, which is not developed."""


def write_base_words(certificate: Certificate, group: ExportedGroup) -> Iterator[bytes]:
    """The file's bytes. Words whose orbits leave the code are listed one by one, and marked."""
    code = certificate.code
    length, weight = code.parameters.length, code.parameters.weight
    if not code.words.size:
        raise InputError("the code has no word with a 1, so it has no base words")
    limits.require_within("the length under a group", length, limits.PERMUTED_LENGTH)
    most_words = expansion_limit(weight, max(1, len(group.generators)))
    limits.require_within("words to write as base words", len(code), most_words)

    group = group.with_one_generator_if_cyclic()
    points = point_names(group.generators, length)
    base_words = _base_words(code, group)
    marks, sentences_on_marks = _marks(base_words, group)
    paragraphs = [
        "\n".join(
            [f"% {code.parameters}, {len(code)} words", _OPENING, *_order_comment(code, points)]
        ),
        *_introduction(certificate, group, points),
        *_tables([[points[p] for p in base.word] for base in base_words], marks),
        *map(_wrapped, sentences_on_marks),
        _CLOSING,
    ]
    text = "\n\n".join(paragraphs) + "\n"
    limits.require_within("characters of base words", len(text), limits.BASE_WORDS_CHARACTERS)
    return iter([text.encode()])


def _base_words(code: Code, group: ExportedGroup) -> list[_Representative]:
    """The first word of each orbit. The full orbits come first, and the partial ones last."""
    moves = on_supports(group.generators)
    words = sorted(map(tuple, code.words.tolist()))
    remaining = set(words)
    found = []
    for word in words:
        if word in remaining:
            images = orbit(word, moves, limits.LISTED_WORDS)
            if remaining.issuperset(images):
                found.append(_Representative(word, len(images)))
            else:
                found += [_Representative(image, None) for image in images if image in remaining]
            remaining.difference_update(images)
    return sorted(found, key=lambda base: -(base.orbit_length or 0))


def _marks(base_words: list[_Representative], group: ExportedGroup) -> tuple[list[str], list[str]]:
    """The mark of each base word, and the sentences that explain the marks."""
    lengths = {base.orbit_length for base in base_words}
    short_lengths = {length for length in lengths if length not in (None, group.order)}
    mark_of: dict[int | None, str] = {length: f"({length})" for length in short_lengths}
    sentences = []
    if len(short_lengths) == 1 and group.order:
        [length] = short_lengths
        mark_of[length] = _SHORT
        codewords = "1 codeword" if length == 1 else f"{length} codewords"
        sentences.append(f"Each base codeword marked ${_SHORT}$ generates only {codewords}.")
    elif short_lengths:
        sentences.append("A number above a base codeword says how many codewords it generates.")
    if None in lengths:
        mark_of[None] = _UNDEVELOPED
        sentences.append(f"The codewords marked ${_UNDEVELOPED}$ are not developed.")
    return [mark_of.get(base.orbit_length, "") for base in base_words], sentences


def _introduction(
    certificate: Certificate, group: ExportedGroup, points: list[PrintedPoint]
) -> list[str]:
    parameters = certificate.parameters
    holes = _holes(certificate)
    # With holes, "optimal" speaks only of the codes that have them.
    relation = "=" if certificate.status == "optimal" and not holes else r"\geq"
    sets = [
        f"$X_{{{number}}} = {part.latex}$"
        for number, part in enumerate(written_parts(parameters, points), 1)
    ]
    parts = "part" if len(sets) == 1 else "parts"
    sentences = [
        rf"\noindent ${parameters} {relation} {certificate.size}$.",
        f"The code is constructed on the {parts} {_joined(sets)}.",
    ]
    if holes:
        listed = [f"${latex_set(latex_point(points[p]) for p in hole)}$" for hole in holes]
        sentences.append(f"Its {'hole is' if len(holes) == 1 else 'holes are'} {_joined(listed)}.")
    group_sentence, *generators = _group_sentence(group, points)
    # TeX holds a whole paragraph in its memory, so each generator gets its own.
    paragraphs = [_wrapped(" ".join([*sentences, group_sentence])), *map(_wrapped, generators)]
    return ["\\begin{flushleft}\n" + "\n\n".join(paragraphs) + "\n\\end{flushleft}"]


def _holes(certificate: Certificate) -> list[list[int]]:
    hole_at = certificate._hole_of()
    if hole_at is None:
        return []
    holes: dict[int, list[int]] = {}
    for position, hole in enumerate(hole_at.tolist()):
        if hole != NO_HOLE:
            holes.setdefault(hole, []).append(position)
    return list(holes.values())


def _group_sentence(group: ExportedGroup, points: list[PrintedPoint]) -> list[str]:
    """The sentence on the group. If it has generators to list, each follows as its own piece."""
    if not group.generators:
        return ["The group is trivial, so the following base codewords are all the codewords."]
    start = "The codewords are obtained by developing the following base codewords under"
    if len(group.generators) == 1:
        fixed = [point for point in points if point.name == INFINITY]
        ending = {0: "", 1: r" and fixes $\infty$"}.get(len(fixed), r" and fixes each $\infty_j$")
        return [
            rf"{start} the cyclic group $\mathbb{{Z}}_{{{group.order}}}$, whose generator takes "
            f"$x_i$ to $(x+1)_i${ending}."
        ]
    of_order = f" of order {group.written_order}" if group.written_order else ""
    pieces = [f"{start} the group{of_order} generated by"]
    for number, generator in enumerate(group.generators, 1):
        # TeX breaks no line at a comma in a formula, so the cycles are set as text.
        cycles = " ".join(f"({', '.join(map(str, cycle))})" for cycle in cycles_of(generator))
        pieces.append(
            f"$g_{{{number}}}$ = {cycles}{'.' if number == len(group.generators) else ','}"
        )
    return pieces


def _order_comment(code: Code, points: list[PrintedPoint]) -> Iterator[str]:
    """A reader numbers the points as the sets list them. Any other order is kept in a comment."""
    parts = written_parts(code.parameters, points)
    if [point for part in parts for point in part.points] != points:
        names = " ".join(map(str, points)).replace(INFINITY, "inf")
        for line in textwrap.wrap(names, _SOURCE_LINE - len(ORDER_OF_POINTS)):
            yield f"% {ORDER_OF_POINTS} {line}"


def _tables(words: list[list[PrintedPoint]], marks: list[str]) -> Iterator[str]:
    """Arrays of words as in the paper. Words that are wider than the page get paragraphs."""
    # A comma with its space is about one and a half digits wide, and so is each bracket and gap.
    widest = max(sum(len(str(x).replace("_", "")) + 1.5 for x in word) for word in words)
    columns = int(_DIGITS_IN_A_ROW / (widest + max(map(len, marks)) + 4.5))
    comma = ", " if columns else r",\allowbreak "
    cells = [
        rf"\langle {comma.join(map(latex_point, word))} \rangle" + (f"^{{{mark}}}" if mark else "")
        for word, mark in zip(words, marks, strict=True)
    ]
    if not columns:
        paragraphs = "\n\n".join(_wrapped(f"${cell}$") for cell in cells)
        yield f"\\begin{{flushleft}}\\scriptsize\n{paragraphs}\n\\end{{flushleft}}"
        return
    rows = [" &\n".join(cells[first : first + columns]) for first in range(0, len(cells), columns)]
    for first in range(0, len(rows), _ROWS_IN_A_TABLE):
        body = " \\\\\n".join(rows[first : first + _ROWS_IN_A_TABLE])
        opening = rf"\[\begin{{array}}{{{'l' * columns}}}"
        yield "\n".join([r"{\scriptsize", opening, body, r"\end{array}\]", "}"])


def _joined(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def _wrapped(paragraph: str) -> str:
    return textwrap.fill(paragraph, _SOURCE_LINE, break_long_words=False, break_on_hyphens=False)
