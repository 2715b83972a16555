"""A codebook as the JSON that starfish reads: a part is a round, and a position in it a channel.

    {"mappings": [{"codeword": [{"r": 0, "c": 1, "v": 1}, ...], "target": "Actb"}, ...]}

Each entry of a codeword gives the value v of a round r and a channel c. We call that pair a *spot*.
"""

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
from mcwc_search.formats.spots import Spot, spot_headings, spots_of

# How an entry ends in the books that we write. With the one that follows it, it has three commas.
_END_OF_OUR_ENTRY = ', "v": 1}'
_COMMAS_PER_ENTRY = 3


def is_book(text: str) -> bool:
    """Whether this is JSON with `mappings` from targets to rounds and channels."""
    return all(f'"{key}"' in text for key in ("mappings", "codeword", "c"))


def parse(text: str) -> Any:
    """The JSON of a book. Equal entries of codewords are one object, as there may be millions."""
    text, _ = cut_whole_lines(text)
    # Entries are cheap, so they count against the limit of a codebook and not against that of JSON.
    entry_count = text.count(_END_OF_OUR_ENTRY)
    other_values = text.count(",") - _COMMAS_PER_ENTRY * entry_count
    limits.require_within("ones in a codebook", entry_count, limits.CODEBOOK_BITS)
    limits.require_within("JSON values", other_values, limits.JSON_VALUES)
    entries: dict[Spot, dict[str, Any]] = {}

    def shared(fields: dict[str, Any]) -> dict[str, Any]:
        has_spot = type(fields.get("r")) is int and type(fields.get("c")) is int
        if has_spot and len(fields) == 3 and fields.get("v") == 1:
            # starfish itself writes 1.0.
            return entries.setdefault((fields["r"], fields["c"]), fields | {"v": 1})
        return fields

    try:
        return json.loads(text, object_hook=shared)
    except json.JSONDecodeError as error:
        # A space of another kind is text inside a string, and damage that we can mend outside one.
        mended = files.with_plain_spaces(text)
        if mended != text:
            return parse(mended)
        raise InputError(f"the JSON is damaged on line {error.lineno}: {error.msg}") from error


def read(text: str, request: Request) -> Rows:
    """The book as a table: the targets, the other fields of the mappings, and then the bits."""
    try:
        book_fields = parse(text)
        mappings = book_fields.pop("mappings")
        codewords = [mapping.pop("codeword") for mapping in mappings]
        used = {spot for index, word in enumerate(codewords) for spot in _lit_spots(word, index)}
        names = [_as_cell(mapping.pop("target")) for mapping in mappings]
    except InputError:
        # It is a `ValueError` too, and must not be taken for one of those below.
        raise
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("each of the mappings needs a target, and a codeword of r, c, v") from None

    spots = spots_of(_round_lengths(used, len(codewords), request.claim))
    words = _as_bits(codewords, spots)
    keys = list(dict.fromkeys(key for mapping in mappings for key in mapping))
    limits.require_within("cells in a codebook", len(words) * len(keys), limits.CODEBOOK_BITS)

    def rows() -> Iterator[list[str]]:
        for name, mapping, word in zip(names, mappings, words, strict=True):
            cells = (_as_cell(mapping[key]) if key in mapping else JsonValue() for key in keys)
            yield [name, *cells, *word]

    label_headings = ["target" if "name" in keys else "name", *keys]
    headings = label_headings + spot_headings(spots)
    word_columns = range(len(label_headings), len(headings))
    table = Table(rows, headings, word_columns, name_column=0, book_fields=book_fields)
    _account_for_fields(book_fields, request)
    return bit_rows("rounds and channels", table, words)


def _as_bits(codewords: list[Any], spots: list[Spot]) -> list[str]:
    position_of = {spot: position for position, spot in enumerate(spots)}
    words = []
    for index, codeword in enumerate(codewords):
        bits = bytearray(b"0" * len(spots))
        for spot in _lit_spots(codeword, index):
            bits[position_of[spot]] = ord("1")
        words.append(bits.decode())
    return words


def _account_for_fields(fields: dict[str, Any], request: Request) -> None:
    """The fields beside the mappings may state parameters, or hold further words."""
    texts = {key: _as_cell(value) for key, value in fields.items()}
    request.stated.take(texts)
    for key, text in texts.items():
        if '"codeword"' in text:
            request.passed_over.append(PassedOver.of_field(key, text, could_be_word=True))


def _as_cell(value: object) -> str:
    return value if isinstance(value, str) else JsonValue(json.dumps(value))


def _lit_spots(codeword: list[Any], index: int) -> set[Spot]:
    """The spots at which word `index` has a 1. An entry may leave out r for 0, and v for 1."""
    entries = [(entry.get("r") or 0, entry["c"], entry.get("v", 1)) for entry in codeword]
    for round_, channel, _ in entries:
        if type(round_) is not int or type(channel) is not int or round_ < 0 or channel < 0:
            raise InputError(f"word {index} has a round or channel that is not 0, 1, 2, ...")
    if any(value not in (0, 1, None) for _, _, value in entries):
        raise InputError(f"word {index} has a value v other than 0 and 1, so it is not binary")
    return {(round_, channel) for round_, channel, value in entries if value != 0}


def _round_lengths(used: set[Spot], size: int, claim: Parameters | None) -> tuple[int, ...]:
    """As claimed, or else as in starfish: each round has all channels up to the last in use."""
    rounds = 1 + max((round_ for round_, _ in used), default=0)
    channels = 1 + max((channel for _, channel in used), default=0)
    length = max(rounds * channels, claim.length if claim else 0)
    limits.require_within("bits in a codebook", size * length, limits.CODEBOOK_BITS)
    if not claim:
        return (channels,) * rounds

    # The rounds need not be the claimed parts. The last ones may then be unused, or partly used.
    full_rounds, spots_left = divmod(claim.length, channels)
    fits_the_length = all(round_ * channels + channel < claim.length for round_, channel in used)
    if rounds <= len(claim.lengths):
        outside = [
            (round_, channel) for round_, channel in used if channel >= claim.lengths[round_]
        ]
        if not outside:
            return claim.lengths
        if not fits_the_length or rounds * channels < claim.length:
            round_, channel = min(outside)
            raise InvalidError(f"round {round_} has no channel {channel} in {claim}")
    if not fits_the_length:
        return (channels,) * rounds
    last_round = (spots_left,) if spots_left else ()
    return (channels,) * full_rounds + last_round
