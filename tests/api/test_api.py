import json

import numpy as np
import pytest

import mcwc_search as mcwc


def test_numpy_integers_and_lists_give_the_same_results_as_ints():
    small = mcwc.Parameters([np.int16(301)], [np.uint8(3)], np.int8(4))
    assert small == mcwc.Parameters.parse("A(301,4,3)")
    assert mcwc.compute_bounds(small).upper_bound == 301 * 300 // 6
    assert json.loads(mcwc.certify(*np.array([123, 127], np.int8)).to_json())["size"] == 3873
    options = mcwc.SearchOptions(seed=np.int64(3), symmetry=np.uint8(10))
    found = mcwc.search_square(mcwc.SquareSpec.sas(*np.array([21, 41], np.uint8)), options)
    assert json.loads(found.certificate.to_json())["size"] == 205
    assert len(mcwc.reed_solomon(*np.array([16, 3, 2], np.uint8))) == 256


def test_supports_may_be_sets():
    code = mcwc.Code.from_supports(mcwc.Parameters.parse("A(5,4,3)"), [{0, 1, 2}, {4, 3, 0}])
    assert code.words.tolist() == [[0, 1, 2], [0, 3, 4]]


@pytest.mark.parametrize(
    "call",
    [
        lambda: mcwc.certify(11.0, 13),
        lambda: mcwc.SquareSpec.code(5, 5, -1),
        lambda: mcwc.find_decomposition(5, ()),
        lambda: mcwc.concatenate([[0, 1], [1]], mcwc.certify(5, 5).code, 1),
    ],
)
def test_a_bad_argument_is_an_input_error(call):
    with pytest.raises(mcwc.InputError):
        call()


@pytest.mark.parametrize("kind", [np.uint8, bool, float, object])
def test_a_code_returns_from_its_matrix(kind):
    code = mcwc.certify(9, 17).code
    matrix = code.to_matrix()
    assert [set(np.flatnonzero(row)) for row in matrix] == list(map(set, code.words))
    assert (mcwc.Code.from_matrix(code.parameters, matrix.astype(kind)).words == code.words).all()
    assert mcwc.Code.from_matrix("A(4,4,2)", []).to_matrix().shape == (0, 4)


@pytest.mark.parametrize(
    "matrix, cause",
    [
        ([[1, 1, 0]], "needs rows of 4"),
        ([1, 1, 0, 0], "needs rows of 4"),
        ([[1, 1, 0, 0], [1]], "differ in length"),
        ([[2, 0, 0, 1]], "only the numbers 0 and 1"),
        ([list("1100")], "only the numbers 0 and 1"),
        ([[1, 1, 0, float("nan")]], "only the numbers 0 and 1"),
        ([[1, 1, 0, 0], [1, 1, 1, 0]], "word 1 has weight 3"),
    ],
)
def test_a_matrix_that_does_not_fit_is_refused(matrix, cause):
    with pytest.raises(mcwc.McwcError, match=cause):
        mcwc.Code.from_matrix("A(4,4,2)", matrix)


def test_each_public_object_shows_itself_in_one_short_line():
    certificate = mcwc.certify(43, 85)
    bounds = mcwc.compute_bounds("A(16,6,6)")
    objects = [
        certificate,
        certificate.code,
        mcwc.Square.from_code(mcwc.SquareSpec.sas(43, 85), certificate.code),
        mcwc.SearchResult("optimal", certificate),
        bounds,
        bounds.upper["lp"],
        mcwc.plan_code(167, 333),
        mcwc.transversal_design(5, 7),
        mcwc.one_factorisation(20),
        mcwc.SquareSpec.sfs("(4,2)^9"),
        mcwc.Parameters.parse("M(100,4,6,1)"),
        mcwc.SearchOptions(),
        mcwc.Progress("working"),
    ]
    for shown in map(repr, objects):
        assert len(shown) <= 120 and shown.isprintable(), shown
    assert repr(certificate) == "<Certificate T(2,43;2,85;6), size 892, optimal>"
