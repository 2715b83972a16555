"""Choosing the reading that fits stated parameters.

Readings are tried from the most usual to the least. The first that makes words of at least half
the rows is taken, and any other rows are faults of the code. So a damaged code stays invalid even
if a rarer reading happens to fit all of it. Distances play no part, except between equals.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting import first_line, notations
from mcwc_search.formats.interpreting.default_reading import (
    base_doubt,
    looks_like_bits,
    meaningless_cell,
    refuse_unsettled,
)
from mcwc_search.formats.interpreting.notations import Interpreter
from mcwc_search.formats.interpreting.readings import Reading
from mcwc_search.formats.request import COLUMNS, Doubt, Request
from mcwc_search.formats.rows import Rows, rises

_ENOUGH = 0.5


def claimed_reading(
    likeliest: Rows, others: Iterable[Rows], claim: Parameters, request: Request
) -> Reading:
    usual: list[Reading] | None = None
    for rows, interpreters in _attempts(chain([likeliest], others), claim, request):
        readings = [reading for read in interpreters for reading in read(rows, request)]
        shares = {reading: reading.share_fitting(claim) for reading in readings}
        most = max(shares.values(), default=0)
        best = [reading for reading in readings if shares[reading] == most]
        if most >= rows.enough:
            reading = _among_equals(best, request) if most == 1 else best[0]
            _doubt_near_rivals(reading, shares, request)
            return _with_header_settled(reading, claim, request)
        if usual is None:
            usual = best
    refuse_unsettled(likeliest)
    if not usual:
        raise meaningless_cell(likeliest, request)
    _refuse_if_no_row_is_a_word(usual[0], claim, request)
    if likeliest.table and len(likeliest.table.word_columns) > 1 and not request.columns:
        request.notes.append(f"if a column is no part of the words, list the others in {COLUMNS}")
    return usual[0]


def _refuse_if_no_row_is_a_word(reading: Reading, claim: Parameters, request: Request) -> None:
    """Such a file is invalid if it plainly lists words. Otherwise we have not understood it."""
    rows = reading.rows
    if request.notation or rows.notation or reading.notation != "supports":
        return
    has_the_weight = (reading.ones.counts == claim.weight).any()
    is_outside = 2 * np.count_nonzero(reading.ones.entries >= claim.length) > len(
        reading.ones.entries
    )
    if not has_the_weight and (is_outside or not all(map(rises, rows.sample))):
        raise InputError(
            f"no row is a word of {claim}, in any notation: write a word in each row, or say how "
            f"they are written with --notation or {COLUMNS}"
        )


def _attempts(
    layouts: Iterable[Rows], claim: Parameters, request: Request
) -> Iterator[tuple[Rows, list[Interpreter]]]:
    """The usual notations for each choice of rows, and only then the rarer ones."""
    later = []
    for rows in layouts:
        usual, *rarer = _ranks(rows, claim, request)
        yield rows, usual
        later += [(rows, interpreters) for interpreters in rarer]
    yield from later


def _ranks(rows: Rows, claim: Parameters, request: Request) -> list[list[Interpreter]]:
    """The notations from the most usual to the least. Those of one rank are equally likely."""
    if notation := request.notation or rows.notation:
        return [[interpreter] for interpreter in notations.BY_NAME[notation]]
    usual: list[Interpreter] = [notations.bits]
    rare: list[Interpreter] = []
    # Bits of the wrong length would pass for hexadecimal of the same weight.
    if not looks_like_bits(rows):
        usual.insert(0, notations.supports)
        rare += [notations.digits, notations.integers, notations.hexadecimal]
    elif len(rows.sample[0]) == claim.weight:
        usual.append(notations.supports)
    # With unequal alphabets, damaged supports can pass for symbols.
    if len(claim.parts) > 1 and len(set(claim.parts)) == 1:
        usual.append(notations.symbols)
    else:
        rare.insert(0, notations.symbols)
    by_column: list[Interpreter] = [notations.bit_columns, notations.support_columns]
    return [usual, [notations.supports_by_part, *by_column], rare]


def _among_equals(readings: list[Reading], request: Request) -> Reading:
    """The first of the readings that fit every row, if the others would not change the verdict."""
    first, *others = readings
    rivals = [r for r in others if not np.array_equal(r.ones.entries, first.ones.entries)]
    if foreign := [rival for rival in rivals if rival.notation != first.notation]:
        doubt = _notation_doubt(first, foreign[0])
        if len({_is_valid(reading) for reading in [first, *foreign]}) > 1:
            raise doubt.refusal()
        request.doubt(doubt)
    elif any(rival.base != first.base for rival in rivals) and first.rows.base is None:
        request.doubt(base_doubt(first))
    return first


def _doubt_near_rivals(taken: Reading, shares: dict[Reading, float], request: Request) -> None:
    """A notation that fits all rows but one may be the right one, of a code with a wrong word."""
    size = len(taken.rows)
    for rival, share in shares.items():
        if rival.notation != taken.notation and shares[taken] == 1 and _ENOUGH < share < 1:
            doubt = _notation_doubt(taken, rival)._replace(slight=True)
            if round(share * size) == size - 1 and rival.notation not in ("bits", "supports"):
                raise doubt.refusal()
            request.doubt(doubt)
            return


def _notation_doubt(taken: Reading, rival: Reading) -> Doubt:
    either = f"{taken.notation} or {rival.notation}"
    assumed = f"they are read as {taken.notation}"
    return Doubt(f"the words could be {either}", assumed, f"--notation {either}")


def _with_header_settled(reading: Reading, claim: Parameters, request: Request) -> Reading:
    """A first row 0,1,2,... is a word, unless the code is valid only without it."""
    doubt = first_line.header_doubt(reading.rows)
    if not doubt or reading.notation == "bits":
        return reading
    if not _is_valid(reading):
        passed_over = doubt._replace(assumed="it is passed over, as it fits no word", slight=False)
        rest = first_line.without_first(reading.rows, passed_over)
        for other in notations.BY_NAME[reading.notation][0](rest, request):
            if not _is_valid(other):
                continue
            if reading.share_fitting(claim) < 1:
                return other
            if first_line.is_usual_header(reading.rows, doubt):
                raise doubt.refusal()
    request.doubt(doubt._replace(slight=True))
    return reading


def _is_valid(reading: Reading) -> bool:
    try:
        check_code(reading.code())
    except InvalidError:
        return False
    return True
