"""The atlas's files: a version line, then one line a cell. docs/atlas.md gives the format."""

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
_NUMBERS = re.compile(r"\d+")


@dataclass(frozen=True)
class Line:
    """A figure for the cell `spec`, and in `text` the JSON object that backs it.

    >>> print(line := Line.of("A(7,4,3)", 7, {"construction": "steiner"}))
    A(7,4,3) 7 {"construction":"steiner"} ...
    >>> Line.parse(str(line)) == line, Line.parse(str(line).replace(" 7 ", " 8 "))
    (True, None)
    """

    spec: str
    value: int
    text: str
    place: str = field(default="a new entry", compare=False)

    @classmethod
    def of(cls, cell: object, value: int, fields: Json) -> "Line":
        return cls(str(cell), value, json.dumps(fields, separators=(",", ":")))

    @classmethod
    def parse(cls, written: str, place: str = "") -> "Line | None":
        """None unless the line is whole and its checksum agrees."""
        try:
            spec, value, rest = written.split(maxsplit=2)
            text, checksum = rest.rsplit(maxsplit=1)
            line = cls(spec, int(value), text, place)
        except ValueError:
            return None
        return line if line.value >= 0 and line.checksum == checksum.lower() else None

    @property
    def checksum(self) -> str:
        return f"{zlib.crc32(f'{self.spec} {self.value} {self.text}'.encode()):08x}"

    @property
    def record(self) -> Record:
        return read_record(self.text)

    def __str__(self) -> str:
        return f"{self.spec} {self.value} {self.text} {self.checksum}"


class AtlasFile:
    """One file. Comments and damaged lines are `kept`, and written back as they were."""

    def __init__(self, path: Path, prefers_small: bool = False) -> None:
        self.path, self.prefers_small = path, prefers_small
        self.lines: dict[str, Line] = {}
        self.kept: list[str] = []
        self.damage: list[str] = []
        self._stamp: tuple[int, ...] = ()

    def refresh(self) -> bool:
        """Read the file if it is not as we last saw it, and tell whether that was so."""
        if (stamp := self._current_stamp()) == self._stamp:
            return False
        read = _parsed(self.path, self.prefers_small, self._text() if stamp else "")
        self.lines, self.kept, self.damage = dict(read.lines), list(read.kept), list(read.damage)
        self._stamp = stamp
        return True

    def is_better(self, line: Line, other: Line) -> bool:
        return line.value < other.value if self.prefers_small else line.value > other.value

    def put(self, line: Line) -> None:
        """A line that claims as much as its successor did not hold, and stays as a comment."""
        old = self.lines.get(line.spec)
        if old and old != line and not self.is_better(line, old):
            self.kept.append(f"# did not hold: {old}")
        self.lines[line.spec] = line

    def write(self) -> None:
        lines = map(str, sorted(self.lines.values(), key=_order))
        text = "\n".join([f"{_HEADING}{VERSION}", *lines, *self.kept, ""])
        limits.require_within(f"bytes in {self.path}", len(text), limits.FILE_BYTES)
        files.write_text(self.path, text)
        self._stamp = self._current_stamp()

    def _current_stamp(self) -> tuple[int, ...]:
        if not self.path.exists():
            return ()
        status = self.path.stat()
        return status.st_ino, status.st_mtime_ns, status.st_size

    def _text(self) -> str:
        with blaming(self.path):
            # A run of NUL bytes, as a crash of the machine leaves, must cost only its own lines.
            return files.decode(files.read_bytes(self.path), allow_nul=True)

    def _take(self, written: str, place: str) -> None:
        version = written.removeprefix(_HEADING)
        if version != written and version.isdecimal():
            if version != str(VERSION):
                raise InputError(f"{place}: this is format {version[:20]}, and we read {VERSION}")
        elif written.startswith("#"):
            self.kept.append(written)
        elif line := Line.parse(written, place):
            # Two lines for a cell come of joining two files.
            if line.spec not in self.lines or self.is_better(line, self.lines[line.spec]):
                self.lines[line.spec] = line
        elif written:
            self.kept.append(written)
            self.damage.append(f"{place} is damaged, and not used: {written[:30]!r}")


@lru_cache(maxsize=10)
def _parsed(path: Path, prefers_small: bool, text: str) -> AtlasFile:
    """Each call of the API opens the atlas anew, and mostly finds the same text."""
    file = AtlasFile(path, prefers_small)
    for number, written in enumerate(text.split("\n"), 1):
        file._take(written.strip(), f"{path}, line {number}")
    return file


def _order(line: Line) -> tuple[str, list[int]]:
    return line.spec[0], [int(number[:20]) for number in _NUMBERS.findall(line.spec)]


def read_record(text: str) -> Record:
    record = Record(records.loads(text), "entry")
    records.require_plain_numbers(record)
    return record


def packed(text: str) -> str:
    """The text, compressed and in Base64.

    >>> unpacked(packed("1 2 0"))
    '1 2 0'
    """
    filters = [{"id": lzma.FILTER_LZMA1, "dict_size": 2**20, "pb": 0}]
    data = lzma.compress(text.encode(), lzma.FORMAT_ALONE, filters=filters)
    return base64.b64encode(data).decode()


def unpacked(text: str, limit: int = limits.FILE_BYTES) -> str:
    reader = lzma.LZMADecompressor(memlimit=limits.FILE_BYTES)
    try:
        plain = reader.decompress(base64.b64decode(text), limit).decode()
    except (ValueError, lzma.LZMAError) as error:
        raise InputError("its packed data cannot be read") from error
    if not reader.eof:
        raise InputError("its packed data is cut short, or past the limit")
    return plain
