"""Build, verify and export codes of one to ten million words, each command in its own process.

This prints each command's CPU time and peak memory, in all and for each word.
"""

import argparse
import json
import tempfile
from pathlib import Path

from measuring import MCWC, measure

# A construction reaches each of these sizes, so `search --size` has no searching to do.
SIZES = {"A(28,4,12)": 1_086_601, "A(31,4,15)": 9_694_845, "M(2,340,4,2)": 9_797_100}


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code.json")
        for spec, wanted in SIZES.items():
            costs = {
                "search": measure(MCWC, "search", spec, "--fresh", "--size", wanted, "-o", path),
                "verify": measure(MCWC, "verify", path),
                "export": measure(MCWC, "export", path),
            }
            size = json.loads(path.read_text())["size"]
            print(f"{spec}: {size:,} words, in a certificate of {path.stat().st_size:,} bytes")
            for command, cost in costs.items():
                in_all = f"{cost.cpu_seconds:5.1f} s and {cost.peak_bytes / 1e6:4.0f} MB"
                microseconds = 1e6 * cost.cpu_seconds / size
                per_word = f"{microseconds:.2f} microseconds and {cost.peak_bytes / size:.0f} bytes"
                print(f"  {command}: {in_all}; {per_word} a word")


if __name__ == "__main__":
    main()
