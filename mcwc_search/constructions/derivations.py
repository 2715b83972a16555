"""One code from another. A valid code gives a valid code, whose words keep their order."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mcwc_search.constructions.cuts import best_cut
from mcwc_search.core import limits
from mcwc_search.core.code import Array, Code, incidence, position_type
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters, whole


class Part(NamedTuple):
    """Every word's support in one part, counted from the start of that part."""

    words: Array
    length: int

    @property
    def weight(self) -> int:
        return int(self.words.shape[1])


def parts_of(code: Code) -> list[Part]:
    parameters = code.parameters
    columns = np.split(code.words.astype(np.int64), np.cumsum(parameters.weights)[:-1], axis=1)
    spans = zip(columns, parameters.spans, strict=True)
    return [Part(words - span.start, len(span)) for words, span in spans]


def from_parts(parts: Sequence[Part], distance: int) -> Code:
    lengths, weights = tuple(p.length for p in parts), tuple(p.weight for p in parts)
    parameters = Parameters(lengths, weights, distance)
    kind, spans = position_type(parameters.length), zip(parts, parameters.spans, strict=True)
    return Code(parameters, np.hstack([(p.words + span.start).astype(kind) for p, span in spans]))


def lengthen(code: Code, part: int = 0, bit: int = 0, count: int = 1) -> Code:
    """Append `count` positions to a part, which hold `bit` in every word.

    >>> code = Code.from_supports(Parameters.parse("A(4,4,2)"), [[0, 1], [2, 3]])
    >>> lengthen(code, bit=1).words.tolist()
    [[0, 1, 4], [2, 3, 4]]
    """
    parts, bit = _parts_with(code, part), _bit(bit)
    if (count := whole(count)) < 0:
        raise InputError(f"a part cannot be lengthened by {count} positions")
    limits.require_within("the weight of a word", bit * count, limits.WORD_WEIGHT)
    words, length = parts[part]
    ones = np.tile(length + np.arange(bit * count), (len(code), 1))
    parts[part] = Part(np.hstack([words, ones]), length + count)
    return from_parts(parts, code.parameters.distance)


def shorten(code: Code, part: int = 0, bit: int = 0) -> Code:
    """Keep the words with `bit` at the best position of a part, and delete that position.

    At least the share w/n has a 1 there, or (n - w)/n a 0.

    >>> code = Code.from_supports(Parameters.parse("A(4,2,2)"), [[0, 1], [0, 2], [1, 3]])
    >>> shorten(code, bit=1).words.tolist()
    [[0], [2]]
    """
    parts, bit = _parts_with(code, part), _bit(bit)
    _require_spare(parts[part], bit)
    position = _best_position(parts[part], bit)
    parts = _keep(parts, (parts[part].words == position).any(axis=1) == bit)
    words, length = parts[part]
    words = words[words != position].reshape(len(words), words.shape[1] - bit)
    parts[part] = Part(words - (words > position), length - 1)
    return from_parts(parts, code.parameters.distance)


def puncture(code: Code, part: int = 0, bit: int = 0) -> Code:
    """Delete the last `bit` of a part from every word. All words stay, and the distance falls by 2.

    >>> code = Code.from_supports(Parameters.parse("A(6,6,3)"), [[0, 1, 2], [3, 4, 5]])
    >>> puncture(code).words.tolist()
    [[0, 1, 2], [2, 3, 4]]
    """
    parts, bit = _parts_with(code, part), _bit(bit)
    _require_spare(parts[part], bit)
    if code.parameters.half_distance < 2:
        raise InputError("a code of distance 2 cannot be punctured")
    words, length = parts[part]
    # The ones after the last 0 are those that stand as far right as they can.
    trailing = words == np.arange(length - words.shape[1], length)
    parts[part] = Part(words[:, :-1] if bit else words - trailing, length - 1)
    return from_parts(parts, code.parameters.distance - 2)


def puncture_twice(code: Code, part: int = 0) -> Code:
    """Delete the last 0 and the last 1 of a part. The distance falls by only 2 for both.

    This is Honkala, Hamalainen and Kaikkonen's A(n - 2, d - 2, w - 1) >= A(n, d, w).

    >>> code = Code.from_supports(Parameters.parse("A(6,6,3)"), [[0, 1, 2], [3, 4, 5]])
    >>> puncture_twice(code).words.tolist()
    [[0, 1], [2, 3]]
    """
    parts = parts_of(puncture(code, part, 0))
    _require_spare(parts[part], 1)
    parts[part] = Part(parts[part].words[:, :-1], parts[part].length - 1)
    return from_parts(parts, code.parameters.distance - 2)


def complement(code: Code, part: int = 0) -> Code:
    """Exchange 0 and 1 in a part, which keeps every distance.

    >>> print(complement(Code.from_supports(Parameters.parse("A(5,4,2)"), [[0, 1]])).parameters)
    A(5,4,3)
    """
    parts = _parts_with(code, part)
    parts[part] = complemented(parts[part])
    return from_parts(parts, code.parameters.distance)


def complemented(part: Part) -> Part:
    weight = part.length - part.weight
    limits.require_within("the weight of a word", weight, limits.WORD_WEIGHT)
    zeros = np.nonzero(incidence(part.words, part.length) == 0)[1]
    return Part(zeros.reshape(len(part.words), weight), part.length)


def reorder(code: Code, order: Sequence[int]) -> Code:
    """Make part `order[i]` the i-th.

    >>> print(reorder(Code.from_supports(Parameters((2, 3), (1, 0), 2), [[0]]), [1, 0]).parameters)
    T(0,3;1,2;2)
    """
    parts = parts_of(code)
    if sorted(map(whole, order)) != list(range(len(parts))):
        raise InputError(f"the order must name each of the parts 0..{len(parts) - 1} once")
    return from_parts([parts[index] for index in order], code.parameters.distance)


def merge(code: Code, part: int = 0, count: int = 2) -> Code:
    """Join `count` parts, from `part` on, into one. The words do not change.

    >>> print(merge(Code.from_supports(Parameters.parse("M(2,3,4,1)"), [[0, 3]])).parameters)
    A(6,4,2)
    """
    parts = _parts_with(code, part)
    if not 1 <= whole(count) <= len(parts) - part:
        raise InputError(f"{code.parameters} has no {count} parts from part {part} on")
    joined = from_parts(parts[part : part + count], code.parameters.distance)
    parts[part : part + count] = [Part(joined.words.astype(np.int64), joined.parameters.length)]
    return from_parts(parts, code.parameters.distance)


def split(code: Code, weight: int, length: int, part: int = 0) -> Code:
    """Cut a new part (weight, length) off the front of a part, on the best positions found.

    Of a part (w, n), at least the share C(n1,w1) C(n-n1,w-w1) / C(n,w) of the words stays.

    >>> code = Code.from_supports(Parameters.parse("A(4,4,2)"), [[0, 1], [2, 3]])
    >>> str(split(code, 1, 2).parameters), len(split(code, 1, 2))
    ('M(2,2,4,1)', 2)
    """
    parts, weight, length = _parts_with(code, part), whole(weight), whole(length)
    w, n = code.parameters.parts[part]
    if not (0 < length < n and 0 <= weight <= length and 0 <= w - weight <= n - length):
        raise InputError(f"a part ({w},{n}) holds no smaller part ({weight},{length})")
    limits.require_within("bits of a code to split", max(len(code), n) * n, limits.SPLIT_BITS)
    bits = incidence(parts[part].words, n)
    inside = best_cut(bits, weight, length)
    kept = bits[:, inside].sum(axis=1) == weight
    parts, bits = _keep(parts, kept), bits[kept]
    parts[part : part + 1] = [
        Part(np.nonzero(bits[:, inside])[1].reshape(len(bits), weight), length),
        Part(np.nonzero(bits[:, ~inside])[1].reshape(len(bits), w - weight), n - length),
    ]
    return from_parts(parts, code.parameters.distance)


def juxtapose(first: Code, second: Code) -> Code:
    """Side by side, word with word: the distances add, and the size is the smaller.

    >>> code = Code.from_supports(Parameters.parse("A(2,2,1)"), [[0], [1]])
    >>> juxtapose(code, code).words.tolist()
    [[0, 2], [1, 3]]
    """
    shared = np.arange(min(len(first), len(second)))
    parts = _keep(parts_of(first), shared) + _keep(parts_of(second), shared)
    return from_parts(parts, 2 * (first.parameters.half_distance + second.parameters.half_distance))


def direct_product(first: Code, second: Code) -> Code:
    """Side by side, all pairs of words: the sizes multiply, and the distance is the smaller.

    >>> code = Code.from_supports(Parameters.parse("A(2,2,1)"), [[0], [1]])
    >>> direct_product(code, code).words.tolist()
    [[0, 2], [0, 3], [1, 2], [1, 3]]
    """
    one, other = first.parameters, second.parameters
    positions = len(first) * len(second) * (one.weight + other.weight)
    limits.require_within("positions in a product of codes", positions, limits.PRODUCT_POSITIONS)
    left, right = np.indices((len(first), len(second))).reshape(2, -1)
    parts = _keep(parts_of(first), left) + _keep(parts_of(second), right)
    return from_parts(parts, min(one.distance, other.distance))


def _parts_with(code: Code, part: int) -> list[Part]:
    if not 0 <= whole(part) < len(code.parameters.lengths):
        raise InputError(f"{code.parameters} has no part {part}; parts count from 0")
    return parts_of(code)


def _bit(bit: int) -> int:
    if whole(bit) not in (0, 1):
        raise InputError(f"a bit is 0 or 1, not {bit}")
    return whole(bit)


def _require_spare(part: Part, bit: int) -> None:
    if part.length < 2 or not 0 <= part.weight - bit < part.length:
        raise InputError(f"a part ({part.weight},{part.length}) has no {bit} to spare")


def _keep(parts: list[Part], rows: Array) -> list[Part]:
    return [Part(words[rows], length) for words, length in parts]


def _best_position(part: Part, bit: int) -> int:
    """The last position where most words have this bit. A part may be too long to tabulate."""
    used, ones = np.unique(part.words, return_counts=True)
    if not len(used) or (not bit and len(used) < part.length):
        at_the_end = used == np.arange(part.length - len(used), part.length)
        return part.length - 1 - int(at_the_end.sum())
    return int(used[ones == (ones.max() if bit else ones.min())][-1])
