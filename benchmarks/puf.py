"""Print the distance that `codebook` reaches for Loop PUF challenges, beside plain subcodes.

Each case asks for the greatest distance with no search, in a process of its own. Its time is that
of the whole command. The final check is then timed again, and taken off. The exit code is 1 if a
plain subcode has a greater distance in any case.
"""

import argparse
import csv
import sys
import tempfile
import time
from itertools import product
from math import comb
from pathlib import Path

import numpy as np
from measuring import MCWC, Cost, measure, print_heading, print_row
from plain_subcodes import best_plain_subcode

from mcwc_search import Code, check_code


def least_distance(bits: np.ndarray) -> int:
    """Compare every two words, without the package's checker."""
    signs = 1 - 2 * bits.astype(np.float32)
    agreement = -np.inf
    for start in range(0, len(signs), 1_000):
        products = signs[start : start + 1_000] @ signs[start:].T
        np.fill_diagonal(products, -np.inf)
        agreement = max(agreement, products.max())
    return int(bits.shape[1] - agreement) // 2


def make_book(m: int, n: int, size: int, path: Path) -> Cost:
    pattern = f"M({m},{n},2..{m * n},{n // 2})"
    return measure(MCWC, "codebook", pattern, "--size", size, "--time-limit", 0, "-o", path)


def examine_book(m: int, n: int, size: int, path: Path) -> tuple[int, float]:
    """Return the distance of the book in the file, and the CPU seconds that its check takes."""
    _headings, *rows = csv.reader(path.read_text().splitlines())
    bits = np.array([row[1:] for row in rows], np.uint8)
    if len(bits) != size:
        sys.exit(f"the book for m = {m} and n = {n} has {len(bits)} words, not {size}")
    distance = least_distance(bits)
    code = Code.from_matrix(f"M({m},{n},{distance},{n // 2})", bits)
    started = time.process_time()
    check_code(code)
    return distance, time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chains", type=int, nargs="+", default=[2, 4, 8], metavar="M")
    lengths = [8, 16, 32, 64, 128]
    parser.add_argument("--lengths", type=int, nargs="+", default=lengths, metavar="N")
    parser.add_argument("--sizes", type=int, nargs="+", default=[64, 1_000, 10_000])
    arguments = parser.parse_args()
    if any(n % 2 or m * n > 1_024 for m, n in product(arguments.chains, arguments.lengths)):
        parser.error("the baseline needs an even length, and at most 1,024 positions in all")

    all_cases = product(arguments.chains, arguments.lengths, arguments.sizes)
    cases = [(m, n, size) for m, n, size in all_cases if comb(n, n // 2) ** m >= size]
    print_heading("m", "n", "Words", "Our distance", "Plain subcode", "Time", "Memory")
    is_ever_below = False
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.csv") for number in range(len(cases))]
        # A child's peak memory includes its parent's, so all books are made while this is small.
        costs = [make_book(*case, path) for case, path in zip(cases, paths, strict=True)]
        for (m, n, size), path, cost in zip(cases, paths, costs, strict=True):
            ours, check_seconds = examine_book(m, n, size, path)
            plain, name = best_plain_subcode(m, n, size)
            is_ever_below |= ours < plain
            seconds = f"{cost.cpu_seconds - check_seconds:.1f} s"
            memory = f"{cost.peak_bytes / 1e6:.0f} MB"
            print_row(m, n, f"{size:,}", ours, f"{plain}, {name}", seconds, memory)
    sys.exit(int(is_ever_below))


if __name__ == "__main__":
    main()
