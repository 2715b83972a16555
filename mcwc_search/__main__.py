"""Lets `python -m mcwc_search` do what `mcwc-search` does."""

from mcwc_search.cli import main

if __name__ == "__main__":
    try:
        main()
    finally:
        # If Ctrl-C arrives while a library is inside `exec`, CPython remembers it as unhandled even
        # though we handle it. Under `-m` it then kills itself in place of exiting with our code.
        # Any later `exec` makes it forget.
        exec("")  # noqa: S102
