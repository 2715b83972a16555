"""Folders that releases wrote, with each of their rule names, construction keys and fields."""

import json

import pytest
from other_streams import rebuilt_under_other_streams
from support import ROOT

from mcwc_search import Parameters
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import checked_bound

SAMPLES = ROOT / "tests" / "samples"


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["atlas-46eea36", "atlas-aea746e", "atlas-found"])
def test_each_entry_has_the_name_and_the_words_that_it_had_whatever_the_random_streams(sample):
    expected = json.loads((SAMPLES / sample / "expected.json").read_text())
    folder = SAMPLES / sample / "atlas"
    assert expected.keys() == Atlas([folder]).files("codes")[0].lines.keys()
    assert rebuilt_under_other_streams(folder, expected) == expected


@pytest.mark.parametrize(("sample", "count"), [("atlas-46eea36", 14), ("atlas-aea746e", 40)])
def test_each_bound_is_recomputed(sample, count):
    atlas = Atlas([SAMPLES / sample / "atlas"])
    lines = atlas.files("bounds")[0].lines
    for spec, line in lines.items():
        assert checked_bound(Parameters.parse(spec), atlas).value == line.value
    assert len(lines) == count and not atlas.damage
