"""The commands that search for a square: `sas`, `hsas` and `sfs`.

They differ only in how they say which square is wanted. `_search` has their flags, and does
the work.
"""

from collections.abc import Callable
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from mcwc_search.api.searching import deciding_action, search_square
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, command_line, note_unused, print_json, warn
from mcwc_search.cli.pictures import print_square
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import finish_search
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import SQUARE_TIME_LIMIT, SearchOptions
from mcwc_search.squares.search.dump_model import likely_action, write_square_model
from mcwc_search.squares.search.pair_orbits import PairOrbits

# A square with more rows than this is not drawn after its search.
_DRAWN_ROWS = 40
_HOLE = "The hole has W points and T rows."
_TYPE = "The sizes of the holes, as terms (rows,points)^count."


def _search(
    spec: SquareSpec,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SQUARE_TIME_LIMIT,
    jobs: flag.Jobs = 1,
    solver: flag.SolverFlag = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.OutputFlag = None,
    as_json: flag.AsJson = False,
) -> Exit:
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    flag.require_model_to_write(no_solve, dump_model, output)
    _note_unused_flags(spec, options, no_solve)
    if dump_model and spec.obstacle():
        warn("no model is written, because counting rules the square out")
        dump_model = None

    # The model is for the group action that decides the search, or else for a likely one. That one
    # is chosen now, so that a model which is too large is refused before the search.
    likely = likely_action(spec, options) if dump_model else None
    if no_solve and dump_model and likely:
        _write_model(likely, dump_model, options)
        if as_json:
            print_json({"square": str(spec), "status": "unknown", "detail": "nothing was solved"})
        return Exit.YES

    with progress_line() as report:
        result = search_square(spec, options, report)
    exit_code = finish_search(result, str(spec), output, as_json)
    if result.certificate and not as_json and spec.rows <= _DRAWN_ROWS:
        print_square(result.certificate)
    if dump_model and likely:
        _write_model(deciding_action(spec, result) or likely, dump_model, options)
    return exit_code


def _note_unused_flags(spec: SquareSpec, options: SearchOptions, no_solve: bool) -> None:
    if spec.obstacle():
        search_flags = ("--engine", "--symmetry", "--seed", "--jobs", "--solver")
        note_unused("where counting rules the square out", *search_flags)
    elif no_solve:
        note_unused("with --no-solve", "--seed", "--time-limit", "--jobs", "--solver")
    elif options.engine in ("tabu", "cpsat"):
        note_unused(f"with --engine {options.engine}", "--solver")


def _write_model(action: PairOrbits, path: Path, options: SearchOptions) -> None:
    write_square_model(action, path, options.engine, command_line())
    warn(f"wrote {path}")


def _square_command(make_spec: Callable[..., SquareSpec]) -> Callable[..., Exit]:
    """Make a command that takes the arguments of `make_spec`, and then the flags of `_search`.

    Typer reads a command's arguments and flags from its signature, so we join the two signatures.
    """
    own_parameters = signature(make_spec).parameters
    _spec, *search_flags = signature(_search).parameters.values()

    def command(**given: Any) -> Exit:
        spec = make_spec(**{name: given.pop(name) for name in own_parameters})
        return _search(spec, **given)

    vars(command)["__signature__"] = Signature([*own_parameters.values(), *search_flags])
    command.__annotations__ = make_spec.__annotations__ | _search.__annotations__
    return command


@_square_command
def sas(n1: flag.N1, n2: flag.N2) -> SquareSpec:
    return SquareSpec.sas(n1, n2)


@_square_command
def hsas(
    n1: flag.N1, n2: flag.N2, hole: Annotated[tuple[int, int], Option(metavar="W T", help=_HOLE)]
) -> SquareSpec:
    hole_points, hole_rows = hole
    return SquareSpec.hsas(n1, n2, hole_points, hole_rows)


@_square_command
def sfs(type_: Annotated[str, Argument(metavar="TYPE", help=_TYPE)]) -> SquareSpec:
    return SquareSpec.sfs(type_)
