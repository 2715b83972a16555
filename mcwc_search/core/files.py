"""The one place that reads users' text files, and the one that writes files."""

import codecs
import gzip
import io
import os
import re
import shutil
import sys
import time
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from mcwc_search.core import limits, sharing
from mcwc_search.core.errors import InputError

# Between letters outside ASCII, as in Persian, an invisible joiner is part of the spelling.
JOINER = re.compile(r"(?<=[^\0-\x7f\ufeff])([\u200c\u200d])(?=[^\0-\x7f])")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

replacers: dict[Path, Callable[[Path, Path], object]] = {}
"""For a resolved path, the function that puts a finished file in its place.

The command line registers its outputs here, so that it can save an old file first.
"""


def data_folder(name: str) -> Path:
    """`results` or `instances`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parents[1]
    shipped = package / "_data" / name
    return shipped if shipped.is_dir() else package.parent / name


def read_bytes(path: Path | str, larger_limit: Callable[[bytes], int] | None = None) -> bytes:
    """A file, or standard input for "-", with gzip undone and the size limit applied.

    If a file is past the usual limit, `larger_limit` is given its start, and may allow it more.
    """
    limit = limits.FILE_BYTES
    try:
        with ExitStack() as stack:
            is_stdin = str(path) == "-"
            file: Any = sys.stdin.buffer if is_stdin else stack.enter_context(Path(path).open("rb"))
            data: bytes = file.read(limit + 1)
            if data.startswith(b"\x1f\x8b") and len(data) <= limit:
                file = gzip.GzipFile(fileobj=io.BytesIO(data))
                data = file.read(limit + 1)
            if len(data) > limit and larger_limit:
                limit = larger_limit(data)
                data += file.read(limit + 1 - len(data))
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from error
    except OSError as error:
        raise unreadable(path, error) from error
    if len(data) > limit:
        raise InputError(f"the file is past the limit of {limit:,} bytes")
    return data


def unreadable(path: Path | str, error: OSError) -> InputError:
    # For a folder, Windows says only that permission is denied.
    cause = "Is a directory" if os.path.isdir(path) else error.strerror  # noqa: PTH112
    return InputError(f"cannot be read: {cause}")


def decode(data: bytes, allow_nul: bool = False) -> str:
    """Text with "\\n" line ends and plain spaces, from UTF-8, UTF-16, UTF-32 or Windows-1252.

    >>> decode("0 1\\r\\n".encode("utf-16"))
    '0 1\\n'
    """
    return with_plain_spaces(decode_exactly(data, allow_nul))


def decode_exactly(data: bytes, allow_nul: bool = False) -> str:
    """As `decode`, but every kind of space and every invisible character stays."""
    text = data.decode(encoding(data), "replace").removeprefix("\ufeff")
    if "\0" in text and not allow_nul:
        raise InputError("this is not a text file: it holds NUL bytes")
    # Old DOS programs end a file with Ctrl-Z.
    return with_plain_line_ends(text).rstrip("\x1a")


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def with_plain_spaces(text: str) -> str:
    """Every kind of space becomes a plain one, and invisible formatting characters are dropped."""
    if text.isascii():
        return text
    replacements = {"Zs": " ", "Cf": ""}
    kinds = {ord(character): unicodedata.category(character) for character in set(text)}
    table = {code: replacements[kind] for code, kind in kinds.items() if kind in replacements}
    # The split puts the joiners, which must stay, at the odd places.
    pieces = JOINER.split(text)
    pieces[::2] = [piece.translate(table) for piece in pieces[::2]]
    return "".join(pieces)


def encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # In UTF-16 most pairs of bytes hold one NUL. A few NULs, or a run of them, are damage.
    pairs = list(zip(data[:4096:2], data[1:4096:2], strict=False))
    if 2 * sum(first != 0 and second == 0 for first, second in pairs) > len(pairs):
        return "utf-16-le"
    if 2 * sum(first == 0 and second != 0 for first, second in pairs) > len(pairs):
        return "utf-16-be"
    # Excel saves a CSV in Windows-1252. Damaged UTF-8 keeps some letters outside ASCII.
    return "cp1252" if not data.isascii() and data.decode(errors="ignore").isascii() else "utf-8"


def is_stream(path: Path) -> bool:
    """Whether it is a pipe or a device, which cannot be swapped in and must not be replaced."""
    return path.exists() and (not path.is_file() or str(path).startswith(("/dev/std", "/dev/fd/")))


@contextmanager
def atomic_writer(path: Path | str) -> Iterator[BinaryIO]:
    """A file that appears under its name only once it is whole. It keeps an old file's mode."""
    path = Path(path)
    try:
        if is_stream(path):
            with path.open("ab") as file:
                yield file
            return
        target = path.resolve()
        partial = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.partial")
        try:
            with partial.open("xb") as file:
                # There may be no old file, and some file systems have no modes.
                with suppress(OSError):
                    shutil.copymode(target, partial)
                yield file
                file.flush()
                os.fsync(file.fileno())
            replacers.get(target, sharing.replace)(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def move_aside(path: Path, label: str) -> Path:
    """Give the file a free name beside its own, such as book-LABEL.csv or book-LABEL-2.csv."""
    aside, number = path.with_stem(f"{path.stem}-{label}"), 2
    while aside.exists():
        aside, number = path.with_stem(f"{path.stem}-{label}-{number}"), number + 1
    try:
        sharing.replace(path, aside)
    except OSError as error:
        raise InputError(f"cannot move {path} aside: {error.strerror}") from error
    return aside


def write_text(path: Path | str, text: str) -> None:
    with atomic_writer(path) as file:
        file.write(text.encode())


def require_writable(path: Path) -> None:
    """Refuse an output path before any time is spent on what it should hold."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {error.strerror}") from error


def remove_stale_partials(folder: Path) -> None:
    """Clear what a killed run left behind. Recent files may belong to a run that is still going."""
    for partial in folder.glob(".*.partial"):
        with suppress(OSError):
            if partial.stat().st_mtime < time.time() - 600:
                partial.unlink()
