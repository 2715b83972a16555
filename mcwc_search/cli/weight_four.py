"""The commands about T(2,n1;2,n2;6): `certify` builds one code, and `theorem` checks the proof."""

from dataclasses import asdict

from mcwc_search.api import certifying
from mcwc_search.api.theorem import check_theorem
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, print_json, say
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import certificate_json, provenance, save, verdict
from mcwc_search.core.errors import InvalidError
from mcwc_search.squares.theorem import LAST_PLANNED_N1

_STATEMENT = """\
Theorem. For all positive n1 and n2, T(2,n1;2,n2;6) is the Johnson bound

    min( floor(n1 * min(n1-1, floor(n2/2)) / 2), floor(n2 * min(n2-1, floor(n1/2)) / 2) )

except for these pairs, in either order: {exceptions}.
For odd n1 <= n2 <= 2*n1-1 the bound is floor(n2*(n1-1)/4)."""
# The parts of the proof that no program checks.
_PROVED_IN_WRITING = [
    "the Johnson bound, and that unused positions reduce every pair to n1 <= n2 <= 2*n1+1",
    "that GDD weighting and the frame construction are correct",
    f"the induction past n1 = {LAST_PLANNED_N1}, with Nagura's prime between x and 1.2x",
    "that sorting the rows and columns of the refuted CNFs loses no code (models/absence.md)",
]


def certify(
    n1: flag.N1,
    n2: flag.N2,
    output: flag.OutputFlag = None,
    results: flag.Results = None,
    as_json: flag.AsJson = False,
) -> Exit:
    with progress_line() as report:
        certificate = certifying.certify(n1, n2, results=results, report=report)
    save(certificate, output)
    if as_json:
        print_json(certificate_json(certificate) | {"made_by": certificate.made_by})
    else:
        say(verdict(certificate))
        say(provenance(certificate))
    return Exit.YES


def theorem(results: flag.Results = None, as_json: flag.AsJson = False) -> Exit:
    try:
        with progress_line() as report:
            checked = check_theorem(results, report)
    except InvalidError as error:
        if as_json:
            print_json({"valid": False, "error": str(error)})
        raise

    exceptions = [(n1, n2, size) for (n1, n2), size in sorted(checked.exceptions.items())]
    listed = ", ".join(f"({n1},{n2}): {size}" for n1, n2, size in exceptions)
    statement = _STATEMENT.format(exceptions=listed)
    if as_json:
        print_json(
            {
                "valid": True,
                "statement": statement,
                "checked": asdict(checked) | {"exceptions": exceptions},
                "written": _PROVED_IN_WRITING,
            }
        )
        return Exit.YES

    checked_by_machine = [
        f"{checked.ingredients:,} stored squares, each against its definition",
        f"{len(exceptions)} exceptions, each with a code and a DRAT proof that none is larger",
        f"{checked.gdds} GDDs: all that are used below the prime-gap argument",
        f"{checked.plans:,} plans: every n1 <= {LAST_PLANNED_N1} with every n2 from n1 to 2*n1+1",
    ]
    print(statement)
    _print_list("The machine checked:", checked_by_machine)
    _print_list("The written argument (docs/theorem.md) gives:", _PROVED_IN_WRITING)
    return Exit.YES


def _print_list(heading: str, items: list[str]) -> None:
    print(f"\n{heading}")
    for item in items:
        print(f"- {item}")
