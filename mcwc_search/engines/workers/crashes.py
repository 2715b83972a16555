"""Reporting a crash: one line for the user, and a file with the traceback for a bug report."""

import platform
import sys
import threading
import traceback
from functools import cache

from mcwc_search.core.errors import CrashError

_one_save_at_a_time = threading.Lock()


def cause_and_details(error: Exception) -> tuple[str, str]:
    """One line about an unexpected error, and its traceback.

    Text can always pass between processes, whereas the error itself may fail to pickle.
    """
    return f"the work failed with {error!r:.200}", "".join(traceback.format_exception(error))


def crash(cause: str, details: str) -> CrashError:
    """An error with this cause. If there are details, it names a file in which they are saved."""
    if not details.strip():
        return CrashError(cause)
    try:
        with _one_save_at_a_time:
            path = _saved(details)
    except OSError:
        return CrashError(cause)
    return CrashError(f"{cause}; for a bug report, the details are in {path}")


@cache
def _saved(details: str) -> str:
    """Save the details in a temporary file, and return its name. Equal details share one file."""
    # These are imported late, since they would cost every worker some megabytes.
    import tempfile

    from mcwc_search.engines.workers.version import LOADED_DIGEST

    with tempfile.NamedTemporaryFile(
        prefix="mcwc-search-crash-", suffix=".txt", delete=False
    ) as file:
        system = f"{platform.system()} {platform.release()} {platform.machine()}"
        heading = f"mcwc-search, source {LOADED_DIGEST}\nPython {sys.version}\n{system}"
        file.write(f"{heading}\n\n{details}".encode(errors="backslashreplace"))
    return file.name
