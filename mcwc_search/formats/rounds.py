"""A codebook as the JSON that starfish reads: a part is a round, and a position in it a channel."""

import json
from collections.abc import Iterator
from typing import Any

from mcwc_search.core import limits
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.text import no_formula
from mcwc_search.formats.labels import BIT_HEADING, Labels
from mcwc_search.formats.matrix import bit_rows
from mcwc_search.formats.request import Table
from mcwc_search.formats.rows import Rows
from mcwc_search.formats.text import Batches, without_comment_lines

Spot = tuple[int, int]


def write(code: Code, batches: Batches, labels: Labels) -> Iterator[bytes]:
    """A user's other columns become fields of a mapping, which starfish's schema allows."""
    spots, rows = _spots(code.parameters, labels), labels.each_row()
    yield b'{"version": "0.0.0", "mappings": ['
    separator = "\n"
    for batch in batches:
        for word, row in zip(batch.tolist(), rows, strict=False):
            fields: dict[str, object] = dict(zip(labels.headings, row, strict=True))
            del fields[labels.headings[labels.name_column]]
            fields["codeword"] = [{"r": spots[i][0], "c": spots[i][1], "v": 1} for i in word]
            fields["target"] = row[labels.name_column]
            yield (separator + json.dumps(fields)).encode()
            separator = ",\n"
    yield b"\n]}\n"


def _spots(spec: Parameters, labels: Labels) -> list[Spot]:
    """Headings like r0c1 come first, since they may spread one part over several rounds."""
    named = [(int(m[1]), int(m[2])) for m in map(BIT_HEADING.fullmatch, labels.bits) if m and m[1]]
    if named and len(named) != spec.length:
        raise InputError(
            "only some positions have a round: write a matrix, and head each like r0c1"
        )
    return named or [(r, c) for r, n in enumerate(spec.lengths) for c in range(n)]


def read(text: str, claim: Parameters | None) -> Rows | None:
    """None unless this is JSON with `mappings` from targets to rounds and channels."""
    if not all(f'"{key}"' in text for key in ("mappings", "codeword", "c")):
        return None
    limits.require_within("JSON values", text.count(","), limits.JSON_VALUES)
    try:
        mappings = json.JSONDecoder().decode(without_comment_lines(text))["mappings"]
        words = [_lit(mapping.pop("codeword"), index) for index, mapping in enumerate(mappings)]
        names = [no_formula(_text(mapping.pop("target"))) for mapping in mappings]
    except json.JSONDecodeError as error:
        raise InputError(f"the JSON is damaged on line {error.lineno}: {error.msg}") from error
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError, RecursionError):
        raise InputError("each of the mappings needs a target, and a codeword of r, c, v") from None
    lengths = _round_lengths(words, claim)
    spots = [(r, c) for r, n in enumerate(lengths) for c in range(n)]
    keys = list(dict.fromkeys(key for mapping in mappings for key in mapping))
    limits.require_within("cells in a codebook", len(words) * len(keys), limits.CODEBOOK_BITS)
    rows = [
        [name, *(_text(mapping.get(key, "")) for key in keys), *("01"[s in word] for s in spots)]
        for name, mapping, word in zip(names, mappings, words, strict=True)
    ]
    headings = ["name", *keys, *(f"r{r}c{c}" for r, c in spots)]
    table = Table(lambda: rows, headings, range(1 + len(keys), len(headings)))
    return bit_rows("rounds and channels", table)


def _text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def _lit(codeword: list[Any], index: int) -> set[Spot]:
    entries = [(entry.get("r") or 0, entry["c"], entry.get("v", 1)) for entry in codeword]
    if any(type(r) is not int or type(c) is not int or min(r, c) < 0 for r, c, _ in entries):
        raise InputError(f"word {index} has a round or channel that is not 0, 1, 2, ...")
    if any(v not in (0, 1, None) for _, _, v in entries):
        raise InputError(f"word {index} has a value v other than 0 and 1, so it is not binary")
    return {(r, c) for r, c, v in entries if v != 0}


def _round_lengths(words: list[set[Spot]], claim: Parameters | None) -> tuple[int, ...]:
    """As claimed, or else as in starfish: each round has all channels up to the last in use."""
    used = set[Spot]().union(*words) or {(0, 0)}
    rounds, channels = max(r for r, _ in used) + 1, max(c for _, c in used) + 1
    length = max(rounds * channels, claim.length if claim else 0)
    limits.require_within("bits in a codebook", len(words) * length, limits.CODEBOOK_BITS)
    if claim and rounds <= len(claim.lengths):
        for r, c in used:
            if c >= claim.lengths[r]:
                raise InvalidError(f"round {r} has no channel {c} in {claim}")
        return claim.lengths
    return (channels,) * max(rounds, length // channels)
