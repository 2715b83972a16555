"""What a file must state in order to be a family of constructions."""

from collections.abc import Callable, Iterable
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.parts import Parts


class Cost(Enum):
    """How a family learns the sizes that it offers, which decides how often it is asked."""

    FORMULA = auto()
    """A formula gives the size. The planner asks about every cell that it meets: thousands."""
    COUNTING = auto()
    """The words must be counted. The planner asks only about its own cell and the inner codes."""
    SEARCH = auto()
    """As for counting, but the family is not asked about a cell that the atlas has planned.

    Its `offers` takes a third argument: the share of its usual work that it may do, by default 1.
    """


class Family(NamedTuple):
    """One construction, with its names."""

    key: str
    """Its name in `bounds --json` and in atlas files, which may never change."""
    label: str
    """Its name in the list that `bounds` prints, of at most 20 characters."""
    offers: Callable[..., Iterable[Offer]]
    """Given reduced parts and u, it yields an offer for each of its codes that fits, if any do."""
    cost: Cost = Cost.FORMULA
    most_hoped: Callable[[Parts, int], float] = lambda parts, u: inf
    """For a family that searches: a quick estimate of a size that its search will not pass.

    If the planner already has that many words, it allows the family only a token search.
    """
