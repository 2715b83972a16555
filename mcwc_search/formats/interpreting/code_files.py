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
from mcwc_search.formats.interpreting.stated_groups import check_program_groups
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.forms import parse
from mcwc_search.formats.parsing.papers.signs import may_hold_base_words
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.request import COLUMNS, Doubt, PassedOver, Request
from mcwc_search.formats.rows import Rows
from mcwc_search.formats.spelling import Spelling
from mcwc_search.formats.statements import check_remark

_SPELT_LIKE_A_WORD = re.compile(r"[\w. |]+")


def read_code(file: UserFile, request: Request) -> Code:
    """The code in a file, with its words in the file's order. Its distances are not checked yet.

    Afterwards the request tells how the file was read, and what was passed over.

    >>> request = Request()
    >>> code = read_code(UserFile("name,bits\\nalpha,1100\\nbeta,0011"), request)
    >>> print(code.parameters, request.read_as)
    A(4,4,2) bits in a table
    """
    is_printed = may_hold_base_words(file, request)
    if not is_printed and not request.group:
        return _listed_code(file, request)
    # This is imported late, since few files need it.
    from mcwc_search.formats.interpreting import base_words

    developed = base_words.read_base_words(file.text, request) if is_printed else None
    if developed is not None:
        return developed
    if not request.group:
        request.notes.append("the words are taken as they stand; --group would develop them")
        return _listed_code(file, request)
    # The group acts on the positions, so there must be no doubt about those.
    request.exact = True
    return base_words.develop_code(_listed_code(file, request), request)


def _listed_code(file: UserFile, request: Request) -> Code:
    """The words that the file lists, in any form but that of a printed table of base words."""
    if request.case:
        raise InputError("--case chooses among tables of base words, and the file has none")
    reading = _chosen_reading(file, request)
    # By now the claim may be the parameters that the file itself states.
    claim = request.claim
    if not reading:
        return _without_words(claim)
    _account_for_the_rest(file, reading, request)
    if claim and request.repair:
        return reading.fitting_words(claim, request)

    code = reading.code()
    stated = request.stated.parameters()
    parts_are_stated = stated is not None and stated.parts == code.parameters.parts
    parts_are_marked = reading.cuts is not None or reading.rows.has_bars
    request.parts_are_inferred = not (claim or parts_are_stated or parts_are_marked)
    request.stated.check(code, is_q_ary=reading.notation == "symbols")
    if request.stated.groups:
        check_program_groups(code, request)
    if not claim:
        for passed in request.passed_over:
            if passed.role in ("a title", "a comment"):
                check_remark(passed.line, passed.text, code)
    return code


def _chosen_reading(file: UserFile, request: Request) -> Reading | None:
    """The likeliest reading, unless the file's own parameters call for another."""
    try:
        reading = _likeliest_reading(file, request)
    except InputError:
        if as_stated := _reading_as_stated(file, request):
            return as_stated
        raise
    stated = request.stated.parameters()
    if reading and stated and reading.weight != stated.weight:
        return _reading_as_stated(file, request) or reading
    return reading


def _likeliest_reading(file: UserFile, request: Request) -> Reading | None:
    """None if the file has no rows."""
    # Each further layout costs a pass over the file, so it is made only when it is asked for.
    candidates = (
        first_line.without_parameters(layout, request.claim)
        for rows in parse(file, request)
        for layout in layouts(rows, request)
    )
    likeliest = next(candidates)
    if not likeliest:
        return None
    others = filter(None, candidates)
    if request.claim:
        return claimed_reading(likeliest, others, request.claim, request)
    return default_reading(likeliest, others, request)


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
    for title, cells in rows.unexplained.items():
        if _holds_words_too(cells, reading, request):
            raise Doubt(f"{title} could hold words too", COLUMNS).refusal()
    for doubt in rows.doubts:
        request.doubt(doubt)
    request.read_as = str(reading)
    if reading.notation == "symbols":
        request.spelling = Spelling(reading.alphabet, first_number=reading.base)
    request.table = rows.table
    request.word_lines = rows.lines

    skipped = file.text.split("\n", request.skip_lines)[: request.skip_lines]
    request.passed_over += [PassedOver(line, "asked", text) for line, text in Lines.of(skipped)]
    request.passed_over += rows.passed_over
    request.left_out = possible_words_left_out(reading, request) + file.sheets_left_out


def _holds_words_too(cells: list[str], reading: Reading, request: Request) -> bool:
    """Whether half the cells of a column that was left out are words in the reading's notation."""
    # A capitalised cell, like "Actb" or "Fed", is a name even if it is also hexadecimal.
    spelt = [cell for cell in cells if _SPELT_LIKE_A_WORD.fullmatch(cell) and not cell.istitle()]
    # Any small number is a word of weight 1, and without a claim any count might be a mask.
    are_just_numbers = not request.claim and all(map(str.isdigit, spelt))
    if not spelt or reading.weight < 2 or are_just_numbers:
        return False
    for other in notations.usual_readings(reading.notation, Rows("", spelt), request):
        if request.claim:
            share = other.share_fitting(request.claim)
        else:
            share = float(np.mean(other.ones.counts == reading.weight))
        if 2 * share * len(spelt) >= len(cells):
            return True
    return False


def _without_words(claim: Parameters | None) -> Code:
    """An empty file is right only where a code has nothing to write down."""
    if claim and claim.weight == 0:
        return Code.from_supports(claim, [[]])
    if claim and any(weight > length for weight, length in claim.parts):
        return Code.from_supports(claim, [])
    raise InputError("the file holds no words")
