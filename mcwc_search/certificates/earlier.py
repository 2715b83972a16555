"""Looking at the certificate that a file already holds, so that no smaller code overwrites it."""

from contextlib import suppress
from pathlib import Path

from mcwc_search.certificates.verification import read_holes, read_parameters
from mcwc_search.core import files, records
from mcwc_search.core.errors import McwcError
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell


def size_in(path: Path, parameters: Parameters, holes: HoleType | None = None) -> int:
    """The size that the file states, if it is a certificate for this cell and these holes, or 0."""
    # Reading a pipe or a terminal would wait for input.
    if not path.exists() or files.is_stream(path):
        return 0
    with suppress(McwcError):
        record = records.load(path)
        stated = read_parameters(record)
        if Cell.of(stated) == Cell.of(parameters) and read_holes(record, stated) == holes:
            return record.number("size")
    return 0
