"""docs/check_certificate.py and `verify` share no code, so each is a check on the other."""

import ast
import json
import random
import runpy
import subprocess
import sys
import tracemalloc

import pytest
from support import DATA, ROOT

from mcwc_search import InputError, InvalidError, McwcError, certify, verify
from mcwc_search.atlas.patterns import covered_cells
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.upper_bounds import checked_bound
from mcwc_search.certificates.certificate import checked

SCRIPT = ROOT / "docs" / "check_certificate.py"
CHECKER = runpy.run_path(str(SCRIPT))
METHODS = ("johnson", "johnson3", "spherical", "plotkin", "lp", "semidefinite")


@pytest.fixture(scope="module")
def atlas():
    return Atlas.open()


@pytest.fixture
def check(tmp_path, capsys):
    """What the standalone checker says of a claim, after seeing that `verify` agrees."""

    def says(claim):
        (path := tmp_path / "code.json").write_text(json.dumps(claim))
        try:
            CHECKER["main"](path)
        except SystemExit as refusal:
            with pytest.raises(InvalidError):
                verify(path)
            return refusal.code
        assert verify(path).upper_bound == claim["upper_bound"]["value"]
        return capsys.readouterr().out

    return says


def claims(atlas, method, has_steps, count):
    def suits(cell):
        bound = atlas.bound(cell)
        # Plain Python takes seconds over the larger semidefinite programs.
        if method == "semidefinite" and cell.weight > 7:
            return False
        return (bound.method, bool(bound.steps)) == (method, has_steps) and bound.value < 1000

    cells = list(filter(suits, covered_cells()))
    assert cells
    for cell in random.Random(18).sample(cells, min(count, len(cells))):
        yield json.loads(
            checked(atlas.code(cell), checked_bound(cell.parameters, atlas), {}).to_json()
        )


def lowered(claim):
    """With one word only, so that nothing but the bound is false."""
    bound = claim["upper_bound"] | {"value": claim["upper_bound"]["value"] - 1}
    status = "optimal" if bound["value"] == 1 else "found"
    words = claim["codewords"][:1]
    return claim | {"upper_bound": bound, "codewords": words, "size": 1, "status": status}


@pytest.mark.slow
@pytest.mark.parametrize("has_steps", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_it_recomputes_a_sample_of_the_atlas_and_rejects_lowered_bounds(
    atlas, check, method, has_steps
):
    for claim in claims(atlas, method, has_steps, 6):
        assert f"recomputed bound of {claim['upper_bound']['value']}" in check(claim)
        assert "the upper bound is stated as" in check(lowered(claim))


@pytest.mark.parametrize(
    ("lengths", "weights", "distance", "method", "value"),
    [
        ([5, 4], [3, 1], 2, "trivial", 40),
        ([5, 4], [3, 1], 1, "trivial", 40),
        ([3, 9], [2, 2], 6, "johnson", 3),
        ([7], [4], 4, "johnson", 7),
    ],
)
def test_it_knows_when_the_parts_are_reduced(check, lengths, weights, distance, method, value):
    word = [sum(lengths[:i]) + p for i, w in enumerate(weights) for p in range(w)]
    claim = {
        "format_version": 1,
        "parameters": {"lengths": lengths, "weights": weights, "distance": distance},
        "size": 1,
        "status": "found",
        "upper_bound": {"method": method, "value": value},
        "codewords": [word],
        "made_by": {},
    }
    assert "it is below the recomputed bound" in check(claim)
    assert "the upper bound is stated as" in check(lowered(claim))


def test_it_rejects_a_changed_dual(atlas, check):
    for claim in claims(atlas, "lp", False, 3):
        dual = claim["upper_bound"]["dual"]
        for changed in (["0"] * len(dual), ["-1", *dual[1:]], dual[1:]):
            bound = claim["upper_bound"] | {"dual": changed}
            assert "the dual" in check(claim | {"upper_bound": bound})


def test_it_rejects_false_words_sizes_and_statuses(check):
    claim = json.loads(certify(9, 17).to_json())
    first, second, *rest = claim["codewords"]
    assert "it meets" in check(claim)
    assert "too close" in check(claim | {"codewords": [first[:2] + second[2:], second, *rest]})
    assert "wrong weights" in check(claim | {"codewords": [[0, 1, 2, 9], second, *rest]})
    assert "repeats" in check(claim | {"codewords": [[0, 0, 9, 10], second, *rest]})
    assert "size" in check(claim | {"size": 33})
    assert "status" in check(claim | {"codewords": rest, "size": len(rest)})


@pytest.mark.parametrize(
    ("name", "complaint"),
    [
        ("distance-zero.json", "the distance must be at least 1"),
        ("distance-infinite.json", "the distance is not a whole number"),
        ("unknown-method.json", "the method 'Johnson' is unknown"),
    ],
)
def test_it_refuses_the_parameters_and_methods_that_verify_refuses(name, complaint):
    path = DATA / "everyday" / name
    ran = subprocess.run([sys.executable, SCRIPT, path], capture_output=True, text=True)
    assert (ran.returncode, ran.stdout, ran.stderr) == (1, "", f"invalid: {complaint}\n")
    with pytest.raises(InputError):
        verify(path)


@pytest.mark.parametrize("position", [0, 999_999_999])
def test_a_very_long_part_takes_little_memory(check, position):
    claim = json.loads((DATA / "everyday" / "very-long.json").read_text())
    tracemalloc.start()
    try:
        assert "it meets" in check(claim | {"codewords": [[position]]})
        assert tracemalloc.get_traced_memory()[1] < 100 * 10**6
    finally:
        tracemalloc.stop()


def spoiled(value):
    """Copies with one field or one first item left out, or replaced by something odd."""
    yield from (None, True, 0, -1, 10**13, 10**101, float("inf"), "", "1", "Johnson", [], {}, [[]])
    if type(value) is int:
        yield from (float(value), value + 1, value - 1)
    if isinstance(value, list) and value:
        yield from (value[1:], [value[0], *value])
        yield from ([first, *value[1:]] for first in spoiled(value[0]))
    if isinstance(value, dict):
        for key in value:
            yield from (value | {key: other} for other in spoiled(value[key]))


@pytest.mark.slow
@pytest.mark.parametrize(("method", "has_steps"), [("johnson", True), ("lp", False)])
def test_it_agrees_with_verify_on_every_spoiled_field(atlas, tmp_path, method, has_steps):
    claim = min(claims(atlas, method, has_steps, 6), key=lambda claim: claim["size"])
    path, verdicts = tmp_path / "code.json", set()
    texts = [json.dumps(other) for other in spoiled(claim) if isinstance(other, dict) and other]
    texts += [json.dumps(claim | {"orbits": {}}), json.dumps(claim)[:-1] + ', "made_by": {}}']
    for text in texts:
        path.write_text(text)
        is_valid = passes(verify, path, McwcError)
        assert passes(CHECKER["main"], path, SystemExit) == is_valid, text
        verdicts.add(is_valid)
    assert verdicts == {True, False}


def passes(checker, path, refusal):
    try:
        checker(path)
    except refusal:
        return False
    return True


def test_it_says_what_is_beyond_it_and_needs_only_the_standard_library(tmp_path):
    def run(certificate, compact):
        certificate.save(path := tmp_path / "code.json", compact)
        command = [sys.executable, "-I", "-S", SCRIPT, path]
        return subprocess.run(command, capture_output=True, text=True)

    ran = run(certify(5, 7), False)
    assert ran.returncode == 0 and "not checked: the upper bound of 6, as 'proof'" in ran.stdout
    ran = run(certify(9, 17), True)
    assert ran.returncode == 1 and ran.stderr.startswith("not checked: the words")
    nodes = list(ast.walk(ast.parse(SCRIPT.read_text())))
    names = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    names |= {node.names[0].name for node in nodes if isinstance(node, ast.Import)}
    assert names <= sys.stdlib_module_names
