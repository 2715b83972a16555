"""Permutation groups on the positions of a code.

Start with `group.py`, which holds a group as a list of all its elements. The groups come from:

- the user, by generators or by an order: `named.py` and `cyclic.py`;
- random draws: `drawing.py`, from the groups in `classical.py`;
- enlarging another group: `extension.py`;
- the symmetries of a code that is already found: `automorphisms.py`.

`kernels.py` holds the inner loops. A group acts on *points*, and its *degree* is their number. Once
it acts on a code, its points are the code's positions.
"""
