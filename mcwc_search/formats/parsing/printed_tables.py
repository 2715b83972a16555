"""What LaTeX, R and pandas put around a table. Without it, their tables are read like any other."""

import re

from mcwc_search.core.errors import InputError
from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.rows import sample

_LATEX_LAYOUT = re.compile(
    r"""
      \\(?:begin|end)\{[\w*]+\} (?:\[\w+\])? (?:\{(?:[^{}]|\{[^{}]*\})*\})?  # \begin{tabular}{ll}
    | \\(?:left|right)[()\[\].]
    | \b\w++\s*+=\s*+(?=\\begin|\\left)    # the "C =" in front of a matrix
    | \\(?:caption|label)\{.{0,999}\}
    | \\(?:hline|toprule|midrule|bottomrule|centering)\b
    | \\[\[\]] | \$                        # the marks around mathematics
    | \\(?=[{}_\#])                        # the backslash of an escaped character
    """,
    re.VERBOSE,
)
_LATEX_FONT = re.compile(r"\\(?:text|math)\w*\{([^{}]*)\}")
# A word in brackets of its own, as in \langle 0, 1 \rangle, \{0, 1\} or (0, 1).
_LATEX_WORD = re.compile(r"\\langle|\\\{|\(\s*\d+\s*(?:[,)]|\\right)")
_STARTS_WITH_PLAIN_CELL = re.compile(r"^[\s$]*[\w{}]+[\s$]*&", re.MULTILINE)
_PANDAS_FOOTER = re.compile(
    r"(?P<series>(?:Name: .*, )?dtype: \w+)|\[(?P<rows>\d{1,9}) rows x \d+ columns\]"
)


def has_markup(lines: Lines) -> bool:
    """Whether the lines are a table of LaTeX or R, though they open as a nested list does."""
    return _is_latex_table(lines) or _is_matrix_of_r(lines)


def without_markup(lines: Lines) -> Lines:
    """The rows of a table for which `has_markup` holds, with tabs or spaces between the cells."""
    return _rows_of_latex(lines) if _is_latex_table(lines) else _rows_of_r(lines)


def _is_latex_table(lines: Lines) -> bool:
    """Whether the lines are a LaTeX table with a word in each row."""
    text = "\n".join(sample(lines.texts))
    if "\\" not in text or not ("&" in text or "{tabular}" in text):
        return False
    # Papers also use a table just to set words side by side, and that is a nested list. But where
    # each row starts with a plain cell, like a name, the word in brackets is one of its cells.
    return not _LATEX_WORD.search(text) or bool(_STARTS_WITH_PLAIN_CELL.search(text))


def _rows_of_latex(lines: Lines) -> Lines:
    refuse_abridged(lines)
    text = _LATEX_FONT.sub(r"\1", lines.in_place())
    text = _LATEX_LAYOUT.sub("", text).replace("\t", " ")
    rows, numbers = [], []
    for number, line in enumerate(text.split("\n"), 1):
        # One line of the source may hold several rows.
        for row in filter(str.strip, line.split("\\\\")):
            rows.append(row.replace("&", "\t").replace("\\langle", "(").replace("\\rangle", ")"))
            numbers.append(number)
    return Lines(rows, numbers)


def _is_matrix_of_r(lines: Lines) -> bool:
    """R heads the columns of a matrix [,1] [,2] ... and its rows [1,] [2,] ..."""
    return any(text.lstrip().startswith("[,1]") for text in lines.texts[:TITLE_LINES])


def _rows_of_r(lines: Lines) -> Lines:
    """The matrix with the header "index V1 V2 ...", and a plain number in front of each row."""

    def plain(text: str) -> str:
        text = text.replace("[,1]", "index [,1]")
        text = re.sub(r"\[,(\d+)\]", r" V\1", text)
        return re.sub(r"\[(\d+),\]", r"\1", text)

    return Lines(list(map(plain, lines.texts)), lines.numbers)


def without_pandas_footer(lines: Lines) -> Lines:
    """The lines without a last one like "[7 rows x 3 columns]" or "dtype: object"."""
    footer = _PANDAS_FOOTER.fullmatch(lines.texts[-1].strip()) if lines else None
    if not footer:
        return lines
    table = lines[:-1]
    if footer["series"]:
        # A series has an index but no header, so each number of the index is made a label.
        return Lines([re.sub(r"^\S+", r"\g<0>:", text) for text in table.texts], table.numbers)
    rows_below_header = len(table) - 1
    if int(footer["rows"]) > rows_below_header:
        raise InputError(f"the print is abridged: it does not show all its {footer['rows']} rows")
    return table
