"""Finite fields, transversal designs, GDDs and resolvable designs."""
