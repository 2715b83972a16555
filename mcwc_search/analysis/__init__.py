"""Studying a code that we already have: its symmetries, and which other codes are like it.

Two codes are *equivalent* if a permutation of the positions takes the words of one to the words of
the other. It must take parts to parts, and may exchange parts of the same length and weight. An
*automorphism* is such a permutation from a code to itself.

    automorphisms.py    the group of all automorphisms
    graph.py            the graph of a code, and all that touches the library igraph
    maps.py             checks that a permutation takes one code to another
    running.py          the limits on size and time
"""
