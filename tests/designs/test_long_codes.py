"""The long binary codes have the sizes and distances that they state."""

from itertools import islice

import numpy as np
import pytest

from mcwc_search.core.compact.masks import pack_bits
from mcwc_search.designs.linear_codes import bch
from mcwc_search.designs.long_codes import chains


def coset_leaders(code):
    """One word from each coset of RM(1,k)."""
    words = code.leaders()
    for row in islice(code.basis(), code.length.bit_length(), None):
        words = np.vstack([words, words ^ row])
    return words


def least_coset_weight(words):
    """The least weight of any of the words plus an affine function."""
    points = np.arange(words.shape[1])
    hadamard = 1 - 2 * (np.bitwise_count(points[:, None] & points) % 2).astype(np.float32)
    spectrum = (1 - 2 * words.astype(np.float32)) @ hadamard
    return (words.shape[1] - np.abs(spectrum).max(initial=0)) / 2


def rank(rows):
    pivots = {}
    for row in pack_bits(np.array(rows)).tolist():
        while row.bit_length() in pivots:
            row ^= pivots[row.bit_length()]
        if row:
            pivots[row.bit_length()] = row
    return len(pivots)


@pytest.mark.parametrize("k", range(6, 11))
def test_the_small_linear_codes_have_their_distance(k):
    small = [code for chain in chains(k) for code in chain if code.dimension <= min(22, k + 14)]
    linear = [code for code in small if len(code.leaders()) == 1]
    assert len(linear) >= 5
    for code in linear:
        assert least_coset_weight(coset_leaders(code)[1:]) >= code.distance, code.name


@pytest.mark.parametrize("k", [6, 8, 10])
def test_the_kerdock_and_delsarte_goethals_codes_have_their_distance(k):
    rng = np.random.default_rng(k)
    for code in chains(k)[0]:
        leaders, rows = code.leaders(), np.array(list(code.basis()), np.float32)
        first, second = rng.integers(len(leaders), size=(2, 2_000))
        messages = rng.integers(2, size=(2_000, len(rows))).astype(np.float32)
        differences = leaders[first] ^ leaders[second] ^ (messages @ rows).astype(np.uint8) % 2
        in_other_cosets = (first != second) | messages[:, k + 1 :].any(axis=1)
        assert least_coset_weight(differences[in_other_cosets]) >= code.distance, code.name


@pytest.mark.parametrize("k", [6, 7, 8])
def test_each_basis_gives_the_stated_dimension(k):
    for chain in chains(k):
        for code in (chain[0], chain[len(chain) // 2], chain[-1]):
            words = len(code.leaders()) * 2 ** rank(list(code.basis()))
            assert words == 2**code.dimension, code.name


def test_the_bch_codes_are_those_of_the_cyclic_construction():
    for k in range(6, 11):
        ours = [code.name for chain in chains(k) for code in chain if "extended" in code.name]
        cyclic = {bch(2, k, distance).name for distance in range(4, 2 ** (k - 1) + 1, 2)}
        assert set(ours[:-1]) == cyclic
