"""A caller may change what a function returns, so two results must share no mutable object."""

from dataclasses import fields, is_dataclass

import numpy as np
import pytest

import mcwc_search as mcwc
from mcwc_search.squares.assembly.ingredient_store import shipped_store
from mcwc_search.squares.assembly.steps import block_spec

FANO = mcwc.Code.from_supports(
    mcwc.Parameters.parse("A(7,4,3)"), [[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)]
)
BLOCK = shipped_store().ingredient(block_spec(0, 5)).square
TD = mcwc.transversal_design(5, 4)
CALLS = [
    *(("certify", *pair) for pair in [(9, 17), (17, 9), (4, 4), (1, 1), (41, 41)]),
    ("plan_code", 41, 41),
    ("explain", 41, 41),
    ("explain_code", "A(9,4,3)"),
    ("compute_bounds", "A(9,4,3)"),
    ("transversal_design", 5, 4),
    ("weight_gdd", TD, [(2, 2)] * 20, [BLOCK]),
    ("inflate", FANO, 1),
    ("affine_design", 2, 3, 1),
    ("one_factorisation", 6),
    ("reed_solomon", 4, 5, 2),
    ("find_decomposition", 7, [3]),
    ("code_from_design", mcwc.one_factorisation(6)),
    ("concatenate", [[0], [1]], FANO, 1),
    ("carry", FANO, FANO.parameters),
    ("lengthen", FANO, 0, 0, 0),
    ("merge", FANO, 0, 1),
    ("reorder", FANO, [0]),
]


def changeable(value):
    """The arrays, lists and dictionaries that public fields lead to."""
    if isinstance(value, np.ndarray | list | dict | set):
        yield value
    if is_dataclass(value):
        value = [getattr(value, f.name) for f in fields(value) if not f.name.startswith("_")]
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from changeable(item)


def assert_apart(first, second):
    assert not is_dataclass(first) or first is not second or first.__dataclass_params__.frozen
    for one in changeable(first):
        for other in changeable(second):
            are_arrays = isinstance(one, np.ndarray) and isinstance(other, np.ndarray)
            assert one is not other and not (are_arrays and np.shares_memory(one, other))


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0])
def test_two_calls_share_nothing(call):
    function, arguments = getattr(mcwc, call[0]), call[1:]
    assert_apart(function(*arguments), function(*arguments))


@pytest.mark.slow
@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("spec", ["A(12,4,6)", "A(17,6,5)", "A(8,4,4)", "T(2,9;2,17;6)"])
def test_two_constructed_codes_share_nothing(spec, fresh):
    assert_apart(*(mcwc.search_code(spec, fresh=fresh) for _ in range(2)))


def test_weighting_reads_an_ingredient_anew():
    mine = mcwc.Square(BLOCK.spec, BLOCK.words.copy())
    mcwc.weight_gdd(TD, [(2, 2)] * 20, [mine])
    mine.words[0] = mine.words[1]
    with pytest.raises(mcwc.InvalidError):
        mcwc.weight_gdd(TD, [(2, 2)] * 20, [mine])
