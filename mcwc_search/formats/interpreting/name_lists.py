"""Reading the names for a codebook: which column of a list, a table or JSON holds them."""

import re
from collections.abc import Sequence
from pathlib import Path

from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.formats.headings import listed_places, stand_in_heading
from mcwc_search.formats.interpreting.weights import parse_weights
from mcwc_search.formats.labels import NameTable
from mcwc_search.formats.parsing.name_files import (
    NameRows,
    heads_names,
    is_measurement,
    parse_names,
    plain,
)
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.rows import counts_up

_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def read_names(
    path: Path | str,
    report: Report,
    column: str | None = None,
    skip_lines: int = 0,
    weight_column: str | None = None,
) -> NameTable:
    """The names in a file, and its other columns. Each line that is passed over is reported.

    `column` says which column has the names, and `weight_column` which has their weights. Each is a
    heading, or a number from 1.
    """
    file = open_user_file(path)
    if file.array:
        raise InputError("a NumPy array holds no names")
    parsed = parse_names(file, skip_lines, [asked for asked in (column, weight_column) if asked])
    if not parsed.rows:
        raise InputError("the file holds no names")

    notes = [*file.sheets_left_out, *parsed.notes]
    if file.is_windows_text:
        notes.insert(0, "this is not UTF-8, so it is read as Windows-1252")
    table = _with_names_apart(parsed, column, weight_column, notes)
    if dates := list(filter(_DATE.fullmatch, table.names)):
        notes.append(f"the name {dates[0]} is a date: has a spreadsheet changed a name like SEPT2?")
    for note in notes:
        report(Progress(f"{path}: {note}", notice=True))
    return table


def _with_names_apart(
    parsed: NameRows, asked: str | None, asked_weights: str | None, notes: list[str]
) -> NameTable:
    width = max(len(parsed.headings), *map(len, parsed.rows))
    headings = _padded(parsed.headings, width)
    columns = list(zip(*(_padded(row, width) for row in parsed.rows), strict=True))
    if asked:
        name_column = _asked_column(asked, parsed.headings, width, "--name-column")
    else:
        name_column = _likeliest_column(headings, columns)

    names = list(map(plain, columns[name_column]))
    if "" in names:
        place = parsed.places[names.index("")]
        raise InputError(f"{place} has no name in column {name_column + 1}")

    others = [
        place
        for place in range(width)
        if place != name_column and _is_worth_keeping(headings[place], columns[place])
    ]
    if others and not asked and plain(headings[name_column]).lower() != "name":
        notes.append(
            f"the names are column {name_column + 1}, from {names[0]!r:.40} on; "
            "--name-column picks another"
        )
    other_headings = [headings[place] or stand_in_heading(place) for place in others]
    other_cells = [[columns[place][row] for place in others] for row in range(len(names))]
    if not asked_weights:
        return NameTable(names, other_headings, other_cells)

    weight_column = _asked_column(asked_weights, parsed.headings, width, "--weights")
    if weight_column == name_column:
        raise InputError(f"column {name_column + 1} cannot hold both the names and their weights")
    places = [f"{place} ({name[:40]})" for place, name in zip(parsed.places, names, strict=True)]
    weights = parse_weights(columns[weight_column], places, notes)
    weight_heading = headings[weight_column] or stand_in_heading(weight_column)
    return NameTable(names, other_headings, other_cells, weights, weight_heading)


def _padded(row: list[str], width: int) -> list[str]:
    return row + [""] * (width - len(row))


def _is_worth_keeping(heading: str, cells: Sequence[str]) -> bool:
    """A column with no heading is not, if it is empty or has the row numbers of pandas or R."""
    return bool(heading) or (any(cells) and not counts_up(cells))


def _asked_column(asked: str, headings: list[str], width: int, flag: str) -> int:
    plain_headings = list(map(plain, headings))
    # A heading may hold a comma, or be a number, and then it is no list of columns.
    if plain_headings.count(asked) == 1:
        return plain_headings.index(asked)
    places = listed_places(asked, plain_headings, width, flag)
    if len(places) != 1:
        raise InputError(f"{flag} takes one column, unlike {asked[:40]!r}")
    return places[0]


def _likeliest_column(headings: list[str], columns: list[tuple[str, ...]]) -> int:
    """The one headed `name`; or else like `gene`; or else like `gene_id`; or else the first."""
    plain_headings = [plain(heading).lower() for heading in headings]
    if "name" in plain_headings:
        return plain_headings.index("name")

    def rank(place: int) -> tuple[bool, bool]:
        # In "Sample_ID,target", many samples may share a target, which then is not their name.
        has_repeats = len(set(columns[place])) < len(columns[place])
        return has_repeats, plain_headings[place].endswith("id")

    headed = [place for place, heading in enumerate(plain_headings) if heads_names(heading)]
    if headed:
        return min(headed, key=rank)

    # With no heading to say otherwise, numbers like 101 and 7157 may well be the names.
    starts_with_numbers = all(is_measurement(cell.strip()) for cell in columns[0])
    if counts_up(columns[0]) or (starts_with_numbers and any(headings)):
        for place, cells in enumerate(columns):
            if any(map(str.isalpha, cells[0])):
                return place
    return 0
