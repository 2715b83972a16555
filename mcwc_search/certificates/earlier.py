"""The certificate that a file already holds, which a smaller code must not destroy."""

from contextlib import suppress
from pathlib import Path

from mcwc_search.certificates.verification import read_parameters
from mcwc_search.core import files, records
from mcwc_search.core.errors import McwcError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell


def size_in(path: Path, parameters: Parameters) -> int:
    """The size that the file states, if it is a certificate for these parameters, or else 0."""
    if path.exists() and not files.is_stream(path):
        with suppress(McwcError):
            record = records.load(path)
            if Cell.of(read_parameters(record)) == Cell.of(parameters):
                return record.number("size")
    return 0
