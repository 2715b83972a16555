"""A folder that release 46eea36 wrote, with each of its rule names and construction keys."""

import hashlib
import json

from support import ROOT

from mcwc_search import Parameters
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import checked_bound
from mcwc_search.core.parts import Cell

SAMPLE = ROOT / "tests" / "samples" / "atlas-46eea36"


def digest(words):
    return hashlib.sha256(words.astype("<i8").tobytes()).hexdigest()[:16]


def test_each_entry_has_the_name_and_the_words_that_it_had():
    atlas, found = Atlas([SAMPLE / "atlas"]), {}
    for spec, line in atlas.files("codes")[0].lines.items():
        offer = atlas.offer(Cell.of(Parameters.parse(spec)))
        assert offer.size == line.value
        found[spec] = {"name": offer.name, "words": digest(offer.build().words)}
        if offer.witness:
            found[spec]["witness"] = digest(offer.witness().develop())
    assert found == json.loads((SAMPLE / "expected.json").read_text()) and not atlas.damage


def test_each_bound_is_recomputed():
    atlas = Atlas([SAMPLE / "atlas"])
    lines = atlas.files("bounds")[0].lines
    for spec, line in lines.items():
        assert checked_bound(Parameters.parse(spec), atlas).value == line.value
    assert len(lines) == 14 and not atlas.damage
