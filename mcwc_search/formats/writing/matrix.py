"""A codebook as a CSV: a `name` column, then a 0/1 column for each position, as MERlin reads it.

A book that has grown from a user's table keeps that table's columns and comments.
"""

import re
from collections.abc import Iterator, Sequence

from mcwc_search.core.code import Code, incidence
from mcwc_search.core.text import safe_cell, safe_name
from mcwc_search.formats import delimited
from mcwc_search.formats.labels import HEADER, Labels, our_bit_headings
from mcwc_search.formats.writing.batches import Batches

# Any other cell is quoted. The csv module would leave a # bare, which many take for a comment.
_BARE_CELL = re.compile(r"[\w .:+-]*")


def write(code: Code, batches: Batches, labels: Labels, delimiter: str = ",") -> Iterator[bytes]:
    writer = _RowWriter(labels, delimiter, labels.bit_headings or our_bit_headings(code.parameters))
    rows = enumerate(labels.each_row())
    yield writer.header().encode()
    for batch in batches:
        characters = incidence(batch, code.parameters.length) + ord("0")
        lines = [
            writer.row(index, cells, word.tobytes().decode())
            for word, (index, cells) in zip(characters, rows, strict=False)
        ]
        yield "".join(lines).encode()
    # The comments at the end of the file stand above a row that is not there.
    yield writer.lines_above(len(code)).encode()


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

    def __init__(self, labels: Labels, delimiter: str, bit_headings: Sequence[str]) -> None:
        self.labels, self.delimiter, self.bit_headings = labels, delimiter, bit_headings

    def header(self) -> str:
        headings = list(map(safe_cell, self.labels.headings))
        bit_headings = list(map(safe_cell, self.bit_headings))
        return self._lines(HEADER, headings, bit_headings, list(map(_quoted, bit_headings)))

    def row(self, index: int, cells: list[str], word: str) -> str:
        safe_cells = list(map(safe_cell, cells))
        safe_cells[self.labels.name_column] = safe_name(cells[self.labels.name_column])
        bits = list(word) if len(self.bit_headings) > 1 else [word]
        # Bits need no quotes, and there may be millions of them to look at.
        return self._lines(index, safe_cells, bits, quoted_bits=bits)

    def _lines(self, index: int, cells: list[str], bits: list[str], quoted_bits: list[str]) -> str:
        """A row or the header, with the comments above it and the remark after it."""
        wording = self.labels.wording
        record = wording.records.get(index)
        if record is None or not self._has_cells(record, self._with_bits(cells, bits)):
            record = self.delimiter.join(self._with_bits(list(map(_quoted, cells)), quoted_bits))
        remark = self._safe_comment(wording.remarks.get(index, ""))
        return f"{self.lines_above(index)}{record}{remark}\n"

    def _with_bits(self, cells: list[str], bits: list[str]) -> list[str]:
        place = self.labels.bits_place
        return [*cells[:place], *bits, *cells[place:]]

    def _has_cells(self, record: str, cells: list[str]) -> bool:
        written = delimited.split(record, self.delimiter)
        return list(map(str.strip, written)) == list(map(str.strip, cells))

    def lines_above(self, index: int) -> str:
        width = len(self.labels.headings) + len(self.bit_headings)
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


def _quoted(cell: str) -> str:
    return cell if _BARE_CELL.fullmatch(cell) else '"' + cell.replace('"', '""') + '"'
