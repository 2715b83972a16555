from itertools import product

import numpy as np
import pytest

from mcwc_search import Parameters, SearchOptions, check_code, verify
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.codes.search.q_ary.coset_unions import CosetUnions
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.core.progress import silent


def unions(spec):
    parameters = Parameters.parse(spec)
    return CosetUnions(
        SearchState(parameters, SearchOptions(), quick_bound(parameters), None, silent)
    )


# The sizes are those of a shortened Hamming or Reed-Solomon code.
@pytest.mark.parametrize(
    ("spec", "size"),
    [
        ("M(7,2,6,1)", 16),
        ("M(5,3,6,1)", 9),
        ("M(5,4,6,1)", 64),
        ("M(4,5,6,1)", 25),
        ("M(4,9,6,1)", 81),
    ],
)
def test_every_trial_gives_a_code_and_some_a_good_one(spec, size):
    search, largest = unions(spec), 0
    for _ in range(60):
        if witness := search.trial():
            check_code(code := witness.code(Parameters.parse(spec)))
            largest = len(code)
    assert largest >= size


def test_the_weights_are_those_of_the_lightest_words():
    search = unions("M(5,4,6,1)")
    for code in filter(None, (search._new_code() for _ in range(40))):
        least = {}
        for word in sorted(product(range(4), repeat=5), key=np.count_nonzero):
            parts = [column[symbol] for column, symbol in zip(code.columns, word, strict=True)]
            least.setdefault(np.bitwise_xor.reduce(parts), np.count_nonzero(word))
        assert code.weights.tolist() == [least[s] for s in range(code.space.size)]
        assert np.array_equal(code.weights[code.symmetry], code.weights)


@pytest.mark.slow
def test_search_finds_a_code_that_is_not_linear_for_complemented_parts(cli):
    assert cli("search", "M(7,4,6,3)", "--fresh", "--size", 512, "-o", "code.json").code == 0
    assert verify("code.json").size >= 512


def test_the_spaces_are_worked_out_again_only_when_the_best_code_grows():
    search = unions("M(5,4,6,1)")
    first_spaces = search.spaces()
    witnesses = list(filter(None, (search.trial() for _ in range(60))))
    assert search.spaces() is first_spaces

    # One coset has 64 words if there are 4^5 / 64 = 4^2 syndromes.
    search._state.offer(Best(witnesses[-1].code(search._state.asked), {}))
    assert search._state.size == 64
    assert (4, 2) in search.spaces() and (4, 2) not in first_spaces
