"""The time and the memory of `table` and `bounds` outside the atlas.

Run `python benchmarks/tables.py`. To compare with another installation, give the path of its
`mcwc-search`. The two then run in turn, and the last column counts the figures that are worse here.
"""

import argparse
import json
import subprocess

from measuring import MCWC, measure, print_heading, print_row

COMMANDS = [
    ("table", "T(2,10..16;3,14..22;8)"),
    ("table", "M(3,17..40,10,2)"),
    ("table", "M(2,20..32,12..20,8)"),
    ("bounds", "A(128,6,64)"),
]


def cells(program: object, command: tuple[str, str]) -> list[dict]:
    ran = subprocess.run([str(program), *command, "--json"], capture_output=True, check=True)
    printed = json.loads(ran.stdout)
    return printed.get("cells", [printed])


def worse_figures(ours: list[dict], theirs: list[dict]) -> int:
    pairs = list(zip(ours, theirs, strict=True))
    lower = sum(our["lower_bound"] < their["lower_bound"] for our, their in pairs)
    upper = sum(our["upper_bound"] > their["upper_bound"] for our, their in pairs)
    return lower + upper


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", nargs="?", help="another mcwc-search to compare with")
    other = parser.parse_args().other
    comparison = ["Time of the other", "Worse figures"] if other else []
    print_heading("Command", "Time", "Memory", *comparison)
    for command in COMMANDS:
        cost = measure(MCWC, *command)
        row = [" ".join(command), f"{cost.seconds:.1f} s", f"{cost.peak_bytes / 1e6:.0f} MB"]
        if other:
            row.append(f"{measure(other, *command).seconds:.1f} s")
            row.append(str(worse_figures(cells(MCWC, command), cells(other, command))))
        print_row(*row)


if __name__ == "__main__":
    main()
