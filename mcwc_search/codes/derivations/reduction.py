"""Complementing and reordering parts, which keep every distance.

They take a code to its reduced parts, which are light, sorted and not constant, and back again.
"""

from collections.abc import Sequence

from mcwc_search.codes.derivations.parts import (
    Part,
    constant_part,
    from_parts,
    parts_of,
    parts_with,
)
from mcwc_search.core import limits
from mcwc_search.core.arguments import checks_arguments
from mcwc_search.core.code import Certified, Code, as_code, incidence, supports
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.compact.witness_changes import Flipped, Moved
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts, as_parameters
from mcwc_search.core.permutations import Permutation


@checks_arguments
def complement(code: Code | Certified, part: int = 0) -> Code:
    """Exchange 0 and 1 in a part, which keeps every distance.

    >>> print(complement(Code.from_supports(Parameters.parse("A(5,4,2)"), [[0, 1]])).parameters)
    A(5,4,3)
    """
    code = as_code(code)
    parts = parts_with(code, part)
    parts[part] = complemented(parts[part])
    return from_parts(parts, code.parameters.distance)


def complemented(part: Part) -> Part:
    weight = part.length - part.weight
    limits.require_within("the weight of a word", weight, limits.WORD_WEIGHT)
    return Part(supports(incidence(part.words, part.length) == 0, weight), part.length)


@checks_arguments
def reorder(code: Code | Certified, order: Sequence[int]) -> Code:
    """Make part `order[i]` the i-th.

    >>> print(reorder(Code.from_supports(Parameters((2, 3), (1, 0), 2), [[0]]), [1, 0]).parameters)
    T(0,3;1,2;2)
    """
    code = as_code(code)
    parts = parts_of(code)
    if sorted(order) != list(range(len(parts))):
        raise InputError(f"the order must name each of the parts 0..{len(parts) - 1} once")
    return from_parts([parts[index] for index in order], code.parameters.distance)


def reduced_order(parameters: Parameters) -> list[int]:
    """The index of the part that each reduced part stands for."""
    kept = sorted((min(w, n - w), n, i) for i, (w, n) in enumerate(parameters.parts) if 0 < w < n)
    return [index for *_, index in kept]


def reduce_code(code: Code) -> Code:
    parts = parts_of(code)
    light = [parts[index] for index in reduced_order(code.parameters)]
    light = [complemented(part) if 2 * part.weight > part.length else part for part in light]
    return from_parts(light or [constant_part(len(code), 0, 1)], code.parameters.distance)


def restore(code: Code, parameters: Parameters) -> Code:
    """Undo `reduce_code`. The code's parts may be too short, and are then lengthened."""
    varying = dict(zip(reduced_order(parameters), parts_of(code), strict=False))
    parts = []
    for index, (w, n) in enumerate(parameters.parts):
        part = Part(varying[index].words, n) if index in varying else constant_part(len(code), w, n)
        parts.append(part if part.weight == w else complemented(part))
    return from_parts(parts, parameters.distance)


def reduce_permutation(images: Permutation, parameters: Parameters) -> Permutation | None:
    """None if it takes a position of the reduced parts into a constant part."""
    place = {position: index for index, position in enumerate(_reduced_positions(parameters))}
    if any(images[position] not in place for position in place):
        return None
    return tuple(place[images[position]] for position in place)


def restore_permutation(images: Permutation, parameters: Parameters) -> Permutation:
    positions = _reduced_positions(parameters)
    moved = {position: positions[image] for position, image in zip(positions, images, strict=True)}
    return tuple(moved.get(position, position) for position in range(parameters.length))


def _reduced_positions(parameters: Parameters) -> list[int]:
    return [position for part in reduced_order(parameters) for position in parameters.spans[part]]


def reduce_witness(witness: Witness, parameters: Parameters) -> Witness:
    cell = Cell.of(parameters)
    if list(cell.parts) == parameters.parts:
        return witness
    runs, heavy = _runs(cell.parts, parameters)
    light = Flipped(witness, cell.weight, heavy) if heavy else witness
    return Moved(light, cell.length, cell.weight, [run[::-1] for run in runs])


def restore_witness(witness: Witness, parts: Parts, parameters: Parameters) -> Witness:
    """What `restore` does to a code on these parts, done to its witness."""
    if list(parts) == parameters.parts:
        return witness
    runs, heavy = _runs(parts, parameters)
    moved = Moved(witness, parameters.length, witness.weight, runs)
    return Flipped(moved, parameters.weight, heavy) if heavy else moved


def _runs(parts: Parts, parameters: Parameters) -> tuple[list[Sequence[int]], list[Sequence[int]]]:
    """Where each of the reduced parts goes, as `Moved` takes it, and the runs to flip there."""
    spans = parameters.spans
    moves = zip(as_parameters(parts, 1).spans, reduced_order(parameters), strict=False)
    heavy = zip(spans, parameters.weights, strict=True)
    return (
        [(span.start, len(span), spans[index].start) for span, index in moves],
        [(span.start, len(span)) for span, w in heavy if 2 * w > len(span)],
    )
