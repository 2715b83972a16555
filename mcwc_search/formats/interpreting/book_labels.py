"""The labels of a codebook that has just been read."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace

from mcwc_search.core import files
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited, merlin
from mcwc_search.formats.headings import name_column
from mcwc_search.formats.labels import HEADER, Labels, Wording
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.request import Request, Table


def labels_of(file: UserFile, request: Request, length: int) -> Labels:
    """Those of a file just read. Words that are not bits give up their columns to a matrix."""
    table = request.table
    if not table or not table.word_columns:
        return Labels()
    table = replace(table, word_columns=_filled_word_columns(table))
    wording = _wording(file, request, table)
    all_headings, all_rows = _own_cells(table, wording)
    filled = table.word_columns
    word_columns = set(filled)
    others_by_row = [
        {column: cell for column, cell in enumerate(row) if column not in word_columns}
        for row in all_rows
    ]
    others = sorted(set(range(len(all_headings))).union(*others_by_row) - word_columns)
    rows = [[cells.get(column, "") for column in others] for cells in others_by_row]
    headings = [
        all_headings[column] if column < len(all_headings) else f"column{column + 1}"
        for column in others
    ]
    place = sum(column < filled[0] for column in others)
    named = name_column(headings, rows[0]) if table.name_column is None else table.name_column
    if named is None:
        rows = [[f"word-{number}", *row] for number, row in enumerate(rows, 1)]
        named, place, headings = 0, place + 1, ["name", *headings]
    elif not all_headings:
        headings[named] = "name"
    are_bits = str(request.read_as).startswith("bits") and len(word_columns) in (1, length)
    are_headed = max(word_columns) < len(all_headings)
    bits = [all_headings[column] for column in filled if are_bits and are_headed]
    replaced = [all_headings[column] for column in filled if are_headed and not are_bits]
    return Labels(rows, headings, named, place, bits, wording, replaced, table.book_fields)


def _filled_word_columns(table: Table) -> list[int]:
    """The columns of the words, but for the blank ones that a spreadsheet saves at the edges."""
    blank = set(table.word_columns)
    for row in table.rows():
        blank -= {column for column in blank if column < len(row) and row[column].strip()}
        if not blank:
            break
    return [column for column in table.word_columns if column not in blank] or [*table.word_columns]


def _wording(file: UserFile, request: Request, table: Table) -> Wording:
    """Every line of a CSV is kept. Of any other table, the comments and titles are."""
    row_of_line = {line: row for row, line in enumerate(request.word_lines)}
    if table.header_line:
        row_of_line[table.header_line] = HEADER
    comments = {p.line: p.text for p in request.passed_over if p.role == "a comment" and p.line}
    remarks = {row_of_line[line]: text for line, text in comments.items() if line in row_of_line}
    if table.delimiter:
        lines = dict(delimited.records(file.exact_text, table.delimiter))
        records = {row: lines.pop(line) for line, row in row_of_line.items() if line in lines}
        lines = {
            n: merlin.with_commas(text, table.delimiter)
            for n, text in lines.items()
            if not delimited.is_rule(text, table.delimiter)
        }
    else:
        titles = {p.line: f"# {p.text}" for p in request.passed_over if p.role == "a title"}
        lines = {
            line: text for line, text in (titles | comments).items() if line not in row_of_line
        }
        records = {}
    lines_above: dict[int, list[str]] = {}
    first_line = min(row_of_line, default=0)
    for line, text in sorted(lines.items()):
        if not delimited.SEPARATOR_LINE.fullmatch(text) and request.word_lines:
            row = HEADER if line < first_line else bisect_left(request.word_lines, line)
            lines_above.setdefault(row, []).append(text)
    return _with_remarks(Wording(records, lines_above), remarks, table)


def _with_remarks(wording: Wording, remarks: dict[int, str], table: Table) -> Wording:
    """What looks like a remark is a part of the last cell, if that holds a user's own text."""
    records, true_remarks = dict(wording.records), {}
    width = len(table.headings) or len(next(iter(table.rows())))
    for row, remark in remarks.items():
        record = records.get(row, "")
        cell_count = len(delimited.split(record, table.delimiter or ","))
        if record and cell_count <= width and cell_count - 1 not in table.word_columns:
            continue
        true_remarks[row] = remark if remark[0].isspace() else f" {remark}"
        if record:
            records[row] = files.with_plain_spaces(record).removesuffix(remark)
    return replace(wording, records=records, remarks=true_remarks)


def _own_cells(table: Table, wording: Wording) -> tuple[list[str], Iterator[Sequence[str]]]:
    """The headings and the rows, with each cell as the file has it, and not as it was read."""
    delimiter = table.delimiter
    if not delimiter:
        return [heading.strip() for heading in table.headings], iter(table.rows())

    def cells(row: int, as_read: Sequence[str]) -> list[str]:
        record = wording.records.get(row)
        written = delimited.split(record, delimiter) if record else as_read
        if delimiter == delimited.BAR:
            written = [cell.strip() for cell in written]
        return [from_cell(cell) if "'" in cell else cell for cell in written]

    headings = cells(HEADER, table.headings)
    if len(headings) < len(table.headings) and not table.headings[-1]:
        headings.append("")
    # R writes no heading for its row names.
    headings[:0] = [""] * (len(table.headings) - len(headings))
    return headings, (cells(row, as_read) for row, as_read in enumerate(table.rows()))
