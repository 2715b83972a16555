"""Constructions of codes for any parameters, and the planner that chooses among them.

A *family* is one construction, in one file. Asked about some parameters, it makes *offers*: an
offer gives the name and size of a code, with a function that builds it. The *planner* compares the
sizes, and only the code that wins is built.

Start reading at `family.py` and `offer.py`, then `trivial.py`, the simplest family, and then
`planner.py`. `catalogue.py` lists the families.

Throughout this folder, a *part* is a pair (w, n) of a weight and a length, and u is half the
distance. The parts are *reduced*: they are sorted, and each has 0 < w <= n/2. A *cell* is reduced
parts together with u. "The paper" is Wang, Wei, Shangguan and Ge, "New bounds and constructions for
multiply constant-weight codes".

To add a construction, write one file in this folder that defines `FAMILY`, and add its name to
`FAMILY_FILES` in `catalogue.py`. docs/extending.md has a complete example.
"""
