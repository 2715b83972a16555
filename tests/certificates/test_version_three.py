"""Format version 3, which added the semidefinite bound."""

import hashlib
import json
import random
import runpy
import tracemalloc
from pathlib import Path

import jsonschema
import pytest
from support import ROOT

from mcwc_search import InputError, McwcError, export, verify
from mcwc_search.certificates.upper_bounds import read_bound
from mcwc_search.checks.semidefinite import semidefinite_value
from mcwc_search.core.records import Record

SAMPLES = ROOT / "tests" / "samples" / "v3"
FROZEN = json.loads(SAMPLES.with_name("v3-expected.json").read_text())
SCHEMA = json.loads((ROOT / "mcwc_search/certificates/certificate.schema.json").read_text())
STANDALONE = runpy.run_path(str(ROOT / "docs" / "check_certificate.py"))["semidefinite"]


def sample(name="one-part.json"):
    return json.loads((SAMPLES / name).read_text())


@pytest.mark.parametrize("name", FROZEN)
def test_frozen_samples_open_to_the_same_words_and_fit_the_schema(name):
    heard = []
    certificate = verify(SAMPLES / name, report=heard.append)
    digest = hashlib.sha256(b"".join(export(certificate, "blocks"))).hexdigest()
    assert [certificate.size, certificate.upper_bound, digest] == FROZEN[name]
    assert not any(progress.notice for progress in heard)
    assert json.loads(certificate.to_json()) == sample(name)
    jsonschema.validate(sample(name), SCHEMA)
    older = sample(name) | {"format_version": 2}
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid(older)


def bound(**fields):
    return lambda claim: claim["upper_bound"].update(fields)


def factor(**fields):
    return lambda claim: claim["upper_bound"]["factors"][-1].update(fields)


ZEROS = {"label": [[0, 0]], "side": "inside", "shifts": [0] * 7, "rows": [[1]] * 7}


@pytest.mark.parametrize(
    ("change", "code", "reason"),
    [
        (bound(value=198), 1, "stated as 198, but the semidefinite bound gives 199"),
        (bound(factors=None), 1, "without its factors"),
        (bound(denominator=0), 1, "must be positive"),
        (bound(denominator=-1), 2, "whole number"),
        (factor(label=[[4, 0]]), 1, "names no block"),
        (factor(label=[[-1, 0]]), 1, "names no block"),
        (factor(label=[]), 1, "names no block"),
        (factor(side="above"), 1, "names no block: its side must be"),
        (factor(**ZEROS | {"rows": [[1]] * 6}), 1, "must have 7 rows"),
        (factor(**ZEROS | {"shifts": [-1] * 7}), 1, "no negative shift"),
        (factor(**ZEROS | {"rows": [[0.5]] * 7}), 2, "whole numbers"),
        (lambda claim: claim["parameters"].update(distance=4), 1, "stated as 199"),
        (lambda claim: claim["parameters"].update(lengths=[19]), 1, "stated as 199"),
        (lambda claim: claim.update(format_version=2), 2, "version 2 has no bound"),
    ],
)
def test_tampering_is_refused_with_its_reason(cli, change, code, reason):
    change(claim := sample())
    Path("tampered.json").write_text(json.dumps(claim))
    ran = cli("verify", "tampered.json")
    assert ran.code == code and reason in ran.out + ran.err


def test_no_changed_factor_proves_less_and_the_standalone_checker_agrees():
    rng, parts, values = random.Random(3), ((6, 18),), set()
    for _ in range(15):
        reason = sample()["upper_bound"]
        row = rng.choice([row for block in reason["factors"] for row in block["rows"] if row])
        row[rng.randrange(len(row))] += rng.choice((-1, 1)) * 4 ** rng.randrange(8)
        values.add(value := semidefinite_value(parts, 3, read_bound(Record(reason)).evidence) // 1)
        assert value == STANDALONE(parts, 3, reason)
    assert min(values) == 199 < max(values)


def one_word(lengths, weights, factors):
    word = [sum(lengths[:i]) + p for i, w in enumerate(weights) for p in range(w)]
    claim = sample() | {"size": 1, "codewords": [word]}
    claim["parameters"].update(lengths=lengths, weights=weights)
    claim["upper_bound"]["factors"] = factors
    return claim


WIDE = {"label": [[0, 0]] * 5, "side": "inside", "shifts": [0] * 243, "rows": [[1] * 243]}
WIDE["rows"] += [[]] * 242
TOO_LARGE = {
    "weight": one_word([2000], [1000], []),
    "words": one_word([10**9], [30], []),
    "rows": one_word([2] * 30, [1] * 30, []),
    "shapes": one_word([24, 24], [12, 12], []),
    "a shift": one_word([18], [6], [ZEROS | {"shifts": [10**12] * 7}]),
    "columns": one_word([18], [6], [ZEROS | {"rows": [[1] * 10_000] * 7}]),
    "factors": one_word([18], [6], [ZEROS | {"shifts": [], "rows": []}] * 5_001),
    "products": one_word([4] * 5, [2] * 5, [WIDE] * 8),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", TOO_LARGE)
def test_what_is_past_a_limit_is_refused_in_little_memory(tmp_path, case):
    (path := tmp_path / "large.json").write_text(json.dumps(TOO_LARGE[case]))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="past the limit"):
            verify(path)
        assert tracemalloc.get_traced_memory()[1] < 50 * 2**20
    finally:
        tracemalloc.stop()


def test_no_mutant_crashes_or_lowers_the_bound(tmp_path):
    rng = random.Random(4)
    junk = [
        None,
        True,
        -1,
        0,
        2.5,
        2**63,
        10**99,
        "x",
        [],
        [[]],
        [0, 0],
        [[0, 0]],
        [[2**70, 0]],
        {},
    ]
    for _ in range(60):
        claim = sample()
        claim["upper_bound"]["value"] = 198
        block = rng.choice(claim["upper_bound"]["factors"])
        holder = rng.choice([claim["upper_bound"], block, block["rows"], block["shifts"]])
        holder[rng.choice(list(holder)) if isinstance(holder, dict) else 0] = rng.choice(junk)
        (path := tmp_path / "mutant.json").write_text(json.dumps(claim))
        with pytest.raises(McwcError):
            verify(path)
