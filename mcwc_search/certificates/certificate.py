"""A checked code with its upper bound, and the JSON that it is saved as."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from mcwc_search.certificates.groups import with_group
from mcwc_search.certificates.upper_bounds import bound_json, check_bound
from mcwc_search.certificates.witness_json import witness_json
from mcwc_search.checks.holes import check_holes
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.squares import check_square
from mcwc_search.checks.words import check_code
from mcwc_search.core import files, limits, records
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Array, Certified, Code
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.compact.cyclic_json import orbits_json
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.holes import HoleType, HoleyCode, hole_of, with_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation, readable_cycles
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.recipe import Recipe

Compact = BaseWords | Recipe | Witness
"""The short forms of a code, which a certificate may hold in place of a list of the words."""

WORD_FIELDS = {"codewords": 1, "orbits": 1, "recipe": 1, "witness": 2}
"""The JSON fields that can hold the words, each with the first format version that has it."""

HOLES_VERSION = 4
"""The first format version that has the field `holes`."""


@dataclass(frozen=True, eq=False)
class Certificate(Certified):
    """A code whose words have been checked, with an upper bound that has been recomputed.

    You get one from `certify`, `verify` and the searches, and do not make one yourself. Two
    certificates are equal if they claim the same: the same code, upper bound, square and holes.

    Attributes:
        code: The code.
        made_by: Notes on how the code was made, such as the construction or the seed. They are
            for the reader, and are not checked. Only the `generators` of the code's group are
            used again, and they are checked before each use.
        square_spec: The kind of square that the words have been checked to form, or None.
        holes: The holes that the code has been checked to have, or None. If there are holes,
            `upper_bound` and `status` speak only of the codes that have them.

    Example:
        >>> from mcwc_search import certify
        >>> certificate = certify(9, 17)
        >>> certificate.size, certificate.upper_bound, certificate.status, certificate.reason
        (34, 34, 'optimal', 'the Johnson bound')
    """

    code: Code
    _bound: UpperBound
    made_by: Json = field(default_factory=dict)
    square_spec: SquareSpec | None = None
    _compact: Compact | None = None
    holes: HoleType | None = None

    @property
    def parameters(self) -> Parameters:
        """The lengths, weights and distance of the code."""
        return self.code.parameters

    @property
    def size(self) -> int:
        """The number of words."""
        return len(self.code)

    @property
    def upper_bound(self) -> int:
        """A size that no code with these parameters, and these `holes` if any, exceeds."""
        return self._bound.value

    @property
    def reason(self) -> str:
        """Why no code is larger than `upper_bound`, in a few words."""
        return str(self._bound)

    @property
    def status(self) -> Literal["optimal", "found"]:
        """`"optimal"` if the size meets the upper bound, and otherwise `"found"`."""
        return "optimal" if self.size == self.upper_bound else "found"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        same_bound = self.upper_bound == other.upper_bound
        same_kind = self.square_spec == other.square_spec and self.holes == other.holes
        return same_bound and same_kind and self.code == other.code

    def __hash__(self) -> int:
        return hash(self.code)

    def __repr__(self) -> str:
        verdict = "optimal" if self.status == "optimal" else f"upper bound {self.upper_bound}"
        subject = with_holes(self.parameters, self.holes)
        return f"<Certificate {subject}, size {self.size}, {verdict}>"

    @checks_arguments
    def to_json(self, compact: bool = False) -> str:
        """The certificate as JSON, in the lowest format version that can hold it.

        Args:
            compact: Write the code as its orbits or its recipe, if it has either, and not as a
                list of words. A code that is too large to list is always written in a short form.

        Returns:
            The text, which `verify` accepts once it is in a file.

        Raises:
            InputError: If the code is too large to list and has no short form, or if the text
                would be past the limits of what `verify` reads.

        Example:
            >>> import json
            >>> from mcwc_search import certify
            >>> json.loads(certify(9, 17).to_json())["upper_bound"]
            {'value': 34, 'method': 'johnson'}
        """
        word_field, words = self._words_json(compact)
        fields: Json = {
            "format_version": self._format_version(word_field),
            "parameters": parameters_json(self.parameters),
        }
        if self.holes:
            fields["holes"] = self.holes.sizes
        fields |= {
            "size": self.size,
            "status": self.status,
            "upper_bound": bound_json(self._bound),
        }
        if self.square_spec:
            fields["square"] = records.square_json(self.square_spec)
        fields["made_by"] = self._notes() if word_field == "codewords" else self.made_by
        fields[word_field] = words
        text = _one_line_for_each(fields)
        records.require_readable(text)
        return text

    @checks_arguments
    def save(self, path: Path | str, compact: bool = False) -> None:
        """Write the certificate to a file. An existing file is replaced whole, or not at all.

        Args:
            path: The file to write.
            compact: As for `to_json`.

        Raises:
            InputError: If the file cannot be written, or for the same causes as in `to_json`.

        Example:
            >>> from tempfile import TemporaryDirectory
            >>> from mcwc_search import certify, verify
            >>> with TemporaryDirectory() as folder:
            ...     certify(9, 17).save(f"{folder}/code.json")
            ...     verify(f"{folder}/code.json")
            <Certificate T(2,9;2,17;6), size 34, optimal>
        """
        files.write_text(path, self.to_json(compact))

    def _hole_of(self) -> Array | None:
        """The index of each position's hole, or None if the code has no holes."""
        if self.holes:
            return hole_of(self.parameters, self.holes)
        return self.square_spec.hole_of() if self.square_spec and self.square_spec.holes else None

    def _notes(self) -> Json:
        """`made_by`, together with the group that the short form of the words holds."""
        return with_group(self.made_by, self._compact)

    def _stated_generators(self, key: str = "generators") -> list[Permutation]:
        """The generators that are kept under this key of `made_by`. They are not checked yet."""
        if self.parameters.length > limits.PERMUTED_LENGTH:
            return []
        return readable_cycles(self._notes().get(key), self.parameters.length)

    def _format_version(self, word_field: str) -> int:
        """The lowest version that has all that is written, if this field holds the words."""
        versions = [WORD_FIELDS[word_field], self._bound.description.first_version]
        if self.holes:
            versions.append(HOLES_VERSION)
        if word_field == "witness" and isinstance(self._compact, Witness):
            versions.append(self._compact.format_version())
        return max(versions)

    def _words_json(self, compact: bool) -> tuple[str, object]:
        """The name of the field that is to hold the words, and its value."""
        positions = self.code.words.size
        must_be_short = self.size > limits.LISTED_WORDS or positions > limits.LISTED_POSITIONS
        match self._compact:
            case BaseWords() as base_words if compact or must_be_short:
                return "orbits", orbits_json(base_words)
            case Recipe() as recipe if compact or must_be_short:
                return "recipe", recipe.to_json()
            # A witness needs a later format version, so it is written only when it must be, or
            # when holes need that version anyway.
            case Witness() as witness if must_be_short or (compact and self.holes):
                return "witness", witness_json(witness)
        limits.require_within("words to list", self.size, limits.LISTED_WORDS)
        limits.require_within("positions to list", positions, limits.LISTED_POSITIONS)
        return "codewords", self.code.words.tolist()


def _one_line_for_each(fields: Json) -> str:
    """JSON with a line for each field, so that the claims can be read above the long data."""
    lines = [
        f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in fields.items()
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def checked(
    code: Code,
    bound: UpperBound,
    made_by: Json,
    square: SquareSpec | None = None,
    compact: Compact | None = None,
    report: Report = silent,
    holes: HoleType | None = None,
) -> Certificate:
    """Check the words, any square or holes, and the bound. Only this makes a certificate."""
    # A small code may come from a cache, so the certificate gets its own copy. A large one is
    # always built afresh, and would be costly to copy.
    if len(code) <= limits.LISTED_WORDS:
        code = Code(code.parameters, code.words.copy())
    check_code(code, report)
    if square:
        check_square(Square.from_code(square, code))
    if holes:
        check_holes(HoleyCode(code, holes))
    _check_bound_on(code, holes, bound, report)
    return Certificate(code, bound, made_by, square, compact, holes)


def with_bound(certificate: Certificate, bound: UpperBound) -> Certificate:
    """The certificate with another bound. That is checked, and the words are not checked again."""
    _check_bound_on(certificate.code, certificate.holes, bound)
    return replace(certificate, _bound=bound)


def _check_bound_on(
    code: Code, holes: HoleType | None, bound: UpperBound, report: Report = silent
) -> None:
    check_bound(code.parameters, bound, report, holes=holes)
    if len(code) > bound.value:
        raise InvalidError(f"the code has {len(code)} words, more than its bound of {bound.value}")


def parameters_json(parameters: Parameters) -> Json:
    lengths, weights = list(parameters.lengths), list(parameters.weights)
    return {"lengths": lengths, "weights": weights, "distance": parameters.distance}
