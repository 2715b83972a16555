"""Writing a code's words in other people's formats, a batch at a time."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import get_args

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core.code import Code, chunks
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.text import safe_cell
from mcwc_search.formats.headings import BIT_HEADING
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.request import Format
from mcwc_search.formats.writing import brouwer, matrix, nested, plain, rounds
from mcwc_search.formats.writing.batches import Batches, require_writable_as_bits
from mcwc_search.formats.writing.proof_files import proof_file

_WRITERS: dict[str, Callable[[Code, Batches], Iterator[bytes]]] = {
    "blocks": plain.write_blocks,
    "bits": plain.write_bits,
    "symbols": plain.write_symbols,
    "csv": plain.write_csv,
    "npy": plain.write_npy,
    "gap": nested.write_gap,
    "sage": nested.write_sage,
    "latex": nested.write_latex,
    "hex": brouwer.write_hex,
}
# The size of a batch trades memory for speed. In LaTeX a batch is a paragraph.
_BATCH_POSITIONS = 2**16
_BATCH_BITS = 2**20
_PARAGRAPH_POSITIONS = 2**12


def export(certificate: Certificate, format: Format, report: Report = silent) -> Iterator[bytes]:
    """The file's bytes, in pieces. `cnf` and `drat` give the two files that drat-trim takes."""
    if format not in get_args(Format):
        raise InputError(f"the format must be one of {', '.join(get_args(Format))}")
    if format in ("cnf", "drat"):
        return (line.encode() for line in proof_file(certificate, format))
    if format == "orbits":
        return brouwer.write_orbits(certificate.code, certificate.made_by.get("generators"))
    if format in ("matrix", "rounds"):
        return write_book(certificate.code, format, Labels(), report)
    if format in ("bits", "hex"):
        require_writable_as_bits(certificate.code)
    return _WRITERS[format](certificate.code, _batches(certificate.code, format, report))


def write_book(
    code: Code, format: Format, labels: Labels, report: Report = silent, delimiter: str = ","
) -> Iterator[bytes]:
    """The formats in which words have names."""
    require_writable_as_bits(code)
    if format == "matrix":
        return matrix.write(code, _batches(code, "bits", report), labels, delimiter)
    if format == "rounds":
        return rounds.write(code, _batches(code, format, report), labels)
    raise InputError(f"a codebook's format is matrix or rounds, not {format!r}")


def changes_to(labels: Labels, format: Format) -> list[str]:
    """A sentence on each thing that a book cannot keep in this format as it was given."""
    changes = _changes_in_format(labels, format)
    if labels.replaced_columns:
        shown = ", ".join(labels.replaced_columns)[:60]
        changes.append(f"the words are written as bits, in place of the columns {shown}")
    return changes


def delimiter_for(path: Path | None) -> str:
    """The delimiter of a matrix, as the ending of its file's name says."""
    return "\t" if path and path.suffix.lower() == ".tsv" else ","


def _changes_in_format(labels: Labels, format: Format) -> list[str]:
    if format == "matrix":
        fields = [key for key in labels.book_fields if key != "version"]
        lost = (
            [f"the fields beside the mappings are not written: {', '.join(fields)[:60]}"]
            if fields
            else []
        )
        cells = [*labels.headings, *labels.bits, *(cell for row in labels.rows for cell in row)]
        unsafe = [cell for cell in cells if safe_cell(cell) != cell]
        reason = "a spreadsheet would compute it, or it holds a control character"
        return lost + [
            f"a cell like {cell[:40]!r} is written as {safe_cell(cell)[:50]}, since {reason}"
            for cell in unsafe[:1]
        ]
    changes = [
        f"the column {labels.headings[column][:40]!r} is written as the field {key[:50]!r}"
        for column, key in rounds.field_names(labels).items()
        if key != labels.headings[column].strip()
    ]
    if labels.wording.has_comments:
        changes.append("the comments and titles are not written, since JSON has no place for them")
    if len(labels.bits) > 1 and not all(BIT_HEADING.fullmatch(bit.strip()) for bit in labels.bits):
        changes.append("the headings of the bits are not written, since starfish numbers them")
    return changes


def _batches(code: Code, format: Format, report: Report) -> Batches:
    positions = _PARAGRAPH_POSITIONS if format == "latex" else _BATCH_POSITIONS
    if format in ("bits", "hex"):
        positions = _BATCH_BITS * code.parameters.weight // code.parameters.length
    for first, batch in chunks(code.words, positions):
        report(Progress("writing", first, len(code)))
        yield batch
