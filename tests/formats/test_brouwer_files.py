"""What a table's keeper is sent reads back to the same code."""

import json
from pathlib import Path

import pytest

from mcwc_search import verify


def words(path, spec):
    return sorted(verify(path, spec).code.words.tolist())


@pytest.mark.slow
@pytest.mark.parametrize("format", ["hex", "orbits"])
@pytest.mark.parametrize(
    "spec", ["A(22,10,9)", "A(22,10,13)", "T(4,9;2,2;3,8;6)", "A(70,4,2)", "A(9,12,4)", "A(17,4,4)"]
)
def test_both_kinds_of_file_read_back(cli, spec, format):
    cli("search", spec, "--time-limit", 0, "-o", "code.json")
    assert cli("export", "code.json", "--format", format, "-o", "code.txt").code == 0
    assert words("code.txt", spec) == words("code.json", spec)
    assert len(cli("export", "code.txt").out.splitlines()) == verify("code.json").size


@pytest.mark.parametrize("spec", ["A(23,10,9)", "A(23,10,14)", "T(2,2;9,23;10)", "A(38,4,4)"])
def test_a_stored_code_keeps_its_generators(cli, spec):
    cli("search", spec, "--time-limit", 0, "-o", "code.json")
    certificate = verify("code.json")
    header, base = cli("export", "code.json", "--format", "orbits").out.split("..\n")
    assert header.count("\n") == 1 + len(certificate.made_by["generators"])
    assert base.count("\n") < certificate.size


def test_a_false_generator_is_left_out(cli):
    cli("search", "A(7,4,3)", "-o", "code.json")
    stated = json.loads(Path("code.json").read_text())
    stated["made_by"]["generators"] = ["(0,1)", "(0,99)", 5]
    Path("code.json").write_text(json.dumps(stated))
    assert cli("export", "code.json", "--format", "orbits").out.startswith("$EXEC orbit\n(0)\n..\n")


def test_hexadecimal_words_are_written_as_in_brouwers_own_file(cli, shared):
    path = shared / "code-files" / "brouwer_a25.10.12.141H.base16.txt"
    written = cli("export", path, "--as", "A(25,10,12)", "--format", "hex").out.split()
    assert written[2:] == path.read_text().split()[1:]
