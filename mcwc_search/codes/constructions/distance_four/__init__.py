"""Codes of distance 4.

Two words lie at distance 2 exactly when they differ by a *swap*: one 1 moves to another position of
the same part. So a code of distance 4 is a set of words in which no two differ by a swap. Three
families rule swaps out, and each finds its size without listing a word. Read them in this order:

1. `sums.py` takes the words whose labels have the same sum.
2. `colouring.py` splits the words of each part into codes, called *classes*, and combines them.
   Such a split is a *colouring*. `classes.py` has the operations on colourings, and
   `classical_colourings.py` has the colourings that are known.
3. `partitioning.py` cuts a part in two, and combines colourings of the pieces.

During `search`, `refinement.py` keeps improving the colourings that partitioning uses. It does so
by simulated annealing, in `annealing.py`, `annealing_kernel.py` and `word_graph.py`.
"""
