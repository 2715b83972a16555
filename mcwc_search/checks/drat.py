"""A small checker for DRAT proofs that a formula has no solution.

A DRAT proof is a list of lines. Each adds a clause to the formula, or with "d" deletes one. A
clause may be added for either of two reasons, and neither takes a formula's last solution away:

- It is *implied*: if all its literals are made false, unit propagation reaches a conflict.
- It is a *resolution asymmetric tautology* (RAT): its resolvent with every clause that holds the
  negation of its first literal is implied.

A proof succeeds when it adds the empty clause, which nothing satisfies. *Unit propagation* makes
a literal true whenever all the others of some clause are false, and a *conflict* is a clause
whose literals are all false.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mcwc_search.core.errors import InvalidError

_Clause = list[int]


def check_refutation(clauses: Iterable[Sequence[int]], proof: Iterable[str]) -> None:
    """Raise `InvalidError` unless the proof's lines derive the empty clause from the clauses.

    >>> check_refutation([[1, 2], [1, -2], [-1, 2], [-1, -2]], ["1 0", "0"])
    """
    formula = _Propagator()
    for clause in clauses:
        formula.add(clause)
    for number, line in enumerate(proof, 1):
        literals = _read_clause(line.removeprefix("d "), number)
        if line.startswith("d "):
            formula.delete(literals)
            continue
        if not formula.implies(literals) and not formula.has_rat(literals):
            raise InvalidError(f"line {number} of the proof does not follow from those before it")
        if not literals:
            return
        formula.add(literals)
    raise InvalidError("the proof ends without the empty clause")


def _read_clause(text: str, line_number: int) -> _Clause:
    """A clause is written as its literals, and then a 0."""
    try:
        *literals, end = map(int, text.split())
        if end == 0 and 0 not in literals:
            return literals
    except ValueError:
        pass
    raise InvalidError(f"line {line_number} of the proof is not a DRAT clause")


class _Propagator:
    """A changing set of clauses, and the literals that unit propagation draws from them.

    Each clause *watches* its first two literals. While neither is false the clause can force
    nothing, so propagation looks at it only when a watched literal becomes false.
    """

    def __init__(self) -> None:
        self.copies: dict[frozenset[int], list[_Clause]] = defaultdict(list)
        """Each clause, as often as it has been added and not deleted."""
        self.watching: dict[int, list[_Clause]] = defaultdict(list)
        """For each literal, the clauses that watch it."""
        self.true: set[int] = set()
        self.refuted = False
        """Whether unit propagation alone has reached a conflict."""

    def add(self, literals: Iterable[int]) -> None:
        distinct = frozenset(literals)
        # The false literals go last, so that they are not watched.
        clause = sorted(distinct, key=lambda literal: -literal in self.true)
        self.copies[distinct].append(clause)
        has_two_to_watch = len(clause) > 1 and -clause[1] not in self.true
        if has_two_to_watch:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        # Otherwise the first literal is the only one that can hold, and so it holds from now on.
        elif not clause or self._leads_to_conflict([clause[0]], assigned=[]):
            self.refuted = True

    def delete(self, literals: Iterable[int]) -> None:
        """Delete one copy of the clause, unless it may be the reason why a literal is true.

        drat-trim ignores such deletions too. To keep a clause is always sound: later lines are then
        checked with it in the formula.
        """
        distinct = frozenset(literals)
        if not self.copies.get(distinct):
            return
        not_false = [literal for literal in distinct if -literal not in self.true]
        if len(not_false) > 1:
            # The emptied list drops out of `watching` when propagation next meets it.
            self.copies[distinct].pop().clear()

    def implies(self, clause: Iterable[int]) -> bool:
        """Whether making all the literals false leads to a conflict by unit propagation."""
        if self.refuted:
            return True
        assigned: list[int] = []
        has_conflict = self._leads_to_conflict([-literal for literal in clause], assigned)
        self.true.difference_update(assigned)
        return has_conflict

    def has_rat(self, clause: Sequence[int]) -> bool:
        """Whether the clause has a first literal, and every resolvent on that one is implied."""
        if not clause:
            return False
        pivot = clause[0]
        return all(
            self.implies([*clause, *(other - {-pivot})])
            for other, copies in self.copies.items()
            if copies and -pivot in other
        )

    def _leads_to_conflict(self, assumed: list[int], assigned: list[int]) -> bool:
        """Make the assumed literals true, and propagate. Add each new true literal to `assigned`.

        Checking a proof spends nearly all its time here, which is why this is one function.
        """
        true, watching = self.true, self.watching
        for literal in assumed:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                assigned.append(literal)
        # The list grows while we go through it, and so serves as the queue.
        for literal in assigned:
            now_false = -literal
            to_visit = watching[now_false]
            still_watching = watching[now_false] = []
            for visited, clause in enumerate(to_visit, 1):
                if not clause:
                    # It has been deleted.
                    continue
                # Put the false literal second, so that the other watched literal is first.
                if clause[0] == now_false:
                    clause[0], clause[1] = clause[1], clause[0]
                other_watched = clause[0]
                if other_watched in true:
                    still_watching.append(clause)
                    continue
                for place in range(2, len(clause)):
                    if -clause[place] not in true:
                        # This literal is not false, so the clause watches it instead.
                        clause[1], clause[place] = clause[place], clause[1]
                        watching[clause[1]].append(clause)
                        break
                else:
                    # All the other literals are false. So the first must hold, or it is a conflict.
                    still_watching.append(clause)
                    if -other_watched in true:
                        still_watching += to_visit[visited:]
                        return True
                    true.add(other_watched)
                    assigned.append(other_watched)
        return False
