"""Writing a code or a certificate in a format that another program reads."""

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
    """Give the bytes of a file that holds the code in another format.

    Args:
        certificate: A certificate, or a bare code. A bare code is checked first.
        format: Any format of `mcwc-search export`, such as "bits", "blocks", "csv", "npy", "gap",
            "sage" or "latex". If the certificate has a DRAT proof, "cnf" and "drat" give the two
            files that drat-trim takes.
        report: A function that is called with a `Progress` as the work goes on.

    Returns:
        The bytes in pieces, so that a large file need not be in memory all at once. Pass them to
        the `writelines` of a binary file, or join them.

    Raises:
        InputError: The format is unknown, or it cannot hold this code.
        InvalidError: The bare code does not have its parameters.

    Example:
        >>> code = Code.from_supports("A(4,4,2)", [[0, 1], [2, 3]])
        >>> print(b"".join(export(code, "bits")).decode(), end="")
        1100
        0011
    """
    if isinstance(certificate, Code):
        bound = quick_bound(certificate.parameters.with_even_distance())
        certificate = checked(certificate, bound, made_by={}, report=report)
    return export_certificate(certificate, format, report)
