"""A code as base words in LaTeX, in the style of the paper's appendix.

Under a cyclic group, the point x_i is place x of cycle i, and the fixed points are infinities.
Under any other group the points are the positions, and the generators are written out as cycles.
`parsing/papers/` must be able to read back every sentence that is written here.
"""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.compact.orbits import Word, on_supports, orbit
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import NO_HOLE
from mcwc_search.core.permutations import cycles_of
from mcwc_search.formats.brouwer_groups import expansion_limit
from mcwc_search.formats.points import INFINITY, NO_SUBSCRIPT, ORDER_OF_POINTS, PrintedPoint
from mcwc_search.formats.writing.groups import ExportedGroup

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
# A list of more numbers in a row than this is written with dots.
_MOST_NUMBERS_IN_FULL = 4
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
    points = _point_names(group, length)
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


def _point_names(group: ExportedGroup, length: int) -> list[PrintedPoint]:
    """The point at each position."""
    if len(group.generators) != 1:
        return list(map(PrintedPoint, range(length)))
    point_at = {
        position: PrintedPoint(x, subscript)
        for subscript, cycle in enumerate(cycles_of(group.generators[0]))
        for x, position in enumerate(cycle)
    }
    fixed = [position for position in range(length) if position not in point_at]
    for subscript, position in enumerate(fixed, 1):
        point_at[position] = PrintedPoint(INFINITY, subscript if len(fixed) > 1 else NO_SUBSCRIPT)
    return [point_at[position] for position in range(length)]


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
        f"$X_{{{number}}} = {_union(points[span.start : span.stop], points)}$"
        for number, span in enumerate(parameters.spans, 1)
    ]
    parts = "part" if len(sets) == 1 else "parts"
    sentences = [
        rf"\noindent ${parameters} {relation} {certificate.size}$.",
        f"The code is constructed on the {parts} {_joined(sets)}.",
    ]
    if holes:
        listed = [f"${_set_of(_latex(points[p]) for p in hole)}$" for hole in holes]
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


def _terms(
    part: Sequence[PrintedPoint], points: Sequence[PrintedPoint]
) -> Iterator[tuple[str, list[PrintedPoint]]]:
    """The sets whose union is the part, each in LaTeX and with its points in their order."""
    cycle_length = {
        point.subscript: point.name + 1
        for point in sorted(points, key=PrintedPoint.sort_key)
        if isinstance(point.name, int)
    }
    moved = sorted((point for point in part if point.name != INFINITY), key=PrintedPoint.sort_key)
    if moved and moved[0].is_plain_number:
        yield _numbers([int(point.name) for point in moved]), moved
        return
    # A generator that exchanges parts has cycles that lie only partly in each.
    whole: dict[int, list[PrintedPoint]] = {}
    scattered = []
    for subscript, run in groupby(moved, key=lambda point: point.subscript):
        cycle = list(run)
        if len(cycle) == cycle_length[subscript]:
            whole.setdefault(len(cycle), []).extend(cycle)
        else:
            scattered += cycle
    for order, members in whole.items():
        subscripts = _numbers([point.subscript for point in members[::order]])
        yield rf"(\mathbb{{Z}}_{{{order}}} \times {subscripts})", members
    fixed = [point for point in part if point.name == INFINITY]
    if len(fixed) > _MOST_NUMBERS_IN_FULL:
        yield rf"(\{{\infty\}} \times {_numbers([point.subscript for point in fixed])})", fixed
    else:
        scattered += fixed
    if scattered:
        yield _set_of(map(_latex, scattered)), scattered


def _union(part: Sequence[PrintedPoint], points: Sequence[PrintedPoint]) -> str:
    terms = [text for text, _ in _terms(part, points)]
    return r" \cup ".join(terms) if len(terms) > 1 else terms[0].removeprefix("(").removesuffix(")")


def _order_comment(code: Code, points: list[PrintedPoint]) -> Iterator[str]:
    """A reader numbers the points as the sets list them. Any other order is kept in a comment."""
    parts = [points[span.start : span.stop] for span in code.parameters.spans]
    as_listed = [x for part in parts for _, members in _terms(part, points) for x in members]
    if as_listed != points:
        names = " ".join(map(str, points)).replace(INFINITY, "inf")
        for line in textwrap.wrap(names, _SOURCE_LINE - len(ORDER_OF_POINTS)):
            yield f"% {ORDER_OF_POINTS} {line}"


def _numbers(numbers: list[int]) -> str:
    first, last = numbers[0], numbers[-1]
    if last - first + 1 == len(numbers) > _MOST_NUMBERS_IN_FULL:
        return rf"\{{{first}, {first + 1}, \ldots, {last}\}}"
    return _set_of(map(str, numbers))


def _set_of(items: Iterable[str]) -> str:
    texts = list(items)
    comma = r",\allowbreak " if len(texts) > _MOST_NUMBERS_IN_FULL else ", "
    return rf"\{{{comma.join(texts)}\}}"


def _latex(point: PrintedPoint) -> str:
    name = r"\infty" if point.name == INFINITY else str(point.name)
    return name if point.subscript == NO_SUBSCRIPT else f"{name}_{{{point.subscript}}}"


def _tables(words: list[list[PrintedPoint]], marks: list[str]) -> Iterator[str]:
    """Arrays of words as in the paper. Words that are wider than the page get paragraphs."""
    # A comma with its space is about one and a half digits wide, and so is each bracket and gap.
    widest = max(sum(len(str(x).replace("_", "")) + 1.5 for x in word) for word in words)
    columns = int(_DIGITS_IN_A_ROW / (widest + max(map(len, marks)) + 4.5))
    comma = ", " if columns else r",\allowbreak "
    cells = [
        rf"\langle {comma.join(map(_latex, word))} \rangle" + (f"^{{{mark}}}" if mark else "")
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
