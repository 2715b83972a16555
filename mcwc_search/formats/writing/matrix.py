"""A codebook as a CSV: a `name` column, then a 0/1 column for each position, as MERlin reads it."""

import re
from collections.abc import Iterator, Sequence

from mcwc_search.core.code import Code, incidence
from mcwc_search.core.text import safe_cell, safe_name
from mcwc_search.formats import delimited
from mcwc_search.formats.labels import HEADER, Labels, bit_headings
from mcwc_search.formats.writing.batches import Batches

# The csv module would leave a # bare, and many readers take that for a comment.
_BARE_CELL = re.compile(r"[\w .:+-]*")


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
