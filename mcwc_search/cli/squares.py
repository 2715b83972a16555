"""The commands that search for a square: sas, hsas and sfs."""

from collections.abc import Callable
from inspect import Signature, signature
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from mcwc_search.api.searching import deciding_action, search_square
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import (
    Exit,
    command_line,
    finish_search,
    note_unused,
    print_json,
    progress_line,
    warn,
)
from mcwc_search.cli.pictures import print_square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import SQUARE_TIME_LIMIT, SearchOptions
from mcwc_search.squares.search.dump_model import likely_action, write_square_model
from mcwc_search.squares.search.pair_orbits import PairOrbits

_DRAWN_ROWS = 40
_Hole = Annotated[tuple[int, int], Option(metavar="W T", help="The points and rows of the hole.")]
_Type = Annotated[str, Argument(metavar="TYPE", help="Terms (rows,points)^count.")]


def _search(
    spec: SquareSpec,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SQUARE_TIME_LIMIT,
    jobs: flag.Jobs = 1,
    solver: flag.Solver = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    flag.require_model_to_write(no_solve, dump_model, output)
    model = None if spec.obstacle() else dump_model
    if spec.obstacle():
        unused = ("--engine", "--symmetry", "--seed", "--jobs", "--solver")
        note_unused("where counting rules the square out", *unused)
        if dump_model:
            warn("no model is written, because counting rules the square out")
    elif no_solve:
        note_unused("with --no-solve", "--seed", "--time-limit", "--jobs", "--solver")
    elif engine in ("tabu", "cpsat"):
        note_unused(f"with --engine {engine}", "--solver")
    # Chosen now, so that a model past the limit is refused before the search.
    likely = likely_action(spec, options) if model else None
    if model and likely and no_solve:
        _write_model(likely, model, options)
        if as_json:
            print_json({"square": str(spec), "status": "unknown", "detail": "nothing was solved"})
        return Exit.YES
    with progress_line() as report:
        result = search_square(spec, options, report)
    code = finish_search(result, str(spec), output, as_json)
    if result.certificate and not as_json and spec.rows <= _DRAWN_ROWS:
        print_square(result.certificate)
    if model and likely:
        _write_model(deciding_action(spec, result) or likely, model, options)
    return code


def _write_model(action: PairOrbits, path: Path, options: SearchOptions) -> None:
    write_square_model(action, path, options.engine, command_line())
    warn(f"wrote {path}")


def _command(square: Callable[..., SquareSpec]) -> Callable[..., Exit]:
    """The command that takes the arguments of `square`, and then the flags of `_search`."""
    own, (_, *flags) = signature(square).parameters, signature(_search).parameters.values()

    def command(**given: Any) -> Exit:
        return _search(square(*map(given.pop, own)), **given)

    vars(command)["__signature__"] = Signature([*own.values(), *flags])
    command.__annotations__ = square.__annotations__ | _search.__annotations__
    return command


@_command
def sas(n1: flag.N1, n2: flag.N2) -> SquareSpec:
    return SquareSpec.sas(n1, n2)


@_command
def hsas(n1: flag.N1, n2: flag.N2, hole: _Hole) -> SquareSpec:
    return SquareSpec.hsas(n1, n2, *hole)


@_command
def sfs(type_: _Type) -> SquareSpec:
    return SquareSpec.sfs(type_)
