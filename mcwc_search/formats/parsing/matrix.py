"""A codebook as a CSV with a `name` column and a 0/1 column for each position, as MERlin has it.

Such a book leaves no doubt about its columns. So it is read with no guess and no note, and it may
be larger than other files. A book with any flaw is declined here, and read as any other table.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice

from mcwc_search.core import limits
from mcwc_search.formats.headings import (
    BIT_HEADING,
    WORDS,
    is_bit_heading,
    is_name_heading,
    series_pattern,
)
from mcwc_search.formats.request import Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows, is_bits

# MERlin's older layout has a space after each comma.
_BIT_STRING = re.compile(r" ?[01]{3,}")


def read(table: Table, lines: Sequence[int], request: Request) -> Rows | None:
    """The rows of the book, or None if its columns need guessing. `lines` has their numbers."""
    headings = table.headings
    is_book = any(is_name_heading(heading) or is_bit_heading(heading) for heading in headings)
    is_overruled = request.columns or request.notation not in (None, "bits")
    if not (is_book and table.delimiter and lines) or is_overruled:
        return None
    first_rows = list(islice(table.rows(), SAMPLE_ROWS))
    if any(len(row) != len(headings) for row in first_rows):
        return None
    columns = _bit_columns(headings, first_rows)
    if not columns:
        return None

    length = len(_word(first_rows[0], columns))
    # Under a user's own headings, another claimed length may mean that some column is a flag.
    are_ours = all(is_bit_heading(headings[column]) for column in columns)
    if request.claim and request.claim.length != length and not are_ours:
        return None
    limits.require_within("bits in a codebook", len(lines) * length, limits.CODEBOOK_BITS)
    words = []
    for row in table.rows():
        word = _word(row, columns) if len(row) == len(headings) else ""
        # The cells "", "11" would pass for the bits 1, 1. The first test is the quick one.
        has_blank_bit = "" in row and not all(row[column] for column in columns)
        if len(word) != length or not is_bits(word) or has_blank_bit:
            return None
        words.append(word)
    return bit_rows("a table", replace(table, word_columns=columns), words, lines)


def _word(row: Sequence[str], columns: Sequence[int]) -> str:
    return "".join([row[column] for column in columns]).strip()


def _bit_columns(headings: Sequence[str], rows: list[Sequence[str]]) -> list[int]:
    """The columns of the words, or none if there is any doubt about them."""
    values = [set(column) for column in zip(*rows, strict=True)]
    binary = [column for column, found in enumerate(values) if found <= {"0", "1"}]

    def have_one_weight(columns: list[int]) -> bool:
        return len({_word(row, columns).count("1") for row in rows}) == 1

    # Under our own headings, any other binary column is a flag, unless the words need its bits.
    if ours := [column for column, heading in enumerate(headings) if is_bit_heading(heading)]:
        are_all_bits = set(ours) <= set(binary)
        return ours if are_all_bits and (ours == binary or have_one_weight(ours)) else []

    # One column like `barcode` has the words, if at most a single flag stands beside it.
    strings = [
        column for column, found in enumerate(values) if all(map(_BIT_STRING.fullmatch, found))
    ]
    if strings:
        is_headed_as_words = len(strings) == 1 and WORDS.fullmatch(headings[strings[0]].lower())
        return strings if is_headed_as_words and len(binary) < 2 else []

    # Under a user's headings, the bits stand side by side and have one weight.
    are_side_by_side = len(binary) > 2 and binary[-1] - binary[0] == len(binary) - 1
    if not are_side_by_side or not have_one_weight(binary):
        return []
    # A column of 1s at either end may be a flag like `used`, unless all are headed like RS1, RS2.
    ends_in_ones = {"1"} in (values[binary[0]], values[binary[-1]])
    is_one_series = len({series_pattern(headings[column]) for column in binary}) == 1
    return [] if ends_in_ones and not is_one_series else binary


def bit_rows(form: str, table: Table, words: list[str], lines: Sequence[int] = ()) -> Rows:
    """The rows of a book whose `words` are strings of bits.

    The rounds that headings like r0c1 name become parts, if each round has a constant weight.
    """
    rounds = _spans_of_rounds(table)
    if len(rounds) > 1:
        weights = {tuple(word[span].count("1") for span in rounds) for word in words}
        if len(weights) == 1:
            words = ["|".join([word[span] for span in rounds]) for word in words]
    return Rows(form, words, lines, "bits", table=replace(table, columns_are_certain=True))


def _spans_of_rounds(table: Table) -> list[slice]:
    def round_of(column: int) -> str | None:
        heading = BIT_HEADING.fullmatch(table.headings[column])
        return heading["round"] if heading else None

    spans, start = [], 0
    for _, columns in groupby(table.word_columns, round_of):
        end = start + len(list(columns))
        spans.append(slice(start, end))
        start = end
    return spans
