from itertools import combinations

import pytest
from support import is_code

from mcwc_search import (
    Code,
    InvalidError,
    Parameters,
    code_from_decomposition,
    concatenate,
    find_decomposition,
    reed_solomon,
)


@pytest.mark.parametrize(
    ("q", "length", "dimension"), [(5, 3, 2), (7, 8, 2), (4, 6, 3), (9, 10, 2), (3, 4, 3)]
)
def test_reed_solomon_codes_are_mds(q, length, dimension):
    words = reed_solomon(q, length, dimension)
    assert len(words) == q**dimension
    assert min((x != y).sum() for x, y in combinations(words, 2)) == length - dimension + 1


def test_a_false_outer_distance_is_caught():
    inner = Code.from_supports(Parameters.parse("A(4,2,2)"), [[0, 1], [0, 2], [1, 2]])
    assert len(concatenate(reed_solomon(3, 4, 2), inner, 3)) == 9
    with pytest.raises(InvalidError):
        concatenate(reed_solomon(3, 4, 2), inner, 4)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "weights"), [(13, (3,)), (25, (3, 2)), (9, (2, 1)), (21, (2, 2))])
def test_decompositions_with_unequal_weights_and_in_other_groups(n, weights):
    copies = find_decomposition(n, weights, time_limit=60)
    code = code_from_decomposition(n, copies)
    assert is_code(code.parameters, code.words.tolist())
    for broken in (copies[1:], [copies[1], *copies[1:]]):
        with pytest.raises(InvalidError):
            code_from_decomposition(n, broken)
