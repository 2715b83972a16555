"""No command destroys a larger code, and each gives what it has when it is stopped."""

import json
import signal
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from support import ROOT, descendants, needs_unix, start, wait_for

import mcwc_search as mcwc


def sizes():
    return {path.name: mcwc.verify(path).size for path in Path().glob("*.json")}


@pytest.mark.slow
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


@pytest.mark.slow
def test_sigterm_to_every_process_gives_the_best_code_and_the_object(tmp_path):
    path = tmp_path / "best.json"
    arguments = ("search", "A(22,10,9)", "--fresh", "--jobs", 2, "--time-limit", 600)
    with start(*arguments, "-o", path, "--json") as process:
        wait_for(path.exists)
        children = wait_for(lambda: descendants(process))
        # A batch queue signals every process of the job, and `timeout` signals the command twice.
        for target in (process, process, *children):
            with suppress(psutil.NoSuchProcess):
                target.send_signal(signal.SIGTERM)
        found = json.loads(process.stdout.read())
    assert process.returncode == 130 and found["size"] == mcwc.verify(path).size >= 20


@pytest.mark.slow
@pytest.mark.parametrize("spec", ["T(5,20;3,15;4)", "T(15,20;2,2;3,15;4)"])
def test_add_takes_our_own_large_certificate_whatever_the_order_of_parts(cli, spec):
    cli("search", spec, "--size", 100_001, "-o", "large.json")
    adding = ("--results", "mine", "--time-limit", 0, "--add", "large.json", "--json")
    # The code is stored, but it is no gain, since it is only a part of what `table` shows.
    assert cli("improve", "A(7,4,3)", *adding).json["improved"] == []
    assert "\nT(3,15;5,20;4) 100001 " in Path("mine/atlas/codes.txt").read_text()
    assert mcwc.compute_bounds(spec, results="mine").lower["atlas"].value == 100_001


def test_add_passes_over_a_large_code_that_certify_builds(cli):
    cli("certify", 641, 641, "-o", "large.json")
    ran = cli("improve", "A(7,4,3)", "--results", "mine", "--time-limit", 0, "--add", "large.json")
    assert ran.code == 0 and "needs no entry" in ran.err


BOOK = "name,bit0,bit1,bit2,bit3,note\na,1,1,0,0,x\nb,0,0,1,1,y\n"


@pytest.mark.parametrize(
    "text, command",
    [
        ("gene,fpkm\nActb,9\n", "codebook A(8,4,4) --names f.csv -o f.csv"),
        ("Actb\nSox2\n", "codebook A(8,4,4) --names=./f.csv -of.csv"),
        (BOOK, "export f.csv -o f.csv"),
        ("n,d,w,lower\n7,4,3,7\n", "table A(7,4,3) --compare f.csv -o f.csv"),
        (BOOK, "codebook A(4,4,2) --size 1 -o f.csv"),
        (BOOK, "codebook A(8,4,4) --size 9 -o f.csv"),
        ("a,1100\nb,0011\n", "certify 5 5 -o f.csv"),
        ("0 1 3\n1 2 4\n", "search A(7,4,3) --from f.csv -o f.csv"),
        (BOOK, "sas 5 5 --no-solve --dump-model f.csv"),
    ],
)
def test_an_input_or_a_book_is_moved_aside(cli, text, command):
    Path("f.csv").write_text(text)
    Path("f-old.csv").write_text("taken")
    ran = cli(*command.split())
    assert ran.code == 0 and "that file is now f-old-2.csv" in ran.err
    assert Path("f-old-2.csv").read_text() == text and Path("f-old.csv").read_text() == "taken"


@needs_unix
@pytest.mark.parametrize("spec", ["A(4,2,2)", "A(6,4,2)"])
def test_a_book_that_only_grows_is_replaced_and_keeps_its_permissions(cli, spec):
    path = Path("book.csv")
    path.write_text(f"# kit 2\n{BOOK}")
    path.chmod(0o640)
    assert cli("codebook", spec, "--from", path, "--size", 3, "-o", path).code == 0
    assert list(Path().iterdir()) == [path] and path.stat().st_mode & 0o777 == 0o640


def test_a_file_that_changes_while_the_command_runs_is_moved_aside(cli, monkeypatch):
    to_json = mcwc.Certificate.to_json

    def meanwhile(certificate):
        Path("out.json").write_text("written by someone else")
        return to_json(certificate)

    Path("out.json").write_text("of no value")
    assert "that file" not in cli("certify", 5, 5, "-o", "out.json").err
    monkeypatch.setattr(mcwc.Certificate, "to_json", meanwhile)
    assert "changed while this command ran" in cli("certify", 7, 7, "-o", "out.json").err
    assert Path("out-old.json").read_text() == "written by someone else"


GENERATED = ["docs/atlas.html", "docs/map.svg", "docs/square.svg", "results/table.csv"]
GENERATED += ["models/sas-5-5.cnf", "models/sas-5-5.pb.txt", "models/absence-4-4.cnf"]


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_file_is_written_over_and_leaves_no_copy(cli, name):
    Path("output").write_bytes((ROOT / name).read_bytes())
    assert cli("certify", 5, 5, "-o", "output").code == 0
    assert list(Path().iterdir()) == [Path("output")]
