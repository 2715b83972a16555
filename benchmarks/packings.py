"""Measure the long codes of weights 5 and 6: how large they are, and how long they take.

The sizes are shares of the Johnson bound, and are the same on every machine. docs/frames.md quotes
them.
"""

import argparse
import random
import time
from statistics import mean

from measuring import print_heading, print_row

from mcwc_search.checks.counting import pair_bound
from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.packings.family import packing_offers
from mcwc_search.codes.constructions.packings.store import packing_parameters
from mcwc_search.core.parts import Cell

WEIGHTS = [
    *[(2, 3), (1, 4), (1, 2, 2), (1, 1, 3), (1, 1, 1, 2), (5,)],
    *[(2, 2, 2), (3, 3), (2, 4), (1, 5), (1, 2, 3), (1, 1, 4), (1, 1, 2, 2), (1, 1, 1, 3), (6,)],
]
GRID = [(n, int(x * n)) for n in (40, 70, 100, 150, 200, 300) for x in (1.5, 2, 2.5)]
# Each part gets s positions for each of its ones, times a factor of its own from `SPREAD`.
RANGES_OF_S = [(15, 40), (40, 150), (150, 1000)]
SPREAD = (0.7, 1.4)
DRAWS = 200


def offer_for(lengths, weights):
    [offer] = packing_offers(*Cell.of(packing_parameters(lengths, weights)))
    return offer


def shares(all_lengths, weights) -> str:
    """The mean and the least share of the Johnson bound."""
    values = [
        offer_for(lengths, weights).size / pair_bound(packing_parameters(lengths, weights))
        for lengths in all_lengths
    ]
    return f"{mean(values):.3f} ({min(values):.2f})"


def random_lengths(weights, low, high, rng):
    for _ in range(DRAWS):
        s = rng.uniform(low, high)
        yield [int(w * s * rng.uniform(*SPREAD)) for w in weights]


def print_sizes() -> None:
    ranges = [f"s = {low} to {high}" for low, high in RANGES_OF_S]
    print_heading("Weights", *ranges, "Equal lengths", "CPU ms: first plan, later ones")
    for weights in WEIGHTS:
        rng = random.Random(0)
        started = time.process_time()
        offer_for([100] * len(weights), weights)
        loaded = time.process_time()
        samples = [list(random_lengths(weights, *limits, rng)) for limits in RANGES_OF_S]
        samples.append([[n] * len(weights) for n in range(40, 301)])
        cells = [shares(sample, weights) for sample in samples]
        each = (time.process_time() - loaded) / sum(map(len, samples))
        times = f"{1e3 * (loaded - started):.0f}, {1e3 * each:.1f}"
        print_row(f"({','.join(map(str, weights))})", *cells, times)
    print(f"\nThe grid of T(2,n;3,xn;8): {shares(GRID, (2, 3))}\n")


def print_theorem_times() -> None:
    print_heading("n1", "Words", "CPU s to build and check", "Microseconds a word")
    for n1 in (250, 500, 1000, 2000, 4000):
        started = time.process_time()
        code = offer_for((n1, 3 * n1 - 3), (2, 3)).build()
        check_code(code)
        seconds = time.process_time() - started
        print_row(n1, f"{len(code):,}", f"{seconds:.2f}", f"{1e6 * seconds / len(code):.2f}")


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print_sizes()
    print_theorem_times()


if __name__ == "__main__":
    main()
