"""A codebook as a CSV: a `name` column, then a 0/1 column for each position, as MERlin reads it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from mcwc_search.core.code import Code, incidence
from mcwc_search.core.text import no_formula
from mcwc_search.formats.labels import BIT_HEADING, NAME_HEADING, Labels, bit_headings
from mcwc_search.formats.request import Table
from mcwc_search.formats.rows import Rows
from mcwc_search.formats.text import Batches, require_small

# The csv module would leave a # bare, and many readers take that for a comment.
_BARE_CELL = re.compile(r"[\w .:+-]*")
_BITS = {"0", "1"}


def write(code: Code, batches: Batches, labels: Labels, delimiter: str = ",") -> Iterator[bytes]:
    length = code.parameters.length
    headings, rows = labels.bits or bit_headings(code.parameters), labels.each_row()
    between_bits = delimiter if len(headings) > 1 else ""

    def line(cells: list[str], bits: str) -> str:
        cells = [*cells]
        cells[labels.name_column] = no_formula(cells[labels.name_column])
        quoted = list(map(_quoted, cells))
        return delimiter.join([*quoted[: labels.place], bits, *quoted[labels.place :]]) + "\n"

    yield line(labels.headings, delimiter.join(map(_quoted, headings))).encode()
    for batch in batches:
        words = (row.tobytes().decode() for row in incidence(batch, length) + ord("0"))
        yield "".join(line(next(rows), between_bits.join(word)) for word in words).encode()


def _quoted(cell: str) -> str:
    return cell if _BARE_CELL.fullmatch(cell) else '"' + cell.replace('"', '""') + '"'


def read(text: str) -> Rows | None:
    """None unless `write` could have made this. Its names are text, whatever they look like."""
    first = text.partition("\n")[0]
    if not re.search(r"\b(?:bit0|r0c0)\b", first) and '"' not in text:
        return None
    require_small(text)
    reader = csv.reader(io.StringIO(text), delimiter=max(",\t;", key=first.count), strict=True)
    try:
        headings = next(reader)
        if not any(map(NAME_HEADING.fullmatch, headings)):
            return None
        numbered = [(reader.line_num, row) for row in reader if any(row)]
    except csv.Error:
        return None
    rows = [row for _, row in numbered]
    if {len(row) for row in rows} != {len(headings)}:
        return None
    table = Table(lambda: rows, headings, _bit_columns(headings, rows))
    return bit_rows("a table", table, [n for n, _ in numbered]) if table.word_columns else None


def _bit_columns(headings: list[str], rows: list[list[str]]) -> list[int]:
    """Under a user's headings, only columns that leave no doubt: a constant one may be a flag."""
    values = [set(column) for column in zip(*rows, strict=True)]
    binary = [i for i, found in enumerate(values) if found <= _BITS]
    if ours := [i for i, heading in enumerate(headings) if BIT_HEADING.fullmatch(heading)]:
        return ours if set(ours) <= set(binary) else []
    weights = {sum(row[i] == "1" for i in binary) for row in rows}
    is_block = len(binary) > 1 and binary[-1] - binary[0] == len(binary) - 1
    return binary if is_block and len(weights) == 1 and {"1"} not in values else []


def bit_rows(form: str, table: Table, lines: Sequence[int] = ()) -> Rows:
    """With bars between the rounds that the headings name, if each round has a constant weight."""

    def round_of(column: int) -> str | None:
        match = BIT_HEADING.fullmatch(table.headings[column])
        return match and match[1]

    rounds = [list(columns) for _, columns in groupby(table.word_columns, round_of)]
    words = [["".join([row[i] for i in part]) for part in rounds] for row in table.rows()]
    weights = {tuple(part.count("1") for part in word) for word in words}
    bar = "|" if len(weights) == 1 else ""
    return Rows(form, list(map(bar.join, words)), lines, "bits", table=table)
