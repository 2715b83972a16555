"""The parameters that a code file states beside its words. They are claims, and are checked.

They stand in the fields of a record, such as `"d": 4`, or in a title or comment, such as `# d = 4`.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from mcwc_search.checks.words import check_code
from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters

# The keys that state each parameter. Letter case matters only where it tells M from m.
_KEYS = {
    "length": re.compile(r"[nNv]|(?i:(?:word|code)?_?length)"),
    "distance": re.compile(r"(?i:d|d_?min|min_?d|(?:min(?:imum)?_?)?(?:hamming_?)?dist(?:ance)?)"),
    "weight": re.compile(r"(?i:w|(?:hamming_?)?weight|block_?size)"),
    "size": re.compile(r"M|(?i:size|num_?(?:code)?words)"),
    "parts": re.compile(r"m"),
}
# Beside v, these letters are those of a block design. Elsewhere k is a code's dimension.
_DESIGN_KEYS = {"k": "weight", "b": "size"}
_SPEC_KEYS = {"spec", "parameters", "params", "code", "name", "title"}
_GROUP_KEY = re.compile(r"(?i:group|aut(?:omorphism)?_?(?:sub)?group)")
_NUMBER = re.compile(r"[0-9]{1,15}(?:\.0)?")
_SPEC = re.compile(r"\b(?:[ATM]|A_?\d+|A_\{\d+\})\([\d,; ]+\)")
# A key and its number in a comment: "d = 4", "d := 4", "d >= 4", "d: 4" or "minimum distance 4".
_SETTING = re.compile(
    r"\b((?i:(?:min\w* )?(?:hamming )?)[A-Za-z_]+)"
    r"\s*(?:[:>]?=|[:\u2265]|(?<=distance ))"
    r"\s*(\d{1,15})\b"
)
_CHARACTERS_OF_A_REMARK = 1000


@dataclass
class Statements:
    """What the fields of a record state, such as `"d": 4` or `"spec": "A(7,4,3)"`."""

    numbers: dict[str, int] = field(default_factory=dict)
    """The stated length, distance, weight, size and number of parts, under those words."""
    spec: Parameters | None = None
    groups: list[str] = field(default_factory=list)
    """Each group that is said to map the code to itself, as GAP or Sage writes it."""
    group_order: int | None = None

    def take(self, fields: dict[str, str]) -> set[str]:
        """Keep what these fields state, and return the keys of those that state something."""
        taken = set()
        for key, text in fields.items():
            parameter = _parameter_named(key, is_design="v" in fields)
            if parameter and _NUMBER.fullmatch(text):
                self.numbers[parameter] = int(text.removesuffix(".0"))
                taken.add(key)
            elif key.lower() in _SPEC_KEYS and (spec := _as_spec(text)):
                self.spec = spec
                taken.add(key)
            elif _GROUP_KEY.fullmatch(key) and text.startswith(("Group", "PermutationGroup")):
                self.groups.append(text)
                taken.add(key)
        if self.groups and re.fullmatch("[0-9]{1,200}", fields.get("group_order", "")):
            self.group_order = int(fields["group_order"])
            taken.add("group_order")
        return taken

    def take_parts(self, lists: dict[str, list[str]]) -> bool:
        """Keep the parameters, if there are lists `lengths` and `weights` beside a distance."""
        lengths, weights = lists.get("lengths", []), lists.get("weights", [])
        if not lengths or len(lengths) != len(weights) or "distance" not in self.numbers:
            return False
        parts = ";".join(f"{w},{n}" for w, n in zip(weights, lengths, strict=True))
        spec = _as_spec(f"T({parts};{self.numbers['distance']})")
        self.spec = spec or self.spec
        return spec is not None

    def parameters(self) -> Parameters | None:
        """The parameters, if all of them are stated."""
        if self.spec:
            return self.spec
        stated = self.numbers
        if not {"length", "distance", "weight"} <= stated.keys():
            return None
        parts = stated.get("parts", 1)
        return _as_spec(f"M({parts},{stated['length']},{stated['distance']},{stated['weight']})")

    def check(self, code: Code, is_q_ary: bool) -> None:
        """Raise `InvalidError` if the words are not as stated. `is_q_ary` is true for symbols."""
        stated = self.numbers
        if self.spec:
            _require_spec(code, self.spec)
        if stated.get("size", len(code)) != len(code):
            raise InvalidError(f"the file states {stated['size']:,} words, but has {len(code):,}")

        # In M(m,n,d,w), the length and the weight are those of each of the m parts.
        parts = stated.get("parts", 1)
        if "weight" in stated:
            _require_weight(code, stated["weight"], parts)
        # The length of a q-ary code counts symbols, and not positions.
        if "length" in stated and not is_q_ary:
            _require_length(code, stated["length"], parts)
        if "distance" in stated:
            distance = stated["distance"]
            counts_symbols = is_q_ary and "weight" not in stated
            # Two symbols that differ are two bits that differ.
            in_bits = 2 * distance if counts_symbols else distance
            _require_distance(code, in_bits, f"the file states distance {distance}")


def _parameter_named(key: str, is_design: bool) -> str | None:
    with_underscores = re.sub("[- ]", "_", key)
    for parameter, keys in _KEYS.items():
        if keys.fullmatch(with_underscores):
            return parameter
    return _DESIGN_KEYS.get(key) if is_design else None


def _as_spec(text: str) -> Parameters | None:
    with suppress(InputError):
        return Parameters.parse(text).with_even_distance()
    return None


def _require_spec(code: Code, spec: Parameters) -> None:
    as_stated = Code(spec, code.words)
    try:
        if spec.weight != code.parameters.weight:
            raise InvalidError(f"its words have weight {code.parameters.weight}")
        check_code(as_stated)
    except InvalidError as error:
        raise InvalidError(f"the file states the parameters {spec}, but {error}") from error


def _require_weight(code: Code, weight: int, parts: int) -> None:
    """The stated weight may be that of a whole word, or that of each part."""
    own = code.parameters
    if own.weight not in (weight, parts * weight) and set(own.weights) != {weight}:
        raise InvalidError(
            f"the file states weight {weight}, but its words have weight {own.weight}"
        )


def _require_length(code: Code, length: int, parts: int) -> None:
    """Words may leave their last positions unused, so only too short a length is false."""
    used = int(code.words.max(initial=0)) + 1
    if length not in code.parameters.lengths and used > parts * length:
        raise InvalidError(f"the file states length {length}, but uses {used} positions")


def _require_distance(code: Code, distance: int, statement: str) -> None:
    # The code's own distance is checked in any case.
    if distance <= code.parameters.distance:
        return
    try:
        check_code(Code(replace(code.parameters, distance=distance), code.words))
    except InvalidError as error:
        raise InvalidError(f"{statement}, but {error}") from error


def check_remark(line: int, text: str, code: Code) -> None:
    """Check the distance that a title or a comment states, if it surely speaks of this code."""
    for distance in _distances_in(text[:_CHARACTERS_OF_A_REMARK], code.parameters):
        _require_distance(code, distance, f"line {line} states distance {distance}")


def _distances_in(text: str, own: Parameters) -> Iterator[int]:
    """A remark like "cut from A(24,8,8)" speaks of another code, as its length and weight show."""
    own_length_and_weight = (own.length, own.weight)
    specs = [spec for spec in map(_as_spec, _SPEC.findall(text)) if spec]
    if len(specs) == 1 and (specs[0].length, specs[0].weight) == own_length_and_weight:
        yield specs[0].distance

    settings = Statements()
    settings.take(dict(_SETTING.findall(text)))
    stated = settings.numbers
    has_only_settings = not re.search(r"\w", _SETTING.sub("", text))
    names_this_code = (stated.get("length"), stated.get("weight")) == own_length_and_weight
    if "distance" in stated and (has_only_settings or names_this_code):
        yield stated["distance"]
