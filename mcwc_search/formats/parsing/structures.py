"""The rows of a parsed list, be it from a program or from JSON.

Some lists can be taken in two ways: `[1, 2, 4]` is one word, or three words that are a number each.
So each function here gives all the ways, the likeliest first. Its argument `blank` has no rows yet,
but carries what is known of the file, such as its form and its base.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from mcwc_search.core.errors import InputError
from mcwc_search.formats.headings import is_known_heading
from mcwc_search.formats.parsing.syntax import (
    Atom,
    Bracket,
    Flat,
    SyntaxNode,
    entries_of,
    error_at,
    stray_error,
)
from mcwc_search.formats.parsing.wrappers import simplified, unwrap
from mcwc_search.formats.request import AS_SPEC, Doubt, Request, Table
from mcwc_search.formats.rows import Rows, are_bits, cells, rises, sample, tidy

# MATLAB ends a row with a semicolon, or with a line break that no comma stands next to.
_END_OF_MATLAB_ROW = re.compile(r";|(?<![,\s])[ \t]*\n(?!\s*,)")


def possible_rows(file: Bracket, blank: Rows, request: Request) -> Iterable[Rows]:
    """The rows that the file most likely lists, and then other ways to take it."""
    node, length, headings = unwrap(file, request)
    blank = replace(blank, length=length)
    if isinstance(node, Atom):
        raise stray_error(node)
    if isinstance(node, Flat):
        return _single_bracket(node, blank)
    words = [item for item in node.items if isinstance(item, Flat)]
    if node.keys or len(words) < len(node.items):
        return _mixed_items(node, node is file, headings, blank, request)

    # This is the usual case, a list of lists of numbers.
    rows = _with_words(blank, words)
    if headings:
        return [replace(rows, table=Table(lambda: map(cells, rows.texts), headings))]
    return [rows]


def _mixed_items(
    node: Bracket, is_file: bool, headings: list[str] | None, blank: Rows, request: Request
) -> Iterable[Rows]:
    """A list of strings, of calls, of named lists, of lists of lists, or of records."""
    items = [simplified(item, request) for item in node.items]
    flats = [item for item in items if isinstance(item, Flat)]
    brackets = [item for item in items if isinstance(item, Bracket)]
    atoms = [item for item in items if isinstance(item, Atom)]
    if len(atoms) == len(items) and not is_file:
        return _listed_atoms(atoms, blank, have_keys=bool(node.keys))
    if atoms:
        raise stray_error(atoms[0])

    has_records = any(bracket.keys for bracket in brackets)
    if node.keys and not has_records:
        return _named_lists(items, list(node.keys.values()), blank)
    if not brackets:
        return [_with_words(blank, flats)]
    if not has_records and all(map(_is_list_of_lists, brackets)):
        if flats:
            raise error_at(brackets[0], "this bracket is nested unlike the words beside it")
        return _lists_of_lists(brackets, blank)

    # What is left are records, or tuples like ("Actb", [0, 1, 3]). Each is a row of a table.
    keys = list(dict.fromkeys(key for bracket in brackets for key in bracket.keys.values()))
    table = [_cells_of(item, keys) for item in items]
    if keys and node.is_record:
        return _words_or_columns(table, keys, list(node.keys.values()), blank)
    return [_with_table(blank, table, keys or headings)]


def _is_list_of_lists(node: SyntaxNode) -> bool:
    return isinstance(node, Bracket) and all(isinstance(item, Flat) for item in node.items)


def _with_words(blank: Rows, words: list[Flat]) -> Rows:
    texts = tidy([word.text.replace("\n", " ") for word in words])
    # If all the words stand on one line, a message names a word by its number and not its line.
    spans_lines = bool(words) and words[0].line != words[-1].line
    return replace(blank, texts=texts, lines=[word.line for word in words] if spans_lines else ())


def _with_table(blank: Rows, table: list[list[str]], headings: list[str] | None) -> Rows:
    return blank.holding(table, table=Table(lambda: table, headings or ()))


def _single_bracket(flat: Flat, blank: Rows) -> Iterator[Rows]:
    """MATLAB's matrix, or else one word, or else a list of words that are one number each."""
    row_texts = [text for text in _END_OF_MATLAB_ROW.split(flat.text) if text.strip()]
    if len(row_texts) > 1:
        matrix = _with_words(blank, [Flat(text, flat.line) for text in row_texts])
        # Papers write a word of two parts as (0, 1; 5, 7).
        if len(row_texts) == 2:
            cause = "the bracket could be a matrix or one word"
            matrix = matrix.doubted(Doubt(cause, AS_SPEC, "it is a matrix", slight=True))
        yield matrix
    one_word = _with_words(blank, [flat] if row_texts else [])
    yield one_word
    yield replace(one_word, texts=cells(one_word.text))


def _listed_atoms(atoms: list[Atom], blank: Rows, have_keys: bool) -> list[Rows]:
    """Strings like "0011" or numbers like 0x3, which are a word each; or else one word."""
    words = _with_words(blank, [Flat(atom.text, atom.line) for atom in atoms])
    if have_keys:
        return [words.noted("the keys are taken as the words' names")]
    one_word = replace(words, texts=[" ".join(words.texts)], lines=())
    look_like_words = any(len(atom.text) > 1 and not _is_decimal(atom) for atom in atoms)
    return [words, one_word] if look_like_words else [one_word, words]


def _is_decimal(atom: Atom) -> bool:
    return atom.kind == "number" and not atom.text.startswith(("0x", "0b"))


def _named_lists(lists: list[SyntaxNode], names: list[str], blank: Rows) -> Iterable[Rows]:
    """Each list is a word, unless it is a column, as in the dictionary of a data frame."""
    table = [_cells_of(item, keys=[]) for item in lists]
    is_rectangular = len(set(map(len, table))) == 1 and len(names) == len(lists)
    lists_of_words = sum(map(_is_list_of_lists, lists))
    if lists_of_words == 1 and is_rectangular:
        # As in {"gene": ["Actb", "Sox2"], "support": [[0, 1], [2, 3]]}.
        return [_with_table(blank, _transposed(table), names)]
    if lists_of_words:
        shown = ", ".join(names)[:60]
        raise InputError(f"the file has more than one list ({shown}): name one of them words")
    if is_rectangular and table[0]:
        return _words_or_columns(table, None, names, blank)
    return [blank.holding(table)]


def _transposed(table: list[list[str]]) -> list[list[str]]:
    return [list(column) for column in zip(*table, strict=True)]


def _words_or_columns(
    table: list[list[str]], keys: list[str] | None, names: list[str], blank: Rows
) -> Iterator[Rows]:
    """Named lists or records, which are the words, or else the columns of a table of words.

    `table` has a row for each of the `names`. If these are records, `keys` has their own keys.
    """
    by_column = _transposed(table)
    are_columns, is_sure = _are_columns(table, by_column, keys, names)
    ways = [(table, keys, "words"), (by_column, names, "columns")]
    for rows, headings, role in reversed(ways) if are_columns else ways:
        doubt = Doubt("the fields could be words or columns", AS_SPEC, f"they are {role}", is_sure)
        doubted = blank.doubted(doubt)
        yield _with_table(doubted, rows, headings) if headings else doubted.holding(rows)


def _are_columns(
    table: list[list[str]], by_column: list[list[str]], keys: list[str] | None, names: list[str]
) -> tuple[bool, bool]:
    """Whether the named lists are more likely columns, and whether that guess is fairly sure."""
    # pandas numbers its rows, and names its columns. Either may be the outer keys.
    if keys and all(map(str.isdigit, keys)) != all(map(str.isdigit, names)):
        return keys[0].isdigit(), True
    rows_fit, columns_fit = _look_like_words(table), _look_like_words(by_column)
    are_headings = any(name.startswith("bit") or is_known_heading(name) for name in names)
    are_columns = are_headings or (columns_fit and not rows_fit)
    is_toss_up = rows_fit and columns_fit and bool(keys)
    return are_columns, not is_toss_up


def _look_like_words(table: list[list[str]]) -> bool:
    """Whether the rows are bits of one weight, or rising positions."""
    rows = [text.split() for text in tidy(sample(map(" ".join, table)))]
    if are_bits(rows):
        return len({"".join(row).count("1") for row in rows}) == 1
    return all(map(rises, rows))


def _lists_of_lists(brackets: list[Bracket], blank: Rows) -> Iterator[Rows]:
    """Classes of words, as in a resolvable design; or else words that are lists of their parts."""
    lists = [[item for item in bracket.items if isinstance(item, Flat)] for bracket in brackets]
    classes = _with_words(blank, [word for words in lists for word in words])
    if len(lists) > 1:
        cause = "the innermost lists could be words or parts of words"
        classes = classes.doubted(Doubt(cause, AS_SPEC, "they are words", slight=True))
    yield classes
    words_of_parts = [
        Flat(" | ".join(part.text for part in parts), bracket.line)
        for parts, bracket in zip(lists, brackets, strict=True)
    ]
    yield _with_words(blank, words_of_parts)


def _cells_of(record: SyntaxNode, keys: list[str]) -> list[str]:
    """The cells of a list, or those of a record in the order of `keys`."""
    if not isinstance(record, Bracket):
        if keys:
            raise error_at(record, "this list stands among records")
        return entries_of(record)
    texts = [_as_cell(item).replace("\n", " ") for item in record.items]
    if not keys:
        return texts
    by_key = {key: texts[place] for place, key in record.keys.items() if place < len(texts)}
    if len(by_key) != len(texts):
        raise error_at(record, "each field of a record needs a name of its own")
    return [by_key.get(key, "") for key in keys]


def _as_cell(item: SyntaxNode) -> str:
    """A list of lists in a cell is a word with its parts."""
    if not isinstance(item, Bracket):
        return item.text
    parts = [part.text for part in item.items if isinstance(part, Flat)]
    if item.keys or len(parts) < len(item.items):
        raise error_at(item, "this is nested too deeply to be a word")
    return " | ".join(parts)
