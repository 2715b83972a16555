"""The command line. This is the only folder that prints."""

import atexit
import gc
import os
import signal
import sys

# How another program asks this one to stop. On Windows, that is Ctrl-Break.
_STOP_SIGNAL = getattr(signal, "SIGBREAK", signal.SIGTERM)


def main() -> None:
    # Little work here uses BLAS, and starting its threads is a good part of a short command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So is looking for garbage among the modules that it loads, as it starts and as it ends.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    signal.signal(_STOP_SIGNAL, _interrupt)
    try:
        from mcwc_search.cli.app import run

        arguments = sys.argv[1:]
        if sys.platform == "win32":
            from mcwc_search.cli import windows

            windows.prepare_streams()
            arguments = list(windows.expand_wildcards(arguments))
        sys.exit(run(arguments))
    except KeyboardInterrupt:
        sys.exit(130)


def _interrupt(*_: object) -> None:
    """The request counts as one Ctrl-C, though `timeout` and batch queues may send it twice."""
    signal.signal(_STOP_SIGNAL, signal.SIG_IGN)
    raise KeyboardInterrupt
