"""Reading a code that someone else wrote down: first its rows, then what they mean."""

from collections.abc import Iterator
from itertools import chain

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
    npy,
    plain,
    rounds,
    tables,
    titles,
)
from mcwc_search.formats.fitting import fit
from mcwc_search.formats.presuming import presume
from mcwc_search.formats.request import Notation, Request
from mcwc_search.formats.rows import Rows, are_bits, cells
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
    layouts = (first_line.settle(rows, claim) for rows in parsed)
    if not (likeliest := next(layouts)):
        return _without_words(claim)
    others = filter(None, layouts)
    if claim:
        reading = fit(likeliest, chain(others, _several_to_a_row(likeliest, claim)), claim, request)
    else:
        reading = presume(likeliest, others, request)
    request.notes += reading.rows.notes
    for doubt in reading.rows.doubts:
        request.doubt(doubt)
    request.read_as, request.table = str(reading), reading.rows.table
    return reading.fitting_words(claim, request) if claim and request.repair else reading.code()


def _parse(text: str, request: Request) -> Iterator[Rows]:
    """Hand the text to the one parser for its family."""
    notes = request.notes
    if not request.skip_lines and (book := rounds.read(text, request.claim) or matrix.read(text)):
        return iter([book])
    if "<" in text and (xml := design_xml.read(text, request.skip_lines, notes)) is not None:
        return iter([xml])
    if layouts := json_files.read(text, request.skip_lines, notes):
        return layouts
    lines = content_lines(text, request.skip_lines)
    if rows := plain.read_dotted(lines, notes) or plain.read_labelled(lines, notes):
        return iter([rows])
    start = titles.count_prose(lines)
    opening = "".join(lines.texts[start : start + 1])
    if brouwer.DIRECTIVE.match(opening):
        titles.pass_over(lines[:start], lines[start:], notes)
        return iter([brouwer.read(lines[start:], request)])
    if titles.opens_list(opening) and not tables.is_marked(lines):
        titles.pass_over(lines[:start], lines[start:], notes)
        return nested.read(lines[start:], notes)
    return tables.read(lines, notes)


def _several_to_a_row(rows: Rows, claim: Parameters) -> Iterator[Rows]:
    """Papers set short words side by side, as in `124 235 346`, and programs print one line."""
    if rows.notation or all(len(row) < 2 for row in rows.sample):
        return
    widths = {len(cell) for row in rows.sample for cell in row}
    notes = (*rows.notes, "each cell is taken as a word")
    if len(rows) == 1 and rows.numbers and rows.numbers.entries.max() > 2 * claim.length:
        yield Rows(rows.form, cells(rows.text), notes=notes)
    elif len(widths) == 1 and min(widths) > 2:
        notation: Notation = "bits" if are_bits(rows.sample) else "digits"
        yield Rows(rows.form, cells(rows.text), notation=notation, notes=notes)


def _without_words(claim: Parameters | None) -> Code:
    """Only the empty word, or no word at all, leaves nothing to write down."""
    if not claim or (claim.weight and all(w <= n for w, n in claim.parts)):
        raise InputError("the file holds no words")
    return Code.from_supports(claim, [] if claim.weight else [[]])
