"""What all text formats share: limits, the oddities of prints, and a quick way to write numbers."""

import re

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.comments import cut_from_print
from mcwc_search.formats.request import PassedOver

_RULE = re.compile(r"^[ \t\[|+:]*+(?:[-=_\u2500]{3}[-=_+|: \t\]\u2500]*|```\w*)$", re.MULTILINE)
_OMISSION = re.compile(
    r"(?<![^\W\d])(?:(?<!\.)\.{3,}+(?![A-Z])|\u2026)|[\u22ee\u22ef]|\\[lcvd]?dots|<<\d+>>"
)
_MORE_ROWS = re.compile(r"# (?:[i\u2139]|(?:\u2026|\.{3}) with) ([\d,]+ more rows?)")
_R_INTEGER = re.compile(r"(?<=\d)L(?=[,)])")
# R prints [[2]] above a list's second item, and [1] in front of a vector.
_R_COUNTER = re.compile(
    r'^\[\[\d+\]\](?=\n *\[1\] )|(?<=\]\]\n) *\[1\] |^ *\[\d+\] (?=")', re.MULTILINE
)
_SCALAR = re.compile(
    r"\b(?:(?:np|numpy)\.(?:u?int|float|bool|str)\w*|Integer|ZZ)\(('?[\w.+-]+'?)\)"
    r"|\bnp\.(True|False)_"
)


def unwrapped(lines: Lines) -> Lines:
    """The lines without rules and R's counters, and with wrapped scalars as plain numbers."""
    text = written = "\n".join(lines.texts)
    if "c(" in text:
        text = _R_INTEGER.sub("", text)
    if "[1] " in text:
        text = _R_COUNTER.sub("", text)
    if any(mark in text for mark in ("---", "===", "___", "\u2500", "```")):
        text = _RULE.sub("", text)
    if any(mark in text for mark in ("np.", "numpy.", "Integer(", "ZZ(")):
        text = _SCALAR.sub(lambda match: match[1] or match[2], text)
    text = text.replace("0*Z(2)", "0").replace("Z(2)^0", "1")  # GAP's field of two elements
    if text == written:
        return lines
    return Lines.numbered(zip(lines.numbers, text.split("\n"), strict=True))


def printed_lines(text: str, skip: int = 0) -> tuple[Lines, list[PassedOver]]:
    """The lines of what a program printed, and its comments."""
    require_small(text)
    text, comments = cut_from_print(text)
    comments = [comment for comment in comments if comment.line > skip]
    refuse_more_rows(comments)
    return unwrapped(Lines.of(text.split("\n"), skip)), comments


def refuse_more_rows(comments: list[PassedOver]) -> None:
    """R's tibble says in a comment that it has not printed all its rows."""
    for comment in comments:
        if more := _MORE_ROWS.search(comment.text):
            raise _abridged(comment.line, more[1])


def require_small(text: str) -> None:
    """Apply the limits to the whole text, before any slow work line by line."""
    limits.require_within("characters in a file", len(text), limits.FILE_BYTES)
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    limits.require_within("brackets", sum(map(text.count, "[({<\u27e8")), limits.FILE_LINES)
    codes = np.frombuffer(text.encode(), np.uint8)
    characters = codes - ord("0")
    digit = characters < 10
    numbers = np.count_nonzero(digit[1:] > digit[:-1])
    # In a file of bits, which may have a few other digits in its title, the ones are the positions.
    if np.count_nonzero(characters < 2) > 0.99 * np.count_nonzero(digit):
        numbers = max(numbers, np.count_nonzero(characters == 1))
    limits.require_within("numbers in a file", int(numbers), limits.FILE_POSITIONS)
    letter = (codes | 32) - ord("a") < 26
    names = np.count_nonzero(letter[1:] > letter[:-1])
    limits.require_within("names in a file", int(names), limits.FILE_POSITIONS)


def refuse_abridged(lines: Lines) -> None:
    text = "\n".join(lines.texts)
    may_be = not text.isascii() or any(mark in text for mark in ("...", "dots", "<<"))
    if may_be and (omission := _OMISSION.search(text)):
        raise _abridged(lines.numbers[text.count("\n", 0, omission.start())], omission[0])


def _abridged(line: int, mark: str) -> InputError:
    return InputError(
        f"line {line}: the print is abridged ({mark}), so the code is not all there; "
        "print or save it in full"
    )
