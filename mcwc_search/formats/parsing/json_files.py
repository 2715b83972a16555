"""Other people's JSON: an object with a list of words, a list of records, or a record a line.

The JSON becomes the same tree that `syntax.py` makes of a program's lists, and is then read alike.
"""

import json
import re
from collections.abc import Iterable, Iterator

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.formats.lines import Lines, text_after
from mcwc_search.formats.parsing import structures, titles
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.syntax import MOST_ITEMS, Atom, Bracket, Flat, SyntaxNode
from mcwc_search.formats.parsing.text import require_small
from mcwc_search.formats.request import Request
from mcwc_search.formats.rows import Rows

# A line that starts with {"key": or with [{"key":
_OPENING = re.compile(r'^[ \t]*+(?:\[\s*+)?\{\s*+"[^"\n]*"\s*:', re.MULTILINE)
_NOT_SPACE = re.compile(r"\S")
# Python's JSON parser does not say where a value stood.
_NO_LINE = 0


def read(text: str, request: Request) -> Iterable[Rows] | None:
    """None unless this is JSON with objects. Bare lists and Python's dicts are nested lists."""
    if '"' not in text or "{" not in text:
        return None
    require_small(text)
    # The skipped lines are left blank, so that the others keep their numbers.
    skipped = min(request.skip_lines, text.count("\n"))
    text, comments = cut_whole_lines("\n" * skipped + text_after(text, request.skip_lines))
    opening = _OPENING.search(text)
    if not opening:
        return None
    title_lines = Lines.of(text[: opening.start()].split("\n"))
    if titles.count_prose(title_lines) < len(title_lines):
        return None

    limits.require_within("JSON values", text.count(","), limits.JSON_VALUES)
    limits.require_within("JSON strings", text.count('"') // 2, MOST_ITEMS)
    try:
        items = [_node(value, depth=1) for value in _values(text, opening.start())]
    except json.JSONDecodeError:
        return None
    request.passed_over += comments
    titles.pass_over(title_lines, None, request)
    return structures.possible_rows(Bracket("", _NO_LINE, items), Rows("JSON", []), request)


def _values(text: str, start: int) -> Iterator[object]:
    """Each JSON value from `start` on. An object is a tuple of pairs, so a repeated key is seen."""
    decoder = json.JSONDecoder(object_pairs_hook=tuple)
    while next_value := _NOT_SPACE.search(text, start):
        try:
            value, start = decoder.raw_decode(text, next_value.start())
        except RecursionError:
            raise InputError(f"the nesting is past the limit of {limits.NESTING}") from None
        except json.JSONDecodeError:
            # It is a `ValueError` too, and must not be taken for the one below.
            raise
        except ValueError as error:
            raise InputError(
                "a number in the JSON has thousands of digits, past the limit"
            ) from error
        yield value


def _node(value: object, depth: int) -> SyntaxNode:
    limits.require_within("the nesting", depth, limits.NESTING)
    if isinstance(value, tuple):
        keys = [key for key, _ in value]
        if len(set(keys)) < len(keys):
            raise InputError("a JSON object has the same key twice")
        items = [_node(item, depth + 1) for _, item in value]
        return Bracket("", _NO_LINE, items, dict(enumerate(keys)))
    if isinstance(value, list):
        if set(map(type, value)) <= {int, float, bool}:
            return Flat(" ".join(map(str, value)), _NO_LINE)
        return Bracket("", _NO_LINE, [_node(item, depth + 1) for item in value])
    if isinstance(value, str):
        return Atom("string", value, _NO_LINE)
    return Atom("number", json.dumps(value), _NO_LINE)
