"""Check a certificate's words and recompute its upper bound: python check_certificate.py FILE

This script needs only the standard library, and shares no code with mcwc-search. It is written to
be read, and not to be fast. certificates.md describes the format, and bounds.md the bounds.

A part is a pair (w, n) of a weight and a length. The distance is 2u. A word is the list of the
positions of its ones. Each function for a bound takes the parts, u and the certificate's
`upper_bound` object, here called the reason, and returns the bound that it recomputes.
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
NEWEST_VERSION = 4
# The format version that first had each method, where that is not 1.
FIRST_VERSIONS = {"exhaustion": 2, "semidefinite": 3, "johnson_holes": 4}
HOLES_VERSION = 4
# These need a checker of SAT proofs, or a long search. We say that we have not checked them.
UNCHECKED_METHODS = ("proof", "exhaustion")
# The discrete Plotkin bound is at most this far below the continuous one, by the format's rule.
MOST_SIZES_RULED_OUT = 99_999


# Reading.


def require(holds, complaint):
    if not holds:
        sys.exit(f"invalid: {complaint}")


def whole(number, name, least=0, most=10**100 - 1):
    """The number, if it is whole and in range. Python would also take true or 2.0; we do not."""
    require(type(number) is int, f"{name} is not a whole number")
    require(number >= least, f"{name} must be at least {least}")
    require(number <= most, f"{name} is past the limit")
    return number


def listed(items, name):
    require(type(items) is list, f"{name} must be a list")
    return items


def fields_of(pairs):
    """A JSON object as a dict. A field that is null counts as absent."""
    # Readers differ on which of two equal keys counts, and so could check different claims.
    require(len(dict(pairs)) == len(pairs), "a JSON object has the same key twice")
    return {key: value for key, value in pairs if value is not None}


def read_parameters(given):
    """The parts and u, within the limits that `verify` has. An odd distance is rounded up."""
    lengths = [whole(n, "a length", 1, 10**12) for n in listed(given["lengths"], "the lengths")]
    weights = [whole(w, "a weight") for w in listed(given["weights"], "the weights")]
    require(1 <= len(lengths) <= 1_000, "there must be from 1 to 1,000 parts")
    require(len(weights) == len(lengths), "each part needs one length and one weight")
    require(sum(weights) <= 100_000, "the weight of a word is past the limit")
    distance = whole(given["distance"], "the distance", 1)
    return list(zip(weights, lengths, strict=True)), (distance + 1) // 2


def read_holes(given, parts, u):
    """The size of each hole in each part. Holes are defined only for the distance 2w - 2."""
    require(weight(parts) == u + 1, "holes need the distance 2w - 2")
    require(1 <= len(listed(given, "the holes")) <= 10_000, "there must be from 1 to 10,000 holes")
    holes = [[whole(size, "a hole's size") for size in listed(hole, "a hole")] for hole in given]
    require(all(len(hole) == len(parts) for hole in holes), "a hole needs a size for each part")
    for i, (_, n) in enumerate(parts):
        require(sum(hole[i] for hole in holes) <= n, "the holes do not fit the parts")
    return holes


# The words.


def check_words(words, parts, u):
    """Each word has the right weight in each part, and every two are at least 2u apart."""
    part_ends = list(accumulate(n for _, n in parts))
    weights = Counter({index: w for index, (w, _) in enumerate(parts)})
    for word in words:
        for position in listed(word, "a word"):
            whole(position, "a position")
        require(len(set(word)) == len(word), f"{word} repeats a position")
        ones_in_each_part = Counter(bisect_right(part_ends, position) for position in word)
        require(ones_in_each_part == weights, f"{word} has the wrong weights")
    # Write each word in binary. Only the positions in use get a bit, since a part may be very long.
    bit_of = {position: bit for bit, position in enumerate(set().union(*words))}
    masks = [sum(1 << bit_of[position] for position in word) for word in words]
    for (i, one), (j, other) in combinations(enumerate(masks), 2):
        distance = (one ^ other).bit_count()
        if distance < 2 * u:
            sys.exit(f"invalid: {words[i]} and {words[j]} are too close")


def check_holes(words, parts, holes):
    """No word has two positions in one hole. In each part, the holes take the first positions."""
    part_starts = [0, *accumulate(n for _, n in parts)]
    hole_ends = [list(accumulate(hole[i] for hole in holes)) for i in range(len(parts))]
    for word in words:
        holes_met = []
        for position in word:
            part = bisect_right(part_starts, position) - 1
            hole = bisect_right(hole_ends[part], position - part_starts[part])
            if hole < len(holes):
                holes_met.append(hole)
        require(len(set(holes_met)) == len(holes_met), f"{word} has two positions in one hole")


# The bounds that are a formula.


def reduced(parts):
    """The parts sorted, with 0 < w <= n/2. That changes no distance between words."""
    return sorted((min(w, n - w), n) for w, n in parts if 0 < w < n)


def weight(parts):
    return sum(w for w, _ in parts)


def trivial(parts, u, _):
    """The number of all words, or at most 1 if no two words are far enough apart."""
    all_words = prod(comb(n, w) for w, n in parts)
    return min(all_words, 1) if u > weight(reduced(parts)) else all_words


def johnson(parts, u, _):
    """At the distance 2w - 2, two words share at most one position.

    So the words through one position of a part are disjoint everywhere else, which limits their
    number. Counting the ones in that part then limits the number of all words.
    """
    require(weight(parts) == u + 1, "the Johnson bound needs the distance 2w - 2")
    bounds = []
    for i, (w, n) in enumerate(parts):
        if w == 0:
            continue
        without_the_position = [*parts[:i], (w - 1, n - 1), *parts[i + 1 :]]
        words_through_it = min(length // ones for ones, length in without_the_position if ones > 0)
        bounds.append(n * words_through_it // w)
    return min(bounds)


def johnson_holes(parts, holes):
    """The same count, where the words through a position must also avoid the rest of its hole.

    This bounds only the codes that have these holes.
    """

    def words_through(i, hole):
        other_ones = [w - 1 if j == i else w for j, (w, _) in enumerate(parts)]
        outside_the_hole = [n - size for (_, n), size in zip(parts, hole, strict=True)]
        room = zip(other_ones, outside_the_hole, strict=True)
        return min(length // ones for ones, length in room if ones > 0)

    bounds = []
    for i, (w, n) in enumerate(parts):
        if w == 0:
            continue
        # A position that is in no hole counts as a hole by itself.
        alone = [1 if j == i else 0 for j in range(len(parts))]
        in_no_hole = n - sum(hole[i] for hole in holes)
        ones_in_holes = sum(hole[i] * words_through(i, hole) for hole in holes)
        bounds.append((ones_in_holes + in_no_hole * words_through(i, alone)) // w)
    return min(bounds)


def excess(parts, u):
    """By how much u exceeds half the mean distance of two random words. bounds.md calls it b."""
    return u - sum(Fraction(w * (n - w), n) for w, n in parts)


def johnson3(parts, u, _):
    """The third Johnson bound, which is also the continuous Plotkin bound."""
    require(excess(parts, u) > 0, "the distance is too small for this bound")
    return floor(u / excess(parts, u))


def spherical(parts, u, reason):
    """The centred words lie on a sphere, and no two of them are at an acute angle."""
    dimension = sum(n - 1 for _, n in parts)
    if excess(parts, u) == 0:
        return 2 * dimension
    return min(johnson3(parts, u, reason), dimension + 1)


def plotkin(parts, u, reason):
    """The largest size at which the distances of all pairs of words can add up to 2u each."""

    def is_possible(size):
        # Each position adds its ones times its zeros. That is most with the ones spread evenly.
        total_distance = 0
        for w, n in parts:
            ones, fuller_positions = divmod(size * w, n)
            total_distance += (n - fuller_positions) * ones * (size - ones)
            total_distance += fuller_positions * (ones + 1) * (size - ones - 1)
        return total_distance >= 2 * u * comb(size, 2)

    continuous_bound = johnson3(parts, u, reason)
    size = continuous_bound
    while not is_possible(size) and continuous_bound - size < MOST_SIZES_RULED_OUT:
        size -= 1
    return size


# Delsarte's linear programming bound.


def q_of_one_part(w, n, i, k):
    """The Eberlein polynomial E_i(k), divided by the number of words at half distance i."""
    eberlein = sum(
        (-1) ** j * comb(k, j) * comb(w - k, i - j) * comb(n - w - k, i - j) for j in range(i + 1)
    )
    return Fraction(eberlein, comb(w, i) * comb(n - w, i))


@cache
def q_of_equal_parts(w, n, i, k):
    """For tuples i and k, the product of q over the parts, as a mean over the arrangements of k."""
    if not i:
        return 1
    total = 0
    # Pair the first part's i with each entry of k in turn, and arrange the rest among the others.
    for first_k, copies in Counter(k).items():
        other_k = list(k)
        other_k.remove(first_k)
        of_the_others = q_of_equal_parts(w, n, i[1:], tuple(other_k))
        total += copies * q_of_one_part(w, n, i[0], first_k) * of_the_others
    return total / len(i)


def lp(parts, u, reason):
    """The bound that a solution y of the dual program proves.

    If y >= 0, and for each allowed distance i the sum of y_k q_k(i) is at most -c < 0, then a code
    has at most 1 + sum(y)/c words. An index i or k has a multiset for each run of equal parts.
    """
    runs = Counter(parts)
    multisets = [combinations_with_replacement(range(w + 1), m) for (w, _), m in runs.items()]
    indices = list(product(*multisets))
    nonzero_indices = indices[1:]
    texts = listed(reason.get("dual", []), "the dual")
    require(all(map(FRACTION.fullmatch, texts)), 'the dual must list fractions like "28/3"')
    y = [Fraction(text) for text in texts]
    require(len(y) == len(nonzero_indices), "the dual has the wrong number of entries")
    require(all(y_k >= 0 for y_k in y), "the dual has a negative entry")

    def q(i, k):
        by_run = zip(runs, i, k, strict=True)
        return prod(q_of_equal_parts(w, n, run_i, run_k) for (w, n), run_i, run_k in by_run)

    def weighted_sum(i):
        return sum(y_k * q(i, k) for y_k, k in zip(y, nonzero_indices, strict=True) if y_k != 0)

    allowed = [i for i in indices if sum(sum(run_i) for run_i in i) >= u]
    if not allowed:
        return 1
    c = -max(weighted_sum(i) for i in allowed)
    require(c > 0, "the dual does not satisfy the constraints")
    return 1 + floor(sum(y) / c)


# Schrijver's semidefinite bound. models/semidefinite.md defines all its terms, and proves it.
# Here the shape of three words in one part is (i, j, h, e): their three half distances, and t - s.


def binomial(n, k):
    return comb(n, k) if 0 <= k <= n else 0


def b(n, k, i, j, t):
    return binomial(n - 2 * k, i - k) * sum(
        (-1) ** (k - g) * comb(k, g) * binomial(i - k, t - g) * binomial(n - k - i, j - k - t + g)
        for g in range(k + 1)
    )


def part_terms(w, n, k, ell):
    """One part's number of rows in a block, and each term's row, column, shape and factor."""
    shells = range(max(k, ell), min(w - k, n - w - ell) + 1)
    terms = []
    for (row, i), (column, j) in product(enumerate(shells), repeat=2):
        for t in range(max(0, i + j - w), min(i, j) + 1):
            for s in range(max(0, i + j - (n - w)), min(i, j) + 1):
                shape = (i, j, i + j - t - s, t - s)
                terms.append((row, column, shape, b(w, k, i, j, t) * b(n - w, ell, i, j, s)))
    return len(shells), terms


def block_terms(parts, label):
    """A block's number of rows, and each term's row, column, shapes and coefficient."""
    size = 1
    terms = [(0, 0, (), 1)]
    for (w, n), (k, ell) in zip(parts, label, strict=True):
        require(min(k, ell) >= 0, f"the label {label} is negative")
        rows, terms_of_part = part_terms(w, n, k, ell)
        size *= rows
        terms = [
            (row * rows + part_row, column * rows + part_column, (*shapes, shape), so_far * factor)
            for row, column, shapes, so_far in terms
            for part_row, part_column, shape, factor in terms_of_part
        ]
    return size, terms


def pair_shapes(half_distances):
    """The shapes of the triple X, Y, X, for two words at these half distances in the parts."""
    return tuple((h, 0, h, 0) for h in half_distances)


def triple_type(parts, u, shapes):
    """A name that triples of one type share, or None if two of the three words are too close."""
    for side in range(3):
        if 0 < sum(shape[side] for shape in shapes) < u:
            return None
    images = []
    # The three words may change roles. Sorting then allows for any order of equal parts.
    for first, second, third in permutations(range(3)):
        image = []
        for (w, n), shape in zip(parts, shapes, strict=True):
            # Complementing a part with n = 2w changes the sign of e.
            e = abs(shape[3]) if n == 2 * w else shape[3]
            image.append((w, n, e, shape[first], shape[second], shape[third]))
        images.append(tuple(sorted(image)))
    return min(images)


def gram_matrix(factor):
    """G G^T, where G has the factor's rows, each shifted, and filled up with zeros."""
    rows_and_shifts = zip(factor["rows"], factor["shifts"], strict=True)
    # The operator << raises an error for anything but whole numbers.
    g = [[entry << shift for entry in row] for row, shift in rows_and_shifts]
    return [[sum(map(mul, row, other_row)) for other_row in g] for row in g]


def semidefinite(parts, u, reason):
    """The bound that a denominator D and some factors G prove.

    Write D * objective + the sum of trace(G G^T block) as a_0 + the sum of a_v y_v. For a code, no
    trace is negative, the objective is its size, and 0 <= y_v <= 1. So D times its size is at most
    a_0 plus the positive a_v.
    """
    denominator = whole(reason["denominator"], "the denominator", 1, inf)
    a_by_shapes = Counter()
    for shell in product(*(range(w + 1) for w, _ in parts)):
        words = prod(comb(w, i) * comb(n - w, i) for (w, n), i in zip(parts, shell, strict=True))
        a_by_shapes[pair_shapes(shell)] += denominator * words
    for factor in listed(reason["factors"], "the factors"):
        size, terms = block_terms(parts, factor["label"])
        side = factor["side"]
        require(len(factor["rows"]) == size, "a factor fits no block")
        require(side in ("inside", "outside"), "a factor fits no block")
        gram = gram_matrix(factor)
        for row, column, shapes, coefficient in terms:
            amount = coefficient * gram[row][column]
            # The block "inside" has the entries y, and "outside" has p(h) - y.
            if side == "inside":
                a_by_shapes[shapes] += amount
            else:
                a_by_shapes[pair_shapes(h for _, _, h, _ in shapes)] += amount
                a_by_shapes[shapes] -= amount
    # Triples of one type share a variable. That of a forbidden type is 0.
    a = Counter()
    for shapes, amount in a_by_shapes.items():
        variable = triple_type(parts, u, shapes)
        if variable is not None:
            a[variable] += amount
    three_equal_words = pair_shapes([0] * len(parts))
    a_0 = a.pop(triple_type(parts, u, three_equal_words))
    return (a_0 + sum(a_v for a_v in a.values() if a_v > 0)) // denominator


# The whole certificate.

METHODS = {
    "trivial": trivial,
    "johnson": johnson,
    "johnson3": johnson3,
    "spherical": spherical,
    "plotkin": plotkin,
    "lp": lp,
    "semidefinite": semidefinite,
}


def recompute(reason, parts, u, steps):
    """The bound after these Johnson steps, and then the reason's method.

    A step (w, n, bit) names a part. At some position of it, at least w/n of the words have a 1,
    and at some position at least (n - w)/n have a 0. Without that position, the words that have
    the bit are a shorter code.
    """
    if not steps:
        return METHODS[reason["method"]](parts, u, reason)
    step, *later_steps = steps
    w, n, bit = (whole(number, "a number in a step") for number in step)
    other_parts = reduced(parts)
    require((w, n) in other_parts and bit in (0, 1), f"the step {step} names no part and bit")
    other_parts.remove((w, n))
    shorter_parts = reduced([*other_parts, (w - bit, n - 1)])
    shorter_bound = recompute(reason, shorter_parts, u, later_steps)
    return n * shorter_bound // (w if bit == 1 else n - w)


def bound_of(reason, parts, u, holes):
    method, steps = reason["method"], listed(reason.get("steps", []), "the steps")
    if method == "johnson_holes":
        require(holes and not steps, "the method johnson_holes needs holes, and takes no steps")
        return johnson_holes(parts, holes)
    # Reducing would hide a weight above its length, and can change whether the distance is 2w - 2.
    takes_parts_as_given = method == "trivial" or (method == "johnson" and weight(parts) == u + 1)
    if not takes_parts_as_given:
        parts = reduced(parts)
    return recompute(reason, parts, u, steps)


def check_certificate(claim):
    version = whole(claim["format_version"], "the format version", 1, NEWEST_VERSION)
    parts, u = read_parameters(claim["parameters"])
    holes = []
    if "holes" in claim:
        require(version >= HOLES_VERSION, f"version {version} has no holes")
        holes = read_holes(claim["holes"], parts, u)
    size = whole(claim["size"], "the size")
    reason = claim["upper_bound"]
    method = reason["method"]
    bound = whole(reason["value"], "the upper bound", 0, inf)
    known_methods = [*METHODS, "johnson_holes", *UNCHECKED_METHODS]
    require(method in known_methods, f"the method {method!r:.40} is unknown")
    require(version >= FIRST_VERSIONS.get(method, 1), f"version {version} has no method {method!r}")
    require(type(claim["made_by"]) is dict, "made_by must be an object")
    word_fields = claim.keys() & {"codewords", "orbits", "recipe", "witness"}
    require(len(word_fields) == 1, "exactly one field must hold the words")
    if "codewords" not in claim:
        sys.exit("not checked: the words are not listed, so they are beyond this program")

    words = listed(claim["codewords"], "the words")
    require(len(words) == size, "the size is wrong")
    check_words(words, parts, u)
    check_holes(words, parts, holes)
    require(size <= bound, "the code is larger than its upper bound")
    require(claim["status"] == ("optimal" if size == bound else "found"), "the status is wrong")
    print(f"a valid code of {size} words" + (", with the stated holes" if holes else ""))
    if "square" in claim:
        print("not checked: that the words form the stated square")

    if method in UNCHECKED_METHODS:
        print(f"not checked: the upper bound of {bound}, as {method!r} is beyond this program")
        return
    found = bound_of(reason, parts, u, holes)
    require(found == bound, f"the upper bound is stated as {bound}, but {method} gives {found}")
    verdict = "it meets" if size == bound else "it is below"
    scope = " for codes with these holes" if holes else ""
    print(f"{verdict} the recomputed bound of {bound}{scope}")


def main(path):
    try:
        check_certificate(json.loads(Path(path).read_bytes(), object_pairs_hook=fields_of))
    except (OSError, ArithmeticError, LookupError, RecursionError, TypeError, ValueError) as error:
        sys.exit(f"cannot read this as a certificate: {type(error).__name__}: {error}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: python check_certificate.py FILE")
    main(sys.argv[1])
