"""A codebook as a CSV: a `name` column, then a 0/1 column for each position, as MERlin reads it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, islice

from mcwc_search.core import limits
from mcwc_search.formats.headings import BIT_HEADING, WORDS, is_name_heading
from mcwc_search.formats.request import Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows

_BITS = {"0", "1"}
_BIT_STRING = re.compile(r" ?[01]{3,}")


def read(table: Table, lines: Sequence[int], request: Request) -> Rows | None:
    """The rows of a named book whose bits leave no doubt, or None if its columns need guessing."""
    is_book = (
        table.delimiter
        and lines
        and any(is_name_heading(h) or BIT_HEADING.fullmatch(h) for h in table.headings)
    )
    if not is_book or request.columns or request.notation not in (None, "bits"):
        return None
    first_rows = list(islice(table.rows(), SAMPLE_ROWS))
    if {len(row) for row in first_rows} != {len(table.headings)}:
        return None
    columns = _bit_columns(table.headings, first_rows)
    length = len(_word(first_rows[0], columns))
    are_ours = all(BIT_HEADING.fullmatch(table.headings[column]) for column in columns)
    if not columns or (request.claim and request.claim.length != length and not are_ours):
        return None
    limits.require_within("bits in a codebook", len(lines) * length, limits.CODEBOOK_BITS)
    words = []
    for row in table.rows():
        word = _word(row, columns) if len(row) == len(table.headings) else ""
        has_empty_cell = "" in row and not all(row[column] for column in columns)
        if len(word) != length or word.strip("01") or has_empty_cell:
            return None
        words.append(word)
    return bit_rows("a table", replace(table, word_columns=columns), words, lines)


def _word(row: Sequence[str], columns: Sequence[int]) -> str:
    return "".join([row[column] for column in columns]).strip()


def _bit_columns(headings: Sequence[str], rows: list[Sequence[str]]) -> list[int]:
    """Under a user's headings, only columns that leave no doubt: a constant one may be a flag."""
    values = [set(column) for column in zip(*rows, strict=True)]
    binary = [column for column, found in enumerate(values) if found <= _BITS]
    strings = [
        column for column, found in enumerate(values) if all(map(_BIT_STRING.fullmatch, found))
    ]
    ours = [column for column, heading in enumerate(headings) if BIT_HEADING.fullmatch(heading)]

    def have_one_weight(columns: list[int]) -> bool:
        return len({_word(row, columns).count("1") for row in rows}) == 1

    if ours:
        is_rest_needed = ours != binary and not have_one_weight(ours)
        return ours if set(ours) <= set(binary) and not is_rest_needed else []
    if strings:
        is_the_word = len(strings) == 1 and WORDS.fullmatch(headings[strings[0]].lower())
        return strings if is_the_word and len(binary) < 2 else []
    is_block = len(binary) > 2 and binary[-1] - binary[0] == len(binary) - 1
    has_flag = (
        is_block
        and {"1"} in (values[binary[0]], values[binary[-1]])
        and not _is_series([headings[column] for column in binary])
    )
    return binary if is_block and have_one_weight(binary) and not has_flag else []


def _is_series(headings: list[str]) -> bool:
    """Whether the headings differ only in their numbers, as RS1, RS2 and RS3 do."""
    return len({re.sub(r"\d+", "0", heading) for heading in headings}) == 1


def bit_rows(form: str, table: Table, words: list[str], lines: Sequence[int] = ()) -> Rows:
    """With bars between the rounds that the headings name, if each round has a constant weight."""

    def round_of(column: int) -> str | None:
        match = BIT_HEADING.fullmatch(table.headings[column])
        return match and match[1]

    rounds, start = [], 0
    for _, columns in groupby(table.word_columns, round_of):
        rounds.append(slice(start, start := start + len(list(columns))))
    if len(rounds) > 1:
        weights = {tuple(word[span].count("1") for span in rounds) for word in words}
        if len(weights) == 1:
            words = ["|".join([word[span] for span in rounds]) for word in words]
    return Rows(form, words, lines, "bits", table=replace(table, columns_are_certain=True))
