"""The command `solution`, which checks another solver's answer to a model that we wrote."""

from typing import Annotated

from typer import Argument

from mcwc_search.api.solutions import read_solution
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, print_json, say
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import finish_search, subject_json
from mcwc_search.core.holes import with_holes

_MODEL = "The DIMACS file that --dump-model wrote."
_ANSWER = "A file with what the solver printed, or - for standard input."


def solution(
    model: Annotated[str, Argument(metavar="MODEL", help=_MODEL)],
    answer: Annotated[str, Argument(metavar="ANSWER", help=_ANSWER)],
    output: flag.OutputFlag = None,
    as_json: flag.AsJson = False,
) -> Exit:
    with progress_line() as report:
        asked, result = read_solution(model, answer, report)
    if result.certificate:
        return finish_search(result, str(asked.parameters), output, as_json)

    square = str(asked.square) if asked.square else None
    if as_json:
        subject = subject_json(asked.parameters, asked.holes) | {"square": square}
        print_json({"status": "unknown", **subject, "detail": result.detail})
    else:
        question = square or f"{asked.parameters} >= {asked.size}"
        if asked.holes:
            question = f"{asked.size} words for {with_holes(asked.parameters, asked.holes)}"
        say(f"unknown: {question}: {result.detail}")
    return Exit.UNDECIDED
