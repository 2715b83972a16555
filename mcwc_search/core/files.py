"""The one place that reads users' text files, and the one that writes files."""

import codecs
import gzip
import io
import os
import re
import sys
import time
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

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


def data_folder(name: str) -> Path:
    """`results` or `instances`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parents[1]
    shipped = package / "_data" / name
    return shipped if shipped.is_dir() else package.parent / name


def read_bytes(path: Path | str) -> bytes:
    """A file, or standard input for "-", with gzip undone and the size limit applied."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
        if data.startswith(b"\x1f\x8b") and len(data) <= limits.FILE_BYTES:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from error
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is past the limit of {limits.FILE_BYTES:,} bytes")
    return data


def decode(data: bytes, allow_nul: bool = False) -> str:
    """Text with "\\n" line ends and plain spaces, from UTF-8, UTF-16, UTF-32 or Windows-1252.

    >>> decode("0 1\\r\\n".encode("utf-16"))
    '0 1\\n'
    """
    text = data.decode(encoding(data), "replace")
    if "\0" in text and not allow_nul:
        raise InputError("this is not a text file: it holds NUL bytes")
    if not text.isascii():
        odd = {ord(c): unicodedata.category(c) for c in set(text)}
        plain = {"Zs": " ", "Cf": ""}
        table = {c: plain[kind] for c, kind in odd.items() if kind in plain}
        pieces = JOINER.split(text)
        pieces[::2] = [piece.translate(table) for piece in pieces[::2]]
        text = "".join(pieces)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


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
    """A file that appears under its name only once it is whole."""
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
                yield file
                file.flush()
                os.fsync(file.fileno())
            sharing.replace(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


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
