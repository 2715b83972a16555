"""The stored small codes. A *collection* is a file of them, in which all have the same weights.

`survey.py` makes the collections, and the package ships them in `results/packings/`.
docs/frames.md describes the files.
"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.holes import check_holes
from mcwc_search.checks.words import check_code
from mcwc_search.core import files, records
from mcwc_search.core.code import Array, Code
from mcwc_search.core.compact.cyclic_json import read_orbits
from mcwc_search.core.compact.symmetries import carried
from mcwc_search.core.errors import InputError, InvalidError, McwcError
from mcwc_search.core.holes import HoleType, HoleyCode, with_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.records import Record

_FORMAT_VERSION = 1


class Collection(NamedTuple):
    """Which small codes one file holds.

    Attributes:
        weights: The weight of each part. We call the first part the *lead*. In most codes, each
            other part has s positions for each of its ones, with the same s for all. A position of
            the lead then lies in at most s words, and the survey tries to reach that at every one.
        reach: The greatest s for which it tries that or, if there is only one part, the greatest
            length.
        is_for_theorem: Whether this is the collection of the theorem's ingredients instead.
    """

    weights: tuple[int, ...]
    reach: int = 0
    is_for_theorem: bool = False

    @property
    def name(self) -> str:
        prefix = "theorem" if self.is_for_theorem else "weights"
        return "-".join([prefix, *map(str, self.weights)])

    def path(self, results: Path) -> Path:
        return results / "packings" / f"{self.name}.json"


THEOREM = Collection((2, 3), is_for_theorem=True)
# Merging two parts keeps the distance, so a collection also serves some coarser weights. For
# instance, (2,1,1,1) serves (1,2,2). A coarser collection of its own has somewhat larger codes.
SURVEYED = (
    Collection((2, 3), reach=40),
    Collection((2, 1, 1, 1), reach=30),
    Collection((3, 2), reach=36),
    Collection((3, 1, 1), reach=30),
    Collection((4, 1), reach=36),
    Collection((5,), reach=100),
    Collection((2, 4), reach=30),
    Collection((2, 2, 2), reach=30),
    Collection((2, 1, 1, 1, 1), reach=24),
    Collection((3, 3), reach=30),
    Collection((3, 1, 2), reach=12),
    Collection((3, 1, 1, 1), reach=24),
    Collection((4, 2), reach=30),
    Collection((4, 1, 1), reach=24),
    Collection((5, 1), reach=30),
    Collection((6,), reach=130),
)


@dataclass(frozen=True, eq=False)
class SmallCode:
    """One code of a collection. Its words are read and checked only when they are first needed."""

    parameters: Parameters
    holes: HoleType | None
    size: int
    orbits: Record
    path: Path | None = None

    @cached_property
    def words(self) -> Array:
        """The checked words. Raises `InputError` if they are not what the file says."""
        try:
            code = Code(self.parameters, read_orbits(self.orbits, self.parameters).develop())
            if len(code) != self.size:
                raise InvalidError(f"the size is stated as {self.size}, but is {len(code)}")
            check_code(code)
            if self.holes:
                check_holes(HoleyCode(code, self.holes))
        except McwcError as error:
            raise damaged(self.path, self.parameters.weight, f"{self}: {error}") from error
        return code.words

    def group_for(self, build: Callable[[], Code]) -> list[Permutation]:
        """The code's cyclic group, as it acts on a code that is built from the same words."""
        group = read_orbits(self.orbits, self.parameters).group
        generator = tuple(group.shift(np.arange(group.length), 1).tolist())
        return carried([generator], Code(self.parameters, self.words), build())

    def __str__(self) -> str:
        return with_holes(self.parameters, self.holes)


def packing_parameters(lengths: Sequence[int], weights: Sequence[int]) -> Parameters:
    """The parameters with these parts and the distance 2w - 2."""
    return Parameters(tuple(lengths), tuple(weights), 2 * sum(weights) - 2)


def read_collection(collection: Collection, results: Path) -> list[SmallCode]:
    """The codes of the collection in a results folder. Raises `InputError` if it is unreadable."""
    path = collection.path(results)
    try:
        record = records.load(path)
        if record.number("format_version") != _FORMAT_VERSION:
            raise InputError(f"this release reads only format_version {_FORMAT_VERSION}")
        if record.numbers("weights") != collection.weights:
            raise InputError(f"the weights must be {list(collection.weights)}")
        return [_read_code(item, collection, path) for item in record.children("codes")]
    except McwcError as error:
        raise damaged(path, sum(collection.weights), error) from error


@cache
def shipped_collection(collection: Collection) -> list[SmallCode]:
    return read_collection(collection, files.data_folder("results"))


def damaged(path: Path | None, weight: int, cause: object) -> InputError:
    """The error for a faulty collection, with the way to mend it."""
    return InputError(
        f"{path}: {cause}; `mcwc-search ingredients --weight {weight}` makes it again"
    )


def _read_code(item: Record, collection: Collection, path: Path) -> SmallCode:
    parameters = packing_parameters(item.numbers("lengths"), collection.weights)
    holes = HoleType.parse(item.text("holes")) if "holes" in item else None
    return SmallCode(parameters, holes, item.number("size"), item.child("orbits"), path)


def collection_text(collection: Collection, codes: Sequence[SmallCode]) -> str:
    """The JSON of a collection, with a line for each code."""
    lines = []
    for code in codes:
        holes = {"holes": str(code.holes)} if code.holes else {}
        fields = {"lengths": code.parameters.lengths, **holes, "size": code.size}
        lines.append(json.dumps(fields | {"orbits": code.orbits.fields}, separators=(",", ":")))
    heading = f'"format_version": {_FORMAT_VERSION}, "weights": {list(collection.weights)}'
    return "{" + heading + ', "codes": [\n' + ",\n".join(lines) + "\n]}\n"
