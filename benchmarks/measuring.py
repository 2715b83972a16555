"""Running a whole command in a process of its own, and measuring it. This needs a Unix system."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

MCWC = Path(sys.executable).with_name("mcwc-search")


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def measure(*command: object, exit_code: int = 0, **variables: object) -> Cost:
    """Run the command with Python's bytecode cache on, and with any extra environment variables."""
    arguments = [str(argument) for argument in command]
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    environment |= {name: str(value) for name, value in variables.items()}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    started = time.perf_counter()
    with subprocess.Popen(arguments, env=environment, **quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if os.waitstatus_to_exitcode(status) != exit_code:
        sys.exit(f"failed: {' '.join(arguments)}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_bytes(usage))


def peak_bytes(usage) -> int:
    """The peak resident size. macOS reports it in bytes, and Linux in KiB."""
    return usage.ru_maxrss if sys.platform == "darwin" else 1024 * usage.ru_maxrss


def print_heading(*titles: str) -> None:
    """Start a Markdown table."""
    print_row(*titles)
    print("|---" * len(titles) + "|", flush=True)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
