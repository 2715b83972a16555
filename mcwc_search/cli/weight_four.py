"""The command `certify`, which builds an optimal code for T(2,n1;2,n2;6)."""

from mcwc_search.api import certifying
from mcwc_search.cli import options as flag
from mcwc_search.cli.output import Exit, print_json, say
from mcwc_search.cli.progress_line import progress_line
from mcwc_search.cli.results import certificate_json, provenance, save, verdict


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
