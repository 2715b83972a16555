"""The blocks against their definition, apart from any solver."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product
from math import prod

import numpy as np
import pytest
from support import all_words

from mcwc_search.checks.semidefinite import Factor, Factors, semidefinite_value
from mcwc_search.checks.semidefinite_program import FORBIDDEN, SIDES, Program, label_shells, shapes
from mcwc_search.core.parts import as_parameters

SMALL = [((3, 7),), ((3, 6),), ((2, 4), (2, 4)), ((1, 3), (2, 5)), ((1, 2), (1, 3), (1, 3))]


def words_of(parts):
    """Each word as a set of positions for each part."""
    parameters = as_parameters(parts, 1)
    return [[set(word) & set(span) for span in parameters.spans] for word in all_words(parameters)]


def shell(x, y):
    return tuple(len(a - b) for a, b in zip(x, y, strict=True))


def variable(program, x, y, z):
    place = (
        shapes(*part).index((len(a - b), len(a - c), len(a - b - c), len((b & c) - a)))
        for part, a, b, c in zip(program.parts, x, y, z, strict=True)
    )
    return program.variable[tuple(place)]


def every_block(parts):
    own = [product(range(w // 2 + 1), range((n - w) // 2 + 1)) for w, n in parts]
    for label, side in product(product(*own), SIDES):
        if rows := list(product(*label_shells(parts, label))):
            yield label, side, rows


def matrix(program, label, side, size, y):
    terms, block = program.block(label, side), np.zeros((size, size), object)
    np.add.at(block, (terms.row, terms.column), terms.coefficient * y[terms.variable])
    return block


def is_semidefinite(block):
    """By elimination in fractions."""
    if not len(block):
        return True
    pivot, column = block[0, 0], block[1:, 0]
    if pivot <= 0:
        return pivot == 0 and not column.any() and is_semidefinite(block[1:, 1:])
    return is_semidefinite(block[1:, 1:] - np.outer(column, column) / Fraction(pivot))


@pytest.mark.parametrize("u", [1, 2])
@pytest.mark.parametrize("parts", SMALL)
def test_the_triples_of_a_random_code_make_each_block_semidefinite(parts, u):
    program, words, rng = Program(parts, u), words_of(parts), random.Random(u)
    in_space = Counter(variable(program, words[0], *pair) for pair in product(words, repeat=2))
    for most in (1, 4, 12):
        code = []
        for word in rng.sample(words, len(words)):
            if len(code) < most and all(sum(shell(word, other)) >= u for other in code):
                code.append(word)
        in_code = Counter(variable(program, *triple) for triple in product(code, repeat=3))
        shares = range(len(program.objective))
        y = np.array([Fraction(in_code[v], len(code) * in_space[v]) for v in shares])
        assert FORBIDDEN not in in_code and y[0] == 1 == max(y)
        assert program.objective @ y == len(code)
        for label, side, rows in every_block(parts):
            block = matrix(program, label, side, len(rows), y)
            assert (block == block.T).all() and is_semidefinite(block)


def test_a_point_that_claims_too_many_words_fails_some_block():
    program = Program(((3, 7),), 2)
    y = np.ones(len(program.objective), object)
    blocks = every_block(program.parts)
    assert not all(is_semidefinite(matrix(program, *name, len(rows), y)) for *name, rows in blocks)


@pytest.mark.parametrize("parts", SMALL)
def test_each_entry_is_a_signed_count_of_pairs_of_words(parts):
    program, words, rng = Program(parts, 1), words_of(parts), random.Random(0)
    x, spans = words[0], as_parameters(parts, 1).spans
    y = np.array([rng.randrange(10**6) for _ in program.objective], object)
    inside = np.array([[y[variable(program, x, a, b)] for b in words] for a in words])
    either = np.array([[y[variable(program, a, b, a)] for b in words] for a in words])
    for label, side, rows in every_block(parts):
        marked = [
            sorted(positions)[2 * pair : 2 * pair + 2]
            for ones, span, (k, ell) in zip(x, spans, label, strict=True)
            for positions, count in ((ones, k), (set(span) - ones, ell))
            for pair in range(count)
        ]
        vectors = np.zeros((len(rows), len(words)), int)
        for number, word in enumerate(words):
            differs = set().union(*x) ^ set().union(*word)
            if shell(x, word) in rows:
                sign = prod((p in differs) - (q in differs) for p, q in marked)
                vectors[rows.index(shell(x, word)), number] = sign
        counted = vectors @ (inside if side == "inside" else either - inside) @ vectors.T
        assert (counted == 2 ** len(marked) * matrix(program, label, side, len(rows), y)).all()


def test_random_factors_prove_no_less_than_the_fano_plane_has():
    parts, rng, values = ((3, 7),), random.Random(1), []
    for _ in range(100):
        blocks = tuple(
            Factor(label, side, (0,) * len(rows), tuple((rng.randint(-9, 9),) for _ in rows))
            for label, side, rows in rng.sample(list(every_block(parts)), 2)
        )
        values.append(semidefinite_value(parts, 2, Factors(rng.choice((100, 1000)), blocks)))
    assert 7 <= min(values) < semidefinite_value(parts, 2, Factors(1, ()))
