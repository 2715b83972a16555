"""The recursive constructions, for squares and for other codes of distance 2w - 2.

Each function passes squares on to `squares/assembly/own_squares.py`, and other codes to
`frames/holey_codes.py`. Both of those use the one assembler in `frames/`.
"""

from collections.abc import Iterable, Sequence
from typing import overload

from numpy.typing import ArrayLike

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleyCode
from mcwc_search.core.square import Square
from mcwc_search.designs.gdd import GDD
from mcwc_search.frames import holey_codes
from mcwc_search.squares.assembly import own_squares

GivenCode = Code | HoleyCode | Certificate


@checks_arguments
def inflate(code: GivenCode, factor: int) -> Code | HoleyCode:
    """Replace each position of a code by m copies, and each word by a transversal design TD(w,m).

    Args:
        code: A code of distance 2w - 2, with or without holes, or a certificate that holds one.
            The certificate of an HSAS or an SFS gives only its words.
        factor: The number m. For words of weight w, each prime power in its factorisation must be
            at least w - 1. For weight 4, every number but 2 and 6 will do.

    Returns:
        The checked code, which has m^2 times as many words. Its lengths, and any holes, are m times
        as large. Position p has become the m positions from p*m on.

    Raises:
        InputError: The code has another distance, we cannot build the TD(w,m), or the result is
            past the limits.
        InvalidError: The given code is not valid.

    Example:
        >>> inflate(Code("T(2,2;3,3;8)", [[0, 1, 2, 3, 4]]), 7)
        <Code T(2,14;3,21;8), size 49>
    """
    return holey_codes.inflate(_code(code), factor)


@overload
def weight_gdd(gdd: GDD, weights: ArrayLike, ingredients: Iterable[Square]) -> Square: ...
@overload
def weight_gdd(gdd: GDD, weights: ArrayLike, ingredients: Iterable[GivenCode]) -> HoleyCode: ...
@checks_arguments
def weight_gdd(
    gdd: GDD, weights: ArrayLike, ingredients: Iterable[Square | GivenCode]
) -> Square | HoleyCode:
    """Build a frame by weighting a GDD, as in Construction VI.4 of the paper.

    Args:
        gdd: The group divisible design.
        weights: A weight for each point of the GDD, in order. It is written like a hole of the
            ingredients: as (rows, points) for squares, and otherwise as a size for each part. If
            there is only one part, it may be a bare number.
        ingredients: The frames to put on the blocks. They are either all SFSs, or all codes whose
            holes hold every position. Each block needs one whose holes are the weights of the
            block's points, in any order. Points of weight zero are left out of that. If several
            fit, the largest is used.

    Returns:
        The checked frame, which is an SFS if the ingredients are. It has a hole for each group,
        whose size is the sum of the group's weights. Among codes, a group whose weights are all
        zero gives no hole.

    Raises:
        InputError: The weights are not of that form, or no ingredient fits some block.
        InvalidError: The design is not a GDD, or an ingredient is not valid.

    Example:
        >>> from mcwc_search import Square, SquareSpec, search_square, transversal_design
        >>> spec = SquareSpec.sfs("(2,2)^5")
        >>> ingredient = Square.from_code(spec, search_square(spec).certificate)
        >>> weight_gdd(transversal_design(5, 4), [(2, 2)] * 20, [ingredient])
        <Square SFS (8,8)^5, size 320>
    """
    pieces = list(ingredients)
    squares = _squares(pieces)
    if len(squares) == len(pieces):
        return own_squares.weight_gdd(gdd, weights, squares)
    return holey_codes.weight_gdd(gdd, weights, _codes(pieces))


@overload
def fill_frame(sfs: Square, fillers: Sequence[Square]) -> Square: ...
@overload
def fill_frame(sfs: GivenCode, fillers: Sequence[GivenCode]) -> Code | HoleyCode: ...
@checks_arguments
def fill_frame(
    sfs: Square | GivenCode, fillers: Sequence[Square | GivenCode]
) -> Square | Code | HoleyCode:
    """Fill the holes of a frame, as in the basic frame construction (VI.6) of the paper.

    This adds some positions to each part. How many follows from the lengths of the fillers.

    Args:
        sfs: The frame. It is an SFS, or any code with holes.
        fillers: A square or a code for each hole, in order. Its lengths are those of its hole and
            the added positions together, and it has the added positions as its one hole. So a hole
            of s rows and h points in an SFS takes an HSAS(s+e, h+w; e,w). One filler may lack that
            hole. More may lack it in these cases: among squares, any SAS serves if e = w = 1; and
            among codes, any code serves if the added positions are a single position, or are as
            many as a word has in each part. In that last case such fillers share one word.

    Returns:
        The checked square or code. If all the fillers have a hole, it has the same hole. Otherwise
        it has none, and a square is then an SAS or an SAS* if it has enough words to be one.

    Raises:
        InputError: `sfs` is not a frame, or the fillers do not fit its holes.
        InvalidError: One of the given squares or codes is not valid.

    Example:
        >>> from mcwc_search import SquareSpec, search_square, transversal_design
        >>> def find(spec):
        ...     return Square.from_code(spec, search_square(spec).certificate)
        >>> ingredient = find(SquareSpec.sfs("(2,2)^5"))
        >>> frame = weight_gdd(transversal_design(5, 4), [(2, 2)] * 20, [ingredient])
        >>> fill_frame(frame, [find(SquareSpec.sas(9, 9))] * 5)
        <Square SAS(41,41), size 410>
    """
    squares = _squares(fillers)
    if isinstance(sfs, Square) and len(squares) == len(fillers):
        return own_squares.fill_frame(sfs, squares)
    frame, *codes = _codes([sfs, *fillers])
    return holey_codes.fill_frame(frame, codes)


@overload
def fill_hole(hsas: Square, inner: Square, hole: int = 0) -> Square: ...
@overload
def fill_hole(hsas: GivenCode, inner: GivenCode, hole: int = 0) -> Code | HoleyCode: ...
@checks_arguments
def fill_hole(
    hsas: Square | GivenCode, inner: Square | GivenCode, hole: int = 0
) -> Square | Code | HoleyCode:
    """Put a square or a code on one hole of another, as in Proposition VI.5 of the paper.

    Args:
        hsas: The outer one. It is an HSAS, or any code with holes.
        inner: A square or a code whose lengths are the size of the hole. It may have holes itself,
            but may not be an SFS.
        hole: Which hole to fill, counted from 0. An HSAS has only one.

    Returns:
        The checked square or code. The holes of `inner`, if any, take the place of the filled hole.
        The positions of a code are renumbered, so that the holes that remain come first.

    Raises:
        InputError: `hsas` has no such hole, or `inner` does not fit it.
        InvalidError: One of the given squares or codes is not valid.

    Example:
        >>> from mcwc_search import SquareSpec, search_square
        >>> spec = SquareSpec.hsas(11, 11, 3, 3)
        >>> hsas = Square.from_code(spec, search_square(spec).certificate)
        >>> fill_hole(hsas, Square.from_cells(SquareSpec.sas(3, 3), {(0, 1): (0, 1)}))
        <Square SAS*(11,11), size 27>
    """
    if isinstance(hsas, Square) and isinstance(inner, Square):
        if hole != 0:
            raise InputError(f"only hole 0 of a square can be filled, and not hole {hole}")
        return own_squares.fill_hole(hsas, inner)
    outer_code, inner_code = _codes([hsas, inner])
    return holey_codes.fill_hole(outer_code, inner_code, hole)


def _squares(pieces: Sequence[Square | GivenCode]) -> list[Square]:
    return [piece for piece in pieces if isinstance(piece, Square)]


def _codes(pieces: Sequence[Square | GivenCode]) -> list[Code | HoleyCode]:
    """The pieces as codes. Squares are refused, and so are certificates of squares with holes."""
    codes: list[Code | HoleyCode] = []
    for piece in pieces:
        if isinstance(piece, Square):
            raise InputError(
                f"{piece.spec} is a square among codes: give only squares, or only codes"
            )
        if isinstance(piece, Certificate) and piece.square_spec and piece.square_spec.holes:
            # As a code it would lose its holes, which a square writes and places in another way.
            raise InputError(
                f"give the {piece.square_spec} as a square, and not as a certificate: "
                "`Square.from_code(certificate.square_spec, certificate)` makes one"
            )
        codes.append(_code(piece))
    return codes


def _code(given: GivenCode) -> Code | HoleyCode:
    """A certificate gives its code, with its holes if it states any."""
    if isinstance(given, Certificate):
        return HoleyCode(given, given.holes) if given.holes else given.code
    return given
