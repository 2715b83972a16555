"""What the command does for Windows, as far as any system can show it."""

import errno
import io
import os
import subprocess
from pathlib import Path

import pytest
from support import MCWC

from mcwc_search import certify
from mcwc_search.cli import windows


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("*.json", ["a.json", "b [1].json", "c.json"]),
        ("?.json", ["a.json", "c.json"]),
        ("b [1].*", ["b [1].json"]),
        ("[ac].json", ["[ac].json"]),
        ("*/*.json", [str(Path("more", "d.json"))]),
        ("T(2,5;2,7;6)", ["T(2,5;2,7;6)"]),
        ("-", ["-"]),
    ],
)
def test_wildcards_are_expanded_in_place(tmp_path, monkeypatch, capsys, pattern, expected):
    monkeypatch.chdir(tmp_path)
    Path("more").mkdir()
    for name in ("c.json", "a.json", "b [1].json", "a.txt", "more/d.json"):
        Path(name).touch()
    expanded = windows.expand_wildcards(["verify", pattern, "--json"])
    assert list(expanded) == ["verify", *expected, "--json"]
    assert capsys.readouterr().err == ""


def test_a_wildcard_that_matches_nothing_stays_and_so_is_never_valid(cli, capsys):
    arguments = list(windows.expand_wildcards(["verify", "*.json"]))
    assert capsys.readouterr().err == "note: no file matches *.json\n"
    assert cli(*arguments).code == 2


@pytest.mark.parametrize(("number", "is_closed"), [(errno.EINVAL, True), (errno.ENOSPC, False)])
def test_only_an_invalid_argument_is_taken_for_a_closed_pipe(number, is_closed):
    class Failing(io.FileIO):
        def write(self, data):
            raise OSError(number, os.strerror(number))

    class FailingPipe(windows.Pipe, Failing):
        pass

    with FailingPipe(os.devnull, "wb") as pipe, pytest.raises(OSError) as raised:
        pipe.write(b"word")
    assert isinstance(raised.value, BrokenPipeError) == is_closed


def test_names_that_the_output_cannot_encode_stay_distinct(tmp_path):
    names = ["é.json", "甲.json", "乙.json"]
    for name in names:
        (tmp_path / name).write_text(certify(9, 9).to_json())
    narrow = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run([*MCWC, "verify", *names], cwd=tmp_path, env=narrow, capture_output=True)
    shown = [line.split(": ")[1] for line in ran.stdout.decode("cp1252").splitlines()]
    assert shown == ["é.json", r"\u7532.json", r"\u4e59.json"]
