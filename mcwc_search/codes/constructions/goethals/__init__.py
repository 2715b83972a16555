"""The words of the right weights in a translate of the Goethals or the Preparata code.

`designs/goethals_codes.py` defines these codes. They are far too large to list, and not linear, so
the family `cosets` cannot use them.

    fitting.py    which positions and weights the wanted parts allow in each half of the code
    counting.py   the number of words that fit, for many translates at once
    family.py     the best translate as an offer, and the witness that lists its words
"""
