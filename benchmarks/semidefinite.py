"""Solve semidefinite programs of 100 to 4,000 variables, each in its own process on one core.

It prints CPU time and peak memory, and fails unless each known value is reached. It needs a Unix
system. With --others it gives the same blocks to Clarabel and SCS, which must be installed.
"""

import argparse
import json
import multiprocessing
import os
import resource
import sys
import time

# Set before NumPy is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy import sparse

from mcwc_search import Parameters
from mcwc_search.bounds.semidefinite.solving import _Solver, semidefinite_bound
from mcwc_search.certificates.upper_bounds import bound_json
from mcwc_search.checks.semidefinite import semidefinite_value
from mcwc_search.checks.semidefinite_program import Program
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import silent

VALUES = {
    "A(21,8,9)": 314,
    "M(5,4,8,2)": 96,
    "T(4,10;5,10;6)": 842,
    "M(2,13,10,6)": 601,
    "M(3,8,8,4)": 1232,
    "M(2,16,12,6)": 848,
    "M(2,13,6,6)": None,
}
COMPARED = ("A(17,6,7)", "A(23,8,11)", "M(3,6,6,3)", "T(4,10;5,10;6)")
OTHERS_SECONDS = 60


def measure(spec: str) -> tuple[int, str]:
    cell, started = Cell.of(Parameters.parse(spec)), time.process_time()
    bound = semidefinite_bound(*cell)
    solved = time.process_time()
    semidefinite_value(*cell, bound.evidence)
    checked = time.process_time()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / 1e6 * (1 if sys.platform == "darwin" else 1024)
    size = len(json.dumps(bound_json(bound), separators=(",", ":")))
    return bound.value, (
        f"| {spec} | {len(Program(*cell).objective) - 1:,} | {bound.value:,} "
        f"| {solved - started:.1f} s | {megabytes:,.0f} MB | {checked - solved:.2f} s "
        f"| {size / 1000:.0f} kB |"
    )


def conic_form(solver: _Solver, triangle) -> tuple[sparse.csc_matrix, np.ndarray, list[int]]:
    """A and b such that b - Ay lists y, and then the scaled triangle of each block."""
    variables = len(solver.objective) - 1
    rows, sizes = [sparse.eye_array(variables, variables + 1, k=1)], []
    for stack in solver.stacks:
        count, size, _ = stack.shape
        i, j = triangle(size)
        scale = sparse.diags_array(np.where(i == j, 1, 2**0.5))
        rows += [scale @ stack.matrices[:, k * size**2 + i * size + j].T for k in range(count)]
        sizes += [size] * count
    whole = sparse.csc_matrix(sparse.vstack(rows))
    return -whole[:, 1:], whole[:, 0].toarray().ravel(), sizes


def by_clarabel(solver: _Solver) -> tuple[float, str]:
    import clarabel

    (a, b, sizes), c = conic_form(solver, np.tril_indices), -solver.objective[1:]
    cones = [clarabel.NonnegativeConeT(len(c)), *map(clarabel.PSDTriangleConeT, sizes)]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.time_limit, settings.max_threads = False, OTHERS_SECONDS, 1
    zero = sparse.csc_matrix((len(c), len(c)))
    answer = clarabel.DefaultSolver(zero, c, a, b, cones, settings).solve()
    return 1 - answer.obj_val_dual, str(answer.status)


def by_scs(solver: _Solver) -> tuple[float, str]:
    import scs

    (a, b, sizes), c = conic_form(solver, np.triu_indices), -solver.objective[1:]
    limits = {"eps_abs": 1e-7, "eps_rel": 1e-7, "time_limit_secs": OTHERS_SECONDS}
    data, cones = {"A": a, "b": b, "c": c}, {"l": len(c), "s": sizes}
    answer = scs.solve(data, cones, verbose=False, **limits)["info"]
    return 1 - answer["dobj"], answer["status"]


def by_ours(solver: _Solver) -> tuple[float, str]:
    return solver.proved(solver.converged(float("inf"))[0].dual_traces), "stopped at the floor"


def compare() -> None:
    for spec in COMPARED:
        solver = _Solver(Program(*Cell.of(Parameters.parse(spec))), float("inf"), silent)
        for method in (by_ours, by_clarabel, by_scs):
            started = time.process_time()
            value, status = method(solver)
            seconds = time.process_time() - started
            print(f"{spec} {method.__name__}: {value:.3f} in {seconds:.1f} s, {status}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", nargs="*", default=VALUES, metavar="SPEC")
    parser.add_argument("--others", action="store_true")
    arguments = parser.parse_args()
    if arguments.others:
        return compare()
    print("| Cell | Variables | Bound | Solving | Memory | Checking | JSON |\n" + "|---" * 7 + "|")
    for spec in arguments.specs:
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            value, row = pool.apply(measure, (spec,))
        print(row, flush=True)
        if VALUES.get(spec) not in (None, value):
            sys.exit(f"{spec} should have the bound {VALUES[spec]}")
    return None


if __name__ == "__main__":
    main()
