"""The commands on T(2,n1;2,n2;6): certify and theorem."""

from dataclasses import asdict

from mcwc_search.api import certifying
from mcwc_search.api.theorem import check_theorem
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import (
    Exit,
    certificate_json,
    print_json,
    progress_line,
    provenance,
    save,
    say,
    verdict,
)
from mcwc_search.core.errors import InvalidError
from mcwc_search.squares.theorem import LAST_PLANNED_N1

_STATEMENT = """\
Theorem. For all positive n1 and n2, T(2,n1;2,n2;6) is the Johnson bound

    min( floor(n1 * min(n1-1, floor(n2/2)) / 2), floor(n2 * min(n2-1, floor(n1/2)) / 2) )

except for these pairs, in either order: {exceptions}.
For odd n1 <= n2 <= 2*n1-1 the bound is floor(n2*(n1-1)/4)."""
_WRITTEN = [
    "the Johnson bound, and that unused positions reduce every pair to n1 <= n2 <= 2*n1+1",
    "that GDD weighting and the frame construction are correct",
    f"the induction past n1 = {LAST_PLANNED_N1}, with Nagura's prime between x and 1.2x",
    "that sorting the rows and columns of the refuted CNFs loses no code (models/absence.md)",
]


def certify(
    n1: flag.N1,
    n2: flag.N2,
    output: flag.Output = None,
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
    values = sorted(checked.exceptions.items())
    statement = _STATEMENT.format(exceptions=", ".join(f"({a},{b}): {t}" for (a, b), t in values))
    machine = [
        f"{checked.ingredients:,} stored squares, each against its definition",
        f"{len(values)} exceptions, each with a code and a DRAT proof that none is larger",
        f"{checked.gdds} GDDs: all that are used below the prime-gap argument",
        f"{checked.plans:,} plans: every n1 <= {LAST_PLANNED_N1} with every n2 from n1 to 2*n1+1",
    ]
    if as_json:
        counts = asdict(checked) | {"exceptions": [[*pair, size] for pair, size in values]}
        print_json({"valid": True, "statement": statement, "checked": counts, "written": _WRITTEN})
    else:
        print(statement, "", "The machine checked:", *(f"- {line}" for line in machine), sep="\n")
        print(
            "",
            "The written argument (docs/theorem.md) gives:",
            *(f"- {line}" for line in _WRITTEN),
            sep="\n",
        )
    return Exit.YES
