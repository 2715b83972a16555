"""What a row of cells can mean: bits, supports, symbols, integers, hexadecimal or digits.

Each notation gives its readings of all the rows, or none if a cell has no meaning in it.
"""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from mcwc_search.core import limits
from mcwc_search.formats.interpreting.readings import Reading, most_common, repeats
from mcwc_search.formats.request import AS_SPEC, Doubt, Notation, Request
from mcwc_search.formats.rows import Ragged, Rows, cells

# Python converts no longer decimal number.
_DECIMAL_DIGITS = 4000
# Among letters, the symbol of a round in which nothing shines.
_DARK = {".", "-", "_", "0"}
_DIGIT_VALUES = np.array([int(c, 36) if c.isalnum() else -1 for c in map(chr, range(128))], np.int8)


def bits(rows: Rows, request: Request) -> list[Reading]:
    if rows.sample[0][:1] and rows.sample[0][0].startswith("0b"):
        return _masks(rows, request, "bits", r"0b[01_]+", 2)
    if not rows.bits:
        return []
    widths = rows.bits.counts
    length = request.claim.length if request.claim else rows.length or most_common(widths)
    return [Reading("bits", "bits", rows, request.claim, rows.bits.ones(), length, widths=widths)]


def bit_columns(rows: Rows, request: Request) -> list[Reading]:
    """An incidence matrix with a row for each point, as Sage and the textbooks have it."""
    claim = request.claim
    if not claim or len(rows) != claim.length or not rows.bits:
        return []
    matrix = rows.bits.matrix()
    if matrix is None or matrix.shape[1] == claim.length:
        return []
    ones = Ragged.of(matrix.T).ones()
    return [Reading("bits", "columns of bits", replace(rows, lines=()), claim, ones, claim.length)]


def supports(rows: Rows, request: Request) -> list[Reading]:
    return _positions(rows, request, "supports", rows.numbers) if rows.numbers else []


def support_columns(rows: Rows, request: Request) -> list[Reading]:
    """A word in each column, as R's combn has it: all columns rise, and the rows are no words."""
    if not request.claim or len(rows) != request.claim.weight or not rows.numbers:
        return []
    matrix = rows.numbers.matrix()
    if matrix is None or (np.diff(matrix.T) <= 0).any():
        return []
    if np.count_nonzero(repeats(np.sort(matrix))) < 2:
        return []
    readings = _positions(replace(rows, lines=()), request, "supports", Ragged.of(matrix.T))
    return [replace(reading, name=f"columns of {reading.name}") for reading in readings]


def supports_by_part(rows: Rows, request: Request) -> list[Reading]:
    """Supports in which each part, behind its bar, counts its positions afresh."""
    claim = request.claim
    if not claim or len(claim.parts) < 2 or not rows.has_bars or not rows.numbers:
        return []
    if tuple(len(part.split()) for part in rows.texts[0].split("|")) != claim.weights:
        return []
    return _within_parts(rows, request, "supports", rows.numbers, claim.parts)


def digits(rows: Rows, request: Request) -> list[Reading]:
    """A character for each position: 0 to 9 and then A = 10, or letters alone from A."""
    values = _character_values(rows)
    if not values or not (_is_spelt_out(rows) or (request.claim and request.notation)):
        return []
    if values.entries.min(initial=10) < 10:
        return _positions(rows, request, "digits", values)
    from_a = Ragged(values.entries - 10, values.counts)
    readings = _positions(rows, replace(request, base=0), "digits", from_a)
    return [replace(readings[0], name="letters from A")]


def symbols(rows: Rows, request: Request) -> list[Reading]:
    """A q-ary word: for each part of weight 1, the place of its one."""
    claim = request.claim
    if claim and set(claim.weights) != {1}:
        return []
    run_together = all(len(row) == 1 for row in rows.sample) and not (claim and claim.weight == 1)
    entries = [entry for row in rows.sample for entry in (row[0] if run_together else row)]
    alphabet: list[str] = []
    named = [entry for entry in entries if entry not in _DARK]
    has_only_names = named and not any(entry[0].isdigit() for entry in named)
    if has_only_names or _mixes_numbers_and_names(entries, request):
        values, alphabet = _labels(rows, run_together, request)
        request = replace(request, base=0)
    elif run_together or (not rows.numbers and _is_spelt_out(rows)):
        values = _character_values(rows)
    else:
        values = rows.numbers
    if not values:
        return []
    if claim and claim.weight > 1 and values.entries.min(initial=claim.length + 1) > claim.length:
        # Numbers like the wavelengths 488, 561 and 647 are names.
        names, places = np.unique(values.entries, return_inverse=True)
        if len(names) == max(claim.lengths) and not run_together:
            values, alphabet = Ragged(places, values.counts), list(map(str, names))
    if claim:
        readings = _within_parts(rows, request, "symbols", values, claim.parts)
    else:
        readings = [_over_least_alphabet(rows, request, values)]
    if alphabet:
        return [replace(readings[0], name=f"symbols ({' '.join(alphabet)[:60]})")]
    return readings


def _mixes_numbers_and_names(entries: list[str], request: Request) -> bool:
    """Whether the symbols are like 0, 1, a and a^2. A name that comes only once is damage."""
    uses = Counter(entries)
    names = [entry for entry in uses if entry[0].isalpha()]
    if not names or min(uses[name] for name in names) < 2:
        return False
    if request.claim:
        return len(uses) <= max(request.claim.lengths) <= 10
    # Single letters beside digits count on from 9, as hexadecimal digits do.
    return not all(len(name) == 1 and name.isascii() for name in names)


def _over_least_alphabet(rows: Rows, request: Request, values: Ragged) -> Reading:
    base, count = _bases(rows, request, values)[0], max(1, most_common(values.counts))
    limits.require_within("parts", count, limits.PARTS)
    size = max(1, int(values.entries.max(initial=0)) + 1 - base)
    reading = _within_parts(rows, request, "symbols", values, [(1, size)] * count)[0]
    return replace(reading, cuts=list(range(size, size * count, size)))


def hexadecimal(rows: Rows, request: Request) -> list[Reading]:
    return _masks(rows, request, "hex", r"(?:0[xX])?[0-9a-fA-F]+", 16)


def integers(rows: Rows, request: Request) -> list[Reading]:
    unpadded = "" if request.notation else "(?!0.)"
    return _masks(rows, request, "integers", rf"{unpadded}[0-9]{{1,{_DECIMAL_DIGITS}}}", 10)


Interpreter = Callable[[Rows, Request], list[Reading]]
BY_NAME: dict[Notation, list[Interpreter]] = {
    "bits": [bits, bit_columns],
    "supports": [supports, supports_by_part, support_columns],
    "symbols": [symbols],
    "digits": [digits],
    "integers": [integers],
    "hex": [hexadecimal],
}


def _bases(rows: Rows, request: Request, values: Ragged) -> list[int]:
    """The numbers that the first position could have, the likelier first."""
    if request.base is not None:
        return [request.base]
    if not values.entries.all():
        return [0]
    return [0, 1] if rows.base == 0 else [1, 0]


def _positions(rows: Rows, request: Request, notation: Notation, values: Ragged) -> list[Reading]:
    readings = []
    for base in _bases(rows, request, values):
        needed = int(values.entries.max(initial=base)) + 1 - base
        length = request.claim.length if request.claim else rows.length or needed
        ones = Ragged(values.entries - base if base else values.entries, values.counts)
        name = f"{notation} from {base}"
        readings.append(Reading(notation, name, rows, request.claim, ones, length, base))
    return readings


def _within_parts(
    rows: Rows,
    request: Request,
    notation: Notation,
    values: Ragged,
    parts: list[tuple[int, int]],
) -> list[Reading]:
    weights, lengths = zip(*parts, strict=True)
    name = "symbols" if notation == "symbols" else "supports in each part"
    part = np.repeat(np.arange(len(lengths)), weights).take(values.columns(), mode="clip")
    sizes = np.array(lengths)
    starts = np.cumsum(sizes) - sizes
    readings = []
    for base in _bases(rows, request, values):
        places = values.entries - base
        inside = (places >= 0) & (places < sizes[part])
        ones = Ragged(np.where(inside, places + starts[part], -1), values.counts)
        shown = f"{name} from {base}"
        readings.append(
            Reading(notation, shown, rows, request.claim, ones, sum(lengths), base, by_part=True)
        )
    return readings


def _is_spelt_out(rows: Rows) -> bool:
    """Whether each row is one run of characters, or each cell is one character."""
    return all(len(row) <= 1 for row in rows.sample) or not re.search(r"[^ |\n]{2}", rows.text)


def _character_values(rows: Rows) -> Ragged | None:
    codes, counts = rows.characters
    values = _DIGIT_VALUES[codes]
    if len(values) > limits.FILE_POSITIONS or values.min(initial=0) < 0:
        return None
    return Ragged(values.astype(np.int64), counts)


def _labels(rows: Rows, run_together: bool, request: Request) -> tuple[Ragged | None, list[str]]:
    """Letters or names, numbered in alphabetical order. Past the claim, the rarest are wrong."""
    words = ["".join(cells(text)) if run_together else cells(text) for text in rows.texts]
    counts = np.array(list(map(len, words)))
    limits.require_within("symbols in a file", int(counts.sum()), limits.FILE_POSITIONS)
    uses = Counter(label for word in words for label in word)
    # Unless the user speaks of symbols, a single dot is rather damage than a dark round.
    dark = {mark for mark in _DARK if uses[mark] > 1 or request.notation}
    has_numbers = _mixes_numbers_and_names(list(uses.elements()), request)
    for label in uses.keys() - dark:
        is_name = label[0].isalpha() and label.lower() not in ("nan", "na")
        if not (is_name or (has_numbers and label.isdigit())):
            return None, []
    size = max(request.claim.lengths) if request.claim else None
    if not size:
        _refuse_mixed_case(list(uses))
    alphabet = sorted(label for label, _ in uses.most_common(size))
    number = {label: place for place, label in enumerate(alphabet)}
    values = np.array([number.get(label, -1) for word in words for label in word], np.int64)
    return Ragged(values, counts), alphabet


def _refuse_mixed_case(labels: list[str]) -> None:
    first_spellings: dict[str, str] = {}
    for label in labels:
        if (first := first_spellings.setdefault(label.casefold(), label)) != label:
            cause = f"the symbols {first[:20]} and {label[:20]} differ only in letter case"
            raise Doubt(cause, "", f"one spelling for each symbol, or {AS_SPEC}").refusal()


def _masks(
    rows: Rows, request: Request, notation: Notation, form: str, radix: int
) -> list[Reading]:
    """A number for each word. Its binary digits are the bits: the lowest is the last one."""
    grouped = notation == "hex" and request.notation == "hex"
    texts = (text.replace(" ", "") if grouped else text.strip() for text in rows.texts)
    is_mask, words = re.compile(form).fullmatch, []
    for text in texts:
        if not is_mask(text):
            return []
        words.append(f"{int(text.replace('_', ''), radix):b}")
    widths = np.array(list(map(len, words)))
    ones_in_all = sum(word.count("1") for word in words)
    limits.require_within("positions in a file", ones_in_all, limits.FILE_POSITIONS)
    is_one = np.frombuffer("".join(words).encode(), np.uint8) == ord("1")
    places, counts = Ragged(is_one, widths).ones()
    claim, doubts = request.claim, rows.doubts
    length = claim.length if claim else rows.length or int(widths.max())
    if not rows.length:
        cause = "the words do not give their length"
        doubts += (Doubt(cause, f"it is {length}", AS_SPEC, slight=bool(request.notation)),)
    ones = Ragged(places + np.repeat(length - widths, counts), counts)
    name = "hexadecimal" if notation == "hex" else notation
    reading = Reading(notation, name, replace(rows, doubts=doubts), claim, ones, length)
    if not claim or claim.parts == claim.parts[::-1]:
        return [reading]
    mirrored = Ragged(length - 1 - ones.entries, counts)
    return [reading, replace(reading, name=f"{name} with the lowest bit first", ones=mirrored)]
