"""Semidefinite bounds in the atlas, and their factors."""

import shutil
from pathlib import Path

import pytest
from support import ROOT

from mcwc_search import Parameters, search_code
from mcwc_search.atlas.lines import Line, packed
from mcwc_search.atlas.reader import SHIPPED, Atlas
from mcwc_search.atlas.upper_bounds import checked_bound
from mcwc_search.core.parts import Cell

SAMPLE = ROOT / "tests" / "samples" / "atlas-factors" / "atlas"


def bound_of(spec, atlas):
    return checked_bound(Parameters.parse(spec), atlas)


def test_the_frozen_folder_opens_whole():
    atlas = Atlas([SAMPLE])
    assert [bound_of(spec, atlas).value for spec in ("A(18,6,6)", "T(1,2;6,18;6)")] == [199, 398]
    assert len(atlas.files("factors")[0].lines) == 2 and not atlas.damage


def test_a_bound_gains_when_its_factors_are_replaced_by_better_ones(tmp_path):
    shutil.copy(SAMPLE / "factors.txt", tmp_path)
    line = Line.of("T(1,2;6,18;6)", 400, {"method": "semidefinite", "steps": [[1, 2, 1]]})
    (tmp_path / "bounds.txt").write_text(f"{line}\n")
    assert bound_of(line.spec, Atlas([tmp_path])).value == 398


@pytest.mark.parametrize("dual", ["junk", packed("[]"), packed('{"denominator":1,"factors":[]}')])
def test_false_factors_are_named_and_cost_no_true_bound(tmp_path, dual):
    (tmp_path / "factors.txt").write_text(f"{Line.of('A(18,6,6)', 150, {'dual': dual})}\n")
    atlas = Atlas([SAMPLE, tmp_path])
    assert bound_of("A(18,6,6)", atlas).value == 199
    assert len(atlas.damage) == 1 and "factors.txt, line 1" in atlas.damage[0]


def test_a_bound_that_its_factors_do_not_prove_is_not_used(cli):
    Path("mine/atlas").mkdir(parents=True)
    line = Line.of("A(18,6,6)", 198, {"method": "semidefinite"})
    Path("mine/atlas/bounds.txt").write_text(f"{line}\n")
    ran = cli("bounds", line.spec, "--results", "mine", "--json")
    assert ran.json["upper_bound"] == 199 and "bounds.txt, line 1" in ran.err


def test_looking_a_bound_up_reads_no_factors():
    atlas = Atlas.open()
    assert atlas.bound(Cell(((7, 17),), 3)).method == "semidefinite"
    assert "factors" not in atlas._files
    assert (SHIPPED / "factors.txt").stat().st_size <= 5 * 10**6


@pytest.mark.parametrize(("spec", "size"), [("A(23,8,11)", 1288)])
def test_a_code_that_meets_a_stored_bound_is_optimal(spec, size):
    result = search_code(spec, size=size)
    assert (result.status, result.certificate.reason) == ("optimal", "the semidefinite bound")
