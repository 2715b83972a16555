"""An Excel workbook, read as the tab-separated text of one of its sheets."""

import csv
import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.headings import is_plainly_a_heading

# The first bytes of an .xlsx file, which is a ZIP archive, and of an .xls file.
_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ADVICE = "save it as .xlsx or CSV"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(data: bytes) -> tuple[str, list[str]]:
    """The text, with a line for each row, and the names of the other sheets that hold cells."""
    if data.startswith(_OLD_EXCEL):
        raise InputError(f"this is an .xls workbook, or one with a password: {_ADVICE}")
    # Loaded late, since it takes longer than most commands do.
    import openpyxl

    try:
        _require_small_workbook(data)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it does not know. We read only values.
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: list(_rows(sheet)) for sheet in book.worksheets}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever zipfile and the XML parser raise.
        raise InputError(f"the workbook is damaged, or of another kind: {_ADVICE}") from error
    filled = {title: rows for title, rows in sheets.items() if any(rows)}
    if not filled:
        return "", []
    chosen = _likeliest_sheet(filled)
    return _as_text(filled[chosen]), [title for title in filled if title != chosen]


def _likeliest_sheet(sheets: dict[str, list[list[str]]]) -> str:
    """The first with a heading like `name`, or else the fullest. A cover sheet is neither."""
    for title, rows in sheets.items():
        if any(is_plainly_a_heading(cell) for row in rows[:TITLE_LINES] for cell in row):
            return title
    return max(sheets, key=lambda title: sum(map(len, sheets[title])))


def _require_small_workbook(data: bytes) -> None:
    """A small archive can unpack to a huge one, so its stated sizes are checked first."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    limits.require_within("bytes in the unpacked workbook", unpacked, limits.FILE_BYTES)


def _rows(sheet: Any) -> Iterator[list[str]]:
    """Each row's cells as text, without the empty ones at its end."""
    # The size that a sheet states may be too small, which would hide rows.
    sheet.reset_dimensions()
    cell_count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cell_count += len(row)
        limits.require_within("rows of a sheet", number, limits.FILE_LINES)
        limits.require_within("cells of a sheet", cell_count, limits.FILE_POSITIONS)
        cells = list(map(_text_of_cell, row))
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _text_of_cell(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    # Excel stores a date as a moment at midnight.
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    if type(value) in (int, float) and float(value).is_integer():
        # A format like 00000000 shows the leading zeros of a barcode that is stored as a number.
        is_padded = set(cell.number_format) == {"0"}
        shown_digits = len(cell.number_format) if is_padded else 0
        return str(int(value)).zfill(shown_digits)
    return str(value)


def _as_text(rows: list[list[str]]) -> str:
    """Every row gets the full width, as when Excel saves a sheet as text."""
    width = max(map(len, rows))
    limits.require_within("cells of a sheet", width * len(rows), limits.FILE_POSITIONS)
    characters = sum(len(cell) for row in rows for cell in row)
    limits.require_within("characters of a sheet", characters, limits.FILE_BYTES)
    text = io.StringIO()
    plain = csv.writer(text, delimiter="\t", lineterminator="\n")
    quoting = csv.writer(text, delimiter="\t", lineterminator="\n", quoting=csv.QUOTE_ALL)
    for cells in rows:
        # In a single column, a comma or a semicolon would pass for the delimiter.
        is_misleading = width == 1 and any(mark in "".join(cells) for mark in ",;|")
        writer = quoting if is_misleading else plain
        padding = [""] * (width - len(cells)) if cells else []
        writer.writerow(cells + padding)
    return text.getvalue()
