"""No row of a table is lost, whatever its cells hold, and a verdict owns up to what is left out."""

import csv
import io
import json
import random
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest

from mcwc_search import InputError, InvalidError, codebook, verify
from mcwc_search.core import limits

FANO = [[0, 1, 3], [1, 2, 4], [2, 3, 5], [3, 4, 6], [0, 4, 5], [1, 5, 6], [0, 2, 6]]
PIECES = [
    *("#", "# ", " #", "%", " % ", "//", "https://a.b/c", "#N/A", ",", ", ", ";", "|", " ", ":"),
    *(
        '"',
        '""',
        "'",
        "...",
        "---",
        "[0, 1]",
        "(",
        "}",
        "\\",
        "&",
        "$N=3",
        "<blocks>",
        "x = [",
        "1",
    ),
    *(
        '"recipe": ',
        "name",
        "Id",
        "0",
        "True",
        "1.0",
        "np.int64(2)",
        "Actb",
        "遺伝子",
        "ген",
        "جين",
    ),
]
ONLY_IN_NOTES = ["\t", "\n", "\u00a0", "\u3000", "\u200f"]


def bits(word, length=7):
    return ["01"[position in word] for position in range(length)]


def awkward_text(rng, pieces):
    return "".join(rng.choices(pieces, k=rng.randint(1, 4)))


def awkward_book(rng, words):
    """Headings and rows with names and notes in any place. The layout goes by `rng` alone."""
    headings = rng.choice(
        [[f"bit{k}" for k in range(7)], [f"RS{k}" for k in range(1, 8)], ["barcode"]]
    )
    rows = [bits(word) if len(headings) > 1 else ["".join(bits(word))] for word in words]
    columns = list(zip(headings, *rows, strict=True))
    names = [
        f"{awkward_text(rng, PIECES)}{rng.choice([k, ''])}".strip(' ,;"') or "x"
        for k in range(len(words))
    ]
    notes = [awkward_text(rng, PIECES + ONLY_IN_NOTES) * rng.randint(0, 1) for _ in words]
    # A leading minus would get an apostrophe, which has its own test.
    for heading, cells in (("note", notes), (rng.choice(["name", "gene", "sample"]), names)):
        safe = [
            f"x{cell}" if cell.lstrip("' \t\n\u00a0\u3000")[:1] == "-" else cell for cell in cells
        ]
        columns.insert(rng.choice([0, 0, len(columns)]), (heading, *safe))
    return [list(row) for row in zip(*columns, strict=True)]


def save(table, rng):
    delimiter, quoting = rng.choice(",,;\t"), rng.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    with Path("book.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(table)


@pytest.mark.slow
@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_a_grown_book_has_every_cell(tmp_path, monkeypatch, first_seed):
    monkeypatch.chdir(tmp_path)
    for seed in range(first_seed, first_seed + 50):
        rng = random.Random(seed)
        table = awkward_book(rng, FANO[: rng.randint(2, 6)])
        save(table, rng)
        book = codebook("A(7,2,3)", len(table), start="book.csv", time_limit=0)
        book.save("grown.csv")
        with Path("grown.csv").open(newline="", encoding="utf-8") as file:
            assert list(csv.reader(file))[:-1] == table, seed
        assert verify("grown.csv", "A(7,2,3)").size == len(table), seed


def copy_of_another(row, columns, other):
    return [other[i] if i in columns else cell for i, cell in enumerate(row)]


def with_word(text):
    return lambda row, columns, _: [text if i in columns else cell for i, cell in enumerate(row)]


def with_a_slip(row, columns, _):
    return [cell.replace("1", "l", 1) if i in columns else cell for i, cell in enumerate(row)]


@pytest.mark.slow
@pytest.mark.parametrize("spoil", [copy_of_another, with_word(""), with_word("n/a"), with_a_slip])
def test_a_book_with_any_one_row_spoilt_is_never_valid(tmp_path, monkeypatch, spoil):
    monkeypatch.chdir(tmp_path)
    for seed in range(60):
        rng = random.Random(seed)
        table = awkward_book(rng, FANO[: rng.randint(3, 7)])
        columns = [i for i, heading in enumerate(table[0]) if heading[:2] in ("bi", "RS", "ba")]
        for place in range(1, len(table)):
            other = table[place % (len(table) - 1) + 1]
            spoilt = spoil(table[place], columns, other)
            save([*table[:place], spoilt, *table[place + 1 :]], random.Random(seed))
            # With nothing but a name like "# 1", the row is just how a spreadsheet saves a comment.
            is_comment = re.match(r"\s*[#%/]+(\s|$)", spoilt[0]) and not any(spoilt[1:])
            for claim in ("A(7,4,3)", None):
                notices = []
                with suppress(InputError, InvalidError):
                    verify("book.csv", claim, report=notices.append)
                    assert is_comment and "left out" in str(notices), (seed, place)


@pytest.mark.parametrize(
    "text, flags, place",
    [
        ("0 1 3\n# 0 1 4\n1 2 4\n", (), "line 2"),
        ("0 1 3 # or 0 1 4\n1 2 4\n", (), "line 1"),
        ("1101000\n%1101000\n0110100\n", (), "line 2"),
        ("code = [[0, 1, 3],\n # [0, 1, 4],\n [1, 2, 4]]", (), "line 2"),
        ("0 1 4\n0 1 3\n1 2 4\n", ("--skip-lines", 1), "line 1"),
        ('{"words": [[0, 1, 3], [1, 2, 4]], "spare": [[0, 1, 4]]}', (), "the field spare"),
        ("name,barcode,note\na,1101000,1101000\nb,0110100,0011010\n", (), "column 3 ('note')"),
        ('name,barcode,note\na,1101000,"\nb,1101000,"\nc,0110100,\n', (), "line 3"),
        ("# S1 ACGT\nS2 CATG\nS3 GTAC\n", ("--notation", "symbols"), "line 1"),
    ],
)
def test_the_verdict_names_a_possible_word_that_is_left_out(cli, text, flags, place):
    Path("code").write_text(text)
    verdict = cli("verify", "code", *flags).out
    assert verdict.startswith("valid") and f"; {place} is left out" in verdict


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "# Fano plane, 2024\n0,1,3 # first, best\n1,2,4 % second, too\n",
        "0,1,3#first\n1,2,4//second\n",
        "# a, b, c\n0,1,3\n# one, two, three\n1,2,4\n",
        "a b c\n0 1 3 #first one\n# second orbit\n1 2 4\n",
        "# made by hand, today\ngene,barcode\nActb,1101000 # good, bright\n# dim\nSox2,0110100\n",
        "# kit 2,,,\nname,p1,p2,p3\nActb,0,1,3\n# dim,,,\nSox2,1,2,4\n",
        "#1,1101000\n#2,0110100\n",
        "#1 1101000\nS2 0110100\n",
        "1,#a,1101000\n2,#b,0110100\n",
        "sep=;\nname;barcode\na,b;1101000\nc,d;0110100\n",
        "#id,a,b,c\n17,0,1,3\n4,1,2,4\n",
    ],
)
def test_comments_and_cells_are_told_apart(cli, text):
    Path("code").write_text(text)
    ran = cli("export", "code", "--as", "A(7,4,3)")
    assert ran.out == "0 1 3\n1 2 4\n" and ("left out" in ran.err) == ("# dim,,," in text)
    cli("codebook", "A(7,4,3)", "--from", "code", "--size", 7, "-o", "grown.csv")
    grown = Path("grown.csv").read_text()
    assert verify("grown.csv").size == 7
    for comment in ("Fano plane, 2024", "first, best", "second orbit", "good, bright", "# dim"):
        assert (comment in grown) == (comment in text)


@pytest.mark.parametrize(
    "text, cause",
    [
        ('{"distance": 6, "words": WORDS}', "states distance 6"),
        ('{"parameters": {"n": 7, "d": 6}, "words": WORDS}', "states distance 6"),
        ('{"spec": "A(7,6,3)", "words": WORDS}', "states the parameters A\\(7,6,3\\)"),
        ('{"w": 4, "words": WORDS}', "states weight 4"),
        ('{"size": 8, "words": WORDS}', "states 8 words"),
        ("rec(v := 7, k := 4, blocks := WORDS)", "states weight 4"),
        ("d = 6\ncode = WORDS", "line 1 states distance 6"),
        ("# the code A(7,6,3)\nWORDS", "line 1 states distance 6"),
        ('{"q": 3, "d": 3, "words": ["ABC", "BCA", "CAA"]}', "states distance 3"),
    ],
)
def test_what_a_file_states_is_checked(read, text, cause):
    with pytest.raises(InvalidError, match=cause):
        read(text.replace("WORDS", str(FANO)), notation="symbols" if '"q"' in text else None)


@pytest.mark.parametrize(
    "text",
    [
        '{"n": 7, "d": 4, "w": 3, "size": 7, "words": WORDS}',
        '{"n": 7, "d": 2, "words": WORDS}',
        '{"m": 2, "n": 2, "d": 4, "w": 1, "words": [[0, 2], [1, 3]]}',
        "# cut from A(24,8,8), which has d = 8\nWORDS",
    ],
)
def test_a_true_statement_needs_no_note(read, text):
    assert read(text.replace("WORDS", str(FANO))).size > 1 and read.notes == []


@pytest.mark.parametrize("format_", ["blocks", "bits", "csv", "gap", "sage", "matrix", "rounds"])
def test_our_own_files_are_read_without_a_note(cli, format_):
    cli("certify", 9, 17, "-o", "code.json")
    cli("export", "code.json", "--format", format_, "-o", "words")
    ran = cli("verify", "words")
    assert (ran.code, ran.err) == (0, "") and "left out" not in ran.out


def workbook(*sheets):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"plate {number}")
        for row in rows:
            sheet.append(row)
    book.save("book.xlsx")


def test_each_command_reads_a_workbook(cli):
    rows = [[f"#{k}", *map(int, bits(word)), "52% GC"] for k, word in enumerate(FANO[:3])]
    workbook([["# kit 2"], ["name", *"ABCDEFG", "note"], *rows], [["more"]])
    assert "the sheet 'plate 1' is left out" in cli("verify", "book.xlsx").out
    grown = cli("codebook", "A(7,4,3)", "--from", "book.xlsx", "--size", 4).out
    assert list(csv.reader(io.StringIO(grown)))[2:5] == [list(map(str, row)) for row in rows]
    assert cli("codebook", "A(7,4,3)", "--names", "book.xlsx", "--json").json["names"][0] == "#0"
    workbook([["n", "d", "w", "lower"], [7, 4, 3, 7.0]])
    assert "1 at" in cli("table", "A(7,4,3)", "--compare", "book.xlsx").out
    workbook([["A cover sheet"]], [["1,2-diol"], ["1,3-diol"]])
    assert (
        cli("codebook", "A(7,4,3)", "--names", "book.xlsx", "--json").json["names"][1] == "1,3-diol"
    )


def test_a_damaged_or_huge_workbook_is_refused(cli):
    workbook([["name"], ["Actb"]])
    Path("cut.xlsx").write_bytes(Path("book.xlsx").read_bytes()[:-40])
    assert "workbook is damaged" in cli("verify", "cut.xlsx").err
    with zipfile.ZipFile("book.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(limits.FILE_BYTES))
    assert "past the limit" in cli("verify", "book.xlsx").err


@pytest.mark.slow
@pytest.mark.parametrize(
    "value", [["a", "b"], {"genes": ["a", "b"]}, [{"id": 1, "gene": "a"}, {"id": 2, "gene": "b"}]]
)
def test_names_in_json(cli, value):
    Path("names.json").write_text(json.dumps(value))
    flags = ("--name-column", "gene") if "id" in str(value) else ()
    assert cli("codebook", "A(7,4,3)", "--names", "names.json", *flags, "--json").json["names"] == [
        "a",
        "b",
    ]


def test_the_fields_of_a_starfish_book_keep_their_types(cli):
    spots = [[{"r": 0, "c": c, "v": 1} for c in word] for word in FANO[:2]]
    given = [
        {"fpkm": 2.5, "name": "x", "codeword": spots[0], "target": "a"},
        {"codeword": spots[1], "target": "b"},
    ]
    Path("book.json").write_text(json.dumps({"version": "0.0.0", "mappings": given}))
    ran = cli("codebook", "A(7,4,3)", "--from", "book.json", "--size", 3, "-o", "book.json")
    assert json.loads(Path("book.json").read_text())["mappings"][:2] == given
    assert "that file is now" not in ran.err


@pytest.mark.parametrize("name", ["book.csv", "book.json"])
def test_a_book_is_read_back_past_the_limits_of_other_files(cli, monkeypatch, name):
    cli("codebook", "A(28,4,6)", "--size", 3000, "--time-limit", 0, "-o", name)
    cli("export", name, "--format", "bits", "-o", "bits.txt")
    for limit in ("FILE_BYTES", "FILE_POSITIONS", "JSON_VALUES"):
        monkeypatch.setattr(limits, limit, 15_000)
    assert verify(name, "A(28,4,6)").size == 3000
    assert "past the limit" in cli("verify", "bits.txt").err
