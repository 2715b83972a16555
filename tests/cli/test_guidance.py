"""What a newcomer is told: the help, the next step after an error, and flags with no effect."""

import re
import shlex
from pathlib import Path

import pytest

import mcwc_search
from mcwc_search.cli.commands import BY_TASK, COMMANDS


def test_the_help_groups_the_commands_and_fits_80_columns(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert mcwc_search.__version__ in cli("--version").out
    pages = [cli("--help").out]
    assert all(f"{task}:" in pages[0] for task in BY_TASK) and "--install-completion" in pages[0]
    for name, *_ in COMMANDS:
        pages.append(cli(name, "--help").out)
        assert f"Example:\n    mcwc-search {name}" in pages[-1]
        assert re.search(rf"^  {name} ", pages[0], re.MULTILINE)
    assert [line for page in pages for line in page.splitlines() if len(line) > 80] == []


@pytest.mark.parametrize(
    "call, advice",
    [
        ("certify A(23,10,10)", 'mcwc-search search "A(23,10,10)"'),
        ("sas SAS(17,9)", "`sas 9 17`"),
        ("bounds 9 17", '"T(2,9;2,17;6)"'),
        ("search A(8..10,4,3)", "`table`"),
        ("bounds A(n,d,w)", "as in A(16,6,6)"),
    ],
)
def test_an_error_names_the_next_step(cli, call, advice):
    ran = cli(*call.split())
    assert ran.code == 2 and advice in ran.err and ran.err.count("\n") == 1


@pytest.mark.parametrize("name", ["x.csv", "x.npy", "x.txt", "x.tex", "my x.SVG"])
def test_a_certificate_under_another_ending_gets_the_command_that_converts_it(cli, name):
    note = cli("certify", 5, 5, "-o", name).err
    advised = shlex.split(note.partition("run mcwc-search")[2])
    assert f"{name} holds JSON" in note and cli(*advised).code == 0
    assert Path(advised[-1]).suffix == Path(name).suffix.lower() and Path(advised[-1]).exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    "call, note",
    [
        ("table A(8,4,3) -o t.json", "t.json holds TXT"),
        ("table A(8,4,3) --format latex -o t.csv", "t.csv holds TEX"),
        ("sweep --max-n1 1 --jobs 1 -o t.json", "t.json holds CSV"),
        ("sweep --max-n1 1 --jobs 1 --wait=5", "--wait has no effect"),
        ("table A(8,4,3) --jobs 1", "--jobs has no effect"),
        ("table A(8,4,3) --json --format csv", "--format has no effect"),
        ("bounds A(8,4,3) --json --all", "--all has no effect"),
        ("explain 9 17 --fresh", "--fresh has no effect"),
        ("rates --delta 0.1 --steps 3", "--steps has no effect"),
        ("table A(8,4,3) -o t.csv", ""),
        ("certify 5 5 -o code", ""),
    ],
)
def test_nothing_that_was_asked_for_is_passed_over_in_silence(cli, call, note):
    ran = cli(*call.split())
    assert ran.code == 0 and note in ran.err and ran.err.count("note:") == bool(note)


def test_bounds_lists_what_applies_with_the_best_first(cli):
    found = cli("bounds", "M(2,8,6,3)", "--json").json
    for flags in ([], ["--all"]):
        _, *sides = cli("bounds", "M(2,8,6,3)", *flags).out.split("\n\n")
        for side, text in zip(("upper", "lower"), sides, strict=True):
            values = sorted(filter(None, found[side].values()), reverse=side == "lower")
            expected = [str(value) for value in values]
            if flags:
                expected += ["-"] * (len(found[side]) - len(values))
            # A row starts with a mark and a label, which take 23 columns.
            assert [row[23:].split()[0] for row in text.splitlines()[1:]] == expected


def test_the_table_function_gives_the_cells_of_the_command(cli):
    pattern = "M(2,6..8,6,3)"
    assert mcwc_search.table(pattern) == cli("table", pattern, "--json").json["cells"]


def test_explain_spells_out_johnsons_steps():
    # Johnson's bound for quadruples that share at most two points is floor(n/4 * A(n-1,4,3)).
    found = mcwc_search.explain_code("A(31,4,4)", fresh=True)
    assert found["upper_bound"] == 31 * (30 * (29 // 2) // 3) // 4
    assert found["steps"][0].startswith("A(31,4,4) <= 31/4 * A(30,4,3), as some position is 1")
    assert found["steps"][2].startswith("A(29,4,2) <= 29/2 * A(28,4,1)")
    assert found["steps"][-1] == "A(28,4,1) <= 1, by counting words"


@pytest.mark.parametrize(
    ("spec", "reason"),
    [
        ("A(6,4,2)", "counting words after 1 Johnson step"),
        ("A(7,4,3)", "the Johnson bound"),
        ("A(24,8,8)", "counting words after 5 Johnson steps"),
    ],
)
def test_explain_gives_the_plainest_of_equal_bounds(spec, reason):
    for fresh in (False, True):
        assert mcwc_search.explain_code(spec, fresh=fresh)["reason"] == reason
