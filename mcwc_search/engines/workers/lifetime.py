"""Making sure that only its parent ends a child process, and that no child outlives its parent.

Ctrl-C must reach the parent alone, which saves its best result and then stops the child. If the
parent is killed, the child sees its input close and exits. But it cannot notice that while a solver
holds Python's global lock, so on Linux and Windows we also ask the system to end it.
"""

import ctypes
import signal
import subprocess
import sys
from functools import cache
from typing import Any

# Linux's PR_SET_PDEATHSIG: the signal that a process gets when its parent dies.
_SET_PARENT_DEATH_SIGNAL = 1


def start_child(command: list[str], **options: Any) -> "subprocess.Popen[bytes]":
    """Start a process that the terminal's Ctrl-C does not reach. `options` are those of `Popen`."""
    if sys.platform == "win32":
        child = subprocess.Popen(
            command, creationflags=subprocess.CREATE_NEW_PROCESS_GROUP, **options
        )
        _end_with_this_process(child.pid)
    else:
        child = subprocess.Popen(command, start_new_session=True, **options)
    return child


def depend_on_parent() -> None:
    """Die with the parent, and ignore requests to stop. A child calls this as it starts."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    # A batch queue sends SIGTERM to every process, and a Windows console does so with Ctrl-Break.
    for name in ("SIGINT", "SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)


if sys.platform == "win32":
    from ctypes import wintypes

    _PROCESS_TERMINATE, _PROCESS_SET_QUOTA = 0x1, 0x100
    _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION = 9
    _JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE = 0x2000

    _kernel32 = ctypes.WinDLL("kernel32")
    _kernel32.CreateJobObjectW.restype = _kernel32.OpenProcess.restype = wintypes.HANDLE

    class _JobLimits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION of 64-bit Windows. We set only its LimitFlags."""

        _fields_ = (
            ("time_limits", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("other_limits", ctypes.c_int64 * 15),
        )

    def _end_with_this_process(pid: int) -> None:
        """Have Windows kill the child when this process exits.

        If Windows refuses, the child still works, and exits when it sees its input close.
        """
        rights = _PROCESS_TERMINATE | _PROCESS_SET_QUOTA
        child = wintypes.HANDLE(_kernel32.OpenProcess(rights, False, pid))
        _kernel32.AssignProcessToJobObject(_job_object(), child)
        _kernel32.CloseHandle(child)

    @cache
    def _job_object() -> wintypes.HANDLE:
        """A set of processes that Windows kills when this handle closes, as it does at exit."""
        job = wintypes.HANDLE(_kernel32.CreateJobObjectW(None, None))
        limits = _JobLimits(flags=_JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE)
        _kernel32.SetInformationJobObject(
            job, _JOB_OBJECT_EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
        )
        return job
