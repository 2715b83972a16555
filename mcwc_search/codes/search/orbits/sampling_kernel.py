"""The kernel that draws random words, some of them from short orbits.

A word lies in a short orbit if some element other than the identity fixes it. Such words are too
rare to meet by chance, so we build them. We take a small subgroup, and call its orbits on the
positions *atoms*. The words that the subgroup fixes are exactly the unions of atoms.

Under the trivial subgroup every position is an atom, so the same steps draw an ordinary word.
"""

from typing import NamedTuple

from mcwc_search.core.code import Array
from mcwc_search.engines.workers import arrays
from mcwc_search.engines.workers.primitives import below

# This many words are drawn for one subgroup, before the next subgroup is drawn.
_WORDS_PER_SUBGROUP = 24
# An element of high order fixes few words. So the first generator of a subgroup is a random
# element, raised to a random power up to this one.
_HIGHEST_POWER = 4
# One subgroup in this many gets a second generator.
_SECOND_GENERATOR_ODDS = 3


class Urn(NamedTuple):
    """The parts of a word, the atoms to draw from, and the arrays that a draw works with."""

    part_of: arrays.IntRow
    """The part that each position belongs to."""
    weights: arrays.IntRow
    """The weight of each part."""
    missing: arrays.IntRow
    """For each part, the ones that the word being drawn still lacks."""
    points: arrays.IntRow
    """All positions, listed atom after atom."""
    atoms: arrays.IntTable
    """A row for each atom, with its start and its end in `points`."""
    seen: arrays.ByteRow
    """Room to mark the positions that are already in an atom."""
    power: arrays.PositionRow
    """Room for the first generator of the subgroup."""
    random: arrays.IntRow
    """The state of the random generator."""


def draw_words(
    elements: arrays.PositionTable, urn: Urn, words: arrays.PositionTable, symmetric: int
) -> int:
    """Make a draw for each row of `words`, and return how many of them gave a word.

    Those words are put in the first rows. Each of the first `symmetric` draws is for a word that a
    random subgroup fixes, and it fails if the atoms do not add up to the weights.
    """
    word_count = atom_count = 0
    for draw in range(len(words)):
        if draw < symmetric and draw % _WORDS_PER_SUBGROUP == 0:
            element = elements[below(urn.random, len(elements))]
            _raise(element, 1 + below(urn.random, _HIGHEST_POWER), urn.power)
            has_second_generator = below(urn.random, _SECOND_GENERATOR_ODDS) == 0
            # Element 0 is the identity.
            second = below(urn.random, len(elements)) if has_second_generator else 0
            atom_count = _find_atoms(urn, urn.power, elements[second])
        elif draw == symmetric:
            atom_count = _find_atoms(urn, elements[0], elements[0])
        # A failed draw is overwritten by the next. Adding the result is quicker than a branch.
        has_succeeded = _unite_atoms(urn, atom_count, words[word_count])
        word_count += has_succeeded
    return word_count


def _raise(element: Array, exponent: int, power: Array) -> None:
    """Write this power of the element into `power`."""
    for point in range(len(power)):
        power[point] = point
        for _ in range(exponent):
            power[point] = element[power[point]]


def _find_atoms(urn: Urn, generator: Array, other_generator: Array) -> int:
    """Fill `points` and `atoms` for the subgroup with these generators, and count the atoms."""
    seen, points = urn.seen, urn.points
    seen[:] = 0
    atom_count = listed = 0
    for start in range(len(seen)):
        if seen[start]:
            continue
        # A breadth-first search from `start`. Its queue is points[visited:listed].
        atom_start = visited = listed
        points[listed], seen[start] = start, 1
        listed += 1
        while visited < listed:
            point = points[visited]
            for image in (generator[point], other_generator[point]):
                if not seen[image]:
                    points[listed], seen[image] = image, 1
                    listed += 1
            visited += 1
        urn.atoms[atom_count, 0], urn.atoms[atom_count, 1] = atom_start, listed
        atom_count += 1
    return atom_count


def _unite_atoms(urn: Urn, atom_count: int, word: Array) -> bool:
    """Go through the atoms in a random order, and add each that fits. True if the word is full."""
    atoms, missing = urn.atoms, urn.missing
    for part in range(len(missing)):
        missing[part] = urn.weights[part]
    weight = 0
    for drawn in range(atom_count):
        # Shuffle the atoms as we go.
        pick = drawn + below(urn.random, atom_count - drawn)
        start, end = atoms[pick, 0], atoms[pick, 1]
        atoms[pick, 0], atoms[pick, 1] = atoms[drawn, 0], atoms[drawn, 1]
        atoms[drawn, 0], atoms[drawn, 1] = start, end
        if weight + end - start > len(word):
            continue
        # An atom may lie in several parts. Count it against them, and undo that if one overflows.
        fits = True
        for point in urn.points[start:end]:
            missing[urn.part_of[point]] -= 1
            fits &= missing[urn.part_of[point]] >= 0
        for point in urn.points[start:end]:
            if fits:
                word[weight] = point
                weight += 1
            else:
                missing[urn.part_of[point]] += 1
        if weight == len(word):
            return True
    return False
