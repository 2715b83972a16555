"""Finding the reads in a file: which columns hold them, and on which line they start.

The book says how long a read is, so there is little to guess. The reads are those neighbouring
columns that make a read in the most of the first rows. Headings settle any choice that is left.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate

from mcwc_search.core.errors import InputError
from mcwc_search.core.reads import ReadConverter, without_separators
from mcwc_search.formats import delimited
from mcwc_search.formats.headings import (
    INDEX,
    WORDS,
    bare_heading,
    is_plainly_a_heading,
    listed_places,
    series_pattern,
)
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.request import Doubt
from mcwc_search.formats.rows import commonest, counts_up, tidy

FLAG = "--read-columns"

_READ_HEADING = re.compile(r"(?:.*[ _.])?(?:read|tag|call|i5|i7)s?")
# Columns are proposed by so many of the last rows of the sample, which are surely no titles.
_MODEL_ROWS = 5
# A line above the first read is a damaged read, and no title, if this much of it is symbols.
_SHARE_OF_DAMAGED_READ = 0.6

Row = list[str]


@dataclass(frozen=True)
class ReadColumns:
    """Where a file has its reads."""

    places: Sequence[int]
    """The columns, counted from 0."""
    width: int
    """How many columns the table has."""
    first_line: int
    """The lines before this one are titles or the header."""
    header_line: int = 0
    """This is 0 unless a line is plainly the header."""

    @property
    def are_whole_rows(self) -> bool:
        return list(self.places) == list(range(self.width))


def find_read_columns(
    sample: Lines,
    delimiter: str,
    converter: ReadConverter,
    book_headings: Sequence[str],
    listed: str | None,
) -> ReadColumns:
    """Judge a file by a sample of its first records.

    `book_headings` are those of the book's own columns of words, and `listed` is the user's flag.
    """
    rows = [delimited.split(record.replace("\n", " "), delimiter) for record in sample.texts]
    width = commonest(map(len, reversed(rows[-_MODEL_ROWS:])))
    header = _place_of_header(rows, width, book_headings, converter)
    headings = [] if header is None else _headings(rows[header], width)
    body_start = 0 if header is None else header + 1
    if body_start == len(rows):
        raise InputError("the file holds no reads")

    if listed:
        places = _listed_columns(listed, rows, width)
    elif len(book_headings) > 1 and set(book_headings) <= set(headings):
        _refuse_further_bits(headings, book_headings)
        places = [headings.index(heading) for heading in book_headings]
    else:
        places = _likeliest_columns(rows[body_start:], headings, converter)
    if not places:
        raise _no_reads(rows[-1], sample.numbers[-1], converter)

    if header is not None:
        return ReadColumns(places, width, sample.numbers[body_start], sample.numbers[header])
    first_row = next((i for i, row in enumerate(rows) if _is_row(row, places, converter)), 0)
    return ReadColumns(places, width, sample.numbers[first_row])


def _refuse_further_bits(headings: Sequence[str], book_headings: Sequence[str]) -> None:
    """A column such as bit16, after the book's bit15, suggests that the book has grown since."""
    own_headings = set(book_headings)
    series = set(map(series_pattern, own_headings))
    for heading in headings:
        if heading not in own_headings and {series_pattern(heading)} == series:
            cause = f"the reads have a column {heading[:40]}, and the book does not"
            raise Doubt(cause, f"{FLAG} LIST, if this is the right book").refusal()


def _text(row: Row, places: Sequence[int]) -> str:
    [text] = tidy([" ".join(row[place] for place in places if place < len(row))])
    return text


def _headings(row: Row, width: int) -> list[str]:
    """R writes no heading for its row names, so its header is one cell short."""
    headings = list(map(bare_heading, row))
    return ["", *headings] if len(headings) == width - 1 else headings


def _heads_reads(heading: str) -> bool:
    return any(kind.fullmatch(heading.lower()) for kind in (WORDS, _READ_HEADING))


def _place_of_header(
    rows: list[Row], width: int, book_headings: Sequence[str], converter: ReadConverter
) -> int | None:
    """The last row above the first read that is as wide as the table and has a known heading."""
    header = None
    for place, row in enumerate(rows[: delimited.TITLE_LINES]):
        if any(_spans_of_reads(row, converter)):
            break
        has_known_heading = any(
            is_plainly_a_heading(heading) or _heads_reads(heading) or heading in book_headings
            for heading in map(bare_heading, row)
        )
        if has_known_heading and abs(len(row) - width) <= 1:
            header = place
    return header


def _listed_columns(listed: str, rows: list[Row], width: int) -> list[int]:
    """The user may name the headings of any of the first rows."""
    for row in rows[1 : delimited.TITLE_LINES]:
        with suppress(InputError):
            return listed_places(listed, _headings(row, width), width, FLAG)
    return listed_places(listed, _headings(rows[0], width), width, FLAG)


def _spans_of_reads(row: Row, converter: ReadConverter) -> Iterator[range]:
    """Each run of neighbouring cells that makes a read, with no blank cell at either end."""
    cells = tidy(row)
    filled = [place for place, cell in enumerate(cells) if without_separators(cell)]
    full_sizes = [size for size in (converter.spec.length, converter.symbol_count) if size]
    # A cell may hold one character for each entry of a read, or longer entries between spaces.
    characters = [len(without_separators(cells[place])) for place in filled]
    entries = [len(cells[place].split()) for place in filled]
    for sizes in (characters, entries):
        totals = list(accumulate(sizes))
        place_by_total = dict(zip(totals, filled, strict=True))
        for start, total_before in zip(filled, [0, *totals], strict=False):
            for full_size in full_sizes:
                end = place_by_total.get(total_before + full_size)
                if end is not None and converter.is_read(" ".join(cells[start : end + 1])):
                    yield range(start, end + 1)


def _likeliest_columns(rows: list[Row], headings: list[str], converter: ReadConverter) -> list[int]:
    """The columns that make a read in the most rows, or none if no columns do."""
    spans, spans_of_bits = set(), set()
    for row in rows[-_MODEL_ROWS:]:
        for span in _spans_of_reads(row, converter):
            spans.add(span)
            if converter.is_bits(_text(row, span)):
                spans_of_bits.add(span)
    # Any few of a read's bits could also pass for the symbols 0 and 1.
    read_counts = {
        span: sum(converter.is_read(_text(row, span)) for row in rows)
        for span in sorted(spans_of_bits or spans, key=lambda span: span.start)
    }
    if not read_counts:
        return []
    best = [span for span, count in read_counts.items() if count == max(read_counts.values())]
    best = [span for span in best if _are_headed_as_reads(span, headings)] or best
    if len(best) > 1:
        first, second = map(column_numbers, best[:2])
        raise Doubt(f"the reads could be {first} or {second}", f"{FLAG} LIST").refusal()
    return list(best[0])


def _are_headed_as_reads(span: range, headings: list[str]) -> bool:
    """Whether the headings are like `read`, or are a series like b1, b2, b3."""
    own = headings[span.start : span.stop]
    if len(own) < len(span) or any(INDEX.fullmatch(heading.lower()) for heading in own):
        return False
    is_series = len(own) > 1 and len(set(map(series_pattern, own))) == 1
    return is_series or all(map(_heads_reads, own))


def column_numbers(places: Sequence[int]) -> str:
    """How a message speaks of neighbouring columns.

    >>> column_numbers([1]), column_numbers(range(2, 6))
    ('column 2', 'columns 3-6')
    """
    first, last = min(places) + 1, max(places) + 1
    return f"column {first}" if first == last else f"columns {first}-{last}"


def _is_row(row: Row, places: Sequence[int], converter: ReadConverter) -> bool:
    """Whether this is a read, or was meant to be one. Otherwise it is a title or a header."""
    text = _text(row, places)
    if converter.is_read(text):
        return True
    # pandas heads its columns with 0, 1, 2 and so on.
    numbers_the_columns = counts_up(text.split())
    return not numbers_the_columns and converter.share_of_symbols(text) >= _SHARE_OF_DAMAGED_READ


def _no_reads(row: Row, line: int, converter: ReadConverter) -> InputError:
    """The error for a file in which no columns make a read. It shows the likeliest cells."""
    likely_cells = [
        cell for cell in tidy(row) if converter.share_of_symbols(cell) >= _SHARE_OF_DAMAGED_READ
    ]
    text = " ".join(likely_cells) or max(row, key=len)
    if converter.is_read(text):
        return InputError(f"the columns of the reads are not side by side: list them in {FLAG}")
    return InputError(
        f"no row has a read of {converter.expected}: line {line} {converter.fault(text)}"
    )
