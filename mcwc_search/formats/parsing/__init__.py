"""Takes a user's file apart into rows of cells, without deciding what the cells mean.

A parser accounts for every token of a file, or declines the file. `user_files.py` opens a file, and
`forms.py`, the place to start reading, hands it to the parser for its form.
"""
