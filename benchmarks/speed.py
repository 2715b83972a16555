"""Measure the speed of the main job, for docs/performance.md.

Each section below yields rows of a table. A row names the work, gives its measurement, and puts a
baseline from the same run beside it. Name some sections on the command line to run only those.
"""

import argparse
import platform
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean, median

import textbook
from measuring import MCWC, Cost, measure, print_heading, print_row

from mcwc_search import SearchOptions, SquareSpec, search_square
from mcwc_search.core.clock import now
from mcwc_search.engines.workers.pool import core_count
from mcwc_search.engines.workers.processes import Worker, shared_worker
from mcwc_search.squares.instance_lists import read_lists

INSTANCES = Path(__file__).parents[1] / "instances"
SEEDS = (1, 2, 3)
# Our searches take milliseconds, so they can have more seeds than the baselines.
DEFAULT_ENGINE_SEEDS = range(25)
SOLVER_ENGINE_SEEDS = range(1, 6)
# A search is stopped after this many seconds, and then counts as having taken that long.
CAP = 60

Row = tuple[str, str, str]


def capped_seconds(function: Callable[..., object], *arguments: object) -> float:
    """Time a search. One that ends without an optimal code counts as `CAP` seconds."""
    started = time.perf_counter()
    try:
        result = function(*arguments)
    except TimeoutError:
        return CAP
    # The textbook model returns nothing, and raises an error if it fails.
    if getattr(result, "status", "optimal") != "optimal":
        return CAP
    return time.perf_counter() - started


def capped_median(runs: Iterator[float]) -> float:
    """The median of three runs. If the first two meet the cap, the third is not made."""
    first_two = [next(runs), next(runs)]
    return CAP if min(first_two) >= CAP else median([*first_two, next(runs)])


def median_seconds(costs: Iterable[Cost]) -> float:
    return median(cost.seconds for cost in costs)


def medians_in_turn(
    first: Callable[[], Cost], second: Callable[[], Cost], runs: int
) -> list[float]:
    """Run two commands in turn, so that a slow spell of the machine affects both alike."""
    pairs = [(first(), second()) for _ in range(runs)]
    return [median_seconds(costs) for costs in zip(*pairs, strict=True)]


def in_fresh_process(function: Callable[..., float], *arguments: object) -> float:
    with Worker() as worker:
        return worker.call(function, arguments)


def shown(seconds: float) -> str:
    if seconds >= CAP:
        return f"over {CAP} s"
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2g} ms"


def gigabytes(peak_bytes: float) -> str:
    return f"{peak_bytes / 1e9:.2f} GB"


def times_faster(ratio: float) -> str:
    """The timings behind these ratios are good for two digits at most."""
    rounded = float(f"{ratio:.2g}")
    return f"{rounded:,g} times faster"


def engines(_: Path) -> Iterator[Row]:
    """Our three engines against the textbook model, on the squares of `benchmark.toml`."""
    # This square is large enough to load the compiled kernel, which must not be timed.
    search_square(SquareSpec.sas(191, 191))
    ratios: dict[str, list[float]] = {"cnf": [], "cpsat": []}
    times: dict[str, list[str]] = {"cnf": [], "cpsat": []}
    with shared_worker() as worker:

        def our_seconds(spec: SquareSpec, engine: str, seed: int) -> float:
            options = SearchOptions(engine=engine, seed=seed, time_limit=CAP)
            if engine != "auto":
                worker.call(textbook.import_solvers, ())
            return capped_seconds(search_square, spec, options)

        def textbook_seconds(spec: SquareSpec, solver: str, seed: int) -> float:
            worker.call(textbook.import_solvers, ())
            arguments = (spec, solver, seed)
            return capped_seconds(worker.call, textbook.solve_textbook, arguments, now() + CAP)

        for spec in read_lists([INSTANCES / "benchmark.toml"]):
            cadical = capped_median(textbook_seconds(spec, "cadical", seed) for seed in SEEDS)
            cpsat = capped_median(textbook_seconds(spec, "cpsat", seed) for seed in SEEDS)
            baseline = min(cadical, cpsat)
            default = median(our_seconds(spec, "auto", seed) for seed in DEFAULT_ENGINE_SEEDS)
            over = "over " if baseline >= CAP else ""
            yield (
                f"Default search, ({spec.points},{spec.rows})",
                f"{shown(default)}, {over}{times_faster(baseline / default)}",
                f"CaDiCaL {shown(cadical)}, CP-SAT {shown(cpsat)}",
            )
            for engine in ratios:
                seconds = median(our_seconds(spec, engine, seed) for seed in SOLVER_ENGINE_SEEDS)
                ratios[engine].append(baseline / seconds)
                times[engine].append(shown(seconds))
    for engine in ratios:
        measured = f"{', '.join(times[engine])}: {times_faster(geometric_mean(ratios[engine]))}"
        yield f"`--engine {engine}`, the same four", measured, "the same"


def paper_list(folder: Path) -> Iterator[Row]:
    flags = ("--engine", "cnf", "--force", "--jobs", 2, "--results", folder)
    command = (MCWC, "ingredients", INSTANCES / "paper.toml", *flags)
    seconds = median_seconds(measure(*command, "--seed", seed) for seed in SEEDS)
    yield "The paper's list by `cnf`, two cores", f"{seconds:.1f} s", ""


def whole_store(folder: Path) -> Iterator[Row]:
    for engine in ("cnf", "cpsat"):
        results = folder / f"store-{engine}"
        solving = measure(
            MCWC, "ingredients", "--engine", engine, "--jobs", 2, "--results", results
        )
        checking = measure(MCWC, "theorem", "--results", results)
        yield (
            f"Every ingredient by `{engine}`, two cores, one run",
            f"{solving.seconds:.0f} s",
            f"`theorem --results` passes on it in {checking.seconds:.1f} s",
        )


def more_jobs(_: Path) -> Iterator[Row]:
    """No SAS(7,5) exists, so this command exits with 1."""
    command = (MCWC, "sas", 5, 7, "--engine", "cpsat")
    one_job, two_jobs = medians_in_turn(
        lambda: measure(*command, "--jobs", 1, exit_code=1),
        lambda: measure(*command, "--jobs", 2, exit_code=1),
        runs=3,
    )
    yield "`sas 5 7 --engine cpsat --jobs 2`", shown(two_jobs), f"`--jobs 1`, {shown(one_job)}"


def large_search(_: Path) -> Iterator[Row]:
    # This compiles the kernel if need be, which must not be timed.
    measure(MCWC, "sas", 191, 191)
    seconds = median_seconds(measure(MCWC, "sas", 1003, 2005, "--seed", seed) for seed in SEEDS)
    yield "`sas 1003 2005`", shown(seconds), ""
    costs = [measure(MCWC, "sas", 4001, 6001, "--seed", seed) for seed in SEEDS]
    peak = max(cost.peak_bytes for cost in costs)
    yield "`sas 4001 6001`", f"{shown(median_seconds(costs))}, {gigabytes(peak)}", ""


def assembly(folder: Path) -> Iterator[Row]:
    costs, sorting_times = [], []
    for _ in range(5):
        costs.append(measure(MCWC, "certify", 10001, 20001))
        sorting_times.append(in_fresh_process(textbook.check_by_sorting, 10001, 20001))
    ours, sorting = median_seconds(costs), median(sorting_times)
    peak = median(cost.peak_bytes for cost in costs)
    yield (
        "`certify 10001 20001`",
        f"{shown(ours)}, {ours / sorting:.2f} of the time, {gigabytes(peak)}",
        f"NumPy's sort alone, {shown(sorting)}",
    )

    small, large = _nanoseconds_a_word(1001), _nanoseconds_a_word(10001)
    yield (
        "`certify`, time a word at n1 = 10,001",
        f"{large:.0f} ns, {large / small:.2f} times",
        f"n1 = 1,001: {small:.0f} ns",
    )

    largest = measure(MCWC, "certify", 20001, 40001)
    measured = f"{shown(largest.seconds)}, {gigabytes(largest.peak_bytes)}"
    yield "`certify 20001 40001`, one run", measured, ""

    million = folder / "million.json"
    measure(MCWC, "certify", 2001, 2001, "-o", million)
    seconds = median_seconds(measure(MCWC, "export", million) for _ in range(3))
    yield "`export` of 1,000,500 words, with the check", shown(seconds), ""


def _nanoseconds_a_word(n1: int) -> float:
    runs = (in_fresh_process(textbook.seconds_a_word, n1, 2 * n1 - 1) for _ in range(3))
    return 1e9 * median(runs)


def sweep(_: Path) -> Iterator[Row]:
    command = (MCWC, "sweep", "--max-n1", 201)
    one_job, two_jobs = medians_in_turn(
        lambda: measure(*command, "--jobs", 1), lambda: measure(*command, "--jobs", 2), runs=7
    )
    measured = f"{shown(two_jobs)}, {one_job / two_jobs:.2f} times faster"
    yield "`sweep --max-n1 201 --jobs 2`", measured, f"`--jobs 1`, {shown(one_job)}"


def start_up(folder: Path) -> Iterator[Row]:
    """Quick commands, against a Python that only imports the libraries which they all need."""
    small = folder / "small.json"
    measure(MCWC, "certify", 9, 17, "-o", small)
    only_imports = partial(measure, sys.executable, "-c", "import numpy, typer, rich.console")
    commands = {
        "--help": ["--help"],
        "explain 9 17": ["explain", 9, 17],
        "certify 9 17": ["certify", 9, 17],
        "verify small.json": ["verify", small],
    }
    for name, arguments in commands.items():
        ours, imports = medians_in_turn(partial(measure, MCWC, *arguments), only_imports, runs=9)
        yield (
            f"`{name}`",
            f"{shown(ours)}, {ours / imports:.2f} times",
            f"the three imports, {shown(imports)}",
        )
    cold = median_seconds(
        measure(MCWC, "sas", 9, 17, "--seed", seed, XDG_CACHE_HOME=folder / f"cold{seed}")
        for seed in SEEDS
    )
    yield "`sas 9 17` with nothing compiled", shown(cold), ""


SECTIONS = {
    section.__name__: section
    for section in (
        engines,
        paper_list,
        whole_store,
        more_jobs,
        large_search,
        assembly,
        sweep,
        start_up,
    )
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    names = parser.parse_args().sections or list(SECTIONS)
    for name in names:
        if name not in SECTIONS:
            parser.error(f"there is no section {name}")

    libraries = ("numpy", "numba", "ortools", "python-sat")
    versions = ", ".join(f"{library} {version(library)}" for library in libraries)
    machine = f"{core_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{machine}, {versions}\n")
    print_heading("Work", "Measured", "Beside")
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            for row in SECTIONS[name](Path(folder)):
                print_row(*row)


if __name__ == "__main__":
    main()
