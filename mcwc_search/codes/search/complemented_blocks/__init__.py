"""The strategy "complemented blocks", for codes with one part.

`cores.py` builds the larger share of the words from a q-ary code. `strategy.py` searches for the
q-ary code, and for further words that fit beside those.
"""
