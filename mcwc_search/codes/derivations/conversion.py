"""Converting a given code to other parameters, which may be far from its own.

`groupings.py` lists the ways to do that, with the share of the words that each is sure to keep.
Here we follow the most promising few, and take the largest code.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.codes.derivations.groupings import Bits, Grouping, Resizing, groupings
from mcwc_search.codes.derivations.parts import (
    Part,
    constant_part,
    from_parts,
    parts_of,
    select_words,
)
from mcwc_search.codes.derivations.reduction import reduce_code, reorder, restore
from mcwc_search.codes.derivations.routes import nearby_rules, routes_to
from mcwc_search.codes.derivations.rules.lengthen import lengthen
from mcwc_search.codes.derivations.rules.merge import merge
from mcwc_search.codes.derivations.rules.puncture import without_last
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
    ways = sorted(_ways(code, parameters, keep), key=lambda way: -way[0].share)
    best = None
    for grouping, source, target in ways[:_BUILT_GROUPINGS]:
        carried = follow(grouping, source, target)
        if target is not parameters:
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


def _ways(
    code: Code, parameters: Parameters, keep: bool
) -> Iterator[tuple[Grouping, Code, Parameters]]:
    """Yield groupings of the parts as they are given, and then groupings of the reduced parts.

    Each comes with the code and the parameters in that form. The earlier of two groupings wins a
    tie, so words are complemented only if that gains.
    """
    # Each puncture uses up 2 of the distance that the code has to spare.
    punctures = 0 if keep else code.parameters.half_distance - parameters.half_distance
    forms = [(code, parameters)]
    reduced_source, reduced_target = Cell.of(code.parameters), Cell.of(parameters)
    reduced_parts = [list(reduced_source.parts), list(reduced_target.parts)]
    if reduced_target.parts and reduced_parts != [code.parameters.parts, parameters.parts]:
        forms.append((reduce_code(code), reduced_target.parameters))
    for source, target in forms:
        given, wanted = tuple(source.parameters.parts), tuple(target.parts)
        seen_shapes = set()
        for grouping in groupings(given, wanted, punctures, _MOST_ASSIGNMENTS):
            # Groupings that only exchange equal parts have the same shape.
            shape = tuple(sorted(match.parts(given, wanted) for match in grouping.matches))
            if shape not in seen_shapes:
                seen_shapes.add(shape)
                yield grouping, source, target


def follow(grouping: Grouping, code: Code, target: Parameters) -> Code:
    """Build the grouping's code for `target`, by working through the matches from left to right."""
    code = reorder(code, [i for match in grouping.matches for i in match.given])
    # The parts before this index are finished.
    part = 0
    for match, resizing in zip(grouping.matches, grouping.resizings, strict=True):
        if not match.given:
            parts = parts_of(code)
            parts.insert(part, constant_part(len(code), *resizing.lengthened.as_part))
            code = from_parts(parts, code.parameters.distance)
        elif not match.wanted:
            code = _dropped(merge(code, part, len(match.given)), part, resizing.punctured)
        else:
            code = _resized(merge(code, part, len(match.given)), part, resizing)
        # The last wanted part is what remains when the others have been split off.
        for offset, j in enumerate(match.wanted[:-1]):
            code = split(code, target.weights[j], target.lengths[j], part + offset)
        part += len(match.wanted)
    present_order = [j for match in grouping.matches for j in match.wanted]
    return Code(target, reorder(code, np.argsort(present_order).tolist()).words)


def _resized(code: Code, part: int, resizing: Resizing) -> Code:
    """Give a part the zeros and ones that it needs."""
    for bit in (1, 0):
        code = lengthen(code, part, bit, count=resizing.lengthened[bit])
    parts = parts_of(code)
    parts[part] = _punctured(parts[part], resizing.punctured)
    code = from_parts(parts, code.parameters.distance)
    for bit in (1, 0):
        for _ in range(resizing.shortened[bit]):
            code = shorten(code, part, bit)
    return code


def _dropped(code: Code, part: int, punctured: Bits) -> Code:
    """Delete a part, and keep the words that have its commonest pattern once it is punctured."""
    parts = parts_of(code)
    dropped = parts.pop(part)
    is_punctured_away = sum(punctured) == dropped.length
    if len(code) > 0 and not is_punctured_away:
        patterns = _punctured(dropped, punctured).words
        _, pattern_of_word = np.unique(patterns, axis=0, return_inverse=True)
        commonest = np.bincount(pattern_of_word).argmax()
        parts = select_words(parts, pattern_of_word == commonest)
    return from_parts(parts, code.parameters.distance)


def _punctured(part: Part, punctured: Bits) -> Part:
    """Puncture a 0 and a 1 together for as long as possible, as `puncture_twice` does."""
    for done in range(max(punctured)):
        for bit in (0, 1):
            if done < punctured[bit]:
                part = without_last(part, bit)
    return part
