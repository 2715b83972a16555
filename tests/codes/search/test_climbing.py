import random

import pytest
from support import is_code

from mcwc_search import Code, Parameters, SearchOptions, check_code
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.codes.search import climbing
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.progress import silent


def climbed(parameters, steps, kept=()):
    state = SearchState(parameters, SearchOptions(), quick_bound(parameters), None, silent)
    state.keep(Code.from_supports(parameters, kept), {})
    climb = climbing._climb(state)
    size = climbing.KERNEL(climb, 0, len(kept), steps)
    return [sorted(word) for word in climb.words[:size].tolist()]


def test_a_climb_is_a_code_and_moves_no_kept_word():
    rng, cases = random.Random(5), 0
    while cases < 40:
        lengths = [rng.randint(2, 9) for _ in range(rng.randint(1, 3))]
        weights = [rng.randint(0, n // 2) for n in lengths]
        parameters = Parameters(lengths, weights, rng.choice((2, 4, 6)))
        if climbing.can_climb(parameters):
            cases += 1
            kept = climbed(parameters, 3)
            words = climbed(parameters, 300, kept)
            assert words[: len(kept)] == kept and is_code(parameters, words), parameters


@pytest.mark.parametrize(("spec", "size"), [("A(31,4,3)", 155), ("T(1,15;2,21;2,26;6)", 1600)])
def test_it_packs_tightly(spec, size):
    parameters = Parameters.parse(spec)
    check_code(code := Code.from_supports(parameters, climbed(parameters, 300_000)))
    assert len(code) >= size
