"""With --json, standard output is one object however a command ends."""

import inspect
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

from mcwc_search.cli import weight_four
from mcwc_search.cli.commands import COMMANDS
from mcwc_search.cli.output import print_json
from mcwc_search.core.errors import CrashError, InputError, InvalidError

# Bad arguments for each command. A command that is not listed gets a flag that does not exist.
CALLS = {
    "certify": "0 5",
    "explain": "0 5",
    "theorem": "--results missing",
    "verify": "missing.json",
    "sas": "8 9",
    "hsas": "5 5 --hole 7 1",
    "sfs": "4,2",
    "bounds": "B(1)",
    "search": "B(1)",
    "table": "B(1)",
    "improve": "B(1)",
    "solution": "missing.cnf missing.txt",
    "rates": "--omega 1",
    "ingredients": "missing.toml",
    "sweep": "--max-n1 0",
}
WITH_JSON = [
    name
    for name, module, *_ in COMMANDS
    if "as_json" in inspect.signature(resolve_name(f"mcwc_search.cli.{module}:{name}")).parameters
]


@pytest.mark.parametrize("name", WITH_JSON)
def test_bad_input_is_one_object_in_every_command(cli, name):
    ran = cli(name, *CALLS.get(name, "--no-such-flag").split(), "--json")
    assert ran.code in (1, 2) and ran.json["error"] in ran.err
    assert ran.json["status"] == {1: "invalid", 2: "error"}[ran.code]


def test_a_failed_verify_has_a_status_for_each_file_and_the_worst_for_all(cli):
    Path("good.txt").write_text("1100\n0011\n")
    Path("close.txt").write_text("1100\n0110\n")

    def statuses(*paths):
        found = cli("verify", *paths, "--as", "A(4,4,2)", "--json").json
        return found["status"], [finding["status"] for finding in found["files"]]

    assert statuses("close.txt") == ("invalid", ["invalid"])
    assert statuses("good.txt", "close.txt") == ("invalid", ["optimal", "invalid"])
    assert statuses("missing.txt", "close.txt") == ("error", ["error", "invalid"])


@pytest.mark.parametrize(
    ("failure", "code", "status"),
    [
        (InvalidError("the cause"), 1, "invalid"),
        (InputError("the cause"), 2, "error"),
        (OSError(5, "the cause", "file"), 2, "error"),
        (MemoryError(), 2, "error"),
        (CrashError("the cause"), 3, "unknown"),
        (ZeroDivisionError("the cause"), 3, "unknown"),
        (EOFError("the cause"), 3, "unknown"),
        (KeyboardInterrupt(), 130, "unknown"),
    ],
)
def test_each_failure_has_its_code_and_keeps_what_was_found(
    cli, monkeypatch, failure, code, status
):
    found = {}

    def fail(*_, **__):
        if found:
            print_json(found)
        raise failure

    monkeypatch.setattr(weight_four, "progress_line", fail)
    ran = cli("certify", 9, 9, "--json")
    assert (ran.code, ran.json["status"]) == (code, status)
    assert "the cause" in ran.json["error"] or not failure.args
    assert cli("certify", 9, 9)[:2] == (code, "")
    found.update(status="found", size=18)
    assert cli("certify", 9, 9, "--json").json == found | {"error": ran.json["error"]}


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_a_result_that_cannot_be_written_is_printed_with_the_error(cli):
    ran = cli("sas", 9, 17, "-o", "/dev/full", "--json")
    assert (ran.code, ran.json["size"]) == (2, 34) and "cannot write" in ran.json["error"]


# Libraries call `exec` as they are imported, and so a real Ctrl-C sometimes arrives inside it.
CTRL_C_INSIDE_EXEC = """
from mcwc_search.cli import weight_four
weight_four.progress_line = lambda: exec("raise KeyboardInterrupt")
"""


def test_ctrl_c_inside_exec_still_gives_our_exit_code(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(CTRL_C_INSIDE_EXEC)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    ran = subprocess.run([sys.executable, "-m", "mcwc_search", "certify", "9", "9"])
    assert ran.returncode == 130
