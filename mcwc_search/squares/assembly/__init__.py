"""Optimal codes of any lengths, put together from stored squares with no search.

This follows Section VI-B of the paper, but takes all its designs from finite fields and covers all
lengths. docs/theorem.md has the proof. `mcwc-search certify` goes through these files:

    planner.py            decides, by arithmetic alone, which steps make the code: the *plan*
    even_gdd.py           chooses and builds the design that a step weights
    steps.py              the three kinds of step; `Frame` applies Constructions VI.4 and VI.6
    ingredient_store.py   reads the stored squares that a plan ends in: its *ingredients*
    recipe.py             a plan's steps with the ingredients inside, which builds the words
    plan_description.py   a plan in words, as `mcwc-search explain` prints it

`own_squares.py` applies the same constructions to squares that a user gives.
"""
