"""The command line. This is the only folder that prints.

`commands.py` lists the commands, and says which file holds each one. A command is a function that
checks its flags, calls a function of `api`, prints the result and returns an exit code. It handles
no errors itself: `endings.py` turns each error into a message and an exit code. `weight_four.py` is
a short example to start with.
"""

import atexit
import gc
import os
import signal
import sys

# This is how another program asks this one to stop. On Windows, that is Ctrl-Break.
_STOP_SIGNAL = getattr(signal, "SIGBREAK", signal.SIGTERM)
# The same as `Exit.INTERRUPTED`. Ctrl-C may come before that class has been imported.
_EXIT_INTERRUPTED = 130


def main() -> None:
    """Run the command that `sys.argv` names, and exit with its code."""
    # We hardly use BLAS, and starting its threads would take a good part of a short command.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # So would the garbage collector, which walks through all modules at the start and at the end.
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
        sys.exit(_EXIT_INTERRUPTED)


def _interrupt(*_: object) -> None:
    """Treat a request to stop as one Ctrl-C, though `timeout` or a queue may send it twice."""
    signal.signal(_STOP_SIGNAL, signal.SIG_IGN)
    raise KeyboardInterrupt
