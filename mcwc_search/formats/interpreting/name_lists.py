"""Reading the names for a codebook: from a list, a table, a workbook or JSON."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from mcwc_search.core import files, records
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import bare_heading, is_name_heading, listed_places, name_column
from mcwc_search.formats.labels import NameTable
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.rows import commonest, counts_up

# A name may hold a comma, so one parts cells only if a heading or this share of the lines has it.
_SHARE_WITH_DELIMITER = 0.75
_SET_OFF_COMMENT = re.compile(r"\s*#+(?:\s|$)|```")
_NUMBER = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?%?|nan?|", re.IGNORECASE)
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_OPENS_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:["{\]]))')
_SHOWN_LINES = 5

NumberedRows = dict[int, list[str]]


def read_names(
    path: Path | str, report: Report, column: str | None = None, skip_lines: int = 0
) -> NameTable:
    """Each line that is passed over is reported. `column` is a heading, or a number from 1."""
    file, notes = open_user_file(path), list[str]()
    if file.array:
        raise InputError("a NumPy array holds no names")
    if file.is_windows_text:
        notes.append("this is not UTF-8, so it is read as Windows-1252")
    notes += [f"the sheet {name[:40]!r} is left out" for name in file.other_sheets]
    json_text = cut_whole_lines("".join(file.text.split("\n", skip_lines)[skip_lines:]))[0]
    if _OPENS_JSON.match(json_text):
        headings, rows, places = _from_json(records.loads(json_text))
    else:
        headings, rows, places = _from_text(file.exact_text, skip_lines, column, notes)
    if not rows:
        raise InputError("the file holds no names")
    table = _with_names_apart(headings, rows, places, column, notes)
    if dates := list(filter(_DATE.fullmatch, table.names)):
        notes.append(f"the name {dates[0]} is a date: has a spreadsheet changed a name like SEPT2?")
    for note in notes:
        report(Progress(f"{path}: {note}", notice=True))
    return table


def _with_names_apart(
    headings: list[str],
    rows: list[list[str]],
    places: list[str],
    asked: str | None,
    notes: list[str],
) -> NameTable:
    width = max(len(headings), *map(len, rows))
    rows = [[*row, *[""] * (width - len(row))] for row in rows]
    column = _asked_column(asked, headings, width) if asked else _likeliest_column(headings, rows)
    names = [_plain(row[column]) for row in rows]
    for name, place in zip(names, places, strict=True):
        if not name:
            raise InputError(f"{place} has no name in column {column + 1}")
    headings = [*headings, *(f"column{place + 1}" for place in range(len(headings), width))]
    others = [
        place
        for place, cells in enumerate(zip(*rows, strict=True))
        if place != column and _is_worth_keeping(headings[place], cells)
    ]
    if others and not asked and _plain(headings[column]).lower() != "name":
        notes.append(
            f"the names are column {column + 1}, from {names[0]!r:.40} on; "
            "--name-column picks another"
        )
    other_headings = [headings[place] or f"column{place + 1}" for place in others]
    return NameTable(names, other_headings, [[row[i] for i in others] for row in rows], places)


def _is_worth_keeping(heading: str, cells: Sequence[str]) -> bool:
    """Every column is, but for an empty one with no heading, and the row numbers of pandas or R."""
    if not heading:
        return any(cells) and not counts_up(cells)
    return any(cells) or not re.fullmatch(r"column\d+", heading)


def _asked_column(asked: str, headings: list[str], width: int) -> int:
    plain_headings = list(map(_plain, headings))
    if plain_headings.count(asked) == 1:
        return plain_headings.index(asked)
    places = listed_places(asked, plain_headings, width, "--name-column")
    if len(places) != 1:
        raise InputError(f"--name-column takes one column, unlike {asked[:40]!r}")
    return places[0]


def _likeliest_column(headings: list[str], rows: list[list[str]]) -> int:
    """The one headed `name`; or the first, unless another is headed as names and it is not."""
    plain_headings = [_plain(heading).lower() for heading in headings]
    if "name" in plain_headings:
        return plain_headings.index("name")
    if not headings or is_name_heading(headings[0]):
        return 0
    starts_with_numbers = all(_NUMBER.fullmatch(row[0].strip()) for row in rows)
    return name_column(plain_headings, rows[0] if starts_with_numbers else ()) or 0


def _plain(cell: str) -> str:
    return files.with_plain_spaces(cell).strip()


def _from_text(
    text: str, skip_lines: int, column: str | None, notes: list[str]
) -> tuple[list[str], list[list[str]], list[str]]:
    """The headings, the rows, and the place of each row."""
    delimiter = delimited.find_delimiter(text, skip_lines, _SHARE_WITH_DELIMITER)
    if delimiter == delimited.SPACES:
        delimiter = "\t"
    lines = Lines.numbered(
        (number, record)
        for number, record in delimited.records(text, delimiter, skip_lines)
        if _plain(record) and not delimited.SEPARATOR_LINE.fullmatch(record)
    )
    rows = _without_comments(lines, delimiter)
    header_line = _header_line(rows, column)
    body = {number: row for number, row in rows.items() if number > header_line}
    if len(body) > 1 and len(last := body[max(body)]) > 1 and _plain(last[0]).lower() == "total":
        body.popitem()
    if skipped := [(number, record) for number, record in lines if number not in body]:
        shown = [f"line {number}, {record[:40]!r}" for number, record in skipped[:_SHOWN_LINES]]
        more = "; ..." if len(skipped) > _SHOWN_LINES else ""
        notes.append(f"not taken as names: {'; '.join(shown)}{more}")
    if body and not header_line:
        line, first_row = next(iter(body.items()))
        notes.append(
            f"the names start on line {line}, with {_plain(first_row[0])[:40]!r}; if that is a "
            f"heading, pass over it with --skip-lines {line}"
        )
    headings = [bare_heading(cell) for cell in rows.get(header_line, [])]
    return headings, list(body.values()), [f"line {number}" for number in body]


def _without_comments(lines: Lines, delimiter: str) -> NumberedRows:
    """A line that starts with `#` is a row if it is as wide as the others, or is a name like #1."""
    rows = {number: delimited.split(record, delimiter) for number, record in lines}
    unmarked = [number for number, record in lines if not record.lstrip().startswith("#")]
    width = (
        commonest(len(rows[number]) for number in reversed(unmarked or list(rows))) if rows else 0
    )
    has_header = bool(unmarked) and any(map(is_name_heading, rows[unmarked[0]]))
    for number, record in lines:
        cells = rows[number]
        is_above_header = has_header and number < unmarked[0]
        if _SET_OFF_COMMENT.match(record):
            is_comment = (
                len(cells) != width or not any(cells[1:]) or number < min(unmarked, default=0)
            )
        else:
            is_misshapen = len(cells) != width and not re.match(r"\s*#\d", record)
            is_comment = record.lstrip().startswith("#") and is_misshapen
        is_rule = delimiter == "|" and not record.strip("|-: ")
        if is_comment or is_above_header or is_rule:
            del rows[number]
        elif delimited.has_stray_quote(record, delimiter):
            raise InputError(f'line {number} has a stray quote: write "a ""b"" c"')
    return {number: list(map(from_cell, cells)) for number, cells in rows.items()}


def _header_line(rows: NumberedRows, asked_column: str | None) -> int:
    """The line of the header, or 0. Only the first row can be one, and only titles come before."""
    numbers = list(rows)
    for place, number in enumerate(numbers[: delimited.TITLE_LINES]):
        below = [rows[later] for later in numbers[place + 1 :]]
        is_asked_for = (
            asked_column
            and not asked_column.isdigit()
            and asked_column.lower() in [bare_heading(cell).lower() for cell in rows[number]]
        )
        if is_asked_for or _is_header(rows[number], below):
            return number
        is_set_apart = bool(below) and numbers[place + 1] > number + 1
        if not _could_be_title(rows[number], below, is_set_apart):
            break
    return 0


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row has a heading like `gene`, or has text above a column of numbers."""
    cells = list(map(_plain, row))
    if is_name_heading(next(filter(None, cells), "")):
        return True
    for place, heading in enumerate(cells[1:], 1):
        column = [_plain(other[place]) for other in below if place < len(other)]
        heads_numbers = not _NUMBER.fullmatch(heading) and all(map(_NUMBER.fullmatch, column))
        if any(column) and heading not in column and (heads_numbers or is_name_heading(heading)):
            return True
    return False


def _could_be_title(row: list[str], below: list[list[str]], is_set_apart: bool) -> bool:
    """Whether the row differs from the last ones, by its width, its spaces or a blank line."""
    last_rows = below[len(below) // 2 :]
    if not last_rows:
        return False
    if all(len(other) > 1 for other in last_rows):
        # A row of group headings stands over the header, with blanks under each group's span.
        has_no_number = not any(_NUMBER.fullmatch(cell) for cell in row if cell)
        is_over_header = has_no_number and any(map(is_name_heading, below[0])) and not all(row)
        return sum(map(bool, row)) == 1 or len(row) != len(last_rows[-1]) or is_over_header
    has_spaces = " " in _plain(row[0])
    return is_set_apart or (has_spaces and not any(" " in _plain(other[0]) for other in last_rows))


def _from_json(value: Any) -> tuple[list[str], list[list[str]], list[str]]:
    """A list of names or of records, an object with one such list, or a Xenium panel."""
    if isinstance(value, dict) and isinstance(value.get("payload"), dict):
        value = list(map(_xenium_target, _only_list(value["payload"], "targets")))
    elif isinstance(value, dict):
        value = _only_list(value, "mappings")
    places = [f"item {number}" for number in range(1, len(value) + 1)]
    if all(isinstance(item, str) for item in value):
        return ["name"], [[item] for item in value], places
    if not all(isinstance(item, dict) for item in value):
        raise InputError("a list of names in JSON must hold only strings, or only objects")
    keys = list(dict.fromkeys(key for item in value for key in item))
    return keys, [[_as_cell(item.get(key)) for key in keys] for item in value], places


def _only_list(fields: dict[str, Any], usual_key: str) -> list[Any]:
    lists = {key: item for key, item in fields.items() if isinstance(item, list)}
    if usual_key in lists or len(lists) == 1:
        return lists.get(usual_key, next(iter(lists.values())))
    raise InputError(f"the JSON must hold one list of names, but holds {len(lists)}")


def _xenium_target(target: Any) -> dict[str, Any]:
    try:
        kind = target["type"]
        return {"name": kind["data"]["name"]} | dict(kind["data"])
    except (KeyError, TypeError):
        raise InputError("each target of a Xenium panel needs the field type.data.name") from None


def _as_cell(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value)
