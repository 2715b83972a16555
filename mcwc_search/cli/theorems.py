"""The command `theorem`, which checks the finite part of a proof: for weight four, or for five."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, NamedTuple

from typer import Option

from mcwc_search.api.packings import LAST_BUILT_N1, check_weight_five
from mcwc_search.api.theorem import check_theorem
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, print_json
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.progress import Report
from mcwc_search.core.records import Json
from mcwc_search.squares.theorem import LAST_PLANNED_N1

_WEIGHT = "Which theorem: 4 for T(2,n1;2,n2;6), or 5 for T(2,n1;3,n2;8)."

_WEIGHT_FOUR = """\
Theorem. For all positive n1 and n2, T(2,n1;2,n2;6) is the Johnson bound

    min( floor(n1 * min(n1-1, floor(n2/2)) / 2), floor(n2 * min(n2-1, floor(n1/2)) / 2) )

except for these pairs, in either order: {exceptions}.
For odd n1 <= n2 <= 2*n1-1 the bound is floor(n2*(n1-1)/4)."""
_WEIGHT_FIVE = """\
Theorem. For n1 >= 5, T(2,n1;3,n2;8) = n1*(n1-1)/2 if and only if

    n2 >= 3*n1-3 for even n1, or n2 >= 3*n1 for odd n1."""


class _CheckedProof(NamedTuple):
    """What the command prints about one theorem.

    Attributes:
        statement: The theorem.
        counts: What the machine checked, for `--json`.
        by_machine: The same in words.
        page: The page of the manual that has the proof.
        in_writing: The parts of the proof that no program checks.
    """

    statement: str
    counts: Json
    by_machine: list[str]
    page: str
    in_writing: list[str]


def theorem(
    results: flag.Results = None,
    weight: Annotated[int, Option(metavar="4|5", help=_WEIGHT)] = 4,
    as_json: flag.AsJson = False,
) -> Exit:
    if weight not in (4, 5):
        raise InputError(f"there is a theorem for --weight 4 and for 5, but none for {weight}")
    check = _weight_four if weight == 4 else _weight_five
    try:
        with progress_line() as report:
            proof = check(results, report)
    except InvalidError as error:
        if as_json:
            print_json({"valid": False, "error": str(error)})
        raise

    if as_json:
        print_json(
            {
                "valid": True,
                "statement": proof.statement,
                "checked": proof.counts,
                "written": proof.in_writing,
            }
        )
    else:
        print(proof.statement)
        _print_list("The machine checked:", proof.by_machine)
        _print_list(f"The written argument ({proof.page}) gives:", proof.in_writing)
    return Exit.YES


def _weight_four(results: Path | None, report: Report) -> _CheckedProof:
    checked = check_theorem(results, report)
    exceptions = [(n1, n2, size) for (n1, n2), size in sorted(checked.exceptions.items())]
    listed = ", ".join(f"({n1},{n2}): {size}" for n1, n2, size in exceptions)
    return _CheckedProof(
        statement=_WEIGHT_FOUR.format(exceptions=listed),
        counts=asdict(checked) | {"exceptions": exceptions},
        by_machine=[
            f"{checked.ingredients:,} stored squares, each against its definition",
            f"{len(exceptions)} exceptions, each with a code and a DRAT proof that none is larger",
            f"{checked.gdds} GDDs: all that are used below the prime-gap argument",
            f"{checked.plans:,} plans: every n1 <= {LAST_PLANNED_N1} "
            "with every n2 from n1 to 2*n1+1",
        ],
        page="docs/theorem.md",
        in_writing=[
            "the Johnson bound, and that unused positions reduce every pair to n1 <= n2 <= 2*n1+1",
            "that GDD weighting and the frame construction are correct",
            f"the induction past n1 = {LAST_PLANNED_N1}, with Nagura's prime between x and 1.2x",
            "that sorting the rows and columns of the refuted CNFs loses no code "
            "(models/absence.md)",
        ],
    )


def _weight_five(results: Path | None, report: Report) -> _CheckedProof:
    checked = check_weight_five(results, report)
    return _CheckedProof(
        statement=_WEIGHT_FIVE,
        counts=asdict(checked),
        by_machine=[
            f"{checked.stored_frames} stored frames and {checked.stored_codes} stored codes, "
            "each against its definition",
            f"{checked.built_codes} codes with {checked.built_words:,} words in all: "
            f"one for every n1 from 5 to {LAST_BUILT_N1}, at the least n2",
        ],
        page="docs/weight-five.md",
        in_writing=[
            "the upper bound, and that no shorter second part will do",
            "that GDD weighting and the frame construction are correct",
            f"the induction past n1 = {LAST_BUILT_N1}, with Nagura's prime between x and 1.2x",
        ],
    )


def _print_list(heading: str, items: list[str]) -> None:
    print(f"\n{heading}")
    for item in items:
        print(f"- {item}")
