"""Writing a code's words in other people's formats, a batch at a time."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import get_args

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core.code import Code, chunks
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.request import Format
from mcwc_search.formats.writing import brouwer, matrix, nested, plain, rounds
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
}
FORMATS_WITH_A_GROUP = ("base-words", "gap", "sage", "orbits")
# These formats spell out every bit of a word, and not only the positions of its 1s.
_SPELT_OUT = ("bits", "hex", "matrix")
# The size of a batch trades memory for speed. In LaTeX a batch is a paragraph.
_BATCH_POSITIONS = 2**16
_BATCH_BITS = 2**20
_PARAGRAPH_POSITIONS = 2**12


def export(
    certificate: Certificate, format: Format, report: Report, group: ExportedGroup
) -> Iterator[bytes]:
    """The file's bytes, in pieces. Only the `FORMATS_WITH_A_GROUP` write the group."""
    if format not in get_args(Format):
        raise InputError(f"the format must be one of {', '.join(get_args(Format))}")
    if format in ("cnf", "drat"):
        return (line.encode() for line in proof_file(certificate, format))
    if format == "orbits":
        return brouwer.write_orbits(certificate.code, group)
    if format == "base-words":
        return write_base_words(certificate, group)
    if format in ("gap", "sage"):
        write_program = nested.write_gap if format == "gap" else nested.write_sage
        return write_program(certificate.code, _batches(certificate.code, format, report), group)
    if format in ("matrix", "rounds"):
        return write_book(certificate.code, format, Labels(), report)
    if format in _SPELT_OUT:
        require_writable_as_bits(certificate.code)
    return _WRITERS[format](certificate.code, _batches(certificate.code, format, report))


def write_book(
    code: Code, format: Format, labels: Labels, report: Report = silent, delimiter: str = ","
) -> Iterator[bytes]:
    """The bytes of a codebook, in one of the two formats in which words have names."""
    require_writable_as_bits(code)
    if format == "matrix":
        return matrix.write(code, _batches(code, format, report), labels, delimiter)
    if format == "rounds":
        return rounds.write(code, _batches(code, format, report), labels)
    raise InputError(f"a codebook's format is matrix or rounds, not {format!r}")


def changes_to(labels: Labels, format: Format) -> list[str]:
    """A sentence on each thing that a book cannot keep in this format as it was given."""
    changes = matrix.changes_to(labels) if format == "matrix" else rounds.changes_to(labels)
    if labels.replaced_columns:
        shown = ", ".join(labels.replaced_columns)[:60]
        changes.append(f"the words are written as bits, in place of the columns {shown}")
    return changes


def delimiter_for(path: Path | None) -> str:
    """The delimiter of a matrix, as the ending of its file's name says."""
    return "\t" if path and path.suffix.lower() == ".tsv" else ","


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
