import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import mcwc_search
from mcwc_search.squares.instance_lists import read_lists

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("models/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "console")], ids=lambda p: p.name)
def test_shell_examples_print_what_they_show(page, tmp_path):
    if "$ cadical" in page.read_text() and not shutil.which("cadical"):
        pytest.skip("the page's example needs cadical")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, shown = example.split("\n", 1)
        env = os.environ | {"PATH": path, "COLUMNS": "80"}
        ran = subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert ran.returncode == shown.startswith(("invalid", "infeasible")), ran.stderr
        assert doctest.OutputChecker().check_output(shown, ran.stdout, doctest.ELLIPSIS), ran.stdout


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "pycon")], ids=lambda p: p.name)
def test_python_examples_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(page), module_relative=False)
    assert attempted and not failed


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "api.md").read_text()
    for name in mcwc_search.__all__:
        assert getattr(mcwc_search, name) and re.search(rf"\b{name}\b", text)


def test_the_example_list_is_read(tmp_path):
    (path := tmp_path / "list.toml").write_text(blocks(ROOT / "docs" / "commands.md", "toml")[0])
    assert len(read_lists([path])) == 15


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
