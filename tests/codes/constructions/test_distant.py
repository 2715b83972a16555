"""Carrying the atlas's entries to cells that are far from them."""

import random
from math import ceil, log

import pytest
from small_atlases import cell

from mcwc_search import search_code
from mcwc_search.atlas.reader import Atlas, checked_code
from mcwc_search.codes.constructions import distant
from mcwc_search.codes.derivations.groupings import groupings
from mcwc_search.core.parts import Cell, reduced


def random_cell(rng, most_u):
    lengths = [rng.randint(2, 12) for _ in range(rng.choice([1, 2, 2, 3, 5]))]
    return Cell(reduced((rng.randint(1, n - 1), n) for n in lengths), rng.randint(1, most_u))


def test_mixed_symbols_come_from_the_ternary_hamming_code():
    # Deleting one symbol from five alphabets keeps (2/3)^5 of the 6,561 words.
    spec = "T(" + "1,2;" * 5 + "1,3;" * 6 + "6)"
    assert search_code(spec, time_limit=0).certificate.size >= 864


def test_a_carried_code_is_valid_and_has_the_promised_size():
    rng, atlas = random.Random(1), Atlas.open()
    small = [source for source in atlas.cells() if 4 <= atlas.lines("codes", source)[0].value < 60]
    for source in rng.sample(small, 150):
        target = random_cell(rng, source.u)
        found = list(groupings(source.parts, target.parts, source.u - target.u, 32))
        offer = distant._carried(rng.choice(found), source, atlas.offer(source), target)
        assert len(checked_code(target, offer)) >= offer.size


def test_no_grouping_passes_the_ceiling():
    rng = random.Random(2)
    for _ in range(1500):
        source = random_cell(rng, 8)
        target = random_cell(rng, source.u)
        best = distant._best_grouping(source, target)
        assert log(best.share) <= distant._log_most_share(source, target) + 1e-9, (source, target)


def test_lengthening_alone_is_always_found():
    rng = random.Random(3)
    for _ in range(300):
        source = random_cell(rng, 1)
        longer = [
            (w + (ones := rng.randint(0, 4)), n + ones + rng.randint(0, 4)) for w, n in source.parts
        ]
        assert distant._best_grouping(source, Cell(reduced(longer), 1)).share == 1


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["M(2,23,18,8)", "T(1,11;2,12;2,11;6)", "A(40,12,10)"])
def test_the_shelf_finds_what_trying_every_entry_finds(spec):
    atlas, target = Atlas.open(), cell(spec)
    sizes = [
        ceil(atlas.offer(source).size * grouping.share)
        for source in atlas.cells()
        if source.u >= target.u and (grouping := distant._best_grouping(source, target))
    ]
    assert atlas.shelf.best_carried(target, to_beat=1).size == max(sizes)
