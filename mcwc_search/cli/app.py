"""Putting the commands together into one program, with Typer."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pkgutil import resolve_name
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from mcwc_search import __version__
from mcwc_search.cli.commands import BY_TASK, COMMANDS, Command
from mcwc_search.cli.endings import caught, finish
from mcwc_search.cli.flag_groups import FlagsByTask
from mcwc_search.cli.output import Exit, call

# Typer does not wrap a paragraph that starts with \b.
_ABOUT = """Search, assemble, bound and certify multiply constant-weight codes: binary codes
with a fixed weight in each part of the word.

\b
The main job is codes with two parts of weight 2, at distance 6. To find a
small optimal one and draw it as a square, and to assemble a large one:
  mcwc-search sas 9 17
  mcwc-search certify 167 333 -o code.json

\b
Any other parameters are given as a SPEC. For example, M(2,8,6,3) is the size
of a largest code with 2 parts of length 8 and weight 3, at distance 6.
To see its bounds, and to get our largest code:
  mcwc-search bounds "M(2,8,6,3)"
  mcwc-search search "M(2,8,6,3)" --time-limit 0 -o code.json"""
_EXITS = "Exit codes: 0 yes, 1 no, 2 bad call or unreadable input, 3 undecided, 130 interrupted."


class _CommandsByTask(TyperGroup):
    """Lists the commands in the help under a heading for each task."""

    def format_commands(self, ctx: object, formatter: Any) -> None:
        # Padding the names to one width lines the summaries up across all the sections.
        width = max(len(command.name) for command in COMMANDS)
        for task, commands in BY_TASK.items():
            rows = [(command.name.ljust(width), command.summary) for command in commands]
            with formatter.section(task):
                formatter.write_dl(rows)


def run(arguments: Sequence[str]) -> int:
    """Run one command line, given without the program's name, and return its exit code."""
    # A redirected stream on Windows has a narrow encoding. Escapes keep other characters distinct.
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")
    call.begin(arguments)

    def parse_and_run() -> int:
        app = build_app(arguments)
        exit_code = app(list(arguments), prog_name="mcwc-search", standalone_mode=False)
        return int(exit_code or Exit.YES)

    return finish(int(caught(parse_and_run)))


def build_app(arguments: Sequence[str]) -> typer.Typer:
    """Make the Typer application, and import only the commands that the arguments name.

    The other commands get an empty function, which is enough to list them in the help.
    """
    app = typer.Typer(
        cls=_CommandsByTask,
        help=_ABOUT,
        epilog=_EXITS,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback(invoke_without_command=True)(_main_options)
    # The shell sets this variable when it asks for completions, which need every command's flags.
    is_completing = "_MCWC_SEARCH_COMPLETE" in os.environ
    for command in COMMANDS:
        register = app.command(
            command.name,
            cls=FlagsByTask if command.name == "search" else None,
            help=command.summary,
            epilog=_examples_text(command),
        )
        if command.name in arguments or is_completing:
            function = resolve_name(f"mcwc_search.cli.{command.module}:{command.name}")
            register(_guarded(function))
        else:
            register(lambda: None)
    return app


def _examples_text(command: Command) -> str:
    lines = [f"  mcwc-search {command.name} {example}".rstrip() for example in command.examples]
    return "\n".join(["\b", "Example:", *lines])


def _print_version(asked: bool) -> None:
    if asked:
        print(f"mcwc-search {__version__}")
        raise typer.Exit


_Version = Annotated[
    bool,
    typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version."),
]


def _main_options(context: typer.Context, version: _Version = False) -> None:
    """Typer calls this before any command. If no command is given, it prints the help."""
    if context.invoked_subcommand is None:
        print(context.get_help(), file=sys.stderr)
        raise typer.Exit(Exit.BAD_CALL)


def _guarded(command: Callable[..., Exit]) -> Callable[..., int]:
    """Catch errors before Typer does, since it hides Ctrl-C and exits with 1 on a closed pipe."""

    @wraps(command)
    def guarded(**arguments: object) -> int:
        return caught(lambda: command(**arguments))

    return guarded
