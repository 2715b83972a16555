"""The last guard against a verdict on part of a file: was anything left out that could be a word?

It looks at all that the reading passed over, whatever the reason was. The verdict names its finds.
"""

import re
from collections.abc import Iterator
from itertools import islice

from mcwc_search.formats import delimited
from mcwc_search.formats.headings import column_title, is_plainly_a_heading
from mcwc_search.formats.interpreting.notations import LONGEST_INTEGER
from mcwc_search.formats.interpreting.readings import Reading
from mcwc_search.formats.parsing.titles import SPEC_IN_PROSE
from mcwc_search.formats.request import PassedOver, Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows, commonest, is_gap, tidy

_BETWEEN_CELLS = r"""[ \t,;|&"']+"""
_NAMED_AT_MOST = 3


def possible_words_left_out(reading: Reading, request: Request) -> list[str]:
    """A sentence for each line, field or column that was left out, but could hold a word."""
    rows = reading.rows
    if not reading.weight or not rows.sample[0]:
        return []
    spelling = _WordSpelling(reading)
    found = [
        f"{passed.place} is left out as {passed.role}, though it could hold a word"
        for passed in sorted(request.passed_over)
        if passed.could_be_word or spelling.occurs_in(passed.text) or _lacks_its_word(passed, rows)
    ]
    found += [
        f"{title} is left out, though it could hold words"
        for title, cells in _other_columns(rows.table)
        if len(set(cells)) > 1 and 2 * sum(map(spelling.is_one_word, cells)) >= len(cells)
    ]
    # A single further find is as short to name as to count.
    if len(found) > _NAMED_AT_MOST + 1:
        return [*found[:_NAMED_AT_MOST], f"so are {len(found) - _NAMED_AT_MOST:,} more"]
    return found


def _lacks_its_word(passed: PassedOver, rows: Rows) -> bool:
    """Whether a line of a CSV could be a row whose word is missing, which would be a fault."""
    table = rows.table
    if not table or not table.delimiter:
        return False
    if passed.role == "a comment":
        # A spreadsheet pads a comment with empty cells, but "# 5,,," may also be a name alone.
        cells = delimited.split(passed.text, table.delimiter)
        is_below_header = bool(table.headings) and passed.line > table.header_line
        return is_below_header and len(cells) == len(table.headings) and not any(cells[1:])

    # A line like "Actb,TBD" right above the rows passes for a header or a title.
    is_right_above = bool(rows.lines) and passed.line == rows.lines[0] - 1
    if passed.role not in ("the header", "a title") or not is_right_above:
        return False
    cells = [cell.strip() for cell in delimited.split(passed.text, table.delimiter)]
    if len(cells) != len(table.first_row()) or any(map(is_plainly_a_heading, cells)):
        return False
    return all(is_gap(cells[place]) for place in table.word_columns if place < len(cells))


def _other_columns(table: Table | None) -> Iterator[tuple[str, list[str]]]:
    """The title and the first cells of each column that is no part of the words."""
    if not table or not table.word_columns:
        return
    rows = list(islice(table.rows(), SAMPLE_ROWS))
    width = max(map(len, rows))
    for place in sorted(set(range(width)) - set(table.word_columns)):
        cells = tidy([row[place].replace("\n", " ") for row in rows if place < len(row)])
        yield column_title(place, table.heading(place)), cells


class _WordSpelling:
    """How the words of a reading are written: what their cells are, and how many make a word.

    A *run* is a stretch of such cells with only separators between them.
    """

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.cells_per_word = commonest(map(len, reading.rows.sample)) or 1
        whole_cell = rf"(?:{self._form_of_cell()})(?!\w)"
        run = rf"(?<![\w.]){whole_cell}(?:{_BETWEEN_CELLS}{whole_cell})*+"
        self.run = re.compile(run, re.IGNORECASE)

    def _form_of_cell(self) -> str:
        notation = self.reading.notation
        if notation == "bits":
            return r"(?:0b)?[01]+(?:\.0*)?|true|false"
        if notation == "hex":
            return r"(?:0x)?[\da-f]+"
        cells = [cell for row in self.reading.rows.sample for cell in row]
        width = commonest(map(len, cells))
        alphabet = "".join(sorted(set("".join(cells))))
        if alphabet.isdigit():
            return rf"\d{{{width}}}" if notation in ("digits", "symbols") else r"\d+"
        if self.cells_per_word == 1:
            # A string of letters, like ACGT.
            return rf"[{re.escape(alphabet)}]{{{width}}}"
        # One of a few names, like red and blue.
        return "|".join(map(re.escape, sorted(set(cells))))

    def is_one_word(self, cell: str) -> bool:
        """Whether the cell is a word and nothing else. Any count would pass for one of weight 1."""
        bare = cell.strip(" []{}()")
        return self.reading.weight > 1 and bool(self.run.fullmatch(bare)) and self._is_word(bare)

    def occurs_in(self, text: str) -> bool:
        """Whether a word stands somewhere in the text. A lone number must be all of the text."""
        if self.reading.weight == 1 and self.reading.notation != "bits":
            return bool(self.run.fullmatch(text.strip(" \t#%/")))
        return any(map(self._is_word, self.run.findall(SPEC_IN_PROSE.sub(" ", text))))

    def _is_word(self, run: str) -> bool:
        """Whether a run is a word, perhaps behind its number, or is several words."""
        reading, cells = self.reading, re.split(_BETWEEN_CELLS, run)
        if reading.notation == "bits":
            bits = "".join(tidy(cells)).replace("0b", "")
            return len(bits) >= reading.length and "1" in bits
        if reading.notation in ("hex", "integers"):
            radix = 16 if reading.notation == "hex" else 10
            # "a" and "faced" are English, though they are hexadecimal too.
            numbers = [cell for cell in cells if not cell.isalpha() or cell.isupper()]
            masks = (int(number[:LONGEST_INTEGER], radix) for number in numbers)
            return any(mask.bit_count() == reading.weight for mask in masks)
        return len(cells) % self.cells_per_word == 0 or len(cells) == self.cells_per_word + 1
