"""Check a certificate's words and recompute its upper bound: python check_certificate.py FILE

It needs only the standard library, and shares nothing with mcwc-search. A part is (w, n), its
weight and length, and the distance is 2u. certificates.md has the format, and bounds.md the bounds.
"""

import json
import re
import sys
from bisect import bisect_right
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, combinations_with_replacement, permutations, product
from math import comb, floor, inf, prod
from operator import mul
from pathlib import Path

FRACTION = re.compile(r"-?[0-9]+(/[0-9]+)?")
# The format version that first had each method, where that is not 1.
FIRST_VERSIONS = {"exhaustion": 2, "semidefinite": 3}
UNCHECKED_METHODS = ("proof", "exhaustion")


def require(holds, complaint):
    if not holds:
        sys.exit(f"invalid: {complaint}")


def whole(number, name, least=0, most=10**100 - 1):
    """Python would also take true or 2.0 for a whole number, and the format does not."""
    require(type(number) is int, f"{name} is not a whole number")
    require(number >= least, f"{name} must be at least {least}")
    require(number <= most, f"{name} is past the limit")
    return number


def listed(items, name):
    require(type(items) is list, f"{name} must be a list")
    return items


def read_parameters(given):
    """The parts and u, within the limits that `verify` has. An odd distance rounds up."""
    lengths = [whole(n, "a length", 1, 10**12) for n in listed(given["lengths"], "the lengths")]
    weights = [whole(w, "a weight") for w in listed(given["weights"], "the weights")]
    require(1 <= len(lengths) <= 1_000, "there must be from 1 to 1,000 parts")
    require(len(weights) == len(lengths), "each part needs one length and one weight")
    require(sum(weights) <= 100_000, "the weight of a word is past the limit")
    distance = whole(given["distance"], "the distance", 1)
    return list(zip(weights, lengths, strict=True)), (distance + 1) // 2


def check_words(words, parts, u):
    ends = list(accumulate(n for _, n in parts))
    weights = Counter({index: w for index, (w, _) in enumerate(parts)})
    for word in words:
        for position in listed(word, "a word"):
            whole(position, "a position")
        require(len(set(word)) == len(word), f"{word} repeats a position")
        in_each_part = Counter(bisect_right(ends, position) for position in word)
        require(in_each_part == weights, f"{word} has the wrong weights")
    # Only the positions in use get a bit, since a part may be very long.
    bit_of = {position: bit for bit, position in enumerate(set().union(*words))}
    masks = [sum(1 << bit_of[position] for position in word) for word in words]
    for (i, x), (j, y) in combinations(enumerate(masks), 2):
        if (x ^ y).bit_count() < 2 * u:
            sys.exit(f"invalid: {words[i]} and {words[j]} are too close")


def reduced(parts):
    """Complementing a part, or dropping a constant one, changes no distance."""
    return sorted((min(w, n - w), n) for w, n in parts if 0 < w < n)


def weight(parts):
    return sum(w for w, _ in parts)


def trivial(parts, u, _):
    count = prod(comb(n, w) for w, n in parts)
    return min(count, 1) if u > weight(reduced(parts)) else count


def johnson(parts, u, _):
    """No two positions lie in two words, so the words through one are disjoint elsewhere."""
    require(weight(parts) == u + 1, "the Johnson bound needs the distance 2w - 2")
    bounds = []
    for i, (w, n) in enumerate(parts):
        if w:
            elsewhere = [*parts[:i], (w - 1, n - 1), *parts[i + 1 :]]
            bounds += [n * (length // ones) // w for ones, length in elsewhere if ones]
    return min(bounds)


def excess(parts, u):
    """By how much u exceeds half the mean distance of two random words."""
    return u - sum(Fraction(w * (n - w), n) for w, n in parts)


def johnson3(parts, u, _):
    require(excess(parts, u) > 0, "the distance is too small for this bound")
    return floor(u / excess(parts, u))


def spherical(parts, u, reason):
    dimension = sum(n - 1 for _, n in parts)
    if excess(parts, u) == 0:
        return 2 * dimension
    return min(johnson3(parts, u, reason), dimension + 1)


def plotkin(parts, u, reason):
    """All distances add up to the most if the ones are spread evenly over each part's columns."""

    def is_possible(size):
        distances = 0
        for w, n in parts:
            ones, fuller = divmod(size * w, n)
            distances += (n - fuller) * ones * (size - ones)
            distances += fuller * (ones + 1) * (size - ones - 1)
        return distances >= 2 * u * comb(size, 2)

    # The format rules out fewer than 100,000 sizes in this way.
    size = most = johnson3(parts, u, reason)
    while not is_possible(size) and most - size < 99_999:
        size -= 1
    return size


@cache
def q(w, n, distances, eigenspaces):
    """Delsarte's q_k(i) for equal parts, as the mean over the arrangements of k."""
    if not distances:
        return 1
    i, total = distances[0], 0
    for k, copies in Counter(eigenspaces).items():
        eberlein = sum(
            (-1) ** j * comb(k, j) * comb(w - k, i - j) * comb(n - w - k, i - j)
            for j in range(i + 1)
        )
        others = list(eigenspaces)
        others.remove(k)
        first = Fraction(eberlein, comb(w, i) * comb(n - w, i))
        total += copies * first * q(w, n, distances[1:], tuple(others))
    return total / len(distances)


def lp(parts, u, reason):
    """If y >= 0 and each sum of y_k q_k(i) is at most -c < 0, the bound is 1 + sum(y)/c."""
    runs = Counter(parts)
    multisets = [combinations_with_replacement(range(w + 1), m) for (w, _), m in runs.items()]
    indices = list(product(*multisets))
    texts = listed(reason.get("dual", []), "the dual")
    require(all(map(FRACTION.fullmatch, texts)), 'the dual must list fractions like "28/3"')
    dual = list(map(Fraction, texts))
    require(len(dual) == len(indices) - 1, "the dual has the wrong number of entries")
    require(all(y >= 0 for y in dual), "the dual has a negative entry")

    def margin(i):
        return -sum(
            y * prod(q(*part, *pair) for part, *pair in zip(runs, i, k, strict=True))
            for y, k in zip(dual, indices[1:], strict=True)
            if y
        )

    c = min((margin(i) for i in indices if sum(map(sum, i)) >= u), default=None)
    if c is None:
        return 1
    require(c > 0, "the dual does not satisfy the constraints")
    return 1 + floor(sum(dual) / c)


def binomial(n, k):
    return comb(n, k) if 0 <= k <= n else 0


def b(n, k, i, j, t):
    return binomial(n - 2 * k, i - k) * sum(
        (-1) ** (k - g) * comb(k, g) * binomial(i - k, t - g) * binomial(n - k - i, j - k - t + g)
        for g in range(k + 1)
    )


def part_terms(w, n, k, ell):
    """A part's row, column, shape (i, j, h, e) and factor of B: see models/semidefinite.md."""
    shells = range(max(k, ell), min(w - k, n - w - ell) + 1)
    return len(shells), [
        (row, column, (i, j, i + j - t - s, t - s), b(w, k, i, j, t) * b(n - w, ell, i, j, s))
        for (row, i), (column, j) in product(enumerate(shells), repeat=2)
        for t in range(max(0, i + j - w), min(i, j) + 1)
        for s in range(max(0, i + j - (n - w)), min(i, j) + 1)
    ]


def block_terms(parts, label):
    """The number of rows, and each term's row, column, shapes and B."""
    size, terms = 1, [(0, 0, (), 1)]
    for part, (k, ell) in zip(parts, label, strict=True):
        require(min(k, ell) >= 0, f"the label {label} is negative")
        count, own = part_terms(*part, k, ell)
        size *= count
        terms = [
            (row * count + i, column * count + j, (*shapes, shape), so_far * factor)
            for row, column, shapes, so_far in terms
            for i, j, shape, factor in own
        ]
    return size, terms


def triple_type(parts, u, shapes):
    """The least image of the shapes under the symmetries, or None if two words are too close."""
    if any(0 < sum(shape[side] for shape in shapes) < u for side in range(3)):
        return None
    marked = [
        (w, n, abs(e) if n == 2 * w else e, sides)
        for (w, n), (*sides, e) in zip(parts, shapes, strict=True)
    ]
    return min(
        tuple(sorted((w, n, e, sides[x], sides[y], sides[z]) for w, n, e, sides in marked))
        for x, y, z in permutations(range(3))
    )


def semidefinite(parts, u, reason):
    """D |C| <= D * objective + the traces of G G^T block = the sum of a_v y_v, and 0 <= y <= 1."""
    denominator, a = whole(reason["denominator"], "the denominator", 1, inf), Counter()

    def pair(half_distances):
        return tuple((h, 0, h, 0) for h in half_distances)

    for shell in product(*(range(w + 1) for w, _ in parts)):
        words = prod(comb(w, i) * comb(n - w, i) for (w, n), i in zip(parts, shell, strict=True))
        a[pair(shell)] += denominator * words
    for factor in listed(reason["factors"], "the factors"):
        size, terms = block_terms(parts, factor["label"])
        rows = zip(factor["rows"], factor["shifts"], strict=True)
        # A shift refuses all but whole numbers.
        g = [[entry << shift for entry in row] for row, shift in rows]
        require(
            len(g) == size and factor["side"] in ("inside", "outside"), "a factor fits no block"
        )
        gram = [[sum(map(mul, row, other)) for other in g] for row in g]
        for row, column, shapes, coefficient in terms:
            amount = coefficient * gram[row][column]
            if factor["side"] == "inside":
                a[shapes] += amount
            else:
                a[shapes] -= amount
                a[pair(h for _, _, h, _ in shapes)] += amount
    by_type = Counter()
    for shapes, amount in a.items():
        by_type[triple_type(parts, u, shapes)] += amount
    by_type.pop(None, 0)
    constant = by_type.pop(triple_type(parts, u, pair([0] * len(parts))))
    return (constant + sum(amount for amount in by_type.values() if amount > 0)) // denominator


METHODS = {
    method.__name__: method
    for method in (trivial, johnson, johnson3, spherical, plotkin, lp, semidefinite)
}


def recompute(reason, parts, u, steps):
    """Each step keeps the words with one bit at the best position, and deletes the position."""
    if not steps:
        return METHODS[reason["method"]](parts, u, reason)
    w, n, bit = (whole(number, "a number in a step") for number in steps[0])
    others = reduced(parts)
    require((w, n) in others and bit in (0, 1), f"the step {steps[0]} names no part and bit")
    others.remove((w, n))
    shorter = recompute(reason, reduced([*others, (w - bit, n - 1)]), u, steps[1:])
    return n * shorter // (w if bit else n - w)


def check_bound(reason, parts, u):
    method, stated = reason["method"], reason["value"]
    # These two take the parts as they are given, and all others the reduced ones.
    if not (method == "trivial" or (method == "johnson" and weight(parts) == u + 1)):
        parts = reduced(parts)
    found = recompute(reason, parts, u, listed(reason.get("steps", []), "the steps"))
    require(found == stated, f"the upper bound is stated as {stated}, but {method} gives {found}")


def fields_of(pairs):
    """Readers differ on which of two equal keys counts. A field that is null is absent."""
    require(len(dict(pairs)) == len(pairs), "a JSON object has the same key twice")
    return {key: value for key, value in pairs if value is not None}


def check_certificate(claim):
    version = whole(claim["format_version"], "the format version", 1, 3)
    parts, u = read_parameters(claim["parameters"])
    size, reason = whole(claim["size"], "the size"), claim["upper_bound"]
    method, bound = reason["method"], whole(reason["value"], "the upper bound", 0, inf)
    require(method in [*METHODS, *UNCHECKED_METHODS], f"the method {method!r:.40} is unknown")
    require(version >= FIRST_VERSIONS.get(method, 1), f"version {version} has no method {method!r}")
    require(type(claim["made_by"]) is dict, "made_by must be an object")
    holders = claim.keys() & {"codewords", "orbits", "recipe", "witness"}
    require(len(holders) == 1, "exactly one field must hold the words")
    if "codewords" not in claim:
        sys.exit("not checked: the words are not listed, so they are beyond this program")
    require(len(listed(claim["codewords"], "the words")) == size, "the size is wrong")
    check_words(claim["codewords"], parts, u)
    require(size <= bound, "the code is larger than its upper bound")
    require(claim["status"] == ("optimal" if size == bound else "found"), "the status is wrong")
    print(f"a valid code of {size} words")
    if "square" in claim:
        print("not checked: that the words form the stated square")
    if method in UNCHECKED_METHODS:
        print(f"not checked: the upper bound of {bound}, as {method!r} is beyond this program")
    else:
        check_bound(reason, parts, u)
        print("it meets" if size == bound else "it is below", f"the recomputed bound of {bound}")


def main(path):
    try:
        check_certificate(json.loads(Path(path).read_bytes(), object_pairs_hook=fields_of))
    except (OSError, ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        sys.exit(f"cannot read this as a certificate: {type(error).__name__}: {error}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python check_certificate.py FILE")
    main(sys.argv[1])
