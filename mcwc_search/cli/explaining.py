"""The command `explain`, which prints how a code is built, as a tree."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument

from mcwc_search.api import certifying
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, note_unused, print_json
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import headline
from mcwc_search.core.errors import InputError
from mcwc_search.core.figures import at_least, at_most
from mcwc_search.core.parameters import Parameters
from mcwc_search.squares.assembly.plan_description import PlanNode

_SUBJECT = "A SPEC, as `bounds --help` describes it, or the first length of T(2,N1;2,N2;6)."
_N2 = "The second length of T(2,N1;2,N2;6)."


def explain(
    subject: Annotated[str, Argument(metavar="SPEC|N1", help=_SUBJECT)],
    n2: Annotated[int | None, Argument(metavar="N2", help=_N2)] = None,
    results: flag.AtlasFolder = None,
    fresh: flag.Fresh = False,
    as_json: flag.AsJson = False,
) -> Exit:
    if n2 is None:
        _explain_spec(flag.parameters(subject), results, fresh, as_json)
        return Exit.YES
    try:
        n1 = int(subject)
    except ValueError:
        raise InputError(
            f"give one SPEC or two lengths; {subject[:40]!r} is not a length"
        ) from None
    note_unused("with two lengths, which need no atlas", "--results", "--fresh")
    tree = certifying.explain(n1, n2)
    parameters = Parameters.weight_four(n1, n2)
    if as_json:
        print_json({"spec": str(parameters), "size": tree["size"], "construction": tree})
    else:
        print(f"{parameters} = {tree['size']}", *_tree_lines(tree), sep="\n")
    return Exit.YES


def _explain_spec(parameters: Parameters, results: Path | None, fresh: bool, as_json: bool) -> None:
    # This is imported late, so that `explain N1 N2` starts without the atlas.
    from mcwc_search.api.explaining import explain_code

    with progress_line() as report:
        found = explain_code(parameters, report, results=results, fresh=fresh)
    if as_json:
        print_json(dict(found))
        return
    lower, upper = found["lower_bound"], found["upper_bound"]
    print(headline(parameters, lower, upper), *_tree_lines(found["construction"]), sep="\n")
    if not found["buildable"]:
        print("This code is past the limits, so search gives fewer words.")
    if lower > found["size"]:
        print(f"lower bound, with no code to build: {at_least(lower)}, by {found['lower_reason']}")
    print(f"upper bound: {at_most(upper)}, by {found['reason']}")
    for step in found["steps"]:
        print(f"  {step}")


def _tree_lines(node: PlanNode) -> Iterator[str]:
    """Draw the node, and below it each of its children with a branch in front."""
    copies = f"{node['copies']} x " if (node["copies"] or 1) > 1 else ""
    size = "" if node["size"] is None else f", {at_least(node['size'])} words"
    yield f"{copies}{node['object']}{size}: {node['construction']}"
    for child in node["children"]:
        is_last = child is node["children"][-1]
        branch, indent = ("`- ", "   ") if is_last else ("|- ", "|  ")
        first_line, *other_lines = _tree_lines(child)
        yield branch + first_line
        for line in other_lines:
            yield indent + line
