"""Other people's files: codes, codebooks, lists of names and tables of bounds.

The work is done in three folders.

- `parsing` takes a file apart into rows of cells, with a parser for each form, such as CSV or JSON.
- `interpreting` decides what the rows mean: which columns hold the words, and in which notation.
- `writing` writes a code or a codebook for another program.

The modules beside this one hold only what those folders share. To follow a file from its bytes to
its words, start at `read_code` in `interpreting/code_files.py`.
"""
