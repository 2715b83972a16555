"""Books that a release wrote open whole in every later one."""

import json

import pytest
from support import ROOT

from mcwc_search import codebook

BOOKS = {
    index.with_name(name): expected
    for index in sorted(ROOT.glob("tests/samples/codebooks-*/expected.json"))
    for name, expected in json.loads(index.read_text()).items()
}


@pytest.mark.parametrize("path", BOOKS, ids=lambda path: path.name)
def test_a_released_book_has_its_names_and_words(path):
    expected = BOOKS[path]
    book = codebook(expected["spec"], len(expected["names"]), start=path)
    assert (book.names, book.code.words.tolist()) == (expected["names"], expected["words"])
