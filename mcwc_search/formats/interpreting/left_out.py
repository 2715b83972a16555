"""The last guard against a verdict on part of a file: was anything left out that could be a word?

It looks at all that the reading passed over, whatever the reason was. The verdict names its finds.
"""

import re
from collections.abc import Iterator
from itertools import islice

from mcwc_search.formats import delimited
from mcwc_search.formats.headings import is_plainly_a_heading
from mcwc_search.formats.interpreting.readings import Reading
from mcwc_search.formats.request import PassedOver, Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, commonest, is_gap, tidy

_BETWEEN_CELLS = r"""[ \t,;|&"']+"""
_SPEC = re.compile(r"[A-Za-z*]\([\d,; ]*\)")
_NAMED_AT_MOST = 3


def possible_words_left_out(reading: Reading, request: Request) -> list[str]:
    """A sentence for each line, field or column that was left out, but could hold a word."""
    if not reading.weight or not reading.rows.sample[0]:
        return []
    spelling = _WordSpelling(reading)
    found = [
        f"{passed.place} is left out as {passed.role}, though it could hold a word"
        for passed in sorted(request.passed_over)
        if passed.could_be_word
        or _could_be_spoilt_first_row(passed, reading)
        or spelling.occurs_in(passed.text)
        or _is_as_wide_as_a_row(passed, reading.rows.table)
    ]
    found += [
        f"{column} is left out, though it could hold words"
        for column, cells in _other_columns(reading)
        if 2 * sum(map(spelling.is_all_of, cells)) >= len(cells) and len(set(cells)) > 1
    ]
    if len(found) > _NAMED_AT_MOST + 1:
        found[_NAMED_AT_MOST:] = [f"so are {len(found) - _NAMED_AT_MOST:,} more"]
    return found


def _could_be_spoilt_first_row(passed: PassedOver, reading: Reading) -> bool:
    """A line like "Actb,TBD" right above the rows passes for a header or a title."""
    table, lines = reading.rows.table, reading.rows.lines
    if not table or not table.delimiter or not lines or passed.line != lines[0] - 1:
        return False
    if passed.role not in ("the header", "a title"):
        return False
    cells = [cell.strip() for cell in delimited.split(passed.text, table.delimiter)]
    if len(cells) != len(next(iter(table.rows()))) or any(map(is_plainly_a_heading, cells)):
        return False
    return all(is_gap(cells[place]) for place in table.word_columns if place < len(cells))


def _is_as_wide_as_a_row(passed: PassedOver, table: Table | None) -> bool:
    """A spreadsheet pads a comment with empty cells, but so it does a row that lacks its word."""
    if not table or not table.delimiter or passed.line <= table.header_line or not table.headings:
        return False
    cells = delimited.split(passed.text, table.delimiter)
    return passed.role == "a comment" and len(cells) == len(table.headings) and not any(cells[1:])


def _other_columns(reading: Reading) -> Iterator[tuple[str, list[str]]]:
    table = reading.rows.table
    if not table or not table.word_columns:
        return
    rows = list(islice(table.rows(), SAMPLE_ROWS))
    for place in sorted(set(range(max(map(len, rows)))) - set(table.word_columns)):
        cells = tidy([row[place].replace("\n", " ") for row in rows if place < len(row)])
        yield table.column_name(place), cells


class _WordSpelling:
    """How the words of a reading are written: what their cells are, and how many make a word."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        sample = reading.rows.sample
        cells = [cell for row in sample for cell in row]
        self.cell_count = commonest(map(len, sample)) or 1
        width, alphabet = commonest(map(len, cells)), "".join(sorted(set("".join(cells))))
        if reading.notation == "bits":
            cell = r"(?:0b)?[01]+(?:\.0*)?|true|false"
        elif reading.notation == "hex":
            cell = r"(?:0x)?[\da-f]+"
        elif alphabet.isdigit():
            cell = rf"\d{{{width}}}" if reading.notation in ("digits", "symbols") else r"\d+"
        elif self.cell_count == 1:
            cell = rf"[{re.escape(alphabet)}]{{{width}}}"
        else:
            cell = "|".join(map(re.escape, sorted(set(cells))))
        whole_cell = rf"(?:{cell})(?!\w)"
        run = rf"(?<![\w.]){whole_cell}(?:{_BETWEEN_CELLS}{whole_cell})*+"
        self.run = re.compile(run, re.IGNORECASE)

    def is_all_of(self, text: str) -> bool:
        """Whether the text is a word and nothing else. Any small number is one of weight 1."""
        run = self.run.fullmatch(text.strip(" []{}()"))
        return bool(run) and self.reading.weight > 1 and self._is_word(text.strip(" []{}()"))

    def occurs_in(self, text: str) -> bool:
        if self.reading.weight == 1 and self.reading.notation != "bits":
            return bool(self.run.fullmatch(text.strip(" \t#%/")))
        return any(map(self._is_word, self.run.findall(_SPEC.sub(" ", text))))

    def _is_word(self, run: str) -> bool:
        """Whether a run of cells is a word, perhaps behind its number, or is several words."""
        reading, cells = self.reading, re.split(_BETWEEN_CELLS, run)
        if reading.notation == "bits":
            bits = "".join(tidy(cells)).replace("0b", "")
            return len(bits) >= reading.length and "1" in bits
        if reading.notation in ("hex", "integers"):
            radix = 16 if reading.notation == "hex" else 10
            masks = (
                int(cell[:4000], radix) for cell in cells if not cell.isalpha() or cell.isupper()
            )
            return any(mask.bit_count() == reading.weight for mask in masks)
        return len(cells) % self.cell_count == 0 or len(cells) == self.cell_count + 1
