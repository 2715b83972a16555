"""The tables of base words in a text, each with the statements of the lemma that it belongs to.

A lemma may have several tables, each under a heading such as "n = 13:". No word may be lost on the
way. So every bracket of points that is not part of a statement is a word, and the file is refused
if what is then left has anything that could be a piece of a word.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.formats.parsing.papers.plain_text import (
    DAGGER,
    DOTS,
    LEFT_ANGLE,
    RIGHT_ANGLE,
    plain_text,
    without_comments,
)
from mcwc_search.formats.parsing.papers.prose import CLAIM, Prose, blank, read_prose
from mcwc_search.formats.points import INFINITY, ORDER_OF_POINTS, POINT

_OPENERS, _CLOSERS = rf"{LEFT_ANGLE}{{(\[", rf"{RIGHT_ANGLE}}})\]"
# The pair (x, i) is another spelling of the point x_i.
_PAIR = rf"\(\s*(-?\d{{1,9}}|[a-z{INFINITY}])\s*,\s*(\d{{1,9}})\s*\)"
_ITEM = rf"(?:{POINT}|{_PAIR})"
_ITEMS = rf"\s*{_ITEM}(?:(?:\s*[,;|]\s*|\s+){_ITEM})++\s*"
_MARK = rf" ?\^ ?(?:\{{[^{{}}\n]{{1,12}}\}}|\S)| ?[*{DAGGER}]|s\b"
_WORD = re.compile(
    rf"(?P<word>{LEFT_ANGLE}(?:{_ITEMS}|\s*{POINT}\s*){RIGHT_ANGLE}"
    rf"|\{{{_ITEMS}\}}|\({_ITEMS}\)|\[{_ITEMS}\])(?P<mark>{_MARK})?"
)
_WORD_ON_A_LINE = re.compile(
    r"^[ \t]*+(?:[A-Z]_?\d+[ \t]*[=:,;&\t]|\d+[.):] )?[ \t]*+"
    rf"(?P<word>(?=[^\n]*(?<![\w{INFINITY}])\d){POINT}(?:[ \t,;|&]+{POINT})++)"
    rf"(?P<mark>{_MARK})?[ \t,;.&]*$",
    re.MULTILINE,
)
_NAMES = r"[a-z](?:_\d)?(?: *, *[a-z](?:_\d)?)*"
_HEADING = re.compile(
    rf"(?<![\w(,])\(?(?P<names>{_NAMES})\)? *= *\(?(?P<values>\d{{1,9}}(?: *, *\d{{1,9}})*)\)? *:"
)
_START_OF_A_LEMMA = re.compile(rf"\\begin\{{(?:lem|th|prop|cor)\w*\}}|\\(?:sub)*section|{CLAIM}")

# A number may have been damaged, as in 7O for 70.
_NUMBER = r"(?<![\w.])-?\d\w*+"
_PIECE_OF_A_WORD = re.compile(
    "|".join(
        [
            rf"[{LEFT_ANGLE}{RIGHT_ANGLE}]",
            r"(?<!\w)\d+_\d",  # a number with a subscript
            rf"[{_OPENERS}<]\s*(?:{_NUMBER}|{INFINITY}\w*)\s*[,;]",  # the start of a bracket
            rf"[,;]\s*(?:{_NUMBER}|{INFINITY}\w*)\s*[{_CLOSERS}>]",  # the end of one
            rf"{_NUMBER}(?:[ \t,;&|{{}}]+(?:{_NUMBER}|{INFINITY})){{2}}",  # three numbers in a row
            rf"(?m:^)[ \t]*{_NUMBER}[ \t,;&]+\d",  # two numbers at the start of a line
            r"\{\s*\\?\w+(?:\s*,\s*[\w\\^+-]+)+\s*\}",  # a set of points that we cannot read
            r"\\(?:input|include)\b",
        ]
    )
)
_TWO_NUMBERS = re.compile(rf"{_NUMBER}[ \t,;&|]+\d")
# Between the words of one table and next to them, any digit or dots are suspect too.
_NUMBER_OR_DOTS = re.compile(rf"(?<![A-Za-z_\d])\d|{DOTS}|\betc\b|\band so on\b")
# The text next to a table ends at a word of the language, or in front of the table at a stop too.
_WORD_OF_PROSE = re.compile(r"(?<![\\A-Za-z])(?!and\b|etc\b|so on\b|on\b)[A-Za-z]{2,}")
_END_OF_PROSE = re.compile(rf"{_WORD_OF_PROSE.pattern}(?:[ \d.]*[:.](?!\d))?|:")
# The number of the next word, as in "2.", "(2)", "#2" or the first column of a table.
_NUMERIC_LABEL = re.compile(r"(?:#\d+:?|(?<![\w,])\(?\d+(?:[.):]| *&))[\s&]*\Z")
_PAGE_NUMBER = re.compile(r"(?<=\n)[ \t\f]*[1-9]\d{0,3}[ \t]*(?=\n|\Z)")


class PrintedWord(NamedTuple):
    """A base word as it is printed."""

    segments: tuple[tuple[str, ...], ...]
    """The text of each point. A semicolon or a bar starts a new segment."""
    mark: str
    """What stands above the closing bracket, such as "s", or nothing."""
    line: int
    bracket: str = ""

    @property
    def weight(self) -> int:
        return sum(map(len, self.segments))

    def __str__(self) -> str:
        points = "; ".join(map(", ".join, self.segments))
        return f"<{points[:80]}>" + (f" on line {self.line}" if self.line else "")


@dataclass
class PrintedTable:
    """The base words of one code."""

    prose: Prose
    line: int
    """Where the table's heading stands, or else its first word."""
    heading: str = ""
    values: dict[str, int] = field(default_factory=dict)
    """What the heading says of the letters in the lemma's statement."""
    words: list[PrintedWord] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    """What the verdict must mention, because it looks like a word and is not taken as one."""
    order_of_points: list[str] = field(default_factory=list)
    """In a table that we wrote, the point at each position of the code."""
    fault: str = ""
    """If a lemma cannot be read, it counts as one table with no words, and this says why."""


class PrintedFile(NamedTuple):
    tables: tuple[PrintedTable, ...]
    words_in_comments: tuple[int, ...]
    """The lines on which a comment holds something like a word."""


# A file with many tables is asked for once for each of them.
@lru_cache(maxsize=1)
def read_tables(text: str) -> PrintedFile:
    """All tables of the text. One that has a heading may be empty."""
    limits.require_within("characters of base words", len(text), limits.BASE_WORDS_CHARACTERS)
    text, comments = without_comments(text)
    text = plain_text(text)
    line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
    tables: list[PrintedTable] = []
    for start, end in pairwise(_lemma_borders(text)):
        first_line = bisect_right(line_starts, start)
        try:
            tables += list(_Lemma(text[start:end], first_line).tables())
        except InputError as error:
            tables.append(PrintedTable(Prose(), first_line, fault=str(error)))
    limits.require_within("tables of base words", len(tables), limits.BASE_WORD_TABLES)

    table_lines = [table.line for table in tables]
    words_in_comments = []
    for line, comment in comments:
        _, is_order, points = comment.partition(ORDER_OF_POINTS)
        plain_comment = plain_text(points or comment)
        if is_order and (following := tables[bisect_right(table_lines, line) :]):
            following[0].order_of_points += plain_comment.split()
        elif _has_table(plain_comment[1:]):
            words_in_comments.append(line)
    return PrintedFile(tuple(tables), tuple(words_in_comments))


def _lemma_borders(text: str) -> list[int]:
    """Where each lemma starts, and the end of the text. Text with no table joins its neighbour."""
    borders = [0]
    starts = [match.start() for match in _START_OF_A_LEMMA.finditer(text)]
    for previous_start, start in pairwise([0, *starts]):
        if _has_table(text[previous_start:start]):
            borders.append(start)
    if len(borders) > 1 and not _has_table(text[borders[-1] :]):
        borders.pop()
    return [*borders, len(text)]


def _has_table(text: str) -> bool:
    try:
        _, rest = read_prose(text)
    except InputError:
        return True
    return any(pattern.search(rest) for pattern in (_HEADING, _WORD, _WORD_ON_A_LINE))


class _Lemma:
    """A piece of plain text whose tables share their statements. It starts on `first_line`."""

    def __init__(self, text: str, first_line: int) -> None:
        self._first_line = first_line
        self._line_ends = [match.start() for match in re.finditer("\n", text)]
        self._text = text
        self._prose, self._rest = read_prose(text)

    def tables(self) -> Iterator[PrintedTable]:
        headings = self._taken(_HEADING)
        words = self._taken(_WORD) or self._taken(_WORD_ON_A_LINE)
        limits.require_within("base words", len(words), limits.LISTED_WORDS)
        if words or headings:
            self._refuse(_PIECE_OF_A_WORD.search(self._rest))

        heading_starts = [heading.start() for heading in headings]
        # The first list is for the words in front of all headings.
        words_under: list[list[re.Match[str]]] = [[] for _ in range(len(headings) + 1)]
        for word in words:
            words_under[bisect_right(heading_starts, word.start())].append(word)
        ends = [*heading_starts, len(self._rest)]
        for heading, own_words, end in zip([None, *headings], words_under, ends, strict=True):
            if heading or own_words:
                yield self._table(heading, own_words, end)

    def _taken(self, pattern: re.Pattern[str]) -> list[re.Match[str]]:
        matches = list(pattern.finditer(self._rest))
        self._rest = pattern.sub(lambda match: blank(match[0]), self._rest)
        return matches

    def _line_at(self, place: int) -> int:
        return self._first_line + bisect_right(self._line_ends, place - 1)

    def _refuse(self, leftover: re.Match[str] | None) -> None:
        if leftover:
            start = leftover.end() - len(leftover[0].lstrip())
            shown = self._text[max(0, start - 15) : start + 30].strip()
            raise InputError(
                f"line {self._line_at(start)}: {' '.join(shown.split())!r} is not a whole word, "
                "but may be part of one or stand for some; mend it, or start the line with %"
            )

    def _table(
        self, heading: re.Match[str] | None, words: list[re.Match[str]], end: int
    ) -> PrintedTable:
        """The table of these words, whose text reaches from its heading to the place `end`."""
        table = PrintedTable(self._prose, self._line_at((heading or words[0]).start()))
        if heading:
            table.heading = "".join(heading[0].split()).removesuffix(":")
            names = heading["names"].replace(" ", "").split(",")
            values = heading["values"].split(",")
            if len(names) != len(values):
                self._refuse(heading)
            table.values = dict(zip(names, map(int, values), strict=True))
        table.words = list(map(self._word, words))
        for word, next_word in pairwise(words):
            self._account_for_gap(word.end(), next_word.start(), table)
        if words:
            self._account_for_edges(heading.end() if heading else 0, words, end, table)
            self._account_for_statements(words, table)
        if any(word.weight == 2 for word in table.words):
            self._refuse(_TWO_NUMBERS.search(self._rest))
        return table

    def _account_for_edges(
        self, start: int, words: list[re.Match[str]], end: int, table: PrintedTable
    ) -> None:
        """What stands between the table and the sentences around it is treated as a gap."""
        first_start, last_end = words[0].start(), words[-1].end()
        before = [match.end() for match in _END_OF_PROSE.finditer(self._rest, start, first_start)]
        self._account_for_gap(max(before, default=start), first_start, table)
        after = _WORD_OF_PROSE.search(self._rest, last_end, end)
        self._account_for_gap(
            last_end, after.start() if after else end, table, may_have_label=False
        )

    def _account_for_statements(self, words: list[re.Match[str]], table: PrintedTable) -> None:
        """A(0,1,3) may be a word with a label. Inside a table that is too likely to pass over."""
        first = table.words[0]
        for statement in self._prose.other_statements:
            if bracket := _WORD.search(statement[0]):
                if words[0].start() < statement.start() < words[-1].start():
                    self._refuse(statement)
                as_word = self._word(bracket)
                if (as_word.bracket, as_word.weight) == (first.bracket, first.weight):
                    line = self._line_at(statement.start())
                    table.left_out.append(f"{bracket[0][:40]} on line {line} is left out as prose")

    def _word(self, match: re.Match[str]) -> PrintedWord:
        text = match["word"]
        has_brackets = match.re is _WORD
        points = re.sub(_PAIR, r"\1_\2", text[1:-1]) if has_brackets else text
        segments = tuple(tuple(re.findall(POINT, piece)) for piece in re.split("[;|]", points))
        mark = (match["mark"] or "").strip("^{} ")
        return PrintedWord(segments, mark, self._line_at(match.start("word")), text[:has_brackets])

    def _account_for_gap(
        self, start: int, end: int, table: PrintedTable, may_have_label: bool = True
    ) -> None:
        """Between two words there may be a label, a page number, and text with no numbers."""
        label = _NUMERIC_LABEL.search(self._rest, start, end) if may_have_label else None
        for suspect in _NUMBER_OR_DOTS.finditer(self._rest, start, label.start() if label else end):
            line_start = self._rest.rfind("\n", 0, suspect.start()) + 1
            if not _PAGE_NUMBER.match(self._text, line_start):
                self._refuse(suspect)
            table.left_out.append(f"line {self._line_at(line_start)} is left out as a page number")
