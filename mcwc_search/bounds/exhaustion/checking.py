"""Repeating the exhaustive search that a bound rests on."""

from mcwc_search.bounds.exhaustion.classes import Classes, OverworkedError
from mcwc_search.checks.method import Splits
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parts import Parts, word_count
from mcwc_search.core.progress import Progress, Report
from mcwc_search.engines.workers.kernels import expecting

# One search may stand behind the bounds of many cells, and of each checkpoint of a code's search.
_repeated: set[tuple[Parts, int, int, Splits]] = set()


def check_exhaustion(
    parts: Parts, u: int, size: int, splits: Splits, report: Report, deadline: float
) -> None:
    """Raise `InvalidError` unless the search ends, and finds no code of this size."""
    if (parts, u, size, splits) in _repeated:
        return
    if size < 1:
        raise InvalidError("an exhaustive search must say what size it has refuted")
    require_exhaustible(parts, size)
    report(Progress("repeating the exhaustive search"))
    try:
        with expecting([], report):
            codes = Classes(parts, u, splits, limits.EXHAUSTION_WORK, deadline).codes(size, most=1)
    except OverworkedError as spent:
        raise InputError(f"the exhaustive search is past the limit on its {spent}") from None
    if len(codes):
        raise InvalidError(f"the exhaustive search finds a code of the refuted size {size}")
    _repeated.add((parts, u, size, splits))


def require_exhaustible(parts: Parts, size: int) -> None:
    length = sum(n for _, n in parts)
    limits.require_within("the length for an exhaustive search", length, limits.EXHAUSTED_LENGTH)
    limits.require_within("possible words to exhaust", word_count(parts), limits.EXHAUSTED_WORDS)
    limits.require_within("the size for an exhaustive search", size, limits.EXHAUSTED_SIZE)
