"""Constraints, the PySAT and CP-SAT back ends, and model files. Nothing here knows of codes."""
