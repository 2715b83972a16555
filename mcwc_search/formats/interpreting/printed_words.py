"""The points of printed base words, with the parts and subscripts that the print only implies."""

from collections import Counter
from collections.abc import Sequence

from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.interpreting.point_numbers import Points
from mcwc_search.formats.parsing.papers.group_rules import (
    GroupRule,
    ModularRule,
)
from mcwc_search.formats.parsing.papers.tables import PrintedWord
from mcwc_search.formats.points import PrintedPoint
from mcwc_search.formats.request import Request


def with_parts_joined(words: list[PrintedWord], claim: Parameters) -> list[PrintedWord]:
    """A word may be printed with a bracket for each part, as in ({0, 1}, {0, 3})."""
    count = len(claim.weights)
    runs = [words[first : first + count] for first in range(0, len(words), count)]
    if count == 1 or any(tuple(word.weight for word in run) != claim.weights for run in runs):
        return words
    if any(word.mark for run in runs for word in run[:-1]):
        return words
    return [
        run[-1]._replace(segments=tuple(sum(word.segments, ()) for word in run)) for run in runs
    ]


def require_one_weight(words: Sequence[PrintedWord], claim: Parameters | None) -> None:
    weights = [word.weight for word in words]
    [(usual_weight, _)] = Counter(weights).most_common(1)
    usual_bracket = words[weights.index(usual_weight)].bracket
    weight = claim.weight if claim else usual_weight
    for word, own_weight in zip(words, weights, strict=True):
        if word.bracket != usual_bracket and own_weight != usual_weight:
            raise InputError(f"{word} is unlike the other words; mend it, or start the line with %")
    for word, own_weight in zip(words, weights, strict=True):
        if own_weight != weight:
            raise InvalidError(f"the base word {word} has {own_weight} points, not {weight}")


def points_of_words(
    printed: Sequence[PrintedWord], rule: GroupRule, claim: Parameters | None, request: Request
) -> list[list[PrintedPoint]]:
    """The points of each word, with any subscript that the print only implies."""
    texts = {text for word in printed for segment in word.segments for text in segment}
    point_of = {text: PrintedPoint.parse(text) for text in texts}
    if isinstance(rule, ModularRule) and _has_lost_subscripts(texts, rule):
        request.notes.append("a number such as 05 is taken as 0_5, whose subscript was lost")
        point_of |= {
            text: PrintedPoint(int(text[0]), int(text[1:])) for text in texts if text.isdigit()
        }
    if isinstance(rule, ModularRule) and rule.modulus:
        for text, point in point_of.items():
            if isinstance(point.name, int) and point.name < 0:
                point_of[text] = point._replace(name=point.name % rule.modulus)

    words = [
        [[point_of[text] for text in segment] for segment in word.segments] for word in printed
    ]
    if _segments_are_parts(words, rule, claim):
        return [
            [
                PrintedPoint(point.name, part)
                for part, segment in enumerate(word)
                for point in segment
            ]
            for word in words
        ]
    return [[point for segment in word for point in segment] for word in words]


def _has_lost_subscripts(texts: set[str], rule: ModularRule) -> bool:
    """Whether these are points like 0_5 that were copied from a PDF, which gives them as 05."""
    numbers = [text for text in texts if text[0].isdigit()]
    have_two_digits = all(text.isdigit() and len(text) > 1 for text in numbers)
    return rule.modulus <= 10 and have_two_digits and any(text[0] == "0" for text in numbers)


def _segments_are_parts(
    words: Sequence[Sequence[Points]], rule: GroupRule, claim: Parameters | None
) -> bool:
    """Whether each part has its own numbers from 0, as in (0, 1; 0, 3)."""
    shapes = {tuple(map(len, word)) for word in words}
    if len(shapes) > 1 or len(words[0]) == 1 or (claim and shapes != {claim.weights}):
        return False
    by_part = [
        {point for segment in segments for point in segment}
        for segments in zip(*words, strict=True)
    ]
    points = set().union(*by_part)
    if any(point.subscript >= 0 for point in points):
        return False
    if isinstance(rule, ModularRule):
        return all(isinstance(point.name, str) or point.name < rule.modulus for point in points)
    return not rule.generators and len(points) < sum(map(len, by_part))
