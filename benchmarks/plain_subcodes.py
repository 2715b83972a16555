"""A baseline for Loop PUF codes: the words of half weight in the classical binary codes themselves.

This file shares no code with the package. It builds the codes in the textbook way, as cyclic codes
over GF(2) or Z_4, adds no translate, and keeps the words that have half weight in each part.

To be fair to the baseline, each code is tried with its positions in cyclic order and in the order
of the field's elements, where the parts are flats. It is shortened or punctured to the length, at
the end of the word or at the end of each part, or else padded. A small code is listed. Of a large
one, a random sample is taken, and the code is credited with the size that the sample suggests.
"""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

# For each degree, a primitive polynomial over GF(2). Bit i is the coefficient of x^i.
PRIMITIVE = {3: 0xB, 4: 0x13, 5: 0x25, 6: 0x43, 7: 0x83, 8: 0x11D, 9: 0x211, 10: 0x409}
# A code with more than 2 to this power words is sampled, with so many words.
SAMPLE_BITS = 18


class BinaryCode(NamedTuple):
    """Each word is a leader plus a sum of rows. `orders` has the two orders of the positions."""

    name: str
    distance: int
    leaders: np.ndarray
    rows: np.ndarray
    orders: list[np.ndarray]


@cache
def field_powers(degree: int) -> list[int]:
    powers = [1]
    for _ in range(2**degree - 2):
        doubled = 2 * powers[-1]
        powers.append(doubled ^ PRIMITIVE[degree] if doubled >> degree else doubled)
    return powers


def coset(exponent: int, degree: int) -> frozenset[int]:
    return frozenset(exponent * 2**i % (2**degree - 1) for i in range(degree))


@cache
def minimal_rows(exponents: frozenset[int], degree: int) -> np.ndarray:
    """Span one minimal cyclic code, with a 0 appended to each row for the field's zero."""
    powers, n = field_powers(degree), 2**degree - 1
    exponent = min(exponents)
    # The coordinates of x^exponent are the functions Tr(b x^exponent), for a basis of values b.
    values = np.array([powers[exponent * i % n] for i in range(n)] + [0])
    return np.array([values >> bit & 1 for bit in range(degree)], np.uint8)


def cyclic_code(name: str, degree: int, cosets: set[frozenset[int]], distance: int) -> BinaryCode:
    rows = [minimal_rows(exponents, degree) for exponents in sorted(cosets, key=min)]
    ones = np.ones((1, 2**degree), np.uint8)
    orders = [np.arange(2**degree), np.argsort([*field_powers(degree), 0])]
    return BinaryCode(name, distance, 0 * ones, np.vstack([ones, *rows]), orders)


def linear_codes(degree: int) -> Iterator[BinaryCode]:
    """Yield the extended BCH codes, their duals and the Reed-Muller codes."""
    length = 2**degree
    cosets = {coset(exponent, degree) for exponent in range(1, length - 1)}
    for top in sorted(map(max, cosets)):
        chosen = {exponents for exponents in cosets if max(exponents) <= top}
        yield cyclic_code("BCH", degree, chosen, distance=(length - top + 1) // 2 * 2)
    # The duals of the BCH codes for 2 and 3 errors have known distances.
    for errors in (2, 3):
        chosen = {coset(exponent, degree) for exponent in range(1, 2 * errors, 2)}
        distance = length // 2 - 2 ** (degree // 2 + errors - 2)
        if distance > 0:
            yield cyclic_code("dual BCH", degree, chosen, distance)
    for order in range(2, degree):
        chosen = {exponents for exponents in cosets if min(exponents).bit_count() <= order}
        yield cyclic_code("Reed-Muller", degree, chosen, distance=2 ** (degree - order))


def kerdock_words(degree: int) -> np.ndarray:
    """The shifts of one word that generates the Kerdock code over Z_4, extended, for an odd degree.

    It satisfies the recurrence of the Hensel lift of the primitive polynomial (Hammons, Kumar,
    Calderbank, Sloane and Sole, "The Z_4-linearity of Kerdock, Preparata, Goethals, and related
    codes"). Graeffe's method gives that lift h, by h(x^2) = -f(x) f(-x).
    """
    f = np.array([PRIMITIVE[degree] >> i & 1 for i in range(degree + 1)])
    lift = -np.convolve(f, f * (-1) ** np.arange(degree + 1))[::2] % 4
    sequence = [0] * (degree - 1) + [1]
    while len(sequence) < 2**degree - 1:
        sequence.append(-int(lift[:-1] @ sequence[-degree:]) % 4)
    shifts = np.array([np.roll(sequence, -shift) for shift in range(degree)])
    return np.column_stack([shifts, -shifts.sum(axis=1) % 4])


def nonlinear_codes(degree: int) -> Iterator[BinaryCode]:
    """Yield the Kerdock and Delsarte-Goethals codes, as Gray images of codes over Z_4."""
    half_degree, length = degree - 1, 2**degree
    generators = kerdock_words(half_degree)
    sums = np.array(list(product((0, 1), repeat=half_degree))) @ generators % 4
    leaders = np.hstack([sums // 2, (sums + sums // 2) % 2]).astype(np.uint8)
    doubled = [np.tile(generators % 2, 2), np.repeat(np.eye(2, dtype=int), length // 2, axis=1)]
    as_vectors = 2 ** np.arange(half_degree) @ (generators % 2)
    by_vector = np.argsort(np.concatenate([as_vectors, as_vectors + length // 2]))
    for r in range(degree // 2 - 1):
        if r > 0:
            doubled.append(np.tile(minimal_rows(coset(2**r + 1, half_degree), half_degree), 2))
        distance = length // 2 - 2 ** (degree // 2 - 1 + r)
        name = "Delsarte-Goethals" if r else "Kerdock"
        rows = np.vstack(doubled).astype(np.uint8)
        yield BinaryCode(name, distance, leaders, rows, [np.arange(length), by_vector])


@cache
def binary_codes(degree: int) -> list[BinaryCode]:
    return [*linear_codes(degree), *(nonlinear_codes(degree) if degree % 2 == 0 else ())]


def shortened(leaders: np.ndarray, rows: np.ndarray, zeros: np.ndarray) -> tuple[np.ndarray, ...]:
    """Keep the words that are 0 at these positions, and return independent rows for them."""
    leaders, rows = leaders.copy(), rows.copy()
    for position in zeros:
        with_a_one = np.flatnonzero(rows[:, position])
        if len(with_a_one):
            pivot = rows[with_a_one[0]].copy()
            rows[with_a_one] ^= pivot
            leaders[leaders[:, position] == 1] ^= pivot
    independent = []
    while len(rows := rows[rows.any(axis=1)]):
        pivot = rows[0].copy()
        independent.append(pivot)
        rows[rows[:, pivot.argmax()] == 1] ^= pivot
    kept_leaders = leaders[~leaders[:, zeros].any(axis=1)]
    return kept_leaders, np.array(independent, np.uint8).reshape(-1, leaders.shape[1])


def balanced_words(leaders: np.ndarray, rows: np.ndarray, parts: np.ndarray) -> float:
    """Count or estimate the words that have half weight on each row of positions in `parts`."""
    size = len(leaders) * 2 ** len(rows)
    if size > 2**SAMPLE_BITS:
        # A random subspace holds the right share of such words on average.
        kept = SAMPLE_BITS - len(leaders).bit_length() + 1
        mixing = np.random.default_rng(0).integers(2, size=(kept + 1, len(rows)))
        shift, *rows = (mixing @ rows % 2).astype(np.uint8)
        leaders = leaders ^ shift
    is_balanced = np.ones(len(leaders) * 2 ** len(rows), bool)
    for positions in parts:
        words = np.packbits(leaders[:, positions], axis=1).T
        for row in rows:
            words = np.hstack([words, words ^ np.packbits(row[positions])[:, None]])
        is_balanced &= 2 * np.bitwise_count(words).sum(axis=0, dtype=np.int16) == len(positions)
    return size * int(is_balanced.sum()) / len(is_balanced)


def layouts(order: np.ndarray, m: int, n: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield the positions of the m parts, and those that are left over."""
    yield order[: m * n].reshape(m, n), order[m * n :]
    block = len(order) // m
    if block > n:
        parts = order[: m * block].reshape(m, block)[:, :n]
        yield parts, order[~np.isin(order, parts)]


def best_plain_subcode(m: int, n: int, size: int) -> tuple[int, str]:
    """The greatest distance at which a plain subcode has `size` words, and the name of its code."""
    degree = max(4, (m * n - 1).bit_length())
    best = best_of_one_length(m, n, size, degree)
    # The parts of a shorter code can be padded with equally many zeros and ones.
    shorter_n = 2 ** (degree - 1) // m // 2 * 2
    if degree > 4 and shorter_n > 0 and best[0] < 2 ** (degree - 2):
        best = max(best, best_of_one_length(m, shorter_n, size, degree - 1))
    return best


def best_of_one_length(m: int, n: int, size: int, degree: int) -> tuple[int, str]:
    spare = 2**degree - m * n
    # Each choice is a code, and the number of spare positions that are punctured, not shortened.
    # An odd distance rounds up, since all words have the same weight.
    choices = [
        ((code.distance - punctured + 1) // 2 * 2, code, punctured)
        for code in binary_codes(degree)
        for punctured in {0, min(1, spare), spare // 2, spare}
        if code.distance > punctured
    ]
    for distance, code, punctured in sorted(choices, key=lambda choice: -choice[0]):
        if len(code.leaders) * 2 ** len(code.rows) < size:
            continue
        for order in code.orders:
            for parts, left_over in layouts(order, m, n):
                leaders, rows = shortened(code.leaders, code.rows, left_over[punctured:])
                may_suffice = len(leaders) * 2 ** len(rows) >= size
                if may_suffice and balanced_words(leaders, rows, parts) >= size:
                    return distance, code.name
    return 0, "none"
