"""Format version 2, which added witnesses and bounds by exhaustive search."""

import copy
import hashlib
import json
import random
import tracemalloc
from pathlib import Path

import jsonschema
import pytest
from support import ROOT, is_code

from mcwc_search import McwcError, export, verify
from mcwc_search.bounds.exhaustion import classes
from mcwc_search.core.progress import silent
from mcwc_search.engines.workers.kernels import compile_kernels

SAMPLES = ROOT / "tests" / "samples" / "v2"
FROZEN = json.loads(SAMPLES.with_name("v2-expected.json").read_text())
SCHEMA = json.loads((ROOT / "mcwc_search/certificates/certificate.schema.json").read_text())


def claim_of(witness, lengths, weights, size, distance=4):
    return {
        "format_version": 2,
        "parameters": {"lengths": lengths, "weights": weights, "distance": distance},
        "size": size,
        "status": "found",
        "upper_bound": {"value": 2520, "method": "trivial"},
        "made_by": {},
        "witness": witness,
    }


def sums(parts, order, size, labels=None):
    labels = labels or [[p] for _, n in parts for p in range(n)]
    fields = {"parts": parts, "moduli": [order], "labels": labels, "total": [0], "size": size}
    return {"step": "sums"} | fields


def listed(length, words):
    return {"step": "listed", "length": length, "weight": len(words[0]), "words": words}


# A step of each kind, on 3 + 7 + 9 positions.
SMALL = claim_of(
    [
        sums([[1, 3], [1, 3]], 3, 3),
        listed(3, [[0], [1], [2]]),
        listed(7, [[0], [3], [6]]),
        {"step": "concatenated", "outer": 0, "inner": [1, 2]},
        sums([[2, 5]], 5, 2),
        {"step": "products", "terms": [[3, 4]]},
        {"step": "selected", "source": 5, "size": 4, "positions": [0], "ones": 0},
        {
            "step": "moved",
            "source": 6,
            "length": 26,
            "weight": 4,
            "runs": [[0, 10, 0], [10, 5, 12]],
        },
        {"step": "flipped", "source": 7, "weight": 5, "runs": [[0, 3]]},
    ],
    [3, 7, 16],
    [2, 1, 2],
    4,
)


@pytest.mark.parametrize("name", FROZEN)
def test_frozen_samples_open_to_the_same_words_and_fit_the_schema(name):
    if name == "exhaustion.json":
        # With an empty cache, verifying would compile this kernel and say so in a notice.
        compile_kernels([classes.KERNEL], silent)
    heard = []
    certificate = verify(SAMPLES / name, report=heard.append)
    digest = hashlib.sha256(b"".join(export(certificate, "blocks"))).hexdigest()
    assert [certificate.size, certificate.upper_bound, digest] == FROZEN[name]
    assert not any(progress.notice for progress in heard)
    claim = json.loads((SAMPLES / name).read_text())
    assert json.loads(certificate.to_json()) == claim
    jsonschema.validate(claim, SCHEMA)
    assert not jsonschema.Draft202012Validator(SCHEMA).is_valid(claim | {"format_version": 1})


def test_words_that_can_be_listed_are_written_as_version_one(tmp_path):
    (path := tmp_path / "small.json").write_text(json.dumps(SMALL))
    written = json.loads(verify(path).to_json(compact=True))
    assert written["format_version"] == 1 and "witness" not in written
    assert written["codewords"] == [
        *([0, 2, 9, 13, 16], [0, 2, 9, 14, 15], [0, 1, 6, 13, 16], [0, 1, 6, 14, 15])
    ]


def step(number, **fields):
    return lambda claim: claim["witness"][number].update(fields)


@pytest.mark.parametrize(
    ("change", "code", "reason"),
    [
        (step(0, labels=[[1], [0], [0], [0], [1], [2]]), 1, "distance is 2"),
        (step(0, size=4), 1, "stated as 4, but it makes 3"),
        (step(0, size=2), 1, "makes at least 3"),
        (step(0, total=[3]), 2, "below its modulus"),
        (step(2, words=[[0], [3], [3]]), 1, "distance is 2"),
        (step(2, words=[[0], [3], [7]]), 1, "outside 0..6"),
        (step(3, inner=[1, 3]), 2, "does not come before"),
        (step(5, terms=[[3, 4], [3]]), 1, "one length and one weight"),
        (step(6, ones=1), 1, "stated as 4, but it makes 2"),
        (step(6, size=3), 1, "there are 3 words"),
        (step(7, runs=[[0, 10, 0], [10, 5, 9]]), 2, "distinct"),
        (step(7, runs=[[0, 10, 0], [10, 4, 12]]), 1, "weight is not the stated 4"),
        (step(7, runs=[[0, 10, 5], [10, 5, 0]]), 1, "weight"),
        (step(7, length=27), 1, "length 27"),
        (step(8, step="search"), 2, "unknown step"),
        (lambda c: c["witness"].insert(8, listed(1, [[0]])), 2, "must lead to it"),
        (lambda c: c["parameters"].update(distance=6), 1, "below 6"),
        (lambda c: c.update(status="optimal"), 1, "status"),
        (lambda c: c.update(format_version=1), 2, "exactly one of"),
        (lambda c: c.update(codewords=[]), 2, "exactly one of"),
    ],
)
def test_tampering_is_refused_with_its_reason(cli, change, code, reason):
    change(claim := copy.deepcopy(SMALL))
    Path("tampered.json").write_text(json.dumps(claim))
    ran = cli("verify", "tampered.json")
    assert ran.code == code and reason in ran.out + ran.err


def test_one_close_word_among_a_hundred_thousand_is_found(cli):
    claim = json.loads((SAMPLES / "sums.json").read_text())
    claim["witness"] += [listed(24, [[*range(11), 23]]), {"step": "products", "terms": [[0], [1]]}]
    Path("tampered.json").write_text(json.dumps(claim | {"size": claim["size"] + 1}))
    ran = cli("verify", "tampered.json")
    assert ran.code == 1 and f" and {claim['size']} " in ran.out


def places(value):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


@pytest.mark.slow
def test_no_mutant_crashes_or_passes_with_a_false_claim(tmp_path):
    rng, passed = random.Random(2), 0
    junk = [None, True, -1, 0, 1, 2.5, 10**6, 2**63, 10**30, "x", [], [[]], [0, 0], [[0, 0]], {}]
    for _ in range(500):
        claim = copy.deepcopy(SMALL)
        holder, key = rng.choice(list(places(claim["witness"])))
        if rng.random() < 0.15:
            del holder[key]
        elif type(holder[key]) is int and rng.random() < 0.5:
            holder[key] += rng.choice((-2, -1, 1, 2))
        else:
            holder[key] = rng.choice(junk)
        (path := tmp_path / "mutant.json").write_text(json.dumps(claim))
        try:
            code = verify(path).code
        except McwcError:
            continue
        passed += 1
        assert len(code) == 4 and is_code(code.parameters, code.words.tolist())
    assert 0 < passed < 50


def squarings(count):
    return [{"step": "products", "terms": [[k, k]]} for k in range(count)]


def copies(first, count, size):
    fields = {"step": "selected", "size": size, "positions": [], "ones": 0}
    return [fields | {"source": k} for k in range(first, first + count)]


BINARY = listed(2, [[0], [1]])
MILLIONS = [BINARY, {"step": "products", "terms": [[0] * 23]}]
HOSTILE = {
    "many words": claim_of([BINARY, *squarings(60)], [2], [1], 2),
    "one heavy word": claim_of([listed(1, [[0]]), *squarings(60)], [2], [1], 1),
    "many halves": claim_of([sums([[30, 60]], 60, 5)], [60], [30], 5),
    "a false size": claim_of([sums([[15, 30]], 1, 5, [[0]] * 30)], [30], [15], 5),
    "many large steps": claim_of(MILLIONS + copies(1, 50, 2**23), [2] * 23, [1] * 23, 2**23),
    "too large to check": claim_of(MILLIONS, [2] * 23, [1] * 23, 2**23, distance=12),
    "deep": claim_of([BINARY, *copies(0, 1500, 2)], [2], [1], 2),
    "a long flip": claim_of(
        [
            listed(10**12, [[0]]),
            {"step": "flipped", "source": 0, "weight": 1, "runs": [[0, 10**12]]},
        ],
        [10**12],
        [1],
        1,
    ),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_a_hostile_witness_is_refused_in_little_memory(tmp_path, case):
    (path := tmp_path / "hostile.json").write_text(json.dumps(HOSTILE[case]))
    tracemalloc.start()
    try:
        with pytest.raises(McwcError, match="past the limit|makes at least|cannot leave"):
            verify(path)
        assert tracemalloc.get_traced_memory()[1] < 50 * 2**20
    finally:
        tracemalloc.stop()
