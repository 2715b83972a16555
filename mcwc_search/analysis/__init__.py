"""Studying codes: their distances, their symmetries, and which of them are the same in effect.

Two codes are *equivalent* if a permutation of the positions takes the words of one to the words of
the other. It must take parts to parts, and may exchange parts of the same length and weight. An
*automorphism* is such a permutation from a code to itself.

What the commands `analyse` and `equivalent` find:

    counts.py           the distances, the use of each position, and the strength as a design
    automorphisms.py    the group of all automorphisms
    equivalence.py      a permutation that takes one code to another

How `classify` lists all codes of a size, as models/classification.md explains:

    classification.py   runs the search, checks each code, and says whether the list is complete
    listing.py          the case distinctions, and the rejection of equivalent codes
    completion.py       completes a partial code in every way, up to its symmetries
    covering.py         chooses the next word of a code that is close to a design

What they share:

    graph.py            the graph of a code, and all that touches the library igraph
    pasch.py            tells the positions of a triple or quadruple system apart
    maps.py             checks that a permutation takes one code to another
    running.py          the limits on size and time
"""
