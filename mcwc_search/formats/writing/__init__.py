"""Writes codes and codebooks for other programs.

Start reading at `export.py`, which picks the writer for a format. A writer yields the file's bytes
in pieces, and knows nothing of where they go.
"""
