"""How a command ends: each failure becomes a line, an exit code and, with --json, one object."""

import json
import os
import sys
import traceback
from collections.abc import Callable

import typer

from mcwc_search.cli.output import Exit, call, warn
from mcwc_search.core.errors import CrashError, InvalidError, McwcError

_LABELS = {Exit.NO: "invalid", Exit.BAD_CALL: "error", Exit.UNDECIDED: "unknown"}


def caught(work: Callable[[], int]) -> int:
    """The exit code of the work, or of the failure that ended it."""
    try:
        return work()
    except KeyboardInterrupt:
        _record("unknown", "interrupted")
        return Exit.INTERRUPTED
    except BrokenPipeError:
        return _pipe_closed()
    except Exception as error:
        code, message = _diagnose(error)
        _record(_LABELS[code], message)
        warn(f"{_LABELS[code]}: {message}")
        return code


def finish(code: int) -> int:
    """Print the JSON object, if one is due. Output that cannot be written changes the code."""
    try:
        if call.result is not None:
            print(json.dumps(call.result))
        sys.stdout.flush()
    except BrokenPipeError:
        return _pipe_closed()
    except OSError as error:
        _drop_output()
        warn(f"error: {error.strerror}: standard output")
        return Exit.BAD_CALL
    return code


def _diagnose(error: Exception) -> tuple[Exit, str]:
    match error:
        case InvalidError():
            return Exit.NO, str(error)
        case CrashError():
            return Exit.UNDECIDED, str(error)
        case McwcError():
            return Exit.BAD_CALL, str(error)
        case typer.TyperException():
            complaint = f"{' '.join(error.format_message().split())} (see --help)"
            return Exit.BAD_CALL, _mix_up() or complaint
        case MemoryError():
            return Exit.BAD_CALL, "there is not enough memory for this"
        case OSError(strerror=str(cause)):
            try:
                sys.stdout.flush()
            except OSError:
                _drop_output()
            return Exit.BAD_CALL, f"{cause}: {error.filename}" if error.filename else cause
    # Python would exit with 1 here, and that means "no".
    traceback.print_exception(error)
    return Exit.UNDECIDED, f"mcwc-search itself failed, with {error!r:.200}"


def _mix_up() -> str | None:
    """Some commands take a SPEC and some two lengths. Advice for one who gave the other kind."""
    match call.arguments:
        case ["sas" | "hsas" as name, first, *_] if "SAS" in first.upper():
            return f"{name} takes two lengths, points and then rows: `sas 9 17` finds an SAS(17,9)"
        case ["certify" | "sas" | "hsas" as name, first, *_] if "(" in first:
            return f'{name} takes two lengths; for a SPEC, run mcwc-search search "{first[:80]}"'
        case ["bounds" | "search" | "table" as name, n1, n2, *_] if (n1 + n2).isdecimal():
            return f'{name} takes one SPEC, such as "T(2,{n1[:20]};2,{n2[:20]};6)" or "A(16,6,6)"'
    return None


def _record(status: str, message: str) -> None:
    """What the command had found before it failed stays in the object."""
    if "--json" in call.arguments:
        call.result = {"status": status} | (call.result or {}) | {"error": message}


def _pipe_closed() -> Exit:
    _drop_output()
    return Exit.YES if "export" in call.arguments[:1] else Exit.PIPE_CLOSED


def _drop_output() -> None:
    """What is left in the buffer would fail again as Python exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
