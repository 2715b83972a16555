"""Solving a list of squares into a results folder. This is the work of `mcwc-search ingredients`.

Each square is written as soon as it is found. So a later run can check what is already there, and
solve only the rest.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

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


class SolvedSquare(NamedTuple):
    """How the search for one square ended. If it failed, `detail` says why and there is no JSON."""

    status: str
    detail: str = ""
    certificate_json: str = ""


def check_stored(spec: SquareSpec, results: Path) -> Certificate:
    """Return the folder's certificate for the square, or raise an error that says what is wrong."""
    certificate = verify_record(records.load(results / relative_path(spec)))
    if certificate.square_spec != spec or certificate.holes:
        raise InvalidError(f"it does not hold {spec}")
    if needs_proof(spec) and certificate.status != "optimal":
        raise InvalidError("it lacks the proof that one more word is impossible")
    return certificate


def is_stored(spec: SquareSpec, results: Path) -> bool:
    """Whether the folder has a valid certificate for the square."""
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
    """Solve the squares in parallel, and write each certificate as it arrives.

    This yields the events of the jobs, where job i is for `specs[i]`. The value of a "done" event
    is a `SolvedSquare`.
    """
    for folder in {(results / relative_path(spec)).parent for spec in specs}:
        files.make_folder(folder)
        files.require_writable(folder / "any")
        files.remove_stale_partials(folder)
    # The cores are shared out among the squares, so each search gets only one.
    jobs = [(spec, replace(options, jobs=1)) for spec in specs]
    with closing(run_jobs(_solve, jobs, options.jobs, scheduler, wait)) as events:
        for event in events:
            if event.kind == "done" and event.value.certificate_json:
                yield from _store(specs[event.job], event.value.certificate_json, results)
            yield event


def _store(spec: SquareSpec, certificate_json: str, results: Path) -> Iterator[Event]:
    """Write the certificate. A larger code in its place is moved aside, with a note to the user."""
    path = results / relative_path(spec)
    old_size = size_in(path, spec.parameters)
    if old_size > spec.size:
        aside = files.move_aside(path, f"{old_size}-words")
        yield note(f"{path} held a larger code; that file is now {aside}")
    files.write_text(path, certificate_json)


def _solve(spec: SquareSpec, options: SearchOptions, report: Report) -> SolvedSquare:
    """Find one square. If it falls short of the Johnson bound, also prove that it is optimal."""
    deadline = now() + options.time_limit
    result = search_square(spec, options, report)
    found = result.certificate
    if not found:
        return SolvedSquare(result.status, result.detail)
    if needs_proof(spec):
        bound = None
        try:
            with shared_worker() as worker, suppress(TimeoutError):
                bound = worker.call(exact.prove_optimal, (spec.parameters, spec.size), deadline)
        except exact.ProofTooLongError as error:
            return SolvedSquare("unknown", f"the solver finds no larger code, but {error}")
        if bound is None:
            return SolvedSquare("unknown", "no proof was found that one more word is impossible")
        found = checked(found.code, bound, found.made_by, spec, found._compact)
    return SolvedSquare(found.status, certificate_json=found.to_json(compact=True))
