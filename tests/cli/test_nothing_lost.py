"""No command destroys a larger code, and each gives what it has when it is stopped."""

import json
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from support import descendants, start, wait_for

import mcwc_search as mcwc


def sizes():
    return {path.name: mcwc.verify(path).size for path in Path().glob("*.json")}


def test_a_larger_certificate_is_moved_aside_and_never_onto_another(cli):
    for _ in range(2):
        cli("search", "A(22,10,9)", "--size", 36, "-o", "rec.json")
        ran = cli("search", "A(22,10,9)", "--fresh", "--size", 5, "-o", "rec.json")
        assert ran.code == 0 and "rec-36-words" in ran.err
    found = sizes()
    assert found.pop("rec.json") < 36
    assert found == {"rec-36-words.json": 36, "rec-36-words-2.json": 36}


@pytest.mark.parametrize(
    "command",
    [
        "hsas 11 11 --hole 3 3 -o rec.json",
        "export few.txt --as T(2,11;2,11;6) -o rec.json",
        "search T(9,11;2,11;5) --engine tabu --symmetry none --size 1 --fresh -o rec.json",
    ],
)
def test_every_command_that_writes_a_code_moves_a_larger_one(cli, command):
    Path("few.txt").write_text("0 1 11 12\n2 3 13 14\n")
    cli("certify", 11, 11, "-o", "rec.json")
    assert "rec-27-words.json" in cli(*command.split()).err
    assert mcwc.verify("rec-27-words.json").size == 27


def test_an_equal_code_or_one_for_other_parameters_is_replaced(cli):
    for lengths in ((11, 11), (11, 11), (9, 9)):
        cli("certify", *lengths, "-o", "rec.json")
    assert sizes() == {"rec.json": 18}


@pytest.mark.parametrize(
    "call",
    [
        lambda: mcwc.certify(9, 17),
        lambda: mcwc.certify(9, 30),
        lambda: mcwc.certify(43, 85),
        lambda: mcwc.search_code("A(12,4,6)").certificate,
        lambda: mcwc.search_code("A(24,8,8)", fresh=True).certificate,
        lambda: mcwc.search_code("T(2,9;2,17;6)").certificate,
    ],
)
def test_a_changed_result_does_not_reach_the_next_call(call):
    first = call()
    text = first.to_json()
    first.code.words[:] = 0
    first.made_by.clear()
    assert call().to_json() == text


def test_sigterm_to_every_process_gives_the_best_code_and_the_object(tmp_path):
    path = tmp_path / "best.json"
    arguments = ("search", "A(22,10,9)", "--fresh", "--jobs", 2, "--time-limit", 600)
    with start(*arguments, "-o", path, "--json") as process:
        wait_for(path.exists)
        children = wait_for(lambda: descendants(process))
        for target in (process, process, *children):
            with suppress(psutil.NoSuchProcess):
                target.send_signal(signal.SIGTERM)
        found = json.loads(process.stdout.read())
    assert process.returncode == 130 and found["size"] == mcwc.verify(path).size >= 20


@pytest.mark.parametrize("spec", ["T(5,20;3,15;4)", "T(15,20;2,2;3,15;4)"])
def test_add_takes_our_own_large_certificate_whatever_the_order_of_parts(cli, spec):
    cli("search", spec, "--size", 100_001, "-o", "large.json")
    adding = ("--results", "mine", "--time-limit", 0, "--add", "large.json", "--json")
    [gain] = cli("improve", "A(7,4,3)", *adding).json["improved"]
    assert (gain["spec"], gain["lower_bound"]) == ("T(3,15;5,20;4)", 100_001)
    assert mcwc.compute_bounds(spec, results="mine").lower["atlas"].value == 100_001


def test_add_passes_over_a_large_code_that_certify_builds(cli):
    cli("certify", 641, 641, "-o", "large.json")
    ran = cli("improve", "A(7,4,3)", "--results", "mine", "--time-limit", 0, "--add", "large.json")
    assert ran.code == 0 and "needs no entry" in ran.err
