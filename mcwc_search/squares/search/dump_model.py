"""The whole model of a square, as a file for other people's solvers."""

from pathlib import Path

import numpy as np

from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import InputError
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut, write_model
from mcwc_search.engines.options import SearchOptions
from mcwc_search.squares.search import cyclic_symmetry
from mcwc_search.squares.search.orbit_matrix import MOST_CYCLES, OutlineMaker
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.sat_model import SquareModel, require_model_fits
from mcwc_search.squares.search.schedule import require_searchable

# Up to this many words, a group often rules a square out by chance, and a solver needs no group.
_FEW_WORDS = 30
# An action that has plans seldom fails to give one so many times.
_PLANS = 3


def likely_action(spec: SquareSpec, options: SearchOptions) -> PairOrbits:
    """The action under which a square is most likely, as far as counting tells.

    That is the first action with a plan among those of the best order, or else the first of them.

    >>> len(likely_action(SquareSpec.hsas(11, 21, 3, 5), SearchOptions()).group.cycles)
    7
    """
    require_searchable(spec)
    orders = [1] if spec.size <= _FEW_WORDS else cyclic_symmetry.orders(spec)
    for order in [options.order] if options.order else orders:
        first = None
        for table in cyclic_symmetry.presolve(spec, order):
            require_model_fits(table)
            if _has_plan(table):
                return table
            first = first or table
        if first:
            return first
    raise InputError(f"there is no model: no action of the chosen group fits {spec}")


def _has_plan(table: PairOrbits) -> bool:
    if not 0 < len(table.group.cycles) <= MOST_CYCLES:
        return False
    planner = OutlineMaker(table, np.random.default_rng(0))
    return any(planner.plan() is not None for _ in range(_PLANS))


def write_square_model(table: PairOrbits, path: Path, engine: str, command: str) -> None:
    require_model_fits(table)
    spec, group, model = table.spec, table.group, SquareModel(table)
    words = list(map(BaseWord, model.pairs, model.in_row, model.used))
    generators = [tuple(group.shift(np.arange(group.length), 1).tolist())] if group.cycles else []
    given = BaseWords(group, np.empty((0, 4), np.int64), table.partial).develop().tolist()
    read_out = ReadOut(spec.parameters, spec.size, words, generators, given, spec)
    notes = [
        f"{spec} under {group}, {table.count} base words",
        *(f"variables {r.start}..{r.stop - 1}: {name}" for name, r in model.blocks.items()),
    ]
    write_model(Model(model.variables, model.groups, read_out, notes), path, engine, command)
