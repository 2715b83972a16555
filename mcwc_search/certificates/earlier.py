"""The certificate that a file already holds, which a smaller code must not destroy."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from mcwc_search.certificates.verification import read_parameters
from mcwc_search.core import files, records
from mcwc_search.core.errors import InputError, McwcError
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


def set_aside_larger(path: Path, parameters: Parameters, new_size: int) -> str | None:
    """Move a certificate for a larger code to a free name beside it, and tell where it went."""
    size = size_in(path, parameters)
    if size <= new_size:
        return None
    held = path.resolve() if path.is_symlink() else path
    stems = (f"{held.stem}-{size}-words{f'-{n}' * (n > 1)}" for n in count(1))
    aside = next(free for free in map(held.with_stem, stems) if not free.exists())
    try:
        held.rename(aside)
    except OSError as error:
        raise InputError(
            f"cannot move the larger code in {path} aside: {error.strerror}"
        ) from error
    return f"{path} held {size:,} words, more than these {new_size:,}; that file is now {aside}"
