"""The help of `search`, which has so many flags that they are shown under headings."""

from typing import Any

from typer.core import TyperCommand

_SECTIONS = {
    "Arguments": ["spec"],
    "What to find": ["--holes"],
    "When to stop": ["--size", "--time-limit"],
    "What to write": ["--output", "--json"],
    "Where to start": ["--fresh", "--results", "--design", "--from", "--keep", "--repair"],
    "How to read the file of --from": [
        "--as",
        "--base",
        "--notation",
        "--columns",
        "--skip-lines",
        "--case",
    ],
    "How to search": ["--engine", "--group", "--symmetry", "--seed", "--jobs", "--solver"],
    "The upper bound": ["--semidefinite"],
    "For other solvers": ["--dump-model", "--no-solve", "--proof"],
}


class FlagsByTask(TyperCommand):
    """Shows each flag in its section of the help. A flag that has none comes under "Other"."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        rows = {}
        for parameter in self.get_params(ctx):
            long_name = max(parameter.opts, key=len)
            rows[long_name] = parameter.get_help_record(ctx)
        for heading, names in _SECTIONS.items():
            with formatter.section(heading):
                formatter.write_dl([rows.pop(name) for name in names if name in rows])
        with formatter.section("Other"):
            formatter.write_dl(rows.values())
