"""What every command needs in order to talk to the user: exit codes, lines of text, and files.

Results go to standard output. Notes, errors and progress go to standard error.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

from mcwc_search import __version__
from mcwc_search.cli.quoting import quoted
from mcwc_search.core import files
from mcwc_search.core.records import Json
from mcwc_search.core.text import printable

# Takes a terminal's cursor to the start of its line, and erases that line.
CLEAR_LINE = "\r\x1b[K"
# A file name with one of these suffixes promises a certain kind of content.
_TELLING_SUFFIXES = {
    ".csv",
    ".html",
    ".json",
    ".npy",
    ".png",
    ".svg",
    ".tex",
    ".tsv",
    ".txt",
    ".xlsx",
}


class Exit(IntEnum):
    """The exit codes. The last two are those that a shell gives for SIGINT and SIGPIPE."""

    YES = 0
    NO = 1
    BAD_CALL = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    PIPE_CLOSED = 141


@dataclass
class Call:
    """The call of the program that is under way."""

    arguments: Sequence[str] = ()
    result: Json | None = None
    """The JSON object to print when the command ends."""
    noted_flags: set[str] = field(default_factory=set)
    """The flags that the user has already been told have no effect."""

    def begin(self, arguments: Sequence[str]) -> None:
        self.arguments = arguments
        self.result = None
        self.noted_flags = set()


call = Call()


def command_line() -> str:
    """Write the present call as a shell would take it, with our version as a comment."""
    return " ".join(["mcwc-search", *map(quoted, call.arguments)]) + f"  # version {__version__}"


def say(text: str) -> None:
    """Print one line of a result. Any control characters in it are made harmless."""
    print(printable(text))


def warn(text: str) -> None:
    """Print one line on standard error. On a terminal, it replaces the line of progress."""
    start = CLEAR_LINE if sys.stderr.isatty() else ""
    print(start + printable(text), file=sys.stderr, flush=True)


def counted(count: int, noun: str) -> str:
    """Write a number with its noun.

    >>> counted(1, "word"), counted(1200, "word")
    ('1 word', '1,200 words')
    """
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def note_unused(when: str, *flags: str) -> None:
    """For each of these flags that the user gave, say once that it has no effect `when`."""
    given = {argument.partition("=")[0] for argument in call.arguments}
    for flag in flags:
        if flag in given and flag not in call.noted_flags:
            call.noted_flags.add(flag)
            warn(f"note: {flag} has no effect {when}")


def write(path: Path, text: str, usual_suffix: str, advice: str = "") -> None:
    """Write a file, and say so. If its name promises another format, add a note and the advice."""
    files.write_text(path, text)
    warn(f"wrote {path}")
    suffix = path.suffix.lower()
    if suffix in _TELLING_SUFFIXES and suffix != usual_suffix:
        note = f"note: despite its name, {path} holds {usual_suffix.removeprefix('.').upper()}"
        warn(f"{note}; {advice}" if advice else note)


def print_json(fields: Json) -> None:
    """Set the JSON object. It is printed when the command ends, with any error that comes later."""
    call.result = fields
