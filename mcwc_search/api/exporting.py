"""A code or a certificate as the bytes of a file for another program."""

from collections.abc import Iterator

from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.progress import Report, silent
from mcwc_search.formats.request import Format
from mcwc_search.formats.writing.export import export as export_certificate


@checks_arguments
def export(
    certificate: Certificate | Code, format: Format, report: Report = silent
) -> Iterator[bytes]:
    """The file's bytes, in pieces. A bare code is checked first, and so may raise `InvalidError`.

    `cnf` and `drat` give the two files that drat-trim takes, from a certificate that has a proof.

    >>> b"".join(export(Code.from_supports("A(4,4,2)", [[0, 1], [2, 3]]), "bits")).split()
    [b'1100', b'0011']
    """
    if isinstance(certificate, Code):
        bound = quick_bound(certificate.parameters.with_even_distance())
        certificate = checked(certificate, bound, {}, report=report)
    return export_certificate(certificate, format, report)
