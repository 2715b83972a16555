"""Writing a code or a certificate in a format that another program reads."""

from collections.abc import Iterator

from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates.certificate import Certificate, checked
from mcwc_search.core.alphabets import chosen_alphabet
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.compact.symmetries import symmetries
from mcwc_search.core.errors import InputError
from mcwc_search.core.progress import Report, silent
from mcwc_search.formats.request import Format
from mcwc_search.formats.writing.export import FORMATS_WITH_A_GROUP
from mcwc_search.formats.writing.export import export as export_certificate
from mcwc_search.formats.writing.groups import ExportedGroup


@checks_arguments
def export(
    certificate: Certificate | Code,
    format: Format,
    report: Report = silent,
    *,
    full_group: bool = False,
    cyclic: bool = False,
    channels: int | None = None,
    alphabet: str | None = None,
) -> Iterator[bytes]:
    """Give the bytes of a file that holds the code in another format.

    Args:
        certificate: A certificate, or a bare code. A bare code is checked first.
        format: Any format of `mcwc-search export`, such as "bits", "blocks", "csv", "npy", "gap",
            "sage", "latex" or "base-words". If the certificate has a DRAT proof, "cnf" and "drat"
            give the two files that drat-trim takes.
        report: A function that is called with a `Progress` as the work goes on.
        full_group: Write the code's whole automorphism group, and not the group under which it was
            made. This needs igraph, and one of the formats "base-words", "gap", "sage", "orbits".
        cyclic: Write only a cyclic subgroup of that group, which has few orbits on the words.
        channels: For "rounds", "matrix" and "merlin", how many positions make a round. By default
            each part is a round.
        alphabet: For "symbols", the names of the symbols, as "ACGT" or "red,green,blue". By default
            they are numbers from 0.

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
    require_format_with_a_group(format, full_group or cyclic)
    group = ExportedGroup()
    if format in FORMATS_WITH_A_GROUP:
        group = _full_group(certificate, report) if full_group else _kept_group(certificate, format)
    if cyclic:
        group = group.cyclic_subgroup(certificate.code)
    return export_certificate(
        certificate, format, report, group, channels, chosen_alphabet(alphabet)
    )


def require_format_with_a_group(format: Format, asks_for_a_group: bool) -> None:
    if asks_for_a_group and format not in FORMATS_WITH_A_GROUP:
        raise InputError(
            f"--full-group and --cyclic go with the formats {', '.join(FORMATS_WITH_A_GROUP)}"
        )


def _kept_group(certificate: Certificate, format: Format) -> ExportedGroup:
    """The group of those generators in the certificate that do map its code to itself."""
    generators = symmetries(certificate.code, certificate._stated_generators())
    if not generators and format == "base-words":
        # This writer checks each orbit itself, and lists the words of one that is not whole.
        generators = certificate._stated_generators("partial_generators")[:1]
    return ExportedGroup.generated_by(generators)


def _full_group(certificate: Certificate, report: Report) -> ExportedGroup:
    """All automorphisms of the code that also take its holes to holes."""
    # This is imported late, so that no other export loads the analysis.
    from mcwc_search.analysis.automorphisms import automorphism_group

    group = automorphism_group(certificate.code, certificate._hole_of(), report=report)
    return ExportedGroup(group.generators, group.order)
