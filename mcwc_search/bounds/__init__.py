"""Bounds on the size of a code, one a file, in exact arithmetic."""
