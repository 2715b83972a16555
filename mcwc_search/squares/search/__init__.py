"""The search for one square. It starts from nothing, and looks nothing up.

In the order of reading:

    cyclic_symmetry.py    the cyclic groups that a square might have
    pair_orbits.py        what is left to find under one such group
    sat_model.py          that problem as clauses and counts, for a SAT solver or for CP-SAT
    orbit_matrix.py       a guess, made by counting, at which orbits each word draws on
    staged_sat_model.py   a series of small models that complete such a guess
    schedule.py           `find_square`: which engine runs under which group, and for how long
    race.py               several seeds at once
    dump_model.py         the model as a file, for `--dump-model`

The tabu search is in `engines/pairs/`, since the search for other codes uses it too.
"""
