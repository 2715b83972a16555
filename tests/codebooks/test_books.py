"""Names, the two layouts, and growing a book in use."""

import csv
import json
from pathlib import Path

import pytest
from support import DATA, is_code

from mcwc_search import Parameters, codebook, verify
from mcwc_search.core.progress import silent
from mcwc_search.formats.interpreting.name_lists import read_names

NAMED, ROUNDS = DATA / "codebooks" / "named-book.csv", DATA / "codebooks" / "round-channel.json"
AWKWARD = [
    "=1+1",
    "'=2",
    "-3",
    'a, "b"; c',
    "#1",
    "5% (x)",
    "Ünï 遺伝子",
    "[0 1]",
    "a|b",
    "...",
    "007",
]


def rows_of(text):
    return list(csv.reader(text.splitlines()))


@pytest.mark.parametrize("name", ["book.csv", "book.tsv", "book.json"])
@pytest.mark.parametrize("spec", ["A(8,4,4)", "M(3,4,4,1)", "T(1,4;2,6;4)"])
def test_names_and_words_come_back_unchanged(tmp_path, spec, name):
    book = codebook(spec, names=AWKWARD, time_limit=0)
    book.save(path := tmp_path / name)
    again = codebook(spec, len(book), start=path)
    assert again.names == AWKWARD and (again.code.words == book.code.words).all()
    assert len(verify(path).parameters.parts) == len(book.code.parameters.parts)


def test_pandas_reads_the_matrix_as_merlin_does_and_may_write_it_back(tmp_path):
    import pandas

    book = codebook("M(3,4,4,1)", names=AWKWARD, blanks=1)
    book.save(path := tmp_path / "book.csv")
    frame = pandas.read_csv(path)
    assert (frame.drop(columns="name").to_numpy() == book.code.to_matrix()).all()
    assert list(frame["name"]) == ["'=1+1", "''=2", "'-3", *AWKWARD[3:], "Blank-1"]
    for index in (True, False):
        frame.to_csv(path, index=index)
        assert verify(path).parameters == book.code.parameters
        assert codebook("M(3,4,4,1)", 13, start=path).names[:12] == book.names


@pytest.mark.parametrize(
    "content, names",
    [
        (b"a\n\nb c \r\n", ["a", "b c"]),
        (b"# panel\n#1\n#2\n", ["#1", "#2"]),
        (b"a\n1,2-diol\nb\n", ["a", "1,2-diol", "b"]),
        (b'Panel 3\n\nGene name;id\n"a;b";1\nc;2\n', ["a;b", "c"]),
        (b"mgi\tfpkm\na\t1.5\nb\t20\n", ["a", "b"]),
        (b"fpkm,id,gene\n1,T1,a\n2,T2,b\nTotal,,\n", ["a", "b"]),
        (b"Details,,Values\nname,id,fpkm\na,T1,1\nb,T2,2\n", ["a", "b"]),
        (b"a,gene\nb,gene\n", ["a", "b"]),
        ("\u0645\u06cc\u200c\u0631\n".encode(), ["\u0645\u06cc\u200c\u0631"]),
        (b"a,1\nb,2\n", ["a", "b"]),
        (b",gene\n0,a\n1,b\n", ["a", "b"]),
        ("é\nü\n".encode("cp1252"), ["é", "ü"]),
        ("name\né\n".encode("utf-16"), ["é"]),
    ],
)
def test_a_names_file(tmp_path, content, names):
    (path := tmp_path / "names").write_bytes(content)
    assert read_names(path, silent).names == names


@pytest.mark.parametrize(
    "content, cause",
    [("", "no names"), ("gene,x\na,1\n,2\n", "line 3"), ('"a"b\n', "quote"), ("Sox2\n", "'Sox2'")],
)
def test_bad_names_are_refused(cli, content, cause):
    Path("names").write_text(content)
    ran = cli("codebook", "A(8,4,4)", "--names", "names", "--from", NAMED)
    assert ran.code == 2 and cause in ran.err and not ran.out


@pytest.mark.parametrize("listed", ["", "Pax6\nActb\nSox2\n"])
def test_a_book_grows_with_its_rows_as_they_were(cli, listed):
    Path("names").write_text(listed + "a\nb\nc\n#1\n")
    ran = cli("codebook", "A(8,4,4)", "--from", NAMED, "--names", "names", "--blanks", 1)
    assert ran.out.startswith(NAMED.read_text()) and "each position: 5\n" in ran.err
    assert [row[0] for row in rows_of(ran.out)[6:]] == ["a", "b", "c", "#1", "Blank-3"]
    Path("grown.csv").write_text(ran.out)
    assert verify("grown.csv", "A(8,4,4)").size == 10


def test_a_full_book_grows_into_a_longer_cell(cli):
    ran = cli("codebook", "A(8..12,4,4)", "--from", NAMED, "--size", 15, "--time-limit", 0)
    (header, *rows), (old_header, *old) = rows_of(ran.out), rows_of(NAMED.read_text())
    assert header[:11] == [*old_header, "new_bit8"] and len(rows) == 15
    assert [row[:11] for row in rows[:5]] == [[*row, "0"] for row in old]
    ran = cli("codebook", "M(3,3..5,6,1)", "--from", ROUNDS, "--size", 4, "--format", "rounds")
    assert json.loads(ran.out)["mappings"][:3] == json.loads(ROUNDS.read_text())["mappings"]
    assert "differ in at least 3 of 3 rounds" in ran.err


def test_a_book_from_another_code_grows_by_search(cli):
    Path("own.txt").write_text("5 6 8\n0 1 2\n2 4 6\n")
    found = cli("codebook", "A(9,4,3)", "--from", "own.txt", "--size", 12, "--json").json
    assert found["codewords"][:3] == [[5, 6, 8], [0, 1, 2], [2, 4, 6]] and found["uses"] == [4] * 9
    assert is_code(Parameters.parse(found["spec"]), found["codewords"])


@pytest.mark.parametrize(
    "given, grown",
    [
        ("gene,barcode,note\na,1100,x\nb,0011,\n", "gene,barcode,note\na,1100,x\nb,0011,\n"),
        ("gene,p1,p2\na,0,1\n", "gene,bit0,bit1,bit2,bit3\na,1,1,0,0\nword-2,0,0,1,1\n"),
        ("1100\n", "name,bit0,bit1,bit2,bit3\nword-1,1,1,0,0\nword-2,0,0,1,1\n"),
    ],
)
def test_other_tables_keep_their_columns(cli, given, grown):
    Path("given").write_text(given)
    assert cli("codebook", "A(4,4,2)", "--from", "given", "--size", 2).out == grown


def test_export_keeps_names_and_gives_the_layout_of_starfish(cli):
    Path("book.csv").write_text(cli("export", ROUNDS, "--format", "matrix").out)
    written = cli("export", "book.csv", "--format", "rounds").out
    assert json.loads(written) == json.loads(ROUNDS.read_text())
    assert str(verify(ROUNDS).parameters) == "M(3,3,6,1)"
    cli("certify", 5, 5, "-o", "code.json")
    for layout in ("matrix", "rounds"):
        cli("export", "code.json", "--format", layout, "-o", layout)
        assert (verify(layout).code.words == verify("code.json").code.words).all()


def book_of(*words):
    mappings = [{"codeword": word, "target": f"t{i}"} for i, word in enumerate(words)]
    return json.dumps({"version": "0.0.0", "mappings": mappings})


def test_one_part_may_span_several_rounds(cli):
    words = [[{"r": r, "c": c, "v": 1.0} for c in (0, 1)] for r in range(3)]
    Path("book.json").write_text(book_of(*words[:2]))
    assert cli("codebook", "A(6,4,2)", "--from", "book.json", "--size", 3, "-o", "b.json").code == 0
    assert [m["codeword"] for m in json.loads(Path("b.json").read_text())["mappings"]] == words


@pytest.mark.parametrize(
    "entry, code, cause",
    [
        ({"c": -1}, 2, "channel"),
        ({"c": 0, "v": 0.5}, 2, "not binary"),
        ({"c": 10**12}, 2, "limit"),
        (["c"], 2, "needs a target"),
        ({"r": 1, "c": 2}, 1, "no channel 2"),
        ({"r": 1, "c": 0}, 1, "weight 1"),
    ],
)
def test_faulty_rounds_are_named(cli, entry, code, cause):
    Path("book.json").write_text(book_of([entry]))
    ran = cli("verify", "book.json", "--as", "M(2,2,2,1)")
    assert ran.code == code and cause in ran.out + ran.err


@pytest.mark.parametrize(
    "call, code, cause",
    [
        (["A(8,6,4)", "--from", NAMED, "--size", 6], 1, "distance is 4"),
        (["A(7,4,3)", "--from", NAMED, "--size", 6], 2, "is for A(8,4,4)"),
        (["A(8,4,4)", "--from", NAMED, "--size", 4], 2, "at least the 5 words"),
        (["A(8,4,4)", "--size", 4, "-o", "book.xlsx"], 2, "end it in .csv"),
        (["A(8,4,4)", "--size", 4, "--base", 1], 2, "with --from"),
    ],
)
def test_a_call_that_cannot_be_met_writes_nothing(cli, call, code, cause):
    ran = cli("codebook", *call)
    assert ran.code == code and cause in ran.err and not ran.out and not list(Path().iterdir())


@pytest.mark.slow
def test_a_book_may_start_from_a_code_or_a_certificate():
    certificate = verify(NAMED)
    for start in (certificate, certificate.code):
        book = codebook("A(8,4,4)", names=["a"], start=start)
        assert book.names[-2:] == ["word-5", "a"]
        assert (book.code.words[:5] == certificate.code.words).all()
