"""Choosing a reading with no parameters to go by: bits or supports, and else a stated doubt."""

import re
from collections.abc import Iterable
from itertools import chain

import numpy as np

from mcwc_search.core.errors import InputError
from mcwc_search.formats.interpreting import first_line, notations
from mcwc_search.formats.interpreting.readings import Reading, repeats
from mcwc_search.formats.request import AS_SPEC, Doubt, Request
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows, are_bits, cells

_FLAGS = f"--notation or {AS_SPEC}"
# Up to this share of rows that repeat a position or a word is damage. More is another notation.
_DAMAGE = 0.2
_CELLS = {
    "bits": ("[01]+", "made of bits"),
    "supports": ("[0-9]{1,15}", "a position"),
    "integers": ("[0-9]{1,4000}", "an integer"),
    "hex": ("(?:0[xX])?[0-9a-fA-F]+", "hexadecimal"),
    "digits": ("[0-9a-zA-Z]+", "made of digits and letters"),
    "symbols": ("[0-9]{1,15}", "a symbol like the others"),
}


def default_reading(likeliest: Rows, others: Iterable[Rows], request: Request) -> Reading:
    reading = _first_reading(likeliest, others, request)
    refuse_unsettled(rows := reading.rows)
    if rows.length and reading.ones.entries.max(initial=0) >= rows.length and not rows.notation:
        raise Doubt(
            f"the words pass the stated length {rows.length}",
            "",
            f"--notation integers or {AS_SPEC}",
        ).refusal()
    if not (request.notation or rows.notation):
        _doubt_notation(reading, request)
    if reading.notation in ("bits", "hex"):
        _doubt_parts(reading, request)
    if reading.notation != "bits" and (doubt := first_line.header_doubt(rows)):
        if first_line.is_usual_header(rows, doubt) and rows.texts[0] in rows.texts[1:]:
            raise doubt.refusal()
        request.doubt(doubt._replace(flag=f"{doubt.flag} or {AS_SPEC}"))
    surely_from_one = rows.base == 1 or reading.ones.entries.max(initial=0) + 1 == rows.length
    if reading.base == 1 and request.base is None and not surely_from_one:
        request.doubt(base_doubt(reading))
    return reading


def _first_reading(likeliest: Rows, others: Iterable[Rows], request: Request) -> Reading:
    if notation := request.notation or likeliest.notation:
        for rows in chain([likeliest], others):
            for reading in notations.BY_NAME[notation][0](rows, request):
                return reading
        raise meaningless_cell(likeliest, request)
    refuse_unsettled(likeliest)
    first_cell = "".join(likeliest.sample[0][:1])
    if first_cell.startswith(("0x", "0X")):
        readings = notations.hexadecimal(likeliest, request)
    elif first_cell.startswith("0b") or looks_like_bits(likeliest):
        readings = notations.bits(likeliest, request)
    else:
        readings = notations.supports(likeliest, request)
    if not readings:
        raise meaningless_cell(likeliest, request)
    return readings[0]


def refuse_unsettled(rows: Rows) -> None:
    for doubt in rows.doubts:
        if not doubt.assumed:
            raise doubt.refusal()


def looks_like_bits(rows: Rows) -> bool:
    """Whether most rows are zeros and ones that would be odd as a set of positions."""
    sample = rows.sample
    if are_bits(sample) and len({len("".join(row)) for row in sample}) == 1:
        return len("".join(sample[0])) > 1 or len(sample) == 1
    odd = sum(are_bits([row]) and _is_odd_as_positions(row) for row in sample)
    return 2 * odd >= len(sample) + (not are_bits(sample))


def _is_odd_as_positions(row: list[str]) -> bool:
    padded = any(len(cell) > 1 and cell[0] == "0" for cell in row)
    return padded or len(set(row)) < len(row) or any(len(cell) > 3 for cell in row)


def base_doubt(reading: Reading) -> Doubt:
    what = "symbol" if reading.notation == "symbols" else "position"
    return Doubt(f"no word has {what} 0", f"{what}s are counted from 1", "--base 0 or 1")


def meaningless_cell(rows: Rows, request: Request) -> InputError:
    """The error for rows that have no usual reading. It names the first cell in the way."""
    notation = request.notation or rows.notation
    if notation == "symbols" and request.claim and set(request.claim.weights) != {1}:
        return InputError(f"symbols need every part to have weight 1, unlike {request.claim}")
    form, meaning = _CELLS[notation or ("bits" if looks_like_bits(rows) else "supports")]
    for index, text in enumerate(rows.texts):
        for cell in cells(text):
            if not re.fullmatch(form, cell):
                advice = "mend or delete the line, or pass over a heading with --skip-lines"
                if cell.replace(".", "").isalnum() and not notation:
                    advice += f"; for hex, integers, digits or symbols give {_FLAGS}"
                return InputError(
                    f"{rows.name(index)} holds {cell[:40]!r}, not {meaning}: {advice}"
                )
    return InputError(f"the rows are not words written as {notation or 'bits or supports'}")


def _doubt_notation(reading: Reading, request: Request) -> None:
    if reading.notation == "bits":
        _doubt_bits(reading.rows, request)
    elif reading.notation == "supports" and reading.weight == 1:
        _refuse_other_notations(reading, request)
    elif reading.notation == "supports" and reading.weight:
        _doubt_symbols(reading, request)
    assumed = f"they are read as {reading.notation}"
    if len(reading.rows) == 1:
        request.doubt(Doubt("one word does not show its notation", assumed, _FLAGS, slight=True))
    elif reading.weight == 1:
        cause = "words of weight 1 do not show their notation"
        request.doubt(Doubt(cause, assumed, _FLAGS, slight=True))
    elif reading.notation == "bits" and np.mean(reading.ones.counts != reading.weight) > _DAMAGE:
        request.doubt(
            Doubt("rows of unequal weights could be symbols", assumed, _FLAGS, slight=True)
        )


def _doubt_bits(rows: Rows, request: Request) -> None:
    """Cells like 10 and 11 may be positions."""
    sample = rows.sample
    could_be_positions = not any(map(_is_odd_as_positions, sample))
    if could_be_positions and len(sample[0]) > 1 and len("".join(sample[0])) > 2:
        raise Doubt("the words could be bits or positions", "", _FLAGS).refusal()


def _doubt_parts(reading: Reading, request: Request) -> None:
    """Strings in a row that have one length and one weight may be whole words."""
    sample, radix = reading.rows.sample, 2 if reading.notation == "bits" else 16
    if len(sample[0]) < 2 or len(sample[0][0]) < 3 or reading.rows.has_bars:
        return
    if len({(len(cell), int(cell, radix).bit_count()) for row in sample for cell in row}) == 1:
        is_ragged = len(sample[-1]) != len(sample[0])
        cause = "the strings in a row could be words or parts of a word"
        request.doubt(Doubt(cause, "" if is_ragged else "they are parts", AS_SPEC, slight=True))


def _refuse_other_notations(reading: Reading, request: Request) -> None:
    """Scattered numbers, one a line, are no code of weight 1 if they make a heavier code."""
    if reading.length <= 2 * len(reading.rows):
        return
    sample = Rows("", [" ".join(row) for row in reading.rows.sample])
    rivals = []
    for interpreter in (notations.integers, notations.hexadecimal, notations.digits):
        for rival in interpreter(sample, request)[:1]:
            alike = np.count_nonzero(rival.ones.counts == rival.weight)
            if rival.weight > 1 and alike > max(1, (1 - _DAMAGE) * len(sample)):
                rivals.append(rival.notation)
    if "digits" in rivals:
        rivals.append("symbols")
    if rivals:
        cause = f"a number a line could be supports of weight 1, or {' or '.join(rivals)}"
        raise Doubt(cause, "", _FLAGS).refusal()


def _doubt_symbols(reading: Reading, request: Request) -> None:
    """Supports mostly rise. Symbols do not, and as sets they repeat positions and each other."""
    if (words := reading.ones.matrix()) is None:
        return
    written = words[:SAMPLE_ROWS]
    rising = np.count_nonzero((np.diff(written) > 0).all(axis=1))
    if 2 * rising > len(written):
        return
    sets = np.sort(written)
    faults = len(np.unique(written, axis=0)) - len(np.unique(sets[~repeats(sets)], axis=0))
    cause, flags = "the rows could be supports or symbols", f"--notation symbols or {AS_SPEC}"
    doubt = Doubt(cause, "they are read as supports", flags, slight=True)
    if faults > max(1, _DAMAGE * len(written)):
        raise doubt.refusal()
    request.doubt(doubt)
