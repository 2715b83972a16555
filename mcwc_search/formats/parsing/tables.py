"""Tables: CSV and its kin, Markdown, and what LaTeX, pandas and R print.

A table is split into cells first. Then its comments are cut, its titles and its header are found,
and the lines below those are its rows. Which columns hold the words is left to `interpreting`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mcwc_search.formats import delimited, merlin
from mcwc_search.formats.delimited import BAR, SPACES, TITLE_LINES
from mcwc_search.formats.headings import bare_heading, is_name_heading, is_plainly_a_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import headers, matrix, plain, printed_tables, titles
from mcwc_search.formats.parsing.comments import cut_from_table
from mcwc_search.formats.parsing.headers import CellRows
from mcwc_search.formats.parsing.text import (
    refuse_abridged,
    refuse_more_rows,
    require_small,
    without_decoration,
)
from mcwc_search.formats.request import Doubt, PassedOver, Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows, sample, tidy

# Enough of a file to hold its titles, its header and a few rows.
_TOP_CHARACTERS = 2**23
_OUR_CSV_HEADING = re.compile(r"part\d+_\d+")
_ONLY_DOTS = re.compile(r"[\s,;|.\"\u2026\u22ee\u22ef]*")
_ONLY_NUMBERS = re.compile(r'[\d\s,;|.+eE"]*')
_LIST_CELL = re.compile(r"\[[^\]]*\]|\(.*\)|\{[^}]*\}")
_BRACKETS_TO_SPACES = str.maketrans("[](){}", "      ")
_ZERO_DECIMALS = re.compile(r"(?<=\d),0+(?=[;\t\n]|$)")


def opens_with_header(text: str, skip: int) -> bool:
    """Whether this is surely a CSV or the like, whatever brackets and marks its cells hold."""
    delimiter = delimited.find_delimiter(text, skip)
    if delimiter not in delimited.DELIMITERS:
        return False
    first_records = delimited.records(text[:_TOP_CHARACTERS], delimiter, skip)[:SAMPLE_ROWS]
    records, _ = cut_from_table(first_records, delimiter)
    rows = [delimited.split(record, delimiter) for record in records.texts]
    for place, record in enumerate(records.texts[:TITLE_LINES]):
        if _is_certain_header(records.texts[place:], rows[place:]):
            return True
        if titles.opens_list(record):
            return False
    return False


def _is_certain_header(records: list[str], rows: CellRows) -> bool:
    """Whether the first of the records is a header, and no part of a program. `rows` has cells."""
    headings, *below = rows
    as_wide = [row for row in below if len(row) == len(headings)]
    if sum(map(bool, headings)) < 2 or 2 * len(as_wide) <= len(below):
        return False
    first_character = records[0].lstrip()[0]
    is_above_list = len(records) > 1 and titles.opens_list(records[1])

    # A heading like `name` settles it, but not in ["name", "id"] or in a comment above a list.
    is_marked = first_character in "#%/"
    is_comment_on_list = is_marked and is_above_list and titles.opens_list(records[-1])
    is_in_program = first_character in "[{(" or is_comment_on_list
    if any(map(is_plainly_a_heading, headings)) and not is_in_program:
        return True

    # Otherwise it takes single words, like "Gen,Muster", above at least one column of numbers.
    has_numbers = any(all(map(str.isdigit, column)) for column in zip(*as_wide, strict=True))
    return has_numbers and all(map(str.isidentifier, headings)) and not is_above_list


def read(text: str, request: Request) -> Rows:
    """The rows of a table. It is split into cells before anything is taken for a comment."""
    delimiter = delimited.find_delimiter(text, request.skip_lines)
    records = delimited.records(text, delimiter, request.skip_lines)
    if records and delimited.SEPARATOR_LINE.fullmatch(records.texts[0]):
        records = records[1:]
    records, comments = cut_from_table(records, delimiter)
    refuse_more_rows(comments)
    request.passed_over += comments
    lines = without_decoration(_on_one_line_each(records, request))
    lines = printed_tables.without_pandas_footer(lines)
    return _read(lines, delimiter, request, is_csv=delimiter != SPACES)


def read_markup(lines: Lines, request: Request) -> Rows:
    """The rows of a table of LaTeX or R, whose comments have been cut already."""
    lines = printed_tables.without_markup(lines)
    return _read(lines, delimited.find_delimiter("\n".join(lines.texts)), request, is_csv=False)


def _on_one_line_each(records: Lines, request: Request) -> Lines:
    """The records with a space for each line break in a quoted cell.

    A stray pair of quotes can swallow rows, so the later lines of a cell count as passed over.
    """
    if not any("\n" in record for record in records.texts):
        return records
    for number, record in records:
        _, *later_lines = record.split("\n")
        for line_number, line in enumerate(later_lines, number + 1):
            in_quotes = line.partition('"')[0]
            request.passed_over.append(PassedOver(line_number, "part of a quoted cell", in_quotes))
    return Lines([record.replace("\n", " ") for record in records.texts], records.numbers)


class _HeaderAndBody(NamedTuple):
    """A table below its titles. If it has no header, the last three fields are empty."""

    body: Lines
    headings: Sequence[str] = ()
    header_line: int = 0
    header_text: str = ""


def _read(lines: Lines, delimiter: str, request: Request, is_csv: bool) -> Rows:
    """`is_csv` says that the lines are the file's own records, whose cells may hold any text."""
    lines = _without_decimal_commas(lines, delimiter)
    lines = _without_index_name(lines, delimiter, request)
    body, headings, header_line, header_text = _header_and_body(lines, delimiter, request, is_csv)
    table = Table(
        lambda: _cells(body.texts, delimiter),
        headings,
        delimiter=delimiter if is_csv else None,
        header_line=header_line,
    )
    if book := matrix.read(table, body.numbers, request):
        return book
    require_small("\n".join(body.texts))

    if headings:
        is_ours = all(map(_OUR_CSV_HEADING.fullmatch, headings))
        if not is_ours and not any(map(is_name_heading, headings)):
            request.notes.append(f"line {header_line} is taken as the header: {header_text[:60]!r}")
        # Headings are aligned with their columns, and the words of a title have single spaces.
        table = replace(table, may_be_title=delimiter == SPACES and "  " not in header_text)
        return Rows("a table", [], body.numbers, table=table).holding(table.rows())

    has_no_title = bool(body) and len(body) == len(lines)
    doubt = _header_doubt(body, delimiter) if has_no_title else None
    if _are_plain_lines(body, delimiter):
        return plain.read(body, doubt)
    rows = Rows("a table", [], body.numbers, table=table, headless=True, header_doubt=doubt)
    return rows.holding(table.rows(), written=body.texts)


def _are_plain_lines(body: Lines, delimiter: str) -> bool:
    """Whether the lines hold bare numbers, so that all separators can be treated alike."""
    first_lines = "".join(sample(body.texts))
    # In "1,1,,1" the blank cells are zeros, and must not be lost.
    has_blanks_for_zeros = delimiter != SPACES and set(first_lines) == {"1", delimiter}
    return (
        delimiter != BAR and bool(_ONLY_NUMBERS.fullmatch(first_lines)) and not has_blanks_for_zeros
    )


def _header_and_body(
    lines: Lines, delimiter: str, request: Request, is_csv: bool
) -> _HeaderAndBody:
    """Find the header and the rows, pass over the titles, and refuse a table that is abridged."""
    if is_csv and merlin.opens_with_preamble(lines.texts):
        lines = lines[merlin.PREAMBLE_LINES :]
    start, header = _first_row_and_header(lines, delimiter, is_csv)
    if not header:
        body = lines[start:]
        has_names = is_csv and any(map(str.isalpha, "".join(sample(body.texts))))
        refuse_abridged(_lines_of_dots(body) if has_names else body)
        titles.pass_over(lines[:start], body, request)
        return _HeaderAndBody(body)

    place, headings = header
    number, text = lines.numbers[place], lines.texts[place]
    refuse_abridged(_lines_of_dots(lines[place:]) if is_csv else lines[start:])
    if is_csv and "..." in headings:
        refuse_abridged(Lines([text], [number]))
    # A header that numbers its columns was taken for the first row.
    body = lines[max(start, place + 1) :]
    titles.pass_over(lines[:place], body, request)
    request.passed_over.append(PassedOver(number, "the header", text))
    return _HeaderAndBody(body, headings, number, text.strip())


def _first_row_and_header(
    lines: Lines, delimiter: str, is_csv: bool
) -> tuple[int, headers.Header | None]:
    top = _tidy_cells(lines.texts[:TITLE_LINES], delimiter)
    last_rows = _tidy_cells(sample(reversed(lines.texts[1:])), delimiter)
    for row in filter(None, top):
        row[0] = bare_heading(row[0])
    if is_csv and _end_in_delimiter(last_rows):
        # The header often lacks that delimiter, and is then one cell short.
        for row in top:
            if len(row) == len(last_rows[0]) - 1 and row[-1]:
                row.append("")
    start = headers.first_row(top, last_rows, len(lines), delimiter)
    first_rows = _tidy_cells(sample(lines.texts[start:]), delimiter)
    return start, headers.find(lines, start, top, first_rows, delimiter)


def _end_in_delimiter(last_rows: CellRows) -> bool:
    """Only the lower half is looked at, since in a short table these reach up to the titles."""
    lower_half = last_rows[: len(last_rows) // 2 + 1]
    return bool(lower_half) and all(len(row) > 1 and not row[-1] for row in lower_half)


def _lines_of_dots(lines: Lines) -> Lines:
    """In a CSV a note may well hold dots. They stand for rows only on a line of their own."""
    return Lines.numbered(
        (number, text)
        for number, text in lines
        if ("..." in text or not text.isascii()) and _ONLY_DOTS.fullmatch(text)
    )


def _without_decimal_commas(lines: Lines, delimiter: str) -> Lines:
    """Much of Europe writes the floats 1.0 and 2.0 as 1,0;2,0."""
    if delimiter not in ";\t":
        return lines
    last_lines = sample(reversed(lines.texts))
    text = "\n".join(last_lines)
    has_several_in_a_row = text.count(",") > len(last_lines)
    are_all_decimal = "," not in _ZERO_DECIMALS.sub("", text)
    if not (has_several_in_a_row and are_all_decimal):
        return lines
    return Lines([_ZERO_DECIMALS.sub("", line) for line in lines.texts], lines.numbers)


def _without_index_name(lines: Lines, delimiter: str, request: Request) -> Lines:
    """pandas prints the name of an index on a line of its own, under an indented header."""
    top = _tidy_cells(lines.texts[:TITLE_LINES], delimiter)
    for place in range(1, len(top) - 1):
        if delimiter == SPACES:
            is_under_indent = lines.texts[place - 1].startswith("  ")
        else:
            is_under_indent = not top[place - 1][0]
        first_cell, *later_cells = top[place] or [""]
        is_lone_name = first_cell[:1].isalpha() and not any(later_cells)
        if is_under_indent and is_lone_name and len(top[place + 1]) > 1:
            request.notes.append(f"line {lines.numbers[place]} is taken as the name of the index")
            return lines.without(place)
    return lines


def _header_doubt(body: Lines, delimiter: str) -> Doubt | None:
    """Column numbers are common above a CSV, rare above aligned columns, and unknown elsewhere."""
    if delimiter == SPACES and not body.texts[0].startswith(" "):
        return None
    line = body.numbers[0]
    cause, flag = f"line {line} could be a header", f"--skip-lines {line}"
    return Doubt(cause, flag, assumed="it is a word", slight=delimiter == SPACES)


def _cells(records: list[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of each record. A list in a cell, like "[0, 1, 3]", loses its brackets."""
    for record in records:
        row = delimited.split(record, delimiter)
        if "[" in record or "(" in record or "{" in record:
            row = [_without_brackets(cell.strip(' "')) for cell in row]
        yield row


def _without_brackets(cell: str) -> str:
    return cell.translate(_BRACKETS_TO_SPACES) if _LIST_CELL.fullmatch(cell) else cell


def _tidy_cells(records: list[str], delimiter: str) -> CellRows:
    return [[cell.strip() for cell in tidy(row)] for row in _cells(records, delimiter)]
