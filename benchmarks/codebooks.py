"""Make codebooks, each in its own process, and print their evenness, CPU time and peak memory."""

import argparse
import csv
import tempfile
from pathlib import Path

from measuring import MCWC, measure, print_heading, print_row

# The parameters of each book, and its number of words.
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
    print_heading("Cell", "Words", "Words at a position", "Time", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "book.csv")
        for spec, size in CASES:
            cost = measure(MCWC, "codebook", spec, "--size", size, "-o", path)
            _headings, *rows = csv.reader(path.read_text().splitlines())
            _names, *bit_columns = zip(*rows, strict=True)
            uses = [column.count("1") for column in bit_columns]
            fewest, most = min(uses), max(uses)
            print_row(
                spec,
                f"{len(rows):,}",
                f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}",
                f"{cost.cpu_seconds:.1f} s",
                f"{cost.peak_bytes / 1e6:.0f} MB",
            )


if __name__ == "__main__":
    main()
