"""The project's main job: optimal codes of weight four and distance six, by way of squares.

This folder follows Section VI of "the paper": X. Wang, H. Wei, C. Shangguan and G. Ge, "New bounds
and constructions for multiply constant-weight codes".

A word of an MCWC(2,n1;2,n2;6) is two of n1 *points* and two of n2 *rows*, and no two positions may
lie together in two words. The paper draws the word {a, b; i, j} as the pair {a, b} in cell (i, j)
of a *square*. Small squares are found by a solver or by tabu search (`search/`), and stored. Every
larger one is put together from those, with no search (`assembly/`).

Where to find the paper. A path that starts with `../` lies in a lower layer, since other folders
need it too.

    Lemma VI.1, the upper bound                   ../bounds/weight_four.py
    Section VI-A, SAS, SAS*, SFS and HSAS         ../core/square_spec.py (kinds and sizes)
                                                  ../checks/squares.py (each condition)
    Propositions VI.2 and VI.3, square = code     ../core/square.py
    Construction VI.4, weighting a GDD            ../frames/weighting.py
    Proposition VI.5, filling the hole            assembly/own_squares.py, `fill_hole`
    Construction VI.6, basic frame construction   ../frames/filling.py
    VI.4 and VI.6 with weights (4,2) and (2,2)    assembly/steps.py, `Frame`
    Lemma VI.7 and the appendix, small squares    search/, assembly/ingredient_store.py
    The cyclic groups of the appendix             search/cyclic_symmetry.py
    Lemmas VI.8 and VI.10 to VI.12, the cases     assembly/planner.py, assembly/even_gdd.py
    Theorem VI.13, here for all n1 and n2         theorem.py, and docs/theorem.md for the proof

Where to start reading:

    The CNF or CP-SAT model of an SAS             search/sat_model.py
    What `mcwc-search sas 9 17` does              search/schedule.py
    What `mcwc-search certify 167 333` does       assembly/planner.py, then assembly/recipe.py
    What `mcwc-search ingredients` solves         instance_lists.py
    What `mcwc-search sweep` tabulates            sweep.py

The functions in `../api/` call these, have the result checked, and make it a certificate.
"""
