"""A word a line: bare, behind a label like `B1:`, or with dots for zeros as GAP displays it."""

import re
from dataclasses import replace

from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import titles
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import Doubt, Request, Table
from mcwc_search.formats.rows import Rows, sample, tidy

FORM = "plain lines"
_LABELLED = re.compile(
    r"\s*(?P<label>(?:[^\W\d][\w-]* )?[\w-]+(?=\s*[:=)])|\d+(?=\.\s[^.]*$)|[^\W\d]\w+(?= +\d+,))"
    r"\s*+(?P<mark>[:=).]?)\s*+"
    r"(?:(?P<bare>[\w\s,;|]+)|[\[({<](?P<enclosed>[\w\s,;|]+)[\])}>][\s,;.]*)"
)


def read(lines: Lines, header_doubt: Doubt | None) -> Rows:
    texts = tidy(lines.texts)
    rows = Rows(FORM, texts, lines.numbers, table=Table(lambda: map(str.split, texts)))
    return replace(rows, written=lines.texts, headless=True, header_doubt=header_doubt)


def read_dotted(lines: Lines, request: Request) -> Rows | None:
    """Rows of 1 and `.`, if that is what the lines are."""
    start = 0
    while start < min(len(lines), TITLE_LINES) and lines.texts[start].strip(" .1"):
        start += 1
    body = lines[start:]
    if not body or any(text.strip(" .1") for text in body.texts):
        return None
    # An ellipsis among spaced ones is no run of zeros, and "1." is a float.
    first = [text.split() for text in sample(body.texts)]
    spaced = all(len(cell) == 1 for row in first for cell in row)
    if not (spaced or all(len(row) == 1 for row in first)) or "." not in "".join(body.texts):
        return None
    titles.pass_over(lines[:start], body, request)
    return Rows(FORM, [text.replace(".", "0") for text in body.texts], body.numbers, "bits")


def read_labelled(lines: Lines, request: Request) -> Rows | None:
    """The words, if each line below the titles has a label of its own in front."""
    if len(lines) < 2 or not (last := _LABELLED.fullmatch(lines.texts[-1])):
        return None
    labels, texts = [], []
    for text in reversed(lines.texts):
        match = _LABELLED.fullmatch(text)
        if not match or match["mark"] != last["mark"] or bool(match["bare"]) != bool(last["bare"]):
            break
        labels.append(match["label"])
        texts.append(match["bare"] or match["enclosed"])
    start = len(lines) - len(texts)
    # A line with a label like the others' is a damaged word, and no title.
    alike = re.sub(r"\d+", r"\\d+", re.escape(last["label"] + last["mark"]))
    is_damaged = any(re.match(rf"\s*{alike}\s", text) for text in lines.texts[:start])
    if len(set(labels)) < 2 or start > titles.count_prose(lines) or is_damaged:
        return None
    rows = Rows(FORM, tidy(texts[::-1]), lines.numbers[start:], written=texts[::-1])
    refuse_abridged(lines[start:])
    titles.pass_over(lines[:start], Lines(sample(rows.texts), []), request)
    request.notes.append(
        f"what stands before each word, like {labels[-1][:30]!r}, is taken as its label"
    )
    return rows
