"""The one reader of CSV and its kin: code files, codebooks, lists of names and tables of bounds.

It finds the delimiter and splits the text into cells. What a cell holds is text, and means nothing
here. A *record* is a row as it is written: one line, or several if a quoted cell has line breaks.
"""

import csv
import re
from collections.abc import Iterable, Iterator

from mcwc_search.core import limits
from mcwc_search.formats.headings import is_plainly_a_heading
from mcwc_search.formats.lines import Lines

DELIMITERS = "\t;,"
SPACES = " "
"""As a delimiter, this stands for any run of white space."""
TITLE_LINES = 30
"""The most lines that may stand above a table's first row."""
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*')
"""Excel's way to name the delimiter on the first line."""

_SAMPLE_CHARACTERS = 2**21
_SAMPLE_RECORDS = 500
_ENCLOSED = re.compile(r'"[^"]*"|\[[^\[\]]*\]|\([^()]*\)|\{[^{}]*\}')
_SPACED_CELL = re.compile(rf"(?:{_ENCLOSED.pattern})(?!\S)|\S+")
_COMMENT_LINE = re.compile(r"\s*(?:#|%|//)")
_NAMES_AROUND_BAR = re.compile(r"[^\W\d] *\| *[^\W\d]")

# A word of a million bits may stand in one cell. This only ever raises the limit.
csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))


def find_delimiter(text: str, skip: int = 0, least_share: float = 0.0) -> str:
    """The character that parts the cells, or `SPACES` if none does.

    A character that sets off a heading like `name` counts for certain. Any other must stand in
    most lines below the titles, and in more than `least_share` of all lines.

    >>> find_delimiter("gene,note\\nActb,a;b\\nSox2,c;d"), find_delimiter("a title, v2\\n0 1 3")
    (',', ' ')
    """
    start = text[:_SAMPLE_CHARACTERS]
    if named := SEPARATOR_LINE.fullmatch(start.partition("\n")[0]):
        return named[1] if named[1] in DELIMITERS + "|" else SPACES
    samples = {mark: records(start, mark, skip).texts[:_SAMPLE_RECORDS] for mark in DELIMITERS}
    lines = [line.strip() for line in samples[DELIMITERS[0]]]
    if lines and lines[-1].startswith("|") and lines[-1].endswith("|") and _is_framed(lines):
        return "|"
    headers = {mark: _place_of_header(mark, sample) for mark, sample in samples.items()}
    if places := {mark: place for mark, place in headers.items() if place is not None}:
        return min(places, key=places.__getitem__)
    for mark, sample in samples.items():
        if _stands_in_most_lines(mark, sample, least_share):
            return mark
    if len(lines) > 1 and any(map(_NAMES_AROUND_BAR.search, lines)):
        has_header = _place_of_header("|", lines) is not None
        if has_header or _stands_in_most_lines("|", lines, least_share):
            return "|"
    return SPACES


def _is_framed(lines: list[str]) -> bool:
    """Whether this is a Markdown table, in which even the header starts with a bar."""
    return 2 * sum(line.startswith("|") for line in lines[-3:]) > len(lines[-3:]) or len(lines) < 3


def _place_of_header(mark: str, sample: list[str]) -> int | None:
    """The first line that has a heading as a cell, if the lines below it have the mark too."""
    for place, text in enumerate(sample[:TITLE_LINES]):
        if mark in text and any(map(is_plainly_a_heading, split(text, mark))):
            rows = [row for row in sample[place + 1 :] if not row.startswith("# ")]
            if 3 * sum(mark in row for row in rows) >= len(rows):
                return place
    return None


def _stands_in_most_lines(mark: str, sample: list[str], least_share: float) -> bool:
    rows = [text for text in sample if not _COMMENT_LINE.match(text)] or sample
    has_mark = [mark in _ENCLOSED.sub("", text).strip(" ") for text in rows]
    if not any(has_mark):
        return False
    below_titles = has_mark[min(has_mark.index(True), TITLE_LINES) :]
    is_in_last_lines = has_mark[-1] or sum(has_mark) > 2
    is_in_most = 2 * sum(has_mark) > len(below_titles) and sum(has_mark) > least_share * len(rows)
    return is_in_last_lines and is_in_most


def records(text: str, delimiter: str, skip: int = 0) -> Lines:
    r"""The records that are not blank, after the first `skip` lines.

    >>> list(records('a,"b\nc"\n\nd,e\n', ","))
    [(1, 'a,"b\nc"'), (4, 'd,e')]
    """
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    lines = text.split("\n")
    if '"' not in text or delimiter not in DELIMITERS:
        return Lines.of(lines, skip)
    return Lines.numbered(_joined_records(lines, delimiter, skip))


def _joined_records(lines: list[str], delimiter: str, start: int) -> Iterator[tuple[int, str]]:
    while start < len(lines):
        height = 1
        if lines[start].count('"') % 2:
            following = (lines[place] + "\n" for place in range(start, len(lines)))
            height = _height_of_record(following, delimiter) or 1
        yield start + 1, "\n".join(lines[start : start + height])
        start += height


def _height_of_record(lines: Iterable[str], delimiter: str) -> int | None:
    """How many lines the first record takes, or None if its quotes are not those of a CSV."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        next(reader)
    except csv.Error:
        return None
    return reader.line_num


def has_stray_quote(record: str, delimiter: str) -> bool:
    """Whether a quote opens a cell, and no quote closes it at its end."""
    return '"' in record and _height_of_record([record.strip(" ")], delimiter) is None


def split(record: str, delimiter: str) -> list[str]:
    """The cells of one record.

    >>> split('#1,"a, ""b"" c",52% GC', ","), split("| a | 1 |", "|"), split('a  [0, 1]', SPACES)
    (['#1', 'a, "b" c', '52% GC'], [' a ', ' 1 '], ['a', '[0, 1]'])
    """
    if delimiter == SPACES:
        return _SPACED_CELL.findall(record)
    if delimiter == "|":
        record = record.strip().removeprefix("|").removesuffix("|").replace("`", "")
    if '"' not in record:
        return record.split(delimiter)
    try:
        return next(
            csv.reader(
                [record], delimiter=delimiter, skipinitialspace=_is_spaced(record, delimiter)
            )
        )
    except csv.Error:
        return record.split(delimiter)


def _is_spaced(record: str, delimiter: str) -> bool:
    """People type a space before a quoted cell. Elsewhere a leading space belongs to its cell."""
    outside_quotes = f"{delimiter}{record}".split('"')[:-1:2]
    return any(
        text.endswith(" ") and text.rstrip(" ").endswith(delimiter) for text in outside_quotes
    )
