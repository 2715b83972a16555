"""Which form a code file has, and so which parser reads it.

The forms are tried from the most telling to the least. Whatever no other parser takes is a table,
since plain lines of numbers are just the simplest table.
"""

from collections.abc import Iterable

from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import (
    brouwer,
    design_xml,
    json_files,
    nested,
    npy,
    plain,
    printed_tables,
    rounds,
    tables,
    titles,
)
from mcwc_search.formats.parsing.text import printed_lines
from mcwc_search.formats.parsing.user_files import UserFile
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows


def parse(file: UserFile, request: Request) -> Iterable[Rows]:
    """The ways to divide the file into words, the likeliest first. Most forms allow only one."""
    if file.array:
        return [npy.read(file.array)]
    text = file.text
    # This comes first, since the cells of a CSV may hold anything, even JSON.
    if tables.opens_with_header(text, request.skip_lines):
        return [tables.read(text, request)]
    if not request.skip_lines and rounds.is_book(text):
        return [rounds.read(file.exact_text, request)]
    if (design := design_xml.read(text, request)) is not None:
        return [design]
    if (from_json := json_files.read(text, request)) is not None:
        return from_json
    lines, comments = printed_lines(text, request.skip_lines)
    if (from_print := _parse_print(lines, request)) is not None:
        request.passed_over += comments
        return from_print
    return [tables.read(text, request)]


def is_table_or_book(file: UserFile, request: Request) -> bool:
    """Whether the file surely is one, even if its cells hold the field names of a certificate."""
    return tables.opens_with_header(file.text, request.skip_lines) or rounds.is_book(file.text)


def _parse_print(lines: Lines, request: Request) -> Iterable[Rows] | None:
    """None unless the lines are in one of the forms in which every mark starts a comment."""
    title_count = titles.count_prose(lines)
    title_lines, body = lines[:title_count], lines[title_count:]
    first_line = body.texts[0] if body else ""
    # This comes first, since Brouwer's line ".." could pass for a word with dots for zeros.
    if brouwer.DIRECTIVE.match(first_line):
        titles.pass_over(title_lines, body, request)
        return [brouwer.read(body, request)]
    if rows := plain.read_dotted(lines, request):
        return [rows]
    # To --columns, a label is the first column of a table.
    if not request.columns and (rows := plain.read_labelled(lines, request)):
        return [rows]
    if printed_tables.has_markup(lines):
        return [tables.read_markup(lines, request)]
    if titles.opens_list(first_line):
        titles.pass_over(title_lines, body, request)
        return nested.read(body, request)
    return None
