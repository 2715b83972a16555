"""The form in which a method of proving upper bounds is described. `methods.py` has the methods.

The *evidence* of a bound is whatever its method needs, besides the parameters, to recompute it:
nothing for a formula, a dual solution for a linear program, a proof for a SAT solver's "no".
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts
from mcwc_search.core.records import Json, Record

Evidence = TypeVar("Evidence")

Splits = tuple[tuple[int, int], ...]
"""The case distinctions of an exhaustive search: each is the index of a part, and a bit."""

RepeatSearch = Callable[[Parts, int, int, Splits], None]
"""Given the parts, u, a size and the splits, raise `InvalidError` if a code has that size."""


class Subject(NamedTuple):
    """The codes that a method is to bound: those that are left after any Johnson steps."""

    parts: Parts
    """Their reduced parts."""
    u: int
    """Half their distance."""
    as_stated: Parameters
    """If no step was taken, the parameters as they were stated. Otherwise the reduced ones."""
    repeat_search: RepeatSearch
    """The exhaustive search, which needs a compiler and so is handed in from outside `checks`."""
    holes: HoleType | None = None
    """The holes that the codes have, if they have any and no step was taken."""


class CheckCost(Enum):
    """How long a method's check takes, which decides when a stored bound is recomputed."""

    QUICK = auto()
    """Quick enough for every look-up."""
    SLOW = auto()
    """Up to some seconds."""
    SEARCH = auto()
    """A search is repeated, which may first have to be compiled."""


class LongProof(NamedTuple, Generic[Evidence]):
    """The bulky part of a method's evidence, which the atlas keeps in a file of its own.

    The bounds of many cells can rest on one proof through Johnson steps, so it is stored once.
    """

    file: str
    """The name of the atlas's file, without ".txt"."""
    field: str
    """The JSON field that holds the text in a line of that file."""
    most_bytes: int
    """The limit on the length of the text."""
    to_text: Callable[[Evidence], str]
    from_text: Callable[[str, int], Evidence]
    """The whole evidence, from the text and the bound that it is said to prove."""
    leave_out: Callable[[Evidence], Evidence]
    """What is left of the evidence without its bulky part."""


class Method(NamedTuple, Generic[Evidence]):
    """All that certificates, the atlas and the commands need to know about one method."""

    title: str
    """What messages call it, as in "the Johnson bound"."""
    recompute: Callable[[Subject, Evidence], int | None]
    """The bound that the evidence proves, or None where the method does not apply.

    It raises `InvalidError` for false evidence, and `InputError` for evidence past a limit.
    """
    read: Callable[[Record], Evidence]
    """The evidence, from the `upper_bound` object of a certificate."""
    write: Callable[[Evidence], Json]
    """The fields that the evidence adds to that object."""
    first_version: int = 1
    """The first version of the certificate format that has this method."""
    cost: CheckCost = CheckCost.QUICK
    long_proof: LongProof[Evidence] | None = None
