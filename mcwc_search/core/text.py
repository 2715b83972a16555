"""Text from a user's file, made harmless where it is shown."""

import re

_FORMULA = re.compile(r"[\s']*[=+@-]")
_SIGN_OR_NUMBER = re.compile(r"\s*[-+](?:(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?%?)?\s*")
# All control characters but the tab and the line break, and the halves of surrogate pairs.
_UNSAFE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    r"""One line with no control codes for a terminal to obey.

    >>> print(printable("red\n\x1b[31m"))
    red\n\x1b[31m
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def no_formula(cell: str) -> str:
    """A cell of a CSV, with the apostrophe that keeps a spreadsheet from computing it.

    >>> no_formula("=1+1"), no_formula("1+1")
    ("'=1+1", '1+1')
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def safe_name(name: str) -> str:
    r"""A name as a cell of a CSV: it is no formula, and its control characters are spelt out.

    >>> print(safe_name("-3\x1b"))
    '-3\x1b
    """
    return no_formula(_UNSAFE.sub(lambda match: printable(match[0]), name))


def safe_cell(cell: str) -> str:
    """The same for any other cell, in which a signed number or a lone sign stays as it is.

    >>> safe_cell("-2.5"), safe_cell("+"), safe_cell("-A1")
    ('-2.5', '+', "'-A1")
    """
    return cell if _SIGN_OR_NUMBER.fullmatch(cell) and cell.isprintable() else safe_name(cell)


def from_cell(cell: str) -> str:
    """The inverse of `no_formula`.

    >>> [from_cell(no_formula(text)) for text in ("=1", "'=1", "'tis")]
    ['=1', "'=1", "'tis"]
    """
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
