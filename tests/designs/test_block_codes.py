from collections import Counter
from itertools import combinations
from math import comb

import numpy as np
import pytest

from mcwc_search.designs import geometry, linear_codes
from mcwc_search.designs.block_codes import span
from mcwc_search.designs.hadamard import conference_code, hadamard_code
from mcwc_search.designs.known_codes import known_codes
from mcwc_search.designs.nonlinear_codes import kerdock, nordstrom_robinson_with_tails
from mcwc_search.designs.quadruple_systems import quadruple_system
from mcwc_search.designs.steiner_systems import (
    five_design,
    triple_count,
    triple_packing,
)


def least_weight(code):
    """Of a linear code, whose words are the sums of a word from each half of the basis."""
    basis = code.rows()
    assert code.q ** len(basis) == code.size and basis.shape[1] == code.length
    first, second = (span(half, code.q) for half in np.array_split(basis, 2))
    if code.q == 2:
        first, second = (words @ (1 << np.arange(code.length)) for words in (first, second))
        weights = np.concatenate([np.bitwise_count(first ^ word) for word in second])
    else:
        weights = np.concatenate([(first != word).sum(axis=1) for word in second])
    return weights[1:].min()


def least_distance(words):
    return min((words[:i] != words[i]).sum(axis=1).min() for i in range(1, len(words)))


@pytest.mark.parametrize(
    "code",
    [
        *(linear_codes.quadratic_residue(*key) for key in linear_codes.QUADRATIC_RESIDUE_DISTANCES),
        *map(linear_codes.double_circulant, linear_codes.DOUBLE_CIRCULANT_DISTANCES),
        *(
            linear_codes.bch(*key)
            for key in [(2, 4, 6), (2, 5, 9), (2, 5, 6), (3, 2, 4), (4, 2, 9)]
        ),
        linear_codes.reed_muller(2, 5),
        linear_codes.piret(),
        linear_codes.hamming(3, 3),
    ],
    ids=lambda code: code.name,
)
def test_linear_codes_have_their_distance(code):
    assert least_weight(code) == code.distance


@pytest.mark.parametrize(
    "code",
    [
        kerdock(4),
        kerdock(6),
        *map(nordstrom_robinson_with_tails, (4, 6)),
        *map(hadamard_code, (4, 12, 28, 36, 40, 52)),
        *map(conference_code, (9, 17, 25)),
    ],
    ids=lambda code: code.name,
)
def test_other_codes_have_their_size_and_distance(code):
    words = code.rows()
    assert words.shape == (code.size, code.length)
    masks = words.astype(np.uint64) @ (np.uint64(1) << np.arange(code.length, dtype=np.uint64))
    distances = (np.bitwise_count(masks[:i] ^ masks[i]).min() for i in range(1, len(masks)))
    assert min(distances) == code.distance


def test_the_golay_code_has_the_weights_in_the_textbooks():
    words = linear_codes.quadratic_residue(2, 23).words_at(24, 8)
    assert Counter(words.sum(axis=1).tolist()) == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}


@pytest.mark.parametrize(
    ("q", "length", "distance"),
    [(2, 13, 5), (2, 26, 11), (3, 9, 5), (3, 7, 3), (4, 10, 6), (4, 12, 8)],
)
def test_shortened_and_punctured_codes_keep_their_promise(q, length, distance):
    codes = [c for c in known_codes(q, length, distance) if 1 < c.size_at(length, distance) < 800]
    assert codes
    for code in codes:
        words = code.words_at(length, distance)
        assert words.shape == (code.size_at(length, distance), length) and words.max() < q
        assert least_distance(words) >= distance


def covered(blocks, t):
    """The number of t-sets in the blocks, none of which may lie in two."""
    sets = [chosen for block in blocks.tolist() for chosen in combinations(block, t)]
    assert len(set(sets)) == len(sets) and (np.diff(blocks) > 0).all()
    return len(sets)


def test_triple_packings_are_as_large_as_spencer_showed_possible():
    for n in range(3, 45):
        triples = triple_packing(n)
        assert covered(triples, 2) == 3 * triple_count(n) and triples.max() < n
    assert list(map(triple_count, (10, 11, 16, 17, 23))) == [13, 17, 37, 44, 83]


@pytest.mark.parametrize(
    ("t", "points", "make"),
    [
        *((3, v, quadruple_system(v)) for v in (8, 10, 20, 22, 28)),
        (2, 40, lambda: geometry.projective_flats(3, 3, 1)),
        (2, 64, lambda: geometry.affine_flats(3, 4, 1)),
        (3, 16, lambda: geometry.affine_flats(4, 2, 2)),
        (3, 26, lambda: geometry.circles(2, 5)),
        (3, 28, lambda: geometry.circles(3, 3)),
        (2, 65, lambda: geometry.unital(4)),
        (5, 12, lambda: five_design(6, 11)),
        (5, 28, lambda: five_design(7, 27)),
    ],
)
def test_steiner_systems_cover_every_set_once(t, points, make):
    blocks = make()
    assert covered(blocks, t) == comb(points, t) and blocks.max() == points - 1
