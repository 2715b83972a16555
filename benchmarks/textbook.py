"""The baselines: the textbook model with a variable per candidate word, and a check by sorting."""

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
    """Under the paper's group, with each solver's default settings on one core.

    Each pair orbit is used at most once, and each orbit of rows misses exactly one of points. That
    is far easier for the solvers than a count of all the words.
    """
    table = next(cyclic_symmetry.presolve(spec, (spec.points - 1) // 4))
    positions = np.arange(spec.points + spec.rows)
    orbit = table.orbit(positions[:, None], positions)
    pairs = np.array(list(combinations(range(spec.points), 2)))
    keys, first = np.unique(orbit[*pairs.T], return_index=True)
    pairs = pairs[first[keys >= 0]]
    cells = np.array(list(combinations(positions[spec.points :], 2)))
    words = np.hstack([pairs.repeat(len(cells), axis=0), np.tile(cells, (len(pairs), 1))])
    used = np.sort([orbit[words[:, x], words[:, y]] for x, y in combinations(range(4), 2)], axis=0)
    fits = (used[0] >= 0) & (used[1:] != used[:-1]).all(axis=0)
    words, users = words[fits], defaultdict(list)
    for variable, keys in enumerate(used[:, fits].T.tolist(), 1):
        for key in keys:
            users[key].append(variable)
    variables, counts = len(words), []
    for row in table.rows.leaders:
        keys = sorted(set(orbit[row, : spec.points].tolist()) - {-1})
        missed = list(range(variables + 1, variables + 1 + len(keys)))
        variables += len(keys)
        counts += [
            Cardinality([*users.pop(k, []), x], 1, 1) for k, x in zip(keys, missed, strict=True)
        ]
        counts.append(Cardinality(missed, len(keys) % 2, len(keys) % 2))
    groups = {
        "packing": Constraints(counts=counts + [Cardinality(v, 0, 1) for v in users.values()])
    }
    if solver == "cadical":
        true = cnf.solve(variables, groups, "cadical195", seed)
    else:
        from ortools.sat.python.cp_model import CpSolver

        instance = CpSolver()
        instance.parameters.num_workers, instance.parameters.random_seed = 1, seed
        instance.solve(cpsat.build(variables, groups))
        true = {i for i, value in enumerate(instance.response_proto.solution, 1) if value}
    base = BaseWords(table.group, words[[x - 1 for x in true if x <= len(words)]])
    if len(base) != spec.size:
        raise RuntimeError(f"{solver} gave {len(base)} words for {spec}")
    check_code(Code(spec.parameters, base.develop()))


def check_by_sorting(n1: int, n2: int, _report) -> float:
    """The seconds that NumPy takes to sort the pair keys of a code that is already built."""
    words = certify(n1, n2).code.words
    started = time.perf_counter()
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
    certify(41, 41)
    started = time.perf_counter()
    size = certify(n1, n2).size
    return (time.perf_counter() - started) / size


def import_solvers(_report) -> None:
    import ortools.sat.python.cp_model  # noqa: F401
    import pysat.card  # noqa: F401
