"""The check of the words, against Hamming distances that are worked out from the definition."""

import random
from types import SimpleNamespace

import numpy as np
import pytest
from support import DATA, all_words, is_code

from mcwc_search import Code, InputError, InvalidError, Parameters, certify, check_code
from mcwc_search.checks import clashes
from mcwc_search.checks.words import is_checkable
from mcwc_search.core import limits
from mcwc_search.core.progress import silent

PUBLISHED = sorted((DATA / "published-codes").iterdir())


def accepts(parameters, supports):
    try:
        check_code(Code.from_supports(parameters, supports))
    except InvalidError:
        return False
    return True


def test_the_published_codes_pass_and_their_mutants_agree_with_hamming_distance():
    assert len(PUBLISHED) == 30
    rng = random.Random(1)
    for path in PUBLISHED:
        parameters = Parameters.weight_four(*map(int, path.stem.split("_")[1:]))
        words = [list(map(int, line.split())) for line in path.read_text().splitlines()]
        assert accepts(parameters, words) and is_code(parameters, words)
        for _ in range(4):
            mutant = [list(word) for word in words]
            rng.choice(mutant)[rng.randrange(4)] = rng.randrange(parameters.length + 1)
            assert accepts(parameters, mutant) == is_code(parameters, mutant)


def test_each_method_agrees_with_hamming_distance_on_random_words():
    rng, verdicts = random.Random(2), set()
    for _ in range(600):
        lengths = tuple(rng.randint(1, 8) for _ in range(rng.randint(1, 3)))
        weights = tuple(rng.randint(0, min(n, 3)) for n in lengths)
        parameters = Parameters(lengths, weights, rng.randint(1, 2 * sum(weights) + 2))
        words = [
            [
                p
                for span, w in zip(parameters.spans, weights, strict=True)
                for p in rng.sample(span, w)
            ]
            for _ in range(rng.randint(0, 5))
        ]
        verdicts.add(valid := is_code(parameters, words))
        assert accepts(parameters, words) == valid
        if len(words) > 1 and parameters.overlap >= 0:
            array = Code.from_supports(parameters, words).words
            assert (not clashes.sort_subsets(array, parameters.overlap, print)) == valid
            assert (not clashes.compare_all(array, parameters.overlap, print)) == valid
    assert verdicts == {True, False}


def test_a_clash_between_far_apart_words_names_both():
    code = certify(401, 601).code
    words = code.words.copy()
    words[-1] = words[3]
    with pytest.raises(InvalidError, match=f"words 3 and {len(words) - 1} are the same word"):
        check_code(Code(code.parameters, words))


def test_a_large_dense_code_is_checked_by_subsets():
    parameters = Parameters.parse("A(20,2,4)")
    assert accepts(parameters, words := all_words(parameters))
    assert not accepts(parameters, [*words, words[7]])


@pytest.mark.parametrize(
    "words", [[[1, 0]], [[1, 1]], [[0, 4]], [[-1, 2]], [[0.0, 1.0]], [[0, 1, 2]]]
)
def test_arrays_that_are_not_supports_are_refused(words):
    with pytest.raises(InvalidError):
        check_code(Code(Parameters.parse("A(4,2,2)"), np.array(words)))


def test_a_position_does_not_wrap_round_into_range():
    assert not accepts(Parameters.parse("A(4,2,2)"), [[0, 257]])


@pytest.mark.parametrize("text", ["T(2,9;2,17;6)", " t ( 2, 9 ; 2 ,17; 6 ) ", "MCWC(2,9;2,17;6)"])
def test_spec_takes_any_case_and_spacing(text):
    assert Parameters.parse(text) == Parameters((9, 17), (2, 2), 6)


@pytest.mark.parametrize(
    "text",
    ["", "T(6)", "T(2,9,2,17,6)", "A(1 6,6,4)", "A(16,0,4)", "M(0,4,4,2)", "M(99999999999,4,4,2)"],
)
def test_a_bad_spec_is_refused(text):
    with pytest.raises(InputError):
        Parameters.parse(text)


def test_a_clash_is_found_in_whichever_pass_it_falls(monkeypatch):
    monkeypatch.setattr(clashes, "SUBSETS_IN_A_PASS", 500)
    words = all_words(Parameters.parse("A(13,4,5)"))
    code = [word for word in words if sum(word) % 13 == 0]
    assert not clashes.sort_subsets(np.array(code), 3, silent)
    for word in random.Random(3).sample(words, 40):
        close = {i for i, other in enumerate(code) if len(set(word) & set(other)) > 3}
        clash = clashes.sort_subsets(np.array([*code, word]) + 10**11, 3, silent)
        assert (clash[0] in close and clash[1] == len(code)) if close else not clash


def test_fingerprints_that_agree_by_chance_are_no_clash(monkeypatch):
    honest = np.random.default_rng
    blind = SimpleNamespace(integers=lambda _, size, dtype: np.zeros(size, dtype))
    monkeypatch.setattr(np.random, "default_rng", lambda seed: honest(seed) if seed else blind)
    assert clashes.sort_subsets(np.array([[0, 1, 2], [0, 3, 4]]), 1, silent) is None
    assert clashes.sort_subsets(np.array([[0, 1, 2], [0, 3, 4], [3, 4, 5]]), 1, silent) == (1, 2)


def test_what_is_called_checkable_is_checked(monkeypatch):
    monkeypatch.setattr(limits, "SORTED_SUBSETS", 400)
    monkeypatch.setattr(limits, "COMPARED_BYTES", 10_000)
    parameters = Parameters.parse("A(13,4,5)")
    words = [word for word in all_words(parameters) if sum(word) % 13 == 0]
    assert [is_checkable(parameters, size) for size in (50, 80, 81)] == [True, True, False]
    assert accepts(parameters, words[:50]) and accepts(parameters, words[:80])
    with pytest.raises(InputError, match="past the limit"):
        accepts(parameters, words[:81])
