"""Three searches with nothing compiled, and again with all compiled, as whole commands."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

SPECS = ("A(22,10,9)", "T(1,45;1,39;2,15;6)", "T(1,45;1,46;2,36;6)")
SECONDS = 5
# Release 0.2.0 compiles within its time limit, and this is enough for any one kernel.
WARM_UP_SECONDS = 30


class Run(NamedTuple):
    answer: dict
    seconds: float
    compiled: bool

    def __str__(self) -> str:
        return f"{self.answer['size']} words in {self.seconds:.1f} s"


def run(checkout: Path, cache: str, *arguments: str) -> Run:
    folders = {"PYTHONPATH": str(checkout), "XDG_CACHE_HOME": cache, "NUMBA_CACHE_DIR": cache}
    command, started = [sys.executable, "-m", "mcwc_search", *arguments, "--json"], time.monotonic()
    ran = subprocess.run(
        command, cwd=checkout, env=os.environ | folders, capture_output=True, text=True
    )
    return Run(json.loads(ran.stdout), time.monotonic() - started, "compiling" in ran.stderr)


def cold_and_warm(checkout: Path, spec: str) -> tuple[Run, Run]:
    with tempfile.TemporaryDirectory() as cache:

        def search(seconds: int) -> Run:
            return run(checkout, cache, "search", spec, "--fresh", "--time-limit", str(seconds))

        cold = search(SECONDS)
        while (warm := search(SECONDS)).compiled:
            search(WARM_UP_SECONDS)
        return cold, warm


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--before", type=Path, metavar="CHECKOUT", help="an earlier release")
    before, here = parser.parse_args().before, Path(__file__).resolve().parents[1]
    print("| Search | Cold | Warm |" + " Cold before | Warm before |" * bool(before))
    for spec in SPECS:
        runs = cold_and_warm(here, spec) + (cold_and_warm(before.resolve(), spec) if before else ())
        print(f"| {spec} | {' | '.join(map(str, runs))} |", flush=True)
    with tempfile.TemporaryDirectory() as cache:
        print(f"prepare: {run(here, cache, 'prepare').seconds:.1f} s")


if __name__ == "__main__":
    main()
