"""The commands as a user calls them: their output, their errors and their pictures."""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from rich.console import Console
from support import needs_unix, start

from mcwc_search.cli.dashboard import Dashboard
from mcwc_search.core.progress import Progress
from mcwc_search.engines.workers.pool import Event


def test_sas_shows_34_words_and_writes_a_certificate(cli):
    ran = cli("sas", 17, 9, "-o", "square.json")
    assert ran.code == 0 and sum(line.count(",") for line in ran.out.splitlines()[3:20]) == 34
    verified = cli("verify", "square.json", "--json").json
    assert verified["status"] == "optimal"
    assert verified["size"] == verified["lower_bound"] == verified["upper_bound"] == 34


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("sas 9 19", "admissible"),
        ("sas 8 9", "admissible"),
        ("sas 0 3", "admissible"),
        ("sas nine 17", "N1"),
        ("sas 99999 99999", "limit"),
        ("sas 9 17 --engine magic", "magic"),
        ("sas 9 17 --symmetry 0", "symmetry"),
        ("sas 9 17 --time-limit nan", "time limit"),
        ("sas 9 17 --jobs 0", "jobs"),
        ("sas 9 17 --solver magic", "cadical195"),
        ("sas 9 17 -o missing/a.json", "no folder"),
        ("sas 1001 1001 --engine cnf", "limit"),
        ("hsas 5 5 --hole 7 1", "hole"),
        ("sfs 4,2", "SFS type"),
        ("certify 0 5", "positive"),
        ("certify 100001 100001", "= 2500025000, past the limit"),
        ("explain 3 10000000000000", "limit"),
        ("sweep --max-n1 0", "positive"),
        ("bounds B(1)", "T(w1,n1;w2,n2;d)"),
        ("bounds A(90000,4,45000)", "limit"),
        ("search A(5000,6,4) --size 1500000", "limit"),
        ("search A(16,4,8) --engine cnf", "limit"),
        ("search A(7,4,3) --group (0,9)", "0..6"),
        ("search T(1,3;1,4;2) --group (0,4)", "parts"),
        ("search A(7,4,3) --symmetry 11", "order 11"),
        ("rates --omega 1", "between 0 and 1"),
        ("rates --plot a.doc", ".png"),
        ("verify missing.json", "missing.json"),
        ("verify .", "directory"),
        ("ingredients missing.toml", "missing.toml"),
        ("frobnicate", "frobnicate"),
    ],
)
def test_a_bad_call_is_one_line_with_its_cause(cli, arguments, cause):
    ran = cli(*arguments.split())
    errors = [
        line for line in ran.err.splitlines() if not line.startswith(("[", "note: compiling"))
    ]
    assert (ran.code, ran.out, len(errors)) == (2, "", 1) and cause in errors[0]


def test_verify_reports_each_file_and_exits_with_the_worst(cli):
    cli("certify", 9, 9, "-o", "good.json")
    Path("bad.txt").write_text("0 1\n0 1\n")
    ran = cli("verify", "good.json", "bad.txt", "--json")
    assert ran.code == 1 and [file["valid"] for file in ran.json["files"]] == [True, False]
    assert cli("verify", "good.json", "--as", "T(2,9;2,9;8)").code == 1


def test_quick_commands_load_no_solver_and_no_compiler(tmp_path):
    script = (
        "import sys; from mcwc_search.cli.app import run\n"
        "for line in '--help', 'explain 9 17', 'certify 5 7 -o a.json', 'verify a.json':\n"
        "    assert run(line.split()) == 0\n"
        "slow = {'numba', 'ortools', 'pysat', 'flint', 'distributed', 'mcwc_search.atlas',\n"
        "        'mcwc_search.codes.search', 'mcwc_search.formats.interpreting.code_files'}\n"
        "sys.exit(str(slow & set(sys.modules)))"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert ran.stderr.endswith("set()\n")


def test_export_ends_quietly_when_its_pipe_closes(cli):
    cli("certify", 1001, 1001, "-o", "large.json")
    with start("export", "large.json") as process:
        assert len(process.stdout.readline().split()) == 4
        process.stdout.close()
        assert process.wait() == 0 and "rror" not in process.stderr.read()


@pytest.mark.parametrize("pair", [(9, 17), (19, 35), (41, 61), (201, 301)])
def test_show_fits_eighty_columns(cli, monkeypatch, pair):
    monkeypatch.setenv("COLUMNS", "80")
    cli("certify", *pair, "-o", "code.json")
    picture = cli("show", "code.json").out.splitlines()[1:]
    assert len(picture) > 17 and max(map(len, picture)) <= 80


@pytest.mark.slow
def test_svg_pictures_hold_each_word_hole_and_open_pair(cli):
    cli("hsas", 11, 11, "--hole", 3, 3, "-o", "square.json")
    assert cli("show", "square.json", "-o", "square.svg").code == 0
    fills = [element.get("fill") for element in ElementTree.parse("square.svg").iter()]
    assert (fills.count("#dbeafe"), fills.count("#c4c4c4")) == (26, 1)
    sweep_flags = ("--all-parities", "--map", "map.svg", "--certificates", "all")
    assert cli("sweep", "--max-n1", 23, *sweep_flags).code == 0
    text_on_map = "".join(ElementTree.parse("map.svg").getroot().itertext())
    assert "left open in the paper (12)" in text_on_map
    assert cli("verify", "all/t-23-45.json", "all/t-7-5.json", "all/t-1-1.json").code == 0


def test_the_dashboard_fits_eighty_columns_and_keeps_markup_as_text():
    dashboard = Dashboard(["[red]HSAS(37,19;5,3)", "second"], "squares")
    events = [
        Event("progress", 0, "core 1", Progress("solving", engine="cnf", group="Z_8")),
        Event("failed", 1, "core 2", "[/bold] crashed"),
    ]
    assert not list(dashboard.watch(event for event in events))
    console = Console(width=80, record=True)
    console.print(dashboard)
    text = console.export_text()
    assert all(
        part in text for part in ("1/2 squares", "[red]HSAS(37,19;5,3)", "cnf", "Z_8", "[/bold]")
    )


@needs_unix
def test_standard_output_named_as_a_file_is_not_replaced(tmp_path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as file, start("certify", 3, 3, "-o", "/dev/stdout", stdout=file) as process:
        assert process.wait() == 0
    assert log.read_text().startswith('earlier\n{\n"format_version"')
