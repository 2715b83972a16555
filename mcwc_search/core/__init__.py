"""What every other folder builds on. This folder imports nothing else from the package.

Start with `parameters.py` and `code.py`, which define a multiply constant-weight code.

- `parts.py` reduces parameters to a standard form, and `compact/` holds short forms of a code.
- `decoding.py` finds the word that a read was meant to be.
- `errors.py`, `limits.py` and `arguments.py` decide what is refused, and how.
- `files.py`, `large_files.py`, `records.py` and `sharing.py` read and write files.
- `progress.py` and `clock.py` report on long work and time it.
"""
