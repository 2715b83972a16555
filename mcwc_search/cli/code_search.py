"""The command that searches for a code with any parameters."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from mcwc_search.api.code_search import dump_code_model, search_code
from mcwc_search.api.verifying import read_for
from mcwc_search.atlas.pipeline.longer import nearest_with
from mcwc_search.atlas.reader import Atlas
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.certificates.earlier import size_in
from mcwc_search.certificates.results import SearchResult
from mcwc_search.cli import options as flag
from mcwc_search.cli import reading
from mcwc_search.cli.output import (
    Exit,
    command_line,
    finish_search,
    note_unused,
    print_json,
    progress_line,
    warn,
)
from mcwc_search.core import files
from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.parameters import Parameters, as_spec
from mcwc_search.core.progress import Progress, Report, prefixed
from mcwc_search.designs.resolvable import ResolvableDesign
from mcwc_search.engines.options import CODE_TIME_LIMIT, SearchOptions
from mcwc_search.formats.parsing.design_files import read_classes
from mcwc_search.formats.parsing.groups import read_group_file
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.request import Request

_GROUP = 'Generators, or a file of them: 0-based "(0,1,2); (0,1)" or GAP\'s "Group((1,2,3))".'
_TIME = "How long to search, compiling aside. 0 gives the best code in hand at once."
_DESIGN = "A resolvable BIBD: a list of classes of blocks."
_FROM = "Start from this certificate or code file."
_REPAIR = "First drop as few words of --from as leave a code, and name each."
_KEEP = "Keep every word of --from, first and in order."


def search(
    spec: flag.Spec,
    size: Annotated[int | None, Option(metavar="K", help="Stop at K words or more.")] = None,
    group: Annotated[list[str] | None, Option(metavar="CYCLES", help=_GROUP)] = None,
    design: Annotated[Path | None, Option(metavar="FILE", help=_DESIGN)] = None,
    source: Annotated[str | None, Option("--from", metavar="FILE", help=_FROM)] = None,
    keep: Annotated[bool, Option("--keep", help=_KEEP)] = False,
    repair: Annotated[bool, Option("--repair", help=_REPAIR)] = False,
    results: flag.AtlasFolder = None,
    fresh: flag.Fresh = False,
    semidefinite: flag.Semidefinite = False,
    source_spec: reading.As = None,
    base: reading.Base = None,
    notation: reading.NotationFlag = None,
    columns: reading.ColumnsFlag = None,
    skip_lines: reading.Skip = 0,
    engine: flag.EngineFlag = "auto",
    symmetry: flag.Symmetry = "auto",
    seed: flag.Seed = 0,
    time_limit: Annotated[float, Option(metavar="SECONDS", help=_TIME)] = CODE_TIME_LIMIT,
    jobs: flag.Jobs = 1,
    solver: flag.Solver = SearchOptions.solver,
    dump_model: flag.DumpModel = None,
    no_solve: flag.NoSolve = False,
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    parameters = flag.parameters(spec)
    options = flag.search_options(engine, symmetry, seed, time_limit, jobs, solver)
    flag.require_model_to_write(no_solve, dump_model, output)
    reads = source_spec or base is not None or notation or columns or skip_lines
    if source is None and (reads or keep or repair):
        flags = "--keep, --repair, --as, --base, --notation, --columns and --skip-lines"
        raise InputError(f"{flags} go with --from FILE")
    groups = [_group_text(argument) for argument in group or ()]
    _note_unused_flags(options, no_solve, size, keep, bool(groups))
    engines_run: set[str] = set()
    with progress_line() as show:

        def report(progress: Progress) -> None:
            engines_run.add(progress.engine)
            show(progress)

        start = None
        if source is not None:
            claim = None if source_spec is None else as_spec(source_spec)
            request = Request(claim, base, notation, skip_lines, keep, columns, repair)
            start = _read_start(source, request, parameters, report)

        def dump(path: Path, size: int | None, generators: Sequence[str] = ()) -> int:
            kept = start if keep else None
            under = replace(options, symmetry="auto") if generators else options
            question = (parameters, under, report)
            return dump_code_model(
                path, command_line(), *question, size=size, group=generators or groups, kept=kept
            )

        asked = dump(dump_model, size) if dump_model else 0
        if no_solve:
            warn(f"wrote {dump_model}, which asks for {asked:,} words; --size sets that")
            if as_json:
                print_json(
                    {"spec": str(parameters), "status": "unknown", "detail": "nothing was solved"}
                )
            return Exit.YES
        result = search_code(
            parameters,
            options,
            report,
            size=size,
            group=groups,
            design=ResolvableDesign.from_classes(read_classes(design, report)) if design else None,
            start=start,
            keep=keep,
            results=results,
            fresh=fresh,
            semidefinite=semidefinite,
            checkpoint=_checkpoint(output, parameters),
        )
    if not any(engines_run) and not result.interrupted:
        _note_no_search(parameters, result)
    exit_code = finish_search(result, str(parameters), output, as_json)
    if size and result.status == "infeasible":
        _suggest_a_length(parameters, size, results)
    if dump_model and result.certificate:
        found, made_by = result.certificate.size, result.certificate.made_by
        # --symmetry stands for many groups, and the model is that of the one which gave the code.
        generators = made_by.get("generators", ()) if (options.order or 1) > 1 else ()
        if generators or (not size and 0 < found != asked):
            asked = dump(dump_model, size or found, generators)
        warn(f"wrote {dump_model}, which asks for {asked:,} words")
    return exit_code


def _note_unused_flags(
    options: SearchOptions, no_solve: bool, size: int | None, keep: bool, has_group: bool
) -> None:
    if no_solve:
        starts = ("--design", "--results", "--fresh", "--semidefinite")
        note_unused("with --no-solve", "--seed", "--jobs", "--solver", *starts)
        if not keep:
            note_unused("with --no-solve and no --keep", "--from")
        if size:
            note_unused("with --no-solve and --size", "--time-limit")
    elif options.engine != "auto":
        unused = "--jobs" if options.engine == "cnf" else "--solver"
        note_unused(f"with --engine {options.engine}", unused)
    elif keep or has_group or (options.order or 1) > 1:
        note_unused("under a group or with --keep, unless with --engine cnf", "--solver")


def _note_no_search(parameters: Parameters, result: SearchResult) -> None:
    note_unused("here, since no search was made", "--seed", "--jobs", "--solver")
    if parameters.is_weight_four and result.status == "optimal":
        note_unused("here, since the theorem gives the answer", "--fresh", "--results")
    found = result.certificate
    if found and found.status == "optimal" and "semidefinite" not in found.reason:
        note_unused("here, since another bound is met", "--semidefinite")


def _suggest_a_length(parameters: Parameters, size: int, results: Path | None) -> None:
    with progress_line() as report:
        longer = nearest_with(parameters, size, Atlas.open(results, report))
    if longer:
        warn(f'note: the nearest length at which we have {size:,} words is that of "{longer}"')
    else:
        warn(f"note: we have {size:,} words at no length nearby; try another weight or distance")


def _group_text(argument: str) -> str:
    """The argument, or the file that it names."""
    if argument.lstrip().startswith(("(", "[")) or "Group(" in argument.replace(" ", ""):
        return argument
    try:
        return read_group_file(argument)
    except InputError as error:
        raise InputError(f"--group {argument[:60]} is no cycles, and as a file: {error}") from error


def _read_start(
    source: str, request: Request, parameters: Parameters, report: Report
) -> Certificate:
    with blaming(source):
        file = open_user_file(source)
        start = read_for(parameters, file, request, prefixed(report, f"{source}: "))
    if start.parameters != parameters:
        report(Progress(f"{source} holds {start.size:,} words for {start.parameters}", notice=True))
    return start


def _checkpoint(
    output: Path | None, parameters: Parameters
) -> Callable[[Certificate], None] | None:
    """A pipe or a device gets only the last code, since it cannot be rewritten."""
    if output is None or files.is_stream(output):
        return None
    warned = False

    def save(certificate: Certificate) -> None:
        nonlocal warned
        try:
            if certificate.size > size_in(output, parameters):
                certificate.save(output)
        except InputError as error:
            if not warned:
                warn(f"note: {error}; the search goes on")
            warned = True

    return save
