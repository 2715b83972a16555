"""The CNF that says "a code of this size exists"; a refutation of it is an upper bound.

Stored proofs refer to these very variables and clauses, so the encoding is part of the
certificate format and must not change. models/absence.md justifies its symmetry breaking.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise
from math import comb
from operator import itemgetter

from mcwc_search.checks.drat import check_refutation
from mcwc_search.core import limits
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters


def encoding_cost(parameters: Parameters, size: int) -> int:
    """About how many variables the CNF has."""
    per_position = comb(size, 2) * (max(parameters.overlap, 0) + 2)
    return (per_position + size * (max(parameters.weights) + 3)) * parameters.length


class CodeFormula:
    """`bits[k][p]` says that word k has position p. The matrix is sorted both ways.

    `hole_of` gives each position's hole, or -1. No word has two positions of one hole.
    """

    def __init__(self, parameters: Parameters, size: int, hole_of: Sequence[int] = ()) -> None:
        limits.require_within(
            "variables of the exact model",
            encoding_cost(parameters, size),
            limits.COUNTER_VARIABLES,
        )
        self.variables = 0
        self.clauses: list[list[int]] = []
        self.bits = [self._fresh(parameters.length) for _ in range(size)]
        for word in self.bits:
            for span, weight in zip(parameters.spans, parameters.weights, strict=True):
                self._count([word[p] for p in span], weight, exactly=True)
        for one, other in combinations(self.bits, 2):
            both = self._fresh(parameters.length)
            self.clauses += [[-x, -y, z] for x, y, z in zip(one, other, both, strict=True)]
            self._count(both, parameters.overlap, exactly=False)
        # Comparing the heaviest part first makes proofs many times shorter.
        parts = zip(parameters.parts, parameters.spans, strict=True)
        order = [p for _, span in sorted(parts, key=itemgetter(0), reverse=True) for p in span]
        for one, other in pairwise(self.bits):
            self._not_below([one[p] for p in order], [other[p] for p in order])
        for p, q in (pair for span in parameters.spans for pair in pairwise(span)):
            if not hole_of or hole_of[p] == hole_of[q]:
                self._not_below([word[p] for word in self.bits], [word[q] for word in self.bits])
        for p, q in combinations(range(len(hole_of)), 2):
            if hole_of[p] == hole_of[q] >= 0:
                self.clauses += [[-word[p], -word[q]] for word in self.bits]

    def _fresh(self, count: int) -> list[int]:
        self.variables += count
        return list(range(self.variables - count + 1, self.variables + 1))

    def _count(self, literals: Sequence[int], bound: int, exactly: bool) -> None:
        """At most, or exactly, `bound` of the literals: a sequential counter."""
        if bound < 0 or (exactly and bound > len(literals)):
            self.clauses.append([])
            return
        # reached[j] says that more than j of the literals so far are true.
        reached: list[int] = []
        for literal in literals:
            before, reached = reached, self._fresh(min(len(reached) + 1, bound + 1))
            for j, now in enumerate(reached):
                already, one_short = before[j : j + 1], before[j - 1 : j] if j else []
                self.clauses += [[-x, now] for x in already]
                self.clauses.append([-literal, *(-x for x in one_short), now])
                if exactly:
                    self.clauses += [[-now, *already, x] for x in (literal, *one_short)]
        self.clauses += [[-x] for x in reached[bound:]]
        if exactly and bound:
            self.clauses.append([reached[bound - 1]])

    def _not_below(self, upper: Sequence[int], lower: Sequence[int]) -> None:
        """The first vector is lexicographically at least the second."""
        differed: list[int] = []
        for x, y, equal in zip(upper, lower, self._fresh(len(upper)), strict=True):
            self.clauses += [[*differed, x, -y], [*differed, x, equal], [*differed, -y, equal]]
            differed = [-equal]


def check_absence(parameters: Parameters, size: int, proof: Sequence[str]) -> None:
    """Raise `InvalidError` unless the proof shows that no code has `size` words."""
    if size < 1:
        raise InvalidError("a proof must say what size it has refuted")
    limits.require_within(
        "bytes of proof", sum(len(line) + 1 for line in proof), limits.PROOF_BYTES
    )
    check_refutation(CodeFormula(parameters, size).clauses, proof)
