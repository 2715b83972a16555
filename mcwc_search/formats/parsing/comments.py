"""Comments, which start with one of the *marks* `#`, `%` and `//`.

In what a program prints, a comment runs from its mark to the end of the line. A table is split into
cells first, since `#1` and `52% GC` are ordinary cells. A *remark* is a comment that follows the
last cell of a row.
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
_OPENS_WITH_MARK = re.compile(rf"\s*(?:{_MARK.pattern})")
# A space follows the mark in "# a comment", and none does in the name "#1".
_LONE_MARK = re.compile(r"\s*[#%/]+(?:\s|$)")
_MARK_AND_PROSE = re.compile(r"[#%/]+ [^\W\d]")
_COMMENT_LINE = re.compile(r"^[ \t]*+(?:#|//|%).*", re.MULTILINE)
_ONLY_NUMBERS = re.compile(r'[\d\s,;|."]+')
# So many marks in one line are tried as the start of a remark.
_MARKS_TRIED = 20


def cut_from_print(text: str) -> tuple[str, list[PassedOver]]:
    """A program's text without its comments, and the comments."""
    return _cut(text, _COMMENT)


def cut_whole_lines(text: str) -> tuple[str, list[PassedOver]]:
    """The same for JSON and XML, where only whole lines are comments: a string may hold a mark."""
    return _cut(text, _COMMENT_LINE)


def _cut(text: str, comment_form: re.Pattern[str]) -> tuple[str, list[PassedOver]]:
    if not _has_marks(text):
        return text, []
    comments = []
    line, counted_up_to = 1, 0
    for comment in comment_form.finditer(text):
        line += text.count("\n", counted_up_to, comment.start())
        counted_up_to = comment.start()
        comments.append(PassedOver(line, "a comment", comment[0]))
    return comment_form.sub("", text), comments


def _has_marks(text: str) -> bool:
    return "#" in text or "%" in text or "//" in text


def cut_from_table(records: Lines, delimiter: str) -> tuple[Lines, list[PassedOver]]:
    """A table's records without comment lines and remarks, and those comments.

    >>> text = "name,bits\\n# a comment\\n#1,1100\\nB2,0011 # a remark"
    >>> rows, comments = cut_from_table(delimited.records(text, ","), ",")
    >>> rows.texts, [comment.text for comment in comments]
    (['name,bits', '#1,1100', 'B2,0011'], ['# a comment', ' # a remark'])
    """
    if not any(map(_has_marks, records.texts)):
        return records, []
    models = _model_records(records)
    remarks = _RemarkFinder(models, delimiter)
    table = _ModelTable(models, remarks)
    kept, comments = [], []
    for number, record in records:
        if _OPENS_WITH_MARK.match(record) and not table.has_as_row(number, record):
            comments.append(PassedOver(number, "a comment", record))
            continue
        row, remark = remarks.split(record)
        kept.append((number, row))
        if remark:
            comments.append(PassedOver(number, "a comment", remark))
    return Lines.numbered(kept), comments


def _model_records(records: Lines) -> Lines:
    """The first records that are surely no comments. They show what a row looks like."""
    models = Lines.numbered((n, text) for n, text in records if not _OPENS_WITH_MARK.match(text))
    if not models:
        # If every line starts with a mark, the marks may be parts of names, as in #1, #2, ...
        models = Lines.numbered((n, text) for n, text in records if not _LONE_MARK.match(text))
    return models[: len(sample(models.texts))]


def _tidy_cells(record: str, delimiter: str) -> list[str]:
    cells = delimited.split(record.replace("\n", " "), delimiter)
    return [cell.strip() for cell in tidy(cells)]


def _usual_widths(rows: list[list[str]]) -> set[int]:
    """The commonest number of cells, and that of the last row, which is surely no title."""
    widths = [len(row) for row in rows if len(row) > 1]
    return {commonest(reversed(widths)), widths[-1]} if widths else set()


class _RemarkFinder:
    """Tells a remark from a mark inside a cell, mostly by whether a whole row stands before it."""

    def __init__(self, models: Lines, delimiter: str) -> None:
        self.delimiter = delimiter
        # Only records with no mark anywhere give the width for certain. It is 0 if there are none.
        self.certain_width = self._width([text for text in models.texts if not _has_marks(text)])
        self.likely_width = self.certain_width or self._width(models.texts)
        single_cells = sum(len(text.split()) == 1 for text in models.texts)
        self.has_one_column = delimiter == delimited.SPACES and 2 * single_cells > len(models)

    def _width(self, records: list[str]) -> int:
        rows = [_tidy_cells(record, self.delimiter) for record in records]
        return max(_usual_widths(rows), default=0)

    def split(self, record: str) -> tuple[str, str]:
        """The row, and the remark that follows its last cell. The remark may be empty."""
        for mark in islice(_MARK.finditer(record, 1), _MARKS_TRIED):
            row = record[: mark.start()].rstrip(" \t")
            rest = record[len(row) :]
            is_inside_quotes = row.count('"') % 2 == 1
            has_a_cell = bool(row.strip("#%/ "))
            if has_a_cell and not is_inside_quotes and self._is_remark(row, rest):
                return row, rest
        return record, ""

    def _is_remark(self, row: str, rest: str) -> bool:
        """Whether `rest`, which starts with a mark or with spaces and a mark, is a remark."""
        if self.delimiter == delimited.BAR and row.lstrip().startswith(delimited.BAR):
            # Markdown closes its last cell with a bar, and only what follows that is no cell.
            return row.endswith(delimited.BAR) and delimited.BAR not in rest

        cells = delimited.split(row, self.delimiter)
        follows_space = rest[0].isspace()
        stands_alone = follows_space and bool(_LONE_MARK.match(rest))
        is_spaced_table = self.delimiter == delimited.SPACES
        if is_spaced_table:
            # As in "0 1 3 # first", "0 1 3# first" and, in a table of one column, "ABD #first".
            is_whole_row = len(cells) >= self.certain_width
            if stands_alone or (is_whole_row and _MARK_AND_PROSE.match(rest)):
                return True
            if follows_space and self.has_one_column:
                return True

        # In "0110, #3" the mark opens the last cell. In "x,,x, # dim" that cell is left blank.
        opens_a_cell = not cells[-1].strip()
        cells_before = len(cells) - 1 if opens_a_cell and not stands_alone else len(cells)
        if follows_space and cells_before >= self.likely_width > 1:
            return True

        # What is left is a remark only after a whole row of bare numbers, as in "0,1,3#first".
        if not _ONLY_NUMBERS.fullmatch(row) or len(cells) < self.certain_width:
            return False
        if stands_alone:
            return True
        # In "1 #a 1101000" and "1,#a,1101000", a row's number is followed by its name.
        could_be_row_number = row.strip().isdigit() and len(row.strip()) < 3
        follows_tab = self.delimiter == "\t" and rest.startswith("\t")
        if could_be_row_number or opens_a_cell or follows_tab:
            return False
        is_in_last_cell = is_spaced_table or self.delimiter not in rest
        return follows_space or is_in_last_cell


class _ModelTable:
    """What the records that start with no mark say about those that do."""

    def __init__(self, models: Lines, remarks: _RemarkFinder) -> None:
        self.remarks, self.delimiter = remarks, remarks.delimiter
        rows = {number: self._cells(record) for number, record in models}
        self.widths = _usual_widths(list(rows.values()))
        # Titles are of another width, so the first full row is the header or the first word.
        full_rows = {number: row for number, row in rows.items() if len(row) in self.widths}
        self.first_line = min(full_rows, default=0)
        first_row = full_rows.get(self.first_line, [])
        last_row = full_rows[max(full_rows)] if full_rows else []
        self.shape = RowShape(list(full_rows.values()))
        has_heading = any(map(is_plainly_a_heading, first_row))
        self.has_header = has_heading and not self.shape.fits(first_row)
        self.starts_with_text = any(not is_number(row[0]) for row in full_rows.values())
        self.has_numbers = any(map(is_number, last_row))

    def _cells(self, record: str) -> list[str]:
        row, _ = self.remarks.split(record)
        return _tidy_cells(row, self.delimiter)

    def has_as_row(self, number: int, record: str) -> bool:
        """Whether a record that starts with a mark is a row of the table, or its header."""
        has_lone_mark = bool(_LONE_MARK.match(record))
        is_spaced_table = self.delimiter == delimited.SPACES
        # A spreadsheet pads a comment to the width of the table: "# second batch,,,".
        _, *later_cells = delimited.split(record, self.delimiter)
        if has_lone_mark and (is_spaced_table or not any(later_cells)):
            return False

        is_above_table = number < self.first_line
        if is_above_table and self.has_header:
            return False
        cells = self._cells(record)
        if self.starts_with_text and self.shape.fits(cells):
            return True
        if len(cells) not in self.widths:
            return not has_lone_mark and not is_above_table and self._is_nearly_as_wide(cells)
        if is_above_table and _reads_as_header(cells):
            return True
        # Where every row starts with a number, a cell like "#1" cannot be a name.
        if not self.starts_with_text:
            return False

        # Prose like "# by hand, today" may have the right width by chance. It lacks the numbers.
        could_be_prose = is_spaced_table or (is_above_table and has_lone_mark)
        if could_be_prose:
            return self.has_numbers and any(map(is_number, cells[1:]))
        return True

    def _is_nearly_as_wide(self, cells: list[str]) -> bool:
        """Whether this is a row with a name and numbers that has lost or gained blank cells.

        An editor may trim the blank cells at a row's end, and a script may end it in a delimiter.
        """
        if self.delimiter == delimited.SPACES or not self.starts_with_text or len(cells) < 3:
            return False
        width = max(self.widths, default=0)
        return width / 2 < len(cells) <= width + 1 and any(map(is_number, cells[1:]))


def _reads_as_header(cells: list[str]) -> bool:
    """Whether cells that start with a mark are a header, like `#,a,b` or `#SampleID,Tag`."""
    if cells[0] == "#":
        return True
    headings = [bare_heading(cell) for cell in cells if cell]
    is_one_word_each = all(" " not in heading for heading in headings)
    return is_one_word_each and any(map(is_known_heading, headings))
