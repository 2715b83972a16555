"""On Windows, a command must do for itself some things that a Unix shell and terminal do for it."""

import ctypes
import errno
import glob
import io
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from mcwc_search.cli.output import warn

_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4


def expand_wildcards(arguments: Sequence[str]) -> Iterator[str]:
    """Replace each argument that has `*` or `?` by the files that it matches, in order of name.

    Windows allows neither character in a file's name, so they can only be wildcards. Square
    brackets are common in names, so they are matched literally.
    """
    for argument in arguments:
        if "*" not in argument and "?" not in argument:
            yield argument
        elif matches := glob.glob(argument.replace("[", "[[]")):  # noqa: PTH207
            yield from sorted(matches)
        else:
            warn(f"note: no file matches {argument}")
            yield argument


class Pipe(io.FileIO):
    """Raises `BrokenPipeError` once the reader has gone. Windows says "invalid argument" then."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, "Broken pipe") from error
            raise


if sys.platform == "win32":
    import msvcrt
    from ctypes import wintypes

    def prepare_streams() -> None:
        """Make standard output and standard error behave as they do on Unix."""
        if not sys.stdout.isatty():
            pipe = Pipe(sys.stdout.fileno(), "wb", closefd=False)
            sys.stdout = io.TextIOWrapper(io.BufferedWriter(pipe), sys.stdout.encoding)
        if sys.stderr.isatty():
            _obey_escape_codes(wintypes.HANDLE(msvcrt.get_osfhandle(sys.stderr.fileno())))

    def _obey_escape_codes(console: wintypes.HANDLE) -> None:
        """An escape code erases the line of progress. The old console would print it as text."""
        kernel32 = ctypes.WinDLL("kernel32")
        mode = wintypes.DWORD()
        if kernel32.GetConsoleMode(console, ctypes.byref(mode)):
            kernel32.SetConsoleMode(console, mode.value | _ENABLE_VIRTUAL_TERMINAL_PROCESSING)
