"""Measure the table of docs/performance.md. Name some of the sections to run only those."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean, median

import textbook

from mcwc_search import SearchOptions, SquareSpec, search_square
from mcwc_search.core.clock import now
from mcwc_search.engines.workers.pool import core_count
from mcwc_search.engines.workers.processes import Worker, shared_worker
from mcwc_search.squares.instance_lists import read_lists

INSTANCES = Path(__file__).parents[1] / "instances"
MCWC = str(Path(sys.executable).with_name("mcwc-search"))
SEEDS = (1, 2, 3)
CAP = 60
# The work, its measure, and the baseline beside it.
Row = tuple[str, str, str]


def command(*arguments: object, exits: int = 0, **environment: object) -> tuple[float, float]:
    """The seconds and peak gigabytes of a whole command, with Python's bytecode cache on."""
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | {k: str(v) for k, v in environment.items()}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    started = time.perf_counter()
    with subprocess.Popen(list(map(str, arguments)), env=env, **quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != exits:
        raise RuntimeError(f"{arguments} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1e6


def timed(function: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    try:
        result = function(*arguments)
    except TimeoutError:
        return CAP
    if getattr(result, "status", "optimal") != "optimal":
        return CAP
    return time.perf_counter() - started


def capped_median(runs: Iterator[float]) -> float:
    """The median of three runs. Once two have met the cap, the third cannot change it."""
    first_two = [next(runs), next(runs)]
    return CAP if min(first_two) >= CAP else median([*first_two, next(runs)])


def in_fresh_process(function: Callable[..., float], *arguments: object) -> float:
    with Worker() as worker:
        return worker.call(function, arguments)


def shown(seconds: float) -> str:
    if seconds >= CAP:
        return f"over {CAP} s"
    return f"{seconds:.2f} s" if seconds >= 0.1 else f"{1000 * seconds:.2g} ms"


def engines(_: Path) -> Iterator[Row]:
    search_square(SquareSpec.sas(191, 191))  # loads the compiled kernel
    ratios: dict[str, list[float]] = {"cnf": [], "cpsat": []}
    times: dict[str, list[str]] = {"cnf": [], "cpsat": []}
    with shared_worker() as worker:

        def ours(spec: SquareSpec, engine: str, seed: int) -> float:
            options = SearchOptions(engine=engine, seed=seed, time_limit=CAP)
            if engine != "auto":
                worker.call(textbook.import_solvers, ())
            return timed(search_square, spec, options)

        def theirs(spec: SquareSpec, solver: str, seed: int) -> float:
            worker.call(textbook.import_solvers, ())
            call = (textbook.solve_textbook, (spec, solver, seed), now() + CAP)
            return timed(worker.call, *call)

        for spec in read_lists([INSTANCES / "benchmark.toml"]):
            both = {
                s: capped_median(theirs(spec, s, x) for x in SEEDS) for s in ("cadical", "cpsat")
            }
            baseline, default = min(both.values()), median(ours(spec, "auto", x) for x in range(25))
            gain = f"{'over ' * (baseline >= CAP)}{baseline / default:,.0f}"
            yield (
                f"Default search, ({spec.points},{spec.rows})",
                f"{shown(default)}, {gain} times faster",
                f"CaDiCaL {shown(both['cadical'])}, CP-SAT {shown(both['cpsat'])}",
            )
            for engine in ratios:
                seconds = median(ours(spec, engine, seed) for seed in range(1, 6))
                ratios[engine].append(baseline / seconds)
                times[engine].append(shown(seconds))
    for engine, gains in ratios.items():
        gain = geometric_mean(gains)
        measured = f"{', '.join(times[engine])}: {gain:.1f} times faster"
        yield f"`--engine {engine}`, the same four", measured, "the same"


def paper_list(folder: Path) -> Iterator[Row]:
    flags = ("--engine", "cnf", "--force", "--jobs", 2, "--results", folder)
    runs = [
        command(MCWC, "ingredients", INSTANCES / "paper.toml", *flags, "--seed", s)[0]
        for s in SEEDS
    ]
    yield "The paper's list by `cnf`, two cores", f"{median(runs):.1f} s", ""


def whole_store(folder: Path) -> Iterator[Row]:
    for engine in ("cnf", "cpsat"):
        results = folder / f"store-{engine}"
        flags = ("--engine", engine, "--jobs", 2, "--results", results)
        rebuilding, _ = command(MCWC, "ingredients", *flags)
        checking, _ = command(MCWC, "theorem", "--results", results)
        yield (
            f"Every ingredient by `{engine}`, two cores, one run",
            f"{rebuilding:.0f} s",
            f"`theorem --results` passes on it in {checking:.1f} s",
        )


def more_jobs(_: Path) -> Iterator[Row]:
    flags = ("sas", 5, 7, "--engine", "cpsat", "--jobs")
    runs = [[command(MCWC, *flags, jobs, exits=1)[0] for jobs in (1, 2)] for _ in SEEDS]
    one, two = map(median, zip(*runs, strict=True))
    yield "`sas 5 7 --engine cpsat --jobs 2`", shown(two), f"`--jobs 1`, {shown(one)}"


def large_search(_: Path) -> Iterator[Row]:
    command(MCWC, "sas", 191, 191)
    small = median(command(MCWC, "sas", 1003, 2005, "--seed", seed)[0] for seed in SEEDS)
    yield "`sas 1003 2005`", shown(small), ""
    seconds, peaks = zip(
        *(command(MCWC, "sas", 4001, 6001, "--seed", s) for s in SEEDS), strict=True
    )
    yield "`sas 4001 6001`", f"{shown(median(seconds))}, {max(peaks):.2f} GB", ""


def assembly(folder: Path) -> Iterator[Row]:
    runs = [
        (
            *command(MCWC, "certify", 10001, 20001),
            in_fresh_process(textbook.check_by_sorting, 10001, 20001),
        )
        for _ in range(5)
    ]
    ours, peak, theirs = map(median, zip(*runs, strict=True))
    yield (
        "`certify 10001 20001`",
        f"{shown(ours)}, {ours / theirs:.2f} of the time, {peak:.2f} GB",
        f"NumPy's sort alone, {shown(theirs)}",
    )
    small, large = (
        1e9 * median(in_fresh_process(textbook.seconds_a_word, n, 2 * n - 1) for _ in SEEDS)
        for n in (1001, 10001)
    )
    measured, beside = f"{large:.0f} ns, {large / small:.2f} times", f"n1 = 1,001: {small:.0f} ns"
    yield "`certify`, time a word at n1 = 10,001", measured, beside
    seconds, peak = command(MCWC, "certify", 20001, 40001)
    yield "`certify 20001 40001`, one run", f"{shown(seconds)}, {peak:.2f} GB", ""
    command(MCWC, "certify", 2001, 2001, "-o", folder / "million.json")
    seconds = median(command(MCWC, "export", folder / "million.json")[0] for _ in SEEDS)
    yield "`export` of 1,000,500 words, with the check", shown(seconds), ""


def sweep(_: Path) -> Iterator[Row]:
    runs = [
        [command(MCWC, "sweep", "--max-n1", 201, "--jobs", j)[0] for j in (1, 2)] for _ in range(7)
    ]
    one, two = map(median, zip(*runs, strict=True))
    measured = f"{shown(two)}, {one / two:.2f} times faster"
    yield "`sweep --max-n1 201 --jobs 2`", measured, f"`--jobs 1`, {shown(one)}"


def start_up(folder: Path) -> Iterator[Row]:
    command(MCWC, "certify", 9, 17, "-o", folder / "small.json")
    baseline = (sys.executable, "-c", "import numpy, typer, rich.console")
    for words in (
        ["--help"],
        ["explain", 9, 17],
        ["certify", 9, 17],
        ["verify", folder / "small.json"],
    ):
        runs = [(command(MCWC, *words)[0], command(*baseline)[0]) for _ in range(9)]
        ours, theirs = map(median, zip(*runs, strict=True))
        name = " ".join(getattr(word, "name", str(word)) for word in words)
        measured, beside = (
            f"{shown(ours)}, {ours / theirs:.2f} times",
            f"the three imports, {shown(theirs)}",
        )
        yield f"`{name}`", measured, beside
    cold = median(
        command(MCWC, "sas", 9, 17, "--seed", s, XDG_CACHE_HOME=folder / f"cold{s}")[0]
        for s in SEEDS
    )
    yield "`sas 9 17` with nothing compiled", shown(cold), ""


def main() -> None:
    sections = (
        engines,
        paper_list,
        whole_store,
        more_jobs,
        large_search,
        assembly,
        sweep,
        start_up,
    )
    packages = ", ".join(f"{p} {version(p)}" for p in ("numpy", "numba", "ortools", "python-sat"))
    machine = f"{core_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{machine}, {packages}\n")
    print("| Work | Measured | Beside |\n|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for section in sections:
            if section.__name__ in (sys.argv[1:] or [section.__name__]):
                for cells in section(Path(folder)):
                    print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
