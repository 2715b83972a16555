import random
from itertools import combinations
from pathlib import Path

from support import DATA, all_words, is_code

from mcwc_search import Code, Parameters, verify
from mcwc_search.codebooks.repair import repaired
from mcwc_search.engines.workers.processes import shared_worker

NEAR = DATA / "codebooks" / "near-code.txt"


def test_the_one_word_too_many_is_named_and_dropped(cli):
    assert cli("search", "A(7,4,3)", "--from", NEAR).code == 1
    ran = cli("search", "A(7,4,3)", "--from", NEAR, "--repair", "--keep", "-o", "code.json")
    assert ran.err.count("dropped") == 1 and "line 4, 0 1 2: too close" in ran.err
    others = [line for line in NEAR.read_text().splitlines() if line != "0 1 2"]
    assert cli("export", "code.json").out.splitlines() == others
    assert cli("search", "A(7,4,3)", "--repair").code == 2


def test_rows_that_are_no_words_and_repeats_go_too(tmp_path):
    (path := tmp_path / "words").write_text("0 1 3\n1 2\n1 2 4\n0 1 9\n2 3 5\n0 1 3\n3 4 6\n")
    notes = []
    code = verify(path, "A(7,4,3)", repair=True, report=notes.append).code
    assert code.words.tolist() == [[0, 1, 3], [1, 2, 4], [2, 3, 5], [3, 4, 6]]
    assert [note.stage[25] for note in notes if "dropped" in note.stage] == ["2", "4", "6"]


def test_a_certificate_with_a_wrong_word_is_repaired(cli):
    text = verify(NEAR, "A(7,4,3)", repair=True).to_json()
    Path("code.json").write_text(text.replace("[0,1,3]", "[0,1,2]"))
    assert verify("code.json", "A(7,4,3)", repair=True).size == 6


def test_no_fewer_words_would_do():
    spec, rng = Parameters.parse("T(2,5;1,3;4)"), random.Random(0)
    with shared_worker():
        for count in [3, 5, 7, 9] * 4:
            words = rng.choices(all_words(spec), k=count)
            kept = repaired(Code.from_supports(spec, words), [""] * count, lambda _: None)
            assert is_code(spec, kept.words.tolist())
            assert not any(is_code(spec, more) for more in combinations(words, len(kept) + 1))
