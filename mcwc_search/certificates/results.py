"""How a search ended."""

from dataclasses import dataclass
from typing import Literal

from mcwc_search.certificates.certificate import Certificate


@dataclass(frozen=True)
class SearchResult:
    """`certificate` holds the best code, if there is one. `detail` explains the status."""

    status: Literal["optimal", "found", "infeasible", "unknown"]
    certificate: Certificate | None = None
    detail: str = ""
    interrupted: bool = False
    largest_under_group: bool | None = None
    """For a code: whether a solver has finished, or a bound is met, so that none is larger."""

    def __repr__(self) -> str:
        return f"<SearchResult {self.status}: {self.certificate or self.detail}>"
