"""Kills, crashes, full disks and read-only folders, with real processes."""

import gzip
import json
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from support import ROOT, descendants, is_gone, start, wait_for

from mcwc_search import SearchOptions, SquareSpec, certify, search_square, verify

resource = pytest.importorskip("resource", reason="these tests need Unix's signals and limits")

MANY = "[[sas]]\nn1 = [41, 43, 45, 47, 49, 51, 53, 55]\n"
COUNT = 196
HARD = ("hsas", 47, 47, "--hole", 3, 3, "--symmetry", "none")


def results(folder):
    return sorted(folder.glob("results/*/*.json"))


def busy_child(process):
    def find():
        return next((p for p in descendants(process) if sum(p.cpu_times()[:2]) > 1.5), None)

    return wait_for(find)


@pytest.mark.slow
def test_a_rerun_keeps_what_checks_out_and_redoes_the_rest(cli, tmp_path):
    source = ROOT / "tests" / "samples" / "v1" / "list.toml"
    assert cli("ingredients", source, "--json").json["solved"] == 6
    first, second, third, *_ = results(tmp_path)
    third.write_text(first.read_text())
    first.write_text(first.read_text()[:100])
    second.unlink()
    again = cli("ingredients", source, "--json", "--engine", "cnf").json
    assert (again["solved"], again["kept"]) == (3, 3)
    assert verify(first).made_by["engine"] == "cnf"
    assert verify("results/proofs/code-4-8.json").reason == "a DRAT proof"
    assert cli("ingredients", source, "--json", "--force").json["solved"] == 6


def test_an_impossible_square_fails_alone(cli):
    Path("list.toml").write_text("[[sas]]\nn1 = 5\n")
    ran = cli("ingredients", "list.toml", "--engine", "cnf", "--json")
    assert ran.code == 1 and ran.json["solved"] == 2 and "SAS(7,5)" in ran.json["failures"][0]


@pytest.mark.slow
def test_after_kill_9_every_file_is_whole_and_two_reruns_at_once_finish(tmp_path):
    (tmp_path / "list.toml").write_text(MANY)
    with start("ingredients", "list.toml", cwd=tmp_path) as process:
        wait_for(lambda: len(results(tmp_path)) > 5)
        workers = descendants(process)
        process.kill()
    wait_for(lambda: all(map(is_gone, workers)))
    assert all(verify(path).status == "optimal" for path in results(tmp_path))
    with (
        start("ingredients", "list.toml", cwd=tmp_path) as one,
        start("ingredients", "list.toml", cwd=tmp_path) as other,
    ):
        assert (one.wait(), other.wait()) == (0, 0)
    assert [verify(path).status for path in results(tmp_path)] == ["optimal"] * COUNT


@pytest.mark.slow
def test_a_full_disk_keeps_the_old_file_and_leaves_no_other(tmp_path, monkeypatch):
    # Under this limit Python would leave its own bytecode cut short, and fail every later import.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")

    def tiny_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))

    (tmp_path / "code.json").write_text("old")
    (tmp_path / "list.toml").write_text("[[sas]]\nn1 = 9\n")
    for arguments in (
        ("certify", 41, 41, "-o", "code.json"),
        ("ingredients", "list.toml", "--engine", "cnf"),
    ):
        with start(*arguments, cwd=tmp_path, preexec_fn=tiny_files) as process:
            assert process.wait() == 2 and "cannot write" in process.stderr.read()
    assert (tmp_path / "code.json").read_text() == "old"
    assert {p.name for p in tmp_path.rglob("*") if p.is_file()} == {"code.json", "list.toml"}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_a_full_standard_output_is_an_error_not_a_no():
    with Path("/dev/full").open("w") as full, start("certify", 9, 9, stdout=full) as process:
        assert process.wait() == 2 and "No space" in process.stderr.read()


@pytest.mark.slow
def test_a_crashed_solver_fails_its_own_square_only(tmp_path):
    (tmp_path / "list.toml").write_text(
        "[[hsas]]\nn1 = 47\nn2 = 47\nhole = [3, 3]\n[[sas]]\nn1 = 9\n"
    )
    flags = ("--engine", "cnf", "--symmetry", "none", "--jobs", 1, "--json")
    with start("ingredients", "list.toml", *flags, cwd=tmp_path) as process:
        worker = wait_for(lambda: descendants(process))[0]
        busy_child(worker).kill()
        summary = json.loads(process.stdout.read())
    assert process.returncode == 3 and summary["solved"] == 5 and "died" in summary["failures"][0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "stop"), [("cnf", signal.SIGINT), ("cpsat", signal.SIGINT), ("cnf", signal.SIGKILL)]
)
def test_no_solver_outlives_its_command(engine, stop):
    with start(*HARD, "--engine", engine) as process:
        solver = busy_child(process)
        process.send_signal(stop)
        assert process.wait() == (130 if stop == signal.SIGINT else -9)
        assert "Traceback" not in process.stderr.read()
    wait_for(lambda: is_gone(solver))


@pytest.mark.parametrize("engine", ["auto", "tabu", "cnf", "cpsat"])
def test_the_time_limit_stops_each_engine_and_leaves_no_process(engine):
    before = psutil.Process().children()
    spec = SquareSpec.hsas(*(n := 63 if engine in ("cnf", "cpsat") else 403, n), 3, 3)
    result = search_square(spec, SearchOptions(engine=engine, symmetry="none", time_limit=0.5))
    assert result.status == "unknown" and psutil.Process().children() == before


@pytest.mark.slow
def test_ctrl_c_saves_the_best_code(tmp_path):
    with start(
        "search", "A(15,4,7)", "--fresh", "-o", "best.json", "--time-limit", 300, cwd=tmp_path
    ) as process:
        assert any("last gain" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
    assert verify(tmp_path / "best.json").size > 300


def altered(pair, compact, change):
    change(claim := json.loads(certify(*pair).to_json(compact)))
    return json.dumps(claim).encode()


def orbits(order, count):
    return {
        "order": order,
        "cycles": [],
        "base_words": [[0, 1, 9, 10]] * count,
        "partial_orbits": [],
    }


def huge_frame(claim):
    claim["recipe"][-1].update(field={"order": 4096, "polynomial": [1]}, groups=[4096] * 9)
    claim["parameters"]["lengths"] = [73729, 73729]


PAST_LIMITS = {
    "bytes": lambda: gzip.compress(b" " * 70_000_000, 1),
    "lines": lambda: b"0\n" * 3_000_000,
    "words": lambda: b"[0,1]," * 1_200_000,
    "positions": lambda: b"2 " * 15_000_000,
    "values": lambda: b'{"a":[' + b"0," * 6_000_000 + b"0]}",
    "nesting": lambda: b'{"a":' + b"[" * 40 + b"]" * 40 + b"}",
    "deep nesting": lambda: b'{"a":' + b"[" * 100_000 + b"]" * 100_000 + b"}",
    "length": lambda: altered((9, 9), False, lambda c: c["parameters"].update(lengths=[9, 10**13])),
    "order": lambda: altered(
        (9, 9), False, lambda c: c.update(codewords=None, orbits=orbits(10**9, 1))
    ),
    "expansion": lambda: altered(
        (9, 9), False, lambda c: c.update(codewords=None, orbits=orbits(10**5, 999))
    ),
    "recipe": lambda: altered((41, 41), True, huge_frame),
    "proof": lambda: altered(
        (5, 7), False, lambda c: c["upper_bound"].update(proof=["d 1 0"] * 10**6)
    ),
    "formula": lambda: altered((5, 7), False, lambda c: c["upper_bound"].update(refuted=10**6)),
    "group": lambda: f"$EXEC orbit\n(0,1)\n{tuple(range(40))}\n..\n{'01' * 20}\n".encode(),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", PAST_LIMITS)
def test_a_file_past_a_limit_is_refused_within_a_gigabyte(tmp_path, name):
    (tmp_path / "file").write_bytes(PAST_LIMITS[name]())
    script = (
        "import resource; resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))\n"
        "from mcwc_search.cli import main; main()"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script, "verify", "file"], cwd=tmp_path, capture_output=True
    )
    assert ran.returncode == 2 and b"past the limit" in ran.stderr
