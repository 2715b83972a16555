"""Format version 1: the frozen samples open, and a certificate that was tampered with fails."""

import copy
import hashlib
import json
import random
from pathlib import Path

import jsonschema
import pytest
from support import ROOT, is_code, true_value

from mcwc_search import McwcError, certify, export, verify
from mcwc_search.squares.instance_lists import read_lists

SAMPLES = ROOT / "tests" / "samples" / "v1"
FROZEN = json.loads(SAMPLES.with_name("v1-expected.json").read_text())


def sample(name):
    return json.loads((SAMPLES / name).read_text())


@pytest.mark.parametrize("name", FROZEN)
def test_frozen_samples_open_to_the_same_words_and_fit_the_schema(name):
    certificate = verify(SAMPLES / name)
    digest = hashlib.sha256(b"".join(export(certificate, "blocks"))).hexdigest()
    assert [certificate.size, certificate.upper_bound, digest] == FROZEN[name]
    schema = json.loads((ROOT / "mcwc_search/certificates/certificate.schema.json").read_text())
    for claim in (sample(name), json.loads(certificate.to_json(compact=True))):
        jsonschema.validate(claim, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(sample(name) | {"size": "many"}, schema)


def test_the_frozen_list_opens():
    assert list(map(str, read_lists([SAMPLES / "list.toml"]))) == [
        *("SAS*(3,3)", "SAS*(5,3)", "HSAS(11,11;3,3)", "HSAS(13,11;3,3)"),
        *("SFS (4,2)^3 (2,2)^2", "MCWC(2,4;2,8;6)"),
    ]


def test_a_large_code_is_a_recipe_that_rebuilds_the_same_words(tmp_path):
    certificate = certify(1501, 1000)
    certificate.save(path := tmp_path / "large.json")
    assert "codewords" not in path.read_text() and path.stat().st_size < 100_000
    assert (verify(path).code.words == certificate.code.words).all()


def set_word(claim):
    claim["codewords"][1][:2] = claim["codewords"][0][:2]


def last_step(claim):
    return claim["recipe"][-1]


@pytest.mark.parametrize(
    ("name", "change", "reason"),
    [
        ("codewords.json", set_word, "share the"),
        ("codewords.json", lambda c: c["codewords"].__setitem__(1, c["codewords"][0]), "same word"),
        ("codewords.json", lambda c: c["codewords"].pop(), "there are 33 words"),
        ("codewords.json", lambda c: c["codewords"][0].pop(), "weight 3"),
        ("codewords.json", lambda c: c["codewords"][0].__setitem__(3, 26), "outside 0..25"),
        ("codewords.json", lambda c: c.update(size=35), "stated as 35"),
        ("codewords.json", lambda c: c.update(size=33, codewords=c["codewords"][1:]), "status"),
        ("codewords.json", lambda c: c["upper_bound"].update(value=33), "gives 34"),
        ("codewords.json", lambda c: c["upper_bound"].update(method="spherical"), "does not apply"),
        ("codewords.json", lambda c: c["parameters"].update(distance=8), "below 8"),
        ("codewords.json", lambda c: c["parameters"].update(lengths=[9, 18]), "gives 36"),
        ("hsas.json", lambda c: c.update(status="optimal"), "status"),
        ("hsas.json", lambda c: c["square"].update(holes=[[3, 3]]), "do not agree"),
        ("hsas.json", lambda c: c["orbits"]["cycles"].append([0, 1]), "cycles"),
        ("proof.json", lambda c: c["upper_bound"].pop("refuted"), "what size"),
        ("proof.json", lambda c: c["upper_bound"].update(method="johnson"), "gives 7"),
        ("proof.json", lambda c: c["upper_bound"].update(refuted=6, value=5), "proof"),
        (
            "lp.json",
            lambda c: c["upper_bound"].update(dual=["0"] * len(c["upper_bound"]["dual"])),
            "dual",
        ),
        ("recipe-gf8.json", lambda c: c["recipe"].pop(0), "before it makes one"),
        ("recipe-gf8.json", lambda c: last_step(c).update(heavy_points=1), "the recipe makes"),
        ("recipe-gf8.json", lambda c: c["recipe"][0]["orbits"]["base_words"].pop(), "condition"),
    ],
)
def test_tampering_is_refused_with_its_reason(cli, name, change, reason):
    change(claim := sample(name))
    Path("tampered.json").write_text(json.dumps(claim))
    ran = cli("verify", "tampered.json")
    assert ran.code == 1 and reason in ran.out


def places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 12)):
            yield value, key
            yield from places(value[key])


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in FROZEN if "large" not in name])
def test_no_mutant_crashes_or_passes_with_a_false_claim(tmp_path, name):
    rng, original, refused = random.Random(name), sample(name) | {"made_by": {}}, 0
    junk = [None, True, -1, 0, 1, 2.5, 10**6, 10**30, "", "x", [], [[]], [0, 0], {}, {"a": 1}]
    for _ in range(200):
        claim = copy.deepcopy(original)
        holder, key = rng.choice(list(places(claim)))
        if rng.random() < 0.2:
            del holder[key]
        elif type(holder[key]) is int and rng.random() < 0.6:
            holder[key] += rng.choice((-2, -1, 1, 2))
        else:
            holder[key] = rng.choice(junk)
        (path := tmp_path / "mutant.json").write_text(json.dumps(claim))
        try:
            passed = verify(path)
        except McwcError:
            refused += 1
            continue
        words, parameters = passed.code.words.tolist(), passed.parameters
        assert (
            len(words) == claim["size"]
            and list(parameters.lengths) == claim["parameters"]["lengths"]
        )
        if parameters.is_weight_four:
            assert passed.upper_bound >= true_value(*parameters.lengths)
        assert is_code(parameters, words if len(words) < 60 else rng.sample(words, 30))
    assert refused > 100


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('{"format_version": 5}', "format_version is 5"),
        ('{"size": 1, "size": 2}', "same key twice"),
        ('{"format_version": 1', "damaged"),
        ('{"a": ' + "9" * 5000 + "}", "thousands of digits"),
    ],
    ids=["version", "repeat", "cut", "digits"],
)
def test_an_unreadable_certificate_is_a_bad_call(cli, text, reason):
    Path("bad.json").write_text(text)
    ran = cli("verify", "bad.json")
    assert ran.code == 2 and reason in ran.err
