"""The folder of stored ingredients, and recipes drawn from it."""

import re
from functools import cache
from pathlib import Path

import numpy as np

from mcwc_search.bounds.weight_four import is_exception
from mcwc_search.core import files, records
from mcwc_search.core.compact.cyclic import BaseWords, CyclicGroup
from mcwc_search.core.compact.cyclic_json import read_words
from mcwc_search.core.errors import InputError, McwcError
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.squares.assembly.planner import Plan
from mcwc_search.squares.assembly.recipe import Recipe
from mcwc_search.squares.assembly.steps import Ingredient


def needs_proof(spec: SquareSpec) -> bool:
    return spec.kind == "code" and is_exception(spec.points, spec.rows)


def relative_path(spec: SquareSpec) -> Path:
    """Where a results folder keeps the square. The numbers are in the commands' order.

    >>> relative_path(SquareSpec.hsas(11, 21, 3, 5)).as_posix()
    'ingredients/hsas-11-21-3-5.json'
    """
    if spec.kind == "SFS":
        name = "sfs-" + "-".join(map("_".join, re.findall(r"(\d+),(\d+)\)\^(\d+)", str(spec))))
    else:
        hole = "".join(f"-{hole.points}-{hole.rows}" for hole in spec.holes)
        name = f"{spec.kind.lower().rstrip('*')}-{spec.points}-{spec.rows}{hole}"
    return Path("proofs" if needs_proof(spec) else "ingredients", f"{name}.json")


class Store:
    """Reads each ingredient when it is first needed, and checks it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._loaded: dict[SquareSpec, Ingredient] = {}

    def path(self, spec: SquareSpec) -> Path:
        return self.folder / relative_path(spec)

    def ingredient(self, spec: SquareSpec) -> Ingredient:
        if not spec.size:
            return Ingredient(spec, BaseWords(CyclicGroup(0), np.empty((0, 4), np.uint8)))
        if spec not in self._loaded:
            try:
                record = records.load(self.path(spec))
                found = Ingredient(spec, read_words(record, spec.parameters))
                found.square  # noqa: B018 - developing it runs the checker
            except McwcError as error:
                raise self.damaged(spec, error) from error
            self._loaded[spec] = found
        return self._loaded[spec]

    def damaged(self, spec: SquareSpec, error: McwcError) -> InputError:
        return InputError(f"{self.path(spec)}: {error}; `mcwc-search ingredients` makes it again")

    def recipe(self, plan: Plan) -> Recipe:
        return Recipe(tuple(p.step or self.ingredient(p.spec) for p in plan.walk()))


@cache
def shipped_store() -> Store:
    return Store(files.data_folder("results"))


def open_store(results: Path | str | None) -> Store:
    return shipped_store() if results is None else Store(Path(results))
