"""Writes codes and codebooks for other programs. Start reading at `export.py`."""
