"""The arguments and flags that several commands share."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, CallbackParam, Context, Option

from mcwc_search.cli.output import note_unused, warn
from mcwc_search.cli.overwriting import guard_output
from mcwc_search.core import files
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.engines.options import Engine, SearchOptions


def _writable(context: Context, option: CallbackParam, path: Path | None) -> Path | None:
    if str(path) == "-":
        advice = "" if sys.platform == "win32" else "; for standard output give /dev/stdout"
        raise InputError(f"an output must be a file{advice}")
    if path:
        files.require_writable(path)
        guard_output(context, str(option.name), path)
    return path


def file_option(*names: str, help: str) -> Any:
    """A file to write, refused before the work starts if that cannot be done."""
    return Option(*names, metavar="FILE", callback=_writable, help=help)


def output_option(help: str) -> Any:
    return file_option("-o", "--output", help=help)


# The \b keeps the lines from being wrapped.
_SPEC = """\b
In quotes, with d the least Hamming distance:
A(n,d,w): length n and weight w, as in "A(16,6,6)".
M(m,n,d,w): m parts, each of length n and weight w,
  as in "M(2,8,6,3)".
T(w1,n1;w2,n2;d): each part's weight and length,
  as in "T(2,9;3,17;6)"."""

N1 = Annotated[int, Argument(metavar="N1", help="The length of the first part: the points.")]
N2 = Annotated[int, Argument(metavar="N2", help="The length of the second part: the rows.")]
Spec = Annotated[str, Argument(metavar="SPEC", help=_SPEC)]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object and nothing else.")]
Output = Annotated[Path | None, output_option("Write the certificate here, as JSON.")]
EngineFlag = Annotated[Engine, Option("--engine", help="The search engine.")]
Symmetry = Annotated[str, Option(metavar="auto|none|ORDER", help="The cyclic group to assume.")]
Seed = Annotated[int, Option(metavar="N", help="The seed of every random choice.")]
TimeLimit = Annotated[float, Option(metavar="SECONDS", help="How long one search may take.")]
Jobs = Annotated[int, Option(metavar="N", help="How many cores to search on.")]
AllJobs = Annotated[int | None, Option(metavar="N", help="How many cores to use; by default, all.")]
Solver = Annotated[str, Option(metavar="NAME", help="The PySAT solver behind the cnf engine.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Wait = Annotated[
    float, Option(metavar="SECONDS", help="How long a cluster may be without a usable worker.")
]
Results = Annotated[
    Path | None,
    Option(metavar="FOLDER", help="Take the squares that `ingredients` wrote here, not ours."),
]
AtlasFolder = Annotated[
    Path | None,
    Option(metavar="FOLDER", help="Also use the codes that `improve` kept in FOLDER/atlas."),
]
Fresh = Annotated[bool, Option("--fresh", help="Use nothing that the atlas has stored.")]
Semidefinite = Annotated[
    bool,
    Option("--semidefinite", help="Also solve the semidefinite bound, which can take minutes."),
]
_PATTERN = 'A SPEC with ranges, as in "A(8..12,4,3..4)"; or a name: A, M, T, Q, L, W or all.'
Pattern = Annotated[str, Argument(metavar="PATTERN", help=_PATTERN)]


def cores(jobs: int | None, scheduler: str | None = None) -> int:
    """What `AllJobs` asks for. A cluster has cores of its own."""
    # Loaded late, since most commands start no worker.
    from mcwc_search.engines.workers.pool import core_count, require_jobs

    if scheduler:
        note_unused("with --scheduler", "--jobs")
    else:
        note_unused("without --scheduler", "--wait")
    require_jobs(count := core_count() if jobs is None else jobs)
    return count


def parameters(spec: str) -> Parameters:
    """A SPEC, with an odd distance rounded up."""
    given = Parameters.parse(spec)
    if (d := given.distance) % 2:
        warn(f"note: the distance {d} is rounded up to {d + 1}, since all distances here are even")
    return given.with_even_distance()


DumpModel = Annotated[
    Path | None,
    file_option(help="Write the model solved: CP-SAT text for cpsat, otherwise DIMACS."),
]
NoSolve = Annotated[bool, Option("--no-solve", help="Only write the model of --dump-model.")]


def require_model_to_write(no_solve: bool, model: Path | None, output: Path | None) -> None:
    if no_solve and (output or not model):
        raise InputError("--no-solve writes only a model: give --dump-model FILE, and no -o")


def search_options(
    engine: Engine, symmetry: str, seed: int, time_limit: float, jobs: int, solver: str
) -> SearchOptions:
    choice: Any = int(symmetry) if symmetry.isdecimal() and len(symmetry) < 30 else symmetry.lower()
    return SearchOptions(
        engine=engine, symmetry=choice, seed=seed, time_limit=time_limit, jobs=jobs, solver=solver
    )
