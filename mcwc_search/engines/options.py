"""The options that every search takes."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.errors import InputError
from mcwc_search.engines.workers.pool import require_jobs

Engine = Literal["auto", "cpsat", "cnf", "tabu"]
# A search for a code seldom ends by itself, so by default it gets less time than one for a square.
CODE_TIME_LIMIT = 60
SQUARE_TIME_LIMIT = 600


class _NotGiven(int):
    """The type of the default time limit, by which `for_codes` tells it from a chosen one."""


@checks_arguments
@dataclass(frozen=True, kw_only=True)
class SearchOptions:
    """The choices that `search_square` and `search_code` take. All are given by keyword.

    Args:
        engine: "tabu" for local search, "cnf" for a SAT solver, "cpsat" for CP-SAT, or "auto" to
            combine them. Tabu search is the fastest, but cannot show that there is no solution.
        symmetry: "auto" to let the search choose its groups, "none" to use no group, or the order
            of the cyclic group to use.
        seed: The seed of the random choices.
        time_limit: The seconds after which the search stops. If it is not given, it is 600 for a
            square and 60 for a code.
        jobs: The number of processor cores to use.
        solver: The SAT solver of the engine "cnf", by its name in PySAT.

    Raises:
        InputError: A value has the wrong type or is out of range, or the solver is unknown.

    Example:
        >>> options = SearchOptions(engine="cnf", symmetry=4)
        >>> options.is_exact, options.order
        (True, 4)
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
        # Written this way round, the test refuses NaN too.
        if not self.time_limit >= 0:
            raise InputError(f"the time limit must be 0 or more seconds, not {self.time_limit}")
        require_jobs(self.jobs)
        # Checking the name loads PySAT, and the default needs no check.
        if self.solver != SearchOptions.solver:
            from mcwc_search.engines.solvers.cnf import require_solver

            require_solver(self.solver)

    def for_codes(self) -> "SearchOptions":
        """Adapt the options to the search for a code.

        Returns:
            The same options, with the time limit of 60 seconds if none was given.

        Example:
            >>> SearchOptions().for_codes().time_limit
            60
        """
        if isinstance(self.time_limit, _NotGiven):
            return replace(self, time_limit=CODE_TIME_LIMIT)
        return self

    @property
    def is_exact(self) -> bool:
        """Whether the engine is a solver alone, with no local search."""
        return self.engine in ("cnf", "cpsat")

    @property
    def order(self) -> int | None:
        """The order of the group that was asked for: 1 for "none", and None for "auto"."""
        if self.symmetry == "auto":
            return None
        if self.symmetry == "none":
            return 1
        return self.symmetry


DEFAULTS = SearchOptions()
