"""Compare the atlas with published tables, and print the two tables of docs/atlas.md.

The first gives a summary for each kind of cell. The second lists our codes that are larger than the
published ones. Each file is read as by `table --compare`, and only its lower bounds are used.
"""

import argparse
import sys
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from measuring import print_heading, print_row

from mcwc_search import InputError, Parameters, table
from mcwc_search.atlas.patterns import A_LENGTH
from mcwc_search.codes.derivations.rule import is_q_ary
from mcwc_search.core.parts import Cell
from mcwc_search.formats.interpreting.published import read_published


class DatedFigure(NamedTuple):
    size: int
    date: str


class ComparedCell(NamedTuple):
    cell: Cell
    ours: int
    published: DatedFigure


def read_figures(files_and_dates: list[list[str]]) -> dict[Cell, DatedFigure]:
    """The published size of each cell. A file replaces the figures of the files before it."""
    figures = {}
    for file, date in files_and_dates:
        for cell, bounds in read_published(Path(file)).items():
            if bounds.get("lower"):
                figures[cell] = DatedFigure(bounds["lower"], date)
    return figures


def compare(figures: dict[Cell, DatedFigure], results: Path | None) -> list[ComparedCell]:
    """The cells that have both a figure and an entry, in the order in which they are printed."""
    rows = table("all", results=results)
    ours = {Cell.of(Parameters.parse(row["spec"])): row["lower_bound"] for row in rows}
    cells = sorted(figures.keys() & ours.keys(), key=place_in_list)
    return [ComparedCell(cell, ours[cell], figures[cell]) for cell in cells]


def place_in_list(cell: Cell) -> tuple[int, ...]:
    """Codes with one part come first, and then the q-ary codes in the order of q."""
    _, first_length = cell.parts[0]
    return len(cell.parts) > 1, first_length, len(cell.parts), cell.u, cell.weight


def kind_of(cell: Cell) -> str:
    _, first_length = cell.parts[0]
    if len(cell.parts) == 1:
        return f"A(n,d,w) with n {'<=' if first_length <= A_LENGTH else '>'} {A_LENGTH}"
    return f"q-ary codes with q = {first_length}" if is_q_ary(cell) else "Other codes"


def print_summary(compared: list[ComparedCell]) -> None:
    ratios_of_kind = defaultdict(list)
    for cell, ours, published in compared:
        ratios_of_kind[kind_of(cell)].append(ours / published.size)
    print_heading("Cells", "Number compared", "Ratio", "Match or pass the table", "Pass it")
    for kind, ratios in ratios_of_kind.items():
        matched = sum(ratio >= 1 for ratio in ratios)
        passed = sum(ratio > 1 for ratio in ratios)
        print_row(kind, len(ratios), f"{geometric_mean(ratios):.3f}", matched, passed)


def print_larger_codes(compared: list[ComparedCell]) -> None:
    larger = [each for each in compared if each.ours > each.published.size]
    print_heading("Parameters", "Our size", "Size in our copy", "Date of that figure")
    for cell, ours, published in larger:
        print_row(cell, f"{ours:,}", f"{published.size:,}", published.date)
    print(f"\n{len(larger)} of {len(compared)} codes are above the table.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--table",
        action="append",
        nargs=2,
        required=True,
        metavar=("FILE.csv", "DATE"),
        help="a table and the date to print for it; repeat this, with the latest table last",
    )
    parser.add_argument("--results", type=Path, help="also use what `improve` has kept here")
    arguments = parser.parse_args()
    try:
        compared = compare(read_figures(arguments.table), arguments.results)
    except InputError as error:
        sys.exit(f"error: {error}")
    print_summary(compared)
    print()
    print_larger_codes(compared)


if __name__ == "__main__":
    main()
