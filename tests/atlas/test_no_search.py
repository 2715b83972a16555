"""An entry holds what a search found, so that rebuilding it needs no search and no random draw."""

import random

import pytest
from other_streams import rebuilt, rebuilt_under_other_streams
from support import ROOT

from mcwc_search import Parameters
from mcwc_search.atlas.improvement.closure import Closure
from mcwc_search.atlas.improvement.editor import Editor
from mcwc_search.atlas.lines import AtlasFile, Line
from mcwc_search.atlas.reader import SHIPPED, Atlas
from mcwc_search.codes.constructions.planner import plan
from mcwc_search.core.parts import Cell

FOUND = ROOT / "tests" / "samples" / "atlas-found" / "atlas"


def cell(spec):
    return Cell.of(Parameters.parse(spec))


def lines_of(folder):
    return Atlas([folder]).files("codes")[0].lines


def atlas_of(folder, *lines):
    file = AtlasFile(folder / "codes.txt")
    file.lines = {line.spec: line for line in lines}
    file.write()
    return Atlas([folder])


@pytest.mark.slow
def test_shipped_entries_keep_their_words_under_other_random_streams():
    lines = lines_of(SHIPPED)
    small = [spec for spec, line in lines.items() if line.value < 20_000]
    once_searched = ('"cosets"', '"split"', '"cut"', "Bose-Chowla")
    specs = [spec for spec in small if any(name in lines[spec].text for name in once_searched)]
    assert "M(2,16,12,8)" in specs and len(specs) > 90
    specs += random.Random(25).sample(small, 60)
    assert rebuilt_under_other_streams(SHIPPED, specs, may_search=False) == rebuilt(SHIPPED, specs)


def test_no_shipped_entry_lacks_what_its_search_found():
    for line in lines_of(SHIPPED).values():
        fields = line.record.fields
        was_searched = fields.get("construction") in ("cosets", "goethals")
        assert ("found" in fields) == was_searched, line.spec
        for step in fields.get("derivation", []):
            assert ("found" in step) == (step["rule"] in ("split", "cut")), line.spec


@pytest.mark.slow
def test_new_entries_hold_their_cosets_and_their_cuts(tmp_path):
    editor = Editor(Atlas([tmp_path]))
    # One is a coset with a witness, and the other a translate with tails.
    for spec in ("M(2,16,12,8)", "T(2,6;2,12;6)"):
        editor.adopt(cell(spec), plan(cell(spec))["cosets"])
    # What is cut from this code has too many words to be stored as words.
    assert editor.propose(cell("A(23,4,8)"), 21_318, {"construction": "sums", "name": "sums"})
    Closure(editor, map(cell, ["T(3,9;5,14;4)", "T(1,2;1,3;6,18;4)"])).spread()
    editor.save()
    lines = lines_of(tmp_path)
    assert sum('"found"' in line.text for line in lines.values()) == 4
    assert rebuilt_under_other_streams(tmp_path, lines, may_search=False) == rebuilt(
        tmp_path, lines
    )


def test_a_cut_that_no_longer_suits_its_source_is_sought_again(tmp_path):
    # No line of the Fano plane has just two points on the line {0, 1, 3}.
    fano = {"name": "Fano", "generators": ["(0,1,2,3,4,5,6)"], "base_words": "b"}
    along_a_line = {"derivation": [{"rule": "split", "at": [0, 1, 1], "found": [[0, 1, 3]]}]}
    lines = Line.of("A(7,4,3)", 7, fano), Line.of("T(1,3;1,4;4)", 1, along_a_line)
    atlas = atlas_of(tmp_path, *lines)
    assert len(atlas.code(cell("T(1,3;1,4;4)"))) == 3 and not atlas.damage


@pytest.mark.parametrize(
    ("spec", "old", "new"),
    [
        ("M(2,16,12,8)", '"code":"the extended', '"code":"no'),
        ("M(2,16,12,8)", '"layout":[[],', '"layout":['),
        ("M(2,16,12,8)", "[1,25,", "[1,1,"),
        ("M(2,16,12,8)", '"translate":[2,', '"translate":[99999999999,'),
        ("M(2,16,12,8)", '"translate":[2,', '"translate":['),
        ("M(2,16,12,8)", '"size":624', '"size":625'),
        ("A(20,6,6)", '"translate":[', '"translate":[-1,'),
        ("T(2,8;4,12;6)", '"found":[[', '"found":[[19,'),
        ("T(2,8;4,12;6)", '"found":', '"found":[[0,0,1,2,3,4,5,6]],"was":'),
        ("T(2,8;4,12;6)", '"found":', '"found":[[0,1,2,3,4,5,6,20]],"was":'),
        ("T(2,8;4,12;6)", '"found":', '"found":"0 1","was":'),
    ],
)
def test_false_findings_are_named_and_not_used(tmp_path, spec, old, new):
    lines = lines_of(FOUND)
    assert old in lines[spec].text
    lines[spec] = Line(spec, lines[spec].value, lines[spec].text.replace(old, new))
    atlas = atlas_of(tmp_path, *lines.values())
    assert atlas.code(cell(spec)) is None
    [damage] = atlas.damage
    assert f"the entry for {spec} does not hold" in damage
