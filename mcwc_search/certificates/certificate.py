"""A checked code with its upper bound, and the JSON that it is saved as."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from mcwc_search.certificates.upper_bounds import bound_json, check_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.squares import check_square
from mcwc_search.checks.words import check_code
from mcwc_search.core import files, limits, records
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.compact.cyclic_json import orbits_json
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_json import witness_json
from mcwc_search.core.errors import InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Report, silent
from mcwc_search.core.records import Json
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.recipe import Recipe

Compact = BaseWords | Recipe | Witness


@dataclass(frozen=True, eq=False)
class Certificate(Certified):
    """What `certify`, `verify` and the searches return once the checker has passed it.

    Two certificates are equal if they claim the same: the code, its upper bound and any square.
    """

    code: Code
    _bound: UpperBound
    made_by: Json = field(default_factory=dict)
    square_spec: SquareSpec | None = None
    _compact: Compact | None = None

    @property
    def parameters(self) -> Parameters:
        return self.code.parameters

    @property
    def size(self) -> int:
        return len(self.code)

    @property
    def upper_bound(self) -> int:
        return self._bound.value

    @property
    def reason(self) -> str:
        """Why no code is larger than `upper_bound`."""
        return str(self._bound)

    @property
    def status(self) -> Literal["optimal", "found"]:
        return "optimal" if self.size == self.upper_bound else "found"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Certificate):
            return NotImplemented
        same_bound = self.upper_bound == other.upper_bound
        return same_bound and self.square_spec == other.square_spec and self.code == other.code

    def __hash__(self) -> int:
        return hash(self.code)

    def __repr__(self) -> str:
        verdict = "optimal" if self.status == "optimal" else f"upper bound {self.upper_bound}"
        return f"<Certificate {self.parameters}, size {self.size}, {verdict}>"

    @checks_arguments
    def to_json(self, compact: bool = False) -> str:
        """Lists the words, unless there are too many or `compact` asks for orbits or a recipe.

        The format version is the lowest that can hold the words and the bound.
        """
        version = self._bound.description.first_version
        fields: Json = {
            "format_version": version,
            "parameters": parameters_json(self.parameters),
            "size": self.size,
            "status": self.status,
            "upper_bound": bound_json(self._bound),
        }
        if self.square_spec:
            fields["square"] = records.square_json(self.square_spec)
        fields["made_by"] = self.made_by
        too_many = self.size > limits.LISTED_WORDS or self.code.words.size > limits.LISTED_POSITIONS
        match self._compact if compact or too_many else None:
            case BaseWords() as base:
                fields["orbits"] = orbits_json(base)
            case Recipe() as recipe:
                fields["recipe"] = recipe.to_json()
            case Witness() as witness if too_many:
                fields |= {"format_version": max(version, 2), "witness": witness_json(witness)}
            case _:
                limits.require_within("words to list", self.size, limits.LISTED_WORDS)
                limits.require_within(
                    "positions to list", self.code.words.size, limits.LISTED_POSITIONS
                )
                fields["codewords"] = self.code.words.tolist()
        lines = (
            f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in fields.items()
        )
        text = "{\n" + ",\n".join(lines) + "\n}\n"
        records.require_readable(text)
        return text

    @checks_arguments
    def save(self, path: Path | str, compact: bool = False) -> None:
        files.write_text(path, self.to_json(compact))


def checked(
    code: Code,
    bound: UpperBound,
    made_by: Json,
    square: SquareSpec | None = None,
    compact: Compact | None = None,
    report: Report = silent,
) -> Certificate:
    """The one way to a certificate: through the checker and a recomputed bound."""
    # A short code may come from a cache. A longer one is always built afresh, and costly to copy.
    if len(code) <= limits.LISTED_WORDS:
        code = Code(code.parameters, code.words.copy())
    check_code(code, report)
    if square:
        check_square(Square.from_code(square, code))
    _check_within(code, bound, report)
    return Certificate(code, bound, made_by, square, compact)


def with_bound(certificate: Certificate, bound: UpperBound) -> Certificate:
    """Under another bound, without checking the words again."""
    _check_within(certificate.code, bound)
    return replace(certificate, _bound=bound)


def _check_within(code: Code, bound: UpperBound, report: Report = silent) -> None:
    check_bound(code.parameters, bound, report)
    if len(code) > bound.value:
        raise InvalidError(f"the code has {len(code)} words, more than its bound of {bound.value}")


def parameters_json(parameters: Parameters) -> Json:
    lengths, weights = list(parameters.lengths), list(parameters.weights)
    return {"lengths": lengths, "weights": weights, "distance": parameters.distance}
