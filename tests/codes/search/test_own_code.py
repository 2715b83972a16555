import json
import signal
from pathlib import Path

import pytest
from support import descendants, is_code, start, wait_for

from mcwc_search import (
    Code,
    InputError,
    InvalidError,
    Parameters,
    SearchOptions,
    one_factorisation,
    search_code,
    verify,
)
from mcwc_search.bounds.upper import quick_bound
from mcwc_search.certificates import certificate
from mcwc_search.cli.code_search import _checkpoint
from mcwc_search.codes.search.groups.named import named_generators
from mcwc_search.codes.search.state import Best, SearchState
from mcwc_search.codes.search.strategies import strategies
from mcwc_search.core.progress import silent

FOUR_TRIPLES = "5 6 8\n0 1 2\n2 4 6\n0 3 8\n"


def words_of(path):
    return json.loads(Path(path).read_text())["codewords"]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["auto", "tabu", "cnf", "cpsat"])
def test_kept_words_stay_first_and_in_order(cli, engine):
    Path("mine.txt").write_text(FOUR_TRIPLES)
    flags = ("--from", "mine.txt", "--keep", "--size", 15, "--engine", engine, "-o", "code.json")
    assert cli("search", "A(11,4,3)", "--fresh", *flags).code == 0
    assert words_of("code.json")[:4] == [[5, 6, 8], [0, 1, 2], [2, 4, 6], [0, 3, 8]]
    assert is_code(Parameters.parse("A(11,4,3)"), words_of("code.json"))


def test_words_are_kept_in_heavy_parts_and_under_a_group_that_moves_them():
    spec = Parameters.parse("T(5,7;1,7;4)")
    mine = Code.from_supports(spec, [[0, 1, 2, 3, 5, 9], [1, 2, 4, 5, 6, 7]])
    result = search_code(spec, start=mine, keep=True, size=9, group=["(0,1)(2,3)(7,8)"], fresh=True)
    assert result.certificate.size >= 9
    assert result.certificate.code.words[:2].tolist() == mine.words.tolist()


def test_kept_words_that_block_all_others_are_not_called_optimal(cli):
    Path("mine.txt").write_text("0 1 2\n3 4 5\n")
    found = cli("search", "A(6,4,3)", "--fresh", "--from", "mine.txt", "--keep", "--json").json
    assert (found["size"], found["status"]) == (2, "found") and "kept words" in found["detail"]


def test_a_start_is_derived_from_other_parameters(cli):
    cli("search", "A(8,4,4)", "--fresh", "-o", "quadruples.json")
    flags = ("--from", "quadruples.json", "--engine", "cnf", "--json")
    found = cli("search", "A(7,4,3)", "--fresh", *flags).json
    assert found["size"] == 7 and "given code" in found["made_by"]["construction"]
    assert cli("search", "A(7,4,3)", "--fresh", *flags, "--keep").code == 2
    assert cli("search", "A(9,4,5)", "--fresh", *flags, "--keep", "--size", 14).json["size"] == 14


@pytest.mark.parametrize(("shifts", "orders"), [(13, [13, 1]), (12, [1])])
def test_a_search_under_a_group_goes_on_from_a_code_that_it_preserves(shifts, orders):
    spec = Parameters.parse("A(13,4,3)")
    mine = Code.from_supports(spec, [[i, (i + 1) % 13, (i + 4) % 13] for i in range(shifts)])
    named = named_generators(spec, None, 13)
    state = SearchState(spec, SearchOptions(), quick_bound(spec), None, silent, named)
    state.offer(Best(mine, {}))
    strategies(state)
    assert [find.group.order for find in state.finds.ranked()] == orders


def test_an_invalid_start_is_refused_with_the_cause(cli):
    Path("mine.txt").write_text(FOUR_TRIPLES + "0 1 7\n")
    ran = cli("search", "A(9,4,3)", "--fresh", "--from", "mine.txt", "-o", "code.json")
    assert ran.code == 1 and "[0, 1, 2] and 4 [0, 1, 7]" in ran.err
    assert not Path("code.json").exists()
    assert cli("search", "A(9,4,3)", "--fresh", "--keep").code == 2
    spec = Parameters.parse("A(9,4,3)")
    with pytest.raises(InvalidError):
        search_code(spec, start=Code.from_supports(spec, [[0, 1, 2], [0, 1, 3]]), fresh=True)
    with pytest.raises(InputError):
        search_code(spec, keep=True, fresh=True)


@pytest.mark.slow
def test_a_run_killed_with_kill_9_goes_on_from_its_file(cli, tmp_path):
    path, flags = tmp_path / "code.json", ("--engine", "tabu", "-o", "code.json")
    with start(
        "search", "A(20,6,8)", "--fresh", *flags, "--time-limit", 300, cwd=tmp_path
    ) as process:
        first = wait_for(lambda: path.exists() and verify(path).size)
        wait_for(lambda: verify(path).size > first)
        process.kill()
    kept = verify(path).size
    found = cli(
        "search", "A(20,6,8)", "--fresh", *flags, "--from", path, "--size", kept, "--json"
    ).json
    assert found["size"] == kept and "given code" in found["made_by"]["construction"]


def test_a_code_too_large_to_list_goes_on_from_its_file(cli):
    flags = ("M(6,5,4,2)", "--size", 150_000, "-o", "code.json", "--json")
    assert cli("search", *flags).code == 0
    assert (
        "given code" in cli("search", *flags, "--from", "code.json").json["made_by"]["construction"]
    )
    assert verify("code.json").size == 150_000


def test_a_code_that_was_saved_on_the_way_is_not_checked_again(monkeypatch):
    checks, saved = [], []
    monkeypatch.setattr(certificate, "check_code", lambda code, _: checks.append(len(code)))
    result = search_code(
        "A(28,8,8)", SearchOptions(time_limit=1e-6), checkpoint=saved.append, fresh=True
    )
    assert checks == [saved[0].size] == [result.certificate.size]


def test_a_design_may_not_replace_kept_words():
    mine = Code.from_supports(Parameters.parse("M(5,3,8,1)"), [[2, 3, 6, 9, 12]])
    with pytest.raises(InputError, match="words to keep"):
        search_code(mine.parameters, design=one_factorisation(6), start=mine, keep=True, fresh=True)


@pytest.mark.slow
def test_a_dead_solver_loses_no_word(tmp_path):
    flags = ("--engine", "cnf", "--symmetry", 13, "-o", "code.json", "--json")
    with start(
        "search", "A(13,4,6)", "--fresh", *flags, "--time-limit", 300, cwd=tmp_path
    ) as process:
        wait_for((tmp_path / "code.json").exists)
        for child in wait_for(lambda: descendants(process)):
            child.send_signal(signal.SIGKILL)
        found = json.loads(process.communicate()[0])
    assert (process.returncode, found["status"]) == (3, "unknown") and "died" in found["detail"]
    assert verify(tmp_path / "code.json").size == found["size"] > 0


def test_a_checkpoint_does_not_replace_a_larger_code(tmp_path):
    path, spec = tmp_path / "code.json", Parameters.parse("A(9,4,3)")
    search_code(spec).certificate.save(path)
    (tmp_path / "small.txt").write_text(FOUR_TRIPLES)
    small = verify(tmp_path / "small.txt", spec)
    _checkpoint(path, spec)(small)
    assert verify(path).size == 12
    _checkpoint(path, Parameters.parse("A(10,4,3)"))(small)
    assert verify(path).size == 4
