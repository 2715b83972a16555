"""Solving a list of squares into a results folder, and picking up where an earlier run stopped."""

from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from mcwc_search.api.searching import search_square
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.certificates.earlier import size_in
from mcwc_search.certificates.verification import verify_record
from mcwc_search.core import files, records
from mcwc_search.core.clock import now
from mcwc_search.core.errors import InvalidError, McwcError
from mcwc_search.core.progress import Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines import exact
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.jobs import note
from mcwc_search.engines.workers.pool import Event, run_jobs
from mcwc_search.engines.workers.processes import shared_worker
from mcwc_search.squares.assembly.ingredient_store import needs_proof, relative_path


def check_stored(spec: SquareSpec, results: Path) -> Certificate:
    """The folder's certificate for the square, or an error that says what is wrong with it."""
    certificate = verify_record(records.load(results / relative_path(spec)))
    if certificate.square_spec != spec:
        raise InvalidError(f"it does not hold {spec}")
    if needs_proof(spec) and certificate.status != "optimal":
        raise InvalidError("it lacks the proof that one more word is impossible")
    return certificate


def is_stored(spec: SquareSpec, results: Path) -> bool:
    try:
        check_stored(spec, results)
    except McwcError:
        return False
    return True


def solve_list(
    specs: Sequence[SquareSpec],
    results: Path,
    options: SearchOptions,
    scheduler: str | None,
    wait: float,
) -> Generator[Event, None, None]:
    """Write each certificate as it arrives. A "done" event has the job's (status, detail)."""
    for folder in {(results / relative_path(spec)).parent for spec in specs}:
        files.make_folder(folder)
        files.require_writable(folder / "any")
        files.remove_stale_partials(folder)
    jobs = [(spec, replace(options, jobs=1)) for spec in specs]
    with closing(run_jobs(_solve, jobs, options.jobs, scheduler, wait)) as events:
        for event in events:
            if event.kind == "done":
                status, detail, text = event.value
                if text:
                    spec = specs[event.job]
                    path = results / relative_path(spec)
                    if (held := size_in(path, spec.parameters)) > spec.size:
                        aside = files.move_aside(path, f"{held}-words")
                        yield note(f"{path} held a larger code; that file is now {aside}")
                    files.write_text(path, text)
                event = event._replace(value=(status, detail))
            yield event


def _solve(spec: SquareSpec, options: SearchOptions, report: Report) -> tuple[str, str, str]:
    deadline = now() + options.time_limit
    result = search_square(spec, options, report)
    if not (found := result.certificate):
        return result.status, result.detail, ""
    if needs_proof(spec):
        bound = None
        with shared_worker() as worker, suppress(TimeoutError):
            bound = worker.call(exact.prove_optimal, (spec.parameters, spec.size), deadline)
        if bound is None:
            return "unknown", "no proof was found that one more word is impossible", ""
        found = checked(found.code, bound, found.made_by, spec, found._compact)
    return found.status, "", found.to_json(compact=True)
