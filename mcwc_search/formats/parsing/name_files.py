"""The rows of a file of names: a list, a table or JSON. Which column has the names is left open."""

import json
import re
from typing import Any, NamedTuple

from mcwc_search.core import files, records
from mcwc_search.core.errors import InputError
from mcwc_search.core.text import from_cell
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import bare_heading, is_name_heading
from mcwc_search.formats.lines import Lines, text_after
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.rows import commonest

# A name may hold a comma, so one parts cells only if a heading or this share of the lines has it.
_SHARE_WITH_DELIMITER = 0.75
# No name starts like "# note", "##version" or "#second batch".
_OPENS_COMMENT = re.compile(r"\s*(?:#(?:\s|$)|##|#[^\W\d]\w* \w)")
_NUMBERED_NAME = re.compile(r"\s*#\d")
# A cell of a column of measurements: a number, a percentage, a gap marked NA, or nothing.
_MEASUREMENT = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?%?|nan?|", re.IGNORECASE)
# Databases put their own name first, as in hgnc_symbol and external_gene_name.
_DATABASE_HEADING = re.compile(r"[a-z_.]+[_.](?:name|symbol|id)", re.IGNORECASE)
_OPENS_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:["{\]]))')
_LINES_QUOTED_IN_NOTE = 5

RowsByLine = dict[int, list[str]]


class NameRows(NamedTuple):
    """A table of text. `headings` is empty if it has no header."""

    headings: list[str]
    rows: list[list[str]]
    places: list[str]
    """Where each row stands in its file, such as "line 3"."""
    notes: list[str]
    """What the user should know of the lines that were passed over."""


def parse_names(file: UserFile, skip_lines: int, asked_columns: list[str]) -> NameRows:
    """The file's rows. A line that has one of `asked_columns` as a cell is surely the header."""
    without_comments, _ = cut_whole_lines(text_after(file.text, skip_lines))
    if _OPENS_JSON.match(without_comments):
        return _from_json(without_comments)
    return _from_text(file.exact_text, skip_lines, asked_columns)


def plain(cell: str) -> str:
    """The cell as it looks: with no invisible characters, and no spaces at its ends."""
    return files.with_plain_spaces(cell).strip()


def heads_names(cell: str) -> bool:
    return is_name_heading(cell) or bool(_DATABASE_HEADING.fullmatch(bare_heading(cell)))


def is_measurement(cell: str) -> bool:
    return bool(_MEASUREMENT.fullmatch(cell))


def _from_text(text: str, skip_lines: int, asked_columns: list[str]) -> NameRows:
    delimiter = delimited.find_delimiter(text, skip_lines, _SHARE_WITH_DELIMITER)
    if delimiter == delimited.SPACES:
        # A name may hold spaces, so such a file has a single column.
        delimiter = "\t"
    lines = Lines.numbered(
        (number, record)
        for number, record in delimited.records(text, delimiter, skip_lines)
        if plain(record) and not delimited.SEPARATOR_LINE.fullmatch(record)
    )
    rows = _without_empty_columns(_rows_without_comments(lines, delimiter))
    header_line = _header_line(rows, asked_columns)
    headings = [bare_heading(cell) for cell in rows.get(header_line, [])]
    body = {number: row for number, row in rows.items() if number > header_line}
    if _ends_with_total(body):
        body.popitem()

    # A heading like `gene` over several columns needs no note. Alone, "Id" may be a gene.
    is_header_certain = len(headings) > 1 and any(map(heads_names, headings))
    unremarkable = {header_line, *body} if is_header_certain else set(body)
    passed_over = Lines.numbered(line for line in lines if line[0] not in unremarkable)
    notes = [_note_on_lines(passed_over)] if passed_over else []
    if body and not header_line:
        line = min(body)
        notes.append(
            f"the names start on line {line}, with {plain(body[line][0])[:40]!r}; if that is a "
            f"heading, pass over it with --skip-lines {line}"
        )
    return NameRows(headings, list(body.values()), [f"line {number}" for number in body], notes)


def _note_on_lines(lines: Lines) -> str:
    quoted = [f"line {number}, {text[:40]!r}" for number, text in lines[:_LINES_QUOTED_IN_NOTE]]
    if len(lines) > _LINES_QUOTED_IN_NOTE:
        quoted.append("...")
    return f"not taken as names: {'; '.join(quoted)}"


def _ends_with_total(body: RowsByLine) -> bool:
    """Whether the last row is a spreadsheet's row of sums."""
    if len(body) < 2:
        return False
    last_row = body[max(body)]
    return len(last_row) > 1 and plain(last_row[0]).lower() == "total"


def _rows_without_comments(lines: Lines, delimiter: str) -> RowsByLine:
    """A line that starts with `#` is a row if it is as wide as the others, or is a name like #1."""
    if not lines:
        return {}
    rows = {number: delimited.split(record, delimiter) for number, record in lines}
    unmarked = [number for number, record in lines if not record.lstrip().startswith("#")]
    width = commonest(len(rows[number]) for number in reversed(unmarked or lines.numbers))
    first_unmarked = min(unmarked, default=0)
    has_header = any(map(is_name_heading, rows.get(first_unmarked, [])))

    def is_comment(number: int, record: str) -> bool:
        cells, is_at_top = rows[number], number < first_unmarked
        if is_at_top and has_header:
            return True
        if _OPENS_COMMENT.match(record):
            is_filled_row = len(cells) == width and any(cells[1:])
            is_header = is_filled_row and any(map(heads_names, cells))
            return not is_filled_row or (is_at_top and not is_header)
        is_marked = record.lstrip().startswith("#")
        return is_marked and len(cells) != width and not _NUMBERED_NAME.match(record)

    kept = {}
    for number, record in lines:
        if is_comment(number, record) or delimited.is_rule(record, delimiter):
            continue
        if delimited.has_stray_quote(record, delimiter):
            raise InputError(f'line {number} has a stray quote: write "a ""b"" c"')
        kept[number] = list(map(from_cell, rows[number]))
    return kept


def _without_empty_columns(rows: RowsByLine) -> RowsByLine:
    """A spreadsheet saves the blank columns at the edges of its table too."""
    filled = {place for row in rows.values() for place, cell in enumerate(row) if plain(cell)}
    if not filled:
        return {}
    first, last = min(filled), max(filled)
    return {number: row[first : last + 1] or [""] for number, row in rows.items()}


def _header_line(rows: RowsByLine, asked_columns: list[str]) -> int:
    """The line of the header, or 0. It is the first row, or the first below a title or preamble."""
    numbers, table = list(rows), list(rows.values())
    are_all_titles = True
    for place, row in enumerate(table[: delimited.TITLE_LINES]):
        below = table[place + 1 :]
        if are_all_titles:
            if _has_heading(row, asked_columns) or _is_header(row, below):
                return numbers[place]
        else:
            follows_blank_line = numbers[place - 1] + 1 < numbers[place]
            if _ends_preamble(table[place - 1], row, follows_blank_line):
                return numbers[place]
        precedes_blank_line = bool(below) and numbers[place] + 1 < numbers[place + 1]
        are_all_titles = are_all_titles and _could_be_title(row, below, precedes_blank_line)
    return 0


def _has_heading(row: list[str], asked_columns: list[str]) -> bool:
    cells = [bare_heading(cell).lower() for cell in row]
    return any(asked.lower() in cells for asked in asked_columns if not asked.isdigit())


def _is_header(row: list[str], below: list[list[str]]) -> bool:
    """Whether the row has a heading like `gene`, or has text above a column of numbers."""
    cells = list(map(plain, row))
    first_filled = next(filter(None, cells), "")
    if heads_names(first_filled):
        return True
    for place, heading in enumerate(cells[1:], 1):
        column = [plain(other[place]) for other in below if place < len(other)]
        # In "a,gene" above "b,gene", the second cell says what kind of target a is.
        if heading in column or not any(column):
            continue
        heads_numbers = not is_measurement(heading) and all(map(is_measurement, column))
        if heads_numbers or heads_names(heading):
            return True
    return False


def _is_surely_heading(cell: str) -> bool:
    """As `heads_names`, but not for Id, which is also the name of a gene."""
    return heads_names(cell) and plain(cell) != "Id"


def _ends_preamble(above: list[str], row: list[str], follows_blank_line: bool) -> bool:
    """Whether this is a header below lines like "Date,2024-03-01" or an Illumina sheet's [Data]."""
    filled = list(filter(plain, row))
    is_set_apart = follows_blank_line or len(list(filter(plain, above))) < len(filled)
    has_numbers = any(map(is_measurement, filled))
    has_heading = any(_is_surely_heading(cell) and cell not in above for cell in filled)
    return is_set_apart and len(filled) > 1 and has_heading and not has_numbers


def _could_be_title(row: list[str], below: list[list[str]], precedes_blank_line: bool) -> bool:
    """Whether the row differs from the last ones, by its width, its spaces or a blank line."""
    last_rows = below[len(below) // 2 :]
    if not last_rows:
        return False
    if all(len(other) > 1 for other in last_rows):
        has_one_cell = sum(map(bool, row)) == 1
        has_other_width = len(row) != len(last_rows[-1])
        # A row of group headings stands over the header, with blanks under each group's span.
        has_numbers = any(is_measurement(cell) for cell in row if cell)
        heads_groups = not all(row) and not has_numbers and any(map(heads_names, below[0]))
        return has_one_cell or has_other_width or heads_groups
    if precedes_blank_line:
        return True
    names_have_spaces = any(" " in plain(other[0]) for other in last_rows)
    return " " in plain(row[0]) and (not names_have_spaces or _is_surely_heading(below[0][0]))


def _from_json(text: str) -> NameRows:
    """A list of names or of records, an object with one such list, or a Xenium panel."""
    if re.search(r"\}\s*\n\s*\{", text):
        raise InputError("the file has a JSON object on each line: put them in one list")
    value: Any = records.loads(text)
    if isinstance(value, dict) and isinstance(value.get("payload"), dict):
        value = list(map(_xenium_target, _only_list(value["payload"], "targets")))
    elif isinstance(value, dict):
        value = _only_list(value, "mappings")
    places = [f"item {number}" for number in range(1, len(value) + 1)]
    if all(isinstance(item, str) for item in value):
        return NameRows(["name"], [[item] for item in value], places, [])
    if not all(isinstance(item, dict) and item for item in value):
        raise InputError("a list of names in JSON must hold only strings, or only filled objects")
    keys = list(dict.fromkeys(key for item in value for key in item))
    rows = [[_as_cell(item.get(key)) for key in keys] for item in value]
    return NameRows(keys, rows, places, [])


def _only_list(fields: dict[str, Any], usual_key: str) -> list[Any]:
    """The list under the usual key, or else the only list among the fields."""
    lists = {key: item for key, item in fields.items() if isinstance(item, list)}
    if usual_key in lists:
        return lists[usual_key]
    if len(lists) != 1:
        raise InputError(f"the JSON must hold one list of names, but holds {len(lists)}")
    return next(iter(lists.values()))


def _xenium_target(target: Any) -> dict[str, Any]:
    """The fields of a target, with its name first."""
    try:
        fields = target["type"]["data"]
        return {"name": fields["name"]} | dict(fields)
    except (KeyError, TypeError):
        raise InputError("each target of a Xenium panel needs the field type.data.name") from None


def _as_cell(value: Any) -> str:
    if value is None:
        return ""
    return value if isinstance(value, str) else json.dumps(value)
