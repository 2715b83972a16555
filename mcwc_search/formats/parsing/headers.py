"""Where a table's rows begin, and which line above them is its header.

The last lines of a table are surely rows, so each line near the top is compared with those. The
rules lean towards calling a line a row: a header that is taken for a word gives an error, but a
damaged word that is taken for a header would let an invalid code pass.

All cells here have been through `rows.tidy`.
"""

import re
from itertools import pairwise
from typing import NamedTuple

from mcwc_search.formats.delimited import SPACES
from mcwc_search.formats.headings import is_known_heading, is_plainly_a_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.shapes import RowShape
from mcwc_search.formats.rows import are_bits, counts_up, is_bits, is_number

CellRows = list[list[str]]

# One such character may be a slip of the hand in a word, like the ? of 1?0.
_SLIP = re.compile(r"[^\w. ]")
# How the cells of a column of words are spelt: in hexadecimal, in capitals, in DNA, or as symbols.
_WORD_SPELLINGS = (r"(?:0x)?[\da-fA-F]+", r"[\dA-Z.]+", r"[acgtu]+", r"[\da-z]")
# The width of a table is taken from this many of its last rows, of which some may be damaged.
_ROWS_THAT_GIVE_WIDTH = 3


class Header(NamedTuple):
    place: int
    """The index of its line."""
    headings: list[str]


def first_row(top: CellRows, last_rows: CellRows, height: int, delimiter: str) -> int:
    """The index of the first line that is a row.

    `top` has the first lines of the table, which has `height` lines in all. `last_rows` has some
    lines from its end backwards.
    """
    shape = RowShape(last_rows[::-1])
    is_delimited = delimiter != SPACES
    for place, row in enumerate(top):
        lines_below = height - place - 1
        # A line with a heading is a row only if its word is flawless, as that of a gene "Id" is.
        has_heading = any(
            is_known_heading(cell) or is_plainly_a_heading(cell) for cell in row if cell
        )
        if lines_below and shape.fits(row, slips=0 if has_heading else 1):
            return place
        if is_delimited and _is_preamble(row, top[place + 1 :], last_rows):
            continue
        if _is_like_rows(row, last_rows[:lines_below]):
            return place
        if is_delimited and place and _is_plain_header(top[place - 1], row, last_rows):
            return place
    return len(top)


def _is_plain_header(line: list[str], next_line: list[str], last_rows: CellRows) -> bool:
    """Whether the line is plainly the header, which makes the next one a row, however spoilt."""
    widths = {len(row) for row in last_rows[:_ROWS_THAT_GIVE_WIDTH]}
    is_full = len(line) in widths and _filled_count(line) > 1
    # In "gene,,readouts" above "name,id,bit1", the first line only groups the headings.
    headings_below = sum(map(is_plainly_a_heading, next_line))
    is_above_header = headings_below > 1 and not any(map(is_number, next_line))
    return is_full and any(map(is_plainly_a_heading, line)) and not is_above_header


def _is_preamble(line: list[str], below: CellRows, last_rows: CellRows) -> bool:
    """Whether the line is like "Experiment,RUN,," at the top of a sample sheet.

    It has no number, and somewhere below it stands a plain header with more filled cells.
    """
    if any(map(is_number, line)):
        return False
    return any(
        _filled_count(header) > _filled_count(line)
        and not any(map(is_number, header))
        and _is_plain_header(header, next_line, last_rows)
        for header, next_line in pairwise(below)
    )


def _filled_count(row: list[str]) -> int:
    return sum(map(bool, row))


def _is_like_rows(line: list[str], last_rows: CellRows) -> bool:
    """Whether most of the line's cells are like their columns, as a damaged word's still are."""
    filled = [cell for cell in line if cell]
    # The second test is for numbers among stray signs, like "1) 0 1 3" or "0-1-3".
    if all(map(is_number, filled)) or re.fullmatch(r"[\W\d]*\d", "".join(filled)):
        return True
    cells_below = {cell for row in last_rows for cell in row}
    if any(is_known_heading(cell) and cell not in cells_below for cell in filled):
        return False
    if not last_rows:
        # A lone line is a word if it could be hexadecimal, like 0f3c, or is in capitals, like ACG.
        return bool(re.fullmatch(r"[\da-f]*\d[\da-f]*|[\dA-Z]+", "".join(filled)))

    rows = _true_rows(last_rows)
    width = _usual_width(rows)
    columns = list(zip(*(row for row in rows if len(row) == width), strict=True))
    familiar_cells = sum(cell in cells_below or is_number(cell) for cell in filled)
    if 2 * familiar_cells > max(len(line), width):
        return True
    numeric_places = [place for place, cells in enumerate(columns) if all(map(is_number, cells))]
    if not numeric_places:
        return _is_like_letters(line, columns, cells_below)

    strays = [place for place in numeric_places if place >= len(line) or not is_number(line[place])]
    if not strays:
        return True
    if len(strays) == 1 and len(line) == width:
        return _is_odd_number(line, strays[0], columns[strays[0]])
    # In "0 A B" above "1 2 3", the letters stand for 10 and 11.
    are_single_characters = all(len(cell) == 1 and cell.isalnum() for cell in line + rows[0])
    return are_single_characters and any(map(is_number, line))


def _true_rows(last_rows: CellRows) -> CellRows:
    """In a short table of numbers, the last lines reach up to the header, which has none."""
    if any(map(is_number, last_rows[0])):
        return [row for row in last_rows if any(map(is_number, row))]
    return last_rows


def _usual_width(last_rows: CellRows) -> int:
    """Of the widths of the very last rows, the one that most rows have."""
    widths = list(map(len, last_rows))
    return max(widths[:_ROWS_THAT_GIVE_WIDTH], key=widths.count)


def _is_like_letters(
    line: list[str], columns: list[tuple[str, ...]], cells_below: set[str]
) -> bool:
    """For a table with no column of numbers, like one of DNA or of the names of colours."""
    are_spelt_alike = list(map(_is_spelt_like, line, columns))
    # Beside its word, a whole row may have a name that is unlike all others.
    is_spelt_alike = any(are_spelt_alike) if len(line) == len(columns) else all(are_spelt_alike)
    shares_a_cell = any(cell in cells_below for cell in line if cell)
    letters = set(_without_slip("".join(line)))
    has_no_new_letter = letters <= set("".join(cells_below))
    return is_spelt_alike or shares_a_cell or has_no_new_letter


def _without_slip(text: str) -> str:
    return _SLIP.sub("", text, count=1)


def _is_spelt_like(cell: str, column: tuple[str, ...]) -> bool:
    """Whether the cell is about as long as those below, and in their narrow alphabet."""
    longest = max(map(len, column))
    # A word may have a character too many. Over single symbols, two characters are a heading: r1.
    longest_allowed = longest + 1 if longest > 1 else longest
    if len(cell) > longest_allowed:
        return False
    all_cells = (_without_slip(cell), *column)
    return any(
        all(re.fullmatch(spelling, other) for other in all_cells) for spelling in _WORD_SPELLINGS
    )


def _is_odd_number(line: list[str], place: int, column: tuple[str, ...]) -> bool:
    """Whether a cell above numbers is a number too, like 0c, A or 1?0, and not their heading."""
    cell = line[place]
    if len(cell) == 1 and cell.isalpha():
        # A letter stands for 10 or more only among other single characters.
        return len(line) > 1 and all(len(other) == 1 for other in (*line, *column))
    # In l101000, a letter has slipped into a word. With fewer digits, it may be a heading like p1.
    digit_count = sum(map(str.isdigit, cell))
    is_nearly_all_digits = digit_count >= max(4, len(cell) - 1)
    if cell[:1].isalpha() and not is_nearly_all_digits:
        could_be_number = bool(re.search(r"\d|^[a-fA-F]+$", cell))
        return could_be_number and _is_spelt_like(cell, column)
    # Two letters in a row that are not hexadecimal make it a heading like "1st".
    return bool(cell) and not re.search(r"[g-zG-Z]{2}", cell)


def find(lines: Lines, start: int, top: CellRows, body: CellRows, delimiter: str) -> Header | None:
    """The header of a table whose `first_row` has the index `start`, if it has one.

    `top` has the cells of the first `lines`, and `body` those of some lines from `start` on.
    """
    if not body:
        return None
    has_line_above = start > 0
    is_delimited = delimiter != SPACES
    if has_line_above and is_delimited and _is_plain_header(top[start - 1], body[0], body[::-1]):
        return Header(start - 1, top[start - 1])

    # A header that numbers its columns passes for the first row. Any other stands above that row.
    if len(body) > 1 and start < len(top):
        headings = _as_headings(top[start], lines.texts[start], body[1:], lines, delimiter)
        if headings and _has_numbers_as_headings(headings, body[1:]):
            return Header(start, headings)
    if has_line_above:
        headings = _as_headings(top[start - 1], lines.texts[start - 1], body, lines, delimiter)
        has_numbers = any(map(is_number, headings))
        if headings and (not has_numbers or _has_numbers_as_headings(headings, body)):
            return Header(start - 1, headings)
    return None


def _as_headings(
    cells: list[str], text: str, rows: CellRows, lines: Lines, delimiter: str
) -> list[str]:
    """A heading for each column of the rows, or nothing if the line cannot be their header."""
    last_width, largest_width = len(rows[-1]), max(map(len, rows))
    if len(cells) + 1 == last_width and _stands_over_index(text, lines.texts[-1], rows, delimiter):
        cells = ["", *cells]
    if len(cells) not in (last_width, largest_width) or _is_padded_title(cells):
        return []
    return cells


def _is_padded_title(cells: list[str]) -> bool:
    """Whether the line is like "Panel of March,,,", as a spreadsheet saves a title."""
    filled = [cell for cell in cells if cell]
    if len(filled) != 1 or len(cells) == 1:
        return False
    [text] = filled
    return " " in text and not is_known_heading(text) and not is_plainly_a_heading(text)


def _stands_over_index(header: str, last_line: str, rows: CellRows, delimiter: str) -> bool:
    """Whether a line with one cell too few is a header that has no heading for the row names."""
    row_names = [row[0] for row in rows]
    if len(set(row_names)) < len(row_names):
        return False
    if delimiter == SPACES and header.startswith("  "):
        # pandas indents its header, and aligns all its lines on the right.
        return len(header.rstrip()) == len(last_line.rstrip())
    # R quotes its headings, and also its row names if they are numbers.
    are_text = not any(map(is_number, row_names))
    has_one_quoted_cell = last_line.count('"') == 2
    return header.startswith('"') and (counts_up(row_names) or are_text or has_one_quoted_cell)


def _has_numbers_as_headings(headings: list[str], rows: CellRows) -> bool:
    """Whether a line has numbers in it, and yet is surely a header and not a word."""
    numbers = [cell for cell in headings if is_number(cell)]
    if not numbers:
        return False
    # The first column may be an index, which says nothing of the words.
    numbers_below = [cell for row in rows for cell in row[1:] if is_number(cell)]
    if counts_up(numbers) or numbers == ["0"]:
        return _counts_columns(headings, rows, numbers_below)
    return _names_columns(headings, numbers, rows, numbers_below)


def _counts_columns(headings: list[str], rows: CellRows, numbers_below: list[str]) -> bool:
    """Whether 0,1,2,... is the header that pandas writes if it is given none, and not a word."""
    if "2" in headings and are_bits([numbers_below]):
        # With just "0,1,2" above them, the bits could also be ternary symbols.
        have_one_weight = len({row.count("1") for row in rows}) == 1
        if len(headings) > 3 or (are_bits(rows) and have_one_weight):
            return True
    # Otherwise a cell that is no number must give the header away, as in ",0,1,2" or "id,0,1,2".
    for place, heading in enumerate(headings):
        column = [row[place] for row in rows if place < len(row)]
        if is_number(heading) or not any(column):
            continue
        is_index = all(map(is_number, column)) and len(set(column)) == len(rows)
        could_head_index = place == 0 and heading.isidentifier() and {"0", "1"} <= set(headings)
        if is_known_heading(heading) or (is_index and could_head_index):
            return True
    return False


def _names_columns(
    headings: list[str], numbers: list[str], rows: CellRows, numbers_below: list[str]
) -> bool:
    """Whether other numbers are headings, like the wavelengths in "gene,488,561,647"."""
    are_distinct_after_first = len(set(numbers)) >= len(headings) - 1
    if is_number(headings[0]) or not are_distinct_after_first or len(numbers) < 2:
        return False
    # A row of bits may have one damaged cell, but not two.
    if are_bits([numbers_below]) and sum(not is_bits(number) for number in numbers) > 1:
        return True
    row_names = [row[0] for row in rows]
    rows_have_names = all(row_names) and not any(map(is_number, row_names))
    are_longer = min(map(len, numbers)) > max(map(len, numbers_below), default=0)
    return not headings[0] and (rows_have_names or are_longer)
