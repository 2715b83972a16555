"""The search for codes in which no pair of positions lies in two words.

These are the codes of weight w and distance 2w - 2, and they include all the squares. Under a
cyclic group, such a code is given by base words whose pairs all lie in different orbits.

Start with `table.py`, which numbers the pair orbits. `tabu.py` searches for the base words, and
`tabu_kernel.py` is its inner loop.
"""
