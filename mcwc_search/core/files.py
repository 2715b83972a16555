"""Reading users' files in whatever encoding they have, and writing files atomically."""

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

# A zero-width joiner or non-joiner between two characters outside ASCII. There it is part of the
# spelling, as in Persian, so it must not be dropped like the other invisible characters.
JOINER = re.compile(r"(?<=[^\0-\x7f\ufeff])([\u200c\u200d])(?=[^\0-\x7f])")
# The two bytes with which every gzip file begins.
GZIP_START = b"\x1f\x8b"
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# UTF-16 without a byte order mark is recognised from this many bytes at the start.
_SAMPLE_BYTES = 4096
# What replaces a character of Unicode's categories "space separator" and "format".
_PLAIN_REPLACEMENTS = {"Zs": " ", "Cf": ""}
# A partial file that has not changed for this long belongs to no running process.
_STALE_SECONDS = 600

replacers: dict[Path, Callable[[Path, Path], object]] = {}
"""Maps a resolved path to the function that `atomic_writer` calls to put a finished file there.

The command line registers its outputs here, so that it can save an old file before replacing it.
Any other path is simply replaced.
"""


def data_folder(name: str) -> Path:
    """Find the folder `results` or `instances`.

    A wheel has it inside the package, and a checkout has it beside the package.
    """
    package = Path(__file__).parents[1]
    shipped = package / "_data" / name
    return shipped if shipped.is_dir() else package.parent / name


def read_bytes(path: Path | str, larger_limit: Callable[[bytes], int] | None = None) -> bytes:
    """Read a file, or standard input for "-". Decompress it if it is gzipped, and limit its size.

    If the file is past the usual limit, `larger_limit` is called with the bytes read so far. It
    returns the limit for this kind of file.
    """
    limit = limits.FILE_BYTES
    try:
        with ExitStack() as stack:
            is_stdin = str(path) == "-"
            file: Any = sys.stdin.buffer if is_stdin else stack.enter_context(Path(path).open("rb"))
            # One byte more than the limit tells us whether the file is past it.
            data: bytes = file.read(limit + 1)
            if data.startswith(GZIP_START) and len(data) <= limit:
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
    """The error to raise for a file that could not be read. The caller adds the file's name."""
    # For a folder, Windows says only that permission is denied.
    cause = "Is a directory" if os.path.isdir(path) else error.strerror  # noqa: PTH112
    return InputError(f"cannot be read: {cause}")


def decode(data: bytes, allow_nul: bool = False) -> str:
    """Decode UTF-8, UTF-16, UTF-32 or Windows-1252, and make the line ends and spaces plain.

    >>> decode("0 1\\r\\n".encode("utf-16"))
    '0 1\\n'
    """
    return with_plain_spaces(decode_exactly(data, allow_nul))


def decode_exactly(data: bytes, allow_nul: bool = False) -> str:
    """Like `decode`, but keep every kind of space and every invisible character."""
    text = data.decode(encoding(data), "replace").removeprefix("\ufeff")
    if "\0" in text and not allow_nul:
        raise InputError("this is not a text file: it holds NUL bytes")
    # Old DOS programs end a file with Ctrl-Z.
    return with_plain_line_ends(text).rstrip("\x1a")


def with_plain_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def with_plain_spaces(text: str) -> str:
    """Turn every kind of space into a plain one, and drop invisible formatting characters."""
    if text.isascii():
        return text
    translation = {}
    for character in set(text):
        category = unicodedata.category(character)
        if category in _PLAIN_REPLACEMENTS:
            translation[ord(character)] = _PLAIN_REPLACEMENTS[category]
    # The split gives text, a joiner, text, and so on. Only the text is translated.
    pieces = JOINER.split(text)
    for index in range(0, len(pieces), 2):
        pieces[index] = pieces[index].translate(translation)
    return "".join(pieces)


def encoding(data: bytes) -> str:
    """The name of the encoding that the bytes most likely have."""
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name

    # UTF-16 writes an ASCII character as that byte and a NUL, so most pairs of bytes have one NUL.
    # A file with only a few NULs, or with a run of them, is damaged and is not UTF-16.
    sample = data[:_SAMPLE_BYTES]
    pairs = list(zip(sample[0::2], sample[1::2], strict=False))
    little_endian_pairs = sum(first != 0 and second == 0 for first, second in pairs)
    big_endian_pairs = sum(first == 0 and second != 0 for first, second in pairs)
    if little_endian_pairs > len(pairs) / 2:
        return "utf-16-le"
    if big_endian_pairs > len(pairs) / 2:
        return "utf-16-be"

    if data.isascii():
        return "utf-8"
    # Excel saves a CSV in Windows-1252, whose letters outside ASCII are seldom valid UTF-8. A file
    # in UTF-8 still has some valid ones even if it is damaged.
    has_utf_8_letters = not data.decode(errors="ignore").isascii()
    return "utf-8" if has_utf_8_letters else "cp1252"


def is_stream(path: Path) -> bool:
    """Whether the path is a pipe or a device. We must write into that, and never replace it."""
    if not path.exists():
        return False
    # /dev/stdout looks like a regular file when the shell has redirected it to one.
    return not path.is_file() or str(path).startswith(("/dev/std", "/dev/fd/"))


@contextmanager
def atomic_writer(path: Path | str) -> Iterator[BinaryIO]:
    """Open a file for writing, so that it appears under its name only once it is complete.

    The bytes go to a hidden *partial* file in the same folder, which is renamed when the block
    ends without an error. If that replaces an older file, the permissions stay as they were.
    """
    path = Path(path)
    try:
        if is_stream(path):
            with path.open("ab") as file:
                yield file
            return
        target = path.resolve()
        # A long name is cut, so that the file system still accepts it with the additions.
        partial = target.with_name(f".{target.name[:100]}.{os.urandom(6).hex()}.partial")
        try:
            with partial.open("xb") as file:
                # There may be no old file, and some file systems have no modes.
                with suppress(OSError):
                    shutil.copymode(target, partial)
                yield file
                file.flush()
                os.fsync(file.fileno())
            put_in_place = replacers.get(target, sharing.replace)
            put_in_place(partial, target)
        finally:
            partial.unlink(missing_ok=True)
    except BrokenPipeError:
        # The reader has gone, as `head` does. That is no fault of the path.
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error


def move_aside(path: Path, label: str) -> Path:
    """Rename book.csv to book-LABEL.csv, or to book-LABEL-2.csv and so on if that name is taken."""
    aside = path.with_stem(f"{path.stem}-{label}")
    number = 1
    while aside.exists():
        number += 1
        aside = path.with_stem(f"{path.stem}-{label}-{number}")
    try:
        sharing.replace(path, aside)
    except OSError as error:
        raise InputError(f"cannot move {path} aside: {error.strerror}") from error
    return aside


def write_text(path: Path | str, text: str) -> None:
    with atomic_writer(path) as file:
        file.write(text.encode())


def require_writable(path: Path) -> None:
    """Refuse a path that cannot be written. Call this before spending time on its content."""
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
    """Delete the partial files that a killed run left behind."""
    for partial in folder.glob(".*.partial"):
        with suppress(OSError):
            if partial.stat().st_mtime < time.time() - _STALE_SECONDS:
                partial.unlink()
