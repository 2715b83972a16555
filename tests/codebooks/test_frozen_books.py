"""Books that a release wrote open whole in every later one."""

import json

import pytest
from support import ROOT

from mcwc_search import codebook

FOLDER = ROOT / "tests" / "samples" / "codebooks-aea746e"
EXPECTED = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_a_released_book_has_its_names_and_words(name):
    expected = EXPECTED[name]
    book = codebook(expected["spec"], len(expected["names"]), start=FOLDER / name)
    assert (book.names, book.code.words.tolist()) == (expected["names"], expected["words"])
