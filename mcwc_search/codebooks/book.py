"""A codebook: words with names, and the book that more words make of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.codebooks.selection import even_subset, position_uses, shift_ones
from mcwc_search.core import files
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.labels import Labels, NameTable
from mcwc_search.formats.writing.export import changes_to, delimiter_for, write_book

BookFormat = Literal["matrix", "rounds"]


@dataclass(frozen=True, eq=False)
class Codebook:
    """Word i of `code` has the name `names[i]`. `shorter` says what is known of the cell before."""

    code: Code
    _labels: Labels = field(default_factory=Labels)
    shorter: str = ""

    @property
    def names(self) -> list[str]:
        return self._labels.names

    @property
    def uses(self) -> list[int]:
        """The number of words at each position."""
        return list(position_uses(self.code.words, self.code.parameters.length).tolist())

    def __len__(self) -> int:
        return len(self.code)

    def __repr__(self) -> str:
        return f"<Codebook {self.code.parameters}, size {len(self)}>"

    @checks_arguments
    def save(self, path: Path | str, format: BookFormat | None = None) -> None:
        """Without `format`, the file's ending decides."""
        path = Path(path)
        content = pieces(self, format or format_of(path), delimiter_for(path))
        with files.atomic_writer(path) as file:
            file.writelines(content)


def pieces(book: Codebook, format: BookFormat, delimiter: str = ",") -> Iterator[bytes]:
    return write_book(book.code, format, book._labels, delimiter=delimiter)


def with_columns_of(book: Codebook, names: NameTable) -> Codebook:
    return replace(book, _labels=book._labels.with_columns_of(names)) if names.headings else book


def changes_when_written(book: Codebook, format: BookFormat) -> list[str]:
    return changes_to(book._labels, format)


def format_of(path: Path) -> BookFormat:
    if path.suffix.lower() not in ("", ".csv", ".tsv", ".txt", ".json"):
        raise InputError(f"cannot tell the format of {path}: end it in .csv, .tsv or .json")
    return "rounds" if path.suffix.lower() == ".json" else "matrix"


def lengthened(book: Codebook, spec: Parameters) -> Codebook | None:
    """The book with unused positions at the end of each part, if that gives these parts."""
    own, labels = book.code.parameters, book._labels
    if own.weight != spec.weight or own.length > spec.length:
        return None
    if own.length == spec.length or len(spec.lengths) == 1:
        places = np.arange(own.length)
    elif own.weights == spec.weights and np.less_equal(own.lengths, spec.lengths).all():
        places = np.concatenate([s[:n] for s, n in zip(spec.spans, own.lengths, strict=True)])
    else:
        return None
    labels = labels.lengthened(places.tolist(), spec)
    return Codebook(Code.from_supports(spec, places[book.code.words]), labels)


def grown(book: Codebook, stock: Array, names: Sequence[str], blanks: int, seed: int) -> Codebook:
    """With a word from the stock for each name. The last `blanks` are spread evenly themselves."""
    spec, given, rng = book.code.parameters, book.code.words, np.random.default_rng(seed % 2**64)
    new = stock[even_subset(Code(spec, stock), len(names), np.array(book.uses), rng)]
    code = Code(spec, np.vstack([given, new]))
    if not _is_worth_keeping(code, len(given) + len(stock)):
        new = shift_ones(code, len(given), rng).words[len(given) :]
    is_blank = np.zeros(len(new), bool)
    is_blank[even_subset(Code(spec, new), blanks, np.zeros(spec.length, int), rng)] = True
    code = Code(spec, np.vstack([given, new[~is_blank], new[is_blank]]))
    check_code(code)
    return Codebook(code, book._labels.adding(names))


def _is_worth_keeping(code: Code, whole: int) -> bool:
    """A word that leaves a larger code bars several of its words, which a crowded book may need."""
    uses = position_uses(code.words, code.parameters.length)
    spread = max(np.ptp(uses[span.start : span.stop]) for span in code.parameters.spans)
    return bool(spread <= 2 and len(code) < whole < 2 * len(code))
