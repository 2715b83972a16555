"""Translates of the Goethals and Preparata codes: their counts, their words, and their entries."""

from itertools import combinations

import numpy as np
import pytest

from mcwc_search import compute_bounds, search_code, verify
from mcwc_search.atlas.origins import construction_origin, origin_offer
from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.goethals import family
from mcwc_search.codes.constructions.goethals.counting import TranslateCounter
from mcwc_search.codes.constructions.goethals.family import goethals_offers, most_hoped
from mcwc_search.codes.constructions.goethals.fitting import fit_to_halves
from mcwc_search.codes.constructions.planner import plan
from mcwc_search.core import limits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Record
from mcwc_search.designs.goethals_codes import PairTranslate


def cell_of(spec):
    return Cell.of(Parameters.parse(spec))


def rebuilt(spec, found):
    origin = {"construction": "goethals", "name": "stored", "found": found}
    return origin_offer(Record(origin, "the origin"), cell_of(spec), found["size"], {}).build()


# These are the sizes in A. E. Brouwer's table, and for A(64,8,8) that of J. Boisclair.
@pytest.mark.parametrize(
    ("spec", "size"),
    [("A(64,6,6)", 41_664), ("A(63,6,5)", 3_906), ("A(63,8,7)", 10_323), ("A(64,8,8)", 82_584)],
)
def test_the_counts_are_the_published_sizes(spec, size):
    assert [offer.size for offer in goethals_offers(*cell_of(spec))] == [size]


@pytest.mark.parametrize(
    "spec",
    ["A(63,6,5)", "A(41,8,6)", "A(70,6,4)", "M(2,32,6,2)", "T(3,17;4,21;8)", "T(2,40;3,45;6)"],
)
def test_the_words_are_a_code_of_the_counted_size(spec):
    cell = cell_of(spec)
    [offer] = goethals_offers(*cell)
    check_code(code := offer.build())
    assert len(code) == offer.size and code.parameters == cell.parameters


@pytest.mark.parametrize("distance", [6, 8])
def test_the_counts_are_those_of_a_plain_listing(distance):
    fitting = fit_to_halves(((4, 37),), distance // 2)
    powers = fitting.code.powers
    x_elements, y_elements = fitting.elements
    words = np.array(list(combinations(range(37), 4)))
    in_x = words < len(x_elements)
    elements = np.array([*x_elements, *y_elements])[words]
    x_sums = np.bitwise_xor.reduce(elements * in_x, axis=1)
    differences = np.bitwise_xor.reduce(elements, axis=1)
    power_sums = np.bitwise_xor.reduce(powers[elements], axis=1)
    counter = TranslateCounter(fitting)
    for parity, difference in [(0, 0), (1, 1), (0, 13)]:
        chosen = (in_x.sum(axis=1) % 2 == parity) & (differences == difference)
        counts = counter._counts(parity, difference)
        for shift in range(32):
            totals = power_sums[chosen] ^ powers[x_sums[chosen] ^ shift]
            assert np.array_equal(counts[:, shift], np.bincount(totals, minlength=len(counts)))


def test_any_translate_is_a_code():
    rng = np.random.default_rng(0)
    for spec, totals in [("A(45,6,5)", 32), ("A(40,8,7)", 1_024)] * 2:
        fitting = fit_to_halves(*cell_of(spec))
        translate = PairTranslate(*rng.integers([2, 32, 32, totals]).tolist())
        code = rebuilt(spec, {**translate._asdict(), "size": 1})
        check_code(code)
        assert len(code) > fitting.average_size / 2


def test_an_entry_is_rebuilt_without_choosing_again(monkeypatch):
    [offer] = goethals_offers(*cell_of("A(50,6,5)"))
    origin = construction_origin("goethals", offer)
    monkeypatch.delattr(family, "_best_translate")
    assert np.array_equal(rebuilt("A(50,6,5)", origin["found"]).words, offer.build().words)


@pytest.mark.parametrize(
    ("spec", "change", "message"),
    [
        ("A(50,6,5)", {"total": 32}, "total of the translate must lie in 0..31"),
        ("A(50,6,5)", {"parity": 2}, "parity of the translate must lie in 0..1"),
        ("A(50,10,6)", {}, "neither the Goethals nor the Preparata code fits"),
    ],
)
def test_a_false_entry_is_refused(spec, change, message):
    found = {"parity": 0, "difference": 0, "shift": 0, "total": 0, "size": 1}
    with pytest.raises(InputError, match=message):
        rebuilt(spec, found | change)


@pytest.mark.parametrize("spec", ["A(32,8,8)", "A(64,10,8)", "M(3,20,6,2)", "A(64,6,20)"])
def test_nothing_is_offered_where_the_codes_do_not_suit(spec):
    assert most_hoped(*cell_of(spec)) == 0 and not list(goethals_offers(*cell_of(spec)))


def test_the_planner_counts_nothing_where_the_family_cannot_win(monkeypatch):
    monkeypatch.delattr(family, "_best_translate")
    assert "goethals" not in plan(cell_of("A(60,8,5)"))


def test_the_heaviest_witness_is_within_the_limits():
    [offer] = goethals_offers(*cell_of("A(55,8,11)"))
    assert sum(step.work() for step in offer.witness().steps()) <= limits.WITNESS_WORK


@pytest.mark.slow
@pytest.mark.parametrize(("spec", "size"), [("A(63,8,7)", 10_323), ("A(56,6,7)", 113_584)])
def test_the_commands_use_the_family(spec, size, tmp_path):
    assert compute_bounds(spec, fresh=True).lower["goethals"].value == size
    search_code(spec, time_limit=0, fresh=True).certificate.save(tmp_path / "code.json")
    assert verify(tmp_path / "code.json").size == size
