"""A rule that is added as one file reaches the planner, the atlas and `carry`."""

import sys

import pytest

from mcwc_search import Code, carry, check_code
from mcwc_search.atlas.improvement.closure import Closure
from mcwc_search.atlas.improvement.editor import Editor
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.stored_codes import orbits_origin
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.codes.constructions.planner import plan
from mcwc_search.codes.derivations import conversion, rules
from mcwc_search.core.parts import Cell

TOY = """
from mcwc_search.codes.derivations.rule import Rule, each_part, resized
from mcwc_search.codes.derivations.rules.puncture_twice import puncture_twice

RULE = Rule(
    "toy",
    rank=45,
    name="punctured four times",
    choices=lambda target: [(part,) for part in each_part(target)],
    sources=lambda target, part: [resized(target, part, 2, 4, further=2)],
    words=lambda step, code: puncture_twice(puncture_twice(code)),
)
"""
SOURCE, TARGET = Cell(((6, 13),), 4), Cell(((4, 9),), 2)
WORDS = [[0, 1, 2, 3, 4, 5], [0, 1, 6, 7, 8, 9], [2, 3, 6, 7, 10, 11], [4, 5, 8, 9, 10, 11]]


@pytest.fixture(autouse=True)
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy.py").write_text(TOY)
    monkeypatch.setattr(rules, "__path__", [*rules.__path__, str(tmp_path)])
    monkeypatch.setitem(rules.RULES, "toy", rules.find_rules()["toy"])
    yield
    del sys.modules[f"{rules.__name__}.toy"]


@pytest.mark.slow
def test_the_planner_uses_it(monkeypatch):
    # Steps enough for the target alone, so that no longer route gives the same size.
    monkeypatch.setattr("mcwc_search.codes.constructions.planner.NEARBY_WORK", 8)
    shelf = {Cell(((14, 28),), 7): Offer("from the shelf", 10**5, None)}
    offers = plan(Cell(((12, 24),), 5), {"shelf": lambda *cell: shelf.get(cell)})
    assert offers["derived"][:2] == ("punctured four times", 10**5)


def test_the_atlas_stores_it_and_reads_it_back(tmp_path):
    editor = Editor(Atlas([tmp_path / "atlas"]))
    editor.propose(SOURCE, 4, orbits_origin(Code.from_supports(SOURCE.parameters, WORDS), "four"))
    Closure(editor, [TARGET]).spread()
    editor.save()
    atlas = Atlas([tmp_path / "atlas"])
    assert '"rule":"toy"' in atlas.entry(TARGET).line.text and len(atlas.code(TARGET)) == 4


def test_carry_uses_it(monkeypatch):
    code = Code.from_supports(SOURCE.parameters, WORDS)
    # A grouping can puncture as well as the toy does, so the groupings are made to keep one word.
    one_word = Code.from_supports(TARGET.parameters, [[0, 1, 2, 3]])
    monkeypatch.setattr(conversion, "_by_best_grouping", lambda *_: one_word)
    check_code(carried := carry(code, TARGET.parameters))
    monkeypatch.delitem(rules.RULES, "toy")
    assert len(carried) == 4 > len(carry(code, TARGET.parameters))
