"""How a command ends.

Each error becomes one line on standard error and an exit code. With `--json`, exactly one JSON
object is printed, however the command ends.
"""

import json
import os
import sys
import traceback
from collections.abc import Callable

import typer

from mcwc_search.cli.output import Exit, call, warn
from mcwc_search.core.errors import CrashError, InvalidError, McwcError

# The word that starts the line of an error, which is also its "status" in the JSON object.
_STATUS_OF_EXIT = {Exit.NO: "invalid", Exit.BAD_CALL: "error", Exit.UNDECIDED: "unknown"}


def caught(work: Callable[[], int]) -> int:
    """Do the work, and return its exit code or that of the error which ended it."""
    try:
        return work()
    except KeyboardInterrupt:
        _add_error_to_json("unknown", "interrupted")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        return _pipe_closed()
    except Exception as error:
        exit_code, message = _diagnose(error)
        status = _STATUS_OF_EXIT[exit_code]
        _add_error_to_json(status, message)
        warn(f"{status}: {message}")
        return exit_code


def finish(exit_code: int) -> int:
    """Print the JSON object, if there is one. Return the exit code, unless the printing failed."""
    try:
        if call.result is not None:
            print(json.dumps(call.result))
        sys.stdout.flush()
    except BrokenPipeError:
        return _pipe_closed()
    except OSError as error:
        _discard_output()
        warn(f"error: {error.strerror}: standard output")
        return Exit.BAD_CALL
    return exit_code


def _diagnose(error: Exception) -> tuple[Exit, str]:
    """Choose the exit code and the message for an error."""
    match error:
        case InvalidError():
            return Exit.NO, str(error)
        case CrashError():
            return Exit.UNDECIDED, str(error)
        case McwcError():
            return Exit.BAD_CALL, str(error)
        case typer.TyperException():
            complaint = " ".join(error.format_message().split())
            return Exit.BAD_CALL, _advice_on_spec_or_lengths() or f"{complaint} (see --help)"
        case MemoryError():
            return Exit.BAD_CALL, "there is not enough memory for this"
        case OSError(strerror=str(cause)):
            # The error may have come from standard output itself, as when the disk is full.
            try:
                sys.stdout.flush()
            except OSError:
                _discard_output()
            return Exit.BAD_CALL, f"{cause}: {error.filename}" if error.filename else cause
    # Anything else is a bug of ours. Python would exit with 1, but for us that code means "no".
    traceback.print_exception(error)
    return Exit.UNDECIDED, f"mcwc-search itself failed, with {error!r:.200}"


def _advice_on_spec_or_lengths() -> str | None:
    """Some commands take a SPEC, and others two lengths. Advise a user who gave the wrong kind."""
    match call.arguments:
        case ["sas" | "hsas" as name, first, *_] if "SAS" in first.upper():
            return f"{name} takes two lengths, points and then rows: `sas 9 17` finds an SAS(17,9)"
        case ["certify" | "sas" | "hsas" as name, first, *_] if "(" in first:
            return f'{name} takes two lengths; for a SPEC, run mcwc-search search "{first[:80]}"'
        case ["bounds" | "search" | "table" as name, n1, n2, *_] if (n1 + n2).isdecimal():
            return f'{name} takes one SPEC, such as "T(2,{n1[:20]};2,{n2[:20]};6)" or "A(16,6,6)"'
    return None


def _add_error_to_json(status: str, message: str) -> None:
    """Whatever the command had already found stays in the object, including its own status."""
    if "--json" in call.arguments:
        already_found = call.result or {}
        call.result = {"status": status, **already_found, "error": message}


def _pipe_closed() -> Exit:
    """The reader of our output has gone. For `export FILE | head`, that is a normal end."""
    _discard_output()
    is_export = "export" in call.arguments[:1]
    return Exit.YES if is_export else Exit.PIPE_CLOSED


def _discard_output() -> None:
    """Send standard output nowhere. What is in its buffer would fail again as Python exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
