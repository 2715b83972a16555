"""Decides what the rows of a parsed file mean. Start reading at `code_files.py`."""
