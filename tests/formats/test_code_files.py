import gzip
import io
import json
import random
import re
import shutil
import subprocess
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from support import DATA, MCWC, ROOT, is_code

from mcwc_search import InputError, InvalidError, McwcError, certify, export, search_code, verify
from mcwc_search.formats.parsing.design_files import read_classes
from mcwc_search.squares.instance_lists import read_lists

SPEC = "T(2,9;2,17;6)"
TEXT = (DATA / "published-codes" / "t_9_17.txt").read_text()
WORDS = [sorted(map(int, line.split())) for line in TEXT.splitlines()]
BITS = ["".join("01"[p in word] for p in range(26)) for word in WORDS]
FROM_ONE = [[p + 1 for p in word] for word in WORDS]


def joined(rows, separator):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


FORMS = {
    "spaces": TEXT,
    "underlined title": "Table 1\n-------\n" + TEXT,
    "tabs": joined(WORDS, "\t"),
    "semicolons from 1": joined(FROM_ONE, ";"),
    "quoted csv": '"a","b","i","j"\n' + joined([[f'"{p}"' for p in w] for w in WORDS], ","),
    "indexed csv": ",a,b,i,j\n" + joined([[k, *w] for k, w in enumerate(WORDS)], ","),
    "pandas": ",0,1,2,3\n" + joined([[k, *w] for k, w in enumerate(WORDS)], ","),
    "supports with bars": "".join("{} {} | {} {}\n".format(*w) for w in WORDS),
    "floats": joined([[f"{p:.18e}" for p in w] for w in WORDS], " "),
    "bits": "\n".join(BITS),
    "bits with bars": "\n".join(f"{b[:9]} | {b[9:]}" for b in BITS),
    "spaced bits": joined(BITS, " "),
    "python": f"code1 = {[tuple(w) for w in WORDS]}",
    "dict": f'{{"by": None, "words": {[tuple(w) for w in WORDS]},}}',
    "gap program": f"local b;\nb := {FROM_ONE};\nreturn b;",
    "latex sets": ", ".join("\\{" + str(w)[1:-1] + "\\}" for w in WORDS),
    "xml": "<blocks>\n"
    + "".join("<block>" + "".join(f"<z>{p}</z>" for p in w) + "</block>" for w in WORDS)
    + "</blocks>",
    "assignments": "n = 26\n" + "\n".join(f"w{k} = {w}" for k, w in enumerate(WORDS)),
    "sets": "\n".join(str(set(w)) for w in WORDS),
    "sage": f"D = IncidenceStructure(26, {WORDS})",
    "gap": "C := [ " + ",\n  ".join(map(str, FROM_ONE)).replace(", 2", ",\n 2") + " ];;",
    "latex": "$\\begin{array}{ll}\n"
    + " \\\\\n".join(f"\\langle {str(w)[1:-1]} \\rangle &" for w in WORDS)
    + "\n\\end{array}$",
    "hexadecimal": "$BASE=16\n" + "\n".join(f"{int(b, 2):07X}" for b in BITS),
}
SAVINGS = {
    "clean": lambda text: text.encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "bare utf-16": lambda text: text.encode("utf-16-be"),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "comments": lambda text: (
        "# 34 words (9,17)\n" + text.replace("\n", "\n# [1, 2]\n", 1)
    ).encode(),
    "title": lambda text: ("Code f\u00fcr T(2,9;2,17;6), 34 words\n" + text).encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_saved_every_way_gives_the_same_code(read, form):
    for name, save in SAVINGS.items():
        assert read(save(FORMS[form]), SPEC, exact=True).code.words.tolist() == WORDS, name
    assert str(read(FORMS[form]).parameters) == SPEC


@pytest.mark.parametrize("saving", SAVINGS)
def test_certificates_and_lists_can_be_saved_every_way_too(read, tmp_path, saving):
    assert read(SAVINGS[saving](certify(9, 17).to_json())).size == 34
    source = ROOT / "instances" / "paper.toml"
    (path := tmp_path / "list").write_bytes(SAVINGS[saving](source.read_text()))
    assert read_lists([path]) == read_lists([source])


@pytest.mark.slow
@pytest.mark.parametrize("format_", ["blocks", "bits", "csv", "npy", "gap", "sage", "latex"])
def test_every_written_format_reads_back(read, format_):
    for made in (certify(9, 17), certify(130, 125), search_code("M(8,7,14,1)").certificate):
        for spec in (made.parameters, None):
            back = read(b"".join(export(made, format_)), spec, exact=True)
            assert back.code.words.tolist() == made.code.words.tolist()


def test_the_sage_export_keeps_positions_that_no_word_uses(read):
    text = b"".join(export(read("0 1\n2 3\n", "A(5,4,2)"), "sage"))
    assert b"IncidenceStructure(5, [" in text
    assert str(read(text).parameters) == "A(5,4,2)"


def test_blocks_and_npy_are_plain():
    made = certify(101, 150)
    assert b"".join(export(made, "blocks")).decode() == joined(made.code.words.tolist(), " ")
    assert (np.load(io.BytesIO(b"".join(export(made, "npy")))) == made.code.words).all()


def test_other_peoples_files_have_their_listed_parameters(shared):
    rows = re.findall(
        r"`(\S+\.txt)` \| (\d+, \d+, \d+) \| (\d+)", (shared / "README.md").read_text()
    )
    assert len(rows) == 6
    for name, spec, size in rows:
        assert verify(shared / "code-files" / name, f"A({spec})").size == int(size)
        assert str(verify(shared / "code-files" / name).parameters) == f"A({spec.replace(' ', '')})"


def test_brouwers_groups(read):
    assert read("$EXEC cycle 7\n1101000 1\n", "A(8,4,4)").size == 7
    assert read("$EXEC cycle 2 3\n10 100 100 1\n").size == 6
    assert sorted(read("$EXEC orbit\n(0,1,2)\n..\n1001\n").code.words.tolist()) == [
        [0, 1],
        [0, 2],
        [0, 3],
    ]


@pytest.mark.parametrize(
    ("text", "spec", "cause", "option"),
    [
        ("1 2\n3 4\n", "A(6,4,2)", "--base", {"base": 0}),
        ("10 11\n", None, "--notation", {"notation": "bits"}),
        ("26 6 34\n" + TEXT, SPEC, "--skip-lines 1", {"skip_lines": 1}),
        ("0,1,2,3\n" + FORMS["tabs"], SPEC, "--skip-lines 1", {"skip_lines": 1}),
        ("0,1,2,3\n" + FORMS["tabs"], None, "--skip-lines 1", {"skip_lines": 1}),
        ("26 34\n" + FORMS["bits"], None, "--skip-lines 1", {"skip_lines": 1}),
    ],
    ids=["base", "notation", "counts", "columns", "columns with no spec", "counts over bits"],
)
def test_a_doubt_names_the_flag_that_settles_it(read, text, spec, cause, option):
    with pytest.raises(InputError, match=cause):
        read(text, spec, exact=True)
    assert read(text, spec, exact=True, **option).size > 0


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        (TEXT + "and more\n", InputError, "line 35"),
        ("0 1 1O 17\n" + TEXT, InputError, "line 1"),
        ("NaN 1 12 17\n" + TEXT, InputError, "line 1 holds 'NaN'"),
        ("0 1 9 10 (base)\n" + TEXT, InputError, "line 1 holds 'base'"),
        ("Blocks: {0,1,9,10}, {0,1,9,11},\n" + FORMS["sets"], InputError, "--skip-lines 1"),
        (f"first {BITS[0]}\n" + FORMS["bits"], InputError, "--skip-lines 1"),
        (FORMS["sets"] + "\n{a, b, i, j}", InputError, "line 35"),
        (FORMS["sets"] + "\n[]", InvalidError, "line 35"),
        (FORMS["sets"] + "\nand the same again", InputError, "line 35"),
        (TEXT + "#N/A,1,12,17\n", InputError, "line 35"),
        ("0 1 12 17\n0 3 10 11 second\n", InputError, "line 2"),
        (FORMS["python"].replace("), (", "), ..., (", 1), InputError, "abridged"),
        ("a b i j\n" + TEXT + "[40 rows x 4 columns]", InputError, "abridged"),
        ("Orbit(G, [1, 2, 10, 11], OnSets);", InputError, "not evaluated"),
        (json.dumps({"a": WORDS[:9], "b": WORDS[9:18]}), InputError, "more than one list"),
        (json.dumps({"words": [[0, 1, None, 9], *WORDS]}), InputError, "'null'"),
        (f"a = {WORDS}\nb = {WORDS[:2]}", InputError, "more than one list"),
        (TEXT + "0 1 9\n", InvalidError, "line 35 has weight 3"),
        (TEXT + "0 0 9 10\n", InvalidError, "line 35 names a position twice"),
        (FORMS["bits"] + "\n0101", InvalidError, "line 35 has 4 bits"),
        (FORMS["python"][:-20], InputError, "cut short"),
        (FORMS["python"] + "\n0 1 9 10", InputError, "line 2"),
        ("$EXEC touch pwned\n0101", InputError, "line 1"),
        ("# nothing\n", InputError, "no words"),
        (gzip.compress(TEXT.encode())[:-9], InputError, "gzip"),
    ],
    ids=range(25),
)
def test_no_line_is_dropped_silently(read, text, error, cause):
    with pytest.raises(error, match=cause):
        read(text, SPEC)


def test_a_title_is_noted_and_cannot_steer_the_terminal(cli):
    Path("code.txt").write_text("My \x1b[31m[bold]code\n" + TEXT)
    ran = cli("verify", "code.txt", "\x1b[2J.txt")
    assert "line 1 is taken as a title" in ran.err and "\x1b" not in ran.out + ran.err


def test_a_pickle_in_an_npy_file_is_refused(read):
    np.save(data := io.BytesIO(), np.array([[{}]], object), allow_pickle=True)
    with pytest.raises(InputError, match="whole numbers"):
        read(data.getvalue())


def test_standard_input_is_read():
    ran = subprocess.run(
        [*MCWC, "verify", "-"], input=gzip.compress(TEXT.encode()), capture_output=True
    )
    assert ran.returncode == 0 and SPEC.encode() in ran.stdout


@pytest.mark.slow
def test_no_mutant_crashes_or_passes_falsely(read):
    rng, passed = random.Random(12), 0
    files = [text.encode() for text in FORMS.values()]
    files += [b"".join(export(certify(9, 17), "npy")), certify(9, 17).to_json().encode()]
    files += [b"$EXEC orbit\n(0,1,2)(3,4)\n..\n10010\n", b"$EXEC cycle 7\n1101000 1\n"]
    for _ in range(1500):
        data = bytearray(rng.choice(files))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(rng.choice((len(data), 20)) + 1)
            data[at : at + rng.choice((0, 1, 1, 9, 999))] = rng.choices(
                b'01279 \n,|[]()<$\\#-.e"\xff\0', k=rng.randint(0, 2)
            )
        try:
            found = read(bytes(data), rng.choice((SPEC, None)))
        except McwcError:
            continue
        passed += 1
        assert found.parameters.length > 1000 or is_code(
            found.parameters, found.code.words.tolist()
        )
    assert 50 < passed < 1000


def test_bars_cut_the_parts_and_must_agree(read):
    assert str(read("0 | 3 4\n1 | 5 6\n").parameters) == "T(1,3;2,4;6)"
    for text in ("0 1 | 4 5\n2 3 | 6 7\n0 1 2 | 7\n", "10|01\n0|110\n"):
        with pytest.raises(InvalidError, match="bars on line"):
            read(text)


@pytest.mark.parametrize("format_", ["blocks", "bits", "csv", "npy", "gap", "sage", "latex"])
def test_codes_with_nothing_to_write_read_back(read, format_):
    for made in (certify(1, 5), search_code("A(5,2,0)").certificate):
        assert read(b"".join(export(made, format_)), made.parameters).size == made.size


@pytest.mark.parametrize(
    ("text", "spec", "words", "read_as"),
    [
        ("0 1 | 0 1\n2 3 | 2 3\n", "M(2,4,8,2)", [[0, 1, 4, 5], [2, 3, 6, 7]], "supports in each"),
        ("[[[0,1],[0,1]], [[2,3],[2,3]]]", "M(2,4,8,2)", [[0, 1, 4, 5], [2, 3, 6, 7]], "supports"),
        ("100\n101\n010\n011\n", "A(4,2,2)", [[0, 1], [2, 3], [1, 3]], "columns of bits"),
        ("124 235\n346\n", "A(6,4,3)", [[0, 1, 3], [1, 2, 4], [2, 3, 5]], "digits from 1"),
        ("ABD\nBCE\n", "A(5,4,3)", [[0, 1, 3], [1, 2, 4]], "letters from A"),
        ("{a,b,d}, {b,c,e}", "A(5,4,3)", [[0, 1, 3], [1, 2, 4]], "letters from A"),
        ("[3, 12]", "A(4,4,2)", [[2, 3], [0, 1]], "integers in nested lists"),
        ("13\n50\n", "T(1,2;2,4;6)", [[0, 2, 3], [1, 4, 5]], "integers with the lowest bit first"),
        ("1 2\n2 3\n3 1\n", "M(2,3,4,1)", [[0, 4], [1, 5], [2, 3]], "symbols from 1"),
        ("000\n011\n101\n", "M(3,2,4,1)", [[0, 2, 4], [0, 3, 5], [1, 2, 5]], "symbols from 0"),
        ("Matrix(GF(2), 2, 4, [1,1,0,0,0,0,1,1]);", "A(4,4,2)", [[0, 1], [2, 3]], "bits"),
    ],
    ids=range(11),
)
def test_the_claim_picks_the_reading(cli, read, text, spec, words, read_as):
    assert read(text, spec).code.words.tolist() == words
    assert cli("verify", "code", "--as", spec, "--json").json["read_as"].startswith(read_as)


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("0011\n1100\n", "A(16,4,2)"),  # as hexadecimal
        ("0 3\n1 4\n2 2\n", "T(1,3;1,9;2)"),  # as symbols
        ("0 1 3\n1 2 4\n2 2 5\n", None),  # as symbols, or with an index
        ("1,2\n3,1,0\n0,3,3\n2,2,3\n", "M(3,4,4,1)"),  # under a header
        ("ACG\nCGA\nGAN\n", "M(3,3,6,1)"),  # over four letters
    ],
)
def test_a_damaged_code_is_not_saved_by_a_rarer_reading(read, text, spec):
    with pytest.raises(InvalidError):
        read(text, spec)


def test_a_damaged_certificate_is_never_read_as_bare_words(read):
    whole = json.loads(certify(9, 9).to_json())
    for count in range(1, 5):
        for lost in combinations(set(whole) - {"codewords", "square"}, count):
            with pytest.raises(InputError, match="missing"):
                read(json.dumps({key: value for key, value in whole.items() if key not in lost}))
    for text in (str(whole), json.dumps([whole]), json.dumps(whole)[1:]):
        with pytest.raises(InputError):
            read(text)


@pytest.mark.parametrize("title", ["Table 1", "  My code", "Constant weight code", "Code no 1"])
@pytest.mark.parametrize("separator", " ,")
def test_a_title_rules_out_no_column(read, title, separator):
    for words in ([[0, 5], [3, 4], [7, 8]], [[0, 5, 6], [3, 4, 9], [7, 8, 9]]):
        assert read(f"{title}\n" + joined(words, separator)).code.words.tolist() == words


def test_symbols_are_written_and_read_back(read):
    made = read("0 1 2\n1 2 0\n2 0 3\n", "T(1,3;1,3;1,4;6)")
    assert b"".join(export(made, "symbols")) == b"0 1 2\n1 2 0\n2 0 3\n"
    with pytest.raises(InputError, match="weight 1"):
        export(certify(9, 9), "symbols")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_latex_sets_without_overfull_boxes(read, tmp_path, columns):
    heavy = read(joined([range(start, 900, 3) for start in range(3)], " "), "A(900,600,300)")
    pieces = [b"".join(export(made, "latex")) for made in (certify(101, 150), heavy)]
    assert read(pieces[1]).code.words.tolist() == heavy.code.words.tolist()
    head = f"\\documentclass[{columns}]{{article}}\\begin{{document}}\n".encode()
    (tmp_path / "code.tex").write_bytes(head + b"".join(pieces) + b"\\end{document}\n")
    log = subprocess.check_output(["pdflatex", "-draftmode", "code"], cwd=tmp_path, input=b"")
    assert b"Overfull" not in log


@pytest.mark.parametrize(
    "text",
    [
        "[[[0,1],[2,3]],[[0,2],[1,3]]]",
        "Two rounds\nD := [ [ [ 0 .. 1 ], [ 2, 3 ] ],\\\n [ [ 0, 2 ], [ 1, 3 ] ] ];",
        "Out[1]= {{{0, 1}, {2, 3}}, {{0, 2}, {1, 3}}}",
        "[[frozenset({0, 1}), (np.int64(2), 3)], [[0, 2], [1, 3]],]",
        '{"v": 4, "classes": [[[0,1],[2,3]],[[0,2],[1,3]]]}',
    ],
)
def test_a_design_is_a_nested_list(tmp_path, text):
    (path := tmp_path / "design").write_text(text)
    assert read_classes(path, lambda _: None) == [[[0, 1], [2, 3]], [[0, 2], [1, 3]]]
    path.write_text(text.replace("3", "x", 1))
    with pytest.raises(InputError):
        read_classes(path, lambda _: None)
