"""Making text from a user's file harmless before we show it or write it out again.

A terminal obeys control characters, and a spreadsheet computes a cell that looks like a formula.
"""

import re

# A cell that starts with one of = + @ - is a formula. Apostrophes may come first, so that a cell
# that already has one gets another, and `from_cell` can always take exactly one off.
_FORMULA = re.compile(r"[\s']*[=+@-]")
# A lone + or -, or a signed number such as -2.5, -2,5, +1e-3 or -40%.
_SIGN_OR_NUMBER = re.compile(r"\s*[-+](?:(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?%?)?\s*")
# All control characters but the tab and the line break, and the halves of surrogate pairs.
_UNSAFE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    r"""Spell out line breaks and control characters, so that the text is one plain line.

    >>> print(printable("red\n\x1b[31m"))
    red\n\x1b[31m
    """
    if text.isprintable():
        return text
    return "".join(map(_spelt_out, text))


def _spelt_out(character: str) -> str:
    return character if character.isprintable() else repr(character).strip("'")


def no_formula(cell: str) -> str:
    """Put an apostrophe before a CSV cell that a spreadsheet would otherwise compute.

    >>> no_formula("=1+1"), no_formula("1+1")
    ("'=1+1", '1+1')
    """
    return f"'{cell}" if _FORMULA.match(cell) else cell


def safe_name(name: str) -> str:
    r"""Make a name safe as a CSV cell: spell out its control characters, and apply `no_formula`.

    >>> print(safe_name("-3\x1b"))
    '-3\x1b
    """
    return no_formula(_UNSAFE.sub(lambda match: printable(match[0]), name))


def safe_cell(cell: str) -> str:
    """Like `safe_name`, but for a cell of data, where a signed number or a lone sign is kept.

    >>> safe_cell("-2.5"), safe_cell("+"), safe_cell("-A1")
    ('-2.5', '+', "'-A1")
    """
    if _SIGN_OR_NUMBER.fullmatch(cell) and cell.isprintable():
        return cell
    return safe_name(cell)


def from_cell(cell: str) -> str:
    """Take off the apostrophe that `no_formula` put on.

    >>> [from_cell(no_formula(text)) for text in ("=1", "'=1", "'tis")]
    ['=1', "'=1", "'tis"]
    """
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
