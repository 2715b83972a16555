"""Turning the answer of someone else's SAT solver into a checked certificate.

The header of a model that `--dump-model` wrote says how to read the words off an assignment. That
recipe is called the model's read-out.
"""

from contextlib import closing
from pathlib import Path

from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import checked
from mcwc_search.certificates.results import SearchResult
from mcwc_search.certificates.upper_bounds import bound_with_holes
from mcwc_search.core.errors import InputError, InvalidError, blaming
from mcwc_search.core.large_files import read_lines
from mcwc_search.core.permutations import cycle_notation
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.records import Json
from mcwc_search.engines.model_files import ReadOut, read_header
from mcwc_search.engines.solvers.answers import Verdict, check_assignment, read_answer
from mcwc_search.engines.solvers.dimacs import read_dimacs


def read_solution(
    model: Path | str, answer: Path | str, report: Report = silent
) -> tuple[ReadOut, SearchResult]:
    """Return what the model asks for, and what the answer shows. Neither file is trusted."""
    if str(model) == str(answer) == "-":
        raise InputError("only one of the model and the answer can be standard input")
    with closing(read_lines(model)) as lines:
        report(Progress("reading"))
        with blaming(model):
            formula = read_dimacs(lines)
            read_out = read_header(formula.comments)
        with blaming(answer, InputError):
            verdict, literals = read_answer(read_lines(answer))
        if verdict != "satisfiable":
            return read_out, SearchResult("unknown", detail=_why_unknown(verdict, read_out))
        report(Progress("checking the answer against the clauses"))
        # The clauses are read only now. One that cannot be read is the fault of the model, and one
        # that is not satisfied is the fault of the answer.
        with blaming(model, InputError), blaming(answer, InvalidError):
            check_assignment(formula, literals)

    made_by: Json = {"engine": "an outside solver"}
    if read_out.generators:
        made_by["generators"] = [cycle_notation(generator) for generator in read_out.generators]
    try:
        code = read_out.code(literals)
        holes = read_out.holes
        bound = bound_with_holes(code.parameters, holes) if holes else quick_bound(code.parameters)
        certificate = checked(code, bound, made_by, read_out.square, report=report, holes=holes)
    except InvalidError as error:
        raise InvalidError(
            f"{model}: the answer satisfies the clauses, but they do not match the header: {error}"
        ) from error
    return read_out, SearchResult(certificate.status, certificate)


def _why_unknown(verdict: Verdict, read_out: ReadOut) -> str:
    if verdict == "unknown":
        return "the solver stopped without an answer"
    scope = " under its group" if read_out.generators else ""
    return f"the solver calls the model unsatisfiable{scope}, which is unchecked"
