"""The commands that study codes up to equivalence: `analyse`, `equivalent` and `classify`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Annotated

import numpy as np
from typer import Argument, Option

from mcwc_search.analysis.classification import Classification
from mcwc_search.analysis.equivalence import evident_difference
from mcwc_search.analysis.graph import require_igraph
from mcwc_search.analysis.maps import takes_holes_to
from mcwc_search.analysis.running import require_analysable
from mcwc_search.api import analysing
from mcwc_search.api.analysing import ANALYSIS_TIME_LIMIT, CLASSIFICATION_TIME_LIMIT, Analysis
from mcwc_search.certificates.certificate import Certificate, parameters_json
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, counted, print_json, say, warn
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.reading import File, how_it_was_read, read_checked
from mcwc_search.cli.reading_options import with_reading_flags
from mcwc_search.cli.results import certificate_json, verdict
from mcwc_search.core.errors import InputError
from mcwc_search.core.permutations import Permutation, cycle_notation
from mcwc_search.core.records import Json
from mcwc_search.formats.request import Request

# Python's JSON reader, like many others, refuses a number from here on.
_TOO_LONG_FOR_JSON = 10**4300
_MORE_TIME = "give a longer --time-limit"

_SECOND = "The other code. The flags for reading apply to both files."
_TIME_LIMIT = "How long the work may take, once any files have been read and checked."
SecondFile = Annotated[str, Argument(metavar="OTHER", help=_SECOND)]
WorkTime = Annotated[float, Option(metavar="SECONDS", help=_TIME_LIMIT)]


@with_reading_flags
def analyse(
    path: File,
    request: Request,
    time_limit: WorkTime = ANALYSIS_TIME_LIMIT,
    as_json: flag.AsJson = False,
) -> Exit:
    require_igraph()
    _, certificate = read_checked(path, request, require_analysable)
    with progress_line() as report:
        analysis = analysing.analyse(certificate, time_limit=time_limit, report=report)

    if as_json:
        fields = certificate_json(certificate) | _analysis_json(analysis)
        print_json(fields | {"read_as": request.read_as, "left_out": request.left_out})
    else:
        say(verdict(certificate) + how_it_was_read(request))
        for line in _analysis_lines(analysis, certificate):
            say(line)
    if not analysis.complete:
        warn(f"unknown: the time ran out before the group was found; {_MORE_TIME}")
        return Exit.UNDECIDED
    return Exit.YES


def _analysis_json(analysis: Analysis) -> Json:
    fields: Json = {
        "complete": analysis.complete,
        "distances": analysis.distances,
        "uses": analysis.uses,
        "design_strength": analysis.design_strength,
        "group_order": _order_json(analysis.group_order),
        "generators": analysis.generators,
        "position_orbits": analysis.position_orbits,
        "group_order_keeping_holes": _order_json(analysis.group_order_keeping_holes),
    }
    return fields if analysis.complete else fields | {"status": "unknown"}


def _order_json(order: int | None) -> int | str | None:
    # Python will not turn so long an integer into text either, but it does turn a Decimal.
    return order if order is None or order < _TOO_LONG_FOR_JSON else str(Decimal(order))


def _analysis_lines(analysis: Analysis, certificate: Certificate) -> Iterator[str]:
    if analysis.distances is not None:
        pairs = [f"{counted(count, 'pair')} at {d}" for d, count in analysis.distances.items()]
        yield f"distances: {', '.join(pairs) or 'none, as there are no two words'}"
    spans = certificate.parameters.spans
    for number, span in enumerate(spans, start=1):
        positions_by_use = Counter(analysis.uses[span.start : span.stop])
        uses = [
            f"{counted(positions, 'position')} in {counted(use, 'word')}"
            for use, positions in sorted(positions_by_use.items(), reverse=True)
        ]
        heading = "uses" if len(spans) == 1 else f"uses in part {number}"
        yield f"{heading}: {', '.join(uses)}"
    if analysis.design_strength is not None:
        yield f"strength as a design: {analysis.design_strength}"

    if analysis.group_order is not None:
        yield f"order of the automorphism group: {Decimal(analysis.group_order):,}"
    if analysis.group_order_keeping_holes is not None:
        order = Decimal(analysis.group_order_keeping_holes)
        yield f"order of the subgroup that takes holes to holes: {order:,}"
    if analysis.generators and analysis.position_orbits:
        yield f"orbits on the positions: {_sets(analysis.position_orbits)}"
        yield "generators, with the positions counted from 0:"
        for generator in analysis.generators:
            yield f"  {cycle_notation(generator)}"


def _sets(sets: Iterable[list[int]]) -> str:
    """Write lists of positions as sets.

    >>> _sets([[0, 1], [2]])
    '{0,1} {2}'
    """
    return " ".join("{" + ",".join(map(str, positions)) + "}" for positions in sets)


@with_reading_flags
def equivalent(
    path: File,
    other_path: SecondFile,
    request: Request,
    time_limit: WorkTime = ANALYSIS_TIME_LIMIT,
    as_json: flag.AsJson = False,
) -> Exit:
    require_igraph()
    if path == other_path == "-":
        raise InputError("only one of the two files can be standard input")
    first, second = _read_one_of_two(path, request), _read_one_of_two(other_path, request)
    try:
        with progress_line() as report:
            permutation = analysing.equivalent(first, second, time_limit=time_limit, report=report)
    except TimeoutError:
        detail = f"the time ran out; {_MORE_TIME}"
        if as_json:
            print_json({"status": "unknown", "detail": detail})
        else:
            say(f"unknown: {detail}")
        return Exit.UNDECIDED

    if permutation is None:
        detail = evident_difference(first.code, second.code) or "their canonical forms differ"
        if sorted(first.parameters.parts) != sorted(second.parameters.parts):
            warn("note: if a file was read with the wrong parts or length, give --as SPEC")
        if as_json:
            print_json({"status": "infeasible", "equivalent": False, "detail": detail})
        else:
            say(f"not equivalent: {detail}")
        return Exit.NO

    if as_json:
        keeps_holes = _keeps_holes(permutation, first, second)
        answer = {"equivalent": True, "permutation": permutation, "keeps_holes": keeps_holes}
        print_json({"status": "found", **answer})
    else:
        say(f"equivalent: this permutation takes {path} to {other_path}, counting from 0:")
        say(cycle_notation(permutation))
    return Exit.YES


def _read_one_of_two(path: str, flags: Request) -> Certificate:
    """Read a file, and say how, since the answer depends on the parts that were assumed."""
    request = flags.afresh(flags.claim)
    _, certificate = read_checked(path, request, require_analysable)
    if request.read_as:
        warn(f"note: {path} holds a code for {certificate.parameters}{how_it_was_read(request)}")
    return certificate


def _keeps_holes(permutation: Permutation, first: Certificate, second: Certificate) -> bool | None:
    first_holes, second_holes = first._hole_of(), second._hole_of()
    if first_holes is None or second_holes is None:
        return None
    return takes_holes_to(np.array(permutation), first_holes, second_holes)


def classify(
    spec: flag.Spec,
    size: Annotated[int, Option(metavar="K", help="The number of words in each code.")],
    time_limit: flag.TimeLimit = CLASSIFICATION_TIME_LIMIT,
    as_json: flag.AsJson = False,
) -> Exit:
    parameters = flag.parameters(spec)
    with progress_line() as report:
        found = analysing.classify(parameters, size, time_limit=time_limit, report=report)
    if as_json:
        print_json(_classification_json(found))
    else:
        say(_headline(found))
        for number, each in enumerate(found.classes, start=1):
            say(f"class {number}, with a group of order {each.group_order:,}:")
            say(f"  {_sets(each.code.words.tolist()) or 'no words'}")
    if found.interrupted:
        return Exit.INTERRUPTED
    return {"found": Exit.YES, "infeasible": Exit.NO, "unknown": Exit.UNDECIDED}[_status(found)]


def _status(found: Classification) -> str:
    if not found.complete:
        return "unknown"
    return "found" if found.classes else "infeasible"


def _headline(found: Classification) -> str:
    words = counted(found.size, "word")
    classes = "1 class" if len(found.classes) == 1 else f"{len(found.classes):,} classes"
    if not found.complete:
        so_far = f"{classes} found so far for {words} of {found.parameters}"
        return f"unknown: the list is incomplete, with {so_far}: {found.detail}"
    if not found.classes:
        return f"infeasible: {found.parameters} has no code of {words}: {found.detail}"
    in_all = counted(found.code_count, "code")
    return f"{found.parameters} has exactly {classes} of codes with {words}, and {in_all} in all"


def _classification_json(found: Classification) -> Json:
    return {
        "status": _status(found),
        "complete": found.complete,
        "detail": found.detail,
        "spec": str(found.parameters),
        "parameters": parameters_json(found.parameters),
        "size": found.size,
        "code_count": found.code_count,
        "classes": [
            {"group_order": each.group_order, "codewords": each.code.words.tolist()}
            for each in found.classes
        ],
    }
