import random
import shutil

import numpy as np
import pytest
from support import ROOT, is_code, johnson, table, true_value

from mcwc_search import (
    GDD,
    InputError,
    InvalidError,
    Plan,
    Square,
    SquareSpec,
    certify,
    check_square,
    fill_frame,
    fill_hole,
    plan_code,
    transversal_design,
    weight_gdd,
)
from mcwc_search.squares.assembly.ingredient_store import shipped_store
from mcwc_search.squares.assembly.planner import required_ingredients
from mcwc_search.squares.assembly.steps import block_spec
from mcwc_search.squares.instance_lists import read_lists
from mcwc_search.squares.theorem import check_plan


def stored(spec):
    return shipped_store().ingredient(spec).square


@pytest.mark.parametrize("pair", [(41, 41), (43, 85), (167, 333), (191, 301), (1001, 1501)])
def test_frames_reach_the_bound(pair):
    certificate = certify(*pair)
    assert (certificate.size, certificate.status) == (pair[1] * (pair[0] - 1) // 4, "optimal")
    assert "GDD weighting" in str(certificate.made_by)


def test_every_small_pair_in_both_orders_against_hamming_distance():
    for n1 in range(1, 11):
        for n2 in range(1, 24):
            for pair in ((n1, n2), (n2, n1)):
                certificate = certify(*pair)
                assert certificate.parameters.lengths == pair and certificate.status == "optimal"
                assert certificate.size == true_value(*pair)
                assert is_code(certificate.parameters, certificate.code.words.tolist())


def test_random_pairs_of_all_parities_build_and_check():
    rng = random.Random(4)
    for _ in range(150):
        n1 = rng.randint(1, rng.choice((100, 1000)))
        n2 = max(1, rng.choice((rng.randint(1, 3 * n1), 2 * n1 - rng.randint(0, 4))))
        assert certify(n1, n2).size == true_value(n1, n2)


@pytest.mark.parametrize("pair", [(9, 10**12), (10**9, 700), (255, 1), (128, 128)])
def test_extreme_ratios_and_type_boundaries(pair):
    assert certify(*pair).size == johnson(*pair)


@pytest.mark.slow
def test_every_n1_up_to_5000_has_sound_plans():
    sound = set(required_ingredients())
    for n1 in [*range(1, 5001), 10**9 - 1, 10**9, 10**11 + 2]:
        for n2 in (n1, n1 + n1 // 4 * 2, 2 * n1 - 2 + (n1 == 1), 2 * n1 - 1, 2 * n1):
            check_plan(plan := plan_code(n1, n2), sound)
            assert plan.spec.size == true_value(n1, n2)


def test_a_plan_that_needs_what_is_not_stored_is_unsound():
    with pytest.raises(InvalidError, match="not among the ingredients"):
        check_plan(Plan(SquareSpec.sas(41, 41)), set(required_ingredients()))


def test_weighting_takes_weights_in_any_order_and_zero_weights():
    rng, blocks = (
        random.Random(5),
        [stored(block_spec(a, k - a)) for k in (5, 6) for a in range(k + 1)],
    )
    weights = [rng.choice([(4, 2), (2, 2)]) for _ in range(28)] + [(0, 0)] * 2
    sfs = weight_gdd(transversal_design(6, 5), weights, blocks)
    assert [hole.points for hole in sfs.spec.holes] == [10] * 5 + [6]
    assert is_code(sfs.spec.parameters, sfs.to_code().words.tolist())
    with pytest.raises(InputError, match="a block needs an SFS"):
        weight_gdd(transversal_design(6, 5), weights, blocks[:6])


def test_weighting_takes_an_ingredient_with_its_holes_in_another_order():
    spec, source = SquareSpec.sfs("(2,2)^2 (4,2)^2 (2,2)"), stored(block_spec(2, 3))
    # The stored square has its two heavy holes first: 10 points, then 14 rows.
    positions = np.r_[4:8, 0:4, 8:10, 14:22, 10:14, 22:24]
    check_square(given := Square(spec, np.sort(positions[source.words])))
    single_block = GDD.from_blocks([[x] for x in range(5)], [range(5)])
    sfs = weight_gdd(single_block, [(4, 2), (2, 2), (2, 2), (2, 2), (4, 2)], [given])
    assert str(sfs.spec) == "SFS (4,2)^1 (2,2)^3 (4,2)^1"


def test_the_three_forms_of_the_frame_construction_and_hole_filling():
    frame = weight_gdd(transversal_design(5, 4), [(2, 2)] * 20, [stored(block_spec(0, 5))])
    holey, sas, star = map(
        stored, (SquareSpec.hsas(11, 11, 3, 3), SquareSpec.sas(9, 9), SquareSpec.sas(11, 11))
    )
    first = fill_frame(frame, [holey] * 5)
    assert first.spec == SquareSpec.hsas(43, 43, 3, 3)
    assert fill_frame(frame, [sas] * 5).spec == SquareSpec.sas(41, 41)
    assert fill_frame(frame, [holey, star, holey, holey, holey]).spec == SquareSpec.sas(43, 43)
    assert fill_hole(first, stored(SquareSpec.sas(3, 3))).spec == SquareSpec.sas(43, 43)
    for fillers in ([holey] * 4, [holey] * 4 + [sas], [star] * 5):
        with pytest.raises(InputError):
            fill_frame(frame, fillers)
    with pytest.raises(InputError):
        fill_hole(first, sas)


def test_the_assemblers_list_is_what_the_planner_needs_and_fits_three_megabytes():
    assert set(read_lists([ROOT / "instances" / "assembler.toml"])) == set(required_ingredients())
    assert sum(path.stat().st_size for path in (ROOT / "results").rglob("*.json")) < 3_000_000


@pytest.mark.slow
def test_the_table_is_current_and_marks_the_639_open_pairs(cli):
    path = ROOT / "results" / "table.csv"
    rows = table(path)
    assert len(rows) == 5151 and sum(row["open_in_paper"] == "yes" for row in rows) == 639
    assert all(int(row["T"]) == true_value(int(row["n1"]), int(row["n2"])) for row in rows)
    swept = cli("sweep", "--max-n1", 91)
    assert (
        swept.code == 0 and swept.out.count("\n") == 1082 and path.read_text().startswith(swept.out)
    )


@pytest.mark.slow
def test_the_theorem_holds(cli):
    ran = cli("theorem", "--json")
    assert ran.code == 0 and ran.json["checked"]["exceptions"][-1] == [5, 7, 6]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ingredients/sfs-2_2_5.json", "proofs/code-4-4.json"])
def test_the_theorem_fails_without_an_ingredient_or_with_a_damaged_one(cli, tmp_path, name):
    victim = shutil.copytree(ROOT / "results", tmp_path / "results") / name
    victim.write_text(victim.read_text().replace('"base_words":[', '"base_words":[[0,1,6,7],'))
    for _ in range(2):
        ran = cli("theorem", "--results", "results")
        assert ran.code == 1 and name in ran.err
        assert (
            cli("certify", *((41, 41) if "sfs" in name else (4, 4)), "--results", "results").code
            == 2
        )
        victim.unlink(missing_ok=True)
