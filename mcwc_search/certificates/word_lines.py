"""The text of a code file, cut into words. Every line is used, skipped with a note, or refused."""

import re
from typing import NamedTuple

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError

# A spreadsheet's #N/A or #DIV/0! is a damaged cell, not a comment.
_COMMENT = re.compile(r"(?:#(?!N/A|NAME\?|[A-Z/0]{3,5}!)|%|//).*")
_ANGLES = (
    ("\\langle", "<"),
    ("\\rangle", ">"),
    ("\u27e8", "<"),
    ("\u27e9", ">"),
    ("\u3008", "<"),
    ("\u3009", ">"),
)
_LATEX = re.compile(r"\\(?:begin|end)(?:\{[^{}\n]*\})+|\\left|\\right|\\[,;! ]|\\(?=[{}])|~")
_POINT_COUNT = re.compile(r"(?<=\w)\(\s*(?:\d+|range\(\d+\)|GF\(2\))\s*,(?=\s*\[)")
_OPENS_DATA = re.compile(
    r"=\s*(?:[\w.]*[(\[{]\s*)*[\[({]\s*(?:$|\d)|\w\(.*\[|return\s*\[|\\[a-z]|^\$[A-Z]"
)
_INNERMOST = re.compile(
    r"\[[^\[\](){}<>]*\]|\([^\[\](){}<>]*\)|\{[^\[\](){}<>]*\}|<[^\[\](){}<>]*>"
)
_SEPARATORS = str.maketrans(',;"\t', "    ")
_NUMBERS = re.compile(r"[0-9 |]*")
_WHOLE_FLOAT = re.compile(r"\d{1,15}(?:\.\d*)?(?:[eE][+-]?\d{1,2})?", re.ASCII)
_INDEX_HEADER = re.compile(r'"?(?:|index|id|no\.?|word)"?[,;\t]', re.IGNORECASE)
_HEXADECIMAL = re.compile(r"[0-9A-Fa-f ]+")


class Line(NamedTuple):
    number: int
    text: str


def content_lines(text: str, skip: int, notes: list[str]) -> list[Line]:
    """The lines that are not blank, comments or a leading title."""
    _require_small(text)
    raw = _COMMENT.sub("", text).split("\n")
    lines = [Line(n, line) for n, line in enumerate(raw, 1) if line.strip(' \t\f,;"') and n > skip]
    titles = next((i for i, line in enumerate(lines) if not _is_title(line.text)), len(lines))
    if 0 < titles == len(lines):
        number, last = lines[-1]
        raise InputError(f"no line is a word: even line {number}, {last.strip()[:40]!r}, has text")
    while titles and _is_damaged_row(lines[titles - 1].text, lines[titles].text):
        titles -= 1
    notes += [f"line {n} is taken as a title: {t.strip()[:60]!r}" for n, t in lines[:titles][:20]]
    if titles and _INDEX_HEADER.match(lines[titles - 1].text):
        cells = [re.split("[,;\t]", line.text, maxsplit=1) for line in lines[titles:]]
        first = [cell[0].strip('" ') for cell in cells]
        if any(first == [str(k + i) for i in range(len(first))] for k in (0, 1)) or not any(first):
            notes.append("the first column is taken as the words' numbers")
            return [
                Line(line.number, cell[-1])
                for line, cell in zip(lines[titles:], cells, strict=True)
            ]
    return lines[titles:]


def _require_small(text: str) -> None:
    """Apply the limits to the whole text, before any slow work line by line."""
    limits.require_within("lines", text.count("\n"), limits.FILE_LINES)
    limits.require_within("brackets", sum(map(text.count, "[({<\u27e8")), limits.FILE_LINES)
    if "$BASE" in text:
        limits.require_within("characters of hexadecimal words", len(text), limits.FILE_BYTES // 8)
    characters = np.frombuffer(text.encode(), np.uint8) - ord("0")
    digit = characters < 10
    numbers = np.count_nonzero(digit[1:] > digit[:-1])
    if np.count_nonzero(characters < 2) > 0.99 * np.count_nonzero(digit):
        numbers = max(numbers, np.count_nonzero(characters == 1))
    limits.require_within("numbers in a file", int(numbers), limits.FILE_POSITIONS)


def _is_damaged_row(text: str, next_row: str) -> bool:
    """Whether the line has the cells of the next one, and all but one of them are numbers."""
    cells, width = text.translate(_SEPARATORS).split(), len(next_row.translate(_SEPARATORS).split())
    numbers = sum(cell.isdigit() for cell in cells)
    return 1 < numbers >= width - 1 and len(cells) <= width + 1 and "(" not in text


def _is_title(text: str) -> bool:
    """Words, not a mistyped row of numbers and not the start of a program's list."""
    text = text.strip()[:2000]
    tokens = re.findall(r"[\w.+]+", text)
    named = sum(token[0].isalpha() for token in tokens)
    if not tokens:
        return not set(text) & set("[](){}<>$\\")
    worded = 2 * named >= len(tokens) or re.search(r"[^\W\d_]{3}|^[TMA]\(", text)
    return bool(worded) and not _OPENS_DATA.search(text)


def hexadecimal_words(lines: list[Line]) -> list[Line]:
    """The words in binary, without leading zeros."""
    for number, text in lines:
        if not _HEXADECIMAL.fullmatch(text.strip()):
            raise InputError(f"line {number}: {text.strip()[:40]!r} is not a hexadecimal word")
    return [Line(number, f"{int(''.join(text.split()), 16):b}") for number, text in lines]


def word_texts(lines: list[Line]) -> list[Line]:
    """A line for each word, holding only digits, spaces and bars."""
    if re.search(r"[\[({<\\\u27e8\u3008]", "".join(text for _, text in lines)):
        lines = _bracketed(lines)
    words = []
    for number, text in lines:
        plain = text.translate(_SEPARATORS)
        if not _NUMBERS.fullmatch(plain):
            plain = " ".join(
                _whole(token, number) for token in re.split(r"\s+|(\|)", plain) if token
            )
        words.append(Line(number, plain))
    return words


def _whole(token: str, line: int) -> str:
    if _NUMBERS.fullmatch(token):
        return token
    if _WHOLE_FLOAT.fullmatch(token) and float(token).is_integer():
        return str(int(float(token)))
    raise InputError(
        f"line {line}: {token[:40]!r} is not a bit or a position; mend the line, start it with #, "
        "or pass over a heading with --skip-lines"
    )


def _bracketed(lines: list[Line]) -> list[Line]:
    """The innermost brackets are the words. Around them there may be syntax, but no number."""
    numbered = dict(lines)
    text = "\n".join(numbered.get(n, "") for n in range(1, lines[-1].number + 1))
    for mark, plain in _ANGLES:
        text = text.replace(mark, plain)
    text = _POINT_COUNT.sub("(", _LATEX.sub(" ", text))
    for pair in ("[]", "()", "{}", "<>"):
        if text.count(pair[0]) != text.count(pair[1]):
            raise InputError(f"the brackets {pair} do not match up: is the file cut short?")
    words, number, end = [], 1, 0
    for match in [*_INNERMOST.finditer(text), None]:
        between = text[end : match.start() if match else None]
        if stray := re.search(r"\b\d\w*", between):
            number += between.count("\n", 0, stray.start())
            raise InputError(
                f"line {number}: {stray[0][:40]!r} stands outside the brackets of any word; mend "
                "the line, start it with #, or pass over a heading with --skip-lines"
            )
        if match:
            number += between.count("\n")
            inside, end = match[0][1:-1], match.end()
            if '"' in inside:
                raise InputError(f"line {number}: write the words a line each, not as strings")
            if re.search(r"\b\d", inside):
                words.append(Line(number, inside.replace("\n", " ")))
            number += inside.count("\n")
    return words
