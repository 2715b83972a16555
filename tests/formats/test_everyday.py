"""Tables as people keep them. Each row is read, and a grown book has all that the old one had."""

import csv
import io
import json
import re
from pathlib import Path

import pytest
from support import DATA

from mcwc_search import verify

EVERYDAY = DATA / "everyday"
MORE = EVERYDAY / "more.txt"
GENES = ["Nefl", "Tubb3", "Cux1", "Rorb", "Foxp2", "Lamp5", "Reln"]
SYMBOLS = ("--notation", "symbols")


def rows_of(text):
    return list(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize(
    "name, flags, spec, size",
    [
        ("hash-header.tsv", (*SYMBOLS, "--columns", "Tag"), "M(4,4,8,1)", 3),
        ("two-indexes.csv", (*SYMBOLS, "--columns", "i7,i5"), "M(8,4,8,1)", 4),
        ("two-indexes.csv", ("--as", "M(8,4,8,1)"), "M(8,4,8,1)", 4),
        ("field-powers.csv", SYMBOLS, "M(3,4,6,1)", 4),
        ("field-powers.csv", ("--as", "M(3,4,6,1)"), "M(3,4,6,1)", 4),
        ("masks.json", (), "A(7,4,3)", 7),
        ("packed-hex.txt", (), "A(8,4,4)", 4),
        ("hash-rows.csv", (), "A(6,4,3)", 3),
    ],
)
def test_a_valid_file(cli, name, flags, spec, size):
    found = cli("verify", EVERYDAY / name, *flags, "--json").json
    assert (found["spec"], found["size"], found["left_out"]) == (spec, size, [])


@pytest.mark.parametrize(
    "name, flags, code, cause",
    [
        ("hash-clash.csv", ("--as", "A(6,4,3)"), 1, "words 0 .* and 1 .* distance is 2"),
        ("sample-hash.csv", ("--as", "A(6,4,3)"), 1, "words 0 .* and 1 .* distance is 2"),
        ("lower-case.tsv", SYMBOLS, 2, "differ only in letter case.* --as"),
        ("rows-become-titles.tsv", SYMBOLS, 2, "differ only in letter case.* --as"),
        ("rows-become-titles.tsv", ("--as", "M(6,4,2,1)"), 1, "line 4 \\(well2\\)"),
        ("claims-d4.json", (), 1, "states distance 4, but .* distance is 2"),
        ("howell-grid.txt", ("--as", "T(2,6;1,3;1,3;6)"), 2, "no row is a word"),
        ("single-round-gene.csv", (), 1, "\\(Rorb\\) has weight 1, not 3"),
    ],
)
def test_a_file_that_is_not_valid(cli, name, flags, code, cause):
    ran = cli("verify", EVERYDAY / name, *flags)
    assert ran.code == code and re.search(cause, ran.out + ran.err) and "a title" not in ran.err


@pytest.mark.parametrize(
    "name, flags, names",
    [
        ("genes.xlsx", (), GENES),
        ("panel-one-line.json", (), GENES),
        ("panel-indented.json", (), GENES),
        ("title-heading.csv", ("--skip-lines", 1), GENES),
        ("numbered.tsv", ("--name-column", 2), GENES),
        ("gene-named-id.txt", (), ["Actb", "Sox2", "Id", "Pax6"]),
    ],
)
def test_a_list_of_names(cli, name, flags, names):
    ran = cli("codebook", "A(8,4,4)", "--names", EVERYDAY / name, *flags, "--json")
    assert ran.json["names"] == names


def test_a_first_name_that_may_be_a_heading_is_quoted(cli):
    ran = cli("codebook", "A(8,4,4)", "--names", EVERYDAY / "title-heading.csv")
    assert "'cortex_panel_v2_mouse'" in ran.err and "--skip-lines 1" in ran.err


def test_the_other_columns_of_the_names_stay(cli):
    given = rows_of((EVERYDAY / "expression.csv").read_text())
    ran = cli("codebook", "A(8,4,4)", "--names", EVERYDAY / "expression.csv", "-o", "book.csv")
    assert [row[:3] for row in rows_of(Path("book.csv").read_text())] == given
    assert ran.code == 0 and cli("verify", "book.csv").err == ""


@pytest.mark.parametrize("name", ["notes-cut.csv", "hash-rows.csv"])
def test_a_grown_book_starts_with_the_given_one(cli, name):
    ran = cli("codebook", "A(6,4,3)", "--from", EVERYDAY / name, "--size", 4, "-o", "book.csv")
    assert Path("book.csv").read_text().startswith((EVERYDAY / name).read_text())
    assert ran.code == 0 and verify("book.csv", "A(6,4,3)").size == 4


def test_the_names_of_a_book_in_use_may_repeat(cli):
    given = ("--from", EVERYDAY / "repeated-control.csv", *SYMBOLS)
    found = cli("codebook", "M(3,3,4,1)", *given, "--names", MORE, "--json").json
    assert found["names"] == ["Nefl", "Rorb", "unused", "unused", "Extra1", "Extra2"]


@pytest.mark.parametrize("length", [8, 10])
def test_merlins_older_layout_stays(cli, length):
    import pandas

    given = ("--from", EVERYDAY / "merlin-older.csv", "--names", MORE)
    cli("codebook", f"A({length},4,4)", *given, "-o", "book.csv")
    # This is how MERlin's Codebook class reads the layout.
    frame = pandas.read_csv("book.csv", header=3, skipinitialspace=True, dtype=str)
    top = rows_of(Path("book.csv").read_text())
    assert "version" in top[0][0] and list(frame.columns) == ["name", "id", "barcode"]
    assert [name.strip() for name in top[2][1:]] == [f"RS{k + 1:02}" for k in range(length)]
    assert list(map(len, frame["barcode"])) == [length] * 5
    assert cli("verify", "book.csv", "--as", f"A({length},4,4)").err == ""


def test_a_comment_stays_and_new_columns_go_on_with_the_series(cli):
    given = ("--from", EVERYDAY / "comment-and-type.csv", "--names", MORE)
    cli("codebook", "A(7..12,4,3)", *given, "--time-limit", 0, "-o", "book.csv")
    comment, header, *rows = Path("book.csv").read_text().splitlines()
    assert comment == "# kit: version 2" and "bit6,bit7,bit8,bit9" in header
    assert rows[0].startswith("Nefl,tx0,merfish,1,1,1,0,0,0,0,0,0") and verify("book.csv").size == 9


@pytest.mark.parametrize("name", ["recipe-column.csv", "target-column.csv"])
def test_no_column_is_lost_in_the_layout_of_starfish(cli, name):
    headings, *rows = rows_of((EVERYDAY / name).read_text())
    ran = cli("export", EVERYDAY / name, "--format", "rounds", "-o", "book.json")
    assert verify("book.json").size == 2 and ("'target_2'" in ran.err) == ("target" in headings)
    for row, mapping in zip(
        rows, json.loads(Path("book.json").read_text())["mappings"], strict=True
    ):
        own = [cell for cell, heading in zip(row, headings, strict=True) if "bit" not in heading]
        assert sorted(own) == sorted(value for key, value in mapping.items() if key != "codeword")


@pytest.mark.parametrize("name", ["odd-names.json", "target-column.csv"])
def test_no_cell_is_a_formula_or_has_a_control_character(cli, name):
    ran = cli("export", EVERYDAY / name, "--format", "matrix")
    cells = [cell for row in rows_of(ran.out) for cell in row]
    assert ran.code == 0 and "'=1+1" in cells
    assert all(cell.isprintable() and cell[0] not in "=+-@" for cell in cells)
