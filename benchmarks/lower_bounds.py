"""Compare `bounds` with a table of constant-weight codes: a CSV with the columns n, d, w and lower.

Nothing is searched for, and no stored code is used. A bound counts only if `search` can build it.
"""

import argparse
import csv
import time
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from mcwc_search import compute_bounds


def best_buildable(spec: str) -> tuple[int, str]:
    """The size of the largest code that a construction builds, and that construction."""
    bounds = [bound for bound in compute_bounds(spec, fresh=True).lower.values() if bound.buildable]
    if not bounds:
        return 1, "past the limits"
    best = max(bounds, key=lambda bound: bound.value)
    return best.value, best.note


def summarise(name: str, ratios: list[float]) -> None:
    """Each ratio is our size divided by the table's."""
    mean = geometric_mean(ratios)
    matched = sum(ratio >= 1 for ratio in ratios)
    print(f"{name}: geometric mean {mean:.3f}, and {matched} of {len(ratios)} cells matched")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take one row in this many")
    arguments = parser.parse_args()
    with arguments.table.open(newline="") as file:
        rows = list(csv.DictReader(file))[:: arguments.every]

    ratios_at_distance = defaultdict(list)
    seconds = {}
    for row in rows:
        spec = "A({n},{d},{w})".format(**row)
        started = time.process_time()
        size, construction = best_buildable(spec)
        seconds[spec] = time.process_time() - started
        known = int(row["lower"])
        ratio = size / known
        ratios_at_distance[int(row["d"])].append(ratio)
        print(
            f"{spec:12} {size:8} of {known:8} {ratio:5.2f} {seconds[spec]:5.2f} s  {construction}"
        )

    for d in sorted(ratios_at_distance):
        summarise(f"d = {d}", ratios_at_distance[d])
    summarise("all", [ratio for ratios in ratios_at_distance.values() for ratio in ratios])
    slowest = max(seconds, key=seconds.get)
    print(f"slowest: {slowest}, {seconds[slowest]:.2f} s of CPU time without start-up")


if __name__ == "__main__":
    main()
