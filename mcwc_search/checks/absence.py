"""The formula that says "a code of this size exists". To refute it is to prove an upper bound.

The formula is in conjunctive normal form. As in DIMACS files, variables are numbered from 1, the
literal -x is the negation of x, and a clause is a list of literals of which one must hold.
models/absence.md states the constraints, and proves that sorting the code loses no solution.

Stored proofs refer to these very variables and clauses. So the encoding, down to the order in
which the variables are made, is part of the certificate format and must not change.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import comb

from mcwc_search.checks.drat import check_refutation
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters


def check_absence(parameters: Parameters, size: int, proof: Sequence[str]) -> None:
    """Raise `InvalidError` unless the lines of this DRAT proof show that no code has this size."""
    if size < 1:
        raise InvalidError("a proof must say what size it has refuted")
    proof_bytes = sum(len(line) + 1 for line in proof)
    limits.require_within("bytes of proof", proof_bytes, limits.PROOF_BYTES)
    check_refutation(CodeFormula(parameters, size).clauses, proof)


def encoding_cost(parameters: Parameters, size: int) -> int:
    """About how many variables the formula has."""
    # Both counts are for one position. A counter up to k has k + 1 variables for each position.
    # Each pair of words needs a variable for "both have it", and a counter up to the overlap.
    for_pairs = comb(size, 2) * (max(parameters.overlap, 0) + 2)
    # Each word needs its bit, a counter up to the part's weight, and a variable for sorting.
    for_words = size * (max(parameters.weights) + 3)
    return (for_pairs + for_words) * parameters.length


class CodeFormula:
    """The clauses that say that a matrix of `size` rows is a code, with rows and columns sorted.

    For a square with holes, `hole_of[p]` is the number of the hole that position p lies in, or -1
    if it lies in none. No word may have two positions of one hole.

    Attributes:
        bits: The variable `bits[k][p]` says that word k has a 1 at position p.
        clauses: The formula.
        variables: The number of its variables.
    """

    def __init__(self, parameters: Parameters, size: int, hole_of: Sequence[int] = ()) -> None:
        cost = encoding_cost(parameters, size)
        limits.require_within("variables of the exact model", cost, limits.COUNTER_VARIABLES)
        self.variables = 0
        self.clauses: list[list[int]] = []
        self.bits = [self._new_variables(parameters.length) for _ in range(size)]
        self._require_weights(parameters)
        self._require_distance(parameters)
        self._sort_words(parameters)
        self._sort_positions(parameters, hole_of)
        self._forbid_pairs_in_holes(hole_of)

    def _require_weights(self, parameters: Parameters) -> None:
        for word in self.bits:
            for span, weight in zip(parameters.spans, parameters.weights, strict=True):
                self._count([word[p] for p in span], weight, exactly=True)

    def _require_distance(self, parameters: Parameters) -> None:
        """Any two words share at most `overlap` positions."""
        for one, other in combinations(self.bits, 2):
            shared = self._new_variables(parameters.length)
            for in_one, in_other, in_both in zip(one, other, shared, strict=True):
                self.clauses.append([-in_one, -in_other, in_both])
            self._count(shared, parameters.overlap, exactly=False)

    def _sort_words(self, parameters: Parameters) -> None:
        # Comparing the heaviest part first makes proofs many times shorter.
        parts, spans = parameters.parts, parameters.spans
        heaviest_first = sorted(range(len(parts)), key=lambda index: parts[index], reverse=True)
        positions = [p for index in heaviest_first for p in spans[index]]
        for word, next_word in pairwise(self.bits):
            self._require_not_below([word[p] for p in positions], [next_word[p] for p in positions])

    def _sort_positions(self, parameters: Parameters, hole_of: Sequence[int]) -> None:
        """Sort the columns of each part. Only two in the same hole, or in none, can swap."""
        for span in parameters.spans:
            for p, next_p in pairwise(span):
                if not hole_of or hole_of[p] == hole_of[next_p]:
                    self._require_not_below(self._column(p), self._column(next_p))

    def _forbid_pairs_in_holes(self, hole_of: Sequence[int]) -> None:
        for p, q in combinations(range(len(hole_of)), 2):
            if hole_of[p] >= 0 and hole_of[p] == hole_of[q]:
                self.clauses += [[-word[p], -word[q]] for word in self.bits]

    def _column(self, position: int) -> list[int]:
        return [word[position] for word in self.bits]

    def _new_variables(self, count: int) -> list[int]:
        first = self.variables + 1
        self.variables += count
        return list(range(first, first + count))

    def _count(self, literals: Sequence[int], bound: int, exactly: bool) -> None:
        """Require that at most `bound` of the literals hold, or exactly that many.

        This is a sequential counter. After each literal, the variable `more_than[j]` says that more
        than j of the literals so far hold. It is needed only for j up to `bound`.
        """
        clauses = self.clauses
        if bound < 0 or (exactly and bound > len(literals)):
            # The empty clause, which nothing satisfies.
            clauses.append([])
            return
        more_than: list[int] = []
        for literal in literals:
            before = more_than
            more_than = self._new_variables(min(len(before) + 1, bound + 1))
            for j, now in enumerate(more_than):
                # The count is above j if it already was. With only j earlier literals or fewer it
                # cannot have been, and `already` is then empty.
                already = [before[j]] if j < len(before) else []
                if already:
                    clauses.append([-before[j], now])
                # It is also above j if this literal holds and the count had reached j.
                if j == 0:
                    clauses.append([-literal, now])
                else:
                    clauses.append([-literal, -before[j - 1], now])
                # For an exact count, it is above j in no other case.
                if exactly:
                    clauses.append([-now, *already, literal])
                    if j > 0:
                        clauses.append([-now, *already, before[j - 1]])
        if len(more_than) > bound:
            clauses.append([-more_than[bound]])
        if exactly and bound > 0:
            clauses.append([more_than[bound - 1]])

    def _require_not_below(self, upper: Sequence[int], lower: Sequence[int]) -> None:
        """Require that the vector `upper` is lexicographically at least the vector `lower`.

        Each place has a variable that must hold if the vectors are equal up to and including it.
        """
        equal_so_far = self._new_variables(len(upper))
        # This literal satisfies each clause below if the vectors differ at an earlier place.
        differ_earlier: list[int] = []
        for x, y, equal in zip(upper, lower, equal_so_far, strict=True):
            # Otherwise x >= y. Then x = 0 or y = 1 means that they are still equal.
            self.clauses.append([*differ_earlier, x, -y])
            self.clauses.append([*differ_earlier, x, equal])
            self.clauses.append([*differ_earlier, -y, equal])
            differ_earlier = [-equal]
