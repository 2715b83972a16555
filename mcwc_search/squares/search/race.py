"""The search for a square on several cores: one seed for each, and the first answer wins."""

from contextlib import closing
from dataclasses import replace

from mcwc_search.core.errors import CrashError
from mcwc_search.core.progress import Report
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.workers.pool import run_jobs
from mcwc_search.squares.search.schedule import SquareOutcome, find_square


def race(spec: SquareSpec, options: SearchOptions, report: Report) -> SquareOutcome:
    """The first answer of one search for each job, on consecutive seeds."""
    jobs = [(spec, replace(options, seed=options.seed + i, jobs=1)) for i in range(options.jobs)]
    endings = []
    with closing(run_jobs(find_square, jobs, options.jobs)) as events:
        for event in events:
            if event.kind == "progress":
                if event.job == 0:
                    report(event.value)
            elif event.kind == "failed" and not isinstance(event.value, CrashError):
                raise event.value
            else:
                crashed = event.kind == "failed"
                endings.append(
                    SquareOutcome("unknown", str(event.value)) if crashed else event.value
                )
                if endings[-1].status != "unknown":
                    break
    return endings[-1]
