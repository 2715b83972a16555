import random
from itertools import islice, permutations
from math import lcm
from operator import itemgetter

import numpy as np
import pytest

from mcwc_search import InputError, Parameters, search_code
from mcwc_search.codes.search.groups import classical
from mcwc_search.codes.search.groups.automorphisms import random_automorphism
from mcwc_search.codes.search.groups.cyclic import cyclic_generators
from mcwc_search.codes.search.groups.drawing import random_group
from mcwc_search.codes.search.groups.extension import extended
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.core.compact.orbits import orbit
from mcwc_search.core.compact.symmetries import keeps_parts
from mcwc_search.core.permutations import cycles_of
from mcwc_search.formats.parsing.groups import read_generators, read_group_file


@pytest.mark.parametrize(
    ("family", "q", "dimension", "order"),
    [
        *[("affine", 8, 1, 168), ("affine", 2, 3, 1344), ("affine", 4, 2, 5760)],
        *[("projective", 9, 1, 1440), ("projective", 2, 2, 168), ("projective", 3, 2, 5616)],
    ],
)
def test_the_classical_groups_have_their_textbook_orders(family, q, dimension, order):
    group = getattr(classical, family)(q, dimension)
    assert Group.generated(group.core + group.outer, order).order == order
    assert Group.generated(group.core + group.outer, order - 1) is None


@pytest.mark.parametrize("spec", ["A(16,4,4)", "M(3,6,6,3)", "T(1,2;2,9;0,1;2,9;4)"])
def test_random_groups_and_their_extensions_are_groups_that_keep_the_parts(spec):
    rng, parameters, extensions = random.Random(11), Parameters.parse(spec), 0
    for group in filter(None, (random_group(parameters, rng, 200) for _ in range(60))):
        larger = extended(group, parameters, rng, 2000, parameters.length)
        for each in filter(None, (group, larger)):
            generators = list(map(tuple, each.generators.tolist()))
            listed = orbit(
                tuple(range(parameters.length)), [itemgetter(*g) for g in generators], 2000
            )
            assert sorted(listed) == sorted(map(tuple, each.elements.tolist()))
            assert all(keeps_parts(parameters, generator) for generator in generators)
        if larger:
            extensions += 1
            new, inside = larger.generators[-1], set(map(bytes, group.elements))
            assert {bytes(new[g[np.argsort(new)]]) for g in group.elements} == inside
    assert extensions > 10


def test_every_cycle_type_of_an_order_comes_once():
    def cycle_type(permutation):
        return tuple(sorted(map(len, cycles_of(permutation))))

    every = set(map(cycle_type, permutations(range(7))))
    for order in range(2, 14):
        ours = [cycle_type(generator) for generator in cyclic_generators([7], order)]
        assert sorted(ours) == sorted(lengths for lengths in every if lcm(*lengths) == order)


@pytest.mark.parametrize(
    ("lengths", "order", "count"),
    [([3] * 30 + [5], 20, 0), ([1000], 991 * 60, 0), ([1] * 995 + [2, 3], 6, 1), ([5, 4], 20, 1)],
)
def test_an_order_that_hardly_fits_is_decided_without_trying_every_type(lengths, order, count):
    assert len(list(islice(cyclic_generators(lengths, order), 40))) == count


def test_random_automorphisms_of_the_fano_plane_generate_its_168():
    words, rng = search_code("A(7,4,3)", fresh=True).certificate.code.words, random.Random(3)
    found = [random_automorphism(words, np.zeros(7, int), rng) for _ in range(12)]
    assert Group.generated([g for g in found if g is not None], 5040).order == 168


@pytest.mark.parametrize(
    "text",
    [
        "(0,1,2); (0,1)",
        "(0 1 2), (0 1)",
        "Group([(1,2,3), (1,2)])",
        "Group((1,2,3),(1,2));",
        "gap> G := Group([ (1,2,\n  3), \n  (1,\\\n2) ]);;  # S3",
    ],
)
def test_generators_are_read_in_each_notation(text):
    assert read_generators(text, 4) == [(1, 2, 0, 3), (1, 0, 2, 3)]


@pytest.mark.parametrize(
    "text", ["", "Group([(0,1)])", "(0,4)", "[ (1,2), (2,3) ]", "Group([(1,2)", "(0,1)(1,2)"]
)
def test_unclear_generators_are_refused(text):
    with pytest.raises(InputError):
        read_generators(text, 4)


def test_a_line_end_parts_generators_only_in_a_file(tmp_path):
    (path := tmp_path / "group.txt").write_text("# two generators\n(0,1)  # a swap\n(2,3)\n")
    assert read_generators(read_group_file(path), 4) == [(1, 0, 2, 3), (0, 1, 3, 2)]
    assert read_generators("(0,1)\n(2,3)", 4) == [(1, 0, 3, 2)]
