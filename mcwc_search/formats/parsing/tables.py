"""Tables: CSV and its kin, Markdown, LaTeX's tabular and matrices, and prints of pandas and R."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mcwc_search.core.errors import InputError
from mcwc_search.formats import delimited, merlin
from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.headings import bare_heading, is_name_heading, is_plainly_a_heading
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import headers, matrix, plain, titles
from mcwc_search.formats.parsing.comments import cut_from_table
from mcwc_search.formats.parsing.text import (
    refuse_abridged,
    refuse_more_rows,
    require_small,
    unwrapped,
)
from mcwc_search.formats.request import Doubt, PassedOver, Request, Table
from mcwc_search.formats.rows import SAMPLE_ROWS, Rows, sample, tidy

# Enough of a file to hold its titles, its header and a few rows.
_TOP_CHARACTERS = 2**23
_OUR_CSV_HEADING = re.compile(r"part\d+_\d+")
_ONLY_DOTS = re.compile(r"[\s,;|.\"\u2026\u22ee\u22ef]*")
_LIST_CELL = re.compile(r"\[[^\]]*\]|\(.*\)|\{[^}]*\}")
_NUMBERS = re.compile(r'[\d\s,;|.+eE"]*')
_ZERO_DECIMALS = re.compile(r"(?<=\d),0+(?=[;\t\n]|$)")
_NO_BRACKETS = str.maketrans("[](){}", "      ")
_LATEX_LAYOUT = re.compile(
    r"\\(?:begin|end)\{[\w*]+\}(?:\[\w+\])?(?:\{(?:[^{}]|\{[^{}]*\})*\})?|\\(?:left|right)[()\[\].]"
    r"|\b\w++\s*+=\s*+(?=\\begin|\\left)|\\(?:caption|label)\{.{0,999}\}"
    r"|\\(?:hline|toprule|midrule|bottomrule|centering)\b|\\[\[\]]|\$|\\(?=[{}_#])"
)
_LATEX_FONT = re.compile(r"\\(?:text|math)\w*\{([^{}]*)\}")
_PANDAS_FOOTER = re.compile(r"(?:Name: .*, )?dtype: \w+|\[(\d{1,9}) rows x \d+ columns\]")


def is_marked(lines: Lines) -> bool:
    """Whether the lines are a table even though they open with a bracket or a backslash."""
    return _is_latex(lines) or _is_printed_by_r(lines)


def _is_latex(lines: Lines) -> bool:
    """Whether the lines are a LaTeX table with a word a row, not one with words in its cells."""
    text = "\n".join(sample(lines.texts))
    if "\\" not in text or not ("&" in text or "{tabular}" in text):
        return False
    return not re.search(r"\\langle|\\\{|\(\s*\d+\s*(?:[,)]|\\right)", text) or bool(
        re.search(r"^[\s$]*[\w{}]+[\s$]*&", text, re.MULTILINE)
    )


def _is_printed_by_r(lines: Lines) -> bool:
    return any(text.lstrip().startswith("[,1]") for text in lines.texts[:TITLE_LINES])


def opens_with_header(text: str, skip: int) -> bool:
    """Whether this is surely a CSV or the like, whatever brackets and marks its cells hold."""
    delimiter = delimited.find_delimiter(text, skip)
    if delimiter not in delimited.DELIMITERS:
        return False
    top = delimited.records(text[:_TOP_CHARACTERS], delimiter, skip)[:SAMPLE_ROWS]
    texts = cut_from_table(top, delimiter)[0].texts
    rows = [delimited.split(text, delimiter) for text in texts]
    for place, headings in enumerate(rows[:TITLE_LINES]):
        below = rows[place + 1 :]
        as_wide = [row for row in below if len(row) == len(headings)]
        if sum(map(bool, headings)) > 1 and 2 * len(as_wide) > len(below):
            is_plain = (
                any(map(is_plainly_a_heading, headings))
                and texts[place].lstrip()[0] not in "[{("
                and not (
                    texts[place].lstrip()[0] in "#%/"
                    and any(map(titles.opens_list, texts[place + 1 : place + 2]))
                    and titles.opens_list(texts[-1])
                )
            )
            has_numbers = any(
                all(map(str.isdigit, column)) for column in zip(*as_wide, strict=True)
            )
            are_lists = any(map(titles.opens_list, texts[place : place + 2]))
            if is_plain or (has_numbers and not are_lists and all(map(str.isidentifier, headings))):
                return True
        if titles.opens_list(texts[place]):
            return False
    return False


def read(text: str, request: Request) -> Rows:
    """The rows of a table. It is split into cells before anything is taken for a comment."""
    delimiter = delimited.find_delimiter(text, request.skip_lines)
    records = delimited.records(text, delimiter, request.skip_lines)
    if records and delimited.SEPARATOR_LINE.fullmatch(records.texts[0]):
        records = records[1:]
    records, comments = cut_from_table(records, delimiter)
    refuse_more_rows(comments)
    request.passed_over += comments
    lines = unwrapped(_on_one_line_each(records, request))
    return _read(
        _without_pandas_footer(lines), delimiter, request, is_csv=delimiter != delimited.SPACES
    )


def read_marked(lines: Lines, request: Request) -> Rows:
    """The rows of a table for which `is_marked` holds."""
    lines = _without_markup(lines)
    return _read(lines, delimited.find_delimiter("\n".join(lines.texts)), request, is_csv=False)


def _on_one_line_each(records: Lines, request: Request) -> Lines:
    """A stray pair of quotes can swallow rows, so a cell's later lines count as passed over."""
    if not any("\n" in text for text in records.texts):
        return records
    for number, text in records:
        _, *later_lines = text.split("\n")
        for offset, line in enumerate(later_lines, 1):
            in_quotes = line.partition('"')[0]
            request.passed_over.append(
                PassedOver(number + offset, "part of a quoted cell", in_quotes)
            )
    return Lines([text.replace("\n", " ") for text in records.texts], records.numbers)


def _read(lines: Lines, delimiter: str, request: Request, is_csv: bool) -> Rows:
    lines = _without_decimal_commas(lines, delimiter)
    lines = _without_index_name(lines, delimiter, request)
    headings, header_line, body = _header_and_body(lines, delimiter, request, is_csv)
    table = Table(
        lambda: _cells(body.texts, delimiter),
        headings,
        delimiter=delimiter if is_csv else None,
        header_line=header_line,
    )
    if book := matrix.read(table, body.numbers, request):
        return book
    require_small("\n".join(body.texts))
    if headings:
        header = lines.texts[lines.numbers.index(header_line)].strip()
        if not all(map(_OUR_CSV_HEADING.fullmatch, headings)) and not any(
            map(is_name_heading, headings)
        ):
            request.notes.append(f"line {header_line} is taken as the header: {header[:60]!r}")
        table = replace(table, may_be_title=delimiter == " " and "  " not in header)
    is_at_top = body and not headings and len(body) == len(lines)
    doubt = _header_doubt(body, delimiter) if is_at_top else None
    shown = "".join(sample(body.texts))
    is_ticked = delimiter != " " and set(shown) == {"1", delimiter}
    if not headings and delimiter != "|" and _NUMBERS.fullmatch(shown) and not is_ticked:
        return plain.read(body, doubt)
    rows = Rows("a table", [], body.numbers, table=table, headless=not headings, header_doubt=doubt)
    return rows.holding(table.rows(), written=() if headings else body.texts)


def _header_and_body(
    lines: Lines, delimiter: str, request: Request, is_csv: bool
) -> tuple[list[str], int, Lines]:
    """The headings and their line, if there are any, and the rows. Titles are passed over."""
    if is_csv and merlin.opens_with_preamble(lines.texts):
        lines = lines[merlin.PREAMBLE_LINES :]
    top = _tidy_cells(lines.texts[:TITLE_LINES], delimiter)
    tail = _tidy_cells(sample(reversed(lines.texts[1:])), delimiter)
    for row in top:
        row[:1] = map(bare_heading, row[:1])
    if is_csv and tail and all(len(row) > 1 and not row[-1] for row in tail[: len(tail) // 2 + 1]):
        for row in top:
            if len(row) == len(tail[0]) - 1 and row[-1]:
                row.append("")
    start = headers.first_row(top, tail, len(lines), delimiter)
    first_rows = _tidy_cells(sample(lines.texts[start:]), delimiter)
    last_line = "".join(lines.texts[-1:])
    header = headers.find(lines[: start + 1], top, first_rows, delimiter, last_line)
    if not header:
        has_names = is_csv and any(map(str.isalpha, "".join(sample(lines.texts[start:]))))
        refuse_abridged(_lines_of_dots(lines[start:]) if has_names else lines[start:])
        titles.pass_over(lines[:start], lines[start:], request)
        return [], 0, lines[start:]
    place, headings = header
    body = lines[max(start, place + 1) :]
    refuse_abridged(_lines_of_dots(lines[place:]) if is_csv else lines[start:])
    if is_csv and "..." in headings:
        refuse_abridged(lines[place : place + 1])
    titles.pass_over(lines[:place], body, request)
    request.passed_over.append(PassedOver(lines.numbers[place], "the header", lines.texts[place]))
    titles.pass_over(lines[place + 1 : start], body, request)
    return headings, lines.numbers[place], body


def _lines_of_dots(lines: Lines) -> Lines:
    """In a CSV a note may well hold dots. They stand for rows only on a line of their own."""
    dotted = (line for line in lines if "..." in line[1] or not line[1].isascii())
    return Lines.numbered(line for line in dotted if _ONLY_DOTS.fullmatch(line[1]))


def _without_markup(lines: Lines) -> Lines:
    if _is_latex(lines):
        refuse_abridged(lines)
        text = _LATEX_LAYOUT.sub("", _LATEX_FONT.sub(r"\1", lines.in_place()))
        rows = [
            (number, row.replace("&", "\t").replace("\\langle", "(").replace("\\rangle", ")"))
            for number, line in enumerate(text.replace("\t", " ").split("\n"), 1)
            for row in line.split("\\\\")
            if row.strip()
        ]
        return Lines([row for _, row in rows], [number for number, _ in rows])
    # R heads the columns of a matrix [,1] [,2] ... and its rows [1,] [2,] ...
    headed = [text.replace("[,1]", "index [,1]") for text in lines.texts]
    named = [re.sub(r"\[,(\d+)\]", r" V\1", text) for text in headed]
    return Lines([re.sub(r"\[(\d+),\]", r"\1", text) for text in named], lines.numbers)


def _without_pandas_footer(lines: Lines) -> Lines:
    if lines and (footer := _PANDAS_FOOTER.fullmatch(lines.texts[-1].strip())):
        if footer[1] and int(footer[1]) > len(lines) - 2:
            raise InputError(f"the print is abridged: it does not show all its {footer[1]} rows")
        if "dtype" in lines.texts[-1]:
            # A series has an index but no header, so its index is made a label.
            return Lines(
                [re.sub(r"^\S+", r"\g<0>:", t) for t in lines.texts[:-1]], lines.numbers[:-1]
            )
        return lines[:-1]
    return lines


def _without_decimal_commas(lines: Lines, delimiter: str) -> Lines:
    """Much of Europe writes the floats 1.0 and 2.0 as 1,0;2,0."""
    last = sample(reversed(lines.texts))
    shown = "\n".join(last)
    several_a_row = delimiter in ";\t" and shown.count(",") > len(last)
    if not several_a_row or "," in _ZERO_DECIMALS.sub("", shown):
        return lines
    return Lines([_ZERO_DECIMALS.sub("", text) for text in lines.texts], lines.numbers)


def _without_index_name(lines: Lines, delimiter: str, request: Request) -> Lines:
    """pandas prints the name of an index on a line of its own, under an indented header."""
    top = _tidy_cells(lines.texts[:TITLE_LINES], delimiter)
    for place in range(1, len(top) - 1):
        name, *rest = top[place] or [""]
        above, below = lines.texts[place - 1], top[place + 1]
        indented = above.startswith("  ") if delimiter == " " else not top[place - 1][0]
        if indented and name[:1].isalpha() and not any(rest) and len(below) > 1:
            request.notes.append(f"line {lines.numbers[place]} is taken as the name of the index")
            after = lines[place + 1 :]
            return Lines(lines.texts[:place] + after.texts, lines.numbers[:place] + after.numbers)
    return lines


def _header_doubt(body: Lines, delimiter: str) -> Doubt | None:
    """Column numbers are common above CSV, rare above aligned columns, and unknown elsewhere."""
    if delimiter == " " and not body.texts[0].startswith(" "):
        return None
    line, slight = body.numbers[0], delimiter == " "
    return Doubt(f"line {line} could be a header", "it is a word", f"--skip-lines {line}", slight)


def _cells(texts: list[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of each line. A list in a cell loses its brackets."""
    for text in texts:
        row = delimited.split(text, delimiter)
        if "[" in text or "(" in text or "{" in text:
            row = [_without_brackets(cell.strip(' "')) for cell in row]
        yield row


def _without_brackets(cell: str) -> str:
    return cell.translate(_NO_BRACKETS) if _LIST_CELL.fullmatch(cell) else cell


def _tidy_cells(texts: list[str], delimiter: str) -> list[list[str]]:
    return [[cell.strip() for cell in tidy(row)] for row in _cells(texts, delimiter)]
