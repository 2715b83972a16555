"""Run `search` on cells of a table of constant-weight codes, and compare it with the table.

The table is a CSV with the columns n, d, w, lower and upper. The search takes one core for each
cell, uses no stored code, and is not told the size.
"""

import argparse
import csv
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from mcwc_search import SearchOptions, search_code
from mcwc_search.atlas.pipeline.kernels import all_kernels
from mcwc_search.codes.search.schedule import Schedule
from mcwc_search.core.progress import silent
from mcwc_search.engines.workers.kernels import compile_kernels


class TableCell(NamedTuple):
    """A(n,d,w), with the size of the largest code in the table."""

    n: int
    d: int
    w: int
    known: int
    is_open: bool

    @property
    def was_tuned_on(self) -> bool:
        """The search was tuned on this third of the cells, so only the rest are a fair test."""
        return (self.n + self.w + self.d // 2) % 3 == 0

    def __str__(self) -> str:
        return f"A({self.n},{self.d},{self.w})"


def read_cells(table: Path) -> list[TableCell]:
    cells = []
    with table.open(newline="") as file:
        for row in csv.DictReader(file):
            n, d, w, known = (int(row[column]) for column in ("n", "d", "w", "lower"))
            cells.append(TableCell(n, d, w, known, is_open=row["lower"] != row["upper"]))
    return cells


def prepare_worker(strategies_left_out: list[str]) -> None:
    """Load the kernels before any clock runs, and make the search leave some strategies out."""
    compile_kernels(all_kernels(), silent)
    # Lengths up to 32 and lengths above it use different kernels.
    for spec in ("A(20,4,5)", "A(34,8,5)"):
        search_code(spec, time_limit=2, fresh=True)

    original_init = Schedule.__init__

    def init_with_fewer_strategies(self, strategies):
        original_init(self, [each for each in strategies if each.name not in strategies_left_out])

    Schedule.__init__ = init_with_fewer_strategies


def search(cell: TableCell, options: SearchOptions, folder: Path | None) -> tuple[int, str]:
    """Return the size and the status of the code. Save it, if there is a folder."""
    certificate = search_code(str(cell), options, fresh=True).certificate
    if folder:
        name = f"a-{cell.n}-{cell.d}-{cell.w}-{certificate.size}.json"
        certificate.save(folder / name, compact=True)
    return certificate.size, certificate.status


def summarise(name: str, sizes: dict[TableCell, int]) -> None:
    if not sizes:
        return
    mean = geometric_mean(size / cell.known for cell, size in sizes.items())
    matched = sum(size >= cell.known for cell, size in sizes.items())
    above = sum(size > cell.known for cell, size in sizes.items())
    print(f"{name}: {len(sizes)} cells, mean {mean:.3f}, {matched} matched, {above} of them above")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--lengths", type=int, nargs=2, default=(17, 28), metavar=("FROM", "TO"))
    parser.add_argument("--closed", action="store_true", help="also take cells with a known value")
    parser.add_argument("--every", type=int, default=1, help="take one cell in this many")
    parser.add_argument("--seconds", type=float, default=10, help="the time for each cell")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="how many cells to search at a time")
    parser.add_argument(
        "--without", action="append", default=[], metavar="STRATEGY", help="leave this strategy out"
    )
    parser.add_argument("--certificates", type=Path, metavar="FOLDER", help="save the codes here")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    shortest, longest = arguments.lengths
    cells = [cell for cell in read_cells(arguments.table) if shortest <= cell.n <= longest]
    cells = [cell for cell in cells if cell.is_open or arguments.closed][:: arguments.every]
    options = SearchOptions(time_limit=arguments.seconds, seed=arguments.seed)

    sizes = {}
    with ProcessPoolExecutor(
        max_workers=arguments.jobs,
        mp_context=multiprocessing.get_context("spawn"),
        initializer=prepare_worker,
        initargs=(arguments.without,),
    ) as pool:
        runs = {cell: pool.submit(search, cell, options, arguments.certificates) for cell in cells}
        for cell, run in runs.items():
            size, status = run.result()
            sizes[cell] = size
            ratio = size / cell.known
            print(f"{cell!s:12} {size:8} of {cell.known:8} {ratio:.3f} {status}", flush=True)

    summarise("all", sizes)
    summarise("tuned on", {cell: size for cell, size in sizes.items() if cell.was_tuned_on})
    summarise("the rest", {cell: size for cell, size in sizes.items() if not cell.was_tuned_on})
    for d in sorted({cell.d for cell in sizes}):
        summarise(f"d = {d}", {cell: size for cell, size in sizes.items() if cell.d == d})


if __name__ == "__main__":
    main()
