"""Check a certificate's words and recompute its upper bound: python check_certificate.py FILE

It needs only the standard library, and shares nothing with mcwc-search. A part is (w, n), its
weight and length, and the distance is 2u. certificates.md has the format, and bounds.md the bounds.
"""

import json
import sys
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import comb, floor, prod
from pathlib import Path


def require(holds, complaint):
    if not holds:
        sys.exit(f"invalid: {complaint}")


def check_words(words, parts, u):
    part_of = {}
    for index, (_, n) in enumerate(parts):
        part_of |= dict.fromkeys(range(len(part_of), len(part_of) + n), index)
    weights = Counter({index: w for index, (w, _) in enumerate(parts)})
    for word in words:
        require(len(set(word)) == len(word), f"{word} repeats a position")
        require(Counter(map(part_of.get, word)) == weights, f"{word} has the wrong weights")
    masks = [sum(1 << p for p in word) for word in words]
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
    dual = list(map(Fraction, reason.get("dual", [])))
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


METHODS = {
    method.__name__: method for method in (trivial, johnson, johnson3, spherical, plotkin, lp)
}


def recompute(reason, parts, u, steps):
    """Each step keeps the words with one bit at the best position, and deletes the position."""
    if not steps:
        return METHODS[reason["method"]](parts, u, reason)
    (w, n, bit), others = steps[0], reduced(parts)
    require((w, n) in others and bit in (0, 1), f"the step {steps[0]} names no part and bit")
    others.remove((w, n))
    shorter = recompute(reason, reduced([*others, (w - bit, n - 1)]), u, steps[1:])
    return n * shorter // (w if bit else n - w)


def check_bound(reason, parts, u):
    method, stated = reason["method"], reason["value"]
    # These two take the parts as they are given, and all others the reduced ones.
    if not (method == "trivial" or (method == "johnson" and weight(parts) == u + 1)):
        parts = reduced(parts)
    found = recompute(reason, parts, u, reason.get("steps", []))
    require(found == stated, f"the upper bound is stated as {stated}, but {method} gives {found}")


def main(path):
    claim = json.loads(Path(path).read_text(encoding="utf-8"))
    given, size, reason = claim["parameters"], claim["size"], claim["upper_bound"]
    parts = list(zip(given["weights"], given["lengths"], strict=True))
    u, method, bound = (given["distance"] + 1) // 2, reason["method"], reason["value"]
    if "codewords" not in claim:
        sys.exit("not checked: the words are not listed, so they are beyond this program")
    require(len(claim["codewords"]) == size, "the size is wrong")
    check_words(claim["codewords"], parts, u)
    require(size <= bound, "the code is larger than its upper bound")
    require(claim["status"] == ("optimal" if size == bound else "found"), "the status is wrong")
    print(f"a valid code of {size} words")
    if method in METHODS:
        check_bound(reason, parts, u)
        print("it meets" if size == bound else "it is below", f"the recomputed bound of {bound}")
    else:
        print(f"not checked: the upper bound of {bound}, as {method!r} is beyond this program")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python check_certificate.py FILE")
    try:
        main(sys.argv[1])
    except (OSError, ArithmeticError, LookupError, TypeError, ValueError) as error:
        sys.exit(f"cannot read this as a certificate: {type(error).__name__}: {error}")
