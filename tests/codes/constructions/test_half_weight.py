"""Long words of half weight: the sizes are counted or proved, and a stored choice is rebuilt."""

import hashlib
import random

import numpy as np
import pytest

from mcwc_search import compute_bounds, explain_code, search_code
from mcwc_search.atlas.origins import construction_origin, origin_offer
from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.half_weight import search
from mcwc_search.codes.constructions.half_weight.fitting import fittings
from mcwc_search.codes.constructions.half_weight.listing import FittedCode
from mcwc_search.codes.constructions.half_weight.search import half_weight_offers
from mcwc_search.codes.constructions.offer import cut_down
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Record


def cell_of(spec):
    return Cell.of(Parameters.parse(spec))


def rebuilt(cell, found):
    origin = {"construction": "half_weight", "name": "stored", "found": found}
    return origin_offer(Record(origin, "the origin"), cell, found["size"], {}).build()


@pytest.mark.parametrize(("spec", "size"), [("M(2,32,28,16)", 1_504), ("M(4,16,28,8)", 960)])
def test_the_kerdock_code_gives_the_known_sizes(spec, size):
    [offer] = half_weight_offers(*cell_of(spec))
    check_code(code := offer.build())
    assert offer.size == len(code) == size and str(code.parameters) == spec


@pytest.mark.slow
def test_the_commands_use_the_family():
    spec = "M(2,32,28,16)"
    assert compute_bounds(spec).lower["half_weight"].value == 1_504
    assert "Kerdock" in explain_code(spec)["construction"]["construction"]
    assert search_code(spec, time_limit=0).certificate.size == 1_504


@pytest.mark.parametrize(
    "spec", ["M(2,32,28,16)", "M(3,21,26,10)", "T(15,30;16,40;24)", "M(2,63,56,31)", "A(64,32,32)"]
)
def test_the_count_is_that_of_a_plain_listing(spec):
    rng = np.random.default_rng(1)
    small = [fitting for fitting in fittings(*cell_of(spec)) if fitting.code.dimension <= 15]
    assert small
    for fitting in small:
        words = fitting.code.leaders()
        for row in fitting.code.basis():
            words = np.vstack([words, words ^ row])
        in_heads = np.concatenate(fitting.heads)
        words = words[~np.delete(words, in_heads, axis=1).any(axis=1)]
        code = FittedCode(fitting, most_rank=20)
        for translate in rng.permutation(search._translates_to_try(fitting)[:50])[:3]:
            fits = np.ones(len(words), bool)
            for head, window in zip(fitting.heads, fitting.windows, strict=True):
                weights = (words ^ translate)[:, head].sum(axis=1)
                fits &= (window.least <= weights) & (weights <= window.most)
            assert code.count(translate) == fits.sum() == len(code.first_words(translate, 10**6))


def test_the_average_is_the_mean_over_the_translates_of_the_right_parity():
    # For the extended Hamming code there are few enough cosets to count them all.
    cell = cell_of("M(2,32,4,16)")
    [offer] = half_weight_offers(*cell)
    assert "average translate of the extended BCH code [64,57,4]" in offer.name
    assert offer.size == -(-(601_080_390**2) // 64) and not offer.buildable


def random_cell(rng):
    count = rng.choice((1, 2, 2, 3, 4, 5, 8))
    n = rng.choice((64, 64, 128, 256, 512)) // count + rng.choice((0, 0, -1, -2, -5, 1, 4))
    lengths = [n + rng.choice((0, 0, 0, 0, 1, -2)) for _ in range(count)]
    weights = [length // 2 - rng.choice((0, 0, 0, 1)) for length in lengths]
    distance = int(sum(lengths) * rng.uniform(0.3, 0.47))
    return Cell.of(Parameters(lengths, weights, distance))


@pytest.mark.slow
def test_every_offer_builds_what_it_promises_and_is_rebuilt_from_what_it_stores():
    rng, whole_codes, changes = random.Random(27), 0, set()
    for cell in (random_cell(rng) for _ in range(40)):
        for offer in half_weight_offers(*cell):
            part = cut_down(cell, offer, 2_000)
            check_code(code := part.build())
            assert len(code) == part.size and code.parameters == cell.parameters
            assert part.size >= min(offer.size, 2_000) or not offer.buildable
            if offer.size <= 20_000:
                found = construction_origin("half_weight", offer)["found"]
                assert len(whole := offer.build()) == offer.size and np.array_equal(
                    rebuilt(cell, found).words, whole.words
                )
                whole_codes += 1
            changes |= {word for word in ("shortened", "punctured", "tails") if word in offer.name}
    assert whole_codes > 12 and len(changes) == 3


# For each cell: the code, the heads, the punctures and the rank.
STORED_CHOICES = {
    "M(2,32,28,16)": ("Kerdock code (64,2^12,28)", [[0, 32], [32, 64]], [0, 0], 5),
    "T(15,30;16,40;22)": ("Delsarte-Goethals code (64,2^17,24)", [[0, 31], [32, 64]], [1, 0], 6),
    "A(128,56,64)": ("extended BCH code [128,15,56]", [[0, 128]], [0], 10),
    "M(2,128,112,64)": ("dual BCH code [256,17,112]", [[0, 128], [128, 256]], [0, 0], 9),
    "A(64,16,32)": ("Reed-Muller code [64,22,16]", [[0, 64]], [0], 10),
}
DIGESTS = ["33cd6c0723ab", "95680c5c23ca", "8991f64422d6", "0d73070e3d2c", "a56a41579c64"]


def test_a_stored_choice_always_gives_the_same_words():
    digests = []
    for spec, (name, heads, punctures, rank) in STORED_CHOICES.items():
        found = {"code": f"the {name}", "heads": heads, "punctures": punctures, "rank": rank}
        found |= {"translate": list(range(3, heads[-1][1], 4)), "size": 10**5}
        check_code(code := rebuilt(cell_of(spec), found))
        assert len(code) > 100
        digests.append(hashlib.sha256(code.words.astype("<u2").tobytes()).hexdigest()[:12])
    assert digests == DIGESTS


@pytest.mark.parametrize(
    "damage",
    [
        {"code": "the Golay code"},
        {"heads": [[0, 32]]},
        {"heads": [[0, 33], [32, 64]]},
        {"heads": [[0, 32], [40, 72]]},
        {"heads": [[0, 0], [32, 64]]},
        {"punctures": [0, -1]},
        {"punctures": [10**9, 0]},
        {"rank": 60},
        {"translate": [64]},
    ],
)
def test_a_damaged_choice_is_refused(damage):
    cell = cell_of("M(2,32,28,16)")
    [offer] = half_weight_offers(*cell)
    with pytest.raises(InputError):
        rebuilt(cell, offer.found | damage)


def test_nothing_is_counted_where_the_family_cannot_win(monkeypatch):
    monkeypatch.setattr(search, "_race", None)
    for spec in (
        "T(2,16;3,22;8)",
        "M(3,40,10,2)",
        "M(2,20,12,8)",
        "A(400,20,40)",
        "A(9000,8,4500)",
    ):
        assert not list(half_weight_offers(*cell_of(spec)))
    cell = cell_of("M(2,32,28,16)")
    [token] = half_weight_offers(*cell, effort=0.01)
    assert token.size <= 1_504 <= search.most_hoped(*cell) <= 4_096
