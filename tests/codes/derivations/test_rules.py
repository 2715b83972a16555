import random
from math import comb

import pytest
from support import all_words, is_code

import mcwc_search as mcwc
from mcwc_search import Code, InputError, Parameters, carry, check_code
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.codes.constructions.distance_four.sums import sum_offers
from mcwc_search.codes.constructions.offer import Offer, derived_offer
from mcwc_search.codes.derivations.routes import steps
from mcwc_search.codes.derivations.rules import RULES
from mcwc_search.codes.search.neighbours import extensions
from mcwc_search.core import limits
from mcwc_search.core.parts import Cell

FANO = Code.from_supports(
    Parameters.parse("A(7,4,3)"), [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
)


def random_parameters(rng, u):
    count = rng.randint(1, 3)
    lengths = [rng.randint(2, 3 + 7 // count) for _ in range(count)]
    return Parameters(lengths, [rng.randint(1, n - 1) for n in lengths], 2 * u)


def random_code(parameters, rng):
    """A maximal code, from words in a random order."""
    words, chosen = list(map(set, all_words(parameters))), []
    rng.shuffle(words)
    while words and len(chosen) < 60:
        chosen.append(words[0])
        words = [word for word in words[1:] if len(word & chosen[-1]) <= parameters.overlap]
    return Code.from_supports(parameters, chosen)


@pytest.mark.slow
def test_every_rule_keeps_its_promise():
    rng, used = random.Random(1), set()
    special = [f"A({n},4,4)" for n in (8, 12, 16, 18, 26, 34)] + ["M(5,3,6,1)", "M(7,2,8,1)"] * 3
    drawn = [random_parameters(rng, rng.randint(1, 3)) for _ in range(120)]
    for target in map(Cell.of, [*drawn, *map(Parameters.parse, special)]):
        bound = quick_bound(target.parameters).value
        for rule in RULES.values():
            if choices := [s for s in steps(target, [rule]) if s.sources[0].length < 25]:
                step = rng.choice(choices)
                codes = [random_code(source.parameters, rng) for source in step.sources]
                check_code(code := step.apply(codes))
                assert code.parameters == target.parameters
                assert step.promise(list(map(len, codes))) <= len(code) <= bound, step
                used.add(rule.key)
    assert used == set(RULES)


@pytest.mark.parametrize("spec", ["A(8,4,4)", "M(2,6,4,3)", "T(2,7;3,6;1,3;4)"])
def test_a_rule_keeps_its_promise_on_a_witness(spec):
    found = list(steps(Cell.of(Parameters.parse(spec)), [r for r in RULES.values() if r.witness]))
    for step in found:
        source = next(sum_offers(*step.sources[0]))
        promise = step.promise([source.size])
        witness = step.rule.witness(step, step.in_place(source.witness()), promise)
        code = witness.code(step.target.parameters)
        assert len(code) == promise and is_code(code.parameters, code.words[:60].tolist())
    assert {step.rule.key for step in found} == {"lengthen", "shorten"}


def first_step(spec, rule):
    return next(steps(Cell.of(Parameters.parse(spec)), [RULES[rule]]))


def test_dropping_a_symbol_keeps_the_first_of_the_commonest_as_atlas_entries_expect():
    symbols = [[0, 0, 0], [1, 0, 1], [1, 1, 2], [2, 0, 2], [2, 1, 0]]
    code = Code.from_supports("M(3,3,4,1)", [[a, 3 + b, 6 + c] for a, b, c in symbols])
    dropped = first_step("M(2,3,4,1)", "drop_symbol").apply([code])
    assert dropped.words.tolist() == [[0, 3 + 1], [1, 3 + 2]]


@pytest.mark.parametrize(
    ("spec", "rule"), [("M(8,3,4,1)", "plotkin_sum"), ("M(2,8,2,4)", "product")]
)
def test_a_product_is_offered_as_buildable_exactly_when_it_builds(spec, rule, monkeypatch):
    step = first_step(spec, rule)
    codes = [random_code(source.parameters, random.Random(5)) for source in step.sources]
    assert min(map(len, codes)) > 5

    def offer_from(size):
        return derived_offer(step, [Offer("given", size, lambda code=code: code) for code in codes])

    monkeypatch.setattr(limits, "PRODUCT_POSITIONS", 4 * 4 * 8)
    # The sources have more words than they promise, and all pairs of those would be too many.
    within = offer_from(4)
    check_code(code := within.build())
    assert within.buildable and within.size == len(code) == 16
    past = offer_from(5)
    assert not past.buildable
    with pytest.raises(InputError, match="past the limit"):
        past.build()


def test_quadruples_are_joined_only_up_to_their_limit():
    length = limits.JOINED_QUADRUPLES_LENGTH
    assert first_step(f"A({length},4,4)", "join_quadruples").can_build([1])
    assert not first_step(f"A({length + 4},4,4)", "join_quadruples").can_build([1])


def test_a_split_keeps_its_share_without_any_climbing(monkeypatch):
    monkeypatch.setattr("mcwc_search.codes.derivations.best_cut.CLIMBING_WORK", 0)
    rng = random.Random(2)
    for _ in range(40):
        code = random_code(Parameters.parse("A(10,4,4)"), rng)
        n1 = rng.randint(4, 6)
        w1 = rng.randint(0, 4)
        kept = mcwc.split(code, w1, n1)
        assert len(kept) * comb(10, 4) >= len(code) * comb(n1, w1) * comb(10 - n1, 4 - w1)
        assert is_code(kept.parameters, kept.words.tolist())


def test_a_code_is_carried_anywhere_at_its_distance_or_below():
    rng = random.Random(3)
    for _ in range(150):
        u = rng.randint(1, 3)
        code = random_code(random_parameters(rng, u + rng.randint(0, 1)), rng)
        target = random_parameters(rng, u)
        check_code(carried := carry(code, target))
        assert carried.parameters == target and 0 < len(carried) <= len(code)


@pytest.mark.parametrize(
    ("spec", "appended"),
    [("A(7,4,3)", []), ("A(7,2,3)", []), ("A(10,4,4)", [7]), ("T(3,7;2,5;4)", [7, 8])],
)
def test_kept_words_stay_as_they_are_and_in_order(spec, appended):
    carried = carry(FANO, Parameters.parse(spec), keep=True)
    assert carried.words.tolist() == [word + appended for word in FANO.words.tolist()]


def test_carrying_undoes_what_loses_no_word():
    wide = mcwc.direct_product(FANO, mcwc.complement(FANO))
    for changed in (mcwc.merge(wide), mcwc.lengthen(wide, 0, 0, 3), mcwc.reorder(wide, [1, 0])):
        assert carry(changed, wide.parameters, keep=True).words.tolist() == wide.words.tolist()
    understated = Code(Parameters.parse("A(7,2,3)"), FANO.words)
    assert len(carry(understated, FANO.parameters)) == 7


@pytest.mark.parametrize("spec", ["A(7,4,3)", "A(8,4,4)", "A(9,4,2)"])
def test_the_codes_of_a_neighbour_shorten_to_ours(spec):
    ours, rng = Parameters.parse(spec), random.Random(4)
    [(w, n)], found = ours.parts, list(extensions(ours, 3))
    longer = [(w + ones, n + extra) for extra in (1, 2, 3) for ones in range(extra + 1)]
    assert [place.parameters.parts for place in found] == [[p] for p in longer if 2 * p[0] <= p[1]]
    for place in found:
        shortened = place.converted(code := random_code(place.parameters, rng))
        assert len(shortened) >= place.share * len(code)
        assert is_code(ours, shortened.words.tolist())


def test_a_very_long_part_is_never_tabulated():
    long = mcwc.lengthen(FANO, count=10**11)
    assert mcwc.shorten(long).words.tolist() == FANO.words.tolist()
    assert len(mcwc.shorten(long, bit=1)) == 3


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: carry(FANO, Parameters.parse("A(8,6,3)")), "distance is 4"),
        (lambda: carry(FANO, Parameters.parse("A(6,4,3)"), keep=True), "the best keeps 4"),
        (lambda: carry(FANO, Parameters.parse("A(2,4,3)")), "has no word"),
        (lambda: mcwc.shorten(FANO, part=1), "no part 1"),
        (lambda: mcwc.lengthen(FANO, bit=2), "0 or 1"),
        (lambda: mcwc.lengthen(FANO, count=-1), "by -1"),
        (lambda: mcwc.split(FANO, 4, 5), "no smaller part"),
        (lambda: mcwc.merge(FANO), "no 2 parts"),
        (lambda: mcwc.reorder(FANO, [0, 0]), "each of the parts"),
        (lambda: mcwc.puncture(mcwc.puncture(FANO)), "distance 2"),
        (lambda: mcwc.complement(mcwc.lengthen(FANO, count=10**9)), "past the limit"),
    ],
)
def test_what_cannot_be_done_is_refused_with_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
