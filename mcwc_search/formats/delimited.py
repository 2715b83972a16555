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
"""The delimiters of a CSV. A comma comes last, since it also stands in notes and in decimals."""
BAR = "|"
"""The delimiter of Markdown. In other files a bar stands between the parts of a word."""
SPACES = " "
"""As a delimiter, this stands for any run of white space."""
TITLE_LINES = 30
"""The most lines that may stand above a table's first row."""
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*')
"""Excel's way to name the delimiter on the first line."""

# The delimiter is judged by this much of the start of a file.
_SAMPLE_CHARACTERS = 2**21
_SAMPLE_RECORDS = 500
# A delimiter inside quotes or brackets parts no cells: "a, b" and [0, 1] are one cell each.
_ENCLOSED = re.compile(r'"[^"]*"|\[[^\[\]]*\]|\([^()]*\)|\{[^{}]*\}')
_SPACED_CELL = re.compile(rf"(?:{_ENCLOSED.pattern})(?!\S)|\S+")
_OPENS_WITH_MARK = re.compile(r"\s*(?:#|%|//)")
# A comment that reads as prose, like "# first, best": a space follows its mark and its commas.
_PROSE_COMMENT = re.compile(r"(?:#++|%++|//) (?:[^,;\t|\n]|[,;] ){0,500}+\Z")
# The bar in "gene | note" parts cells, unlike the bar in "0110|0001".
_NAMES_AROUND_BAR = re.compile(r"[^\W\d] *\| *[^\W\d]")

# A word of a million bits may stand in one cell. This only ever raises the limit.
csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))


def find_delimiter(text: str, skip: int = 0, least_share: float = 0.0) -> str:
    """The character that parts the cells, or `SPACES` if none does.

    A character that sets off a heading like `name` counts for certain. Any other must stand in
    most lines below the titles, and in more than `least_share` of all lines. The first `skip` lines
    are not looked at.

    >>> find_delimiter("gene,note\\nActb,a;b\\nSox2,c;d"), find_delimiter("a title, v2\\n0 1 3")
    (',', ' ')
    """
    start = text[:_SAMPLE_CHARACTERS]
    first_line = start.partition("\n")[0]
    if named := SEPARATOR_LINE.fullmatch(first_line):
        return named[1] if named[1] in DELIMITERS + BAR else SPACES

    samples = {delimiter: _sample(start, delimiter, skip) for delimiter in DELIMITERS}
    lines = [line.strip() for line in samples["\t"]]
    if _is_markdown(lines):
        return BAR

    header_places = {
        delimiter: place
        for delimiter, sample in samples.items()
        if (place := _place_of_header(delimiter, sample)) is not None
    }
    if header_places:
        return min(header_places, key=lambda delimiter: header_places[delimiter])

    for delimiter, sample in samples.items():
        if _stands_in_most_lines(delimiter, sample, least_share):
            return delimiter

    if len(lines) > 1 and any(map(_NAMES_AROUND_BAR.search, lines)):
        has_header = _place_of_header(BAR, lines) is not None
        if has_header or _stands_in_most_lines(BAR, lines, least_share):
            return BAR
    return SPACES


def _sample(text: str, delimiter: str, skip: int) -> list[str]:
    """The first records without their prose comments, whose commas say nothing of the table."""
    first_records = records(text, delimiter, skip).texts[:_SAMPLE_RECORDS]
    bare_records = map(_without_prose_comment, first_records)
    return [record for record in bare_records if record] or first_records


def _without_prose_comment(record: str) -> str:
    comment = _PROSE_COMMENT.search(record)
    return record[: comment.start()].rstrip() if comment else record


def _is_markdown(lines: list[str]) -> bool:
    """Whether the last row has a bar at each end, and the rows above it start with one too."""
    rows = [line for line in lines if not _OPENS_WITH_MARK.match(line)]
    if not rows or not (rows[-1].startswith(BAR) and rows[-1].endswith(BAR)):
        return False
    return len(rows) < 3 or rows[-2].startswith(BAR) or rows[-3].startswith(BAR)


def _place_of_header(delimiter: str, sample: list[str]) -> int | None:
    """The first record with a heading as a cell, if a third of those below have the delimiter.

    A third is enough, since a list of names may have a note beside only some of them.
    """
    for place, record in enumerate(sample[:TITLE_LINES]):
        if delimiter in record and any(map(is_plainly_a_heading, split(record, delimiter))):
            rows = [row for row in sample[place + 1 :] if not row.startswith("# ")]
            rows_with_delimiter = sum(delimiter in row for row in rows)
            if 3 * rows_with_delimiter >= len(rows):
                return place
    return None


def _stands_in_most_lines(delimiter: str, sample: list[str], least_share: float) -> bool:
    rows = [record for record in sample if not _OPENS_WITH_MARK.match(record)] or sample
    has_delimiter = [delimiter in _ENCLOSED.sub("", row) for row in rows]
    count = sum(has_delimiter)
    # A title or two may have a comma where none of the rows below has one.
    could_be_only_titles = count <= 2 and not any(has_delimiter[-1:])
    if could_be_only_titles:
        return False
    title_count = min(has_delimiter.index(True), TITLE_LINES)
    return 2 * count > len(rows) - title_count and count > least_share * len(rows)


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
    """Each record from the index `start` on, with the number of its first line."""
    while start < len(lines):
        height = 1
        has_open_quote = lines[start].count('"') % 2 == 1
        if has_open_quote:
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


def is_rule(record: str, delimiter: str) -> bool:
    """Whether this is Markdown's rule under a header, like `|---|:-:|`, or a fence."""
    return record.startswith("```") or (delimiter == BAR and not record.strip("|-: "))


def split(record: str, delimiter: str) -> list[str]:
    """The cells of one record.

    >>> split('#1,"a, ""b"" c",52% GC', ","), split("| a | 1 |", BAR), split('a  [0, 1]', SPACES)
    (['#1', 'a, "b" c', '52% GC'], [' a ', ' 1 '], ['a', '[0, 1]'])
    """
    if delimiter == SPACES:
        return _SPACED_CELL.findall(record)
    if delimiter == BAR:
        record = _without_markdown(record)
    if '"' not in record:
        return record.split(delimiter)
    is_spaced = _has_space_before_quoted_cell(record, delimiter)
    try:
        return next(csv.reader([record], delimiter=delimiter, skipinitialspace=is_spaced))
    except csv.Error:
        return record.split(delimiter)


def _without_markdown(record: str) -> str:
    """The record without the bars that frame it, and without the backticks that mark code."""
    return record.strip().removeprefix(BAR).removesuffix(BAR).replace("`", "")


def _has_space_before_quoted_cell(record: str, delimiter: str) -> bool:
    """People type `a, "b"` for `a,"b"`. In other records, a leading space belongs to its cell."""
    *before_each_quote, _ = f"{delimiter}{record}".split('"')
    before_opening_quotes = before_each_quote[::2]
    return any(
        text.endswith(" ") and text.rstrip(" ").endswith(delimiter)
        for text in before_opening_quotes
    )
