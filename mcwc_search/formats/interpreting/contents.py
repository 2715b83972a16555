"""What a file holds, just as far as is needed to tell whether another file holds all of it.

The words are not checked, since a faulty book is as much its owner's work as a valid one. For the
same reason, any table with text in it counts as a book, unless it is a report of ours.
"""

import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from mcwc_search.certificates.verification import read_holes, read_parameters
from mcwc_search.core import records
from mcwc_search.core.errors import McwcError
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parts import Cell
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import is_plainly_a_heading
from mcwc_search.formats.parsing import rounds, titles
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.rows import commonest, sample

ColumnKey = tuple[str, int]
"""A heading, and how many columns before this one have the same heading."""
BookRow = dict[ColumnKey, str]
"""The filled cells of a row."""

# How the CSV files of `sweep`, `table`, `export` and `decode` start, and the page that `table`
# writes. Running the command again remakes them.
_OUR_REPORT = re.compile(
    r"n1,n2,T,bound,|spec,lower_bound,upper_bound,exact,|part\d+_1\b|name,distance,status\n"
    r"|<!doctype html>(?:.*\n){,8}<title>An atlas of multiply"
)
# In a file with no delimiter, a row of a book has a name and then bits or DNA: "Actb 0110".
_SPACED_ROW_OF_BOOK = re.compile(r"\S*[^\W\d]\S*\s+(?:(?:[01] *){3,}|[ACGT]{3,})(?:\s|$)")


@dataclass(frozen=True)
class Contents:
    """A certificate has a `cell` and a `size`, and a book has `rows`. Other files have neither."""

    cell: Cell | None = None
    size: int = 0
    words: frozenset[tuple[int, ...]] = frozenset()
    """The words of a certificate that lists them."""
    holes: HoleType | None = None
    is_book: bool = False
    rows: list[BookRow] = field(default_factory=list)
    other_lines: frozenset[str] = frozenset()
    """A book's titles and comments, or the fields beside the mappings of starfish's JSON."""

    def is_larger_code_than(self, other: "Contents") -> bool:
        return self.cell is not None and self.cell == other.cell and self.size > other.size

    def holds_all_of(self, old: "Contents") -> bool:
        """Whether it is certain that nothing is lost if this file takes the old one's place."""
        if old.words:
            keeps_holes = old.holes is None or old.holes == self.holes
            return self.cell == old.cell and keeps_holes and old.words <= self.words
        if not old.rows or len(old.rows) > len(self.rows):
            return False
        pairs = zip(old.rows, self.rows, strict=False)
        has_each_row = all(old_row.items() <= row.items() for old_row, row in pairs)
        return has_each_row and old.other_lines <= self.other_lines


def contents_of(path: Path) -> Contents:
    """A file that cannot be read has empty contents."""
    with suppress(McwcError, ValueError, RecursionError):
        file = open_user_file(path)
        if _OUR_REPORT.match(file.exact_text):
            return Contents()
        if rounds.is_book(file.text):
            return _of_rounds(file.exact_text)
        if '"format_version"' in file.text and records.OPENING.search(file.text):
            return _of_certificate(records.parse(file.text))
        return _of_text(file.exact_text)
    return Contents()


def _of_certificate(record: records.Record) -> Contents:
    words = record.table("codewords") if "codewords" in record else []
    parameters = read_parameters(record)
    size, holes = record.number("size"), read_holes(record, parameters)
    return Contents(Cell.of(parameters), size, frozenset(map(tuple, words)), holes)


def _of_rounds(text: str) -> Contents:
    with suppress(McwcError, AttributeError, KeyError, TypeError):
        book = rounds.parse(text)
        rows = [
            {(key, 0): json.dumps(value) for key, value in mapping.items()}
            for mapping in book.pop("mappings")
        ]
        return Contents(is_book=True, rows=rows, other_lines=frozenset(map(str, book.items())))
    return Contents(is_book=True)


def _of_text(text: str) -> Contents:
    delimiter = delimited.find_delimiter(text)
    lines = delimited.records(text, delimiter).texts
    first_lines = sample(lines)
    if not _is_book(first_lines, delimiter):
        return Contents()

    # The first row of full width gives the columns their keys. It is compared like any other row,
    # so nothing is lost if it is a word or a title, and not the header.
    first_rows = [_cells(line, delimiter) for line in first_lines]
    width = commonest(map(len, reversed(first_rows)))
    keys = _column_keys(next(row for row in first_rows if len(row) == width))
    rows, other_lines = [], []
    for line in lines:
        cells = _cells(line, delimiter)
        if len(cells) == width:
            rows.append({key: cell for key, cell in zip(keys, cells, strict=True) if cell})
        else:
            other_lines.append(line)
    return Contents(is_book=True, rows=rows, other_lines=frozenset(other_lines))


def _is_book(first_lines: list[str], delimiter: str) -> bool:
    top_rows = [delimited.split(line, delimiter) for line in first_lines[: delimited.TITLE_LINES]]
    if any(is_plainly_a_heading(cell) for row in top_rows for cell in row):
        return True
    if delimiter == delimited.SPACES:
        return any(map(_SPACED_ROW_OF_BOOK.match, first_lines))
    # The lists of GAP, Sage and LaTeX have commas in each line too.
    is_a_program = 2 * sum(map(titles.opens_list, first_lines)) >= len(first_lines)
    has_text = any(map(str.isalpha, "".join(first_lines)))
    is_a_table = 2 * sum(delimiter in line for line in first_lines) > len(first_lines)
    return is_a_table and has_text and not is_a_program


def _cells(line: str, delimiter: str) -> list[str]:
    return [from_cell(cell.strip()) for cell in delimited.split(line, delimiter)]


def _column_keys(headings: list[str]) -> list[ColumnKey]:
    earlier = Counter[str]()
    keys = []
    for heading in headings:
        keys.append((heading, earlier[heading]))
        earlier[heading] += 1
    return keys
