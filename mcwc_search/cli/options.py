"""The arguments and flags that several commands share, and the checks that go with them.

Each is an annotated type, which Typer reads from the signature of a command. The commands import
this module as `flag`, and so write `seed: flag.Seed = 0`.
"""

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


def _check_output_path(context: Context, option: CallbackParam, path: Path | None) -> Path | None:
    if str(path) == "-":
        advice = "" if sys.platform == "win32" else "; for standard output give /dev/stdout"
        raise InputError(f"an output must be a file{advice}")
    if path:
        files.require_writable(path)
        guard_output(context, str(option.name), path)
    return path


def file_option(*names: str, help: str) -> Any:
    """A flag that names a file to write. If we cannot write there, we say so before the work."""
    return Option(*names, metavar="FILE", callback=_check_output_path, help=help)


def output_option(help: str) -> Any:
    """The flag -o."""
    return file_option("-o", "--output", help=help)


# What to find. Typer does not wrap a paragraph that starts with \b.

_SPEC = """\b
The parameters, in quotes. In each form, d is the
minimum Hamming distance.
A(n,d,w): length n and weight w, as in "A(16,6,6)".
M(m,n,d,w): m parts, each of length n and weight w,
  as in "M(2,8,6,3)".
T(w1,n1;w2,n2;d): each part's weight and length,
  as in "T(2,9;3,17;6)".
A_q(n,d): n symbols from an alphabet of q, which
  differ in d symbols, as in "A_4(8,3)"."""
_PATTERN = (
    'A SPEC with ranges, lists, steps or letters, as in "A(8..12,4,3..4)", "A(7..25:6,{4,6},3)" '
    'or "T(2,n;3,3n;8) n=5..9". Or "all" for the whole atlas, which is our store of codes and '
    "bounds, or one of its sections: A, M, T, Q, L or W."
)
_N1 = "The length of the first part, which is the number of points."
_N2 = "The length of the second part, which is the number of rows."

Spec = Annotated[str, Argument(metavar="SPEC", help=_SPEC)]
Pattern = Annotated[str, Argument(metavar="PATTERN", help=_PATTERN)]
N1 = Annotated[int, Argument(metavar="N1", help=_N1)]
N2 = Annotated[int, Argument(metavar="N2", help=_N2)]

# What to write.

_DUMP_MODEL = "Write the solver's model here: as text for --engine cpsat, and otherwise as DIMACS."
_NO_SOLVE = "Write the model of --dump-model, but do not solve it."

AsJson = Annotated[bool, Option("--json", help="Print the result as one JSON object.")]
OutputFlag = Annotated[Path | None, output_option("Write the certificate here, as JSON.")]
DumpModel = Annotated[Path | None, file_option(help=_DUMP_MODEL)]
NoSolve = Annotated[bool, Option("--no-solve", help=_NO_SOLVE)]

# How to search.

_ENGINE = "Use tabu search, a SAT solver (cnf) or CP-SAT. auto combines the first two."
_SYMMETRY = "Assume a cyclic group of symmetries of this order. auto lets the search choose."
_SOLVER = "The PySAT solver that the cnf engine uses."

EngineFlag = Annotated[Engine, Option("--engine", help=_ENGINE)]
Symmetry = Annotated[str, Option(metavar="auto|none|ORDER", help=_SYMMETRY)]
Seed = Annotated[int, Option(metavar="N", help="The seed of the random choices.")]
TimeLimit = Annotated[float, Option(metavar="SECONDS", help="How long one search may take.")]
SolverFlag = Annotated[str, Option(metavar="NAME", help=_SOLVER)]

# Where to run.

_SCHEDULER = "Run the jobs on the Dask cluster whose scheduler has this address."
_WAIT = "How long to wait for a worker, if the cluster has none."

Jobs = Annotated[int, Option(metavar="N", help="How many cores to search on.")]
AllJobs = Annotated[int | None, Option(metavar="N", help="How many cores to use. By default, all.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help=_SCHEDULER)]
Wait = Annotated[float, Option(metavar="SECONDS", help=_WAIT)]

# Which stored results and which bounds to use.

_RESULTS = "Use what `ingredients` wrote to this folder, instead of the shipped ingredients."
_ATLAS_FOLDER = "Also use the codes and bounds that `improve` stored in this folder."
_FRESH = "Use nothing from the atlas, which is our store of codes and bounds."
_SEMIDEFINITE = "Also compute the semidefinite upper bound, which can take minutes."

Results = Annotated[Path | None, Option(metavar="FOLDER", help=_RESULTS)]
AtlasFolder = Annotated[Path | None, Option(metavar="FOLDER", help=_ATLAS_FOLDER)]
Fresh = Annotated[bool, Option("--fresh", help=_FRESH)]
Semidefinite = Annotated[bool, Option("--semidefinite", help=_SEMIDEFINITE)]

# Python refuses to convert a number of thousands of digits. No order that we take is this long.
_MOST_DIGITS = 29


def cores(jobs: int | None, scheduler: str | None = None) -> int:
    """Return the number of cores that `AllJobs` asks for. A cluster has cores of its own."""
    # This is imported late, since most commands start no worker.
    from mcwc_search.engines.workers.pool import core_count, require_jobs

    if scheduler:
        note_unused("with --scheduler", "--jobs")
    else:
        note_unused("without --scheduler", "--wait")
    count = core_count() if jobs is None else jobs
    require_jobs(count)
    return count


def parameters(spec: str) -> Parameters:
    """Read a SPEC. An odd distance is rounded up, with a note to the user."""
    given = Parameters.parse(spec)
    d = given.distance
    if d % 2:
        warn(f"note: the distance {d} is rounded up to {d + 1}, since all distances here are even")
    return given.with_even_distance()


def require_model_to_write(no_solve: bool, model: Path | None, output: Path | None) -> None:
    if no_solve and (output or not model):
        raise InputError("--no-solve writes only a model: give --dump-model FILE, and no -o")


def search_options(
    engine: Engine, symmetry: str, seed: int, time_limit: float, jobs: int, solver: str
) -> SearchOptions:
    """Gather the flags of a search. `SearchOptions` checks their values."""
    is_order = symmetry.isdecimal() and len(symmetry) <= _MOST_DIGITS
    choice: Any = int(symmetry) if is_order else symmetry.lower()
    return SearchOptions(
        engine=engine, symmetry=choice, seed=seed, time_limit=time_limit, jobs=jobs, solver=solver
    )
