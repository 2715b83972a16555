"""Solve semidefinite programs of 100 to 4,000 variables, each in its own process on one core.

This prints the CPU time and the peak memory, and fails unless each known value is reached. It needs
a Unix system. With --others it compares our solver with Clarabel and SCS, which must be installed.
"""

import argparse
import json
import multiprocessing
import os
import resource
import sys
import time

# This keeps NumPy to one core, and must be set before NumPy is loaded.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from measuring import peak_bytes, print_heading, print_row
from scipy import sparse

from mcwc_search import Parameters
from mcwc_search.bounds.semidefinite.solving import _Solver, semidefinite_bound
from mcwc_search.certificates.upper_bounds import bound_json
from mcwc_search.checks.semidefinite import semidefinite_value
from mcwc_search.checks.semidefinite_program import Program
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import silent

# The cells to solve, each with the bound that it must reach if that is known.
KNOWN_BOUNDS = {
    "A(21,8,9)": 314,
    "M(5,4,8,2)": 96,
    "T(4,10;5,10;6)": 842,
    "M(2,13,10,6)": 601,
    "M(3,8,8,4)": 1232,
    "M(2,16,12,6)": 848,
    "M(2,13,6,6)": None,
}
# The cells for --others, and the time limit of the other solvers.
COMPARED = ("A(17,6,7)", "A(23,8,11)", "M(3,6,6,3)", "T(4,10;5,10;6)")
OTHERS_SECONDS = 60


def solve_and_check(spec: str) -> tuple[int, list[str]]:
    """Return the bound, and its row of the table."""
    cell = Cell.of(Parameters.parse(spec))
    started = time.process_time()
    bound = semidefinite_bound(*cell)
    solved = time.process_time()
    semidefinite_value(*cell, bound.evidence)
    checked = time.process_time()
    peak = peak_bytes(resource.getrusage(resource.RUSAGE_SELF))
    json_bytes = len(json.dumps(bound_json(bound), separators=(",", ":")))
    # The objective's first entry is its constant term.
    variables = len(Program(*cell).objective) - 1
    return bound.value, [
        spec,
        f"{variables:,}",
        f"{bound.value:,}",
        f"{solved - started:.1f} s",
        f"{peak / 1e6:,.0f} MB",
        f"{checked - solved:.2f} s",
        f"{json_bytes / 1000:.0f} kB",
    ]


def conic_form(solver: _Solver, triangle) -> tuple[sparse.csc_matrix, np.ndarray, list[int]]:
    """Write the program as the other solvers take it: b - Ay must lie in a product of cones.

    Return A, b and the sizes of the blocks. The vector b - Ay lists first y, which must not be
    negative, and then one triangle of each block, which must be positive semidefinite. `triangle`
    gives the indices of that triangle in the order that the solver wants.
    """
    variables = len(solver.objective) - 1
    # Column 0 holds the constant terms, and column k the coefficients of variable k.
    rows = [sparse.eye_array(variables, variables + 1, k=1)]
    sizes = []
    for stack in solver.stacks:
        block_count, size, _ = stack.shape
        i, j = triangle(size)
        # Both solvers want the entries off the diagonal multiplied by the square root of 2.
        scale = sparse.diags_array(np.where(i == j, 1, 2**0.5))
        for block in range(block_count):
            entries = block * size**2 + i * size + j
            rows.append(scale @ stack.matrices[:, entries].T)
            sizes.append(size)
    whole = sparse.csc_matrix(sparse.vstack(rows))
    return -whole[:, 1:], whole[:, 0].toarray().ravel(), sizes


def by_clarabel(solver: _Solver) -> tuple[float, str]:
    import clarabel

    a, b, sizes = conic_form(solver, np.tril_indices)
    # We maximise 1 plus a linear form, and the solvers minimise a linear form.
    c = -solver.objective[1:]
    cones = [clarabel.NonnegativeConeT(len(c)), *map(clarabel.PSDTriangleConeT, sizes)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.time_limit = OTHERS_SECONDS
    settings.max_threads = 1
    no_quadratic_term = sparse.csc_matrix((len(c), len(c)))
    answer = clarabel.DefaultSolver(no_quadratic_term, c, a, b, cones, settings).solve()
    return 1 - answer.obj_val_dual, str(answer.status)


def by_scs(solver: _Solver) -> tuple[float, str]:
    import scs

    a, b, sizes = conic_form(solver, np.triu_indices)
    c = -solver.objective[1:]
    problem = {"A": a, "b": b, "c": c}
    cones = {"l": len(c), "s": sizes}
    limits = {"eps_abs": 1e-7, "eps_rel": 1e-7, "time_limit_secs": OTHERS_SECONDS}
    answer = scs.solve(problem, cones, verbose=False, **limits)["info"]
    return 1 - answer["dobj"], answer["status"]


def by_ours(solver: _Solver) -> tuple[float, str]:
    point, _ = solver.converged(to_beat=float("inf"))
    return solver.proved(point.dual_traces), "stopped once the whole part was settled"


def compare_solvers() -> None:
    for spec in COMPARED:
        program = Program(*Cell.of(Parameters.parse(spec)))
        solver = _Solver(program, deadline=float("inf"), report=silent)
        for method in (by_ours, by_clarabel, by_scs):
            started = time.process_time()
            value, status = method(solver)
            seconds = time.process_time() - started
            print(f"{spec} {method.__name__}: {value:.3f} in {seconds:.1f} s, {status}", flush=True)


def print_table(specs: list[str]) -> None:
    print_heading("Cell", "Variables", "Bound", "Solving", "Memory", "Checking", "JSON")
    for spec in specs:
        # Each cell gets a new process, so that its peak memory is its own.
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            value, row = pool.apply(solve_and_check, (spec,))
        print_row(*row)
        if KNOWN_BOUNDS.get(spec) not in (None, value):
            sys.exit(f"{spec} should have the bound {KNOWN_BOUNDS[spec]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", nargs="*", default=list(KNOWN_BOUNDS), metavar="SPEC")
    parser.add_argument("--others", action="store_true", help="compare with Clarabel and SCS")
    arguments = parser.parse_args()
    if arguments.others:
        compare_solvers()
    else:
        print_table(arguments.specs)


if __name__ == "__main__":
    main()
