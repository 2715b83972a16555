"""The parameters that a code file states beside its words. They are claims, and are checked."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from mcwc_search.checks.words import check_code
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters

_MEANINGS = {
    "length": re.compile(r"[nNv]|(?i:(?:word|code)?_?length)"),
    "distance": re.compile(
        r"(?i:d|d_?min|min_?d|(?:min(?:imum)?[ _]?)?(?:hamming[ _]?)?dist(?:ance)?)"
    ),
    "weight": re.compile(r"(?i:w|(?:hamming[ _]?)?weight|block_?size)"),
    "size": re.compile(r"M|(?i:size|num_?(?:code)?words)"),
    "parts": re.compile(r"m"),
}
# Beside v, these letters are those of a block design. Elsewhere k is a code's dimension.
_DESIGN_MEANINGS = {"k": "weight", "b": "size"}
_NUMBER = re.compile(r"[0-9]{1,15}(?:\.0)?")
_SPEC = re.compile(r"\b[ATM]\([\d,; ]+\)")
_SETTING = re.compile(
    r"\b((?i:(?:min\w* )?(?:hamming )?)[A-Za-z_]+)"
    r"\s*(?:[:>]?=|[:\u2265]|(?<=distance ))\s*(\d{1,15})\b"
)


@dataclass
class Statements:
    """What the fields of a record state, such as `"d": 4` or `"spec": "A(7,4,3)"`."""

    numbers: dict[str, int] = field(default_factory=dict)
    spec: Parameters | None = None

    def take(self, fields: dict[str, str]) -> set[str]:
        """Keep what these fields state, and return the keys of those that state something."""
        taken = set()
        for key, text in fields.items():
            meaning = _meaning(key) or (_DESIGN_MEANINGS.get(key) if "v" in fields else None)
            if meaning and _NUMBER.fullmatch(text):
                self.numbers[meaning] = int(text.removesuffix(".0"))
                taken.add(key)
            elif key.lower() in ("spec", "parameters", "params", "code", "name", "title") and (
                spec := _spec(text)
            ):
                self.spec = spec
                taken.add(key)
        return taken

    def parameters(self) -> Parameters | None:
        """The parameters, if all of them are stated."""
        if self.spec or not {"length", "distance", "weight"} <= self.numbers.keys():
            return self.spec
        length, distance, weight = (self.numbers[key] for key in ("length", "distance", "weight"))
        return _spec(f"M({self.numbers.get('parts', 1)},{length},{distance},{weight})")

    def check(self, code: Code, is_q_ary: bool) -> None:
        """Raise `InvalidError` if the words are not as stated."""
        own, stated = code.parameters, self.numbers
        if self.spec:
            _require_code(Code(self.spec, code.words), f"the parameters {self.spec}", own)
        if stated.get("size", len(code)) != len(code):
            raise InvalidError(f"the file states {stated['size']:,} words, but has {len(code):,}")
        # In M(m,n,d,w), the length and the weight are those of each part.
        parts = stated.get("parts", 1)
        if "weight" in stated and not _weight_agrees(stated["weight"], parts, own):
            raise InvalidError(
                f"the file states weight {stated['weight']}, but its words have weight {own.weight}"
            )
        if "length" in stated and not is_q_ary and stated["length"] not in own.lengths:
            used = int(code.words.max(initial=0)) + 1
            if used > parts * stated["length"]:
                raise InvalidError(
                    f"the file states length {stated['length']}, but uses {used} positions"
                )
        if distance := stated.get("distance"):
            # Two symbols that differ are two bits that differ.
            in_bits = 2 * distance if is_q_ary and "weight" not in stated else distance
            _require_distance(code, in_bits, f"the file states distance {distance}")


def _meaning(key: str) -> str | None:
    return next(
        (
            meaning
            for meaning, form in _MEANINGS.items()
            if form.fullmatch(re.sub("[- ]", "_", key))
        ),
        None,
    )


def _spec(text: str) -> Parameters | None:
    with suppress(InputError):
        return Parameters.parse(text).with_even_distance()
    return None


def _weight_agrees(weight: int, parts: int, own: Parameters) -> bool:
    return own.weight in (weight, parts * weight) or set(own.weights) == {weight}


def _require_code(code: Code, statement: str, own: Parameters) -> None:
    try:
        if code.parameters.weight != own.weight:
            raise InvalidError(f"its words have weight {own.weight}")
        check_code(code)
    except InvalidError as error:
        raise InvalidError(f"the file states {statement}, but {error}") from error


def _require_distance(code: Code, distance: int, statement: str) -> None:
    if distance > code.parameters.distance:
        try:
            check_code(Code(replace(code.parameters, distance=distance), code.words))
        except InvalidError as error:
            raise InvalidError(f"{statement}, but {error}") from error


def check_remark(line: int, text: str, code: Code) -> None:
    """Check the distance that a title or a comment states, if it surely speaks of this code."""
    for distance in _distances_in(text[:1000], code.parameters):
        _require_distance(code, distance, f"line {line} states distance {distance}")


def _distances_in(text: str, own: Parameters) -> Iterator[int]:
    specs = [spec for spec in map(_spec, _SPEC.findall(text)) if spec]
    # A remark like "cut from A(24,8,8)" speaks of another code.
    if len(specs) == 1 and (specs[0].length, specs[0].weight) == (own.length, own.weight):
        yield specs[0].distance
    settings = Statements()
    settings.take(dict(_SETTING.findall(text)))
    stated = settings.numbers
    has_nothing_else = not re.search(r"\w", _SETTING.sub("", text))
    names_this_code = (stated.get("length"), stated.get("weight")) == (own.length, own.weight)
    if "distance" in stated and (has_nothing_else or names_this_code):
        yield stated["distance"]
