"""What a user does with a code: choose some of its words, and give each a name.

Start reading at `book.py`, which has the `Codebook` and lets it grow. `shortest.py` finds the
shortest code that has enough words, `selection.py` chooses words that use the positions evenly, and
`names.py` says what their names may be. `experiment.py` fits a book to the channels, the alphabet
and the weights of an experiment, the last by the search in `loads.py`. `repair.py` drops the fewest
words that spoil a given code.
"""
