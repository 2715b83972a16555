"""The checker as users call it.

The functions in `checks` take only plain codes and squares. These wrappers also check the types of
their arguments, and accept a certificate in place of a code.
"""

from mcwc_search.checks import holes, squares, words
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.holes import HoleyCode
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.square import Square


@checks_arguments
def check_code(code: Code | HoleyCode | Certified, report: Report = silent) -> None:
    """Check that each word has the right weight in each part, and that no two words are too close.

    Args:
        code: A code, or a certificate that holds one. If it is a `HoleyCode`, no word may have two
            positions in one hole either.
        report: A function that is called with a `Progress` as the work goes on.

    Raises:
        InvalidError: The code does not have its parameters. The message names the words at fault.
        InputError: The code is too large to check.

    Example:
        >>> check_code(Code.from_supports("A(5,4,3)", [[0, 1, 2], [0, 3, 4]]))
        >>> too_close = Code.from_supports("A(5,4,3)", [[0, 1, 2], [0, 1, 3]])
        >>> check_code(too_close)  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        mcwc_search.core.errors.InvalidError: words 0 ... so their distance is 2, below 4
    """
    if isinstance(code, HoleyCode):
        words.check_code(code.code, report)
        holes.check_holes(code)
    else:
        words.check_code(as_code(code), report)


@checks_arguments
def check_square(square: Square) -> None:
    """Check a square against the paper's definition of its kind: SAS, SAS*, HSAS or SFS.

    Args:
        square: The square. Its `spec` says what it claims to be.

    Raises:
        InvalidError: A condition of the definition fails. The message names the first such one.

    Example:
        >>> import mcwc_search as mcwc
        >>> code = mcwc.certify(9, 17).code
        >>> check_square(Square.from_code(mcwc.SquareSpec.sas(9, 17), code))
    """
    squares.check_square(square)
