"""The check that some words are a code. It reads nothing but the words and the parameters.

A word is given as its *support*: the positions of its ones, in rising order. Two things must hold.

1. Each word has the right weight in each part.
2. Any two words are at distance 2u or more. Words of total weight W that share s positions are at
   distance 2(W - s). So no two may share more than W - u positions, which we call the `overlap`.

Two words that share more than that *clash*. `clashes.py` has three ways to find a clash, which
differ only in time and memory, and this file chooses among them.
"""

from math import comb

import numpy as np

from mcwc_search.checks import clashes
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, chunks
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, silent

# Sorting one subset takes about as long as comparing this many bytes of two words.
_BYTES_COMPARED_PER_SUBSET = 150
# Above this weight a word has so many pairs that comparing is preferred to marking them.
_HEAVIEST_MARKED = 64
# A message shows a word in full only up to this weight.
_HEAVIEST_SHOWN = 16


def check_code(code: Code, report: Report = silent) -> None:
    """Raise `InvalidError`, naming the offending words, unless the code has its parameters.

    >>> from mcwc_search.core.parameters import Parameters
    >>> check_code(Code.from_supports(Parameters.parse("A(5,4,3)"), [[0, 1, 2], [0, 1, 3]]))
    Traceback (most recent call last):
    mcwc_search.core.errors.InvalidError: words 0 [0, 1, 2] and 1 [0, 1, 3] share the pair [0, 1]...
    """
    clash = close_pair(code, report)
    if clash:
        raise _too_close(code, *clash)


def close_pair(code: Code, report: Report = silent) -> clashes.Clash | None:
    """The indices of two words that are too close, if any are. A wrong weight is an error."""
    return _find_clash(code, _check_weights(code), report)


def is_checkable(parameters: Parameters, size: int) -> bool:
    """Whether `check_code` stays within its limits for every code of this size.

    >>> [is_checkable(Parameters.parse(f"A(32,{d},16)"), 10**7) for d in (4, 6)]
    [True, False]
    """
    if size < 2 or parameters.overlap < 0:
        return True
    return _sorting_suits(parameters, size) or _can_compare(parameters, size)


def _check_weights(code: Code) -> Array:
    """Check that each word is a support with the right weight in each part.

    That is so if its positions rise, and the first w_1 lie in the first part, the next w_2 in the
    second, and so on. Return, for each part, the last position that any word uses.
    """
    words, parameters = code.words, code.parameters
    is_integer = words.dtype.kind in "iu"
    if words.ndim != 2 or words.shape[1] != parameters.weight or not is_integer:
        raise InvalidError(f"each word must be a row of {parameters.weight} whole positions")
    part_of_column = np.repeat(np.arange(len(parameters.weights)), parameters.weights)
    part_starts, part_stops = _starts_and_stops(parameters)
    starts, stops = part_starts[part_of_column], part_stops[part_of_column]
    last_used = part_starts - 1
    for first_index, chunk in chunks(words):
        columns = np.ascontiguousarray(chunk.T)
        lowest, highest = columns.min(axis=1), columns.max(axis=1)
        rises = columns[1:] > columns[:-1]
        if not (rises.all() and (lowest >= starts).all() and (highest < stops).all()):
            in_its_part = (chunk >= starts) & (chunk < stops)
            is_right = rises.all(axis=0) & in_its_part.all(axis=1)
            raise _wrong_weights(code, first_index + int(is_right.argmin()))
        np.maximum.at(last_used, part_of_column, highest.astype(np.int64))
    return last_used


def _starts_and_stops(parameters: Parameters) -> tuple[Array, Array]:
    """Each part's first position, and the position after its last."""
    spans = parameters.spans
    return np.array([span.start for span in spans]), np.array([span.stop for span in spans])


def _find_clash(code: Code, last_used: Array, report: Report) -> clashes.Clash | None:
    words, parameters = code.words, code.parameters
    if len(words) < 2:
        return None
    if parameters.overlap < 0:
        # Even disjoint words are too close.
        return 0, 1
    if parameters.overlap == 1:
        shifts = _shifts_over_unused(parameters, last_used)
        # The last position of any word, once the gaps are closed, sets the size of the table.
        used_length = int(words[:, -1].max()) - int(shifts[-1]) + 1
        if _marking_suits(parameters, len(words), used_length):
            return clashes.mark_pairs(words, shifts, used_length, report)
    if _sorting_suits(parameters, len(words)):
        return clashes.sort_subsets(words, parameters.overlap, report)
    return clashes.compare_all(words, parameters.overlap, report)


def _shifts_over_unused(parameters: Parameters, last_used: Array) -> Array:
    """For each column of the words, how many unused positions lie at the ends of earlier parts.

    Subtracting these closes the gaps, so that a short code in very long parts needs a small table.
    Different positions stay different.
    """
    _, stops = _starts_and_stops(parameters)
    unused = stops - 1 - last_used
    unused_in_earlier_parts = np.cumsum(unused) - unused
    return np.repeat(unused_in_earlier_parts, parameters.weights)


def _marking_suits(parameters: Parameters, size: int, length: int) -> bool:
    """Whether to use `mark_pairs`, for words that have only positions below `length`."""
    if parameters.weight > _HEAVIEST_MARKED and _can_compare(parameters, size):
        return False
    pairs = size * comb(parameters.weight, 2)
    # The table takes a byte for each possible pair. Sorting takes 8 for each pair in the code.
    table_is_small = comb(length, 2) <= 8 * pairs
    # The largest codes that we build have weight 4, and so 6 pairs in each word.
    return table_is_small and pairs <= 6 * limits.BUILT_WORDS


def _sorting_suits(parameters: Parameters, size: int) -> bool:
    """Whether `sort_subsets` is within its limit, and `compare_all` is slower or past its own."""
    subsets = size * comb(parameters.weight, parameters.overlap + 1)
    if subsets > limits.SORTED_SUBSETS:
        return False
    bytes_compared = clashes.bytes_compared(size, _most_positions_used(parameters, size))
    is_quicker = subsets * _BYTES_COMPARED_PER_SUBSET <= bytes_compared
    return is_quicker or not _can_compare(parameters, size)


def _can_compare(parameters: Parameters, size: int) -> bool:
    length = _most_positions_used(parameters, size)
    fits_in_memory = size * clashes.padded_length(length) <= limits.COMPARED_BITS
    return fits_in_memory and clashes.bytes_compared(size, length) <= limits.COMPARED_BYTES


def _most_positions_used(parameters: Parameters, size: int) -> int:
    return min(parameters.length, size * parameters.weight)


def _wrong_weights(code: Code, index: int) -> InvalidError:
    weights, lengths = list(code.parameters.weights), list(code.parameters.lengths)
    return InvalidError(
        f"word {index} {_shown(code.words[index])} does not have distinct rising positions with "
        f"weights {weights} in parts of lengths {lengths}"
    )


def _too_close(code: Code, first: int, second: int) -> InvalidError:
    one, other = code.words[first], code.words[second]
    shared = np.intersect1d(one, other)
    if len(shared) == len(one):
        return InvalidError(f"words {first} and {second} are the same word {_shown(one)}")
    noun = "pair" if len(shared) == 2 else "positions"
    distance = 2 * (len(one) - len(shared))
    return InvalidError(
        f"words {first} {_shown(one)} and {second} {_shown(other)} share the {noun} "
        f"{_shown(shared)}, so their distance is {distance}, below {code.parameters.distance}"
    )


def _shown(positions: Array) -> str:
    if len(positions) > _HEAVIEST_SHOWN:
        return f"[{positions[0]}, ...]"
    return str(positions.tolist())
