"""A user's resolvable design, as GAP, Sage and JSON all print it: a list of classes of blocks."""

from pathlib import Path

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.formats.parsing import syntax, titles, wrappers
from mcwc_search.formats.parsing.syntax import Bracket, Flat, SyntaxNode
from mcwc_search.formats.parsing.text import printed_lines, refuse_abridged
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import WHOLE, cells, tidy

_WRONG_SHAPE = "a design is a list of classes of blocks, like [[[0,1],[2,3]], ...]"


def read_classes(path: Path, report: Report) -> list[list[list[int]]]:
    """The points of each block of each parallel class, as the file numbers them."""
    request = Request()
    try:
        design = _outermost_list(files.decode(files.read_bytes(path)), request)
        classes = [_items(wrappers.simplified(blocks, request)) for blocks in _items(design)]
        points = [list(map(_points, blocks)) for blocks in classes]
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    for note in request.notes:
        report(Progress(f"{path}: {note}", notice=True))
    return points


def _outermost_list(text: str, request: Request) -> SyntaxNode:
    limits.require_within("bytes of a design", len(text), limits.DESIGN_BYTES)
    lines, _ = printed_lines(text)
    title_count = titles.count_prose(lines)
    body = lines[title_count:]
    titles.pass_over(lines[:title_count], body, request)
    refuse_abridged(body)
    return wrappers.unwrap(syntax.parse(body.in_place()), request).node


def _items(node: SyntaxNode) -> list[SyntaxNode]:
    if not isinstance(node, Bracket) or not node.items:
        raise InputError(_WRONG_SHAPE)
    return node.items


def _points(block: SyntaxNode) -> list[int]:
    points = cells(" ".join(tidy([block.text]))) if isinstance(block, Flat) else []
    if not points or not all(map(WHOLE.fullmatch, points)):
        raise InputError(_WRONG_SHAPE)
    return list(map(int, points))
