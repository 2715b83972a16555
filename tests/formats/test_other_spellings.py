"""Books, lists of names and tables of bounds, each saved in many ways that change no cell."""

import csv
import io
import json
from pathlib import Path

import pytest

from mcwc_search import InvalidError, codebook, verify
from mcwc_search.core.progress import silent
from mcwc_search.formats.interpreting.name_lists import read_names
from mcwc_search.formats.interpreting.published import read_published


def as_csv(table, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(table)
    return text.getvalue()


def padded(table, *lines):
    return [[*line, *[""] * (len(table[0]) - len(line))] for line in lines]


def as_markdown(table):
    rows = [table[0], ["---"] * len(table[0]), *table[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


SAVED = {
    "plain": as_csv,
    "blank first column": lambda table: as_csv([["", *row] for row in table]),
    "blank last column": lambda table: as_csv([[*row, ""] for row in table]),
    "rows end in a comma": lambda table: as_csv([table[0], *([*row, ""] for row in table[1:])]),
    "preamble": lambda table: "Project,cortex\nDate,2024-03-01\n\n" + as_csv(table),
    "sample sheet": lambda table: as_csv(
        padded(table, ["[Header]"], ["Experiment", "RUN"], [], ["[Data]"]) + table
    ),
    "closing comment": lambda table: as_csv(table, ";") + "# name, id, notes\n",
    "markdown": as_markdown,
}
BOOKS = {
    "bits": [
        ["name", "RS1", "RS2", "RS3", "RS4", "note"],
        ["#1", "1", "1", "0", "0", "lot #42"],
        ["Sox2", "0", "0", "1", "1", "5 % off"],
        ["Pax6", "1", "0", "1", "0", "ok # check"],
    ],
    "unknown headings": [
        ["Gen", "Kennung", "Muster"],
        ["Actb", "tx0", "1100"],
        ["Sox2", "tx1", "0011"],
        ["Pax6", "tx2", "1010"],
    ],
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("book", BOOKS)
def test_a_book_keeps_each_cell_and_is_read_back(tmp_path, book, saved):
    (given := tmp_path / "given").write_text(SAVED[saved](BOOKS[book]))
    codebook("A(4,2,2)", 4, start=given, time_limit=0).save(grown := tmp_path / "grown.csv")
    rows = [list(filter(None, row)) for row in csv.reader(grown.read_text().splitlines())]
    start = rows.index(BOOKS[book][0])
    assert rows[start : start + 4] == BOOKS[book] and verify(grown).size == 4


@pytest.mark.parametrize("saved", SAVED)
def test_barcodes_below_a_header_that_starts_with_a_mark(read, saved):
    table = [["#SampleID", "BarcodeSequence", "Description"]]
    table += [[f"PC.{k}", word, "ctl"] for k, word in enumerate(["AACCGG", "CGTATC", "GTACCA"])]
    assert read(SAVED[saved](table), notation="symbols").size == 3


def test_a_padded_title_is_no_header(read):
    text = "Panel of March,\n,\nctl,AACCGG\nS2,CGTATC\nS3,GTACCA\n"
    assert read(text, notation="symbols").size == 3


@pytest.mark.parametrize(
    "text",
    [
        "1101000\n0110100# last, best\n",
        "ABD // ok, 0\nBCE // ok, 1\n",
        "g1\nABD\t#first\nBCE\n",
        "| a | b | c |\n|---|---|---|\n| 0 | 1 | 3 | % first\n| 1 | 2 | 4 |\n# by hand, today\n",
        "# name, id, notes\n$\\langle 0, 1, 3 \\rangle$\n$\\langle 1, 2, 4 \\rangle$\n",
        "gene,a,b,c,d,e,f,g\ng0,x,x,,x,,, # dim\ng1,,x,x,,x,,\n",
    ],
)
def test_the_commas_of_a_comment_say_nothing_of_the_table(read, text):
    assert read(text, "A(7,4,3)").code.words.tolist() == [[0, 1, 3], [1, 2, 4]]


@pytest.mark.parametrize(
    "text, flags",
    [
        ("Actb,TBD\nSox2,0011\nPax6,1010\n", ()),
        ("ctl\tn/a\nS2\tCATG\nS3\tGTAC\n", ("--notation", "symbols")),
    ],
)
def test_a_first_row_without_its_word_does_not_pass_for_a_header_unseen(cli, text, flags):
    Path("book").write_text(text)
    assert "; line 1 is left out" in cli("verify", "book", *flags).out


def test_a_grid_of_pairs_that_happen_to_rise_is_not_called_invalid(cli):
    Path("grid").write_text("r1 12 34 56\nr2 16 24 35\nr3 13 25 46\n")
    ran = cli("verify", "grid", "--as", "T(2,6;1,3;1,3;6)")
    assert ran.code == 2 and "no row is a word" in ran.err


def test_masks_past_the_stated_length_name_their_notation(cli):
    Path("masks").write_text('{"n": 7, "codewords": [7, 25, 97]}')
    assert "--notation integers" in cli("verify", "masks").err


@pytest.mark.parametrize(
    "text",
    [
        '{"min-distance": 4, "words": WORDS}',
        '{"info": {"d": 4}, "words": WORDS}',
        '{"name": "A(7,4,3)", "words": WORDS}',
        "# minimum distance = 4\nWORDS",
        "# Hamming distance 4\nWORDS",
        "# d >= 4\nWORDS",
    ],
)
def test_a_distance_is_checked_however_it_is_stated(read, text):
    with pytest.raises(InvalidError, match="states"):
        read(text.replace("WORDS", "[[0, 1, 2], [0, 3, 4], [0, 1, 6]]"))


def test_the_fields_beside_the_mappings_stay_and_are_accounted_for(cli):
    mapping = {"codeword": [{"r": 0, "c": c, "v": 1} for c in (0, 1)], "target": "a"}
    given = {"version": "0.0.1", "kit": "v2", "mappings": [mapping]}
    Path("book.json").write_text(json.dumps(given))
    growing = ("codebook", "A(4,2,2)", "--from", "book.json", "--size", 2)
    assert json.loads(cli(*growing, "--format", "rounds").out) | {"mappings": [mapping]} == given
    assert "not written: kit" in cli(*growing).err
    Path("book.json").write_text(json.dumps(given | {"blanks": [mapping]}))
    assert "the field blanks is left out" in cli("verify", "book.json").out


@pytest.mark.parametrize("top, delimiter", [("# kit\n", ","), ("", "\t"), ("", ";")])
def test_the_readouts_of_merlin_grow_with_the_book(cli, top, delimiter):
    rows = [["version", "1.0"], ["codebook_name", "small"], ["bit_names", "RS1", "RS2", "RS3"]]
    rows += [["name", "id", "barcode"], ["Actb", "tx1", "110"], ["Sox2", "tx2", "011"]]
    Path("book").write_text(top + as_csv(rows, delimiter))
    grown = cli("codebook", "A(4,2,2)", "--from", "book", "--size", 3).out
    assert "version,1.0\ncodebook_name,small\nbit_names,RS1,RS2,RS3,RS4\n" in grown


def test_a_note_tells_of_columns_that_give_way_to_bits(cli):
    Path("given").write_text("block,p1,p2\nB1,0,1\nB2,2,3\n")
    ran = cli("codebook", "A(4,2,2)", "--from", "given", "--size", 3, "-o", "book.csv")
    assert "in place of the columns p1, p2" in ran.err and cli("verify", "book.csv").err == ""


def test_the_bits_of_an_old_book_do_not_join_the_words_of_a_new_one(cli):
    Path("old.csv").write_text("name,bit0,bit1,bit2\na,1,1,0\nb,0,1,1\n")
    ran = cli("codebook", "A(6,4,3)", "--names", "old.csv", "-o", "new.csv")
    assert "not taken as names" not in ran.err and verify("new.csv").parameters.length == 6


def test_an_exported_matrix_has_the_delimiter_that_its_name_promises(cli):
    Path("book.csv").write_text("name,barcode\na,1100\nb,0011\n")
    cli("export", "book.csv", "--format", "matrix", "-o", "book.tsv")
    assert Path("book.tsv").read_text() == "name\tbarcode\na\t1100\nb\t0011\n"


@pytest.mark.parametrize(
    "text",
    [
        "S1,ACGT\nS2,CATG\n",
        "S1 ACGT\nS2 CATG\n",
        "Well,p1,p2\nA1,0,1\nA2,2,3\n",
        "nr,RS1,RS2,RS3,RS4\n11,1,1,0,0\n12,0,0,1,1\n",
        "a,1100\nb,0011\n# end\n",
    ],
)
def test_a_book_of_any_layout_is_moved_aside(cli, text):
    Path("book.csv").write_text(text)
    cli("codebook", "A(4,2,2)", "--size", 1, "-o", "book.csv")
    assert Path("book-old.csv").read_text() == text


def test_a_book_with_unknown_headings_grows_in_place(cli):
    Path("book.csv").write_text(as_csv(BOOKS["unknown headings"]))
    assert (
        cli("codebook", "A(4,2,2)", "--from", "book.csv", "--size", 4, "-o", "book.csv").code == 0
    )
    assert list(Path().iterdir()) == [Path("book.csv")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "sweep --max-n1 {n}",
        *(f"table A({{n}},4,3) --format {format_}" for format_ in ("csv", "text", "latex", "html")),
        *(f"export {{n}}.json --format {f}" for f in ("blocks", "bits", "csv", "gap", "latex")),
    ],
)
def test_a_report_of_ours_is_simply_written_over(cli, command):
    for n in (7, 5):
        cli("certify", n, n, "-o", f"{n}.json")
        ran = cli(*command.format(n=n).split(), "-o", "report")
        assert ran.code == 0 and "that file is now" not in ran.err


NAMES = ["Actb", "#2", "Id", "Sox 2", "Olig2"]
NAME_TABLES = {
    "id first": [["id", "gene"], *([str(k), name] for k, name in enumerate(NAMES))],
    "gene_id first": [["gene_id", "gene_name"], *([f"E{k}", n] for k, n in enumerate(NAMES))],
    "of a database": [["hgnc_symbol", "chr"], *([name, "chrX"] for name in NAMES)],
    "shared target": [["Sample_ID", "target"], *([name, "Mbp"] for name in NAMES)],
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("table", NAME_TABLES)
def test_a_table_of_names(tmp_path, table, saved):
    (path := tmp_path / "names").write_text(SAVED[saved](NAME_TABLES[table]))
    assert read_names(path, silent).names == NAMES


@pytest.mark.parametrize(
    "top, line",
    [
        ("", "{},"),
        ("", ",{}"),
        ("", "{1},{0}"),
        ("Cortex panel v2\ngene\n", "{}"),
        ("##version=2\n#second batch\n", "{}"),
    ],
)
def test_a_list_of_names(tmp_path, top, line):
    lines = [line.format(name, number) for number, name in enumerate(NAMES)]
    (path := tmp_path / "names").write_text(top + "\n".join(lines))
    assert read_names(path, silent).names == NAMES


@pytest.mark.parametrize(
    "text, cause", [("[{}]", "filled objects"), ('{"gene": "a"}\n{"gene": "b"}', "one list")]
)
def test_json_without_a_list_of_names_is_refused(cli, text, cause):
    Path("names").write_text(text)
    ran = cli("codebook", "A(4,2,2)", "--names", "names")
    assert ran.code == 2 and cause in ran.err


@pytest.mark.parametrize("saved", [*SAVED, "trimmed", "marked header"])
@pytest.mark.parametrize("gap", ["", "NA", "-"])
def test_a_table_of_bounds(tmp_path, saved, gap):
    table = [["ref", "n", "d", "w", "Lower bound", "Upper bound"]]
    table += [["#1", "7", "4", "3", "6", gap], ["5%", "8", "4", "3", "8", "9"]]
    save = SAVED | {
        "trimmed": lambda table: as_csv(table).replace(",\n", "\n"),
        "marked header": lambda table: f"# {as_csv(table)}",
    }
    (path := tmp_path / "table").write_text(save[saved](table))
    assert list(read_published(path).values()) == [{"lower": 6}, {"lower": 8, "upper": 9}]
