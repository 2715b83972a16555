"""MERlin's older layout of a codebook, in which a *preamble* stands above the header.

version, 1.0
codebook_name, small
bit_names, RS01, RS02, RS03, RS04
name, id, barcode
Actb, tx1, 1100
"""

import re
from collections.abc import Sequence

from mcwc_search.formats import delimited

_KEYS = ["version", "codebook_name", "bit_names"]
PREAMBLE_LINES = len(_KEYS)


def opens_with_preamble(lines: Sequence[str]) -> bool:
    return list(map(_key, lines[:PREAMBLE_LINES])) == _KEYS


def with_commas(line: str, delimiter: str) -> str:
    """A line of the preamble with the commas that MERlin needs. Any other line is unchanged."""
    if delimiter == "," or _key(line) not in _KEYS:
        return line
    return ",".join(filter(None, delimited.split(line, delimiter)))


def bit_names(lines: Sequence[str]) -> list[str]:
    """The names of the readouts, if one of the lines above a header lists them."""
    for line in lines:
        if _key(line) == "bit_names":
            _, *names = delimited.split(line, ",")
            return [name.strip() for name in names if name.strip()]
    return []


def with_bit_names(lines: Sequence[str], names: Sequence[str]) -> list[str]:
    """The same lines, with other names for the readouts."""

    def renamed(line: str) -> str:
        separator = ", " if ", " in line else ","
        return separator.join(["bit_names", *names])

    return [renamed(line) if _key(line) == "bit_names" else line for line in lines]


def _key(line: str) -> str:
    first_cell = re.split("[,;\t]", line)[0]
    return first_cell.strip(' "')
