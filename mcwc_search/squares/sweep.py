"""The pairs that `mcwc-search sweep` goes through, and the table that it writes."""

import csv
import io
from collections.abc import Iterable
from typing import NamedTuple

from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.square_spec import is_admissible

# What the paper's proofs leave open. Its theorem prints 165 for 167, and omits 61 and 63.
OPEN_IN_PAPER = (23, 27, 31, 35, 39, 45, 47, 53, 55, 57, 59, 61, 63, 65, 67, 167, 175, 191)
_PAIRS_A_JOB = 40
Batch = tuple[int, range]


class SweepRow(NamedTuple):
    n1: int
    n2: int
    size: int
    bound: int
    construction: str

    @property
    def open_in_paper(self) -> bool:
        return self.n1 in OPEN_IN_PAPER and is_admissible(self.n1, self.n2)


def batches(max_n1: int, all_parities: bool) -> list[Batch]:
    """Each n1 with runs of its n2, the largest first so that the cores finish together."""
    if max_n1 < 1:
        raise InputError(f"the largest n1 must be positive, not {max_n1}")
    limits.require_within("the largest n1 of a sweep", max_n1, limits.SWEEP_N1)
    result = []
    for n1 in range(1, max_n1 + 1, 1 if all_parities else 2):
        lengths = range(1, 2 * n1 + 2) if all_parities else range(n1, 2 * n1, 2)
        result += [
            (n1, lengths[i : i + _PAIRS_A_JOB]) for i in range(0, len(lengths), _PAIRS_A_JOB)
        ]
    return result[::-1]


def table_text(rows: Iterable[SweepRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["n1", "n2", "T", "bound", "construction", "open_in_paper"])
    writer.writerows([*row, "yes" if row.open_in_paper else "no"] for row in sorted(rows))
    return text.getvalue()
