"""Even use, and the choice of the cell."""

import subprocess
import sys
from itertools import combinations
from math import inf

import numpy as np
import pytest
from support import all_words, is_code

from mcwc_search import Code, InputError, Parameters, TooFewWordsError, codebook
from mcwc_search.api import codebooks
from mcwc_search.certificates.results import SearchResult
from mcwc_search.codebooks import selection
from mcwc_search.codebooks.selection import even_subset, shift_ones


def spread(spec, matrix):
    uses = matrix.sum(axis=0, dtype=int)
    return max(np.ptp(uses[span.start : span.stop]) for span in spec.spans)


@pytest.mark.slow
@pytest.mark.parametrize(
    "spec, size, most",
    [
        ("M(6,8,8,1)", 384, 0),
        ("A(45,4,3)", 105, 0),
        ("A(18,2,3)", 300, 0),
        ("M(3,4,4,1)", 8, 0),
        ("A(16,4,4)", 100, 2),
        ("T(2,9;2,17;6)", 20, 1),
        ("A(9,4,6)", 6, 0),
        ("A(5,8,2)", 1, 1),
    ],
)
def test_the_positions_are_used_evenly(spec, size, most):
    code = codebook(spec, size, time_limit=0).code
    assert len(code) == size and is_code(Parameters.parse(spec), code.words.tolist())
    assert spread(code.parameters, code.to_matrix()) <= most


@pytest.mark.parametrize("seed", range(3))
def test_a_subset_is_as_even_as_any(seed):
    spec, rng = Parameters.parse("T(2,4;1,3;2)"), np.random.default_rng(seed)
    code = Code.from_supports(spec, rng.permutation(all_words(spec))[:11])
    given, bits = rng.integers(3, size=7), code.to_matrix().astype(int)

    def squares(rows):
        return ((given + bits[list(rows)].sum(axis=0)) ** 2).sum()

    chosen = even_subset(code, 4, given, rng)
    assert len(set(chosen)) == 4
    assert squares(chosen) == min(map(squares, combinations(range(11), 4)))


def test_shifts_keep_the_distance_and_the_fixed_words():
    spec = Parameters.parse("A(21,4,3)")
    crowded = codebook("A(9,4,3)", 12).code.words
    for seed in range(5):
        code = shift_ones(Code(spec, crowded), 2, np.random.default_rng(seed))
        assert is_code(spec, code.words.tolist()) and (code.words[:2] == crowded[:2]).all()
        assert spread(spec, code.to_matrix()) == 1


@pytest.mark.slow
def test_blanks_are_spread_too_and_a_seed_repeats():
    books = [codebook("A(16,4,4)", 40, blanks=8, seed=seed) for seed in (1, 1, -2)]
    first, again, other = (book.code.to_matrix() for book in books)
    assert (first == again).all() and (first != other).any()
    assert books[0].names[39:42] == ["word-40", "Blank-1", "Blank-2"]
    assert spread(books[0].code.parameters, first[40:]) <= 2


def test_the_shortest_cell_needs_no_compiler():
    script = (
        "import sys, mcwc_search; book = mcwc_search.codebook('A(16..40,4,4)', 300);"
        "print(book, book.shorter, 'numba' in sys.modules)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == "<Codebook A(21,4,4), size 300> A(20,4,4) has at most 285 words False\n"


def test_open_cells_are_searched_from_the_longest_until_one_fails(monkeypatch):
    searched = []

    def search(spec, *_, **__):
        searched.append(str(spec))
        return SearchResult("unknown")

    monkeypatch.setattr(codebooks, "search_code", search)
    book = codebook("A(20..28,10,7)", 37)
    before = f"A({book.code.parameters.length - 1},10,7)"
    assert searched == [before] and book.shorter.startswith(f"{before} is undecided")


@pytest.mark.parametrize(
    "pattern, size, status, code, largest",
    [("A(8..16,4,4)", 141, "infeasible", 1, 140), ("A(18..22,10,9)", 50, "unknown", 3, 36)],
)
def test_too_few_words(cli, pattern, size, status, code, largest):
    with pytest.raises(TooFewWordsError) as failure:
        codebook(pattern, size, time_limit=0)
    assert failure.value.status == status and largest <= failure.value.largest < size
    ran = cli("codebook", pattern, "--size", size, "--time-limit", 0, "--json", "-o", "b.csv")
    assert (ran.code, ran.json["status"]) == (code, status)
    assert ran.json["lower_bound"] == failure.value.largest and cli("verify", "b.csv").code == 2


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({}, "how many"),
        ({"size": 0}, "positive"),
        ({"size": 10**9}, "limit"),
        ({"size": 2, "names": ["a"]}, "not both"),
        ({"size": 2, "blanks": -1}, "negative"),
        ({"size": 2, "time_limit": -1}, "negative"),
        ({"names": "abc"}, "a list of strings"),
        ({"names": ["a", "b", "a"]}, "'a' stands 2 times"),
        ({"names": ["a\nb"]}, "one line"),
        ({"names": [""]}, "one line"),
        ({"names": [3]}, "a list of strings"),
    ],
)
def test_a_bad_call_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        codebook("A(8,4,4)", **arguments)


def test_evening_out_ends_at_the_deadline_once_it_has_had_its_granted_work(monkeypatch):
    spec = Parameters.parse("A(18,2,3)")
    code, no_uses = Code.from_supports(spec, all_words(spec)), np.zeros(18, int)
    crowded = Code(spec, code.words[:120])

    def spreads(deadline):
        chosen = even_subset(code, 300, no_uses, np.random.default_rng(0), deadline)
        shifted = shift_ones(crowded, 0, np.random.default_rng(0), deadline)
        return spread(spec, code.to_matrix()[chosen]), spread(spec, shifted.to_matrix())

    assert max(spreads(deadline=-inf)) <= 2
    monkeypatch.setattr(selection, "_GRANTED_WORK", 0)
    assert max(spreads(deadline=inf)) <= 2 and min(spreads(deadline=-inf)) > 10


def test_the_ones_of_a_lengthened_code_are_dealt_out(monkeypatch):
    monkeypatch.setattr(selection, "_GRANTED_WORK", 0)
    spec = Parameters.parse("A(10,4,4)")
    words = [[i, (i + 1) % 7, (i + 3) % 7, 8] for i in range(7)]
    code = shift_ones(Code.from_supports(spec, words), 1, np.random.default_rng(0), -inf)
    assert is_code(spec, code.words.tolist()) and code.to_matrix().sum(0)[7:].tolist() == [2, 3, 2]
