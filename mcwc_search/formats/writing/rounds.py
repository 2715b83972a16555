"""A codebook as the JSON that starfish reads, in which each position is a round and a channel.

Each word is one of the `mappings`. A user's other columns become further fields of its mapping,
which starfish's schema allows.
"""

import json
from collections.abc import Iterator

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.headings import distinct_headings
from mcwc_search.formats.labels import JsonValue, Labels
from mcwc_search.formats.spots import Spot, headed_spots, spots_in_rounds, spots_of
from mcwc_search.formats.writing.batches import Batches

_STARFISH_FIELDS = ("codeword", "target")


def write(code: Code, batches: Batches, labels: Labels) -> Iterator[bytes]:
    spots = _spots(code.parameters, labels)
    entries = [{"r": round_, "c": channel, "v": 1} for round_, channel in spots]
    rows, keys = labels.each_row(), _field_names(labels)

    book_fields = {"version": "0.0.0", **labels.book_fields}
    unclosed_book = json.dumps(book_fields).removesuffix("}")
    yield f'{unclosed_book}, "mappings": ['.encode()
    separator = "\n"
    for batch in batches:
        for word, row in zip(batch.tolist(), rows, strict=False):
            mapping = _user_fields(keys, row)
            mapping["codeword"] = [entries[position] for position in word]
            mapping["target"] = row[labels.name_column].strip()
            yield (separator + json.dumps(mapping)).encode()
            separator = ",\n"
    yield b"\n]}\n"


def changes_to(labels: Labels) -> list[str]:
    """A sentence on each thing that this JSON cannot keep as it was given."""
    changes = [
        f"the column {labels.headings[column][:40]!r} is written as the field {key[:50]!r}"
        for column, key in _field_names(labels).items()
        if key != labels.headings[column].strip()
    ]
    if labels.wording.has_comments:
        changes.append("the comments and titles are not written, since JSON has no place for them")
    if len(labels.bit_headings) > 1 and labels.has_own_bit_headings:
        changes.append("the headings of the bits are not written, since starfish numbers them")
    return changes


def _field_names(labels: Labels) -> dict[int, str]:
    """The field for each column but the names. One that starfish needs for itself gets a number."""
    columns = [column for column in range(len(labels.headings)) if column != labels.name_column]
    headings = [labels.headings[column].strip() for column in columns]
    return dict(zip(columns, distinct_headings(headings, _STARFISH_FIELDS), strict=True))


def _user_fields(keys: dict[int, str], row: list[str]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for column, key in keys.items():
        cell = row[column]
        if not isinstance(cell, JsonValue):
            fields[key] = cell
        elif cell:
            fields[key] = json.loads(cell)
    return fields


def _spots(spec: Parameters, labels: Labels) -> list[Spot]:
    """The spot of each position: by the channels, by headings like r0c1, or else by the parts."""
    if labels.channels:
        return spots_in_rounds(spec.length, labels.channels)
    spots = headed_spots(labels.bit_headings)
    if spots and len(spots) != spec.length:
        raise InputError("only some positions have a round: give --channels, or write a matrix")
    return spots or spots_of(spec.lengths)
