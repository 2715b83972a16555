"""The assembler's steps in a certificate: they are saved, read back, and refused if damaged."""

import json
import random

import jsonschema
import pytest
from support import ROOT

import mcwc_search as mcwc
from mcwc_search.certificates.witness_json import read_witness, witness_json
from mcwc_search.codes.constructions.packings.family import packing_offers
from mcwc_search.core.parts import Cell
from mcwc_search.core.records import Record

SCHEMA = json.loads((ROOT / "mcwc_search/certificates/certificate.schema.json").read_text())
NEW_STEPS = {"transversal", "weighted", "filled"}


def steps_for(spec):
    [offer] = packing_offers(*Cell.of(mcwc.Parameters.parse(spec)))
    return json.loads(json.dumps(witness_json(offer.witness())))


def words_of(steps):
    return read_witness([Record(step) for step in steps]).develop()


@pytest.mark.slow
def test_a_code_too_large_to_list_is_saved_as_its_steps(tmp_path):
    found = mcwc.search_code("T(3,1503;2,501;8)", time_limit=0).certificate
    assert (found.size, found.status) == (501 * 250, "optimal")
    path = tmp_path / "code.json"
    found.save(path)
    saved = json.loads(path.read_text())
    jsonschema.validate(saved, SCHEMA)
    assert saved["format_version"] == 4
    assert {step["step"] for step in saved["witness"]} >= NEW_STEPS
    assert mcwc.verify(path) == found

    path.write_text(json.dumps(saved | {"format_version": 3}))
    with pytest.raises(mcwc.InputError, match="needs version 4"):
        mcwc.verify(path)


def test_a_damaged_step_gives_words_or_one_of_our_errors():
    steps = steps_for("T(2,56;3,165;8)")
    fields = [
        (index, key)
        for index, step in enumerate(steps)
        if step["step"] in NEW_STEPS
        for key in step.keys() - {"step"}
    ]
    assert {steps[index]["step"] for index, _ in fields} == NEW_STEPS
    rng = random.Random(0)

    def damaged(value):
        if not isinstance(value, list):
            return rng.choice([0, 1, 2, value + 1, 7, 10**6, 10**30])
        index = rng.randrange(len(value))
        changed = [*value[:index], damaged(value[index]), *value[index + 1 :]]
        return rng.choice([[], value[1:], value + value[:1], changed, changed])

    refused = 0
    for index, key in sorted(fields) * 12:
        step = steps[index] | {key: damaged(steps[index][key])}
        try:
            words_of([*steps[:index], step, *steps[index + 1 :]])
        except mcwc.McwcError:
            refused += 1
    assert refused > 8 * len(fields)
