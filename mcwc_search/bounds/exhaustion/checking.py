"""Checking a bound by exhaustion, which means repeating the search that it rests on."""

from mcwc_search.bounds.exhaustion.classes import ExhaustiveSearch, OverworkedError
from mcwc_search.checks.method import Splits
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parts import Parts, word_count
from mcwc_search.core.progress import Progress, Report
from mcwc_search.engines.workers.kernels import expecting

# The searches that this process has repeated. One may stand behind the bounds of many cells, and
# behind every checkpoint of a search for a code.
_repeated: set[tuple[Parts, int, int, Splits]] = set()


def check_exhaustion(
    parts: Parts, u: int, size: int, splits: Splits, report: Report, deadline: float
) -> None:
    """Return only if the search comes to its end and finds no code of this size.

    It raises `InvalidError` if there is such a code, `InputError` if the search is past a limit,
    and `TimeoutError` at the deadline.
    """
    claim = (parts, u, size, splits)
    if claim in _repeated:
        return
    if size < 1:
        raise InvalidError("an exhaustive search must say what size it has refuted")
    require_exhaustible(parts, size)
    report(Progress("repeating the exhaustive search"))
    try:
        # This tells the user if the search must first be compiled.
        with expecting([], report):
            search = ExhaustiveSearch(parts, u, splits, limits.EXHAUSTION_WORK, deadline)
            codes = search.codes(size, most=1)
    except OverworkedError as resource:
        raise InputError(f"the exhaustive search is past the limit on its {resource}") from None
    if len(codes) > 0:
        raise InvalidError(f"the exhaustive search finds a code of the refuted size {size}")
    _repeated.add(claim)


def require_exhaustible(parts: Parts, size: int) -> None:
    """Refuse a search that is past the limits, before it is begun."""
    length = sum(n for _, n in parts)
    limits.require_within("the length for an exhaustive search", length, limits.EXHAUSTED_LENGTH)
    limits.require_within("possible words to exhaust", word_count(parts), limits.EXHAUSTED_WORDS)
    limits.require_within("the size for an exhaustive search", size, limits.EXHAUSTED_SIZE)
