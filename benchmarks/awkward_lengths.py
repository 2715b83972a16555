"""Run `search` on lengths that lie near better ones, and on lengths that are good themselves.

The time limit is counted in this process's CPU time, so the machine need not be idle. The kernels
are loaded beforehand, and no stored code is used. Only the public API is called, so the Python of
an earlier release can run this file too.
"""

import argparse
import time
from statistics import geometric_mean

from mcwc_search import search_code

AWKWARD = [
    "T(2,60;3,60;8)",
    "T(2,58;3,60;8)",
    "T(2,60;3,61;8)",
    "T(3,30;4,36;12)",
    "T(3,35;4,37;12)",
    "M(4,30,14,2)",
    "M(4,40,14,2)",
    "M(2,30,8,3)",
    "M(2,46,8,3)",
    "T(2,36;4,72;8)",
    "A(72,10,6)",
    "A(70,8,6)",
]
GOOD = [
    "T(2,61;3,61;8)",
    "T(3,37;4,37;12)",
    "T(3,50;4,100;12)",
    "M(2,31,8,3)",
    "T(2,26;3,26;6)",
    "M(2,11,6,4)",
    "M(3,8,8,3)",
    "T(3,9;4,13;6)",
    "M(8,6,10,1)",
    "A(24,8,7)",
    "A(22,6,6)",
    "A(45,8,5)",
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", nargs="*", default=AWKWARD + GOOD, metavar="SPEC")
    parser.add_argument("--engine", default="auto", choices=["auto", "tabu"])
    parser.add_argument("--seconds", type=float, default=2, help="the time for each search")
    parser.add_argument("--seeds", type=int, default=3, help="the number of seeds, from 0")
    arguments = parser.parse_args()

    time.monotonic = time.process_time
    # Between them, these searches use every kernel.
    for spec in ("A(20,6,4)", "A(34,8,5)", "A(70,10,6)"):
        search_code(spec, time_limit=2, engine="tabu")

    choices = {"engine": arguments.engine, "time_limit": arguments.seconds, "fresh": True}
    for spec in arguments.specs:
        results = [search_code(spec, seed=seed, **choices) for seed in range(arguments.seeds)]
        sizes = [result.certificate.size for result in results]
        print(f"{spec:18} {geometric_mean(sizes):8.0f}   {sizes}", flush=True)


if __name__ == "__main__":
    main()
