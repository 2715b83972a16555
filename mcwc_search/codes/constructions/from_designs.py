"""Optimal codes from alpha-resolvable BIBDs, by Proposition V.4 of the paper.

Each class of the design is a part, each block is a position, and each point is a word, which has a
1 at the blocks that hold the point. With m classes, a word has weight alpha in each of m parts. Two
words share lambda ones, so they lie at distance 2(m*alpha - lambda).
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.compact.symmetries import carried
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts
from mcwc_search.core.permutations import Permutation
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.groups import translations
from mcwc_search.designs.resolvable import (
    ResolvableDesign,
    affine_design,
    check_design,
    one_factorisation,
    subspace_count,
)


@checks_arguments
def code_from_design(design: ResolvableDesign) -> Code:
    """Make an optimal code from an alpha-resolvable BIBD, with one word for each of its points.

    This is Proposition V.4 of Wang, Wei, Shangguan and Ge, "New bounds and constructions for
    multiply constant-weight codes". A BIBD(v,k,lambda) with m classes of n blocks shows that
    M(m, n, 2(m*alpha - lambda), alpha) = v.

    Args:
        design: The design. It is checked, and so is the code.

    Returns:
        The code, with a part for each class and a position for each block.

    Raises:
        InvalidError: If the design is not an alpha-resolvable BIBD.
        InputError: If the design or its code is past the limits on size.

    Example:
        >>> code_from_design(one_factorisation(8))
        <Code M(7,4,12,1), size 8>
    """
    alpha, lambda_ = check_design(design)
    m, n = len(design.classes), len(design.classes[0])
    supports: list[list[int]] = [[] for _ in range(design.points)]
    for position, block in enumerate(chain.from_iterable(design.classes)):
        for point in block:
            supports[point].append(position)
    parameters = Parameters((n,) * m, (alpha,) * m, 2 * (m * alpha - lambda_))
    code = Code.from_supports(parameters, supports)
    check_code(code)
    return code


class _KnownDesign(NamedTuple):
    """A BIBD that we can build, in which each class covers every point once."""

    name: str
    points: int
    classes: int
    lambda_: int
    build: Callable[[], ResolvableDesign]
    point_group: Callable[[], list[Permutation]]
    """Gives generators of a group on the points that takes blocks to blocks."""


def design_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Offer codes from our resolvable designs, if all parts have the same weight w.

    Each 1 of a word needs a class. So the design is repeated until it has as many classes as a word
    has ones, and then the classes are merged w at a time.
    """
    if len({w for w, _ in parts}) > 1:
        return
    w, shortest_length = parts[0]
    total_weight = w * len(parts)
    # The blocks of w classes must fit in a part. No design of ours has more blocks in one class
    # than it has classes.
    most_blocks = min(shortest_length // w, total_weight)
    for design in _known_designs(most_blocks, most_classes=total_weight):
        copies, missing_classes = divmod(total_weight, design.classes)
        shared_ones = copies * design.lambda_
        if missing_classes == 0 and total_weight - shared_ones >= u:
            name = f"resolvable BIBD: {design.name}"
            if copies > 1:
                name += f", {copies} times"
            if w > 1:
                name += f", classes merged by {w}"
            build = partial(_build, design, copies, alpha=w)
            yield Offer(name, design.points, build, generators=partial(_group, design, build))


def _known_designs(most_blocks: int, most_classes: int) -> Iterator[_KnownDesign]:
    """Yield our designs that have at most `most_blocks` blocks in a class.

    Affine designs with more than `most_classes` classes are left out.
    """
    for v in range(4, 2 * most_blocks + 1, 2):
        name = f"a one-factorisation of K_{v}"
        yield _KnownDesign(
            name, v, v - 1, 1, partial(one_factorisation, v), partial(_next_round, v)
        )
    for q in filter(prime_power, range(2, most_blocks + 1)):
        # The flats of AG(k,q) have at least 2^k - 1 classes.
        for k in range(2, most_classes.bit_length() + 1):
            for flat in range(1, k):
                blocks_in_a_class = q ** (k - flat)
                if blocks_in_a_class > most_blocks:
                    continue
                # There is a class for each subspace. Two points share a flat in each class whose
                # subspace holds their difference.
                classes = subspace_count(k, flat, q)
                if classes <= most_classes:
                    lambda_ = subspace_count(k - 1, flat - 1, q)
                    name = f"the {flat}-flats of AG({k},{q})"
                    build = partial(affine_design, k, q, flat)
                    group = partial(translations, q**k, [0], q**k)
                    yield _KnownDesign(name, q**k, classes, lambda_, build, group)


def _next_round(points: int) -> list[Permutation]:
    """The turn that takes each class of a one-factorisation to the next."""
    return [(*range(1, points - 1), 0, points - 1)]


def _group(known: _KnownDesign, build: Callable[[], Code]) -> list[Permutation]:
    """The points of the design are the words, so its group tells us how the words move."""
    points = Code.from_supports(
        Parameters((known.points,), (1,), 2), [[x] for x in range(known.points)]
    )
    return carried(known.point_group(), points, build())


def _build(known: _KnownDesign, copies: int, alpha: int) -> Code:
    design = known.build()
    repeated = ResolvableDesign(design.points, design.classes * copies)
    return code_from_design(repeated.merged(alpha))


FAMILY = Family(key="design", label="resolvable design", offers=design_offers)
