"""Where a table's rows begin, and which line above them is its header."""

import re
from itertools import pairwise

from mcwc_search.formats.headings import is_known_heading, is_plainly_a_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.shapes import RowShape
from mcwc_search.formats.rows import are_bits, counts_up, is_number

CellRows = list[list[str]]
# One such character may be a slip of the hand in a word.
_SLIP = re.compile(r"[^\w. ]")
_ALPHABETS = (r"(?:0x)?[\da-fA-F]+", r"[\dA-Z.]+", r"[acgtu]+", r"[\da-z]")


def first_row(top: CellRows, tail: CellRows, height: int, delimiter: str) -> int:
    """The place of the first line that is like the last ones. `tail` has those from the end."""
    shape = RowShape(tail[::-1])
    for place, row in enumerate(top):
        has_heading = any(map(is_known_heading, filter(None, row))) or any(
            map(is_plainly_a_heading, row)
        )
        is_last = place == height - 1
        if shape.fits(row, slips=0 if has_heading else 1) and not is_last:
            return place
        if delimiter != " " and _is_preamble(row, top[place + 1 :], tail):
            continue
        if _is_row(row, tail[: height - place - 1]):
            return place
        if delimiter != " " and place and _follows_header(top[place - 1], row, tail):
            return place
    return len(top)


def _is_preamble(row: list[str], below: CellRows, last_rows: CellRows) -> bool:
    """Whether the line has no number, and stands above a plain header with more filled cells."""
    if any(map(is_number, row)):
        return False
    return any(
        sum(map(bool, header)) > sum(map(bool, row))
        and not any(map(is_number, header))
        and _follows_header(header, next_row, last_rows)
        for header, next_row in pairwise(below)
    )


def _follows_header(above: list[str], row: list[str], last_rows: CellRows) -> bool:
    """Whether the line above is plainly the header, which makes this one a row, however spoilt."""
    is_full_width = len(above) in map(len, last_rows[:3]) and sum(map(bool, above)) > 1
    is_header = is_full_width and any(map(is_plainly_a_heading, above))
    is_second_header = sum(map(is_plainly_a_heading, row)) > 1 and not any(map(is_number, row))
    return is_header and not is_second_header


def find(
    lines: Lines, top: CellRows, body: CellRows, delimiter: str, last: str
) -> tuple[int, list[str]] | None:
    """The place of the header, and a heading for each column.

    `lines` ends with the first row, which may itself be a header that numbers the columns.
    `last` is the table's last line.
    """
    start = len(lines) - 1
    if start and body and delimiter != " " and _follows_header(top[start - 1], body[0], body[::-1]):
        return start - 1, top[start - 1]
    for place in reversed(range(max(start - 1, 0), start + 1)):
        rows = body[1:] if place == start else body
        if not rows:
            continue
        text, headings = lines.texts[place], top[place]
        widths = {len(rows[-1]), max(map(len, rows))}
        if len(headings) + 1 == len(rows[-1]) and _stands_over_index(text, last, rows, delimiter):
            headings = ["", *headings]
        if len(headings) not in widths:
            continue
        filled = [cell for cell in headings if cell]
        if (
            len(headings) > len(filled) == 1
            and " " in filled[0]
            and not is_known_heading(filled[0])
            and not is_plainly_a_heading(filled[0])
        ):
            continue
        numbers = [cell for cell in headings if is_number(cell)]
        if _numbers_columns(headings, rows) if numbers else place < start:
            return place, headings
    return None


def _is_row(row: list[str], below: CellRows) -> bool:
    """Whether a line near the top is like the lines below, the last of them first.

    Most of its cells must be like their columns, so a damaged word is still no header or title.
    """
    filled = [cell for cell in row if cell]
    if all(map(is_number, filled)) or re.fullmatch(r"[\W\d]*\d", "".join(filled)):
        return True
    known = {cell for other in below for cell in other}
    if any(is_known_heading(cell) and cell not in known for cell in filled):
        return False
    if not below:
        return bool(re.fullmatch(r"[\da-f]*\d[\da-f]*|[\dA-Z]+", "".join(filled)))
    if any(map(is_number, below[0])):
        below = [other for other in below if any(map(is_number, other))]
    # Rows of another width are damaged, and say nothing about the columns.
    width = max(map(len, below[:3]), key=list(map(len, below)).count)
    columns = list(zip(*(other for other in below if len(other) == width), strict=True))
    numeric = [i for i, column in enumerate(columns) if all(map(is_number, column))]
    spelt = list(map(_is_spelt_like, row, columns))
    if 2 * sum(cell in known or is_number(cell) for cell in filled) > max(len(row), width):
        return True
    if not numeric:
        is_alike = any(spelt) if len(row) == width else all(spelt)
        letters = set(_SLIP.sub("", "".join(row), count=1))
        return is_alike or bool(known.intersection(filled)) or letters <= set("".join(known))
    strays = [i for i in numeric if i >= len(row) or not is_number(row[i])]
    if len(strays) == 1 and len(row) == width:
        return _is_odd_number(row, strays[0], columns[strays[0]])
    is_short = all(len(cell) == 1 and cell.isalnum() for cell in row + below[0])
    return not strays or (is_short and any(map(is_number, row)))


def _is_spelt_like(cell: str, column: tuple[str, ...]) -> bool:
    """Whether the cell is about as long as those below, and in their narrow alphabet."""
    longest = max(map(len, column))
    letters = _SLIP.sub("", cell, count=1)
    return len(cell) <= longest + (longest > 1) and any(
        all(re.fullmatch(alphabet, other) for other in (letters, *column))
        for alphabet in _ALPHABETS
    )


def _is_odd_number(row: list[str], place: int, column: tuple[str, ...]) -> bool:
    """Whether a cell above numbers is a number too, like 0c, A or 1?0, and not their heading."""
    cell = row[place]
    if len(cell) == 1 and cell.isalpha():
        return len(row) > 1 and all(len(other) == 1 for other in (*row, *column))
    if cell[:1].isalpha() and sum(map(str.isdigit, cell)) < max(4, len(cell) - 1):
        return _is_spelt_like(cell, column) and bool(re.search(r"\d|^[a-fA-F]+$", cell))
    return bool(cell) and not re.search(r"[g-zG-Z]{2}", cell)


def _stands_over_index(header: str, last: str, rows: CellRows, delimiter: str) -> bool:
    """Whether a line with one cell too few is a header, as pandas prints it or R writes it."""
    index = [row[0] for row in rows]
    if len(set(index)) < len(index):
        return False
    if delimiter == " " and header.startswith("  "):
        return len(header.rstrip()) == len(last.rstrip())
    is_index = counts_up(index) or not any(map(is_number, index)) or last.count('"') == 2
    return is_index and header.startswith('"')


def _numbers_columns(headings: list[str], rows: CellRows) -> bool:
    """Whether a line with numbers in it is surely a header, though it looks like a word."""
    numbers = [cell for cell in headings if is_number(cell)]
    below = [cell for row in rows for cell in row[1:] if is_number(cell)]
    if not counts_up(numbers) and numbers != ["0"]:
        if is_number(headings[0]) or len(set(numbers)) < len(headings) - 1 or len(numbers) < 2:
            return False
        if are_bits([below]) and sum(not are_bits([[cell]]) for cell in numbers) > 1:
            return True
        names = [row[0] for row in rows]
        over_names = all(names) and not any(map(is_number, names))
        is_above = min(map(len, numbers)) > max(map(len, below), default=0)
        return not headings[0] and (over_names or is_above)
    if "2" in headings and are_bits([below]):
        one_weight = len({row.count("1") for row in rows}) == 1
        if len(headings) > 3 or (are_bits(rows) and one_weight):
            return True
    for place, heading in enumerate(headings):
        under = [row[place] for row in rows if place < len(row)]
        if is_number(heading) or not any(under):
            continue
        is_index = all(map(is_number, under)) and len(set(under)) == len(rows)
        is_name = heading.isidentifier() and {"0", "1"} <= set(headings) and place == 0
        if is_known_heading(heading) or (is_index and is_name):
            return True
    return False
