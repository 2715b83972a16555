"""What each command does, as a function that prints nothing.

These functions are thin. They check their arguments, call the folders below in the right order,
and send every code through the checker before they return it.

`public.py` lists the names that users may import. For the main job, start with `certifying.py`,
which assembles a code, and `searching.py`, which finds a square. `code_search.py` handles all other
parameters.
"""
