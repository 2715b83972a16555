"""The good orbits of words under a group, and the choice of many that do not clash.

Start with `orbits.py`, which holds a set of orbits. `listing.py` lists or samples a group's good
orbits, and `clique.py` makes a large code from them. The files named `*_kernel.py` hold the inner
loops of those three, and `masks.py` the form of words that they work on.
"""
