"""The command that prints a plan as a tree: explain."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from typer import Argument

from mcwc_search.api import certifying
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, headline, note_unused, print_json, progress_line
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.squares.assembly.plan_description import PlanNode


def explain(
    subject: Annotated[
        str,
        Argument(metavar="SPEC|N1", help="A SPEC (see bounds --help), or a length."),
    ],
    n2: Annotated[
        int | None, Argument(metavar="N2", help="After N1: the second length of T(2,N1;2,N2;6).")
    ] = None,
    results: flag.AtlasFolder = None,
    fresh: flag.Fresh = False,
    as_json: flag.AsJson = False,
) -> Exit:
    if n2 is None:
        _explain_code(flag.parameters(subject), results, fresh, as_json)
        return Exit.YES
    try:
        n1 = int(subject)
    except ValueError:
        raise InputError(f"give one SPEC or two lengths; {subject[:40]!r} is no length") from None
    note_unused("on N1 N2, which needs no atlas", "--results", "--fresh")
    tree, parameters = certifying.explain(n1, n2), Parameters.weight_four(n1, n2)
    if as_json:
        print_json({"spec": str(parameters), "size": tree["size"], "construction": tree})
    else:
        print(f"{parameters} = {tree['size']}", *_tree_lines(tree), sep="\n")
    return Exit.YES


def _explain_code(parameters: Parameters, results: Path | None, fresh: bool, as_json: bool) -> None:
    # Loaded late, so that `explain N1 N2` starts without the atlas.
    from mcwc_search.api.explaining import explain_code

    with progress_line() as report:
        found = explain_code(parameters, report, results=results, fresh=fresh)
    if as_json:
        print_json(dict(found))
        return
    low, high = found["lower_bound"], found["upper_bound"]
    print(headline(parameters, low, high), *_tree_lines(found["construction"]), sep="\n")
    if not found["buildable"]:
        print("This code is past the limits of what search builds.")
    if low > found["size"]:
        print(f"lower bound, with no code to build: {low:,}, by {found['lower_reason']}")
    print(f"upper bound: {high:,}, by {found['reason']}")
    for step in found["steps"]:
        print(f"  {step}")


def _tree_lines(node: PlanNode) -> Iterator[str]:
    copies = f"{node['copies']} x " if (node["copies"] or 1) > 1 else ""
    size = "" if node["size"] is None else f", {node['size']:,} words"
    yield f"{copies}{node['object']}{size}: {node['construction']}"
    for child in node["children"]:
        last = child is node["children"][-1]
        first, *rest = _tree_lines(child)
        yield ("`- " if last else "|- ") + first
        yield from (("   " if last else "|  ") + line for line in rest)
