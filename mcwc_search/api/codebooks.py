"""A codebook of exactly the size asked for, with names, that uses its positions evenly."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from mcwc_search.api.code_search import search_code
from mcwc_search.api.verifying import read_for
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.certificates.certificate import Certificate
from mcwc_search.checks.words import check_code
from mcwc_search.codebooks.book import Codebook, grown, lengthened
from mcwc_search.codebooks.names import new_names, numbered
from mcwc_search.codebooks.shortest import shortest
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code, as_code
from mcwc_search.core.errors import InputError, InvalidError, blaming
from mcwc_search.core.parameters import Parameters, whole
from mcwc_search.core.progress import Progress, Report, prefixed, silent
from mcwc_search.engines.options import CODE_TIME_LIMIT, SearchOptions
from mcwc_search.formats.interpreting.book_labels import labels_of
from mcwc_search.formats.labels import Labels
from mcwc_search.formats.parsing.user_files import open_user_file
from mcwc_search.formats.request import Request


@checks_arguments
def codebook(
    pattern: Parameters | str,
    size: int | None = None,
    *,
    names: Sequence[str] | None = None,
    blanks: int = 0,
    start: Codebook | Code | Certificate | Path | str | None = None,
    seed: int = 0,
    time_limit: float = CODE_TIME_LIMIT,
    report: Report = silent,
) -> Codebook:
    """`size` words or a word for each name, and then `blanks`, from the shortest cell with enough.

    The words of `start`, a book, a code or a file, stay first and count towards `size`. If no
    cell gives enough words, this raises `TooFewWordsError`.

    >>> book = codebook("A(5..9,4,3)", names=["Actb", "Sox2", "Pax6"], blanks=1)
    >>> book, book.names[-1], book.uses, book.shorter
    (<Codebook A(6,4,3), size 4>, 'Blank-1', [2, 2, 2, 2, 2, 2], 'A(5,4,3) has at most 2 words')
    """
    if isinstance(start, Path | str):
        start = read_book(start, pattern, Request(exact=True), report)
    elif isinstance(start, Code | Certificate):
        start = _with_numbered_words(as_code(start), Labels())
    if not time_limit >= 0:
        raise InputError(f"the time limit must not be negative, as {time_limit} is")
    added = _added_names(start.names if start else [], size, names, whole(blanks))
    total, books = len(start or ()) + len(added), _starts(_cells(pattern), start)
    bits = total * books[0].code.parameters.length
    limits.require_within("bits in a codebook", bits, limits.CODEBOOK_BITS)

    def search(given: Code, size: int, seconds: float) -> Certificate | None:
        options, kept = SearchOptions(seed=seed, time_limit=seconds), given if len(given) else None
        spec = given.parameters
        result = search_code(spec, options, report, size=size, start=kept, keep=bool(kept))
        if result.interrupted:
            raise KeyboardInterrupt
        return result.certificate

    atlas = Atlas.open(None, report)
    cell, stock, shorter = shortest([book.code for book in books], total, atlas, search, time_limit)
    report(Progress("choosing words"))
    return replace(grown(books[cell], stock, added, blanks, whole(seed)), shorter=shorter)


def read_book(
    path: Path | str, pattern: Parameters | str, request: Request, report: Report
) -> Codebook:
    """A file's words and names, read for the shortest cell unless they have other parameters."""
    with blaming(path):
        file = open_user_file(path)
        code = read_for(_cells(pattern)[0], file, request, prefixed(report, f"{path}: ")).code
    return _with_numbered_words(code, labels_of(file, request, code.parameters.length))


def _with_numbered_words(code: Code, labels: Labels) -> Codebook:
    unnamed = islice(numbered("word", 1, ()), len(code) - len(labels.rows))
    return Codebook(code, labels.adding(list(unnamed)))


def _cells(pattern: Parameters | str) -> list[Parameters]:
    """The shortest first, and of those the one that corrects most."""
    cells = dict.fromkeys(place.parameters for place in read_pattern(str(pattern)))
    return sorted(cells, key=lambda spec: (spec.length, -spec.distance, spec.weight))


def _starts(cells: list[Parameters], start: Codebook | None) -> list[Codebook]:
    """The given words as a book of each cell that can hold them."""
    if start is None:
        return [Codebook(Code.from_supports(spec, [])) for spec in cells]
    books, fault = [], None
    for book in filter(None, (lengthened(start, spec) for spec in cells)):
        try:
            check_code(book.code)
            books.append(book)
        except InvalidError as error:
            fault = InvalidError(f"in the given book, {error}")
    if not books:
        own = start.code.parameters
        raise fault or InputError(f"the given book is for {own}: ask for that, or for longer parts")
    return books


def _added_names(
    given: list[str], size: int | None, names: Sequence[str] | None, blanks: int
) -> list[str]:
    if size is not None and names is not None:
        raise InputError("give a size or names, not both")
    if size is None and names is None and not (given and blanks):
        raise InputError("say how many words are wanted, with --size N or --names FILE")
    if blanks < 0:
        raise InputError(f"the number of blanks must not be negative, as {blanks} is")
    added = new_names(given, () if names is None else names)
    wanted = len(given) + len(added) if size is None else whole(size)
    if wanted < max(1, len(given)):
        held = f"at least the {len(given):,} words of the given book" if given else "positive"
        raise InputError(f"the size must be {held}, not {wanted}")
    limits.require_within("words in a codebook", wanted + blanks, limits.LISTED_WORDS)
    added += islice(numbered("word", len(given) + 1, given), wanted - len(given) - len(added))
    return [*added, *islice(numbered("Blank", 1, [*given, *added]), blanks)]
