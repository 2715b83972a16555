"""What a search returns."""

from dataclasses import dataclass
from typing import Literal

from mcwc_search.certificates.certificate import Certificate


@dataclass(frozen=True)
class SearchResult:
    """How a search ended, and the best code that it has.

    Attributes:
        status: `"optimal"` if the code meets a recomputed upper bound, and `"found"` for a code
            that is not known to be optimal. `"infeasible"` means that what was asked for is proved
            not to exist, and `"unknown"` that it was neither found nor ruled out.
        certificate: The best code, checked, or None if there is no code. With the status
            `"infeasible"` or `"unknown"` it is smaller than what was asked for.
        detail: Why the search ended as it did, in words for a user. It may be empty.
        interrupted: Whether Ctrl-C ended the search.
        largest_under_group: From `search_code`, whether no code under the given group is larger,
            because a solver has finished or a bound is met. A solver gives no proof of this, so it
            does not make the status `"optimal"`. From the other searches it is None.
        refuted: If `search_code` was asked for a `proof` and has written one, the number of words
            that this proof rules out. Otherwise it is None.

    Example:
        >>> from mcwc_search import search_code
        >>> result = search_code("A(7,4,3)", size=8)
        >>> result.status, result.detail
        ('infeasible', 'no code has 8 words: the upper bound is 7')
    """

    status: Literal["optimal", "found", "infeasible", "unknown"]
    certificate: Certificate | None = None
    detail: str = ""
    interrupted: bool = False
    largest_under_group: bool | None = None
    refuted: int | None = None

    def __repr__(self) -> str:
        return f"<SearchResult {self.status}: {self.certificate or self.detail}>"
