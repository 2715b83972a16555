"""The search for codes with holes, and what the other commands make of them."""

import random
import runpy
from functools import cache
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical195
from support import ROOT, all_words, is_code

from mcwc_search import HoleType, InvalidError, Parameters, search_code, verify
from mcwc_search.checks.holes import holey_pair_bound
from mcwc_search.codes.search.groups.keeping_holes import hole_generators, keeps_holes

SPEC, FRAME = "T(2,10;3,15;8)", "(2,3)^5"
SAMPLE = ROOT / "tests" / "samples" / "v4" / "frame.json"
STANDALONE_BOUND = runpy.run_path(str(ROOT / "docs" / "check_certificate.py"))["johnson_holes"]
# Z_5 takes each hole of the frame to the next.
SHIFT = "(0,2,4,6,8)(1,3,5,7,9)(10,13,16,19,22)(11,14,17,20,23)(12,15,18,21,24)"


def hole_sets(parameters, holes):
    unused = [iter(span) for span in parameters.spans]
    return [
        {next(part) for part, count in zip(unused, size, strict=True) for _ in range(count)}
        for size in holes.sizes
    ]


def has_holes(certificate, text):
    words = certificate.code.words.tolist()
    holes = hole_sets(certificate.parameters, HoleType.parse(text))
    avoids_them = all(len(hole.intersection(word)) < 2 for word in words for hole in holes)
    return avoids_them and is_code(certificate.parameters, words)


def random_question(rng, most_positions):
    while True:
        weights = [rng.randint(0, 3) for _ in range(rng.randint(1, 3))]
        sizes = [[rng.randint(0, 2) for _ in weights]] * rng.randint(1, 4)
        holes = HoleType([*sizes, [rng.randint(0, 3) for _ in weights]])
        lengths = [max(1, length + rng.randint(0, 2)) for length in holes.lengths]
        if sum(weights) >= 3 and sum(lengths) <= most_positions:
            return Parameters(lengths, weights, 2 * sum(weights) - 2), holes


def largest_code(parameters, holes):
    """By exhaustive search."""
    sets = hole_sets(parameters, holes)
    words = [frozenset(word) for word in all_words(parameters)]

    @cache
    def most(candidates):
        if not candidates:
            return 0
        first, *rest = candidates
        with_first = 1 + most(tuple(word for word in rest if len(word & first) < 2))
        return max(with_first, most(tuple(rest)))

    return most(tuple(word for word in words if all(len(word & hole) < 2 for hole in sets)))


def test_no_small_code_is_above_the_bound_and_the_standalone_checker_agrees():
    rng = random.Random(1)
    gaps = set()
    for _ in range(80):
        parameters, holes = random_question(rng, most_positions=8)
        bound = holey_pair_bound(parameters, holes)
        assert bound == STANDALONE_BOUND(parameters.parts, holes.sizes)
        gaps.add(bound - largest_code(parameters, holes))
    assert min(gaps) == 0 < max(gaps)


def test_the_groups_have_their_order_and_keep_the_parts_and_the_holes():
    rng = random.Random(2)
    count = 0
    for _ in range(100):
        parameters, holes = random_question(rng, most_positions=30)
        sets = hole_sets(parameters, holes)
        order = rng.choice([2, 3, 4, 6])
        for generator in hole_generators(parameters, holes, order):
            count += 1
            assert all({generator[p] for p in span} == set(span) for span in parameters.spans)
            assert all({generator[p] for p in hole} in sets for hole in sets)
            assert keeps_holes(parameters, holes, generator)
            powers = [generator]
            for _ in range(order):
                powers.append(tuple(generator[p] for p in powers[-1]))
            assert len(set(powers)) == order and powers[-1] == generator
    assert count > 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("spec", "holes", "size"),
    [
        *[(f"T(2,{2 * k};3,{3 * k};8)", f"(2,3)^{k}", k * (k - 1)) for k in (5, 7, 8)],
        *[(f"T(2,{2 * k};3,{6 * k};8)", f"(2,6)^{k}", 2 * k * (k - 1)) for k in (5, 8, 9)],
        ("T(2,14;3,24;8)", "(2,3)^6 (2,6)^1", 48),
        ("T(2,20;3,57;8)", "(4,9)", 190 - 6),
        # A Steiner system S(2,4,22) with a hole of 7 points, and a 3-GDD.
        ("A(22,6,4)", "7", (231 - 21) // 6),
        ("A(19,4,3)", "3^5 1^4", (171 - 15) // 3),
        ("T(1,5;1,5;2,10;6)", "(1,1,2)^5", 20),
        # The paper's SFS, and a part that is more than half ones.
        ("T(2,10;2,16;6)", "(2,4)^3 (2,2)^2", 32),
        ("T(2,3;1,4;4)", "(1,1)^3", 3),
    ],
)
def test_tabu_search_meets_the_bound_and_the_code_is_stored_small(tmp_path, spec, holes, size):
    result = search_code(spec, holes=holes, engine="tabu", time_limit=300)
    found = result.certificate
    assert (result.status, found.size) == ("optimal", size) and has_holes(found, holes)
    found.save(path := tmp_path / "code.json", compact=True)
    assert ('"developed"' in path.read_text()) == (found.made_by["group"] != "no group")
    assert verify(path) == found and (verify(path).code.words == found.code.words).all()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["cnf", "cpsat"])
@pytest.mark.parametrize(
    ("spec", "holes", "size"), [(SPEC, FRAME, 20), ("T(2,10;3,30;8)", "(2,6)^5", 40)]
)
def test_each_solver_finds_the_frames_with_five_holes(engine, spec, holes, size):
    found = search_code(spec, holes=holes, engine=engine, time_limit=300).certificate
    assert (found.size, found.made_by["engine"]) == (size, engine) and has_holes(found, holes)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("choices", "group"),
    [
        ({"group": SHIFT, "engine": "tabu"}, "a group of order 5"),
        ({"group": SHIFT, "engine": "cnf"}, "a group of order 5"),
        ({"group": [SHIFT, SHIFT]}, "a group of order 5"),
        ({"symmetry": 5}, "a group of order 5"),
        ({"symmetry": "none", "jobs": 2}, "no group"),
    ],
)
def test_the_group_that_is_asked_for_is_used(choices, group):
    found = search_code(SPEC, holes=FRAME, time_limit=300, **choices).certificate
    assert (found.size, found.made_by["group"]) == (20, group) and has_holes(found, FRAME)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["cnf", "cpsat"])
def test_a_solver_finds_the_largest_code_where_the_bound_is_out_of_reach(engine):
    parameters, holes = Parameters.parse("A(7,4,3)"), HoleType.parse("4")
    result = search_code(parameters, holes=holes, engine=engine, time_limit=300)
    assert (
        result.certificate.size == largest_code(parameters, holes) < result.certificate.upper_bound
    )
    assert result.status == "found" and "on the solver's word" in result.detail


@pytest.mark.slow
def test_kept_words_stay_and_must_avoid_the_holes():
    frame = verify(SAMPLE)
    found = search_code(SPEC, holes="(2,3)^4", start=frame, keep=True, time_limit=300).certificate
    assert found.size == 21 and (found.code.words[:20] == frame.code.words).all()
    with pytest.raises(InvalidError, match="the code to start from lacks these holes"):
        search_code(SPEC, holes="(4,6)^2", start=frame)


@pytest.mark.slow
@pytest.mark.parametrize("symmetry", ["auto", "none"])
def test_an_outside_solver_finds_the_frame_from_the_dumped_model(cli, symmetry):
    flags = ["--holes", FRAME, "--symmetry", symmetry, "--dump-model", "m.cnf", "--no-solve"]
    assert cli("search", SPEC, *flags).code == 0
    with Cadical195(bootstrap_with=CNF(from_file="m.cnf")) as solver:
        assert solver.solve()
        values = " ".join(map(str, solver.get_model()))
    Path("answer").write_text(f"s SATISFIABLE\nv {values} 0\n")
    ran = cli("solution", "m.cnf", "answer", "-o", "frame.json", "--json")
    assert (ran.code, ran.json["holes"], ran.json["upper_bound"]) == (0, FRAME, 20)
    assert has_holes(verify("frame.json"), FRAME)

    model = Path("m.cnf").read_text()
    Path("other.cnf").write_text(model.replace(f"holes: {FRAME}", "holes: (4,6)^2"))
    assert cli("solution", "other.cnf", "answer").code == 1
    Path("answer").write_text("s UNSATISFIABLE\n")
    assert f"20 words for {SPEC} with holes {FRAME}" in cli("solution", "m.cnf", "answer").out


@pytest.mark.parametrize(
    ("spec", "flags", "reason"),
    [
        ("T(2,10;3,15;6)", [FRAME], "holes need the distance 2w - 2, which is 8"),
        (SPEC, ["(2,3)^6"], "need 12 positions of part 1, which has 10"),
        (SPEC, ["(2,3,1)"], "one size for each part"),
        (SPEC, ["(2,3"], "cannot read the holes"),
        (SPEC, [FRAME, "--group", "(0,2)"], "does not map each hole onto a hole"),
        (SPEC, [FRAME, "--symmetry", "7"], "no cyclic group of order 7"),
        (SPEC, [FRAME, "--proof", "p.drat"], "only for codes without holes"),
        ("A(2000,4,3)", ["2^1000"], "past the limit of 1,000"),
    ],
)
def test_a_wrong_question_gets_one_line(cli, spec, flags, reason):
    ran = cli("search", spec, "--holes", *flags)
    assert ran.code == 2 and reason in ran.err and ran.err.count("\n") == 1


def test_no_command_gives_the_bound_as_one_on_all_codes(cli):
    # T(2,10;3,15;8) is 25, and the frame has 20 words.
    with_holes = f"{SPEC} with holes {FRAME}"
    searching = ["search", SPEC, "--holes", FRAME, "--from", SAMPLE]
    for command in (["verify", SAMPLE], ["show", SAMPLE], searching):
        ran = cli(*command)
        assert ran.code == 0 and f"a code for {with_holes}: 20 words" in ran.out
        assert f"{SPEC} =" not in ran.out and "optimal" not in ran.out
    for command in (["verify", SAMPLE], searching):
        said = cli(*command, "--json").json
        assert (said["spec"], said["holes"], said["upper_bound"]) == (with_holes, FRAME, 20)

    too_many = cli(*searching, "--size", 21)
    assert too_many.code == 1 and "no code with these holes has 21 words" in too_many.out
    plain = cli("search", SPEC, "--from", SAMPLE, "--keep", "--time-limit", 0, "--json").json
    assert (plain["status"], plain["upper_bound"], "holes" in plain) == ("found", 25, False)
    assert "not the holes" in cli("export", SAMPLE, "-o", "words.txt").err
    assert cli("verify", "words.txt", "--as", SPEC, "--json").json["upper_bound"] == 25


def test_a_certificate_with_holes_is_not_lost_to_its_own_words(cli):
    Path("code.json").write_text(SAMPLE.read_text())
    cli("search", SPEC, "--from", "code.json", "--keep", "--time-limit", 0, "-o", "code.json")
    assert verify("code.json").holes is None
    assert verify("code-20-words.json") == verify(SAMPLE)


@pytest.mark.slow
def test_the_picture_of_a_square_marks_the_holes(cli):
    cli("search", "T(2,10;2,10;6)", "--holes", "(2,2)^5", "-o", "square.json")
    assert "marks a hole" in cli("show", "square.json").out
    cli("show", "square.json", "-o", "square.svg")
    assert "holes are grey" in Path("square.svg").read_text()
