"""All that a user must believe: exact checks of codes and of upper bounds.

Whatever found a code or a bound may be clever, large and wrong. The checks here know nothing of
how it was found. No verdict rests on floating point, and they import only NumPy and `core`.

To see that a code is a code, read:

    words.py          the check, in terms of the positions that two words share
    clashes.py        three ways to find two words that share too many
    squares.py        the further conditions on the paper's squares
    holes.py          the further condition on a code with holes, and the bound for such codes

To see that an upper bound holds, read:

    reasons.py        a bound is some Johnson steps and then one method
    methods.py        the list of methods, in the form that method.py defines
    johnson.py        the first two Johnson bounds
    counting.py       the bounds that are a formula
    delsarte.py       the linear programming bound
    semidefinite.py   the semidefinite bound, on the program of semidefinite_program.py
    absence.py        the formula that says "a code of this size exists"
    drat.py           the check of a proof that a formula has no solution

One method is checked elsewhere: a bound by exhaustive search trusts `bounds/exhaustion`.

Throughout, a part has weight w and length n, and the distance is d = 2u. Parts are *reduced* when
each has 0 < w <= n/2 and they are sorted; see `core/parts.py`. "The paper" is Wang, Wei, Shangguan
and Ge, "New bounds and constructions for multiply constant-weight codes".
"""
