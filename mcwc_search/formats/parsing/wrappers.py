"""The way down to a list, through the assignments, calls and records that stand around it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mcwc_search.core.errors import InputError
from mcwc_search.formats.parsing.syntax import Atom, Bracket, Flat, SyntaxNode
from mcwc_search.formats.request import PassedOver, Request

# Functions that hand on their list unchanged. Any other, like Orbit, may make another code of it.
_WRAPPERS = re.compile(
    r"(?:.*\.)?(?:|c|rbind|rec|dict|list|tuple|sorted|(?:frozen|as)?s?set|(?:as|mat)?array|tensor"
    r"|vector|matrix(?:form)?|dataframe|immutable\w*|add|append|\w*design|incidencestructure"
    r"|hypergraph|\w*codeword|elementscode)",
    re.IGNORECASE,
)
_DOMAINS = {"GF", "FiniteField", "Integers", "range"}
_HARMLESS_OPTIONS = {"dtype", "shape", "name", "check", "copy", "sparse"}
_WORDS_KEY = re.compile(
    r"(?:code_?)?words|blocks|codes?|codebook|barcodes|supports|bits|data|matrix|rows", re.I
)
_PARAMETERS_KEYS = {"parameters", "params", "meta", "metadata", "info", "properties"}


class Unwrapped(NamedTuple):
    """A list, and what was stated on the way to it: the words' length, and a table's headings."""

    node: SyntaxNode
    length: int | None
    headings: list[str] | None


def unwrap(node: SyntaxNode, request: Request) -> Unwrapped:
    outermost, length, headings = True, None, None
    while isinstance(node, Bracket):
        if node.name and not _is_record(node):
            node, points = _argument(node, request)
            length = points or length
            if isinstance(node, Bracket) and not node.name and not node.keys:
                break
        elif node.keys and (place := _place_of_words(node, outermost)) is not None:
            length = _stated_length(node, place, request) or length
            headings = _headings(node)
            node = node.items[place]
        elif outermost and len(node.items) == 1:
            node = node.items[0]
        else:
            break
        outermost = False
    return Unwrapped(node, length, headings)


def _headings(record: Bracket) -> list[str] | None:
    for place, item in enumerate(record.items):
        if record.keys.get(place) == "columns" and isinstance(item, Bracket):
            return [name.text for name in item.items if isinstance(name, Atom)]
    return None


def _is_record(bracket: Bracket) -> bool:
    return bool(bracket.keys) and len(bracket.keys) == len(bracket.items)


def _argument(call: Bracket, request: Request) -> tuple[SyntaxNode, int | None]:
    """The list that a call wraps, and the number of points if the call gives it."""
    if not _WRAPPERS.fullmatch(call.name):
        if len(call.items) > 1 or re.search("^t$|transpos|dual|complement|cbind", call.name, re.I):
            raise InputError(f"{at(call)}{call.name[:40]} is not evaluated: print its result")
        request.notes.append(
            f"{call.name[:40]} is not evaluated, and its list is taken as it stands"
        )
    given = [
        item
        for place, item in enumerate(call.items)
        if call.keys.get(place) not in _HARMLESS_OPTIONS and not _is_domain(item)
    ]
    if all(isinstance(item, Atom) for item in given):
        return Bracket("", call.line, given), None
    sizes: list[int] = []
    while isinstance(first := given[0], Atom):
        if first.kind == "number" and re.fullmatch(r"[0-9]{1,15}", first.text):
            sizes.append(int(first.text))
        elif first.kind not in ("name", "bar"):
            raise stray(first)
        del given[0]
    match given:
        case [Flat() as entries] if sizes and "matrix" in call.name.lower():
            return _reshaped(entries, sizes), None
        case [Flat() as points, Bracket() as blocks]:
            return blocks, len(points.text.replace(",", " ").split())
        case [only] | [only, Atom(kind="name")] | [only, Atom(kind="string"), *_]:
            return only, sizes[-1] if sizes and "matrix" not in call.name.lower() else None
    return Bracket("", call.line, given), sizes[-1] if sizes else None


def _is_domain(node: SyntaxNode) -> bool:
    return isinstance(node, Bracket) and node.name in _DOMAINS and len(node.items) <= 1


def _reshaped(entries: Flat, sizes: list[int]) -> Bracket:
    """Sage's and Magma's matrix(rows, columns, [all the entries])."""
    numbers = entries.text.replace(",", " ").split()
    if len(sizes) != 2 or not numbers or sizes[0] * sizes[1] != len(numbers):
        raise InputError(f"{at(entries)}the matrix needs its rows, columns and that many entries")
    starts = range(0, len(numbers), sizes[1])
    rows = (" ".join(numbers[start : start + sizes[1]]) for start in starts)
    return Bracket("", entries.line, [Flat(row, entries.line) for row in rows])


def _place_of_words(record: Bracket, outermost: bool) -> int | None:
    """The field with the words, or None if each field is a word or a column."""
    lists = [place for place, item in enumerate(record.items) if not isinstance(item, Atom)]
    named = [place for place in lists if _WORDS_KEY.fullmatch(record.keys.get(place, ""))]
    if not outermost and not _is_record(record):
        return None
    if len(named) == 1 and all(p in record.keys or _is_statement(record.items[p]) for p in lists):
        return named[0]
    lists = [place for place in lists if not _is_statement(record.items[place])]
    return lists[0] if len(lists) == 1 else None


def _is_statement(node: SyntaxNode) -> bool:
    """A call on names alone, like print(code)."""
    return (
        isinstance(node, Bracket)
        and bool(node.name)
        and all(isinstance(item, Atom) and item.kind == "name" for item in node.items)
    )


def _stated_length(record: Bracket, words: int, request: Request) -> int | None:
    """Account for the fields beside the words. Some state parameters; a note names the rest."""
    fields: dict[str, SyntaxNode] = {}
    for place, item in enumerate(record.items):
        key = record.keys.get(place)
        if place == words or (key is None and _is_statement(item)):
            continue
        if key is None:
            raise stray(item)
        if isinstance(item, Bracket) and _is_record(item) and key.lower() in _PARAMETERS_KEYS:
            fields |= {name: item.items[inner] for inner, name in item.keys.items()}
        else:
            fields[key] = item
    atoms = {key: item.text for key, item in fields.items() if isinstance(item, Atom)}
    checked = request.stated.take(atoms)
    unchecked = [key for key in fields if key not in checked]
    for key in unchecked:
        lists = "\n".join(_innermost_lists(fields[key]))
        request.passed_over.append(PassedOver(0, "no part of the code", lists, key[:30]))
    if unchecked:
        request.notes.append(
            f"the words are taken from {record.keys.get(words, 'the list')[:30]}, and these fields "
            f"are not checked: {', '.join(key[:30] for key in unchecked[:20])}"
        )
    return request.stated.numbers.get("length")


def _innermost_lists(node: SyntaxNode, is_listed: bool = False) -> Iterator[str]:
    """The text of each item of a list of lists or of strings, which is how words are listed."""
    if isinstance(node, Bracket):
        for item in node.items:
            yield from _innermost_lists(item, is_listed=True)
    elif is_listed:
        yield node.text


def simplified(node: SyntaxNode, request: Request) -> SyntaxNode:
    """An item of the list without its wrappers, and flat if it holds only one kind of cell."""
    while isinstance(node, Bracket) and node.name and not _is_record(node):
        if _is_domain(node):
            raise stray(node)
        node, _ = _argument(node, request)
    if not isinstance(node, Bracket):
        return node
    atoms = [item for item in node.items if isinstance(item, Atom)]
    if len(atoms) == len(node.items) and not node.keys:
        named = [atom.kind == "string" and not atom.text.isdigit() for atom in atoms]
        spaceless = all(len(atom.text.split()) == 1 for atom in atoms)
        if spaceless and (all(named) or not any(named)):
            return Flat(" ".join(atom.text for atom in atoms), node.line)
    return replace(node, items=[simplified(item, request) for item in node.items])


def at(node: SyntaxNode) -> str:
    return f"line {node.line}: " if node.line else ""


def stray(node: SyntaxNode) -> InputError:
    text = node.name if isinstance(node, Bracket) else node.text
    return InputError(
        f"{at(node)}{text[:40]!r} stands outside the brackets of any word; mend the line, start "
        "it with #, or pass over a heading with --skip-lines"
    )
