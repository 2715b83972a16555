"""Certifying T(2,n1;2,n2;6) for many pairs in parallel. This is the work of `mcwc-search sweep`."""

from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path

from mcwc_search.api.certifying import certify
from mcwc_search.bounds.weight_four import johnson_value
from mcwc_search.core import files
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report
from mcwc_search.engines.workers.pool import Event, run_jobs
from mcwc_search.squares.assembly.plan_description import summary
from mcwc_search.squares.assembly.planner import plan_code
from mcwc_search.squares.sweep import Batch, SweepRow


def sweep(
    work: Sequence[Batch], certificates: Path | None, cores: int, scheduler: str | None, wait: float
) -> Generator[Event, None, None]:
    """Build and check the code of each pair in each batch.

    This yields the events of the jobs, where job i is for `work[i]`. The value of a "done" event is
    a list of `SweepRow`s. If there is a folder for the `certificates`, each is written as it
    arrives.
    """
    if certificates:
        files.make_folder(certificates)
        files.remove_stale_partials(certificates)
    jobs = [(n1, second_lengths, certificates is not None) for n1, second_lengths in work]
    with closing(run_jobs(_certify_batch, jobs, cores, scheduler, wait)) as events:
        for event in events:
            if event.kind != "done":
                yield event
                continue
            if certificates:
                for row, certificate_json in event.value:
                    files.write_text(certificates / f"t-{row.n1}-{row.n2}.json", certificate_json)
            yield event._replace(value=[row for row, _ in event.value])


def _certify_batch(
    n1: int, second_lengths: range, with_json: bool, report: Report
) -> list[tuple[SweepRow, str]]:
    """Return the row of each pair, together with its certificate as JSON if that is wanted."""
    results = []
    for done, n2 in enumerate(second_lengths):
        report(Progress("building and checking", done, len(second_lengths), engine="assembly"))
        certificate = certify(n1, n2)
        if certificate.status != "optimal":
            raise InputError(f"({n1},{n2}) fell short of its bound")
        construction = summary(plan_code(n1, n2))
        row = SweepRow(n1, n2, certificate.size, johnson_value(n1, n2), construction)
        results.append((row, certificate.to_json() if with_json else ""))
    return results
