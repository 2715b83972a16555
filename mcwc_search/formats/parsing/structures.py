"""Where the words are in a parsed list, call or record, be it from a program or from JSON."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mcwc_search.core.errors import InputError
from mcwc_search.formats.headings import is_known_heading
from mcwc_search.formats.parsing.syntax import Atom, Bracket, Flat, SyntaxNode
from mcwc_search.formats.parsing.wrappers import at, simplified, stray, unwrap
from mcwc_search.formats.request import AS_SPEC, Doubt, Request, Table
from mcwc_search.formats.rows import Rows, are_bits, cells, rises, sample, tidy


def layouts(file: Bracket, blank: Rows, request: Request) -> Iterator[Rows]:
    """The rows that the file most likely lists, and then other ways to take it."""
    node, length, headings = unwrap(file, request)
    blank = replace(blank, length=length)
    if isinstance(node, Atom):
        raise stray(node)
    if isinstance(node, Flat):
        return _single_bracket(node, blank)
    flats = [item for item in node.items if isinstance(item, Flat)]
    if not node.keys and len(flats) == len(node.items):
        rows = _rows(blank, flats)
        if headings:
            return iter([replace(rows, table=Table(lambda: map(cells, rows.texts), headings))])
        return iter([rows])
    return _mixed_items(node, node is file, headings, blank, request)


def _mixed_items(
    node: Bracket, is_file: bool, headings: list[str] | None, blank: Rows, request: Request
) -> Iterator[Rows]:
    """A list of strings, of calls, of named lists, of lists of lists, or of records."""
    items = [simplified(item, request) for item in node.items]
    flats = [item for item in items if isinstance(item, Flat)]
    brackets = [item for item in items if isinstance(item, Bracket)]
    atoms = [item for item in items if isinstance(item, Atom)]
    if len(atoms) == len(items) and not is_file:
        return _listed_atoms(atoms, node, blank)
    if atoms:
        raise stray(atoms[0])
    has_records = any(bracket.keys for bracket in brackets)
    if node.keys and not has_records:
        return _named_lists(items, node, blank)
    if not brackets:
        return iter([_rows(blank, flats)])
    if not has_records and not any(map(_has_atoms, brackets)):
        if flats:
            raise InputError(f"{at(brackets[0])}this bracket is nested unlike the words beside it")
        return _lists_of_lists(brackets, blank)
    keys = list(dict.fromkeys(key for bracket in brackets for key in bracket.keys.values()))
    table = [_fields(item, keys) for item in items]
    if keys and len(node.keys) == len(items):
        return _either_way(table, keys, list(node.keys.values()), blank)
    return _table(table, keys or headings, blank)


def _has_atoms(bracket: Bracket) -> bool:
    return not all(isinstance(item, Flat) for item in bracket.items)


def _rows(blank: Rows, words: list[Flat]) -> Rows:
    texts = tidy([word.text.replace("\n", " ") for word in words])
    lines = [word.line for word in words] if words and words[0].line != words[-1].line else ()
    return replace(blank, texts=texts, lines=lines)


def _single_bracket(flat: Flat, blank: Rows) -> Iterator[Rows]:
    """MATLAB's matrix, or else one word, or else a list of words that are one number each."""
    texts = [text for text in re.split(r";|(?<![,\s])[ \t]*\n(?!\s*,)", flat.text) if text.strip()]
    if len(texts) > 1:
        doubt = Doubt("the bracket could be a matrix or one word", "it is a matrix", AS_SPEC, True)
        matrix = _rows(blank, [Flat(text, flat.line) for text in texts])
        yield replace(matrix, doubts=(doubt,) if len(texts) == 2 else ())
    yield (word := _rows(blank, [flat] if texts else []))
    yield replace(word, texts=cells(word.text))


def _listed_atoms(atoms: list[Atom], bracket: Bracket, blank: Rows) -> Iterator[Rows]:
    """Strings like "0011" or numbers like 0x3, which are a word each; or else one word."""
    words = _rows(blank, [Flat(atom.text, atom.line) for atom in atoms])
    if bracket.keys:
        return iter([replace(words, notes=("the keys are taken as the words' names",))])
    one_word = replace(words, texts=[" ".join(words.texts)], lines=())
    are_words = any(len(atom.text) > 1 and not _is_decimal(atom) for atom in atoms)
    return iter([words, one_word] if are_words else [one_word, words])


def _is_decimal(atom: Atom) -> bool:
    return atom.kind == "number" and not atom.text.startswith(("0x", "0b"))


def _named_lists(lists: list[SyntaxNode], record: Bracket, blank: Rows) -> Iterator[Rows]:
    """Each field is a word, unless it is a column, as in a data frame's dictionary."""
    table = [_fields(item, []) for item in lists]
    names = list(record.keys.values())
    is_table = len(set(map(len, table))) == 1 and len(names) == len(lists)
    deep = [item for item in lists if isinstance(item, Bracket) and not _has_atoms(item)]
    if len(deep) > 1 or (deep and not is_table):
        shown = ", ".join(names)[:60]
        raise InputError(f"the file has more than one list ({shown}): name one of them words")
    if deep:
        return _table([list(row) for row in zip(*table, strict=True)], names, blank)
    if is_table and table[0]:
        return _either_way(table, None, names, blank)
    return iter([replace(blank, texts=tidy(list(map(" ".join, table))))])


def _either_way(
    table: list[list[str]], keys: list[str] | None, names: list[str], blank: Rows
) -> Iterator[Rows]:
    """Named lists or records, which are the words or else the columns of a table of words."""
    by_column = [list(row) for row in zip(*table, strict=True)]
    ways = [(table, keys, "words"), (by_column, names, "columns")]
    if keys and all(map(str.isdigit, keys)) != all(map(str.isdigit, names)):
        as_columns, slight = keys[0].isdigit(), True
    else:
        regular = [_is_regular(table), _is_regular(by_column)]
        as_columns = any(name.startswith("bit") for name in names)
        as_columns |= any(map(is_known_heading, names)) or regular == [False, True]
        slight = regular != [True, True] or not keys
    if as_columns:
        ways.reverse()
    for cells_, headings, role in ways:
        doubt = Doubt("the fields could be words or columns", f"they are {role}", AS_SPEC, slight)
        if headings:
            yield from _table(cells_, headings, replace(blank, doubts=(doubt,)))
        else:
            yield replace(blank, texts=tidy(list(map(" ".join, cells_))), doubts=(doubt,))


def _is_regular(table: list[list[str]]) -> bool:
    """Whether the rows are bits of one weight, or rising positions."""
    rows = [text.split() for text in tidy(sample(map(" ".join, table)))]
    if are_bits(rows):
        return len({"".join(row).count("1") for row in rows}) == 1
    return all(map(rises, rows))


def _table(table: list[list[str]], headings: list[str] | None, blank: Rows) -> Iterator[Rows]:
    yield blank.holding(table, table=Table(lambda: table, headings or ()))


def _lists_of_lists(brackets: list[Bracket], blank: Rows) -> Iterator[Rows]:
    """Classes of words, as in a resolvable design, or words that are lists of parts."""
    lists = [[item for item in bracket.items if isinstance(item, Flat)] for bracket in brackets]
    cause = "the innermost lists could be words or parts of words"
    doubts = (Doubt(cause, "they are words", AS_SPEC, True),) if len(lists) > 1 else ()
    yield replace(_rows(blank, [word for words in lists for word in words]), doubts=doubts)
    joined = (" | ".join(part.text for part in parts) for parts in lists)
    yield _rows(blank, [Flat(text, g.line) for text, g in zip(joined, brackets, strict=True)])


def _fields(record: SyntaxNode, keys: list[str]) -> list[str]:
    """The cells of a list, or of a record in the order of the keys."""
    if not isinstance(record, Bracket):
        if keys:
            raise InputError(f"{at(record)}this list stands among records")
        return record.text.replace(",", " ").split()
    texts = []
    for item in record.items:
        if isinstance(item, Bracket):
            parts = [part.text for part in item.items if isinstance(part, Flat)]
            if item.keys or len(parts) < len(item.items):
                raise InputError(f"{at(item)}this is nested too deeply to be a word")
            texts.append(" | ".join(parts).replace("\n", " "))
        else:
            texts.append(item.text.replace("\n", " "))
    if not keys:
        return texts
    by_key = {key: texts[place] for place, key in record.keys.items() if place < len(texts)}
    if len(by_key) != len(texts):
        raise InputError(f"{at(record)}each field of a record needs a name of its own")
    return [by_key.get(key, "") for key in keys]
