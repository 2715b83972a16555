"""Finite fields, block designs and classical codes: the material of the constructions.

Nothing here knows of multiply constant-weight codes. Each object is built from its definition.
Start with `field.py`, on which most of the other files rest.

- Arithmetic: `field.py`, `abelian_groups.py` and `singer_cycles.py`.
- The designs' symmetries: `groups.py`.
- The designs that the paper uses: `gdd.py` and `resolvable.py`.
- Other designs: `steiner_systems.py`, `quadruple_systems.py`, `geometry.py`, `resolutions.py` and
  `latin_squares.py`.
- Codes whose words may have any weight: `block_codes.py` defines their type, and `known_codes.py`
  lists them from `linear_codes.py`, `nonlinear_codes.py`, `hadamard.py` and
  `difference_matrices.py`. The Reed-Solomon codes are in `mds_codes.py`.

"The paper" is Wang, Wei, Shangguan and Ge, "New bounds and constructions for multiply
constant-weight codes".

Certificates and atlas entries name these objects instead of listing them. So the numbering of the
points, and the order of the blocks and words, must never change.
"""
