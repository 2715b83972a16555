"""Reading a code that someone else wrote down: first its rows, then what they mean."""

import re
from contextlib import suppress

import numpy as np

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting import first_line, notations
from mcwc_search.formats.interpreting.claimed_reading import claimed_reading
from mcwc_search.formats.interpreting.default_reading import default_reading
from mcwc_search.formats.interpreting.layouts import layouts
from mcwc_search.formats.interpreting.left_out import possible_words_left_out
from mcwc_search.formats.interpreting.readings import Reading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.forms import parse
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.request import COLUMNS, Doubt, PassedOver, Request
from mcwc_search.formats.rows import Rows
from mcwc_search.formats.statements import check_remark


def read_code(file: UserFile, request: Request) -> Code:
    """The code in a file, with its words in the file's order. Its distances are not checked yet.

    >>> request = Request()
    >>> code = read_code(UserFile("name,bits\\nalpha,1100\\nbeta,0011"), request)
    >>> print(code.parameters, request.read_as)
    A(4,4,2) bits in a table
    """
    try:
        reading = _likeliest_reading(file, request)
    except InputError:
        if not (reading := _reading_as_stated(file, request)):
            raise
    else:
        stated = request.stated.parameters()
        if reading and stated and reading.weight != stated.weight:
            reading = _reading_as_stated(file, request) or reading
    claim = request.claim
    if not reading:
        return _without_words(claim)
    _account_for_the_rest(file, reading, request)
    if claim and request.repair:
        return reading.fitting_words(claim, request)
    code = reading.code()
    request.stated.check(code, is_q_ary=reading.notation == "symbols")
    if not claim:
        for passed in request.passed_over:
            if passed.role in ("a title", "a comment"):
                check_remark(passed.line, passed.text, code)
    return code


def _likeliest_reading(file: UserFile, request: Request) -> Reading | None:
    """None if the file has no rows."""
    claim = request.claim
    parsed = parse(file, request)
    laid_out = (layout for rows in parsed for layout in layouts(rows, request))
    settled = (first_line.settle(rows, claim) for rows in laid_out)
    if not (likeliest := next(settled)):
        return None
    if claim:
        return claimed_reading(likeliest, filter(None, settled), claim, request)
    return default_reading(likeliest, filter(None, settled), request)


def _reading_as_stated(file: UserFile, request: Request) -> Reading | None:
    """A file's own parameters can settle its notation, as --as does."""
    stated = request.stated.parameters()
    if request.claim or not stated:
        return None
    second_try = request.afresh(stated)
    with suppress(InputError):
        reading = _likeliest_reading(file, second_try)
        if reading and reading.share_fitting(stated) >= reading.rows.enough:
            request.adopt(second_try)
            return reading
    return None


def _account_for_the_rest(file: UserFile, reading: Reading, request: Request) -> None:
    """Tell the request how the file was read, and of all that is no part of the words."""
    rows = reading.rows
    request.notes += rows.notes
    _refuse_words_left_out(reading, request)
    for doubt in rows.doubts:
        request.doubt(doubt)
    request.read_as, request.table, request.word_lines = str(reading), rows.table, rows.lines
    skipped = file.text.split("\n", request.skip_lines)[: request.skip_lines]
    request.passed_over += [PassedOver(n, "asked", text) for n, text in Lines.of(skipped)]
    request.passed_over += rows.passed_over
    request.left_out = possible_words_left_out(reading, request)
    request.left_out += file.sheets_left_out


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


def _without_words(claim: Parameters | None) -> Code:
    """Only the empty word, or no word at all, leaves nothing to write down."""
    if not claim or (claim.weight and all(w <= n for w, n in claim.parts)):
        raise InputError("the file holds no words")
    return Code.from_supports(claim, [] if claim.weight else [[]])
