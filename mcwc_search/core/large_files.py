"""Reading a text file that is too large to hold in memory, such as a solver's model."""

import gzip
import sys
import zlib
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager
from io import BufferedReader
from pathlib import Path
from typing import Any

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError

# A multiple of four, so that no block ends inside a UTF-16 character.
_BLOCK_BYTES = 2**22


def read_lines(path: Path | str) -> Generator[str, None, None]:
    """The lines of a file, or of standard input for "-". They are decoded by `files.decode`."""
    # A block usually ends within a line, which the next block continues.
    unfinished = ""
    for block in _blocks(path):
        *lines, unfinished = (unfinished + files.decode(block)).split("\n")
        limits.require_within("characters in a line", len(unfinished), limits.MODEL_LINE)
        yield from lines
    yield unfinished


def _blocks(path: Path | str) -> Iterator[bytes]:
    with open_bytes(path) as file:
        bytes_read = 0
        while block := file.read(_BLOCK_BYTES):
            bytes_read += len(block)
            limits.require_within("bytes read", bytes_read, limits.MODEL_BYTES)
            yield block


@contextmanager
def open_bytes(path: Path | str) -> Iterator[BufferedReader]:
    """Open a file, or standard input for "-", and decompress it if it is gzipped.

    A failure to read it, also within the block, raises an `InputError`.
    """
    try:
        with ExitStack() as stack:
            file: Any = sys.stdin.buffer
            if str(path) != "-":
                file = stack.enter_context(Path(path).open("rb"))
            if file.peek(len(files.GZIP_START)).startswith(files.GZIP_START):
                file = gzip.GzipFile(fileobj=file)
            yield file
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from error
    except OSError as error:
        raise files.unreadable(path, error) from error
