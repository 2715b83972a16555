"""What `improve` does with the semidefinite programs."""

import shutil
from pathlib import Path

import pytest

from mcwc_search import Parameters
from mcwc_search.atlas.lines import AtlasFile, Line
from mcwc_search.atlas.reader import SHIPPED, Atlas
from mcwc_search.atlas.upper_bounds import checked_bound


def bound_of(spec, atlas):
    return checked_bound(Parameters.parse(spec), atlas)


@pytest.mark.slow
def test_improve_solves_each_program_once_and_carries_its_gain(cli, monkeypatch):
    bare = shutil.copytree(SHIPPED, Path.cwd() / "bare", ignore=shutil.ignore_patterns("factors*"))
    (bounds := AtlasFile(bare / "bounds.txt")).refresh()
    for spec, words in (("A(18,6,6)", 18564), ("T(1,2;6,18;6)", 37128)):
        bounds.lines[spec] = Line.of(spec, words, {"method": "trivial"})
    bounds.write()
    monkeypatch.setattr("mcwc_search.atlas.reader.SHIPPED", bare)
    flags = ("A(18,6,6..7)", "--results", "mine", "--semidefinite", "--jobs", 1, "--json")
    assert cli("improve", *flags).json["searched"] == 0
    atlas = Atlas([Path("mine/atlas")])
    assert [bound_of(spec, atlas).value for spec in ("A(18,6,6)", "T(1,2;6,18;6)")] == [199, 398]
    assert atlas.files("factors")[0].lines["A(18,6,7)"].text == "{}"
    monkeypatch.setattr("mcwc_search.cli.improving.run_bound_task", None)
    assert cli("improve", *flags).json["new_upper_bounds"] == 0
