"""The symmetry presolve, the engines, and running them under a time limit."""
