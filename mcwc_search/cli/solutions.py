"""The command that takes back another solver's answer."""

from typing import Annotated

from typer import Argument

from mcwc_search.api.solutions import read_solution
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, finish_search, print_json, progress_line, say


def solution(
    model: Annotated[
        str, Argument(metavar="MODEL", help="The DIMACS file that --dump-model wrote.")
    ],
    answer: Annotated[
        str, Argument(metavar="ANSWER", help="What the solver printed; - is standard input.")
    ],
    output: flag.Output = None,
    as_json: flag.AsJson = False,
) -> Exit:
    with progress_line() as report:
        asked, result = read_solution(model, answer, report)
    if result.certificate:
        return finish_search(result, str(asked.parameters), output, as_json)
    if as_json:
        subject = {"spec": str(asked.parameters), "square": asked.square and str(asked.square)}
        print_json({"status": "unknown", **subject, "detail": result.detail})
    else:
        say(f"unknown: {asked.square or f'{asked.parameters} >= {asked.size}'}: {result.detail}")
    return Exit.UNDECIDED
