"""Codes in which no pair of positions lies in two words: pair orbits, and tabu search on them."""
