"""How long work reports its progress to the caller, and how it stops at a deadline."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from mcwc_search.core.clock import now


@dataclass(frozen=True)
class Progress:
    """What a long function is doing. It passes these to the callback that you give as `report`.

    Args:
        stage: What is being done, as text to show to a user.
        done: How many units of this stage are finished.
        total: How many units the stage has, or 0 if that is not known.
        engine: The solver or the search strategy that is at work, if there is one.
        group: The symmetry group that the search assumes, if there is one.
        notice: Whether `stage` is a message that the user should see at once, such as the warning
            before a wait for the compiler. Other reports only update a display of progress.

    Example:
        >>> import mcwc_search as mcwc
        >>> reports = []
        >>> certificate = mcwc.certify(9, 17, report=reports.append)
        >>> "checking" in [progress.stage for progress in reports]
        True
    """

    stage: str
    done: int = 0
    total: int = 0
    engine: str = ""
    group: str = ""
    notice: bool = False


Report = Callable[[Progress], None]


def silent(_: Progress) -> None:
    """The default callback, which ignores every report."""


def prefixed(report: Report, prefix: str) -> Report:
    """Wrap a callback so that each notice begins with the prefix, which is usually a file name."""

    def with_prefix(progress: Progress) -> None:
        if progress.notice:
            progress = replace(progress, stage=prefix + progress.stage)
        report(progress)

    return with_prefix


def require_time(deadline: float) -> None:
    """Raise `TimeoutError` if the clock is past the deadline."""
    if now() > deadline:
        raise TimeoutError
