"""Which form a code file has, and so which parser reads it."""

from collections.abc import Iterator

from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import (
    brouwer,
    design_xml,
    json_files,
    nested,
    npy,
    plain,
    rounds,
    tables,
    titles,
)
from mcwc_search.formats.parsing.text import printed_lines
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows


def is_table_or_book(file: UserFile, request: Request) -> bool:
    """Whether the file surely is one, even if its cells hold words like "recipe"."""
    return tables.opens_with_header(file.text, request.skip_lines) or rounds.is_book(file.text)


def parse(file: UserFile, request: Request) -> Iterator[Rows]:
    """Hand the text to the one parser for its family."""
    if file.array:
        return iter([npy.read(file.array)])
    text = file.text
    if tables.opens_with_header(text, request.skip_lines):
        return iter([tables.read(text, request)])
    if not request.skip_lines and rounds.is_book(text):
        return iter([rounds.read(file.exact_text, request)])
    if "<" in text and (xml := design_xml.read(text, request)) is not None:
        return iter([xml])
    if parsed := json_files.read(text, request):
        return parsed
    lines, comments = printed_lines(text, request.skip_lines)
    if parsed := _parse_print(lines, request):
        request.passed_over += comments
        return parsed
    return iter([tables.read(text, request)])


def _parse_print(lines: Lines, request: Request) -> Iterator[Rows] | None:
    """None unless the lines are in one of the forms in which every mark starts a comment."""
    if rows := plain.read_dotted(lines, request):
        return iter([rows])
    # To --columns, a label is the first column.
    if not request.columns and (rows := plain.read_labelled(lines, request)):
        return iter([rows])
    start = titles.count_prose(lines)
    opening = "".join(lines.texts[start : start + 1])
    if brouwer.DIRECTIVE.match(opening):
        titles.pass_over(lines[:start], lines[start:], request)
        return iter([brouwer.read(lines[start:], request)])
    if tables.is_marked(lines):
        return iter([tables.read_marked(lines, request)])
    if titles.opens_list(opening):
        titles.pass_over(lines[:start], lines[start:], request)
        return nested.read(lines[start:], request)
    return None
