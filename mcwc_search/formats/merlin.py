"""MERlin's older layout of a codebook, in which three lines stand above the header.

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


def opens_older_layout(lines: Sequence[str]) -> bool:
    return [re.split("[,;\t]", line)[0].strip(' "') for line in lines[:PREAMBLE_LINES]] == _KEYS


def bit_names(preamble: Sequence[str]) -> list[str]:
    """The names of the readouts, which the last line of the preamble lists."""
    _, *names = delimited.split(preamble[-1], ",")
    return [name.strip() for name in names if name.strip()]


def with_bit_names(preamble: Sequence[str], names: Sequence[str]) -> list[str]:
    separator = ", " if ", " in preamble[-1] else ","
    return [*preamble[:-1], separator.join([_KEYS[-1], *names])]
