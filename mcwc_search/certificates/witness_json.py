"""A witness as JSON: the field `witness` of docs/certificate-format.md.

It is a list of steps. A step names each of its sources by that source's index in the list.

A new kind of step is a subclass of `Witness` that sets `first_version`. It needs a line in
`_FIELDS`, a case in `_read_step`, a definition in `certificate.schema.json`, a row in
docs/certificate-format.md, and a frozen sample in `tests/samples`.
"""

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
from mcwc_search.core.compact.witness_orbits import Developed
from mcwc_search.core.compact.witness_sums import Sums
from mcwc_search.core.errors import InputError
from mcwc_search.core.records import Json, Record
from mcwc_search.frames.witness_steps import Filled, Transversal, Weighted

# For each kind of step, the attributes that are written. They have the same names in the JSON.
_FIELDS: dict[type[Witness], tuple[str, ...]] = {
    Listed: ("length", "weight", "words"),
    Sums: ("parts", "moduli", "labels", "total", "size"),
    Products: ("terms",),
    Concatenated: ("outer", "inner"),
    Moved: ("source", "length", "weight", "runs"),
    Flipped: ("source", "weight", "runs"),
    Selected: ("source", "size", "positions", "ones"),
    Developed: ("source", "generators", "size"),
    Transversal: ("groups", "order", "polynomial"),
    Weighted: ("blocks", "frame", "hole"),
    Filled: ("source", "lengths", "holes", "added", "fillers"),
}
STEP_VERSIONS = {kind.first_version for kind in _FIELDS}
"""The format versions that brought a new kind of step."""


def witness_json(witness: Witness) -> list[Json]:
    steps = witness.steps()
    index_of = {step: index for index, step in enumerate(steps)}
    return [_step_json(step, index_of) for step in steps]


def read_witness(items: list[Record]) -> Witness:
    """Read what `witness_json` wrote. No word is made yet."""
    limits.require_within("steps of a witness", len(items), limits.WITNESS_STEPS)
    steps: list[Witness] = []
    for item in items:
        step = _read_step(item, steps)
        require_holdable(step.length, step.weight, step.size)
        steps.append(step)
    if not steps or len(steps[-1].steps()) != len(steps):
        raise InputError("a witness needs a last step, and every other step must lead to it")
    return steps[-1]


def _step_json(step: Witness, index_of: Mapping[Witness, int]) -> Json:
    def as_json(value: object) -> object:
        if isinstance(value, list | tuple):
            return list(map(as_json, value))
        if isinstance(value, Witness):
            return index_of[value]
        # This turns NumPy's arrays and integers into Python's own, which JSON needs.
        return np.asarray(value).tolist()

    kind = type(step)
    fields = {name: as_json(getattr(step, name)) for name in _FIELDS[kind]}
    return {"step": kind.__name__.lower()} | fields


def _read_step(item: Record, earlier: Sequence[Witness]) -> Witness:
    def step_at(index: int) -> Witness:
        if not 0 <= index < len(earlier):
            raise InputError(f"{item.path} draws on a step that does not come before it")
        return earlier[index]

    match item.text("step"):
        case "listed":
            length, weight = item.number("length"), item.number("weight")
            # The length and the weight must be within the limits before an array is made for them.
            require_holdable(length, weight, size=0)
            return Listed(length, np.sort(pack(item.table("words"), weight, length)))
        case "sums":
            parts = [(weight, length) for weight, length in item.table("parts", 2)]
            limits.require_within("parts", len(parts), limits.PARTS)
            moduli, total = item.numbers("moduli"), item.numbers("total")
            return Sums(parts, moduli, item.table("labels"), total, item.number("size"))
        case "products":
            return Products([list(map(step_at, term)) for term in item.table("terms")])
        case "concatenated":
            outer = step_at(item.number("outer"))
            return Concatenated(outer, list(map(step_at, item.numbers("inner"))))
        case "moved":
            length, weight = item.number("length"), item.number("weight")
            source = step_at(item.number("source"))
            return Moved(source, length, weight, item.table("runs", 3))
        case "flipped":
            source = step_at(item.number("source"))
            return Flipped(source, item.number("weight"), item.table("runs", 2))
        case "selected":
            source, size = step_at(item.number("source")), item.number("size")
            return Selected(source, size, item.numbers("positions"), item.number("ones"))
        case "developed":
            source = step_at(item.number("source"))
            return Developed(source, item.table("generators"), item.number("size"))
        case "transversal":
            groups, order = item.number("groups"), item.number("order")
            return Transversal(groups, order, item.numbers("polynomial"))
        case "weighted":
            blocks, frame = step_at(item.number("blocks")), step_at(item.number("frame"))
            return Weighted(blocks, frame, item.numbers("hole"))
        case "filled":
            source = step_at(item.number("source"))
            holes = [tuple(hole) for hole in item.table("holes")]
            fillers = list(map(step_at, item.numbers("fillers")))
            return Filled(source, item.numbers("lengths"), holes, item.numbers("added"), fillers)
    raise InputError(f"{item.path} is the unknown step {item.text('step')[:40]!r}")
