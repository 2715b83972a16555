"""Prose above the words. It is passed over with a note, unless a word could hide in it."""

import re

from mcwc_search.core.errors import InputError
from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import PassedOver, Request

# Only so much of a line is looked at, since a whole code may stand on one.
_LOOK = 2000
_OPENS_LIST = re.compile(
    r"=\s*(?:[\w.]*[(\[{]\s*)*[\[({]\s*(?:$|[\d'\"])|\w\(.*\[|return\s*\[|\\[a-z{]|^\$[A-Z]"
    r"|^[\[({]{2}|^\{\d+:|^[\[{][a-z],|<[\d ,]*\||<-|^Out ?\[\d+\].*[\[({]"
    r"|^(?:\w+\s*:?=\s*)?[\w.]+\($|\brec\(|\bc\(\d"
    r"|^(?:\w+\s*:?=\s*)?[\[({@ ]+(?:$|['\"]|true|false|\w+\()",
    re.IGNORECASE,
)
_SPEC = re.compile(r"[A-Za-z*]\([\d,; ]*\)")
_DATE = re.compile(r"\b\d{4}-\d\d-\d\d|\b\d\d?[./]\d\d?[./]\d{4}\b")
_RUN = re.compile(r'\b\d+\b(?:[ \t,;|"]+\d+\b)*')


def opens_list(text: str) -> bool:
    """Whether a program's list of words starts on this line."""
    text = text[:_LOOK].strip()
    if _OPENS_LIST.search(text):
        return True
    return not _is_prose(text) and bool(re.match(r"[\w.]*[\[({<$\u27e8\u3008]", text))


def count_prose(lines: Lines) -> int:
    """How many lines at the top are prose: no row of numbers, and no start of a list."""
    head = lines.texts[:TITLE_LINES]
    ends = (i for i, text in enumerate(head) if opens_list(text) or not _is_prose(text))
    return next(ends, len(head))


def pass_over(titles: Lines, below: Lines, request: Request) -> None:
    for index, (number, title) in enumerate(titles):
        if not re.search(r"\w", title):
            refuse_abridged(titles[index : index + 1])
        if may_hold_a_word(_DATE.sub("date", title), below):
            raise InputError(
                f"line {number}, {title.strip()[:40]!r}, could be a title or a word: mend it, or "
                f"pass over it with --skip-lines {number}"
            )
        request.notes.append(f"line {number} is taken as a title: {title.strip()[:60]!r}")
        request.passed_over.append(PassedOver(number, "a title", title))


def may_hold_a_word(title: str, below: Lines) -> bool:
    """Whether the title has a run of numbers like the first word's, give or take a damaged cell."""
    runs = [re.findall(r"\d+", run) for run in _RUN.findall(_SPEC.sub(" ", title[:_LOOK]))]
    data = " / ".join(text[:_LOOK] for text in below.texts[:9] if not text.startswith("$"))
    if not (first := _RUN.search(data)):
        return any(len(run) > 2 for run in runs)
    word = re.findall(r"\d+", first[0])
    if _is_bit_string(word[0]):
        return any(_is_bit_string(run[0]) and len(run[0]) >= len(word[0]) - 1 for run in runs)
    if "(" not in title and 1 < sum(map(len, runs)) >= len(word) - 1 >= len(title.split()) - 2:
        return True
    return any(len(run) >= max(2, len(word)) for run in runs)


def _is_bit_string(number: str) -> bool:
    return len(number) > 4 and not number.strip("01")


def _is_prose(text: str) -> bool:
    text = text[:_LOOK].strip()
    tokens = re.findall(r"[\w.+]+", text)
    if not tokens:
        return not set(text) & set("[](){}<>$\\")
    named = sum(token[0].isalpha() for token in tokens)
    return 2 * named >= len(tokens) or bool(re.search(r"[^\W\d_]{3}|^[TMA]\(", text))
