"""Base words as papers print them, in LaTeX or as text that was copied from a PDF.

`signs.py` tells whether a file is of this kind. It is then read in three steps.

1. `plain_text.py` turns the many spellings of a symbol into one.
2. `prose.py` finds what the sentences state: parameters, sets of points, the group, and marks.
   `group_rules.py` reads a group, there or in `--group`.
3. `tables.py` takes all other brackets as words, and refuses a file in which anything is left that
   could be a piece of a word.

`interpreting/base_words.py` then numbers the points and develops the words.
"""
