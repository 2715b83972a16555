"""Decoding reads: which word of a book each of them was meant to be."""

from collections.abc import Iterator
from pathlib import Path

from numpy.typing import ArrayLike

from mcwc_search.api.verifying import verify_file
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.codebooks.book import Codebook, as_book, decoder_for
from mcwc_search.core.alphabets import chosen_alphabet
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code, as_code
from mcwc_search.core.decoding import Decoder, Decoding
from mcwc_search.core.errors import blaming
from mcwc_search.core.progress import Report, prefixed, silent
from mcwc_search.core.reads import ReadBits
from mcwc_search.formats.interpreting.book_labels import labels_of
from mcwc_search.formats.interpreting.read_files import read_batches
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.request import Request


@checks_arguments
def decode(
    book: Codebook | Code | Certificate | Path | str,
    reads: Path | str | ArrayLike,
    *,
    alphabet: str | None = None,
    report: Report = silent,
) -> Decoding:
    """Find the nearest word to each read, and say whether that word can be believed.

    Args:
        book: A codebook, a code, a certificate, or the path of a file that holds one of them.
        reads: The path of a file of reads, or the reads themselves, as `Code.decode` takes them.
        alphabet: The symbols of a q-ary code in their order, as "ACGT" or "red,green,blue". By
            default they are the book's own.
        report: A function that is called with a `Progress` for each thing in a file that was
            skipped or assumed.

    Returns:
        The name, the distance and the status of each read, in the order of the reads.

    Raises:
        InputError: A file cannot be read, or a read does not have the book's length or symbols.
        InvalidError: The words in the book's file are no code.

    Example:
        >>> code = Code("M(3,4,6,1)", [[0, 5, 10], [3, 4, 9]])
        >>> decoding = decode(code, ["ACG", "TAN", "ACT", "GGT"])
        >>> decoding.names.tolist(), decoding.statuses.tolist()
        (['word-1', 'word-2', 'word-1', ''], ['exact', 'corrected', 'corrected', 'tie'])
    """
    symbols = chosen_alphabet(alphabet)
    if isinstance(book, Path | str):
        book = open_book(book, Request(exact=True, alphabet=symbols), report)
    elif not isinstance(book, Codebook):
        book = as_book(as_code(book), Labels())
    decoder = decoder_for(book, symbols)
    if isinstance(reads, Path | str):
        return decoder.decode_batches(reads_in_file(reads, book, decoder, None, report))
    return decoder.decode(reads)


def open_book(path: Path | str, request: Request, report: Report) -> Codebook:
    """Read and check a book. Unless they are claimed, its parameters are those of its words."""
    with blaming(path):
        file = open_user_file(path)
        code = verify_file(file, request, prefixed(report, f"{path}: ")).code
    return as_book(code, labels_of(file, request, code.parameters))


def reads_in_file(
    path: Path | str, book: Codebook, decoder: Decoder, columns: str | None, report: Report
) -> Iterator[ReadBits]:
    """The reads of a file in batches. Any error or notice starts with the file's name."""
    headings = book._labels.given_word_headings
    with blaming(path):
        report_on_file = prefixed(report, f"{path}: ")
        yield from read_batches(path, decoder.converter, report_on_file, headings, columns)
