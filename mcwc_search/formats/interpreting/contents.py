"""What a file holds, just as far as is needed to tell whether another file holds all of it.

The words are not checked, since a faulty book is as much its owner's work as a valid one.
"""

import json
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from mcwc_search.certificates.verification import read_parameters
from mcwc_search.core import records
from mcwc_search.core.errors import McwcError
from mcwc_search.core.parts import Cell
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import is_plainly_a_heading
from mcwc_search.formats.parsing import rounds
from mcwc_search.formats.parsing.user_files import open_user_file

BookRow = dict[tuple[str, int], str]
"""The filled cells of a row. A key is a heading, and how often that heading came before."""


@dataclass(frozen=True)
class Contents:
    """A certificate has a `cell` and a `size`, and a book has `rows`. Other files have neither."""

    cell: Cell | None = None
    size: int = 0
    words: frozenset[tuple[int, ...]] = frozenset()
    is_book: bool = False
    rows: list[BookRow] = field(default_factory=list)
    other_lines: frozenset[str] = frozenset()

    def is_larger_code_than(self, other: "Contents") -> bool:
        return self.cell is not None and self.cell == other.cell and self.size > other.size

    def holds_all_of(self, old: "Contents") -> bool:
        """Whether nothing is lost if this file takes the place of the old one."""
        if old.words:
            return self.cell == old.cell and old.words <= self.words
        if not (old.is_book and old.rows) or len(old.rows) > len(self.rows):
            return False
        pairs = zip(old.rows, self.rows, strict=False)
        has_each_row = all(old_row.items() <= row.items() for old_row, row in pairs)
        return has_each_row and old.other_lines <= self.other_lines


def contents_of(path: Path) -> Contents:
    with suppress(McwcError, ValueError, RecursionError):
        file = open_user_file(path)
        if rounds.is_book(file.text):
            return _of_rounds(file.exact_text)
        if '"format_version"' in file.text and records.OPENING.search(file.text):
            return _of_certificate(records.parse(file.text))
        return _of_table(file.exact_text)
    return Contents()


def _of_certificate(record: records.Record) -> Contents:
    words = record.table("codewords") if "codewords" in record else []
    cell = Cell.of(read_parameters(record))
    return Contents(cell, record.number("size"), frozenset(map(tuple, words)))


def _of_rounds(text: str) -> Contents:
    with suppress(McwcError, AttributeError, KeyError, TypeError):
        book = rounds.parse(text)
        rows = [
            {(key, 0): json.dumps(value) for key, value in mapping.items()}
            for mapping in book.pop("mappings")
        ]
        return Contents(is_book=True, rows=rows, other_lines=frozenset(map(str, book.items())))
    return Contents(is_book=True)


def _of_table(text: str) -> Contents:
    """A table is a book if it has a heading like `name`, or if its rows have names and bits."""
    delimiter = delimited.find_delimiter(text)
    lines = delimited.records(text, delimiter).texts
    top = [delimited.split(line, delimiter) for line in lines[: delimited.TITLE_LINES]]
    header = next((place for place, row in enumerate(top) if _is_header(row, top[place:])), None)
    if header is None:
        return Contents(is_book=bool(top) and _has_name_and_bits(top[-1]))
    seen = Counter[str]()
    keys = []
    for heading in map(_cell_text, top[header]):
        keys.append((heading, seen[heading]))
        seen[heading] += 1
    rows, other_lines = [], lines[:header]
    for line in lines[header + 1 :]:
        cells = list(map(_cell_text, delimited.split(line, delimiter)))
        if len(cells) == len(keys):
            rows.append({key: cell for key, cell in zip(keys, cells, strict=True) if cell})
        else:
            other_lines.append(line)
    return Contents(is_book=True, rows=rows, other_lines=frozenset(other_lines))


def _is_header(row: list[str], rest: list[list[str]]) -> bool:
    is_comment = "".join(row[:1]).startswith("# ")
    is_as_wide = any(len(other) == len(row) for other in rest[1:])
    return is_as_wide and not is_comment and any(map(is_plainly_a_heading, row))


def _has_name_and_bits(row: list[str]) -> bool:
    bits = "".join(cell.strip() for cell in row if not cell.strip(" 01"))
    has_name = any(cell.strip()[:1].isalpha() for cell in row[:2])
    return has_name and len(bits) > 2 and len(bits) >= len(row) / 2


def _cell_text(cell: str) -> str:
    return from_cell(cell.strip())
