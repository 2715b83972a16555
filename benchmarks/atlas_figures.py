"""Count the atlas's exact cells, and compare it with tables of constant-weight codes.

A table is a CSV with the columns n, d, w and lower. Cells that the atlas lacks are left out.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

from mcwc_search import Parameters
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.table import tabulate
from mcwc_search.core.parts import Cell


def count_exact(atlas: Atlas) -> None:
    for name in "MTA":
        exact = [figures.is_exact for _, figures in tabulate(read_pattern(name), atlas)]
        print(f"{name}: {sum(exact):,} of {len(exact):,} exact, {sum(exact) / len(exact):.1%}")


def compare(atlas: Atlas, table: Path) -> None:
    shares = defaultdict(list)
    with table.open(newline="") as file:
        for row in csv.DictReader(file):
            cell, known = (
                Cell.of(Parameters.parse("A({n},{d},{w})".format(**row))),
                int(row["lower"]),
            )
            if offer := atlas.stored(*cell):
                shares[f"d = {row['d']:>2}"].append(offer.size / known)
                if offer.size > known:
                    print(f"above {table.name}: {cell} >= {offer.size}, against {known}")
    every = [share for listed in shares.values() for share in listed]
    for name, listed in [*sorted(shares.items()), (table.name, every)] if every else []:
        mean, matched = geometric_mean(listed), sum(share >= 1 for share in listed)
        print(f"{name}: geometric mean {mean:.3f}, and {matched} of {len(listed)} cells matched")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", type=Path, nargs="*")
    parser.add_argument("--results", type=Path, help="a folder of `improve`")
    arguments = parser.parse_args()
    atlas = Atlas.open(arguments.results)
    count_exact(atlas)
    for table in arguments.tables:
        compare(atlas, table)


if __name__ == "__main__":
    main()
