"""The group that a certificate keeps.

It stands in `made_by`, as generators in cycle notation, so it needs no later format version. A
short form of the words may hold a group too, and that is copied to `made_by` when the words are
listed. Like all of `made_by`, a stated generator is only a claim until `symmetries` has checked it.

Under a cyclic group of odd order, a square may have a *partial orbit*, with only some of a word's
shifts. That group then maps all other words to words, but is no group of the code. Its generator is
kept apart, as `partial_generators`, and serves only to write base words.
"""

from collections.abc import Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import Array
from mcwc_search.core.compact.cyclic import BaseWords
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_orbits import Developed
from mcwc_search.core.permutations import Permutation, cycle_notation, written_cycles
from mcwc_search.core.records import Json
from mcwc_search.squares.assembly.recipe import Recipe
from mcwc_search.squares.assembly.steps import Ingredient, Padding

GROUP_KEYS = ("generators", "partial_generators")


def group_note(generators: Sequence[Permutation]) -> Json:
    """The entry of `made_by` that keeps these generators. With none, there is no entry."""
    return {"generators": list(map(cycle_notation, generators))} if generators else {}


def with_group(made_by: Json, compact: BaseWords | Recipe | Witness | None) -> Json:
    """The notes, together with the group of this short form unless they state one already."""
    if any(key in made_by for key in GROUP_KEYS):
        return made_by
    match compact:
        case BaseWords() if compact.group.order > 1:
            return made_by | _cyclic_group(compact, compact.group.members)
        case Recipe(steps=(Ingredient(base=base), *later)):
            paddings = [step for step in later if isinstance(step, Padding)]
            # A frame puts many squares together, and has none of their groups.
            if len(paddings) == len(later):
                cycles = base.group.members
                for padding in paddings:
                    cycles = padding.moved_positions(cycles)
                return made_by | _cyclic_group(base, cycles)
        case Developed(generators=generators):
            return made_by | group_note(generators)
    return made_by


def _cyclic_group(base: BaseWords, cycles: Array) -> Json:
    """The note on the group of these base words, whose generator has these cycles."""
    group = base.group
    if group.order == 1 or not len(cycles) or cycles.max() >= limits.PERMUTED_LENGTH:
        return {}
    has_whole_orbits = all(
        orbit.step == 1 and set(group.shift(np.array(orbit.word), orbit.shifts)) == set(orbit.word)
        for orbit in base.partial
    )
    key = "generators" if has_whole_orbits else "partial_generators"
    return {key: [written_cycles(cycles.tolist())]}
