"""Tables: CSV and its kin, Markdown, LaTeX's tabular and matrices, and prints of pandas and R."""

import csv
import re
from collections.abc import Iterator

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.formats import headers, plain, titles
from mcwc_search.formats.request import Doubt, Table
from mcwc_search.formats.rows import Rows, sample, tidy
from mcwc_search.formats.text import Batches, Lines, decimal_lines, refuse_abridged

_ENCLOSED = r'"[^"]*"|\[[^\[\]]*\]|\([^()]*\)|\{[^{}]*\}'
_SPACED_CELL = re.compile(rf"(?:{_ENCLOSED})(?!\S)|\S+")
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
    return any(text.lstrip().startswith("[,1]") for text in lines.texts[: titles.TITLE_LINES])


def read(lines: Lines, notes: list[str]) -> Rows:
    lines = _without_decoration(lines)
    delimiter = _delimiter(lines)
    lines = _without_decimal_commas(lines, delimiter)
    lines = _without_index_name(lines, delimiter, notes)
    top = _tidy_cells(lines.texts[: titles.TITLE_LINES], delimiter)
    tail = _tidy_cells(sample(reversed(lines.texts[1:])), delimiter)
    start = headers.first_row(top, tail, len(lines))
    refuse_abridged(lines[start:])
    first = _tidy_cells(sample(lines.texts[start:]), delimiter)
    header = headers.find(lines[: start + 1], top, first, delimiter, "".join(lines.texts[-1:]))
    place, headings = header or (start, None)
    body = lines[max(start, place + 1) if headings else start :]
    titles.pass_over(lines[:place], body, notes)
    if headings:
        shown = lines.texts[place].strip()[:60]
        notes.append(f"line {lines.numbers[place]} is taken as the header: {shown!r}")
        titles.pass_over(lines[place + 1 : start], body, notes)
    doubt = _header_doubt(body, delimiter) if body and not (headings or start) else None
    shown = "".join(sample(body.texts))
    is_ticked = delimiter != " " and set(shown) == {"1", delimiter}
    if not headings and delimiter != "|" and _NUMBERS.fullmatch(shown) and not is_ticked:
        return plain.read(body, doubt)
    may_be_title = bool(headings) and delimiter == " " and "  " not in lines.texts[place].strip()
    table = Table(lambda: _cells(body.texts, delimiter), headings or (), may_be_title=may_be_title)
    rows = Rows("a table", [], body.numbers, table=table, headless=not headings, header_doubt=doubt)
    return rows.holding(table.rows(), written=() if headings else body.texts)


def write_csv(code: Code, batches: Batches) -> Iterator[bytes]:
    weights = enumerate(code.parameters.weights, 1)
    yield (",".join(f"part{i}_{k + 1}" for i, w in weights for k in range(w)) + "\n").encode()
    for batch in batches:
        yield decimal_lines(batch, "", ",", "\n")


def _without_decoration(lines: Lines) -> Lines:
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
    if _is_printed_by_r(lines):
        headed = [text.replace("[,1]", "index [,1]") for text in lines.texts]
        named = [re.sub(r"\[,(\d+)\]", r" V\1", text) for text in headed]
        return Lines([re.sub(r"\[(\d+),\]", r"\1", text) for text in named], lines.numbers)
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


def _without_index_name(lines: Lines, delimiter: str, notes: list[str]) -> Lines:
    """pandas prints the name of an index on a line of its own, under an indented header."""
    top = _tidy_cells(lines.texts[: titles.TITLE_LINES], delimiter)
    for place in range(1, len(top) - 1):
        name, *rest = top[place] or [""]
        above, below = lines.texts[place - 1], top[place + 1]
        indented = above.startswith("  ") if delimiter == " " else not top[place - 1][0]
        if indented and name[:1].isalpha() and not any(rest) and len(below) > 1:
            notes.append(f"line {lines.numbers[place]} is taken as the name of the index")
            after = lines[place + 1 :]
            return Lines(lines.texts[:place] + after.texts, lines.numbers[:place] + after.numbers)
    return lines


def _header_doubt(body: Lines, delimiter: str) -> Doubt | None:
    """Column numbers are common above CSV, rare above aligned columns, and unknown elsewhere."""
    if delimiter == " " and not body.texts[0].startswith(" "):
        return None
    line, slight = body.numbers[0], delimiter == " "
    return Doubt(f"line {line} could be a header", "it is a word", f"--skip-lines {line}", slight)


def _delimiter(lines: Lines) -> str:
    """What parts the cells in most of the last lines. A space stands for any white space."""
    last = [re.sub(_ENCLOSED, "", text).strip(" ") for text in sample(reversed(lines.texts))]
    if last and last[0].startswith("|") and last[0].endswith("|"):
        return "|"
    for delimiter in "\t;,":
        if last and delimiter in last[0] and 2 * sum(delimiter in t for t in last[:3]) > 1:
            return delimiter
    if len(last) > 1 and any(re.search(r"[^\W\d] *\| *[^\W\d]", text) for text in last):
        return "|"
    return " "


def _cells(texts: list[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of each line. A list in a cell loses its brackets."""
    for text in texts:
        if delimiter == "|":
            text = text.strip().removeprefix("|").removesuffix("|").replace("`", "")
        if delimiter == " ":
            row = _SPACED_CELL.findall(text)
        elif '"' in text:
            try:
                row = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
            except csv.Error as error:
                raise InputError(f"the row {text[:40]!r} cannot be read: {error}") from error
        else:
            row = text.split(delimiter)
        if "[" in text or "(" in text or "{" in text:
            row = [_without_brackets(cell.strip(' "')) for cell in row]
        yield row


def _without_brackets(cell: str) -> str:
    return cell.translate(_NO_BRACKETS) if _LIST_CELL.fullmatch(cell) else cell


def _tidy_cells(texts: list[str], delimiter: str) -> list[list[str]]:
    return [[cell.strip() for cell in tidy(row)] for row in _cells(texts, delimiter)]
