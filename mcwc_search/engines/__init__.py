"""The machinery that the searches for squares and for other codes share.

options.py       `SearchOptions`, which every search takes
exact.py         hands a model to the chosen solver, and proves that a code cannot exist
model_files.py   a model as a file for other people's solvers, and the way back to a code
solvers/         constraints, and the SAT solvers and CP-SAT that solve them
pairs/           pair orbits under a cyclic group, and the tabu search on them
workers/         child processes, clusters, and loops compiled by numba
"""
