"""Solving the semidefinite program, to find the factors that `checks/semidefinite.py` checks.

Nothing here need be trusted. The last section of models/semidefinite.md outlines the method.

    solving.py          the whole way from the program to a checked bound; start here
    sizes.py            which blocks are needed, and how long the solver will take
    blocks.py           the blocks in floating point, scaled
    symmetry.py         splitting a block into smaller ones, where parts are equal
    interior_point.py   the solver
    stacks.py           the solver's matrix arithmetic, where nearly all its time goes

The notation is the same in all: y is the vector of variables, with y_0 = 1. A block is the sum of
y_v F_v over the variables v. In the dual program, each block has a semidefinite matrix Z.
"""
