"""Writing a codebook in one of the formats in which words have names, and what to tell the user."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal, get_args

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.spots import headed_spots, spots_in_rounds
from mcwc_search.formats.writing import for_merlin, matrix, rounds
from mcwc_search.formats.writing.batches import Batches, require_writable_as_bits

BookFormat = Literal["matrix", "merlin", "rounds", "symbols"]


def write(
    code: Code, batches: Batches, format: str, labels: Labels, delimiter: str
) -> Iterator[bytes]:
    require_writable_as_bits(code)
    if format == "matrix":
        return matrix.write(code, batches, labels, delimiter)
    if format == "merlin":
        return matrix.write(code, batches, for_merlin.plain_labels(labels), ",")
    if format == "symbols":
        return matrix.write_symbols(code, batches, labels, delimiter)
    if format == "rounds":
        return rounds.write(code, batches, labels)
    formats = ", ".join(get_args(BookFormat))
    raise InputError(f"a codebook's format is one of {formats}, not {format!r}")


def delimiter_for(path: Path | None) -> str:
    """The delimiter of a table, as the ending of its file's name says."""
    return "\t" if path and path.suffix.lower() == ".tsv" else ","


def notes_on(spec: Parameters, labels: Labels, format: str, delimiter: str) -> list[str]:
    """A sentence on each thing that this format changes, or that another program will not read."""
    notes = []
    if format == "merlin":
        notes += for_merlin.left_out(labels)
        labels, delimiter = for_merlin.plain_labels(labels), ","
    notes += rounds.changes_to(labels) if format == "rounds" else matrix.changes_to(labels)
    if format == "symbols":
        # Other words cannot be written as symbols at all, as the writer will say.
        return notes + _notes_on_symbols(labels) if set(spec.weights) == {1} else []
    notes += _notes_on_bits(spec, labels)
    notes += _notes_on_rounds(spec, labels, format)
    if format != "rounds":
        notes += for_merlin.warnings(labels, delimiter)
    return notes


def _notes_on_symbols(labels: Labels) -> list[str]:
    notes = []
    keeps_its_columns = labels.spelling and labels.spelling.headings
    if labels.given_word_headings and not keeps_its_columns:
        shown = ", ".join(labels.given_word_headings)[:60]
        notes.append(f"the words are written as symbols, in place of the columns {shown}")
    if not labels.spelling:
        notes.append("the symbols are numbers from 0; --alphabet gives letters, such as ACGT")
    elif list(labels.spelling.names) != sorted(labels.spelling.names):
        alphabet = ",".join(labels.spelling.names)[:80]
        notes.append(
            f"the book does not show its symbols' order: read it with --alphabet {alphabet}"
        )
    if labels.channels:
        notes.append("--channels has no effect on a table of symbols")
    return notes


def _notes_on_bits(spec: Parameters, labels: Labels) -> list[str]:
    notes = []
    if labels.replaced_columns:
        shown = ", ".join(labels.replaced_columns)[:60]
        notes.append(f"the words are written as bits, in place of the columns {shown}")
    if labels.spelling and labels.spelling.names:
        q, names = max(spec.lengths), labels.spelling.names
        legend = f"the positions of each part stand for {', '.join(names[:q])[:80]}, in this order"
        if len(names) < q:
            legend += f"; to write symbols, give all {q} of them with --alphabet"
        notes.append(legend)
    return notes


def _notes_on_rounds(spec: Parameters, labels: Labels, format: str) -> list[str]:
    given_spots = headed_spots(labels.bit_headings)
    if not labels.channels:
        if format == "rounds" and len(spec.lengths) == 1 and not given_spots:
            return [f"all {spec.length} positions are in one round; --channels K puts K in each"]
        return []
    if format != "rounds" and labels.has_own_bit_headings:
        return ["the bits keep their headings, so this table does not show the rounds"]

    notes = []
    if given_spots and given_spots != spots_in_rounds(spec.length, labels.channels):
        notes.append("--channels changes the rounds that the given book had")
    if in_last_round := spec.length % labels.channels:
        notes.append(f"the last round has only {in_last_round} of the {labels.channels} channels")
    return notes
