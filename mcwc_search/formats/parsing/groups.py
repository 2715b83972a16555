"""Generators of a group: in 0-based cycles, or in GAP's notation, which counts from 1."""

import re

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.permutations import Permutation, parse_cycles

_GAP = re.compile(r"(?:gap>)?\s*(?:\w+\s*:=\s*)?(?:return\s+)?Group\s*\((.*)\)[\s;]*", re.DOTALL)
_NEXT_IN_GAP = re.compile(r"(?<=\))\s*,")
_NEXT = re.compile(r";|(?<=\))\s*,")
_LINE_END = re.compile(r"(?<=\))[ \t]*(?:#.*)?\n")


def read_generators(text: str, length: int) -> list[Permutation]:
    """Outside GAP's `Group(...)`, a comma or a semicolon parts two generators.

    >>> read_generators("Group([ (1,2,3), (1,2) ])", 3) == read_generators("(0,1,2); (0,1)", 3)
    True
    """
    text = re.sub("#.*", "", text.replace("\\\n", "")).strip()
    if gap := _GAP.fullmatch(text):
        inside = gap[1].strip()
        if inside.startswith("[") and inside.endswith("]"):
            inside = inside[1:-1]
        pieces, base = _NEXT_IN_GAP.split(inside), 1
    elif text.startswith("["):
        raise InputError(
            "a list of generators may count from 0 or 1: for GAP's, write Group([...])"
        )
    else:
        pieces, base = _NEXT.split(text), 0
    pieces = [piece.strip() for piece in pieces if piece.strip()]
    if not pieces:
        raise InputError("the group has no generator; write cycles like (0,1,2)(3,4)")
    limits.require_within("generators", len(pieces), limits.GENERATORS)
    return [parse_cycles(piece, length, base) for piece in pieces]


def read_group_file(path: str) -> str:
    """The file's text for `read_generators`. Outside GAP's notation, a line holds a generator."""
    text = files.decode(files.read_bytes(path))
    return text if re.search(r"Group\s*\(", text) else _LINE_END.sub(";\n", text)
