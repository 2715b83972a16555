"""The callback through which the library tells what it is doing."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from mcwc_search.core.clock import now


@dataclass(frozen=True)
class Progress:
    """A stage of the work. `total` is 0 where it is not known."""

    stage: str
    done: int = 0
    total: int = 0
    engine: str = ""
    group: str = ""
    notice: bool = False
    """Whether to tell the user at once, as before a wait for the compiler."""


Report = Callable[[Progress], None]


def silent(_: Progress) -> None:
    """The default callback."""


def prefixed(report: Report, prefix: str) -> Report:
    """The same callback, with a file's name before each notice."""

    def with_prefix(progress: Progress) -> None:
        report(replace(progress, stage=prefix + progress.stage) if progress.notice else progress)

    return with_prefix


def require_time(deadline: float) -> None:
    """Raise `TimeoutError` once the clock is past the deadline."""
    if now() > deadline:
        raise TimeoutError
