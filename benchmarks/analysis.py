"""Time `analyse` on codes of about 20,000 words, `equivalent` on one of them, and `classify`."""

import argparse
import tempfile
from pathlib import Path

from measuring import MCWC, Cost, measure, print_heading, print_row

import mcwc_search as mcwc

# The paper's code, two Steiner systems, a Latin square, and a short code with two heavy parts.
ANALYSED = ["T(2,201;2,401;6)", "A(349,4,3)", "A(80,4,4)", "M(3,141,4,1)", "M(2,12,4,4)"]
CLASSIFIED = [("A(13,4,3)", 26), ("M(3,6,4,1)", 36), ("A(15,4,3)", 35)]


def print_cost(command: str, spec: str, size: int, cost: Cost) -> None:
    print_row(
        f"`{command}`",
        spec,
        f"{size:,}",
        f"{cost.seconds:.1f} s",
        f"{cost.cpu_seconds:.1f} s",
        f"{cost.peak_bytes / 1e6:.0f} MB",
    )


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print_heading("Command", "Cell", "Words", "Time", "CPU time", "Memory")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "code.json")
        for spec in ANALYSED:
            certificate = mcwc.search_code(spec, time_limit=0).certificate
            certificate.save(path)
            print_cost("analyse", spec, certificate.size, measure(MCWC, "analyse", path, "--json"))
        print_cost("equivalent", spec, certificate.size, measure(MCWC, "equivalent", path, path))
    measure(MCWC, "prepare")
    for spec, size in CLASSIFIED:
        print_cost("classify", spec, size, measure(MCWC, "classify", spec, "--size", size))


if __name__ == "__main__":
    main()
