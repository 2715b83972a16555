"""The folders that open with a guide to their files name only files that exist."""

import re
from importlib import import_module
from pathlib import Path

import pytest
from support import ROOT

FOLDERS = [
    "squares",
    "squares.search",
    "squares.assembly",
    "frames",
    "engines",
    "engines.pairs",
    "engines.solvers",
    "engines.workers",
]


@pytest.mark.parametrize("name", FOLDERS)
def test_a_guide_names_each_file_of_its_folder_and_no_missing_one(name):
    package = import_module(f"mcwc_search.{name}")
    folder = Path(package.__file__).parent
    named = set(re.findall(r"[\w./]+\.py\b", package.__doc__))
    # A file of another folder is named from the top of the package.
    places = (folder, ROOT / "mcwc_search")
    assert [path for path in named if not any((place / path).exists() for place in places)] == []
    assert {path.name for path in folder.glob("*.py")} - named == {"__init__.py"}
    for page in re.findall(r"docs/\w+\.md", package.__doc__):
        assert (ROOT / page).exists()
