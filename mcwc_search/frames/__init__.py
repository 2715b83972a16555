"""The assembler: the recursive constructions, which make a large code out of small ones.

They work for any parts and weights at the distance 2w - 2, where no pair of positions lies in two
words. Weighting and filling are those of Section VI-A of Wang, Wei, Shangguan and Ge, "New bounds
and constructions for multiply constant-weight codes", which states them for squares.
`core/holes.py` defines a *hole* and a *frame*. In the order of reading:

    weighting.py       Construction VI.4: a GDD with a small frame on each block gives a large frame
    filling.py         Construction VI.6: a frame with a code on each hole gives a larger code
    batches.py         how both write their words, so that a large code is never in memory twice
    witness_steps.py   the same constructions as steps of a witness, which a certificate can hold
    inflation.py       each position becomes m positions, and each word a transversal design
    holey_codes.py     all of these for a user's own codes, whose sizes must first be checked

The assembler has two users, which choose the designs and the small codes. `squares/assembly/` makes
the optimal codes of weight four, and `codes/constructions/packings/` long codes of weights 5 and 6.
"""
