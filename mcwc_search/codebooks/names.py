"""The names of a codebook's words: reading them from a file, and checking them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path

from mcwc_search.core import files
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.text import from_cell
from mcwc_search.formats.labels import NAME_HEADING, name_column

# A sample may well be called #1.
_COMMENT = re.compile(r"\s*#(?!\d)|sep=.$|```")
_NUMBER = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?|nan?|", re.IGNORECASE)
_TITLE_ROWS = 5


def read_names(path: Path | str, report: Report) -> list[str]:
    """A name a line, or a table's first column. Each line that is passed over is reported."""

    def note(text: str) -> None:
        report(Progress(f"{path}: {text}", notice=True))

    data = files.read_bytes(path)
    if files.encoding(data) == "cp1252":
        note("this is not UTF-8, so it is read as Windows-1252")
    lines = dict(enumerate(files.decode(data).split("\n"), 1))
    rows = _rows({n: t for n, t in lines.items() if t.strip(' \t,;"') and not _COMMENT.match(t)})
    header = _header(rows)
    body = {number: row for number, row in rows.items() if number > header}
    if len(body) > 1 and len(last := body[max(body)]) > 1 and last[0].lower() == "total":
        body.popitem()
    column = _column(rows[header], list(body.values())) if header and body else 0
    names = {number: from_cell("".join(row[column:][:1])) for number, row in body.items()}
    if skipped := [n for n, text in lines.items() if text.strip(' \t,;"') and n not in names]:
        shown = "; ".join(f"line {n}, {lines[n][:40]!r}" for n in skipped[:_TITLE_ROWS])
        note(f"not taken as names: {shown}" + "; ..." * (len(skipped) > _TITLE_ROWS))
    if any(any(row[1:]) for row in body.values()):
        note(f"the names are column {column + 1}, from {names[min(names)]!r:.40} on")
    for number, name in names.items():
        if not name:
            raise InputError(f"line {number} has no name in column {column + 1}")
    if not names:
        raise InputError("the file holds no names")
    return list(names.values())


def _rows(lines: dict[int, str]) -> dict[int, list[str]]:
    """A comma parts cells only if the header or most lines have one, so a name may hold one."""
    bare = [re.sub(r'"[^"]*"', "", text) for text in lines.values()]

    def parts_cells(mark: str) -> bool:
        cells = (cell for text in bare[:_TITLE_ROWS] if mark in text for cell in text.split(mark))
        return any(map(NAME_HEADING.fullmatch, cells)) or (
            sum(mark in text for text in bare) > 0.75 * len(bare)
        )

    delimiter = next(filter(parts_cells, "\t;,|"), "\t")
    rows = {}
    for number, text in lines.items():
        try:
            cells = next(csv.reader([text.strip(" ")], delimiter=delimiter, strict=True))
        except csv.Error:
            raise InputError(f'line {number} has a stray quote: write "a ""b"" c"') from None
        rows[number] = [cell.strip() for cell in cells]
    return rows


def _header(rows: dict[int, list[str]]) -> int:
    """The number of the line that has a heading like `gene`, or text above numbers; else 0."""
    top = dict(islice(rows.items(), _TITLE_ROWS))
    for number, row in top.items():
        if NAME_HEADING.fullmatch(next(filter(None, row), "")):
            return number
    first = next((number for number, row in top.items() if any(row[1:])), 0)
    columns = zip(*(row[1:] for number, row in rows.items() if number >= first), strict=False)
    for heading, *cells in columns:
        heads_numbers = not _NUMBER.fullmatch(heading) and all(map(_NUMBER.fullmatch, cells))
        if (
            any(cells)
            and heading not in cells
            and (heads_numbers or NAME_HEADING.fullmatch(heading))
        ):
            return first
    return 0


def _column(headings: list[str], rows: list[list[str]]) -> int:
    """The first, unless it holds numbers that are not headed as names, like the index of pandas."""
    if NAME_HEADING.fullmatch(headings[0]) or not all(_NUMBER.fullmatch(row[0]) for row in rows):
        return 0
    return name_column(headings, rows[0]) or 0


def new_names(given: Sequence[str], names: Sequence[str]) -> list[str]:
    """The names to add to a book. A list that has all the book's own names is the whole list."""
    if isinstance(names, str):
        raise InputError("the names must be a list of strings, not one string")
    names = list(names)
    for name in names:
        if not _is_name(name):
            raise InputError(f"the name {name!r:.60} is not one line of text, free of end spaces")
    _require_distinct(names)
    if {name for name in given if "blank" not in name.lower()} <= set(names):
        held = set(given)
        names = [name for name in names if name not in held]
    _require_distinct([*filter(None, given), *names])
    return names


def _is_name(name: object) -> bool:
    """Whether it would be read back unchanged."""
    if not isinstance(name, str) or not name or name != name.strip():
        return False
    return files.JOINER.sub("", name).isprintable()


def _require_distinct(names: Sequence[str]) -> None:
    for name, times in Counter(names).items():
        if times > 1:
            raise InputError(f"the name {name!r:.60} stands {times} times: each word needs its own")


def numbered(stem: str, first: int, taken: Sequence[str]) -> Iterator[str]:
    """
    >>> next(numbered("Blank", 1, ["blank-1", "Actb"]))
    'Blank-2'
    """
    held = {name.lower() for name in taken}
    return (name for n in count(first) if (name := f"{stem}-{n}").lower() not in held)
