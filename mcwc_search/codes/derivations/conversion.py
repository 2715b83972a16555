"""The conversion of a given code to other parameters, which may lie far from its own.

A grouping matches the code's parts with those of the target. In each match the given parts are
merged, then lengthened, punctured and shortened to the right weight and length, and then split.
"""

from collections.abc import Iterator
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

# The groupings that are compared by their promised share, and the best few that are then built.
_GROUPINGS, _BUILT_GROUPINGS = 1_000, 4
_SINGLE_STEPS = 200


class _Match(NamedTuple):
    """The indices of the given parts, and of the wanted ones that they become."""

    given: tuple[int, ...]
    wanted: tuple[int, ...]


class _Grouping(NamedTuple):
    share: Fraction
    code: Code
    target: Parameters
    matches: list[_Match]
    punctures: int


@checks_arguments
def carry(code: Code | Certified, parameters: Parameters | str, keep: bool = False) -> Code:
    """The largest code for these parameters that the derivations make of a valid one.

    With `keep` every word survives, in order, and none is punctured. Raises `InputError` if no
    derivation reaches.

    >>> fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    >>> code = Code.from_supports("A(7,4,3)", fano)
    >>> [len(carry(code, spec)) for spec in ("A(9,4,5)", "T(1,3;2,4;4)")]
    [7, 6]
    """
    code, parameters = as_code(code), parsed(parameters)
    failure = f"no derivation takes a code for {code.parameters} to {parameters}"
    if any(w > n for w, n in parameters.parts):
        raise InputError(f"{failure}, which has no word")
    if code.parameters.half_distance < parameters.half_distance:
        code = Code(replace(code.parameters, distance=parameters.distance), code.words)
        try:
            check_code(code)
        except InvalidError as error:
            raise InputError(f"{failure}: {error}") from None
    groupings = sorted(_candidates(code, parameters, keep), key=lambda grouping: -grouping.share)
    best = None
    for grouping in groupings[:_BUILT_GROUPINGS]:
        carried = _follow(grouping)
        if grouping.target is not parameters:
            carried = restore(carried, parameters)
        if len(carried) == len(code):
            return carried
        best = carried if best is None or len(carried) > len(best) else best
    if best is None:
        raise InputError(f"{failure}: it would delete more than {limits.DELETIONS:,} positions")
    if keep or not len(best):
        raise InputError(
            f"{failure} and keeps all {len(code):,} words; the best keeps {len(best):,}"
        )
    return _by_one_step(code, parameters, len(best)) or best


def _by_one_step(code: Code, parameters: Parameters, size: int) -> Code | None:
    """A code of more than this size, by any rule: groupings use only some of them."""
    source, target = Cell.of(code.parameters), Cell.of(parameters)
    for route in islice(routes_to([target], nearby_rules()), _SINGLE_STEPS):
        is_larger = route.sources == (source,) and route.promise([len(code)]) > size
        if is_larger and route.steps[0].rule.can_build(target, len(code)):
            return restore(route.apply([reduce_code(code)]), parameters)
    return None


def _candidates(code: Code, parameters: Parameters, keep: bool) -> Iterator[_Grouping]:
    """Groupings that leave the parts as they stand come first, so that they win a tie."""
    punctures = 0 if keep else code.parameters.half_distance - parameters.half_distance
    ends = [(code, parameters)]
    if (light := Cell.of(parameters)).parts:
        ends.append((reduce_code(code), light.parameters))
    seen = set()
    for source, target in ends:
        given, wanted = source.parameters.parts, target.parts
        for matches in _groupings(len(given), len(wanted)):
            # Groupings that differ only by an exchange of equal parts are one.
            shapes = [
                (*sorted(given[i] for i in a), (0, 0), *(wanted[j] for j in b)) for a, b in matches
            ]
            if (shape := tuple(sorted(shapes))) not in seen:
                seen.add(shape)
                if share := _share(source.parameters, target, matches, punctures):
                    yield _Grouping(share, source, target, matches, punctures)


def _groupings(given: int, wanted: int) -> Iterator[list[_Match]]:
    yield [_Match((i,) if i < given else (), (i,)) for i in range(wanted - 1)] + [
        _Match(tuple(range(wanted - 1, given)), (wanted - 1,))
    ]
    yield [_Match(tuple(range(given)), tuple(range(wanted)))]
    if wanted**given <= _GROUPINGS:
        for homes in product(range(wanted), repeat=given):
            yield [_Match(_sent_to(j, homes), (j,)) for j in range(wanted)]
    if given**wanted <= _GROUPINGS:
        for homes in product(range(given), repeat=wanted):
            if len(set(homes)) == given:
                yield [_Match((i,), _sent_to(i, homes)) for i in range(given)]


def _sent_to(home: int, homes: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(index for index, other in enumerate(homes) if other == home)


def _symbols(parameters: Parameters, indices: tuple[int, ...]) -> tuple[int, int]:
    """The zeros and the ones of a word in these parts."""
    ones = sum(parameters.weights[i] for i in indices)
    return sum(parameters.lengths[i] for i in indices) - ones, ones


def _share(source: Parameters, target: Parameters, matches: list[_Match], spare: int) -> Fraction:
    """The share of the words that a grouping keeps at least, or 0 if it deletes too much."""
    share, deletions = Fraction(1), 0
    for match in matches:
        have, need = _symbols(source, match.given), _symbols(target, match.wanted)
        punctured, common = list(have), list(map(min, have, need))
        for bit in (1, 0):
            used = min(spare, have[bit] - common[bit])
            punctured[bit], spare = have[bit] - used, spare - used
        deletions += sum(have) - sum(common)
        if deletions > limits.DELETIONS:
            return Fraction(0)
        pieces = [(target.weights[j], target.lengths[j]) for j in match.wanted]
        share *= average_share([(common[1], sum(common))], [(punctured[1], sum(punctured))])
        share *= average_share(pieces, [(need[1], sum(need))])
    return share


def _follow(grouping: _Grouping) -> Code:
    _, code, target, matches, spare = grouping
    source, at = code.parameters, 0
    code = reorder(code, [i for match in matches for i in match.given])
    for match in matches:
        have, need = _symbols(source, match.given), _symbols(target, match.wanted)
        if match.given:
            code = merge(code, at, len(match.given))
            for bit in (1, 0):
                code = lengthen(code, at, bit, max(0, need[bit] - have[bit]))
            for bit in (1, 0):
                for _ in range(have[bit] - need[bit]):
                    delete = puncture if spare > 0 else shorten
                    code, spare = delete(code, at, bit), spare - 1
        else:
            parts = parts_of(code)
            parts.insert(at, constant_part(len(code), need[1], sum(need)))
            code = from_parts(parts, code.parameters.distance)
        for offset, j in enumerate(match.wanted[:-1]):
            code = split(code, target.weights[j], target.lengths[j], at + offset)
        at += len(match.wanted)
    order = np.argsort([j for match in matches for j in match.wanted]).tolist()
    return Code(target, reorder(code, order).words)
