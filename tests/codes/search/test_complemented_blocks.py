from itertools import islice, product

import numpy as np
import pytest

from mcwc_search import Code, Parameters, SearchOptions, check_code, search_code
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.codes.search.complemented_blocks.cores import block_layouts
from mcwc_search.codes.search.complemented_blocks.strategy import (
    ComplementedBlocks,
    complemented_blocks,
)
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.codes.search.strategies import heuristics
from mcwc_search.core.progress import silent
from mcwc_search.designs.field import tables


def state_for(spec, **options):
    parameters = Parameters.parse(spec)
    options = SearchOptions(time_limit=3_600, **options)
    return SearchState(parameters, options, quick_bound(parameters), None, silent)


def lines(q, length):
    """The Reed-Solomon code of the polynomials ax + b, whose distance is its length less 1."""
    field = tables(q)
    return np.array(
        [field.plus[field.times[a, :length], b] for a, b in product(range(q), repeat=2)]
    )


@pytest.mark.parametrize(
    ("spec", "q", "size"),
    [
        ("A(16,6,6)", 4, 16 * 4),
        ("A(18,6,9)", 4, 16 * 6),
        ("A(25,8,11)", 5, 25 * 10),
        ("A(44,10,13)", 7, 49 * 6),
        ("A(64,14,20)", 8, 64 * 28),
    ],
)
def test_a_core_is_a_code_and_the_translations_preserve_it(spec, q, size):
    state = state_for(spec)
    [layout] = [layout for layout in block_layouts(state.parameters) if layout.block_size == q]
    outer_words = lines(q, layout.blocks)
    core = layout.core(outer_words)
    check_code(Code(state.parameters, core))
    assert len(core) == layout.core_size(q * q) == size

    group = layout.translations(outer_words, state.rng)
    assert group.order == q * q
    words = set(map(frozenset, core.tolist()))
    for generator in group.generators[:4]:
        assert set(map(frozenset, generator[core].tolist())) == words


def test_a_vector_that_does_not_preserve_the_outer_code_is_no_translation():
    state = state_for("A(25,8,8)")
    [layout] = [layout for layout in block_layouts(state.parameters) if layout.block_size == 5]
    # These are the polynomials with a = 0 or 1, to which only a constant can be added.
    assert layout.translations(lines(5, 5)[:10], state.rng).order == 5


@pytest.mark.parametrize("spec", ["M(2,14,8,5)", "A(68,8,19)", "A(28,8,7)", "A(28,14,13)"])
def test_most_parameters_have_no_layout(spec):
    assert complemented_blocks(state_for(spec)) == []


def test_the_strategy_is_chosen_unless_the_user_wants_no_symmetry():
    def is_chosen(state):
        return any(isinstance(each, ComplementedBlocks) for each in heuristics(state))

    assert is_chosen(state_for("A(28,8,19)"))
    assert not is_chosen(state_for("A(28,8,9)", symmetry=1))


def test_a_hopeless_layout_ends_before_any_search(monkeypatch):
    # Blocks of 5 give a core of at most 25 * 5 words, against 759 from the Golay code.
    state = state_for("A(25,8,8)")
    state.offer(Best(search_code("A(25,8,8)", time_limit=0).certificate.code, {}))
    monkeypatch.delattr(ComplementedBlocks, "_search_outer_code")
    [strategy] = [each for each in complemented_blocks(state) if each._layout.block_size == 5]
    assert not strategy.run(state, state.deadline)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "steps", "size"),
    # The hexacode gives the size in A. E. Brouwer's table. For A(28,8,9) the core has 896 words.
    [("A(24,8,10)", 150, 960), ("A(28,8,9)", 600, 1_350)],
)
def test_the_rounds_find_an_outer_code_and_fill_its_core(spec, steps, size):
    state = state_for(spec)
    strategy = complemented_blocks(state)[0]
    for _ in islice(strategy._steps, steps):
        if state.size >= size:
            break
    check_code(state.best.code)
    assert state.size >= size
