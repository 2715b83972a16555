"""Converting a given code to other parameters, which may be far from its own.

A *match* assigns some of the code's parts to some of the wanted parts, and a *grouping* is a list
of matches that uses each part once. Within a match, the given parts are merged into one. That part
is lengthened, punctured and shortened to the right weight and length, and then split.

We estimate how many words each grouping keeps, build the most promising few, and take the largest.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.codes.derivations.parts import constant_part, from_parts, parts_of
from mcwc_search.codes.derivations.reduction import reduce_code, reorder, restore
from mcwc_search.codes.derivations.routes import nearby_rules, routes_to
from mcwc_search.codes.derivations.rule import average_share
from mcwc_search.codes.derivations.rules.lengthen import lengthen
from mcwc_search.codes.derivations.rules.merge import merge
from mcwc_search.codes.derivations.rules.puncture import puncture
from mcwc_search.codes.derivations.rules.shorten import shorten
from mcwc_search.codes.derivations.rules.split import split
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters, parsed
from mcwc_search.core.parts import Cell

# All assignments of the parts of one side to those of the other are tried, up to this many.
_MOST_ASSIGNMENTS = 1_000
# This many of the most promising groupings are built.
_BUILT_GROUPINGS = 4
# This many single steps are examined for one that beats the groupings.
_SINGLE_STEPS = 200


class _Match(NamedTuple):
    """The indices of some given parts, and the indices of the wanted parts that they become."""

    given: tuple[int, ...]
    wanted: tuple[int, ...]


class _Grouping(NamedTuple):
    """A way to take `code` to `target`, which keeps at least a `share` of its words.

    The first `punctures` deletions are made by puncturing, and any further ones by shortening.
    """

    share: Fraction
    code: Code
    target: Parameters
    matches: list[_Match]
    punctures: int


@checks_arguments
def carry(code: Code | Certified, parameters: Parameters | str, keep: bool = False) -> Code:
    """Convert a valid code to other parameters, keeping as many words as the derivations can.

    The parts are merged, lengthened, punctured, shortened and split as needed. The result is valid
    if the given code is. The words are checked only if the wanted distance is larger than the one
    that the code claims.

    Args:
        code: A code, or a certificate that holds one.
        parameters: The wanted parameters, as an object or as text such as "A(9,4,5)".
        keep: If true, every word must be kept, in its order, and none is punctured.

    Returns:
        The largest code found for the wanted parameters.

    Raises:
        InputError: If no word has the wanted parameters, the words are too close together for the
            wanted distance, too many positions would have to be deleted, or `keep` is true and a
            word would be lost.

    Example:
        >>> lines = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
        >>> fano = Code.from_supports("A(7,4,3)", lines)
        >>> carry(fano, "A(9,4,5)")
        <Code A(9,4,5), size 7>
        >>> carry(fano, "T(1,3;2,4;4)")
        <Code T(1,3;2,4;4), size 6>
    """
    code = as_code(code)
    parameters = parsed(parameters)
    failure = f"no derivation takes a code for {code.parameters} to {parameters}"
    if any(w > n for w, n in parameters.parts):
        raise InputError(f"{failure}, which has no word")
    if code.parameters.half_distance < parameters.half_distance:
        # The words may be further apart than the code claims.
        code = Code(replace(code.parameters, distance=parameters.distance), code.words)
        try:
            check_code(code)
        except InvalidError as error:
            raise InputError(f"{failure}: {error}") from None
    best = _by_best_grouping(code, parameters, keep)
    if best is None:
        raise InputError(f"{failure}: it would delete more than {limits.DELETIONS:,} positions")
    if len(best) == len(code):
        return best
    if keep or len(best) == 0:
        raise InputError(
            f"{failure} and keeps all {len(code):,} words; the best keeps {len(best):,}"
        )
    larger = _by_one_step(code, parameters, size_to_beat=len(best))
    return best if larger is None else larger


def _by_best_grouping(code: Code, parameters: Parameters, keep: bool) -> Code | None:
    """Build the most promising groupings. Return None if each would delete too many positions."""
    groupings = sorted(_groupings(code, parameters, keep), key=lambda grouping: -grouping.share)
    best = None
    for grouping in groupings[:_BUILT_GROUPINGS]:
        carried = _follow(grouping)
        if grouping.target is not parameters:
            # This grouping was between the reduced forms.
            carried = restore(carried, parameters)
        if len(carried) == len(code):
            return carried
        if best is None or len(carried) > len(best):
            best = carried
    return best


def _by_one_step(code: Code, parameters: Parameters, size_to_beat: int) -> Code | None:
    """Look for a single step that promises more words, since groupings use only some rules."""
    source, target = Cell.of(code.parameters), Cell.of(parameters)
    sizes = [len(code)]
    for route in islice(routes_to([target], nearby_rules()), _SINGLE_STEPS):
        [step] = route.steps
        is_larger = step.sources == (source,) and step.promise(sizes) > size_to_beat
        if is_larger and step.can_build(sizes):
            return restore(step.apply([reduce_code(code)]), parameters)
    return None


def _groupings(code: Code, parameters: Parameters, keep: bool) -> Iterator[_Grouping]:
    """Yield groupings of the parts as they are given, and then groupings of the reduced parts.

    The earlier of two groupings wins a tie, so words are complemented only if that gains.
    """
    # Each puncture uses up 2 of the distance that the code has to spare.
    punctures = 0 if keep else code.parameters.half_distance - parameters.half_distance
    forms = [(code, parameters)]
    reduced_target = Cell.of(parameters)
    if reduced_target.parts:
        forms.append((reduce_code(code), reduced_target.parameters))
    seen_shapes = set()
    for source, target in forms:
        for matches in _ways_to_match(len(source.parameters.parts), len(target.parts)):
            shape = _shape(source.parameters, target, matches)
            if shape in seen_shapes:
                continue
            seen_shapes.add(shape)
            share = _guaranteed_share(source.parameters, target, matches, punctures)
            if share > 0:
                yield _Grouping(share, source, target, matches, punctures)


def _ways_to_match(given: int, wanted: int) -> Iterator[list[_Match]]:
    """Yield lists of matches between `given` parts and `wanted` parts, the most natural first."""
    # Match the parts in their order. The last wanted part takes all given parts that are left.
    last = wanted - 1
    one_to_one = [_Match((i,) if i < given else (), (i,)) for i in range(last)]
    yield [*one_to_one, _Match(tuple(range(last, given)), (last,))]
    # Merge all parts, and split the result.
    yield [_Match(tuple(range(given)), tuple(range(wanted)))]
    # Merge only: assign each given part to one wanted part.
    if wanted**given <= _MOST_ASSIGNMENTS:
        for assignment in product(range(wanted), repeat=given):
            yield [_Match(_assigned_to(j, assignment), (j,)) for j in range(wanted)]
    # Split only: assign each wanted part to one given part, and leave no given part unused.
    if given**wanted <= _MOST_ASSIGNMENTS:
        for assignment in product(range(given), repeat=wanted):
            if len(set(assignment)) == given:
                yield [_Match((i,), _assigned_to(i, assignment)) for i in range(given)]


def _assigned_to(part: int, assignment: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(index for index, assigned in enumerate(assignment) if assigned == part)


def _shape(source: Parameters, target: Parameters, matches: list[_Match]) -> Hashable:
    """Return a value that is the same for groupings that only exchange equal parts."""
    given_parts, wanted_parts = source.parts, target.parts
    shapes = []
    for match in matches:
        given = tuple(sorted(given_parts[i] for i in match.given))
        wanted = tuple(wanted_parts[j] for j in match.wanted)
        shapes.append((given, wanted))
    return tuple(sorted(shapes))


def _bit_counts(parameters: Parameters, indices: tuple[int, ...]) -> tuple[int, int]:
    """Return the numbers of zeros and of ones that a word has in these parts, indexed by bit."""
    length = sum(parameters.lengths[i] for i in indices)
    ones = sum(parameters.weights[i] for i in indices)
    return length - ones, ones


def _as_part(bit_counts: Sequence[int]) -> tuple[int, int]:
    zeros, ones = bit_counts
    return ones, zeros + ones


def _guaranteed_share(
    source: Parameters, target: Parameters, matches: list[_Match], punctures: int
) -> Fraction:
    """Return the share of the words that `_follow` keeps at least, or 0 if it deletes too much."""
    share = Fraction(1)
    deletions = 0
    for match in matches:
        have, need = _bit_counts(source, match.given), _bit_counts(target, match.wanted)
        after_shortening = [min(have[bit], need[bit]) for bit in (0, 1)]
        deletions += sum(have) - sum(after_shortening)
        if deletions > limits.DELETIONS:
            return Fraction(0)
        # Puncturing loses no word, so it is used first.
        after_puncturing = list(have)
        for bit in (1, 0):
            punctured = min(punctures, have[bit] - after_shortening[bit])
            after_puncturing[bit] -= punctured
            punctures -= punctured
        wanted_parts = [(target.weights[j], target.lengths[j]) for j in match.wanted]
        kept_by_shortening = average_share(
            [_as_part(after_shortening)], of=[_as_part(after_puncturing)]
        )
        kept_by_splitting = average_share(wanted_parts, of=[_as_part(need)])
        share *= kept_by_shortening * kept_by_splitting
    return share


def _follow(grouping: _Grouping) -> Code:
    """Build the code, by working through the matches from left to right."""
    source, target, matches = grouping.code.parameters, grouping.target, grouping.matches
    punctures = grouping.punctures
    code = reorder(grouping.code, [i for match in matches for i in match.given])
    # The parts before this index are finished.
    part = 0
    for match in matches:
        have, need = _bit_counts(source, match.given), _bit_counts(target, match.wanted)
        if match.given:
            code = merge(code, part, len(match.given))
            code, punctures = _resize(code, part, have, need, punctures)
        else:
            parts = parts_of(code)
            parts.insert(part, constant_part(len(code), *_as_part(need)))
            code = from_parts(parts, code.parameters.distance)
        # The last wanted part is what remains when the others have been split off.
        for offset, j in enumerate(match.wanted[:-1]):
            code = split(code, target.weights[j], target.lengths[j], part + offset)
        part += len(match.wanted)
    present_order = [j for match in matches for j in match.wanted]
    return Code(target, reorder(code, np.argsort(present_order).tolist()).words)


def _resize(
    code: Code, part: int, have: tuple[int, int], need: tuple[int, int], punctures: int
) -> tuple[Code, int]:
    """Give a part the zeros and ones that it needs. Return the code and the unused punctures."""
    for bit in (1, 0):
        code = lengthen(code, part, bit, count=max(0, need[bit] - have[bit]))
    for bit in (1, 0):
        for _ in range(have[bit] - need[bit]):
            if punctures > 0:
                code = puncture(code, part, bit)
                punctures -= 1
            else:
                code = shorten(code, part, bit)
    return code, punctures
