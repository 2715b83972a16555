"""Generators of a group: in cycles that count from 0, or in GAP's notation, which counts from 1."""

import re

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.permutations import Permutation, parse_cycles

# As in "gap> G := Group((1,2,3), (1,2));", where the prompt and the assignment are optional.
_GAP_GROUP = re.compile(
    r"(?:gap>)?\s*(?:\w+\s*:=\s*)?(?:return\s+)?Group\s*\((?P<generators>.*)\)[\s;]*", re.DOTALL
)
# A comma parts two generators only if it follows a cycle. Inside a cycle it parts two points.
_COMMA_AFTER_CYCLE = re.compile(r"(?<=\))\s*,")
_SEPARATOR = re.compile(rf";|{_COMMA_AFTER_CYCLE.pattern}")
_LINE_END_AFTER_CYCLE = re.compile(r"(?<=\))[ \t]*(?:#.*)?\n")


def read_generators(text: str, length: int) -> list[Permutation]:
    """The permutations of `length` points that the text lists.

    Outside GAP's `Group(...)`, a comma or a semicolon parts two generators.

    >>> read_generators("Group([ (1,2,3), (1,2) ])", 3) == read_generators("(0,1,2); (0,1)", 3)
    True
    """
    generators, base = split_generators(text)
    return [parse_cycles(generator, length, base) for generator in generators]


def split_generators(text: str) -> tuple[list[str], int]:
    """The cycles of each generator, and the number from which they count."""
    # GAP wraps a long line with a backslash.
    unwrapped = text.replace("\\\n", "")
    text = re.sub("#.*", "", unwrapped).strip()
    if group := _GAP_GROUP.fullmatch(text):
        listed = group["generators"].strip()
        if listed.startswith("[") and listed.endswith("]"):
            listed = listed[1:-1]
        pieces, base = _COMMA_AFTER_CYCLE.split(listed), 1
    elif text.startswith("["):
        raise InputError(
            "a list of generators may count from 0 or 1: for GAP's, write Group([...])"
        )
    else:
        pieces, base = _SEPARATOR.split(text), 0
    generators = [piece.strip() for piece in pieces if piece.strip()]
    if not generators:
        raise InputError("the group has no generator; write cycles like (0,1,2)(3,4)")
    limits.require_within("generators", len(generators), limits.GENERATORS)
    return generators, base


def read_program_group(text: str, length: int) -> list[Permutation]:
    """The generators in GAP's `Group(...)`, or in Sage's `PermutationGroup([...], domain=...)`.

    >>> read_program_group("PermutationGroup([[(0, 1), (2, 3)]], domain=list(range(4)))", 4)
    [(1, 0, 3, 2)]
    """
    if not text.startswith("PermutationGroup"):
        return read_generators(text, length)
    listed, _, _ = text.partition("domain")
    # Each generator is a list of cycles.
    generators = re.findall(r"\[\s*(\([^][]*)\]", listed)
    limits.require_within("generators", len(generators), limits.GENERATORS)
    return [parse_cycles(_COMMA_AFTER_CYCLE.sub("", cycles), length) for cycles in generators]


def read_group_file(path: str) -> str:
    """The file's text for `read_generators`. Outside GAP's notation, a line holds a generator."""
    text = files.decode(files.read_bytes(path))
    is_gap = re.search(r"Group\s*\(", text)
    return text if is_gap else _LINE_END_AFTER_CYCLE.sub(";\n", text)
