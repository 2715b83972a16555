"""The exhaustive search misses no code, and claims nothing when it does not finish."""

import json
import random
from itertools import combinations, permutations, product

import pytest

from mcwc_search import InputError, InvalidError, Parameters, search_code, verify
from mcwc_search.bounds.exhaustion import checking, classes, extension
from mcwc_search.bounds.exhaustion.classes import ExhaustiveSearch, OverworkedError
from mcwc_search.certificates.upper_bounds import check_bound
from mcwc_search.checks.methods import Exhaustion
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import require_time

WORK = 10**10


def random_splits(parts, rng):
    parts, splits = list(parts), []
    for _ in range(rng.randrange(sum(n for _, n in parts))):
        if free := [part for part, (w, n) in enumerate(parts) if 0 < w < n]:
            part, bit = rng.choice(free), rng.randrange(2)
            parts[part] = parts[part][0] - bit, parts[part][1] - 1
            splits.append((part, bit))
    return tuple(splits)


def codes_by_size(parameters):
    """Every code, as a set of masks."""
    choices = [
        [sum(1 << p for p in chosen) for chosen in combinations(span, weight)]
        for span, weight in zip(parameters.spans, parameters.weights, strict=True)
    ]
    words = [sum(pieces) for pieces in product(*choices)]
    codes = {frozenset()}
    while codes:
        codes = {
            code | {word}
            for code in codes
            for word in words
            if all((word ^ other).bit_count() >= parameters.distance for other in code)
        }
        yield codes


def reordered(codes, parameters):
    orders = [sum(order, ()) for order in product(*map(permutations, parameters.spans))]
    return {
        frozenset(sum((word >> p & 1) << q for p, q in enumerate(order)) for word in code)
        for code in codes
        for order in orders
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec", ["A(6,4,3)", "T(1,3;2,4;4)", "T(1,2;2,5;4)", "T(2,4;2,5;6)", "M(3,3,4,1)"]
)
def test_the_classes_stand_for_every_code_whatever_the_splits(spec):
    cell, rng = Cell.of(Parameters.parse(spec)), random.Random(spec)
    for size, every_code in enumerate(codes_by_size(cell.parameters), 1):
        for _ in range(3):
            listed = ExhaustiveSearch(*cell, random_splits(cell.parts, rng), WORK).codes(size)
            assert reordered(listed.tolist(), cell.parameters) == every_code, size


# From A. E. Brouwer's table of constant-weight codes.
@pytest.mark.parametrize(
    ("n", "d", "w", "largest"),
    [(9, 4, 4, 18), (11, 6, 4, 6), (12, 6, 5, 12), (13, 6, 5, 18), (16, 8, 7, 16), (19, 10, 8, 12)],
)
def test_it_finds_the_published_size_and_no_more(n, d, w, largest):
    search = ExhaustiveSearch(((w, n),), d // 2, ((0, 1),) * w, WORK)
    assert len(search.codes(largest, most=1)) == 1
    assert len(search.codes(largest + 1)) == 0


def test_running_out_of_work_refutes_nothing():
    with pytest.raises(OverworkedError):
        ExhaustiveSearch(((5, 13),), 3, ((0, 1),), 10**6).codes(19)


def test_pauses_change_neither_the_codes_nor_the_work(monkeypatch):
    def listed():
        search = ExhaustiveSearch(((4, 9),), 2, ((0, 1), (0, 0)), WORK)
        return search.codes(17).tolist(), search.work_left

    codes, work_left = listed()
    monkeypatch.setattr(classes, "_WORK_PER_CALL", 20_000)
    assert codes
    assert listed() == (codes, work_left)


def test_a_full_stack_refutes_nothing(monkeypatch):
    monkeypatch.setattr(extension, "_STACKED_CANDIDATES", 100)
    with pytest.raises(OverworkedError, match="memory"):
        ExhaustiveSearch(((3, 9),), 2, (), WORK).codes(12)


def test_a_search_out_of_time_keeps_its_code_and_claims_no_optimum(monkeypatch):
    monkeypatch.setattr(checking, "_repeated", set())
    monkeypatch.setattr(classes, "require_time", lambda deadline: require_time(deadline - 3600))
    result = search_code("A(13,6,5)")
    assert (result.status, result.certificate.size) == ("found", 18)
    assert result.certificate.upper_bound > 18


@pytest.mark.parametrize("splits", [(), ((0, 1),)])
def test_a_distance_past_64_bits_leaves_one_word(splits):
    search = ExhaustiveSearch(((5, 13),), 10**20, splits, WORK)
    assert (len(search.codes(1)), len(search.codes(2))) == (1, 0)


def claim(value=18, refuted=19, splits=((0, 1),) * 3):
    """By default, a true bound for A(13,6,5)."""
    return UpperBound(value, "exhaustion", evidence=Exhaustion(refuted, splits))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"value": 17}, "stated as 17"),
        ({"value": 17, "refuted": 18}, "finds a code"),
        ({"value": 0, "refuted": 1}, "finds a code"),
        ({"value": -1, "refuted": 0}, "must say what size"),
        ({"splits": ((1, 1),)}, "names no free position"),
        ({"splits": ((-1, 1),)}, "names no free position"),
        ({"splits": ((0, 2),)}, "names no free position"),
        ({"splits": ((0, 1),) * 6}, "names no free position"),
    ],
)
def test_a_false_claim_is_refused(change, cause):
    with pytest.raises(InvalidError, match=cause):
        check_bound(Parameters.parse("A(13,6,5)"), claim(**change))


@pytest.mark.parametrize(
    ("spec", "refuted"), [("A(63,6,3)", 22), ("A(30,6,15)", 19), ("A(13,6,5)", 10**9)]
)
def test_a_search_past_the_limits_is_not_begun(spec, refuted):
    with pytest.raises(InputError, match="past the limit"):
        check_bound(Parameters.parse(spec), claim(refuted=refuted))


def test_a_search_that_does_not_end_is_no_verdict(monkeypatch):
    monkeypatch.setattr(limits, "EXHAUSTION_WORK", 10**6)
    with pytest.raises(InputError, match="past the limit on its work"):
        check_bound(Parameters.parse("A(13,6,5)"), claim(splits=()))


def test_its_certificate_is_of_version_2(tmp_path):
    search_code("A(13,6,8)").certificate.save(path := tmp_path / "code.json")
    fields = json.loads(path.read_text())
    assert (fields["format_version"], fields["upper_bound"]["method"]) == (2, "exhaustion")
    assert (verify(path).status, verify(path).size) == ("optimal", 18)
    path.write_text(json.dumps(fields | {"format_version": 1}))
    with pytest.raises(InputError, match="version 1 has no bound"):
        verify(path)
