"""Format version 4, which added holes and the step `developed`."""

import hashlib
import json
import runpy
from itertools import combinations
from pathlib import Path

import jsonschema
import pytest
from support import ROOT

from mcwc_search import McwcError, export, verify

SAMPLES = ROOT / "tests" / "samples" / "v4"
FROZEN = json.loads(SAMPLES.with_name("v4-expected.json").read_text())
SCHEMA = json.loads((ROOT / "mcwc_search/certificates/certificate.schema.json").read_text())
STANDALONE = runpy.run_path(str(ROOT / "docs" / "check_certificate.py"))["main"]


def sample(name="frame.json"):
    return json.loads((SAMPLES / name).read_text())


def fits_schema(claim):
    return jsonschema.Draft202012Validator(SCHEMA).is_valid(claim)


def saved(claim):
    (path := Path("claim.json")).write_text(json.dumps(claim))
    return path


def standalone_refusal(path):
    try:
        STANDALONE(path)
    except SystemExit as refusal:
        return refusal.code
    return None


@pytest.mark.parametrize("name", FROZEN)
def test_frozen_samples_open_to_the_same_words_and_fit_the_schema(name):
    heard = []
    certificate = verify(SAMPLES / name, report=heard.append)
    digest = hashlib.sha256(b"".join(export(certificate, "blocks"))).hexdigest()
    assert [certificate.size, certificate.upper_bound, digest] == FROZEN[name]
    assert not any(progress.notice for progress in heard)
    assert fits_schema(sample(name))
    assert not fits_schema(sample(name) | {"format_version": 3})
    if certificate.holes:
        assert json.loads(certificate.to_json(compact="witness" in sample(name))) == sample(name)


def test_the_standalone_checker_says_that_the_bound_is_for_the_holes(capsys):
    STANDALONE(SAMPLES / "frame.json")
    STANDALONE(SAMPLES / "one-hole.json")
    said = capsys.readouterr().out
    assert "it meets the recomputed bound of 20 for codes with these holes" in said
    assert "it is below the recomputed bound of 31 for codes with these holes" in said


def test_a_word_inside_a_hole_is_refused_by_both_checkers(cli):
    # No pair of the first hole lies in a word, so the words stay a code with this one among them.
    claim = sample()
    claim["codewords"][7] = [0, 1, 10, 11, 12]
    path = saved(claim)
    ran = cli("verify", path)
    assert ran.code == 1 and "word 7 has the positions 0 and 1, which are both in hole 0" in ran.out
    assert "two positions in one hole" in standalone_refusal(path)


def test_both_checkers_know_which_pairs_lie_in_a_hole(cli):
    holes = [{0, 4, 5}, {1, 2}, {6}]
    claim = sample() | {"holes": [[1, 2], [2, 0], [0, 1]], "size": 1, "status": "found"}
    claim["upper_bound"] = {"method": "trivial", "value": 24}
    claim["parameters"] = {"lengths": [4, 4], "weights": [2, 1], "distance": 4}
    for pair in combinations(range(4), 2):
        for last in range(4, 8):
            word = {*pair, last}
            is_valid = all(len(word & hole) < 2 for hole in holes)
            path = saved(claim | {"codewords": [sorted(word)]})
            assert (standalone_refusal(path) is None) == is_valid
            assert cli("verify", path).code == (0 if is_valid else 1)


def with_bound(**fields):
    return {"upper_bound": {"method": "johnson_holes", "value": 20} | fields}


@pytest.mark.parametrize(
    ("change", "code", "reason"),
    [
        ({"holes": None}, 1, "the Johnson bound with holes does not apply"),
        ({"holes": [[2, 3]] * 4}, 1, "stated as 20, but the Johnson bound with holes gives 21"),
        ({"holes": [[4, 6], [2, 3]]}, 1, "both in hole 0"),
        ({"holes": [[2, 3]] * 6}, 2, "do not fit"),
        ({"holes": [[2, 3, 0]] * 5}, 2, "one size for each part"),
        ({"holes": [[2, 3], [2]]}, 2, "one size for each part"),
        ({"holes": [[4, 6], [-2, -3]]}, 2, "negative"),
        ({"holes": [[2.0, 3]]}, 2, "whole numbers"),
        ({"holes": "(2,3)^5"}, 2, "whole numbers"),
        ({"holes": []}, 2, "at least one hole"),
        ({"holes": [[0, 0]] * 10_001}, 2, "past the limit"),
        ({"parameters": {"lengths": [10, 15], "weights": [2, 3], "distance": 6}}, 2, "2w - 2"),
        ({"format_version": 3}, 2, "version 3 has no holes"),
        (with_bound(value=21) | {"status": "found"}, 1, "stated as 21"),
        (with_bound(steps=[[2, 10, 0]]), 1, "does not apply"),
        (with_bound(method="johnson"), 1, "the Johnson bound gives 25"),
    ],
)
def test_both_checkers_refuse_false_holes_and_bounds(cli, change, code, reason):
    path = saved(sample() | change)
    ran = cli("verify", path)
    assert ran.code == code and reason in ran.out + ran.err
    assert standalone_refusal(path)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"generators": [[0, 0]]}, "not a permutation"),
        ({"generators": []}, "stated as 48, but it makes 8 words"),
        ({"generators": [[*range(1, 38), 0], [1, 0, *range(2, 38)]]}, "makes more words"),
        ({"source": 1}, "does not come before it"),
        ({"size": 10**6}, "past the limit"),
    ],
)
def test_a_false_step_is_refused(cli, change, reason):
    claim = sample("unequal-holes-developed.json")
    claim["witness"][-1] |= change
    with pytest.raises(McwcError, match=reason):
        verify(saved(claim))


def test_the_new_step_needs_version_four_even_without_holes(cli):
    claim = sample("unequal-holes-developed.json") | {"status": "found"}
    claim["upper_bound"] = {"method": "johnson", "value": 56}
    del claim["holes"]
    certificate = verify(saved(claim))
    assert json.loads(certificate.to_json())["format_version"] == 1
    older = claim | {"format_version": 3}
    assert fits_schema(claim) and not fits_schema(older)
    with pytest.raises(McwcError, match="a step that needs version 4"):
        verify(saved(older))
