"""The checker as users call it. `checks` itself takes only plain codes and squares."""

from mcwc_search.checks import squares, words
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.square import Square


@checks_arguments
def check_code(code: Code | Certified, report: Report = silent) -> None:
    """Raise `InvalidError`, naming the offending words, unless the code has its parameters.

    >>> check_code(Code.from_supports("A(5,4,3)", [[0, 1, 2], [0, 3, 4]]))
    """
    words.check_code(as_code(code), report)


@checks_arguments
def check_square(square: Square) -> None:
    """Raise `InvalidError` at the first condition of the paper's definition that fails."""
    squares.check_square(square)
