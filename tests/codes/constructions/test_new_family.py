"""The example in docs/extending.md, added as that page says, reaches every command."""

import json
import re
import shutil
import subprocess

import pytest
from support import MCWC, ROOT, is_code

from mcwc_search import verify
from mcwc_search.codes.constructions.catalogue import FAMILIES, FAMILY_FILES

SPEC = "M(3,29,10,2)"
NAME = "one orbit of 203 affine maps"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the package, with one more file and one more line in the catalogue."""
    root = tmp_path_factory.mktemp("checkout")
    shutil.copytree(ROOT / "mcwc_search", root / "mcwc_search")
    shutil.copytree(ROOT / "results", root / "results")
    folder = root / "mcwc_search" / "codes" / "constructions"
    page = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    example = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0]
    (folder / "orbit_29.py").write_text(example)
    catalogue = folder / "catalogue.py"
    last_line = f'    "{FAMILY_FILES[-1]}",\n'
    catalogue.write_text(catalogue.read_text().replace(last_line, last_line + '    "orbit_29",\n'))
    return root


def run(checkout, *arguments):
    # `python -m` takes the package from the current folder.
    ran = subprocess.run([*MCWC, *arguments], cwd=checkout, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.slow
def test_explain_takes_it_in_place_of_the_code_that_the_page_names(checkout):
    assert f"{SPEC}, 174 words" in run(ROOT, "explain", SPEC)
    assert f"{SPEC}, 203 words: {NAME}" in run(checkout, "explain", SPEC)


@pytest.mark.slow
def test_bounds_lists_it_under_its_label(checkout):
    assert re.search(rf"\* affine orbit +203  {NAME}; can be built", run(checkout, "bounds", SPEC))


@pytest.mark.slow
def test_explain_derives_a_shorter_code_from_it(checkout):
    explained = json.loads(run(checkout, "explain", "T(2,28;2,29;2,29;10)", "--json"))
    [source] = explained["construction"]["children"]
    assert (source["object"], source["construction"]) == (SPEC, NAME)
    assert explained["size"] == 189


@pytest.mark.slow
def test_search_certifies_its_code(checkout):
    run(checkout, "search", SPEC, "-o", "code.json")
    certificate = verify(checkout / "code.json")
    assert (certificate.size, certificate.status) == (203, "optimal")
    assert certificate.made_by["construction"] == NAME
    assert is_code(certificate.parameters, certificate.code.words.tolist())


def test_each_family_has_a_key_of_its_own_and_a_label_that_fits_its_column():
    assert len(FAMILIES) == len(FAMILY_FILES)
    assert all(0 < len(family.label) <= 20 for family in FAMILIES.values())
