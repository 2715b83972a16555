"""The command line. This is the only folder that prints."""

import atexit
import gc
import os
import sys


def main() -> None:
    # No work here uses BLAS, and starting its threads is a good part of a short command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So is looking for garbage among the modules that it loads, as it starts and as it ends.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    try:
        from mcwc_search.cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
