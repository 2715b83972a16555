"""Carry a given code to other parameters, by the best chain of derivations.

A route groups the code's parts with those of the target. In each group the given parts are merged,
then lengthened, punctured and shortened to the right weight and length, and then split.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import product
from math import comb
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.words import check_code
from mcwc_search.constructions import derivations
from mcwc_search.constructions.offer import reduce_code, restore
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, word_count

# The groupings that are compared by their promised share, and the best few that are then built.
_GROUPINGS, _BUILT_ROUTES = 1_000, 4
# Positions are deleted one at a time, and each takes a pass over the code.
_DELETIONS = 2_000


class _Group(NamedTuple):
    """The indices of the given parts, and of the wanted ones that they become."""

    given: tuple[int, ...]
    wanted: tuple[int, ...]


class _Route(NamedTuple):
    share: Fraction
    code: Code
    target: Parameters
    groups: list[_Group]
    punctures: int


def carry(code: Code, parameters: Parameters, keep: bool = False) -> Code:
    """The largest code for these parameters that the derivations make of a valid one.

    With `keep` every word survives, in order, and none is punctured. Raises `InputError` if no
    derivation reaches.

    >>> fano = [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
    >>> code = Code.from_supports(Parameters.parse("A(7,4,3)"), fano)
    >>> [len(carry(code, Parameters.parse(spec))) for spec in ("A(9,4,5)", "T(1,3;2,4;4)")]
    [7, 6]
    """
    failure = f"no derivation takes a code for {code.parameters} to {parameters}"
    if any(w > n for w, n in parameters.parts):
        raise InputError(f"{failure}, which has no word")
    if code.parameters.half_distance < parameters.half_distance:
        code = Code(replace(code.parameters, distance=parameters.distance), code.words)
        try:
            check_code(code)
        except InvalidError as error:
            raise InputError(f"{failure}: {error}") from None
    routes = sorted(_routes(code, parameters, keep), key=lambda route: -route.share)
    best = None
    for route in routes[:_BUILT_ROUTES]:
        carried = _follow(route)
        if route.target is not parameters:
            carried = restore(carried, parameters)
        if len(carried) == len(code):
            return carried
        best = carried if best is None or len(carried) > len(best) else best
    if best is None:
        raise InputError(f"{failure}: it would delete more than {_DELETIONS:,} positions")
    if keep or not len(best):
        raise InputError(
            f"{failure} and keeps all {len(code):,} words; the best keeps {len(best):,}"
        )
    return best


def _routes(code: Code, parameters: Parameters, keep: bool) -> Iterator[_Route]:
    """Routes that leave the parts as they stand come first, so that they win a tie."""
    punctures = 0 if keep else code.parameters.half_distance - parameters.half_distance
    ends = [(code, parameters)]
    if (light := Cell.of(parameters)).parts:
        ends.append((reduce_code(code), light.parameters))
    seen = set()
    for source, target in ends:
        given, wanted = source.parameters.parts, target.parts
        for groups in _groupings(len(given), len(wanted)):
            # Groupings that differ only by an exchange of equal parts are one route.
            shapes = [
                (*sorted(given[i] for i in a), (0, 0), *(wanted[j] for j in b)) for a, b in groups
            ]
            if (shape := tuple(sorted(shapes))) not in seen:
                seen.add(shape)
                if share := _share(source.parameters, target, groups, punctures):
                    yield _Route(share, source, target, groups, punctures)


def _groupings(given: int, wanted: int) -> Iterator[list[_Group]]:
    yield [_Group((i,) if i < given else (), (i,)) for i in range(wanted - 1)] + [
        _Group(tuple(range(wanted - 1, given)), (wanted - 1,))
    ]
    yield [_Group(tuple(range(given)), tuple(range(wanted)))]
    if wanted**given <= _GROUPINGS:
        for homes in product(range(wanted), repeat=given):
            yield [_Group(_sent_to(j, homes), (j,)) for j in range(wanted)]
    if given**wanted <= _GROUPINGS:
        for homes in product(range(given), repeat=wanted):
            if len(set(homes)) == given:
                yield [_Group((i,), _sent_to(i, homes)) for i in range(given)]


def _sent_to(home: int, homes: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(index for index, other in enumerate(homes) if other == home)


def _symbols(parameters: Parameters, indices: tuple[int, ...]) -> tuple[int, int]:
    """The zeros and the ones of a word in these parts."""
    ones = sum(parameters.weights[i] for i in indices)
    return sum(parameters.lengths[i] for i in indices) - ones, ones


def _share(source: Parameters, target: Parameters, groups: list[_Group], spare: int) -> Fraction:
    """The share of the words that a route keeps at least, or 0 if it is too long to follow."""
    share, deletions = Fraction(1), 0
    for group in groups:
        have, need = _symbols(source, group.given), _symbols(target, group.wanted)
        punctured, common = list(have), list(map(min, have, need))
        for bit in (1, 0):
            used = min(spare, have[bit] - common[bit])
            punctured[bit], spare = have[bit] - used, spare - used
        deletions += sum(have) - sum(common)
        if deletions > _DELETIONS:
            return Fraction(0)
        pieces = [(target.weights[j], target.lengths[j]) for j in group.wanted]
        share *= Fraction(comb(sum(common), common[1]), comb(sum(punctured), punctured[1]))
        share *= Fraction(word_count(pieces), comb(sum(need), need[1]))
    return share


def _follow(route: _Route) -> Code:
    _, code, target, groups, spare = route
    source, at = code.parameters, 0
    code = derivations.reorder(code, [i for group in groups for i in group.given])
    for group in groups:
        have, need = _symbols(source, group.given), _symbols(target, group.wanted)
        if group.given:
            code = derivations.merge(code, at, len(group.given))
            for bit in (1, 0):
                code = derivations.lengthen(code, at, bit, max(0, need[bit] - have[bit]))
            for bit in (1, 0):
                for _ in range(have[bit] - need[bit]):
                    delete = derivations.puncture if spare > 0 else derivations.shorten
                    code, spare = delete(code, at, bit), spare - 1
        else:
            parts = derivations.parts_of(code)
            parts.insert(
                at, derivations.Part(np.tile(np.arange(need[1]), (len(code), 1)), sum(need))
            )
            code = derivations.from_parts(parts, code.parameters.distance)
        for offset, j in enumerate(group.wanted[:-1]):
            code = derivations.split(code, target.weights[j], target.lengths[j], at + offset)
        at += len(group.wanted)
    order = np.argsort([j for group in groups for j in group.wanted]).tolist()
    return Code(target, derivations.reorder(code, order).words)
