"""Writing a code's words in other people's formats, a batch at a time."""

from collections.abc import Callable, Iterator
from typing import get_args

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core.alphabets import Alphabet
from mcwc_search.core.code import Code, chunks
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.request import BOOK_FORMATS, Format
from mcwc_search.formats.spots import require_channels
from mcwc_search.formats.writing import books, brouwer, c_header, nested, plain
from mcwc_search.formats.writing.base_words import write_base_words
from mcwc_search.formats.writing.batches import Batches, require_writable_as_bits
from mcwc_search.formats.writing.groups import ExportedGroup
from mcwc_search.formats.writing.proof_files import proof_file

_WRITERS: dict[str, Callable[[Code, Batches], Iterator[bytes]]] = {
    "blocks": plain.write_blocks,
    "bits": plain.write_bits,
    "symbols": plain.write_symbols,
    "csv": plain.write_csv,
    "npy": plain.write_npy,
    "latex": nested.write_latex,
    "hex": brouwer.write_hex,
    "c": c_header.write_c,
}
FORMATS_WITH_A_GROUP = ("base-words", "gap", "sage", "orbits")
# These formats spell out every bit of a word, and not only the positions of its 1s.
_SPELT_OUT = ("bits", "hex", "c", "matrix", "merlin")
# The size of a batch trades memory for speed. In LaTeX a batch is a paragraph.
_BATCH_POSITIONS = 2**16
_BATCH_BITS = 2**20
_PARAGRAPH_POSITIONS = 2**12


def export(
    certificate: Certificate,
    format: Format,
    report: Report,
    group: ExportedGroup,
    channels: int | None = None,
    alphabet: Alphabet | None = None,
) -> Iterator[bytes]:
    """The file's bytes, in pieces. Only the `FORMATS_WITH_A_GROUP` write the group."""
    if format not in get_args(Format):
        raise InputError(f"the format must be one of {', '.join(get_args(Format))}")
    require_use_for(format, channels, alphabet)
    if format in ("cnf", "drat"):
        return (line.encode() for line in proof_file(certificate, format))
    if format == "orbits":
        return brouwer.write_orbits(certificate.code, group)
    if format == "base-words":
        return write_base_words(certificate, group)
    if format in ("gap", "sage"):
        write_program = nested.write_gap if format == "gap" else nested.write_sage
        return write_program(certificate.code, _batches(certificate.code, format, report), group)
    if format in BOOK_FORMATS:
        return write_book(certificate.code, format, Labels(channels=channels), report)
    if alphabet:
        batches = _batches(certificate.code, format, report)
        return plain.write_letters(certificate.code, batches, alphabet)
    if format in _SPELT_OUT:
        require_writable_as_bits(certificate.code)
    return _WRITERS[format](certificate.code, _batches(certificate.code, format, report))


def write_book(
    code: Code, format: Format, labels: Labels, report: Report = silent, delimiter: str = ","
) -> Iterator[bytes]:
    """The bytes of a codebook, in one of the formats in which words have names."""
    return books.write(code, _batches(code, format, report), format, labels, delimiter)


def require_use_for(format: Format, channels: int | None, alphabet: Alphabet | None) -> None:
    """Refuse a setting that this format would ignore."""
    require_channels(channels)
    if channels and format not in BOOK_FORMATS:
        raise InputError(f"channels go with the formats {', '.join(BOOK_FORMATS)}, not {format}")
    if alphabet and format != "symbols":
        raise InputError(f"an alphabet goes with the format symbols, not {format}")


def _batches(code: Code, format: Format, report: Report) -> Batches:
    """The words, in batches of a size that suits the format. Each batch reports the progress."""
    if format in _SPELT_OUT:
        positions = _BATCH_BITS * code.parameters.weight // code.parameters.length
    elif format == "latex":
        positions = _PARAGRAPH_POSITIONS
    else:
        positions = _BATCH_POSITIONS
    for first, batch in chunks(code.words, positions):
        report(Progress("writing", first, len(code)))
        yield batch
