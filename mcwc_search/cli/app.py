"""The commands under one name."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pkgutil import resolve_name
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from mcwc_search import __version__
from mcwc_search.cli.commands import BY_TASK, COMMANDS
from mcwc_search.cli.endings import caught, finish
from mcwc_search.cli.flag_groups import FlagsByTask
from mcwc_search.cli.output import Exit, call

# The \b keeps a paragraph from being wrapped.
_ABOUT = """Search, assemble, bound and certify multiply constant-weight codes: binary codes
with a fixed weight in each part of the word.

\b
M(2,8,6,3) is the most words that have 2 parts, each of length 8 and weight
3, and differ in 6 places or more. To learn how many, and to get them:
  mcwc-search bounds "M(2,8,6,3)"
  mcwc-search search "M(2,8,6,3)" --time-limit 0 -o code.json"""
_EXITS = "Exit codes: 0 yes, 1 no, 2 bad call or unreadable input, 3 undecided, 130 interrupted."


class _CommandsByTask(TyperGroup):
    def format_commands(self, ctx: object, formatter: Any) -> None:
        for task, commands in BY_TASK.items():
            with formatter.section(task):
                formatter.write_dl([(f"{c.name:11}", c.summary) for c in commands])


def run(arguments: Sequence[str]) -> int:
    # A redirected stream on Windows has a narrow encoding. Names outside it must stay distinct.
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    call.arguments, call.result, call.unused = arguments, None, set()
    code = caught(
        lambda: build_app(arguments)(
            list(arguments), prog_name="mcwc-search", standalone_mode=False
        )
    )
    return finish(int(code or 0))


def build_app(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        cls=_CommandsByTask,
        help=_ABOUT,
        epilog=_EXITS,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_options)
    is_completing = "_MCWC_SEARCH_COMPLETE" in os.environ
    for name, module, summary, examples in COMMANDS:
        lines = ["\b", "Example:", *(f"  mcwc-search {name} {rest}" for rest in examples)]
        epilog, kind = "\n".join(map(str.rstrip, lines)), FlagsByTask if name == "search" else None
        add = app.command(name, cls=kind, help=summary, epilog=epilog)
        if name in arguments or is_completing:
            add(_guarded(resolve_name(f"mcwc_search.cli.{module}:{name}")))
        else:
            add(lambda: None)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"mcwc-search {__version__}")
        raise typer.Exit


def _options(
    context: typer.Context,
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    if context.invoked_subcommand is None:
        print(context.get_help(), file=sys.stderr)
        raise typer.Exit(Exit.BAD_CALL)


def _guarded(command: Callable[..., Exit]) -> Callable[..., int]:
    """Meet failures before typer does: it hides Ctrl-C, and reports a closed pipe as a "no"."""

    @wraps(command)
    def guarded(**arguments: object) -> int:
        return caught(lambda: command(**arguments))

    return guarded
