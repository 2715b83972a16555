"""A word on each line: bare, behind a label like `B1:`, or with dots for zeros as GAP shows it."""

import re

from mcwc_search.formats.delimited import TITLE_LINES
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import titles
from mcwc_search.formats.parsing.text import refuse_abridged
from mcwc_search.formats.request import Doubt, Request, Table
from mcwc_search.formats.rows import Rows, sample, tidy

_FORM = "plain lines"
_LABELLED = re.compile(
    r"""\s*
    (?P<label>
        (?:[^\W\d][\w-]*\ )? [\w-]+ (?=\s*[:=)])  # "B1:", "word 1 =" or "1)"
        | \d+ (?=\.\s[^.]*$)                      # "1.", unless the line has floats
        | [^\W\d]\w+ (?=\ +\d+,)                  # "Actb", in front of "0,1,3"
    )
    \s*+ (?P<mark>[:=).]?) \s*+
    (?:
        (?P<bare>[\w\s,;|]+)
        | [\[({<] (?P<enclosed>[\w\s,;|]+) [\])}>] [\s,;.]*
    )""",
    re.VERBOSE,
)


def read(lines: Lines, header_doubt: Doubt | None) -> Rows:
    """Lines of bare numbers, which have no header."""
    texts = tidy(lines.texts)
    return Rows(
        _FORM,
        texts,
        lines.numbers,
        table=Table(lambda: map(str.split, texts)),
        written=lines.texts,
        headless=True,
        header_doubt=header_doubt,
    )


def read_dotted(lines: Lines, request: Request) -> Rows | None:
    """Rows of `1` and `.`, as GAP's `Display` prints a matrix, or None if the lines are not so."""

    def is_dotted(text: str) -> bool:
        return not text.strip(" .1")

    title_count = 0
    while title_count < min(len(lines), TITLE_LINES) and not is_dotted(lines.texts[title_count]):
        title_count += 1
    body = lines[title_count:]
    if not body or not all(map(is_dotted, body.texts)) or "." not in "".join(body.texts):
        return None
    # In "1 ... 1" the dots are an omission and no zeros, and in "1. 1." they end floats.
    first_rows = [text.split() for text in sample(body.texts)]
    is_all_spaced = all(len(cell) == 1 for row in first_rows for cell in row)
    is_all_joined = all(len(row) == 1 for row in first_rows)
    if not (is_all_spaced or is_all_joined):
        return None
    titles.pass_over(lines[:title_count], body, request)
    return Rows(_FORM, [text.replace(".", "0") for text in body.texts], body.numbers, "bits")


def read_labelled(lines: Lines, request: Request) -> Rows | None:
    """The words, if each line below the titles has a label of its own in front. Otherwise None."""
    labels, texts = _labelled_lines_at_end(lines)
    if len(set(labels)) < 2:
        return None
    title_count = len(lines) - len(texts)
    title_lines, body = lines[:title_count], lines[title_count:]
    if title_count > titles.count_prose(lines) or _has_label_like(lines.texts[-1], title_lines):
        return None
    rows = Rows(_FORM, tidy(texts), body.numbers, written=texts)
    refuse_abridged(body)
    titles.pass_over(title_lines, Lines(sample(rows.texts), []), request)
    request.notes.append(
        f"what stands before each word, like {labels[0][:30]!r}, is taken as its label"
    )
    return rows


def _labelled_lines_at_end(lines: Lines) -> tuple[list[str], list[str]]:
    """The label and the word of each line, from the last one up to where the style changes."""
    labels, words = [], []
    style_of_last = None
    for text in reversed(lines.texts):
        line = _LABELLED.fullmatch(text)
        if not line:
            break
        style = (line["mark"], bool(line["bare"]))
        style_of_last = style_of_last or style
        if style != style_of_last:
            break
        labels.append(line["label"])
        words.append(line["bare"] or line["enclosed"])
    return labels[::-1], words[::-1]


def _has_label_like(model: str, title_lines: Lines) -> bool:
    """Whether a supposed title is labelled like the words, and so is a damaged word."""
    line = _LABELLED.fullmatch(model)
    if not line:
        return False
    with_any_number = re.sub(r"\d+", r"\\d+", re.escape(line["label"] + line["mark"]))
    return any(re.match(rf"\s*{with_any_number}\s", text) for text in title_lines.texts)
