"""The whole model of a square as a file for other people's solvers, which `--dump-model` writes."""

from pathlib import Path

import numpy as np

from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.errors import InputError
from mcwc_search.core.square_spec import SquareSpec
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut, write_model
from mcwc_search.engines.options import SearchOptions
from mcwc_search.squares.search import cyclic_symmetry
from mcwc_search.squares.search.orbit_matrix import MOST_CYCLES, OrbitMatrixMaker
from mcwc_search.squares.search.pair_orbits import PairOrbits
from mcwc_search.squares.search.sat_model import SquareModel, require_model_fits
from mcwc_search.squares.search.schedule import require_searchable

# A square of up to this many words often has none of our groups, and a solver needs none for it.
_FEW_WORDS = 30
# If an action has orbit matrices, this many attempts to draw one seldom all fail.
_ATTEMPTS = 3


def likely_action(spec: SquareSpec, options: SearchOptions) -> PairOrbits:
    """The action under which a square is most likely to exist, as far as counting tells.

    We take the first order that has any action. Of its actions we take the first that has an orbit
    matrix, or else simply the first.

    >>> len(likely_action(SquareSpec.hsas(11, 21, 3, 5), SearchOptions()).group.cycles)
    7
    """
    require_searchable(spec)
    if options.order is not None:
        orders = [options.order]
    elif spec.size <= _FEW_WORDS:
        orders = [1]
    else:
        orders = cyclic_symmetry.orders(spec)

    for order in orders:
        first_action = None
        for action in cyclic_symmetry.promising_actions(spec, order):
            require_model_fits(action)
            if _has_orbit_matrix(action):
                return action
            if first_action is None:
                first_action = action
        if first_action is not None:
            return first_action
    raise InputError(f"there is no model: no action of the chosen group fits {spec}")


def write_square_model(table: PairOrbits, path: Path, engine: str, command: str) -> None:
    """Write the model in the format of this engine. Its header records the `command` line."""
    require_model_fits(table)
    model = SquareModel(table)
    notes = [f"{table.spec} under {table.group}, {table.count} base words"]
    for name, block in model.blocks.items():
        notes.append(f"variables {block.start}..{block.stop - 1}: {name}")
    read_out = _read_out(model)
    write_model(Model(model.variables, model.groups, read_out, notes), path, engine, command)


def _has_orbit_matrix(table: PairOrbits) -> bool:
    if not 0 < len(table.group.cycles) <= MOST_CYCLES:
        return False
    maker = OrbitMatrixMaker(table, np.random.default_rng(0))
    return any(maker.draw() is not None for _ in range(_ATTEMPTS))


def _read_out(model: SquareModel) -> ReadOut:
    """What the file's header must say, so that a solution can be turned back into a square."""
    table = model.table
    spec, group = table.spec, table.group
    base_words = [
        BaseWord(fixed=pair, optional=in_row, used=used)
        for pair, in_row, used in zip(model.pairs, model.in_row, model.used, strict=True)
    ]
    generators = []
    if group.cycles:
        shift_by_one = group.shift(np.arange(group.length), 1)
        generators.append(tuple(shift_by_one.tolist()))
    no_base_words = np.empty((0, 4), np.int64)
    given_words = BaseWords(group, no_base_words, table.partial).develop().tolist()
    return ReadOut(spec.parameters, spec.size, base_words, generators, given_words, spec)
