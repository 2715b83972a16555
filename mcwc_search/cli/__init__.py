"""The command line. This is the only folder that prints."""

import atexit
import gc
import os
import signal
import sys


def main() -> None:
    # Little work here uses BLAS, and starting its threads is a good part of a short command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So is looking for garbage among the modules that it loads, as it starts and as it ends.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    signal.signal(signal.SIGTERM, _interrupt)
    try:
        from mcwc_search.cli.app import run

        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)


def _interrupt(*_: object) -> None:
    """SIGTERM counts as one Ctrl-C, though `timeout` and batch queues may send it twice."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise KeyboardInterrupt
