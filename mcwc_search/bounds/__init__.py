"""Finding upper bounds on the size of a code, each with a reason that `checks` can recompute.

Start with `finders.py`, which lists every way to find one, and `upper.py`, which takes the best.
The work behind the finders is in `johnson.py` (the recursion), `delsarte.py` and `exact_lp.py`
(the linear program), `semidefinite/` and `weight_four.py` (the values of T(2,n1;2,n2;6)).
`exhaustion/` is the exhaustive search, which `improve` runs and `verify` repeats.

Two files hold lower bounds that come with no code: `gilbert_varshamov.py` and `rates.py`.

To add a method of upper bound, describe it in two places: how to check it in `checks/methods.py`,
and how to find it in `finders.py`. tests/bounds/test_new_method.py does that with an example.

Throughout, a part has weight w and length n, and the distance is d = 2u. "The paper" is Wang, Wei,
Shangguan and Ge, "New bounds and constructions for multiply constant-weight codes".
"""
