"""Choosing the reading that fits the claimed parameters.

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
from mcwc_search.formats.rows import HALF, Rows, rises

Rank = list[Interpreter]
"""Notations that are equally likely."""


def claimed_reading(
    likeliest: Rows, others: Iterable[Rows], claim: Parameters, request: Request
) -> Reading:
    """The reading to judge the claim by. `likeliest` and `others` are the file's layouts."""
    best_of_first_attempt: list[Reading] | None = None
    for rows, rank in _attempts(chain([likeliest], others), claim, request):
        readings = [reading for interpret in rank for reading in interpret(rows, request)]
        shares = {reading: reading.share_fitting(claim) for reading in readings}
        best_share = max(shares.values(), default=0)
        best = [reading for reading in readings if shares[reading] == best_share]
        if best_share >= rows.enough:
            reading = best[0]
            if best_share == 1:
                _doubt_equal_rivals(reading, best[1:], request)
                _doubt_near_rivals(reading, shares, request)
            return _with_header_settled(reading, claim, request)
        if best_of_first_attempt is None:
            best_of_first_attempt = best

    # Nothing fits. The most usual reading then shows the user why the rows are no such words.
    refuse_unsettled(likeliest)
    if not best_of_first_attempt:
        raise meaningless_cell(likeliest, request)
    reading = best_of_first_attempt[0]
    if _is_not_understood(reading, claim, request):
        raise InputError(
            f"no row is a word of {claim}, in any notation: write a word in each row, or say how "
            f"they are written with --notation or {COLUMNS}"
        )
    if likeliest.table and len(likeliest.table.word_columns) > 1 and not request.columns:
        request.notes.append(f"if a column is no part of the words, list the others in {COLUMNS}")
    return reading


def _attempts(
    layouts: Iterable[Rows], claim: Parameters, request: Request
) -> Iterator[tuple[Rows, Rank]]:
    """The usual notations for each layout, and only then the rarer ones."""
    later = []
    for rows in layouts:
        usual, *rarer = _ranks(rows, claim, request)
        yield rows, usual
        later += [(rows, rank) for rank in rarer]
    yield from later


def _ranks(rows: Rows, claim: Parameters, request: Request) -> list[Rank]:
    """The notations from the most usual to the least."""
    if notation := request.notation or rows.notation:
        return [[interpreter] for interpreter in notations.BY_NAME[notation]]

    usual: Rank
    rare: Rank
    if looks_like_bits(rows):
        # Bits of the wrong length would pass for hexadecimal of the same weight, so no such
        # notation is tried. A row like "10 11" may still be positions.
        has_a_cell_per_position = len(rows.sample[0]) == claim.weight
        usual = (
            [notations.bits, notations.supports] if has_a_cell_per_position else [notations.bits]
        )
        rare = []
    else:
        usual = [notations.supports, notations.bits]
        rare = [notations.digits, notations.integers, notations.hexadecimal]

    # With unequal alphabets, damaged supports can pass for symbols.
    has_equal_parts = len(claim.parts) > 1 and len(set(claim.parts)) == 1
    if has_equal_parts:
        usual.append(notations.symbols)
    else:
        rare.insert(0, notations.symbols)
    rearranged: Rank = [
        notations.supports_by_part,
        notations.bit_columns,
        notations.support_columns,
    ]
    return [usual, rearranged, rare]


def _is_not_understood(reading: Reading, claim: Parameters, request: Request) -> bool:
    """Whether the file is no list of words at all, like a grid of pairs, and so is not invalid.

    Positions are only our fallback. They are believed if some row has the claimed weight, or if the
    rows rise and lie mostly within the length, as the words of another code would.
    """
    if request.notation or reading.rows.notation or reading.notation != "supports":
        return False
    positions, weights = reading.ones
    if (weights == claim.weight).any():
        return False
    are_mostly_outside = 2 * int(np.count_nonzero(positions >= claim.length)) > len(positions)
    return are_mostly_outside or not all(map(rises, reading.rows.sample))


def _doubt_equal_rivals(taken: Reading, equals: list[Reading], request: Request) -> None:
    """Other readings fit every row too. That is an error if they would change the verdict."""
    rivals = [
        other for other in equals if not np.array_equal(other.ones.entries, taken.ones.entries)
    ]
    in_other_notations = [rival for rival in rivals if rival.notation != taken.notation]
    if in_other_notations:
        doubt = _notation_doubt(taken, in_other_notations[0])
        verdicts = {_is_valid(reading) for reading in [taken, *in_other_notations]}
        if len(verdicts) > 1:
            raise doubt.refusal()
        request.doubt(doubt)
    elif any(rival.base != taken.base for rival in rivals) and taken.rows.base is None:
        request.doubt(base_doubt(taken))


def _doubt_near_rivals(taken: Reading, shares: dict[Reading, float], request: Request) -> None:
    """A notation that fits most rows may be the right one, of a code with some wrong words."""
    size = len(taken.rows)
    for rival, share in shares.items():
        if rival.notation != taken.notation and HALF < share < 1:
            doubt = _notation_doubt(taken, rival)._replace(slight=True)
            fits_all_but_one = round(share * size) == size - 1
            if fits_all_but_one and rival.notation not in ("bits", "supports"):
                raise doubt.refusal()
            request.doubt(doubt)
            return


def _notation_doubt(taken: Reading, rival: Reading) -> Doubt:
    either = f"{taken.notation} or {rival.notation}"
    assumed = f"they are read as {taken.notation}"
    return Doubt(f"the words could be {either}", f"--notation {either}", assumed)


def _with_header_settled(reading: Reading, claim: Parameters, request: Request) -> Reading:
    """A first row 0,1,2,... is a word, unless the code is valid only without it."""
    doubt = first_line.header_doubt(reading.rows)
    if not doubt or reading.notation == "bits":
        return reading
    if not _is_valid(reading):
        passed_over = doubt._replace(assumed="it is passed over, as it fits no word", slight=False)
        rest = first_line.without_first(reading.rows, passed_over)
        rest_readings = notations.usual_readings(reading.notation, rest, request)
        if valid_rest := next(filter(_is_valid, rest_readings), None):
            if reading.share_fitting(claim) < 1:
                return valid_rest
            # The row is a word, though too close to another, so the verdict hangs on it.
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
