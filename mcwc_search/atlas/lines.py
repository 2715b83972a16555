"""Reading and writing the atlas's files. docs/atlas-format.md gives the format.

A file has a heading with the format's version, and then one line for each cell. Every line ends
in a checksum, so that damage to a file costs only the lines that it touches.
"""

import base64
import json
import lzma
import re
import zlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from mcwc_search.core import files, limits, records
from mcwc_search.core.errors import InputError, blaming
from mcwc_search.core.records import Json, Record

VERSION = 1
_HEADING = "# mcwc-search atlas, format "
_NUMBER = re.compile(r"\d+")


@dataclass(frozen=True)
class Line:
    """One line of a file: a cell, a figure for it, and the JSON object that backs the figure.

    >>> line = Line.of("A(7,4,3)", 7, {"construction": "steiner"})
    >>> print(line)
    A(7,4,3) 7 {"construction":"steiner"} ...
    >>> Line.parse(str(line)) == line
    True
    >>> Line.parse(str(line).replace(" 7 ", " 8 ")) is None
    True
    """

    spec: str
    value: int
    text: str
    """The JSON object, which is parsed only when it is needed."""
    place: str = field(default="a new entry", compare=False)
    """The file and the line number, for messages."""

    @classmethod
    def of(cls, cell: object, value: int, fields: Json) -> "Line":
        return cls(str(cell), value, json.dumps(fields, separators=(",", ":")))

    @classmethod
    def parse(cls, written: str, place: str = "") -> "Line | None":
        """The line that is written so, or None unless it is whole and its checksum agrees."""
        try:
            spec, value, rest = written.split(maxsplit=2)
            text, checksum = rest.rsplit(maxsplit=1)
            line = cls(spec, int(value), text, place)
        except ValueError:
            return None
        return line if line.value >= 0 and line.checksum == checksum.lower() else None

    @property
    def checksum(self) -> str:
        content = f"{self.spec} {self.value} {self.text}"
        return f"{zlib.crc32(content.encode()):08x}"

    @property
    def record(self) -> Record:
        return read_record(self.text)

    def __str__(self) -> str:
        return f"{self.spec} {self.value} {self.text} {self.checksum}"


class AtlasFile:
    """One file, which need not exist. It is empty until `refresh` has read it.

    Attributes:
        prefers_small: Whether a smaller figure is the better one, as for an upper bound.
        lines: The best line for each cell, under its SPEC.
        kept: The comments and the damaged lines, which are written back as they were.
        damage: A message for each damaged line.
    """

    def __init__(self, path: Path, prefers_small: bool = False) -> None:
        self.path, self.prefers_small = path, prefers_small
        self.lines: dict[str, Line] = {}
        self.kept: list[str] = []
        self.damage: list[str] = []
        self._stamp: tuple[int, ...] = ()

    def refresh(self) -> bool:
        """Read the file if it has changed since we last read or wrote it. Return whether it had."""
        stamp = self._current_stamp()
        if stamp == self._stamp:
            return False
        parsed = _parsed(self.path, self.prefers_small, self._text() if stamp else "")
        # The parsed file is shared through a cache, so we take copies.
        self.lines = dict(parsed.lines)
        self.kept = list(parsed.kept)
        self.damage = list(parsed.damage)
        self._stamp = stamp
        return True

    def is_better(self, line: Line, other: Line) -> bool:
        return line.value < other.value if self.prefers_small else line.value > other.value

    def put(self, line: Line) -> None:
        """Make this the line for its cell.

        If the old line stated as much or more, it is replaced only because it was false. It then
        stays as a comment, so that nothing of the user's is lost.
        """
        old = self.lines.get(line.spec)
        if old and old != line and not self.is_better(line, old):
            self.kept.append(f"# did not hold: {old}")
        self.lines[line.spec] = line

    def write(self) -> None:
        in_order = sorted(self.lines.values(), key=_order_in_file)
        written = [f"{_HEADING}{VERSION}", *map(str, in_order), *self.kept]
        text = "\n".join(written) + "\n"
        limits.require_within(f"bytes in {self.path}", len(text), limits.FILE_BYTES)
        files.write_text(self.path, text)
        self._stamp = self._current_stamp()

    def _current_stamp(self) -> tuple[int, ...]:
        """Some numbers that change when the file does. For a missing file there are none."""
        if not self.path.exists():
            return ()
        status = self.path.stat()
        return status.st_ino, status.st_mtime_ns, status.st_size

    def _text(self) -> str:
        with blaming(self.path):
            # A run of NUL bytes, as a crash of the machine leaves, must cost only its own lines.
            return files.decode(files.read_bytes(self.path), allow_nul=True)

    def _read_line(self, written: str, place: str) -> None:
        if not written:
            return
        version = written.removeprefix(_HEADING)
        if written.startswith(_HEADING) and version.isdecimal():
            if version != str(VERSION):
                raise InputError(f"{place}: this is format {version[:20]}, and we read {VERSION}")
            return
        if written.startswith("#"):
            self.kept.append(written)
            return
        line = Line.parse(written, place)
        if line is None:
            self.kept.append(written)
            self.damage.append(f"{place} is damaged, and not used: {written[:30]!r}")
        # A cell can have two lines if two files have been joined. The better one counts.
        elif line.spec not in self.lines or self.is_better(line, self.lines[line.spec]):
            self.lines[line.spec] = line


@lru_cache(maxsize=10)
def _parsed(path: Path, prefers_small: bool, text: str) -> AtlasFile:
    """This is cached, since each call of the API opens the atlas anew and mostly finds it alike."""
    file = AtlasFile(path, prefers_small)
    for number, written in enumerate(text.split("\n"), 1):
        file._read_line(written.strip(), f"{path}, line {number}")
    return file


def _order_in_file(line: Line) -> tuple[str, list[int]]:
    """By the SPEC's letter, and then by its numbers. An absurdly long number is cut short."""
    return line.spec[0], [int(digits[:20]) for digits in _NUMBER.findall(line.spec)]


def read_record(text: str) -> Record:
    """Parse a JSON object from an atlas file, within the limits on any JSON that we read."""
    record = Record(records.loads(text), "entry")
    records.require_plain_numbers(record)
    return record


def packed(text: str) -> str:
    """The text, compressed by LZMA and written in Base64, so that it fits in a JSON string.

    >>> unpacked(packed("1 2 0"))
    '1 2 0'
    """
    # "pb": 0 tells the compressor that the data is text, in which bytes have no alignment.
    filters = [{"id": lzma.FILTER_LZMA1, "dict_size": 2**20, "pb": 0}]
    data = lzma.compress(text.encode(), lzma.FORMAT_ALONE, filters=filters)
    return base64.b64encode(data).decode()


def unpacked(text: str, limit: int = limits.FILE_BYTES) -> str:
    """The text that was packed, which may have at most `limit` bytes."""
    reader = lzma.LZMADecompressor(memlimit=limits.FILE_BYTES)
    try:
        plain = reader.decompress(base64.b64decode(text), limit).decode()
    except (ValueError, lzma.LZMAError) as error:
        raise InputError("its packed data cannot be read") from error
    if not reader.eof:
        raise InputError("its packed data is cut short, or past the limit")
    return plain
