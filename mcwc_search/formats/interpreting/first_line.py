"""A first row of numbers that may be no word: the code's parameters, or numbers of columns."""

from dataclasses import replace

from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.request import Doubt, PassedOver
from mcwc_search.formats.rows import Rows, are_bits, counts_up, rises

# The orders in which people give the length, number of words, weight and distance. A dot is any
# other number, as in a design's v k lambda or v b r k lambda.
_ORDERS = ("nb", "bn", "nbw", "nwb", "bnw", "ndw", "nw.", "ndwb", "nwdb", "nbwd", "nbdw", "nb.w.")


def settle(rows: Rows, claim: Parameters | None) -> Rows:
    """The rows without a line of parameters. A line that could be anything is refused."""
    if len(rows) < 2 or not rows.headless:
        return rows
    first, *rest = rows.sample
    if not first or not all(cell.isascii() and cell.isdigit() and len(cell) < 16 for cell in first):
        return rows
    numbers, flag = list(map(int, first)), f"--skip-lines {rows.lines[0]}"
    as_bits = are_bits(rest) and len("".join(rest[0])) > 2
    unlike = not are_bits([first]) if as_bits else all(len(row) != len(first) for row in rest)
    if not unlike and (as_bits or len(first) < 3 or rises(first)):
        return rows
    facts = _facts(rows, as_bits, claim)
    if any(_states(numbers, order, facts) for order in _ORDERS):
        cause = f"line {rows.lines[0]} could be the parameters or a word"
        if len(rest) > 1 and (not rises(first) or as_bits) and (unlike or all(map(rises, rest))):
            return without_first(rows, Doubt(cause, "it is passed over", flag))
        if not unlike:
            return replace(rows, doubts=(*rows.doubts, Doubt(cause, "it is a word", flag, True)))
    if not unlike or len(rest) < 2:
        return rows
    cause = f"line {rows.lines[0]} is unlike the words after it"
    counts = numbers[0] in facts["n"] or (numbers[-1] in facts["b"] and not rises(first))
    if as_bits or counts or numbers[0] in facts["b"]:
        raise InputError(f"{cause}: if it is a header, pass over it with {flag}")
    return replace(rows, notes=(*rows.notes, f"{cause}; if it is a header, give {flag}"))


def without_first(rows: Rows, doubt: Doubt) -> Rows:
    rest = replace(rows, texts=rows.texts[1:], lines=rows.lines[1:], header_doubt=None, table=None)
    passed = PassedOver(rows.lines[0], "a header", rows.texts[0])
    return replace(rest, doubts=(*rows.doubts, doubt), passed_over=(*rows.passed_over, passed))


def header_doubt(rows: Rows) -> Doubt | None:
    """The doubt about a first row 0,1,2,..., which pandas writes as a header if given none."""
    if len(rows) > 1 and len(rows.sample[0]) == len(rows.sample[-1]) and counts_up(rows.sample[0]):
        return rows.header_doubt
    return None


def is_usual_header(rows: Rows, doubt: Doubt) -> bool:
    """Whether programs write such a header: above CSV, or from 0 above aligned columns."""
    return not doubt.slight or rows.sample[0][0] == "0"


def _facts(rows: Rows, as_bits: bool, claim: Parameters | None) -> dict[str, set[int]]:
    """What each parameter could be, for the rows after the first."""
    size, second = len(rows) - 1, rows.sample[1]
    if claim:
        lengths, weight, distances = {claim.length}, claim.weight, {claim.distance}
    else:
        weight = "".join(second).count("1") if as_bits else len(second)
        distances = set(range(2, 2 * weight + 1, 2))
        if as_bits:
            lengths = {len("".join(second))}
        elif rows.numbers:
            positions = rows.numbers.entries[len(rows.sample[0]) :]
            last = int(positions.max(initial=0))
            lengths = {last + 1} if 0 in positions else {last, last + 1}
        else:
            lengths = set()
    return {"n": lengths, "b": {size}, "w": {weight}, "d": distances}


def _states(numbers: list[int], order: str, facts: dict[str, set[int]]) -> bool:
    return len(order) == len(numbers) and all(
        name == "." or number in facts[name] for name, number in zip(order, numbers, strict=True)
    )
