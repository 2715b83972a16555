"""Other people's JSON: an object with a list of words, a list of records, or a record a line."""

import json
import re
from collections.abc import Iterator

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.formats.lines import Lines
from mcwc_search.formats.parsing import structures, titles
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.syntax import ITEMS, Atom, Bracket, Flat, SyntaxNode
from mcwc_search.formats.parsing.text import require_small
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows

_OPENING = re.compile(r'^[ \t]*+(?:\[\s*+)?\{\s*+"[^"\n]*"\s*:', re.MULTILINE)
_SPACE = re.compile(r"\s*")


def read(text: str, request: Request) -> Iterator[Rows] | None:
    """None unless this is JSON with objects. Bare lists and Python's dicts are nested lists."""
    if '"' not in text or "{" not in text:
        return None
    require_small(text)
    skip = request.skip_lines
    text = "\n" * min(skip, text.count("\n")) + "".join(text.split("\n", skip)[skip:])
    text, comments = cut_whole_lines(text)
    if not (opening := _OPENING.search(text)):
        return None
    above = Lines.of(text[: opening.start()].split("\n"))
    if titles.count_prose(above) < len(above):
        return None
    limits.require_within("JSON values", text.count(","), limits.JSON_VALUES)
    limits.require_within("JSON strings", text.count('"') // 2, ITEMS)
    file, end = Bracket("", 0), opening.start()
    decoder = json.JSONDecoder(object_pairs_hook=tuple)
    try:
        while (end := _SPACE.match(text, end).end()) < len(text):  # type: ignore[union-attr]
            value, end = decoder.raw_decode(text, end)
            file.items.append(_node(value, 1))
    except RecursionError:
        raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
    except InputError:
        raise
    except json.JSONDecodeError:
        return None
    except ValueError as error:
        raise InputError("a number in the JSON has thousands of digits, past the limit") from error
    request.passed_over += comments
    titles.pass_over(above, above[:0], request)
    return structures.layouts(file, Rows("JSON", []), request)


def _node(value: object, depth: int) -> SyntaxNode:
    """An object arrives as a tuple of pairs, so that a repeated key is seen."""
    limits.require_within("the nesting", depth, limits.NESTING)
    if isinstance(value, tuple):
        keys = [key for key, _ in value]
        if len(set(keys)) < len(keys):
            raise InputError("a JSON object has the same key twice")
        return Bracket("", 0, [_node(item, depth + 1) for _, item in value], dict(enumerate(keys)))
    if isinstance(value, list):
        if set(map(type, value)) <= {int, float, bool}:
            return Flat(" ".join(map(str, value)), 0)
        return Bracket("", 0, [_node(item, depth + 1) for item in value])
    if isinstance(value, str):
        return Atom("string", value, 0)
    return Atom("number", json.dumps(value), 0)
