"""A user's resolvable design, as GAP, Sage and JSON all print it: a list of classes of blocks."""

import re
from pathlib import Path

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.formats.parsing import syntax, titles, wrappers
from mcwc_search.formats.parsing.syntax import Bracket, Flat, SyntaxNode
from mcwc_search.formats.parsing.text import printed_lines, refuse_abridged
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import cells, tidy

_SHAPE = "a design is a list of classes of blocks, like [[[0,1],[2,3]], ...]"


def read_classes(path: Path, report: Report) -> list[list[list[int]]]:
    request = Request()
    try:
        text = files.decode(files.read_bytes(path))
        limits.require_within("bytes of a design", len(text), limits.DESIGN_BYTES)
        lines, _ = printed_lines(text)
        start = titles.count_prose(lines)
        titles.pass_over(lines[:start], lines[start:], request)
        refuse_abridged(lines[start:])
        design = wrappers.unwrap(syntax.parse(lines[start:].in_place()), request).node
        classes = [_items(wrappers.simplified(blocks, request)) for blocks in _items(design)]
        points = [list(map(_block, blocks)) for blocks in classes]
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    for note in request.notes:
        report(Progress(f"{path}: {note}", notice=True))
    return points


def _items(node: SyntaxNode) -> list[SyntaxNode]:
    if not isinstance(node, Bracket) or not node.items:
        raise InputError(_SHAPE)
    return node.items


def _block(node: SyntaxNode) -> list[int]:
    points = cells(" ".join(tidy([node.text]))) if isinstance(node, Flat) else []
    if not points or not all(re.fullmatch(r"[0-9]{1,15}", point) for point in points):
        raise InputError(_SHAPE)
    return list(map(int, points))
