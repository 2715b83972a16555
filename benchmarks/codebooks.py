"""Make codebooks, each in its own process, and print their evenness, CPU time and peak memory."""

import argparse
import csv
import tempfile
from pathlib import Path

from large_codes import measure

CASES = [
    ("M(3,4,4,1)", 8),
    ("A(16,4,4)", 100),
    ("A(45,4,3)", 105),
    ("A(18,2,3)", 300),
    ("M(6,8,8,1)", 384),
    ("A(28,4,6)", 10_000),
    ("M(7,8,6,1)", 1_000),
    ("M(7,8,6,1)", 10_000),
    ("M(7,8,6,1)", 30_000),
]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| Cell | Words | Words at a position | Time | Memory |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.csv")
        for spec, size in CASES:
            seconds, peak = measure("codebook", spec, "--size", size, "-o", path)
            _, *rows = csv.reader(path.read_text().splitlines())
            _, *columns = zip(*rows, strict=True)
            uses = sorted(column.count("1") for column in columns)
            shown = " to ".join(f"{count:,}" for count in sorted({uses[0], uses[-1]}))
            print(f"| {spec} | {len(rows):,} | {shown} | {seconds:.1f} s | {peak / 1e6:.0f} MB |")


if __name__ == "__main__":
    main()
