"""Codes for any parameters: constructions, derivations of one code from another, and search."""
