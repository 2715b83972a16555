"""Optimal codes from alpha-resolvable BIBDs: a word for each point, a part for each class."""

from collections.abc import Callable, Iterator
from functools import partial

from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.family import Family
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Code
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Parts
from mcwc_search.designs.field import prime_power
from mcwc_search.designs.resolvable import (
    ResolvableDesign,
    affine_design,
    check_design,
    one_factorisation,
    subspace_count,
)

Maker = Callable[[], ResolvableDesign]


@checks_arguments
def code_from_design(design: ResolvableDesign) -> Code:
    """An alpha-resolvable BIBD(v,k,lambda) with m classes of n blocks gives a checked code that
    shows M(m, n, 2(m*alpha - lambda), alpha) = v.

    >>> code = code_from_design(one_factorisation(8))
    >>> str(code.parameters), len(code)
    ('M(7,4,12,1)', 8)
    """
    alpha, index = check_design(design)
    m, n = len(design.classes), len(design.classes[0])
    supports: list[list[int]] = [[] for _ in range(design.points)]
    for position, block in enumerate(block for blocks in design.classes for block in blocks):
        for point in block:
            supports[point].append(position)
    code = Code.from_supports(Parameters((n,) * m, (alpha,) * m, 2 * (m * alpha - index)), supports)
    check_code(code)
    return code


def design_offers(parts: Parts, u: int) -> Iterator[Offer]:
    """Resolvable designs, repeated as often as fits, whose classes are merged w at a time."""
    if len({w for w, _ in parts}) > 1:
        return
    w, n = parts[0]
    weight = w * len(parts)
    for name, points, classes, index, make in _designs(min(n // w, weight), weight):
        copies, rest = divmod(weight, classes)
        if not rest and weight - copies * index >= u:
            name += f", {copies} times" * (copies > 1) + f", classes merged by {w}" * (w > 1)
            yield Offer(f"resolvable BIBD: {name}", points, partial(_build, make, copies, w))


def _designs(blocks: int, classes: int) -> Iterator[tuple[str, int, int, int, Maker]]:
    """Name, v, r and lambda of our designs with at most this many blocks a class, and classes."""
    for v in range(4, 2 * blocks + 1, 2):
        yield f"a one-factorisation of K_{v}", v, v - 1, 1, partial(one_factorisation, v)
    for q in filter(prime_power, range(2, blocks + 1)):
        for k in range(2, classes.bit_length() + 1):
            for flat in range(1, k):
                if q ** (k - flat) <= blocks and (count := subspace_count(k, flat, q)) <= classes:
                    index = subspace_count(k - 1, flat - 1, q)
                    make = partial(affine_design, k, q, flat)
                    yield f"the {flat}-flats of AG({k},{q})", q**k, count, index, make


def _build(make: Maker, copies: int, alpha: int) -> Code:
    design = make()
    return code_from_design(ResolvableDesign(design.points, design.classes * copies).merged(alpha))


FAMILY = Family(key="design", label="resolvable design", offers=design_offers)
