"""The help of `search`, whose flags are too many for one list."""

from typing import Any

from typer.core import TyperCommand

_BY_TASK = {
    "When to stop": ["--size", "--time-limit"],
    "What to write": ["--output", "--json"],
    "Where to start": ["--fresh", "--results", "--design", "--from", "--keep", "--repair"],
    "How to read the file of --from": ["--as", "--base", "--notation", "--columns", "--skip-lines"],
    "How to search": ["--engine", "--group", "--symmetry", "--seed", "--jobs", "--solver"],
    "The upper bound": ["--semidefinite"],
    "For other solvers": ["--dump-model", "--no-solve"],
}


class FlagsByTask(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows = {max(p.opts, key=len): p.get_help_record(ctx) for p in self.get_params(ctx)}
        for task, flags in {"Arguments": ["spec"], **_BY_TASK}.items():
            with formatter.section(task):
                formatter.write_dl([rows.pop(flag) for flag in flags if flag in rows])
        with formatter.section("Other"):
            formatter.write_dl(rows.values())
