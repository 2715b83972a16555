"""A first row of numbers that may be no word: the code's parameters, or the numbers of columns."""

from dataclasses import replace

from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.request import Doubt, PassedOver
from mcwc_search.formats.rows import WHOLE, Rows, are_bits, counts_up, rises

# The orders in which people give the length n, the number of words b, the weight w and the distance
# d. A dot is any other number, as in a design's "v k lambda" or "v b r k lambda".
_ORDERS = ("nb", "bn", "nbw", "nwb", "bnw", "ndw", "nw.", "ndwb", "nwdb", "nbwd", "nbdw", "nb.w.")

PossibleValues = dict[str, set[int]]
"""For each letter of `_ORDERS`, the values that would be true of the later rows."""


def without_parameters(rows: Rows, claim: Parameters | None) -> Rows:
    """The rows without a first line like "7 7 3". A line that could be anything is refused."""
    if len(rows) < 2 or not rows.headless:
        return rows
    first, *rest = rows.sample
    if not first or not all(map(WHOLE.fullmatch, first)):
        return rows
    over_bits = are_bits(rest) and len("".join(rest[0])) > 2
    if over_bits:
        is_unlike_words = not are_bits([first])
    else:
        is_unlike_words = all(len(row) != len(first) for row in rest)
    # Among positions, "7 3 1" has the shape of a word, and gives itself away only by falling.
    falls_among_positions = not over_bits and len(first) > 2 and not rises(first)
    if not (is_unlike_words or falls_among_positions):
        return rows

    numbers, possible = list(map(int, first)), _possible_values(rows, over_bits, claim)
    line = rows.lines[0]
    flag = f"--skip-lines {line}"
    has_several_words = len(rest) > 1
    if any(_are_in_order(numbers, order, possible) for order in _ORDERS):
        cause = f"line {line} could be the parameters or a word"
        # A short row that rises may be a word that has lost a position.
        could_be_damaged_word = rises(first) and not over_bits
        stands_out = is_unlike_words or all(map(rises, rest))
        if has_several_words and stands_out and not could_be_damaged_word:
            return without_first(rows, Doubt(cause, flag, "it is passed over"))
        if not is_unlike_words:
            return rows.doubted(Doubt(cause, flag, "it is a word", slight=True))
    if not is_unlike_words or not has_several_words:
        return rows

    # The line states no parameters that we know. If it has a count in it, no verdict is safe.
    cause = f"line {line} is unlike the words after it"
    starts_with_count = numbers[0] in possible["n"] | possible["b"]
    ends_with_count = numbers[-1] in possible["b"] and not rises(first)
    if over_bits or starts_with_count or ends_with_count:
        raise InputError(f"{cause}: if it is a header, pass over it with {flag}")
    return rows.noted(f"{cause}; if it is a header, give {flag}")


def _possible_values(rows: Rows, over_bits: bool, claim: Parameters | None) -> PossibleValues:
    size, first_word = len(rows) - 1, rows.sample[1]
    if claim:
        return {"n": {claim.length}, "b": {size}, "w": {claim.weight}, "d": {claim.distance}}
    if over_bits:
        bits = "".join(first_word)
        lengths, weight = {len(bits)}, bits.count("1")
    else:
        lengths, weight = _possible_lengths(rows), len(first_word)
    return {"n": lengths, "b": {size}, "w": {weight}, "d": set(range(2, 2 * weight + 1, 2))}


def _possible_lengths(rows: Rows) -> set[int]:
    """For rows of positions, which count from 0 or, if none is 0, perhaps from 1."""
    if not rows.numbers:
        return set()
    positions = rows.numbers.entries[len(rows.sample[0]) :]
    last = int(positions.max(initial=0))
    return {last + 1} if 0 in positions else {last, last + 1}


def _are_in_order(numbers: list[int], order: str, possible: PossibleValues) -> bool:
    if len(order) != len(numbers):
        return False
    pairs = zip(order, numbers, strict=True)
    return all(letter == "." or number in possible[letter] for letter, number in pairs)


def without_first(rows: Rows, doubt: Doubt) -> Rows:
    """The later rows. The doubt tells the user that the first is passed over."""
    first = PassedOver(rows.lines[0], "a header", rows.texts[0])
    return replace(
        rows.doubted(doubt),
        texts=rows.texts[1:],
        lines=rows.lines[1:],
        header_doubt=None,
        table=None,
        passed_over=(*rows.passed_over, first),
    )


def header_doubt(rows: Rows) -> Doubt | None:
    """The doubt about a first row 0,1,2,..., which pandas writes as a header if given none."""
    if len(rows) < 2:
        return None
    first, last = rows.sample[0], rows.sample[-1]
    return rows.header_doubt if len(first) == len(last) and counts_up(first) else None


def is_usual_header(rows: Rows, doubt: Doubt) -> bool:
    """Whether programs write such a header: above a CSV, or from 0 above aligned columns."""
    return not doubt.slight or rows.first_cell == "0"
