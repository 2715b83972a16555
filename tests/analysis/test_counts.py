"""The distances and the strength, against their definitions and against well-known designs."""

import random
from collections import Counter, defaultdict
from itertools import combinations

import numpy as np
import pytest
from tiny_codes import TINY_SPECS, random_code

import mcwc_search as mcwc
from mcwc_search.analysis import counts
from mcwc_search.analysis.counts import design_strength, distance_counts, position_uses


def strength_by_definition(code):
    parameters = code.parameters
    words = list(map(set, code.words.tolist()))
    for t in range(1, parameters.weight + 1):
        counts_of_type = defaultdict(set)
        for subset in map(set, combinations(range(parameters.length), t)):
            type_ = tuple(len(subset & set(span)) for span in parameters.spans)
            counts_of_type[type_].add(sum(subset <= word for word in words))
        if any(len(found) > 1 for found in counts_of_type.values()):
            return t - 1
    return parameters.weight if words else 0


@pytest.mark.parametrize("spec", TINY_SPECS)
def test_the_counts_are_those_of_the_definitions(spec, monkeypatch):
    # With so small a block, these codes have several.
    monkeypatch.setattr(counts, "_BLOCK", 3)
    rng = random.Random(spec)
    for size in [0, 1, 2, 100, *[None] * 8]:
        code = random_code(spec, rng, size)
        bits = code.to_matrix()
        distances = Counter(int((x != y).sum()) for x, y in combinations(bits, 2))
        assert distance_counts(code) == distances
        assert position_uses(code) == bits.sum(axis=0).tolist()
        assert design_strength(code, distances) == strength_by_definition(code)


@pytest.mark.parametrize(
    ("spec", "strength"),
    [("A(7,4,3)", 2), ("A(7,4,4)", 2), ("A(16,4,4)", 3), ("A(24,8,8)", 5), ("M(4,4,4,1)", 3)],
)
def test_the_strength_of_well_known_designs(spec, strength):
    code = mcwc.search_code(spec).certificate.code
    assert design_strength(code, distance_counts(code)) == strength


def test_the_distances_of_the_octads():
    # Each of the 759 octads meets 280 others in four points, 448 in two, and 30 in none.
    code = mcwc.search_code("A(24,8,8)").certificate.code
    assert distance_counts(code) == {8: 759 * 140, 12: 759 * 224, 16: 759 * 15}


def test_an_overlap_may_be_past_255():
    code = mcwc.Code("A(301,2,300)", np.array([range(300), range(1, 301)], np.uint64))
    assert distance_counts(code) == {2: 1}
    assert position_uses(code) == [1, *[2] * 299, 1]
