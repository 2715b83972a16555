"""Adding entries and bounds to small atlases, and carrying them to the neighbouring cells."""

import errno
import os

import pytest
from small_atlases import FANO, LONGER, cell, size, written
from support import brute_force, is_code

from mcwc_search import Code, InputError, InvalidError, Parameters
from mcwc_search.atlas.improvement.baselines import code_origin
from mcwc_search.atlas.improvement.closure import Closure
from mcwc_search.atlas.improvement.editor import Editor
from mcwc_search.atlas.lines import Line, packed
from mcwc_search.atlas.patterns import read_pattern
from mcwc_search.atlas.reader import Atlas
from mcwc_search.atlas.stored_codes import read_orbits
from mcwc_search.atlas.upper_bounds import checked_bound, looked_up_bound
from mcwc_search.checks.absence import CodeFormula
from mcwc_search.checks.methods import DratProof
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.core.records import Record
from mcwc_search.engines.solvers.proofs import refute


def test_a_group_follows_its_code_to_the_reduced_parts():
    spec = Parameters.parse("T(3,5;1,5;4)")
    words = [[i, (i + 1) % 5, (i + 2) % 5, 5 + i] for i in range(5)]
    made_by = {"engine": "tabu", "generators": ["(0,1,2,3,4)(5,6,7,8,9)", "(0,99)", 7]}
    origin = code_origin(Code.from_supports(spec, words), made_by, None)
    code = read_orbits(Record(origin), cell(str(spec)).parameters, 5)
    assert " " not in origin["base_words"] and is_code(code.parameters, code.words.tolist())


def test_only_a_larger_checked_code_replaces_an_entry(tmp_path):
    editor, fano = Editor(Atlas([tmp_path])), cell("A(7,4,3)")
    assert editor.propose(fano, 3, {"name": "three", "base_words": "7 19 61"})
    with pytest.raises(InvalidError):
        editor.propose(fano, 7, FANO | {"base_words": "7"})
    assert editor.propose(fano, 7, FANO)
    assert not editor.propose(fano, 7, FANO | {"base_words": "d"})
    assert editor.atlas.offer(fano).name == "Fano"


def test_two_runs_keep_the_best_of_both(tmp_path):
    one, other = Editor(Atlas([tmp_path])), Editor(Atlas([tmp_path]))
    other.propose(cell("A(7,4,3)"), 3, {"name": "three", "base_words": "7 19 61"})
    other.propose(cell("A(9,4,3)"), 12, {"construction": "steiner", "name": "STS(9)"})
    one.propose(cell("A(7,4,3)"), 7, FANO)
    one.save()
    other.save()
    assert [size(Atlas([tmp_path]), f"A({n},4,3)") for n in (7, 9)] == [7, 12]


def test_a_full_disk_loses_nothing(tmp_path, monkeypatch):
    editor = Editor(written(tmp_path, Line.of("A(7,4,3)", 7, FANO)))
    before = (tmp_path / "codes.txt").read_text()
    editor.propose(cell("A(8,4,3)"), 7, LONGER)

    def fail(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space"):
        patch.setattr(os, "fsync", fail)
        editor.save()
    assert (tmp_path / "codes.txt").read_text() == before
    editor.save()
    assert size(Atlas([tmp_path]), "A(8,4,3)") == 7


def test_a_gain_reaches_the_neighbours_and_they_stay_true_when_it_grows(tmp_path):
    cells = [
        place.cell for place in read_pattern("A(6..10,4,3..4)") + read_pattern("M(2,4..5,4,2)")
    ]
    editor = Editor(Atlas([tmp_path]))
    closure = Closure(editor, cells)
    for spec, words, origin in [
        ("A(7,4,3)", 7, FANO),
        ("A(10,4,4)", 30, {"construction": "steiner", "name": "SQS(10)"}),
    ]:
        editor.propose(cell(spec), words, origin)
        closure.spread()
        editor.save()
        atlas = Atlas([tmp_path])
        assert all(
            len(atlas.offer(c).build()) >= atlas.offer(c).size for c in cells if c.u < c.weight
        )
        assert size(atlas, "A(10,4,3)") >= 7 and not atlas.damage
    assert [size(atlas, f"A({n},4,3)") for n in (6, 7, 8, 9, 10)] == [4, 7, 8, 12, 12]


def test_a_proof_feeds_the_johnson_recursion_and_a_false_one_is_dropped(tmp_path):
    editor, small = Editor(Atlas([tmp_path])), cell("A(5,4,2)")

    def put_proof(size, lines):
        editor.put("proofs", small, Line.of(small, size, {"proof": packed("\n".join(lines))}))
        assert editor.put_bound(small, UpperBound(size, "proof", evidence=DratProof(size + 1)))

    put_proof(brute_force(small.parameters), list(refute(CodeFormula(small.parameters, 3).clauses)))
    assert editor.put_bound(cell("A(6,4,3)"), UpperBound(20, "trivial"))
    Closure(editor, [cell("A(6,4,3)")]).spread_bounds([2])
    editor.save()
    atlas = Atlas([tmp_path])
    assert atlas.bound(cell("A(6,4,3)")).value == 4
    lifted = checked_bound(Parameters.parse("A(7,4,3)"), atlas)
    assert (lifted.value, lifted.method, len(lifted.steps)) == (7, "proof", 2)
    assert lifted.evidence.lines
    put_proof(1, ["0"])
    assert looked_up_bound(small, editor.atlas).value == 1
    assert checked_bound(small.parameters, editor.atlas) is None and editor.atlas.damage
