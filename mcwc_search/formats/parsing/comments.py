"""Comments, which start with `#`, `%` or `//`.

In what a program prints, a comment runs from its mark to the end of the line. A table is split into
cells first, since `#1` and `52% GC` are ordinary cells.
"""

import re
from itertools import islice

from mcwc_search.formats import delimited
from mcwc_search.formats.headings import bare_heading, is_known_heading, is_plainly_a_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.shapes import RowShape
from mcwc_search.formats.request import PassedOver
from mcwc_search.formats.rows import commonest, is_number, sample, tidy

# A spreadsheet's #N/A or #DIV/0! is a damaged cell, and the # of Blank#1 or \# is part of a name.
_MARK = re.compile(r"#(?<![^\W\d]#)(?<!\\#)(?!N/A|NAME\?|[A-Z/0]{3,5}!)|%|//")
_COMMENT = re.compile(rf"(?:{_MARK.pattern}).*")
_OPENS_LINE = re.compile(rf"\s*(?:{_MARK.pattern})")
_STANDS_ALONE = re.compile(r"\s*[#%/]+(?:\s|$)")
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//|%).*", re.MULTILINE)
_ONLY_NUMBERS = re.compile(r'[\d\s,;|."]+')
# So many marks in one line are tried as the start of a remark.
_MARKS_TRIED = 20


def has_marks(text: str) -> bool:
    return "#" in text or "%" in text or "//" in text


def cut_from_print(text: str) -> tuple[str, list[PassedOver]]:
    """A program's text without its comments, and those."""
    return _cut(text, _COMMENT)


def cut_whole_lines(text: str) -> tuple[str, list[PassedOver]]:
    """The same for JSON and XML, where only whole lines are comments: a string may hold a mark."""
    return _cut(text, _COMMENT_LINE)


def _cut(text: str, comment: re.Pattern[str]) -> tuple[str, list[PassedOver]]:
    if not has_marks(text):
        return text, []
    comments, line, counted = [], 1, 0
    for match in comment.finditer(text):
        line += text.count("\n", counted, match.start())
        counted = match.start()
        comments.append(PassedOver(line, "a comment", match[0]))
    return comment.sub("", text), comments


def cut_from_table(records: Lines, delimiter: str) -> tuple[Lines, list[PassedOver]]:
    """A table's records without comment lines and closing remarks, and those.

    >>> text = "name,bits\\n# a comment\\n#1,1100\\nB2,0011 # a remark"
    >>> rows, comments = cut_from_table(delimited.records(text, ","), ",")
    >>> rows.texts, [comment.text for comment in comments]
    (['name,bits', '#1,1100', 'B2,0011'], ['# a comment', ' # a remark'])
    """
    if not any(map(has_marks, records.texts)):
        return records, []
    table = _MarkedTable(records, delimiter)
    kept, comments = [], []
    for number, text in records:
        if _OPENS_LINE.match(text) and not table.has_row(number, text):
            comments.append(PassedOver(number, "a comment", text))
            continue
        row, remark = table.split_off_remark(text)
        kept.append((number, row))
        if remark:
            comments.append(PassedOver(number, "a comment", remark))
    return Lines.numbered(kept), comments


class _MarkedTable:
    """What the lines that start with no mark say about those that do."""

    def __init__(self, records: Lines, delimiter: str) -> None:
        self.delimiter = delimiter
        unmarked = Lines.numbered(line for line in records if not _OPENS_LINE.match(line[1]))
        # If every line starts with a mark, the marks may all be parts of names, as in #1, #2, ...
        models = unmarked or Lines.numbered(r for r in records if not _STANDS_ALONE.match(r[1]))
        texts = sample(models.texts)
        free_of_marks = [self._cells(text) for text in texts if not has_marks(text)]
        self.known_width = max(_usual_widths(free_of_marks), default=0)
        self.width = self.known_width or max(
            _usual_widths(list(map(self._cells, texts))), default=0
        )
        rows = [self._cells(self.split_off_remark(text)[0]) for text in texts]
        self.widths = _usual_widths(rows)
        full = [
            (n, row)
            for n, row in zip(models.numbers, rows, strict=False)
            if len(row) in self.widths
        ]
        self.first_line, first_row = full[0] if full else (0, [])
        self.shape = RowShape([row for _, row in full])
        self.has_header = any(map(is_plainly_a_heading, first_row)) and not self.shape.fits(
            first_row
        )
        self.starts_with_text = any(not is_number(row[0]) for _, row in full)
        self.has_numbers = any(map(is_number, full[-1][1])) if full else False

    def _cells(self, text: str) -> list[str]:
        cells = delimited.split(text.replace("\n", " "), self.delimiter)
        return [cell.strip() for cell in tidy(cells)]

    def has_row(self, number: int, text: str) -> bool:
        """Whether a line that starts with a mark is a row of the table, or its header."""
        cells = self._cells(self.split_off_remark(text)[0])
        stands_alone = bool(_STANDS_ALONE.match(text))
        is_padded_comment = stands_alone and not any(delimited.split(text, self.delimiter)[1:])
        if is_padded_comment or (stands_alone and self.delimiter == delimited.SPACES):
            return False
        is_above = number < self.first_line
        if is_above and self.has_header:
            return False
        if self.starts_with_text and self.shape.fits(cells):
            return True
        if len(cells) not in self.widths:
            return False
        if is_above and self._reads_as_header(cells):
            return True
        if not self.starts_with_text:
            return False
        is_prose = stands_alone or self.delimiter == delimited.SPACES
        has_numbers = self.has_numbers and any(map(is_number, cells[1:]))
        if is_above or self.delimiter == delimited.SPACES:
            return has_numbers or not is_prose
        return True

    def _reads_as_header(self, cells: list[str]) -> bool:
        headings = [bare_heading(cell) for cell in cells if cell]
        is_marked_index = cells[0] == "#"
        is_one_word_each = all(" " not in heading for heading in headings)
        return is_marked_index or (is_one_word_each and any(map(is_known_heading, headings)))

    def split_off_remark(self, text: str) -> tuple[str, str]:
        """The row, and the remark that follows its last cell."""
        for mark in islice(_MARK.finditer(text, 1), _MARKS_TRIED):
            row = text[: mark.start()].rstrip(" \t")
            if (
                row.count('"') % 2 == 0
                and row.strip("#%/ ")
                and self._ends_row(row, text[len(row) :])
            ):
                return row, text[len(row) :]
        return text, ""

    def _ends_row(self, row: str, rest: str) -> bool:
        """Whether `rest`, which starts with a mark or with spaces and a mark, is a remark."""
        is_set_off = rest[0].isspace()
        stands_alone = is_set_off and bool(_STANDS_ALONE.match(rest))
        if self.delimiter == delimited.SPACES and stands_alone:
            return True
        cells = delimited.split(row, self.delimiter)
        starts_a_cell = not cells[-1].strip() or (self.delimiter == "\t" and "\t" in rest[:1])
        if is_set_off and len(cells) - (not cells[-1].strip()) >= self.width > 1:
            return True
        if not _ONLY_NUMBERS.fullmatch(row) or len(cells) < self.known_width:
            return False
        # Among bare numbers, only a name or a note could hold a mark.
        could_be_an_index = row.strip().isdigit() and len(row.strip()) < 3
        if stands_alone or could_be_an_index:
            return stands_alone
        is_in_last_cell = self.delimiter == delimited.SPACES or self.delimiter not in rest
        return not starts_a_cell and (is_set_off or is_in_last_cell)


def _usual_widths(rows: list[list[str]]) -> set[int]:
    """The commonest number of cells, and that of the last row, which is surely no title."""
    widths = [len(row) for row in rows if len(row) > 1]
    return {commonest(reversed(widths)), widths[-1]} if widths else set()
