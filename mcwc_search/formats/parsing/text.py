"""What all forms of text share: the limits on their size, and the oddities of programs' prints."""

import re

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.errors import InputError
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.comments import cut_from_print
from mcwc_search.formats.request import PassedOver

# A line that is only drawn, as in Markdown, in Sage's subdivided matrices and in a fence of code.
_RULE = re.compile(r"^[ \t\[|+:]*+(?:[-=_\u2500]{3}[-=_+|: \t\]\u2500]*|```\w*)$", re.MULTILINE)
_OMISSION = re.compile(
    r"""
      (?<![^\W\d]) (?:            # Dots after a letter only end a sentence.
        (?<!\.)\.{3,}+(?![A-Z])   # Dots before a capital are the dark rounds of a word like ...A.
        | \u2026
      )
    | [\u22ee\u22ef]              # the upright and the centred dots
    | \\[lcvd]?dots               # LaTeX
    | <<\d+>>                     # Mathematica
    """,
    re.VERBOSE,
)
# R's tibble says in a comment that it has not printed all its rows, as in "# i 5 more rows".
_MORE_ROWS = re.compile(r"# (?:[i\u2139]|(?:\u2026|\.{3}) with) ([\d,]+ more rows?)")
# R writes the integers 1 and 2 as c(1L, 2L).
_R_INTEGER = re.compile(r"(?<=\d)L(?=[,)])")
# R prints [[2]] above a list's second item, and [1] in front of a vector.
_R_COUNTER = re.compile(
    r'^\[\[\d+\]\](?=\n *\[1\] )|(?<=\]\]\n) *\[1\] |^ *\[\d+\] (?=")', re.MULTILINE
)
# NumPy prints np.int64(3) and np.True_, and Sage prints Integer(3).
_WRAPPED_SCALAR = re.compile(
    r"\b(?:(?:np|numpy)\.(?:u?int|float|bool|str)\w*|Integer|ZZ)\((?P<number>'?[\w.+-]+'?)\)"
    r"|\bnp\.(?P<truth>True|False)_"
)
# A file of bits may have a few other digits, in its title or its names.
_SHARE_OF_BITS = 0.99


def printed_lines(text: str, skip: int = 0) -> tuple[Lines, list[PassedOver]]:
    """The lines of what a program printed, after the first `skip`, and its comments."""
    require_small(text)
    text, comments = cut_from_print(text)
    comments = [comment for comment in comments if comment.line > skip]
    refuse_more_rows(comments)
    return without_decoration(Lines.of(text.split("\n"), skip)), comments


def without_decoration(lines: Lines) -> Lines:
    """The lines without rules and R's counters, and with wrapped scalars as plain numbers."""
    written = "\n".join(lines.texts)
    text = written
    # Each pattern is slow on a large file, and so is used only if a quick search finds its mark.
    if "c(" in text:
        text = _R_INTEGER.sub("", text)
    if "[1] " in text:
        text = _R_COUNTER.sub("", text)
    if any(mark in text for mark in ("---", "===", "___", "\u2500", "```")):
        text = _RULE.sub("", text)
    if any(mark in text for mark in ("np.", "numpy.", "Integer(", "ZZ(")):
        text = _WRAPPED_SCALAR.sub(lambda scalar: scalar["number"] or scalar["truth"], text)
    # This is how GAP prints the elements of GF(2).
    text = text.replace("0*Z(2)", "0").replace("Z(2)^0", "1")
    if text == written:
        return lines
    return Lines.numbered(zip(lines.numbers, text.split("\n"), strict=True))


def require_small(text: str) -> None:
    """Apply the limits to the whole text, before any slow work line by line."""
    limits.require_within("characters in a file", len(text), limits.FILE_BYTES)
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    limits.require_within("brackets", sum(map(text.count, "[({<\u27e8")), limits.FILE_LINES)

    # Bytes wrap around, so a character below "0" gets a large value, and one comparison is enough.
    codes = np.frombuffer(text.encode(), np.uint8)
    digit_values = codes - ord("0")
    is_digit = digit_values < 10
    numbers = _count_runs(is_digit)
    # In a file of bits, each 1 becomes a position, though a whole word is written as one number.
    if np.count_nonzero(digit_values < 2) > _SHARE_OF_BITS * np.count_nonzero(is_digit):
        numbers = max(numbers, int(np.count_nonzero(digit_values == 1)))
    limits.require_within("numbers in a file", numbers, limits.FILE_POSITIONS)

    lower_case_bit = ord("a") - ord("A")
    is_letter = (codes | lower_case_bit) - ord("a") < 26
    limits.require_within("names in a file", _count_runs(is_letter), limits.FILE_POSITIONS)


def _count_runs(is_in_run: Array) -> int:
    """How often a true value follows a false one."""
    return int(np.count_nonzero(is_in_run[1:] > is_in_run[:-1]))


def refuse_abridged(lines: Lines) -> None:
    """Raise `InputError` if dots or the like stand for words that the program did not print."""
    text = "\n".join(lines.texts)
    if text.isascii() and not any(mark in text for mark in ("...", "dots", "<<")):
        return
    if omission := _OMISSION.search(text):
        index = text.count("\n", 0, omission.start())
        raise _abridged(lines.numbers[index], omission[0])


def refuse_more_rows(comments: list[PassedOver]) -> None:
    """Raise `InputError` if a comment says that the program did not print all the rows."""
    for comment in comments:
        if more := _MORE_ROWS.search(comment.text):
            raise _abridged(comment.line, more[1])


def _abridged(line: int, mark: str) -> InputError:
    return InputError(
        f"line {line}: the print is abridged ({mark}), so the code is not all there; "
        "print or save it in full"
    )
