"""The symbols of a q-ary code.

If every part has weight 1, a word has one *symbol* for each part: the place of its 1 there. An
*alphabet* gives these places their names, so over ACGT the word 0100|0001 is CT.
"""

import re

from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters

Alphabet = tuple[str, ...]

DNA: Alphabet = ("A", "C", "G", "T")

# A dot or a dash often stands for a round in which nothing shines.
_SYMBOL = re.compile(r"\w[\w^]*|[.-]")


@checks_arguments
def chosen_alphabet(alphabet: str | None) -> Alphabet | None:
    """Read letters that are run together, or names with commas or spaces between them.

    >>> chosen_alphabet("ACGT"), chosen_alphabet("red, green")
    (('A', 'C', 'G', 'T'), ('red', 'green'))
    """
    if alphabet is None:
        return None
    names = alphabet.replace(",", " ").split()
    symbols = tuple(names[0] if len(names) == 1 else names)
    if len(symbols) < 2 or not all(map(_SYMBOL.fullmatch, symbols)):
        raise InputError(f"write an alphabet like ACGT or red,green,blue, not {alphabet!r:.60}")
    if len(set(symbols)) < len(symbols):
        raise InputError(f"the alphabet {alphabet!r:.60} has a symbol twice")
    return symbols


def is_q_ary(spec: Parameters) -> bool:
    return set(spec.weights) == {1}


def require_q_ary(spec: Parameters) -> None:
    if not is_q_ary(spec):
        raise InputError(f"symbols need every part to have weight 1, unlike {spec}")


def can_spell(alphabet: Alphabet, spec: Parameters) -> bool:
    """Whether the words are q-ary, and the alphabet has a symbol for each place of each part."""
    return is_q_ary(spec) and max(spec.lengths) <= len(alphabet)


def require_can_spell(alphabet: Alphabet, spec: Parameters) -> None:
    require_q_ary(spec)
    if not can_spell(alphabet, spec):
        raise InputError(
            f"{spec} needs {max(spec.lengths)} symbols, but the alphabet "
            f"{','.join(alphabet):.60} has {len(alphabet)}: give them all with --alphabet"
        )


def places_of_symbols(alphabet: Alphabet) -> dict[str, int]:
    """Each symbol's place. Lower and upper case will do too, unless that is another symbol.

    >>> places_of_symbols(("A", "C"))
    {'a': 0, 'A': 0, 'c': 1, 'C': 1}
    """
    in_other_cases = {
        spelt: place
        for place, symbol in enumerate(alphabet)
        for spelt in (symbol.lower(), symbol.upper(), symbol.capitalize())
    }
    return in_other_cases | {symbol: place for place, symbol in enumerate(alphabet)}
