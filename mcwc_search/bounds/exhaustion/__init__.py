"""Upper bounds by exhaustive search: list all codes of some size, and find that there is none.

models/exhaustion.md explains the search, and why it misses no code. The search leaves no proof, so
`verify` repeats it, and whoever believes such a bound trusts this folder as well as `checks`.

    checking.py    repeats the search that a bound rests on
    classes.py     the case distinctions, which build codes from those of shorter parameters
    extension.py   the backtracking that completes a code in every way
    forms.py       recognises a code that has been met before, with its positions reordered

A word is a *mask* here: a whole number whose bit p is the word's entry at position p.
"""
