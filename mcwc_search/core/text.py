"""Text from a user's file, made harmless where it is shown."""

import re

_FORMULA = re.compile(r"[\s']*[=+@-]")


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


def from_cell(cell: str) -> str:
    """The inverse of `no_formula`.

    >>> [from_cell(no_formula(text)) for text in ("=1", "'=1", "'tis")]
    ['=1', "'=1", "'tis"]
    """
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
