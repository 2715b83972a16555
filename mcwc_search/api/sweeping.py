"""Building and checking every pair up to a limit."""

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
    """A "done" event has the batch's rows. Certificates are written as they arrive."""
    if certificates:
        files.make_folder(certificates)
        files.remove_stale_partials(certificates)
    jobs = [(n1, lengths, certificates is not None) for n1, lengths in work]
    with closing(run_jobs(_certify_batch, jobs, cores, scheduler, wait)) as events:
        for event in events:
            if event.kind == "done":
                for row, text in event.value if certificates else ():
                    files.write_text(Path(certificates or "", f"t-{row.n1}-{row.n2}.json"), text)
                event = event._replace(value=[row for row, _ in event.value])
            yield event


def _certify_batch(
    n1: int, lengths: range, keep: bool, report: Report
) -> list[tuple[SweepRow, str]]:
    rows = []
    for done, n2 in enumerate(lengths):
        report(Progress("building and checking", done, len(lengths), engine="assembly"))
        certificate = certify(n1, n2)
        if certificate.status != "optimal":
            raise InputError(f"({n1},{n2}) fell short of its bound")
        row = SweepRow(n1, n2, certificate.size, johnson_value(n1, n2), summary(plan_code(n1, n2)))
        rows.append((row, certificate.to_json() if keep else ""))
    return rows
