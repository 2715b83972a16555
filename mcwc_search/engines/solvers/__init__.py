"""Boolean constraints, and the solvers for them. Nothing here knows about codes.

Start with `constraints.py`, the form in which a model is stated. Then:

    cnf.py           encodes a model as clauses, and solves it with a SAT solver from PySAT
    cpsat.py         solves a model with CP-SAT from OR-Tools
    set_packing.py   the model for choosing the heaviest set of items that do not clash
    proofs.py        gets a DRAT proof that some clauses have no solution
    dimacs.py        reads and writes clauses in the DIMACS format
    answers.py       reads the answer of someone else's solver, and checks it

PySAT and OR-Tools are slow to load, so they are imported only in the functions that need them.
"""
