"""A witness as JSON: a list of steps, in which a source is the number of an earlier step."""

from collections.abc import Mapping, Sequence

import numpy as np

from mcwc_search.core import limits
from mcwc_search.core.code import pack
from mcwc_search.core.compact.witness import (
    Concatenated,
    Listed,
    Products,
    Witness,
    require_holdable,
)
from mcwc_search.core.compact.witness_changes import Flipped, Moved, Selected
from mcwc_search.core.compact.witness_sums import Sums
from mcwc_search.core.errors import InputError
from mcwc_search.core.records import Json, Record

_FIELDS = {
    Listed: ("length", "weight", "words"),
    Sums: ("parts", "moduli", "labels", "total", "size"),
    Products: ("terms",),
    Concatenated: ("outer", "inner"),
    Moved: ("source", "length", "weight", "runs"),
    Flipped: ("source", "weight", "runs"),
    Selected: ("source", "size", "positions", "ones"),
}


def witness_json(witness: Witness) -> list[Json]:
    numbers = {step: number for number, step in enumerate(witness.steps())}
    return [_step_json(step, numbers) for step in numbers]


def read_witness(items: list[Record]) -> Witness:
    limits.require_within("steps of a witness", len(items), limits.WITNESS_STEPS)
    steps: list[Witness] = []
    for item in items:
        steps.append(step := _read_step(item, steps))
        require_holdable(step.length, step.weight, step.size)
    if not steps or len(steps[-1].steps()) != len(steps):
        raise InputError("a witness needs a last step, and every other step must lead to it")
    return steps[-1]


def _step_json(step: Witness, numbers: Mapping[Witness, int]) -> Json:
    def plain(value: object) -> object:
        """Nested lists of Python's integers, since NumPy's are not JSON."""
        if isinstance(value, list | tuple):
            return list(map(plain, value))
        return numbers[value] if isinstance(value, Witness) else np.asarray(value).tolist()

    fields = {name: plain(getattr(step, name)) for name in _FIELDS[type(step)]}
    return {"step": type(step).__name__.lower()} | fields


def _read_step(item: Record, earlier: Sequence[Witness]) -> Witness:
    def step(number: int) -> Witness:
        if not 0 <= number < len(earlier):
            raise InputError(f"{item.path} draws on a step that does not come before it")
        return earlier[number]

    match item.text("step"):
        case "listed":
            length, weight = item.number("length"), item.number("weight")
            require_holdable(length, weight, 0)
            return Listed(length, np.sort(pack(item.table("words"), weight, length)))
        case "sums":
            parts = [(weight, length) for weight, length in item.table("parts", 2)]
            limits.require_within("parts", len(parts), limits.PARTS)
            moduli, total = item.numbers("moduli"), item.numbers("total")
            return Sums(parts, moduli, item.table("labels"), total, item.number("size"))
        case "products":
            return Products([list(map(step, term)) for term in item.table("terms")])
        case "concatenated":
            return Concatenated(step(item.number("outer")), list(map(step, item.numbers("inner"))))
        case "moved":
            length, weight = item.number("length"), item.number("weight")
            return Moved(step(item.number("source")), length, weight, item.table("runs", 3))
        case "flipped":
            source = step(item.number("source"))
            return Flipped(source, item.number("weight"), item.table("runs", 2))
        case "selected":
            source, size = step(item.number("source")), item.number("size")
            return Selected(source, size, item.numbers("positions"), item.number("ones"))
    raise InputError(f"{item.path} is the unknown step {item.text('step')[:40]!r}")
