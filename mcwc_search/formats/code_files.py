"""Reading a code that someone else wrote down: first its rows, then what they mean."""

import re
from collections.abc import Iterator

import numpy as np

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats import (
    brouwer,
    design_xml,
    first_line,
    json_files,
    matrix,
    nested,
    notations,
    npy,
    plain,
    rounds,
    tables,
    titles,
)
from mcwc_search.formats.claimed_reading import claimed_reading
from mcwc_search.formats.default_reading import default_reading
from mcwc_search.formats.layouts import layouts
from mcwc_search.formats.readings import Reading
from mcwc_search.formats.request import COLUMNS, Doubt, Request
from mcwc_search.formats.rows import Rows
from mcwc_search.formats.text import content_lines


def read_code(content: str | bytes, request: Request) -> Code:
    """The code in a text or in the bytes of a .npy file, with its words in the file's order.

    Its distances are not checked yet.

    >>> request = Request()
    >>> print(read_code("name,bits\\nalpha,1100\\nbeta,0011", request).parameters, request.read_as)
    A(4,4,2) bits in a table
    """
    claim = request.claim
    parsed = iter([npy.read(content)]) if isinstance(content, bytes) else _parse(content, request)
    laid_out = (layout for rows in parsed for layout in layouts(rows, request))
    settled = (first_line.settle(rows, claim) for rows in laid_out)
    if not (likeliest := next(settled)):
        return _without_words(claim)
    if claim:
        reading = claimed_reading(likeliest, filter(None, settled), claim, request)
    else:
        reading = default_reading(likeliest, filter(None, settled), request)
    request.notes += reading.rows.notes
    _refuse_words_left_out(reading, request)
    for doubt in reading.rows.doubts:
        request.doubt(doubt)
    request.read_as, request.table = str(reading), reading.rows.table
    return reading.fitting_words(claim, request) if claim and request.repair else reading.code()


def _refuse_words_left_out(reading: Reading, request: Request) -> None:
    """A column that no heading accounts for is not left out if it too holds words."""
    claim, interpreters = request.claim, notations.BY_NAME[reading.notation]
    for column, entries in reading.rows.unexplained.items():
        spelt = [
            text
            for text in entries
            if text and not text.istitle() and re.fullmatch(r"[\w. |]+", text)
        ]
        if not spelt or reading.weight < 2 or (not claim and all(map(str.isdigit, spelt))):
            continue
        for other in interpreters[0](Rows("", spelt), request):
            share = (
                other.share_fitting(claim)
                if claim
                else np.mean(other.ones.counts == reading.weight)
            )
            if 2 * share * len(spelt) >= len(entries):
                raise Doubt(f"{column} could hold words too", "", COLUMNS).refusal()


def _parse(text: str, request: Request) -> Iterator[Rows]:
    """Hand the text to the one parser for its family."""
    notes = request.notes
    if not request.skip_lines and (book := rounds.read(text, request.claim) or matrix.read(text)):
        return iter([book])
    if "<" in text and (xml := design_xml.read(text, request.skip_lines, notes)) is not None:
        return iter([xml])
    if parsed := json_files.read(text, request.skip_lines, notes):
        return parsed
    lines = content_lines(text, request.skip_lines)
    if rows := plain.read_dotted(lines, notes):
        return iter([rows])
    # To --columns, a label is the first column.
    if not request.columns and (rows := plain.read_labelled(lines, notes)):
        return iter([rows])
    start = titles.count_prose(lines)
    opening = "".join(lines.texts[start : start + 1])
    if brouwer.DIRECTIVE.match(opening):
        titles.pass_over(lines[:start], lines[start:], notes)
        return iter([brouwer.read(lines[start:], request)])
    if titles.opens_list(opening) and not tables.is_marked(lines):
        titles.pass_over(lines[:start], lines[start:], notes)
        return nested.read(lines[start:], notes)
    return iter([tables.read(lines, notes)])


def _without_words(claim: Parameters | None) -> Code:
    """Only the empty word, or no word at all, leaves nothing to write down."""
    if not claim or (claim.weight and all(w <= n for w, n in claim.parts)):
        raise InputError("the file holds no words")
    return Code.from_supports(claim, [] if claim.weight else [[]])
