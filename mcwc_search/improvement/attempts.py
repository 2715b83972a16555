"""One attempt on one cell, as a worker makes it: a search, and then tries to prove it optimal."""

import time
from contextlib import suppress
from math import inf
from typing import NamedTuple

from mcwc_search.atlas.lines import Line, packed
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.stored_codes import orbits_origin
from mcwc_search.checks.absence import CodeFormula, check_absence, encoding_cost
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.records import Json
from mcwc_search.exhaustion.classes import Splits
from mcwc_search.improvement.baselines import code_origin
from mcwc_search.improvement.refutations import exhaust
from mcwc_search.improvement.strategies import construction_strategies
from mcwc_search.search.codes.schedule import Schedule
from mcwc_search.search.codes.state import Best, SearchState
from mcwc_search.search.codes.strategies import strategies
from mcwc_search.search.options import SearchOptions
from mcwc_search.solvers.proofs import refute
from mcwc_search.workers.kernels import compiling

# The room for one packed proof. More settles a few more cells, and leaves room for far fewer.
PROOF_BYTES = 40_000
# A proof of more conflicts would not fit that room, and a larger model seldom has so short a one.
_PROOF_CONFLICTS, _PROOF_VARIABLES = 3_000, 25_000


class Attempt(NamedTuple):
    """`start` holds the entries that build the stored code, or none for a start from nothing.

    With any `splits`, half of the `seconds` go to exhaustive searches that take them.
    """

    cell: Cell
    size: int
    bound: UpperBound
    start: list[Line]
    seed: int
    seconds: float
    unproved: int
    splits: list[Splits]


class Outcome(NamedTuple):
    """Any `origin` for a larger code, of `size` words, and any `proof` that none is larger.

    `exhausted` is any better bound that an exhaustive search gave.
    """

    size: int
    origin: Json | None
    proof: list[str] | None
    exhausted: UpperBound | None = None


def make_attempt(attempt: Attempt, report: Report) -> Outcome:
    seconds = attempt.seconds / 2 if attempt.splits else attempt.seconds
    best = _searched(attempt, seconds, report)
    size, origin, proof = max(attempt.size, len(best.code)), None, None
    if size > attempt.size:
        origin = code_origin(best.code, best.made_by, best.compact)
    if size < attempt.bound.value and size != attempt.unproved:
        report(Progress("proving", engine="cnf"))
        proof = short_proof(attempt.cell, size + 1)
    if proof or not attempt.splits:
        return Outcome(size, origin, proof)
    report(Progress("exhaustive search"))
    code, bound = exhaust(attempt.cell, size, attempt.bound.value, attempt.splits, seconds)
    if code:
        size, origin = len(code), orbits_origin(code, "a stored code, found by exhaustive search")
    return Outcome(size, origin, None, bound)


def short_proof(cell: Cell, size: int) -> list[str] | None:
    """A checked proof that no code has this size, if the solver soon finds one that fits.

    >>> short_proof(Cell(((3, 6),), 2), 5)[-1], short_proof(Cell(((3, 6),), 2), 4)
    ('0', None)
    """
    if encoding_cost(cell.parameters, size) > _PROOF_VARIABLES:
        return None
    proof = refute(CodeFormula(cell.parameters, size).clauses, _PROOF_CONFLICTS)
    if proof is None:
        return None
    # So short a proof is checked as quickly without its deletions.
    proof = [line for line in proof if not line.startswith("d ")]
    if len(packed("\n".join(proof))) > PROOF_BYTES:
        return None
    check_absence(cell.parameters, size, proof)
    return proof


def _searched(attempt: Attempt, seconds: float, report: Report) -> Best:
    cell, atlas = attempt.cell, Atlas.of_lines(attempt.start)
    stored = atlas.offer(cell).build() if attempt.start else None
    options = SearchOptions(engine="tabu", seed=attempt.seed, time_limit=seconds)
    state = SearchState(cell.parameters, options, attempt.bound, None, report)
    if stored:
        state.offer(Best(stored, {"engine": "construction"}))
    # Compiling has no deadline, since the next attempt would only have to begin it anew.
    with suppress(TimeoutError), compiling(inf, report):
        chosen = construction_strategies(state)
        if cell.length <= limits.SEARCHED_LENGTH and attempt.size < state.room:
            chosen += strategies(state, [])
        state.deadline = time.monotonic() + seconds
        Schedule(chosen).run(state, state.deadline)
    return state.best
