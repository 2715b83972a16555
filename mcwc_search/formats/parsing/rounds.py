"""A codebook as the JSON that starfish reads: a part is a round, and a position in it a channel."""

import json
from collections.abc import Iterator
from typing import Any

from mcwc_search.core import files, limits
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.labels import JsonValue
from mcwc_search.formats.parsing.comments import cut_whole_lines
from mcwc_search.formats.parsing.matrix import bit_rows
from mcwc_search.formats.request import PassedOver, Request, Table
from mcwc_search.formats.rows import Rows

Spot = tuple[int, int]
"""A round and a channel."""


def is_book(text: str) -> bool:
    """Whether this is JSON with `mappings` from targets to rounds and channels."""
    return all(f'"{key}"' in text for key in ("mappings", "codeword", "c"))


def parse(text: str) -> Any:
    """The JSON of a book. Equal entries of codewords are one object, as there may be millions."""
    text, _ = cut_whole_lines(text)
    entry_count = text.count(', "v": 1}')
    limits.require_within("ones in a codebook", entry_count, limits.CODEBOOK_BITS)
    limits.require_within("JSON values", text.count(",") - 3 * entry_count, limits.JSON_VALUES)
    entries: dict[tuple[object, ...], dict[str, Any]] = {}

    def shared(fields: dict[str, Any]) -> dict[str, Any]:
        is_entry = len(fields) == 3 and type(fields.get("r")) is type(fields.get("c")) is int
        if is_entry and fields.get("v") == 1:
            return entries.setdefault((fields["r"], fields["c"]), fields | {"v": 1})
        return fields

    try:
        return json.loads(text, object_hook=shared)
    except json.JSONDecodeError as error:
        # A space of another kind is text inside a string, and damage that we can mend outside one.
        if (mended := files.with_plain_spaces(text)) != text:
            return parse(mended)
        raise InputError(f"the JSON is damaged on line {error.lineno}: {error.msg}") from error


def read(text: str, request: Request) -> Rows:
    claim = request.claim
    try:
        book = parse(text)
        mappings = book.pop("mappings")
        codewords = [mapping.pop("codeword") for mapping in mappings]
        used = {spot for index, codeword in enumerate(codewords) for spot in _lit(codeword, index)}
        names = [_cell(mapping.pop("target")) for mapping in mappings]
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("each of the mappings needs a target, and a codeword of r, c, v") from None
    lengths = _round_lengths(used, len(codewords), claim)
    spots = [(r, c) for r, n in enumerate(lengths) for c in range(n)]
    position = {spot: place for place, spot in enumerate(spots)}
    words = []
    for index, codeword in enumerate(codewords):
        bits = bytearray(b"0" * len(spots))
        for spot in _lit(codeword, index):
            bits[position[spot]] = ord("1")
        words.append(bits.decode())
    keys = list(dict.fromkeys(key for mapping in mappings for key in mapping))
    limits.require_within("cells in a codebook", len(words) * len(keys), limits.CODEBOOK_BITS)

    def rows() -> Iterator[list[str]]:
        for name, mapping, word in zip(names, mappings, words, strict=True):
            cells = (_cell(mapping[key]) if key in mapping else JsonValue() for key in keys)
            yield [name, *cells, *word]

    headings = ["target" if "name" in keys else "name", *keys, *(f"r{r}c{c}" for r, c in spots)]
    table = Table(
        rows, headings, range(1 + len(keys), len(headings)), name_column=0, book_fields=book
    )
    _account_for_fields(book, request)
    return bit_rows("rounds and channels", table, words)


def _account_for_fields(fields: dict[str, Any], request: Request) -> None:
    """The fields beside the mappings may state parameters, or hold further words."""
    texts = {key: _cell(value) for key, value in fields.items()}
    request.stated.take(texts)
    for key, text in texts.items():
        if '"codeword"' in text:
            passed = PassedOver(0, "no part of the code", text, key[:30], could_be_word=True)
            request.passed_over.append(passed)


def _cell(value: object) -> str:
    return value if isinstance(value, str) else JsonValue(json.dumps(value))


def _lit(codeword: list[Any], index: int) -> set[Spot]:
    entries = [(entry.get("r") or 0, entry["c"], entry.get("v", 1)) for entry in codeword]
    if any(type(r) is not int or type(c) is not int or min(r, c) < 0 for r, c, _ in entries):
        raise InputError(f"word {index} has a round or channel that is not 0, 1, 2, ...")
    if any(v not in (0, 1, None) for _, _, v in entries):
        raise InputError(f"word {index} has a value v other than 0 and 1, so it is not binary")
    return {(r, c) for r, c, v in entries if v != 0}


def _round_lengths(used: set[Spot], size: int, claim: Parameters | None) -> tuple[int, ...]:
    """As claimed, or else as in starfish: each round has all channels up to the last in use."""
    used = used or {(0, 0)}
    rounds, channels = max(r for r, _ in used) + 1, max(c for _, c in used) + 1
    length = max(rounds * channels, claim.length if claim else 0)
    limits.require_within("bits in a codebook", size * length, limits.CODEBOOK_BITS)
    if claim and rounds <= len(claim.lengths):
        for r, c in used:
            if c >= claim.lengths[r]:
                raise InvalidError(f"round {r} has no channel {c} in {claim}")
        return claim.lengths
    return (channels,) * max(rounds, length // channels)
