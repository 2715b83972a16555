"""The fixtures that the tests of every folder may use."""

import json
from pathlib import Path
from typing import NamedTuple

import pytest

from mcwc_search.cli.app import run


class Ran(NamedTuple):
    """The exit code, the standard output and the standard error of a command."""

    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        capsys.readouterr()
        code = run(list(map(str, arguments)))
        return Ran(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def shared():
    """The folder of published tables. A test that asks for it is skipped where it is absent."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data in ../shared/data is not part of a clone")
    return folder
