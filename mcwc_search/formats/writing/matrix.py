"""A codebook as a CSV: a `name` column, and then the words.

In a *matrix* the words have a 0/1 column for each position, as MERlin reads it. Words of a q-ary
code may be spelt in symbols instead. A book that has grown from a user's table keeps that table's
columns and comments.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from mcwc_search.core.alphabets import DNA
from mcwc_search.core.code import Array, Code, incidence
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.text import safe_cell, safe_name
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import Q_ARY_HEADING, distinct_headings
from mcwc_search.formats.labels import HEADER, Labels, our_bit_headings
from mcwc_search.formats.spelling import Spelling
from mcwc_search.formats.spots import spot_headings, spots_in_rounds
from mcwc_search.formats.writing.batches import Batches

# Any other cell is quoted. The csv module would leave a # bare, which many take for a comment.
_BARE_CELL = re.compile(r"[\w .:+-]*")

WordCells = tuple[list[str], list[str]]
"""The cells of a word: as they are, and with any quotes that they need."""


def write(code: Code, batches: Batches, labels: Labels, delimiter: str = ",") -> Iterator[bytes]:
    headings = _bit_headings(code.parameters, labels)

    def cells_of(batch: Array) -> Iterator[WordCells]:
        for characters in incidence(batch, code.parameters.length) + ord("0"):
            word = characters.tobytes().decode()
            bits = list(word) if len(headings) > 1 else [word]
            # Bits need no quotes, and there may be millions of them to look at.
            yield bits, bits

    return _RowWriter(labels, delimiter, headings).table(map(cells_of, batches))


def write_symbols(code: Code, batches: Batches, labels: Labels, delimiter: str) -> Iterator[bytes]:
    spelling = labels.spelling or Spelling()
    spelling.require_suits(code.parameters)
    headings = spelling.headings or distinct_headings(_symbol_headings(spelling), labels.headings)

    def cells_of(batch: Array) -> Iterator[WordCells]:
        for cells in spelling.spell(batch, code.parameters):
            safe_cells = list(map(safe_cell, cells))
            yield safe_cells, list(map(quoted_cell, safe_cells))

    return _RowWriter(labels, delimiter, headings).table(map(cells_of, batches))


def _symbol_headings(spelling: Spelling) -> list[str]:
    column_count = len(spelling.cell_sizes)
    if column_count > 1:
        return [f"barcode{number}" for number in range(1, column_count + 1)]
    return ["barcode" if spelling.names == DNA else Q_ARY_HEADING]


def _bit_headings(spec: Parameters, labels: Labels) -> Sequence[str]:
    if labels.channels and not labels.has_own_bit_headings:
        return spot_headings(spots_in_rounds(spec.length, labels.channels))
    return labels.bit_headings or our_bit_headings(spec)


def changes_to(labels: Labels) -> list[str]:
    """A sentence on each thing that a matrix cannot keep as it was given."""
    changes = []
    if fields := [key for key in labels.book_fields if key != "version"]:
        changes.append(f"the fields beside the mappings are not written: {', '.join(fields)[:60]}")
    all_rows = [labels.headings, labels.bit_headings, *labels.rows]
    unsafe = next((cell for row in all_rows for cell in row if safe_cell(cell) != cell), None)
    if unsafe:
        changes.append(
            f"a cell like {unsafe[:40]!r} is written as {safe_cell(unsafe)[:50]}, since a "
            "spreadsheet would compute it, or it holds a control character"
        )
    return changes


class _RowWriter:
    """Makes each line safe for a spreadsheet. A given row that is safe stays as it was written."""

    def __init__(self, labels: Labels, delimiter: str, word_headings: Sequence[str]) -> None:
        self.labels, self.delimiter, self.word_headings = labels, delimiter, word_headings

    def table(self, batches: Iterable[Iterable[WordCells]]) -> Iterator[bytes]:
        yield self._header().encode()
        rows, written = self.labels.each_row(), 0
        for words in batches:
            lines = [
                self._row(index, next(rows), word) for index, word in enumerate(words, written)
            ]
            written += len(lines)
            yield "".join(lines).encode()
        # The comments at the end of the file stand above a row that is not there.
        yield self._lines_above(written).encode()

    def _header(self) -> str:
        headings = list(map(safe_cell, self.labels.headings))
        word_headings = list(map(safe_cell, self.word_headings))
        return self._lines(HEADER, headings, (word_headings, list(map(quoted_cell, word_headings))))

    def _row(self, index: int, cells: list[str], word: WordCells) -> str:
        safe_cells = list(map(safe_cell, cells))
        safe_cells[self.labels.name_column] = safe_name(cells[self.labels.name_column])
        return self._lines(index, safe_cells, word)

    def _lines(self, index: int, cells: list[str], word: WordCells) -> str:
        """A row or the header, with the comments above it and the remark after it."""
        wording = self.labels.wording
        bare_word, quoted_word = word
        record = wording.records.get(index)
        if record is None or not self._has_cells(record, self._with_word(cells, bare_word)):
            quoted_cells = list(map(quoted_cell, cells))
            record = self.delimiter.join(self._with_word(quoted_cells, quoted_word))
        remark = self._safe_comment(wording.remarks.get(index, ""))
        return f"{self._lines_above(index)}{record}{remark}\n"

    def _with_word(self, cells: list[str], word: list[str]) -> list[str]:
        place = self.labels.bits_place
        return [*cells[:place], *word, *cells[place:]]

    def _has_cells(self, record: str, cells: list[str]) -> bool:
        written = delimited.split(record, self.delimiter)
        return list(map(str.strip, written)) == list(map(str.strip, cells))

    def _lines_above(self, index: int) -> str:
        width = len(self.labels.headings) + len(self.word_headings)
        text = ""
        for line in map(self._safe_comment, self.labels.wording.lines_above.get(index, ())):
            cells = delimited.split(line, self.delimiter)
            # Below the header, a comment as wide as the rows would be read back as one of them.
            looks_like_row = index != HEADER and len(cells) == width and any(cells[1:])
            text += f"{line}{self.delimiter}\n" if looks_like_row else f"{line}\n"
        return text

    def _safe_comment(self, text: str) -> str:
        """A spreadsheet knows no comments, and splits these lines into cells like any other."""
        return self.delimiter.join(map(safe_cell, text.split(self.delimiter)))


def quoted_cell(cell: str) -> str:
    return cell if _BARE_CELL.fullmatch(cell) else '"' + cell.replace('"', '""') + '"'
