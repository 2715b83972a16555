"""A file with several tables of base words, in each command that reads words."""

import pickle
from pathlib import Path

import pytest

from mcwc_search import InputError, decode

TWO_TABLES = "A(7,4,3) = 7: {0,1,3} mod 7.\nA(13,4,3) = 26: {0,1,4}, {0,2,7} mod 13.\n"


@pytest.fixture(autouse=True)
def files(cli):
    Path("two.txt").write_text(TWO_TABLES)
    Path("reads.txt").write_text("1101000\n")


@pytest.mark.parametrize(
    "command",
    [
        ["export", "two.txt"],
        ["show", "two.txt"],
        ["decode", "two.txt", "reads.txt"],
        ["codebook", "A(7,4,3)", "--size", 7, "--from", "two.txt"],
        ["search", "A(7,4,3)", "--time-limit", 0, "--from", "two.txt"],
    ],
    ids=lambda command: command[0],
)
def test_the_error_names_the_tables_and_a_flag_that_the_command_has(cli, command):
    ran = cli(*command)
    message = "two.txt: the file holds 2 tables (line=1, line=2): settle it with --case CASE"
    assert ran.code == 2 and ran.err.endswith(f"error: {message}\n")
    assert cli(*command, "--case", "line=1").code == 0


@pytest.mark.parametrize("command", ["search", "codebook"])
def test_a_case_needs_a_file(cli, command):
    ran = cli(command, "A(7,4,3)", "--size", 7, "--case", "line=1")
    assert ran.code == 2 and "--case go with --from FILE" in ran.err


def test_an_error_that_is_given_a_file_name_keeps_its_attributes():
    with pytest.raises(InputError, match=r"^two\.txt: the file holds 2 tables") as caught:
        decode("two.txt", ["1101000"])
    assert pickle.loads(pickle.dumps(caught.value)).cases == ["line=1", "line=2"]


def test_a_long_list_of_tables_is_cut_between_two_names(cli):
    Path("many.txt").write_text(TWO_TABLES * 20)
    assert "line=11, line=12, ...): settle it" in cli("export", "many.txt").err


@pytest.mark.slow
def test_improve_checks_every_table(cli):
    command = ["improve", "A(7,4,3)", "--results", "mine", "--time-limit", 0, "--add", "two.txt"]
    assert cli(*command).code == 0
    Path("two.txt").write_text(TWO_TABLES.replace("{0,2,7}", "{0,2,6}"))
    ran = cli(*command)
    assert ran.code == 1 and "two.txt: line=2: the base words" in ran.out + ran.err
