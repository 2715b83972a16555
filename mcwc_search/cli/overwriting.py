"""The one rule that keeps a command from destroying a file that it writes over.

The old file first moves to a name beside it, unless the new one holds all of it, if it is

- an input of the same command, or has changed while the command ran;
- a codebook; or
- a certificate that is to give way to a smaller code for its parameters, or to no certificate.
"""

import filecmp
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import typer

from mcwc_search.cli.output import warn
from mcwc_search.core import files, sharing

Stamp = tuple[int, int, int] | None
"""A file's inode, size and time of writing, or None if there is no file."""


def guard_output(context: typer.Context, option: str, path: Path) -> None:
    """Apply the rule whenever `path`, the value of this option, is written during the command."""
    target = path.resolve()
    files.replacers[target] = _Output(context, option, path).replace
    context.call_on_close(lambda: files.replacers.pop(target, None))


class _Output:
    """The file that one option of a command names for its output."""

    def __init__(self, context: typer.Context, option: str, path: Path) -> None:
        self.context, self.option, self.path = context, option, path
        self.stamp = _stamp(path)
        self.is_written_by_us = False

    def replace(self, new: Path, old: Path) -> None:
        """Put the finished file `new` in the place of `old`, which need not exist."""
        stamp = _stamp(old)
        has_changed = stamp != self.stamp
        # A search writes its file again each time that its code grows.
        is_our_draft = self.is_written_by_us and not has_changed
        has_content = stamp is not None and old.stat().st_size > 0
        if has_content and not is_our_draft and not filecmp.cmp(old, new, shallow=False):
            self._save_if_needed(old, new, has_changed)
        sharing.replace(new, old)
        self.stamp = _stamp(old)
        self.is_written_by_us = True

    def _save_if_needed(self, old: Path, new: Path, has_changed: bool) -> None:
        # Loaded late, since most commands write over nothing.
        from mcwc_search.formats.interpreting.contents import contents_of

        was, will_be = contents_of(old), contents_of(new)
        if will_be.holds_all_of(was):
            return
        if was.is_larger_code_than(will_be):
            reason = f"held {was.size:,} words, more than these {will_be.size:,}"
        elif has_changed:
            reason = "changed while this command ran"
        elif self._is_input(old):
            reason = "was read by this command, and the new file does not hold all of it"
        elif was.is_book:
            reason = "held a book or a table of names, and the new file does not hold all of it"
        elif was.cell and not will_be.cell:
            reason = "held a certificate"
        else:
            return
        aside = files.move_aside(old, f"{was.size}-words" if was.cell else "old")
        # The note shows the path as the user gave it, unless a link led somewhere else.
        shown = aside if self.path.is_symlink() else self.path.with_name(aside.name)
        warn(f"note: {self.path} {reason}; that file is now {shown}")

    def _is_input(self, old: Path) -> bool:
        return any(os.path.samestat(status, old.stat()) for status in self._named_files())

    def _named_files(self) -> Iterator[os.stat_result]:
        """The status of each file that another argument of the command names."""
        for argument in self._other_arguments():
            # Many arguments, such as a SPEC, name no file.
            with suppress(OSError, ValueError):
                is_stdin = str(argument) == "-"
                yield os.fstat(sys.stdin.fileno()) if is_stdin else Path(argument).stat()

    def _other_arguments(self) -> Iterator[str | Path]:
        for option, value in self.context.params.items():
            arguments = value if isinstance(value, list | tuple) else [value]
            if option != self.option:
                yield from (argument for argument in arguments if isinstance(argument, str | Path))


def _stamp(path: Path) -> Stamp:
    """What changes whenever a file is written or replaced."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
