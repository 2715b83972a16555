"""The options that every search takes."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError
from mcwc_search.engines.workers.pool import require_jobs

Engine = Literal["auto", "cpsat", "cnf", "tabu"]
# A search for a code seldom ends by itself, so by default it gets less time than one for a square.
CODE_TIME_LIMIT, SQUARE_TIME_LIMIT = 60, 600


class _NotGiven(int):
    """The default time limit, which a search for a code can tell from a chosen one."""


@checks_arguments
@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """`symmetry` is "auto", "none" or the order of a cyclic group; `solver` is a PySAT name.

    Unless it is given, `time_limit` is 600 s for a square and 60 s for a code.
    """

    engine: Engine = "auto"
    symmetry: Literal["auto", "none"] | int = "auto"
    seed: int = 0
    time_limit: float = _NotGiven(SQUARE_TIME_LIMIT)
    jobs: int = 1
    solver: str = "cadical195"

    def __post_init__(self) -> None:
        if self.engine not in get_args(Engine):
            raise InputError(f"the engine must be auto, cpsat, cnf or tabu, not {self.engine!r}")
        if isinstance(self.symmetry, int) and self.symmetry > 0:
            limits.require_within("group order", self.symmetry, limits.GROUP_ORDER)
        elif self.symmetry not in ("auto", "none"):
            raise InputError(
                f"symmetry must be auto, none or a positive order, not {self.symmetry!r}"
            )
        if not self.time_limit >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {self.time_limit}")
        require_jobs(self.jobs)
        if self.solver != SearchOptions.solver:
            from mcwc_search.engines.solvers.cnf import require_solver

            require_solver(self.solver)

    def for_codes(self) -> "SearchOptions":
        is_given = not isinstance(self.time_limit, _NotGiven)
        return self if is_given else replace(self, time_limit=CODE_TIME_LIMIT)

    @property
    def is_exact(self) -> bool:
        return self.engine in ("cnf", "cpsat")

    @property
    def order(self) -> int | None:
        """The order asked for, if one is."""
        return None if self.symmetry == "auto" else 1 if self.symmetry == "none" else self.symmetry


DEFAULTS = SearchOptions()
