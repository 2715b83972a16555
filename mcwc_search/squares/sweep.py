"""The pairs (n1,n2) that `mcwc-search sweep` goes through, and the table that it writes.

`api/sweeping.py` builds and checks the code of each pair.
"""

import csv
import io
from collections.abc import Iterable
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.square_spec import is_admissible

# The values of n1 that the paper's proofs leave open. Its Theorem VI.13 prints 165 for 167. It also
# omits 61 and 63, although they rest on a (31,{5,7,9})-PBD that the paper itself excludes.
OPEN_IN_PAPER = (23, 27, 31, 35, 39, 45, 47, 53, 55, 57, 59, 61, 63, 65, 67, 167, 175, 191)
_PAIRS_PER_BATCH = 40

# The work of one job: an n1, and some of its values of n2.
Batch = tuple[int, range]


class SweepRow(NamedTuple):
    """One line of the table: the `size` of the checked code, and the Johnson `bound`."""

    n1: int
    n2: int
    size: int
    bound: int
    construction: str

    @property
    def open_in_paper(self) -> bool:
        return self.n1 in OPEN_IN_PAPER and is_admissible(self.n1, self.n2)


def batches(max_n1: int, all_parities: bool) -> list[Batch]:
    """The admissible pairs up to this n1, or with `all_parities` every pair with n2 <= 2*n1 + 1.

    The largest pairs come first, so that the cores finish at about the same time.

    >>> batches(3, all_parities=False)
    [(3, range(3, 7, 2)), (1, range(1, 3, 2))]
    """
    if max_n1 < 1:
        raise InputError(f"the largest n1 must be positive, not {max_n1}")
    limits.require_within("the largest n1 of a sweep", max_n1, limits.SWEEP_N1)
    if all_parities:
        n2_values_of = {n1: range(1, 2 * n1 + 2) for n1 in range(1, max_n1 + 1)}
    else:
        n2_values_of = {n1: range(n1, 2 * n1, 2) for n1 in range(1, max_n1 + 1, 2)}
    result = []
    for n1, n2_values in n2_values_of.items():
        for start in range(0, len(n2_values), _PAIRS_PER_BATCH):
            result.append((n1, n2_values[start : start + _PAIRS_PER_BATCH]))
    result.reverse()
    return result


def table_text(rows: Iterable[SweepRow]) -> str:
    """The rows as CSV, in rising order of (n1,n2)."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["n1", "n2", "T", "bound", "construction", "open_in_paper"])
    for row in sorted(rows):
        writer.writerow([*row, "yes" if row.open_in_paper else "no"])
    return text.getvalue()
