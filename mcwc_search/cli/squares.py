"""The commands that search for a square: sas, hsas and sfs."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from mcwc_search.api.searching import deciding_action, search_square
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import (
    Exit,
    command_line,
    finish_search,
    print_json,
    progress_line,
    warn,
)
from mcwc_search.cli.pictures import print_square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.search.options import SearchOptions
from mcwc_search.search.squares.dump import likely_action, write_square_model
from mcwc_search.search.squares.pair_orbits import PairOrbits

_DRAWN_ROWS = 40


def sas(
    n1: flag.N1,
    n2: flag.N2,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SearchOptions.time_limit,
    jobs: flag.Jobs = 1,
    solver: flag.Solver = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    return _search(SquareSpec.sas(n1, n2), options, output, dump_model, no_solve, as_json)


def hsas(
    n1: flag.N1,
    n2: flag.N2,
    hole: Annotated[
        tuple[int, int], Option(metavar="W T", help="The points and rows of the hole.")
    ],
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SearchOptions.time_limit,
    jobs: flag.Jobs = 1,
    solver: flag.Solver = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    return _search(SquareSpec.hsas(n1, n2, *hole), options, output, dump_model, no_solve, as_json)


def sfs(
    type_: Annotated[str, Argument(metavar="TYPE", help="Terms (rows,points)^count.")],
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: flag.TimeLimit = SearchOptions.time_limit,
    jobs: flag.Jobs = 1,
    solver: flag.Solver = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    return _search(SquareSpec.sfs(type_), options, output, dump_model, no_solve, as_json)


def _search(
    spec: SquareSpec,
    options: SearchOptions,
    output: Path | None,
    model: Path | None,
    no_solve: bool,
    as_json: bool,
) -> Exit:
    flag.require_model_to_write(no_solve, model, output)
    if model and spec.obstacle():
        warn("no model is written, because counting rules the square out")
        model = None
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
