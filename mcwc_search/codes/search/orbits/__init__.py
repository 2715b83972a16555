"""The orbits of words under a group that are codes, and heavy cliques of them."""
