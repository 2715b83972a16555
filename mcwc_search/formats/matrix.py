"""A codebook as a CSV: a `name` column, then a 0/1 column for each position, as MERlin reads it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice

from mcwc_search.core import limits
from mcwc_search.core.code import Code, incidence
from mcwc_search.core.text import safe_cell, safe_name
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import BIT_HEADING, WORDS, is_name_heading
from mcwc_search.formats.labels import HEADER, Labels, bit_headings
from mcwc_search.formats.request import Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows
from mcwc_search.formats.text import Batches

# The csv module would leave a # bare, and many readers take that for a comment.
_BARE_CELL = re.compile(r"[\w .:+-]*")
_BITS = {"0", "1"}
_BIT_STRING = re.compile(r" ?[01]{3,}")


def write(code: Code, batches: Batches, labels: Labels, delimiter: str = ",") -> Iterator[bytes]:
    length = code.parameters.length
    writer = _RowWriter(labels, delimiter, labels.bits or bit_headings(code.parameters))
    rows = enumerate(labels.each_row())
    yield writer.header().encode()
    for batch in batches:
        words = (bits.tobytes().decode() for bits in incidence(batch, length) + ord("0"))
        yield "".join(writer.row(*next(rows), word) for word in words).encode()
    yield writer.lines_above(len(code)).encode()


class _RowWriter:
    """Makes each line safe for a spreadsheet. A given row that is safe stays as it was written."""

    def __init__(self, labels: Labels, delimiter: str, bit_headings: Sequence[str]) -> None:
        self.labels, self.delimiter, self.bit_headings = labels, delimiter, bit_headings

    def header(self) -> str:
        headings = list(map(safe_cell, self.labels.headings))
        bit_headings = list(map(safe_cell, self.bit_headings))
        return self._line(HEADER, headings, bit_headings, list(map(_quoted, bit_headings)))

    def row(self, row: int, cells: list[str], word: str) -> str:
        safe = list(map(safe_cell, cells))
        safe[self.labels.name_column] = safe_name(cells[self.labels.name_column])
        bits = list(word) if len(self.bit_headings) > 1 else [word]
        return self._line(row, safe, bits, bits)

    def _line(self, row: int, cells: list[str], bits: list[str], quoted_bits: list[str]) -> str:
        wording, place = self.labels.wording, self.labels.place
        text = wording.records.get(row)
        if text is None or not self._spells(text, [*cells[:place], *bits, *cells[place:]]):
            quoted = list(map(_quoted, cells))
            text = self.delimiter.join([*quoted[:place], *quoted_bits, *quoted[place:]])
        remark = self._safe_comment(wording.remarks.get(row, ""))
        return f"{self.lines_above(row)}{text}{remark}\n"

    def _spells(self, record: str, cells: list[str]) -> bool:
        written = delimited.split(record, self.delimiter)
        return list(map(str.strip, written)) == list(map(str.strip, cells))

    def lines_above(self, row: int) -> str:
        lines = []
        for line in map(self._safe_comment, self.labels.wording.lines_above.get(row, ())):
            cells = delimited.split(line, self.delimiter)
            # A line as wide as the rows would be read back as one of them.
            width = len(self.labels.headings) + len(self.bit_headings)
            looks_like_row = row != HEADER and len(cells) == width and any(cells[1:])
            lines.append(line + self.delimiter if looks_like_row else line)
        return "".join(f"{line}\n" for line in lines)

    def _safe_comment(self, text: str) -> str:
        """A spreadsheet knows no comments, and splits these lines into cells like any other."""
        return self.delimiter.join(map(safe_cell, text.split(self.delimiter)))


def _quoted(cell: str) -> str:
    return cell if _BARE_CELL.fullmatch(cell) else '"' + cell.replace('"', '""') + '"'


def read(table: Table, lines: Sequence[int], request: Request) -> Rows | None:
    """The rows of a named book whose bits leave no doubt, or None if its columns need guessing."""
    is_book = table.delimiter and lines and any(map(is_name_heading, table.headings))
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
