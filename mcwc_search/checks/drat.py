"""A small forward checker for DRAT proofs of unsatisfiability."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mcwc_search.core.errors import InvalidError


class _Formula:
    """Clauses under unit propagation, with the first two literals of each watched."""

    def __init__(self) -> None:
        self.copies: dict[frozenset[int], list[list[int]]] = defaultdict(list)
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        self.true: set[int] = set()
        self.refuted = False

    def add(self, literals: Iterable[int]) -> None:
        key = frozenset(literals)
        clause = sorted(key, key=lambda literal: -literal in self.true)
        self.copies[key].append(clause)
        if len(clause) > 1 and -clause[1] not in self.true:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self._conflicts(clause[:1], []):
            self.refuted = True

    def delete(self, literals: Iterable[int]) -> None:
        # A clause that may be the reason for a unit stays, as it does in drat-trim.
        key = frozenset(literals)
        if self.copies.get(key) and sum(-literal not in self.true for literal in key) > 1:
            self.copies[key].pop().clear()

    def implies(self, clause: Iterable[int]) -> bool:
        """Whether denying the clause leads to a conflict by unit propagation."""
        trail: list[int] = []
        conflict = self.refuted or self._conflicts([-literal for literal in clause], trail)
        self.true.difference_update(trail)
        return conflict

    def has_rat(self, clause: Sequence[int]) -> bool:
        """Whether every resolvent on the clause's first literal is implied."""
        pivot = clause[0]
        return all(
            self.implies([*clause, *(other - {-pivot})])
            for other, copies in self.copies.items()
            if copies and -pivot in other
        )

    def _conflicts(self, assumed: list[int], trail: list[int]) -> bool:
        """Make the literals true and propagate, recording each assignment on the trail."""
        true, watching = self.true, self.watching
        for literal in assumed:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        for literal in trail:
            visited = watching[-literal]
            kept = watching[-literal] = []
            for done, clause in enumerate(visited, 1):
                if not clause:
                    continue
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                if clause[0] in true:
                    kept.append(clause)
                    continue
                for place in range(2, len(clause)):
                    if -clause[place] not in true:
                        clause[1], clause[place] = clause[place], clause[1]
                        watching[clause[1]].append(clause)
                        break
                else:
                    kept.append(clause)
                    if -clause[0] in true:
                        kept += visited[done:]
                        return True
                    true.add(clause[0])
                    trail.append(clause[0])
        return False


def check_refutation(clauses: Iterable[Sequence[int]], proof: Iterable[str]) -> None:
    """Raise `InvalidError` unless the proof's lines derive the empty clause.

    >>> check_refutation([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "0"])
    """
    formula = _Formula()
    for clause in clauses:
        formula.add(clause)
    for number, line in enumerate(proof, 1):
        try:
            *literals, end = map(int, line.removeprefix("d ").split())
        except ValueError:
            literals, end = [], 1
        if end or 0 in literals:
            raise InvalidError(f"line {number} of the proof is not a DRAT clause")
        if line.startswith("d "):
            formula.delete(literals)
        elif not (formula.implies(literals) or (literals and formula.has_rat(literals))):
            raise InvalidError(f"line {number} of the proof does not follow from those before it")
        elif literals:
            formula.add(literals)
        else:
            return
    raise InvalidError("the proof ends without the empty clause")
