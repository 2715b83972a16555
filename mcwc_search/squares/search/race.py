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
    """Run `options.jobs` searches on consecutive seeds, until one of them decides the question.

    If none does, the outcome is that of the last to end. Only the first search reports progress.
    """
    seeds = range(options.seed, options.seed + options.jobs)
    jobs = [(spec, replace(options, seed=seed, jobs=1)) for seed in seeds]
    outcome = SquareOutcome("unknown")
    with closing(run_jobs(find_square, jobs, options.jobs)) as events:
        for event in events:
            if event.kind == "progress":
                if event.job == 0:
                    report(event.value)
            elif event.kind == "done":
                outcome = event.value
                if outcome.status != "unknown":
                    break
            elif isinstance(event.value, CrashError):
                # Another seed may still succeed, whereas any other error would recur with each.
                outcome = SquareOutcome("unknown", str(event.value))
            else:
                raise event.value
    return outcome
