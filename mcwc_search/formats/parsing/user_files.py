"""Opening a user's file of words, names or bounds, be it text, a workbook or a NumPy array."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from mcwc_search.core import files, limits
from mcwc_search.formats.parsing import workbook

NPY_MAGIC = b"\x93NUMPY"
# A row of a codebook has a run of at least eight bits, or it is one of starfish's mappings.
_ROW_OF_A_BOOK = re.compile(rb'[,\t][01](?:[,\t]?[01]){7}|"codeword": \[\{"r": ')
_BYTES_THAT_SHOW_A_BOOK = 2**22


@dataclass(frozen=True)
class UserFile:
    """The contents of a file. A workbook has become the text of one of its sheets."""

    exact_text: str = ""
    """Every character of the file, so that a grown book can repeat it. Empty for an `array`."""
    array: bytes | None = None
    """The bytes of a `.npy` file."""
    other_sheets: tuple[str, ...] = ()
    is_windows_text: bool = False
    """Whether the file was no UTF-8, and was read as Windows-1252."""

    @cached_property
    def text(self) -> str:
        """The text to read: each kind of space is a plain one, and invisible marks are gone."""
        return files.with_plain_spaces(self.exact_text)

    @property
    def sheets_left_out(self) -> list[str]:
        """A sentence for each sheet of a workbook that was not read."""
        return [f"the sheet {name[:40]!r} is left out" for name in self.other_sheets]


def open_user_file(path: Path | str) -> UserFile:
    """Read a file, or standard input for "-". A codebook may be larger than any other file."""
    data = files.read_bytes(path, _size_limit)
    if data.startswith(NPY_MAGIC):
        return UserFile(array=data)
    if workbook.is_workbook(data):
        text, other_sheets = workbook.read_workbook(data)
        return UserFile(files.with_plain_line_ends(text), other_sheets=tuple(other_sheets))
    return UserFile(files.decode_exactly(data), is_windows_text=files.encoding(data) == "cp1252")


def _size_limit(start: bytes) -> int:
    """The most bytes that a file with this start may have."""
    first_lines = start[:_BYTES_THAT_SHOW_A_BOOK]
    has_names = re.search(rb"[A-Za-z]", first_lines) and not start.startswith(NPY_MAGIC)
    is_book = has_names and _ROW_OF_A_BOOK.search(first_lines)
    return limits.CODEBOOK_BYTES if is_book else limits.FILE_BYTES
