"""The search for q-ary codes among the unions of cosets of additive codes.

A q-ary code of length m and Hamming distance d is the same as a code for M(m,q,2d,1): each symbol
becomes a part of length q with a single 1. Start with `coset_unions.py`. It draws its additive
codes from `additive_codes.py`, and both compute in the vector spaces of `syndromes.py`.
"""
