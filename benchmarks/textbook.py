"""The baselines of `speed.py`: the obvious way to find a square, and to check a code.

The textbook model has a variable for each possible base word under the paper's cyclic group. The
functions that take `_report` run in a worker process, which passes that argument to every job.
"""

import time
from collections import defaultdict
from itertools import combinations

import numpy as np

from mcwc_search import Code, SquareSpec, certify, check_code
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.engines.solvers import cnf, cpsat
from mcwc_search.engines.solvers.constraints import Cardinality, Constraints
from mcwc_search.squares.search import cyclic_symmetry


def solve_textbook(spec: SquareSpec, solver: str, seed: int, _report) -> None:
    """Build the model, solve it on one core with default settings, and check the code."""
    order_in_paper = (spec.points - 1) // 4
    action = next(cyclic_symmetry.promising_actions(spec, order_in_paper))
    positions = np.arange(spec.points + spec.rows)
    orbit_of_pair = action.orbit(positions[:, None], positions)

    words, orbits_of_word = _candidate_words(spec, orbit_of_pair)
    orbits_at_rows = [orbit_of_pair[row, : spec.points] for row in action.rows.leaders]
    variable_count, counts = _constraints(orbits_of_word, orbits_at_rows)
    true_variables = _solve(variable_count, counts, solver, seed)

    chosen = [variable - 1 for variable in true_variables if variable <= len(words)]
    base_words = BaseWords(action.group, words[chosen])
    if len(base_words) != spec.size:
        raise RuntimeError(f"{solver} gave {len(base_words)} words for {spec}")
    check_code(Code(spec.parameters, base_words.develop()))


def _candidate_words(spec: SquareSpec, orbit_of_pair: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """List the possible base words, and for each the orbits of its six pairs of positions.

    A pair that no word may use has the orbit -1.
    """
    # A base word can be moved by the group, so one pair of points from each orbit is enough.
    point_pairs = np.array(list(combinations(range(spec.points), 2)))
    orbits, first_of_orbit = np.unique(orbit_of_pair[*point_pairs.T], return_index=True)
    point_pairs = point_pairs[first_of_orbit[orbits >= 0]]
    row_pairs = np.array(list(combinations(range(spec.points, spec.points + spec.rows), 2)))
    words = np.hstack(
        [point_pairs.repeat(len(row_pairs), axis=0), np.tile(row_pairs, (len(point_pairs), 1))]
    )
    # Column i holds the six orbits of word i, in ascending order.
    used = np.sort([orbit_of_pair[x, y] for x, y in combinations(words.T, 2)], axis=0)
    all_usable = used[0] >= 0
    all_different = (used[1:] != used[:-1]).all(axis=0)
    is_candidate = all_usable & all_different
    return words[is_candidate], used[:, is_candidate].T


def _constraints(
    orbits_of_word: np.ndarray, orbits_at_rows: list[np.ndarray]
) -> tuple[int, list[Cardinality]]:
    """Return the number of variables, and the constraints. Variable i + 1 chooses word i.

    Each orbit of pairs is used at most once, and each row misses exactly one point. That is far
    easier for the solvers than a count of all the words.
    """
    words_using = defaultdict(list)
    for variable, orbits in enumerate(orbits_of_word.tolist(), start=1):
        for orbit in orbits:
            words_using[orbit].append(variable)

    variable_count = len(orbits_of_word)
    counts = []
    for orbits_at_row in orbits_at_rows:
        orbits = sorted(set(orbits_at_row.tolist()) - {-1})
        # Each orbit of pairs of this row and a point gets a variable that says it is missed.
        missed = list(range(variable_count + 1, variable_count + 1 + len(orbits)))
        variable_count += len(orbits)
        for orbit, is_missed in zip(orbits, missed, strict=True):
            counts.append(Cardinality([*words_using.pop(orbit, []), is_missed], 1, 1))
        # A word uses two of these orbits, so one is missed if their number is odd.
        left_over = len(orbits) % 2
        counts.append(Cardinality(missed, left_over, left_over))
    counts += [Cardinality(variables, 0, 1) for variables in words_using.values()]
    return variable_count, counts


def _solve(variable_count: int, counts: list[Cardinality], solver: str, seed: int) -> set[int]:
    """Return the variables that are true in a solution."""
    constraints = {"packing": Constraints(counts=counts)}
    if solver == "cadical":
        return cnf.solve(variable_count, constraints, "cadical195", seed)
    from ortools.sat.python.cp_model import CpSolver

    instance = CpSolver()
    instance.parameters.num_workers = 1
    instance.parameters.random_seed = seed
    instance.solve(cpsat.build(variable_count, constraints))
    values = instance.response_proto.solution
    return {variable for variable, value in enumerate(values, start=1) if value}


def check_by_sorting(n1: int, n2: int, _report) -> float:
    """Time a check of a code that is already built: sort its pairs, and look for a repeat."""
    words = certify(n1, n2).code.words
    started = time.perf_counter()
    # The pair of positions (x, y) becomes the number x * (n1 + n2) + y. A word has six pairs.
    keys = np.empty((6, len(words)), np.uint32)
    for row, (x, y) in zip(keys, combinations(words.T, 2), strict=True):
        np.multiply(x, n1 + n2, out=row, dtype=np.uint32)
        row += y
    keys = keys.ravel()
    keys.sort()
    if (keys[1:] == keys[:-1]).any():
        raise RuntimeError("a pair repeats")
    return time.perf_counter() - started


def seconds_a_word(n1: int, n2: int, _report) -> float:
    """Time `certify` for each word that it builds, after a small call has loaded what it needs."""
    certify(41, 41)
    started = time.perf_counter()
    size = certify(n1, n2).size
    return (time.perf_counter() - started) / size


def import_solvers(_report) -> None:
    """Load the solvers' libraries in the worker, so that no timing includes that."""
    import ortools.sat.python.cp_model  # noqa: F401
    import pysat.card  # noqa: F401
