"""Reading a file of base words: choosing its table, and settling what the printed points mean.

`development.py` then makes the code. docs/base-words.md states these rules for users.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mcwc_search.core.code import Code
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting import point_maps, point_numbers, printed_words
from mcwc_search.formats.interpreting.development import Development
from mcwc_search.formats.interpreting.point_maps import PointMap
from mcwc_search.formats.interpreting.point_numbers import Numbering, Points
from mcwc_search.formats.parsing.papers.group_rules import (
    GroupRule,
    ModularRule,
    PermutationRule,
    read_rule,
)
from mcwc_search.formats.parsing.papers.prose import Prose, SizeClaim, defined_parts, stated_claim
from mcwc_search.formats.parsing.papers.tables import PrintedTable, PrintedWord, read_tables
from mcwc_search.formats.points import POINT, PrintedPoint
from mcwc_search.formats.request import Doubt, Request, SeveralCasesError, listed_cases

_GROUP_FLAG = "--group GROUP"


def read_base_words(text: str, request: Request) -> Code | None:
    """The developed code, or None if the text has no table that lists points."""
    *skipped, rest = text.split("\n", request.skip_lines)
    printed = read_tables("\n" * len(skipped) + rest)
    if not any(table.words or table.fault for table in printed.tables):
        return None
    table, which = _chosen_table(printed.tables, request)
    if table.fault:
        raise InputError(table.fault)
    if table.words and _are_bits(table.words):
        return None
    if any(re.search(r"\d", line) for line in skipped):
        request.left_out.append(f"lines 1 to {len(skipped)} are left out as asked")
    request.left_out += [
        f"line {line} is left out as a comment" for line in printed.words_in_comments
    ]
    if not table.words:
        raise InputError(f"line {table.line}: the table for {table.heading} holds no words")
    return _developed(table, which, request)


def develop_code(base_words: Code, request: Request) -> Code:
    """Develop words that were read from another form of file, under the group of `--group`."""
    table = PrintedTable(Prose(), line=0)
    lines = request.word_lines or [0] * len(base_words)
    for word, line in zip(base_words.words.tolist(), lines, strict=True):
        table.words.append(PrintedWord((tuple(map(str, word)),), "", line))
    if not base_words.words.size:
        return base_words
    # The base words need not reach the last position that the group moves.
    rule, own = _group_rule(table.prose, request), base_words.parameters
    length = max(own.length, rule.least_length)
    shape = request.claim or Parameters((length,), (own.weight,), 2)
    return _developed(table, f", from {request.read_as}", request, positions_of=shape)


def _chosen_table(tables: Sequence[PrintedTable], request: Request) -> tuple[PrintedTable, str]:
    """The table that `--case` names, or the only one, and what the verdict is to say of that."""
    if len(tables) == 1 and not request.case:
        return tables[0], ""
    uses = Counter(table.heading for table in tables)
    cases = [
        table.heading if table.heading and uses[table.heading] == 1 else f"line={table.line}"
        for table in tables
    ]
    if len(set(cases)) < len(cases):
        # Two tables start on one line.
        cases = [f"table={number}" for number in range(1, len(tables) + 1)]
    if not request.case:
        raise SeveralCasesError(cases)
    wanted = re.sub(r"[\s$]", "", request.case)
    if wanted not in cases:
        raise InputError(f"there is no case {wanted[:40]!r}; choose from {listed_cases(cases)}")
    index = cases.index(wanted)
    return tables[index], f", table {index + 1} of {len(tables)}"


def _are_bits(words: Sequence[PrintedWord]) -> bool:
    """Whether the brackets hold rows of 0 and 1, and not points."""
    rows = [[text for segment in word.segments for text in segment] for word in words]
    has_only_bits = not any(text.strip("01") for row in rows for text in row)
    repeats_a_number = any(len(set(row)) < len(row) for row in rows)
    has_runs_of_bits = not words[0].bracket and any(len(row[0]) > 2 for row in rows)
    return has_only_bits and (repeats_a_number or has_runs_of_bits)


def _developed(
    table: PrintedTable, which: str, request: Request, positions_of: Parameters | None = None
) -> Code:
    """With `positions_of`, the points are known to be the positions of such words, from 0."""
    request.left_out += table.left_out
    rule = _group_rule(table.prose, request)
    claim, size = _claims(table, request)
    if claim:
        table = replace(table, words=printed_words.with_parts_joined(table.words, claim))
    count = len(table.words)
    request.read_as = f"{count:,} base word{'s' * (count != 1)} under {rule}{which}"
    printed_words.require_one_weight(table.words, claim)

    parts = defined_parts(table.prose)
    if table.prose.definitions and not parts:
        _pass_over_definitions(table.prose, request)
    words = printed_words.points_of_words(table.words, rule, claim, request)
    points = list(dict.fromkeys(point for word in words for point in word))
    if isinstance(rule, PermutationRule):
        points += rule.moved_points

    if not parts and all(point.is_plain_number for point in points):
        base = 0 if positions_of else request.base
        maps, numbering = _on_plain_numbers(words, rule, claim or positions_of, base, request)
    else:
        maps, numbering = _on_named_points(words, points, rule, parts, claim)
        if table.order_of_points:
            reordered = point_numbers.in_stated_order(numbering, table.order_of_points)
            if reordered is None:
                request.notes.append(
                    "the comment on the order of the points is wrong, and not used"
                )
            numbering = reordered or numbering
    return Development(table, words, maps, numbering, request).code(claim, size)


def _group_rule(prose: Prose, request: Request) -> GroupRule:
    """The group of `--group`, or else the one that the text names."""
    if request.group:
        rule = read_rule(request.group)
        if prose.groups and prose.groups != [rule]:
            request.notes.append(f"--group is used, but the text speaks of {prose.groups[0]}")
        return rule
    if not prose.groups:
        raise Doubt("the text names no group for its base words", _GROUP_FLAG).refusal()
    if len(prose.groups) > 1:
        first, second, *_ = prose.groups
        raise Doubt(f"the text speaks of both {first} and {second}", _GROUP_FLAG).refusal()
    if prose.other_development and isinstance(prose.groups[0], ModularRule):
        word, rule = prose.other_development, prose.groups[0]
        cause = f"the text says {word!r}, so the group may be larger than {rule}"
        raise Doubt(cause, f'{_GROUP_FLAG}, such as "x+1, 3x mod 13"').refusal()
    return prose.groups[0]


def _claims(table: PrintedTable, request: Request) -> tuple[Parameters | None, SizeClaim | None]:
    """The parameters of `--as` or else of the text, and the size that the text states for them."""
    matches = table.prose.claims
    stated = list(dict.fromkeys(stated_claim(match, table.values) for match in matches))
    known = [(spec, size) for spec, size in stated if spec]
    if len({spec for spec, _ in known}) > 1 and not request.claim:
        raise Doubt("the text makes more than one claim about a code", "--as SPEC").refusal()
    claim = request.claim or (known[0][0] if known else None)
    sizes = [size for spec, size in known if size and claim and spec == claim.with_even_distance()]
    if matches and not sizes:
        request.notes.append(f"the size in {' '.join(matches[0][0].split())[:60]!r} is not checked")
    return claim, max(sizes, default=None)


def _pass_over_definitions(prose: Prose, request: Request) -> None:
    for _, formula in prose.definitions:
        if re.fullmatch(rf"\{{(?:[\s,]|{POINT})*\}}", formula):
            raise InputError(f"cannot tell whether {formula[:40]} is a word or a set of points")
    request.notes.append("the text's sets of points are not checked; the words show the parts")


def _on_plain_numbers(
    words: Sequence[Points],
    rule: GroupRule,
    claim: Parameters | None,
    base: int | None,
    request: Request,
) -> tuple[list[PointMap], Numbering]:
    points = {point for word in words for point in word}
    numbers = {int(point.name) for point in points}
    if isinstance(rule, PermutationRule):
        moved = {int(point.name) for point in rule.moved_points}
        if rule.counts_from_one and 0 in numbers and base is None:
            raise Doubt("the group counts from 1, but a word has the point 0", "--base 0").refusal()
        if base is None:
            fits_from_zero = claim is not None and max(numbers | moved) < claim.length
            base = int(rule.counts_from_one or not (0 in numbers | moved or fits_from_zero))
        group_base = 1 if rule.counts_from_one else 0 if 0 in moved else base
        maps = point_maps.permutation_maps(rule, shift=base - group_base)
        points |= {PrintedPoint(number + base - group_base) for number in moved}
    else:
        if base is None:
            base = int(claim is not None and 0 not in numbers and max(numbers) == claim.length)
        maps = _modular_maps_on_positions(rule, max(numbers), claim, base, request)
    developed = [point for orbit in point_maps.point_orbits(points, maps) for point in orbit]
    return maps, point_numbers.by_value(developed, base, claim)


def _modular_maps_on_positions(
    rule: ModularRule, largest: int, claim: Parameters | None, base: int, request: Request
) -> list[PointMap]:
    if claim is None:
        if largest - base >= rule.modulus:
            cause = f"the point {largest} does not belong to Z_{rule.modulus}"
            raise Doubt(cause, "--as SPEC, or give --group as cycles").refusal()
        claim = Parameters((rule.modulus or 1,), (1,), 2)
    elif claim.length > rule.modulus:
        request.notes.append(
            f"the group acts on each run of {rule.modulus} positions in a part, and fixes the rest"
        )
    return point_maps.maps_on_runs(rule, claim, base)


def _on_named_points(
    words: Sequence[Points],
    points: Points,
    rule: GroupRule,
    parts: Sequence[Points] | None,
    claim: Parameters | None,
) -> tuple[list[PointMap], Numbering]:
    defined = [point for part in parts or () for point in part]
    if isinstance(rule, ModularRule):
        maps = point_maps.modular_maps(rule, defined)
    else:
        maps = point_maps.permutation_maps(rule)
    orbits = point_maps.point_orbits([*points, *defined], maps)
    if not parts:
        parts = point_numbers.parts_from_words(words, orbits, claim)
    numbering = point_numbers.by_parts(parts, claim)
    for orbit in orbits:
        for point in orbit:
            if point not in numbering.position_of:
                raise InvalidError(f"the point {point} is in none of the text's sets of points")
    return maps, numbering
