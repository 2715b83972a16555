"""The recursive constructions, which make a large square out of small ones.

They are those of Section VI-A of Wang, Wei, Shangguan and Ge, "New bounds and constructions for
multiply constant-weight codes". A *frame* is an SFS: a square whose positions are split into holes,
and in which each row meets every point outside its own hole. In the order of reading:

    weighting.py   Construction VI.4: a GDD with a small frame on each block gives a large frame
    filling.py     Construction VI.6: a frame with a square on each hole gives an SAS or an HSAS
                   Proposition VI.5: an HSAS with a square on its hole gives an SAS
    batches.py     how both write their words, so that a large code is never in memory twice

`squares/assembly/` chooses the designs and the small squares that give optimal codes.
"""
