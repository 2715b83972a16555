"""Printing and saving a certificate or the result of a search."""

from pathlib import Path

from mcwc_search.certificates.certificate import Certificate, parameters_json
from mcwc_search.certificates.results import SearchResult
from mcwc_search.cli.output import Exit, counted, print_json, say, warn, write
from mcwc_search.cli.quoting import quoted
from mcwc_search.core.figures import at_least, at_most
from mcwc_search.core.holes import HoleType, with_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.records import Json

# The format of `export` that a user probably wants from a file with this suffix.
_EXPORT_FORMAT_OF_SUFFIX = {".npy": "npy", ".txt": "bits", ".tex": "latex"}


def subject_json(parameters: Parameters, holes: HoleType | None) -> Json:
    """The keys of `--json` that name the codes which its sizes and bounds speak of.

    Holes are named in `spec` too, so that no program takes their bound for one on all codes.
    """
    subject = {"spec": with_holes(parameters, holes)}
    return subject | {"holes": str(holes)} if holes else subject


def certificate_json(certificate: Certificate) -> Json:
    """The keys that `--json` has for any certificate."""
    square = certificate.square_spec
    return {
        "status": certificate.status,
        **subject_json(certificate.parameters, certificate.holes),
        "parameters": parameters_json(certificate.parameters),
        "square": str(square) if square else None,
        "size": certificate.size,
        "lower_bound": certificate.size,
        "upper_bound": certificate.upper_bound,
        "reason": certificate.reason,
    }


def headline(parameters: Parameters, lower: int, upper: int) -> str:
    """State an exact value as an equation, and any other as two inequalities."""
    if lower == upper:
        return f"{parameters} = {lower}"
    return f"{at_least(lower, separator='')} <= {parameters} <= {at_most(upper, separator='')}"


def verdict(certificate: Certificate) -> str:
    """Say in one line what the certificate shows."""
    size = certificate.size
    words = counted(size, "word")
    square = certificate.square_spec
    if square and square.holes:
        return f"{square} exists: {words}"
    if certificate.holes:
        code = f"a code for {with_holes(certificate.parameters, certificate.holes)}"
        if certificate.status == "optimal":
            return f"{code}: {words} checked, the most that these holes allow"
        return f"{code}: {words} checked; these holes allow at most {certificate.upper_bound:,}"
    if certificate.status == "optimal":
        reason = f"{certificate.reason} allows no more"
        return f"{certificate.parameters} = {size}, optimal: {words} checked, and {reason}"
    bound = f"{at_most(certificate.upper_bound, separator='')}, by {certificate.reason}"
    return f"{certificate.parameters} >= {size}: {words} checked; the upper bound is {bound}"


def provenance(certificate: Certificate) -> str:
    """Say in one line how the code was made."""
    made_by = certificate.made_by
    construction = made_by.get("construction")
    if isinstance(construction, dict):
        # This is a whole tree of constructions, and its root is the last step.
        return f"made by: {construction['construction']}"
    if construction:
        return f"made by: {construction}"
    seed = f"seed {made_by['seed']}" if "seed" in made_by else ""
    details = [made_by["engine"], made_by.get("group"), seed]
    return "made by: " + ", ".join(detail for detail in details if detail)


def save(certificate: Certificate, output: Path | None) -> None:
    """Write the certificate, if a file was given for it."""
    if output:
        write(output, certificate.to_json(), ".json", _advice_on_converting(output))


def _advice_on_converting(path: Path) -> str:
    """Suggest the command that turns a certificate into what the name of its file promises."""
    source = quoted(str(path))
    suffix = path.suffix.lower()
    if suffix in (".svg", ".png"):
        return f"for a picture, run mcwc-search show {source} -o picture.svg"
    if suffix in _EXPORT_FORMAT_OF_SUFFIX:
        flags = f"--format {_EXPORT_FORMAT_OF_SUFFIX[suffix]} -o words{suffix}"
    else:
        flags = "--format csv -o words.csv"
    return f"for the words, run mcwc-search export {source} {flags}"


def finish_search(
    result: SearchResult,
    subject: str,
    output: Path | None,
    as_json: bool,
    more_keys: Json | None = None,
) -> Exit:
    """Write a search's certificate, print its result, and return the exit code.

    `subject` names what was searched for, and `more_keys` are added to the JSON. The result is
    printed even if the writing fails.
    """
    try:
        if result.certificate and _is_worth_saving(result.certificate, result.status):
            save(result.certificate, output)
        elif output:
            warn(f"note: nothing was written to {output}")
    finally:
        if as_json:
            print_json(_result_json(result, subject) | (more_keys or {}))
        else:
            _print_result(result, subject)
    if result.interrupted:
        return Exit.INTERRUPTED
    return {"infeasible": Exit.NO, "unknown": Exit.UNDECIDED}.get(result.status, Exit.YES)


def _is_worth_saving(certificate: Certificate, status: str) -> bool:
    """A failed search must not replace an earlier file. An empty code counts only if optimal."""
    return status != "infeasible" and (certificate.size > 0 or certificate.upper_bound == 0)


def _result_json(result: SearchResult, subject: str) -> Json:
    if result.certificate:
        fields = certificate_json(result.certificate) | {"made_by": result.certificate.made_by}
    else:
        fields = {"square": subject}
    fields |= {"status": result.status, "detail": result.detail}
    if result.largest_under_group is not None:
        fields["largest_under_group"] = result.largest_under_group
    return fields


def _print_result(result: SearchResult, subject: str) -> None:
    if result.certificate:
        say(verdict(result.certificate))
        say(provenance(result.certificate))
        if result.detail:
            say(f"{result.status}: {result.detail}")
    elif result.status == "infeasible":
        say(f"infeasible: no such square exists, {subject}: {result.detail}")
    else:
        say(f"unknown: no {subject} was found: {result.detail}")
