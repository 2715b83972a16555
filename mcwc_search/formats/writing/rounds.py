"""A codebook as the JSON that starfish reads: a part is a round, and a position in it a channel."""

import json
from collections.abc import Iterator

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.headings import BIT_HEADING, distinct_headings
from mcwc_search.formats.labels import JsonValue, Labels
from mcwc_search.formats.writing.batches import Batches

_OWN_FIELDS = ("codeword", "target")


def write(code: Code, batches: Batches, labels: Labels) -> Iterator[bytes]:
    """A user's other columns become fields of a mapping, which starfish's schema allows."""
    spots, rows, keys = _spots(code.parameters, labels), labels.each_row(), field_names(labels)
    entries = [{"r": round_, "c": channel, "v": 1} for round_, channel in spots]
    book_fields = {"version": "0.0.0", **labels.book_fields}
    yield (json.dumps(book_fields).removesuffix("}") + ', "mappings": [').encode()
    separator = "\n"
    for batch in batches:
        for word, row in zip(batch.tolist(), rows, strict=False):
            fields = _fields(keys, row)
            fields["codeword"] = [entries[position] for position in word]
            fields["target"] = row[labels.name_column].strip()
            yield (separator + json.dumps(fields)).encode()
            separator = ",\n"
    yield b"\n]}\n"


def field_names(labels: Labels) -> dict[int, str]:
    """The field for each column but the names. One that starfish needs for itself gets a number."""
    columns = [column for column in range(len(labels.headings)) if column != labels.name_column]
    headings = [labels.headings[column].strip() for column in columns]
    return dict(zip(columns, distinct_headings(headings, _OWN_FIELDS), strict=True))


def _fields(keys: dict[int, str], row: list[str]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for column, key in keys.items():
        if not isinstance(cell := row[column], JsonValue):
            fields[key] = cell
        elif cell:
            fields[key] = json.loads(cell)
    return fields


def _spots(spec: Parameters, labels: Labels) -> list[tuple[int, int]]:
    """Headings like r0c1 come first, since they may spread one part over several rounds."""
    matches = (BIT_HEADING.fullmatch(heading.strip()) for heading in labels.bits)
    named = [(int(m[1]), int(m[2])) for m in matches if m and m[1]]
    if named and len(named) != spec.length:
        raise InputError(
            "only some positions have a round: write a matrix, and head each like r0c1"
        )
    return named or [(r, c) for r, n in enumerate(spec.lengths) for c in range(n)]
