"""The *ingredients*: the small squares that a search has found, and that every plan ends in.

They take the place of Lemma VI.7 and the appendix of the paper. Each is a certificate in a results
folder, which `mcwc-search ingredients` writes. The package ships one such folder.
"""

from functools import cache
from pathlib import Path

import numpy as np

from mcwc_search.bounds.weight_four import is_exception
from mcwc_search.core import files, records
from mcwc_search.core.compact.cyclic import BaseWords, CyclicGroup
from mcwc_search.core.compact.cyclic_json import read_words
from mcwc_search.core.errors import InputError, McwcError
from mcwc_search.core.square_spec import SquareSpec, hole_runs, kind_keyword
from mcwc_search.squares.assembly.planner import Plan
from mcwc_search.squares.assembly.recipe import Recipe
from mcwc_search.squares.assembly.steps import Ingredient


def needs_proof(spec: SquareSpec) -> bool:
    """Whether this code falls short of the Johnson bound, so that its optimality needs a proof."""
    return spec.kind == "code" and is_exception(spec.points, spec.rows)


def relative_path(spec: SquareSpec) -> Path:
    """Where a results folder keeps the square.

    The numbers stand in the same order as in the command that searches for it.

    >>> relative_path(SquareSpec.hsas(11, 21, 3, 5)).as_posix()
    'ingredients/hsas-11-21-3-5.json'
    >>> relative_path(SquareSpec.sfs("(4,2)^3 (2,2)^2")).name
    'sfs-4_2_3-2_2_2.json'
    """
    if spec.kind == "SFS":
        terms = [f"{hole.rows}_{hole.points}_{copies}" for hole, copies in hole_runs(spec)]
    else:
        terms = [f"{spec.points}-{spec.rows}"]
        terms += [f"{hole.points}-{hole.rows}" for hole in spec.holes]
    name = "-".join([kind_keyword(spec), *terms])
    subfolder = "proofs" if needs_proof(spec) else "ingredients"
    return Path(subfolder, f"{name}.json")


class Store:
    """A results folder. It reads and checks each ingredient when that is first needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._loaded: dict[SquareSpec, Ingredient] = {}

    def path(self, spec: SquareSpec) -> Path:
        return self.folder / relative_path(spec)

    def recipe(self, plan: Plan) -> Recipe:
        """The plan's steps in the order of building, with its ingredients read from this folder."""
        return Recipe(tuple(part.step or self.ingredient(part.spec) for part in plan.walk()))

    def ingredient(self, spec: SquareSpec) -> Ingredient:
        """The checked square. Raises `InputError` if its file is missing or wrong."""
        if spec.size == 0:
            # An empty code has no file.
            return Ingredient(spec, BaseWords(CyclicGroup(0), np.empty((0, 4), np.uint8)))
        if spec not in self._loaded:
            self._loaded[spec] = self._read(spec)
        return self._loaded[spec]

    def _read(self, spec: SquareSpec) -> Ingredient:
        try:
            record = records.load(self.path(spec))
            ingredient = Ingredient(spec, read_words(record, spec.parameters))
            # Asking for the square checks it. We do so now, while an error can name the file.
            _ = ingredient.square
        except McwcError as error:
            raise self.damaged(spec, error) from error
        return ingredient

    def damaged(self, spec: SquareSpec, error: McwcError) -> InputError:
        """The error to raise for a faulty file, with its path and the way to mend it."""
        return InputError(f"{self.path(spec)}: {error}; `mcwc-search ingredients` makes it again")


@cache
def shipped_store() -> Store:
    return Store(files.data_folder("results"))


def open_store(results: Path | str | None) -> Store:
    """The store in this folder, or the shipped one if no folder is given."""
    return shipped_store() if results is None else Store(Path(results))
