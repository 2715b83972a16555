"""No verdict on another code: every word of a file is checked, and nothing else joins a word."""

import random
from itertools import combinations, product
from pathlib import Path

import pytest

from mcwc_search import InputError, InvalidError, verify

FAULTS = Path(__file__).parents[1] / "data" / "faults"


@pytest.mark.parametrize(
    "name, options, spec, size",
    [
        ("rounds-good.txt", {"parameters": "A(9,4,3)"}, "A(9,4,3)", 12),
        ("rounds-good.txt", {"notation": "digits"}, "A(9,4,3)", 12),
        ("blocks-side-by-side.txt", {"parameters": "A(9,4,3)"}, "A(9,4,3)", 12),
        *(
            (name, options, "A(8,4,4)", 5)
            for name in ("flag-column.tsv", "flag-column-ones.tsv")
            for options in ({}, {"parameters": "A(8,4,4)"}, {"columns": "codeword"})
        ),
        ("numeric-header.csv", {}, "A(6,2,3)", 7),
        ("dark-rounds.txt", {"notation": "symbols"}, "M(4,4,4,1)", 5),
        ("long-table.csv", {"parameters": "A(7,4,3)"}, "A(7,4,3)", 7),
    ],
)
def test_files_that_are_easy_to_misread(name, options, spec, size):
    certificate = verify(FAULTS / name, **options)
    assert (str(certificate.parameters), certificate.size) == (spec, size)


@pytest.mark.parametrize(
    "name, flag",
    [
        ("rounds-good.txt", "--notation"),
        ("rounds-clash.txt", "--as"),
        ("dark-rounds.txt", "--notation"),
        ("long-table.csv", "--as"),
    ],
)
def test_a_doubt_stops_the_reading_and_names_the_flag(name, flag):
    with pytest.raises(InputError, match=flag):
        verify(FAULTS / name)


def test_a_clash_in_the_second_column_is_found():
    with pytest.raises(InvalidError, match=r"share the pair \[1, 2\]"):
        verify(FAULTS / "rounds-clash.txt", "A(9,4,3)")


TABLE = "lot,a,b,c,ok\n7,0,1,2,1\n9,0,3,4,0\n8,1,3,5,1\n"


@pytest.mark.parametrize("columns", ["2-4", "a,b,c", "A-C", "2,b-4"])
def test_columns_are_listed_by_heading_number_or_range(read, columns):
    assert read(TABLE, columns=columns).code.words.tolist() == [[0, 1, 2], [0, 3, 4], [1, 3, 5]]


@pytest.mark.parametrize(
    "columns, cause", [("d", "no column 'd'"), ("4-9", "within 1-5"), ("a,2", "twice")]
)
def test_a_wrong_list_of_columns_is_named(read, columns, cause):
    with pytest.raises(InputError, match=cause):
        read(TABLE, columns=columns)


@pytest.mark.parametrize(
    "command",
    [
        ["verify"],
        ["show"],
        ["export"],
        ["search", "A(6,4,3)", "--time-limit", "0", "--from"],
        ["codebook", "A(6,4,3)", "--size", "3", "--from"],
    ],
)
def test_each_command_that_reads_a_file_takes_columns(cli, tmp_path, command):
    (path := tmp_path / "table.csv").write_text(TABLE)
    assert cli(*command, path, "--columns", "a-c").code == 0
    assert cli(*command, path, "--columns", "nothing").code == 2


def _plane(rng):
    """The 12 lines of the affine plane of order 3, in which no word can change."""
    points = list(product(range(3), repeat=2))
    rng.shuffle(points)
    lines = [
        line
        for line in combinations(range(9), 3)
        if all(sum(points[i][axis] for i in line) % 3 == 0 for axis in (0, 1))
    ]
    return rng.sample(lines, len(lines))


SPELLINGS = {
    "letters": lambda word: "".join("ABCDEFGHI"[i] for i in word),
    "digits": lambda word: "".join(str(i + 1) for i in word),
    "bits": lambda word: "".join("01"[i in word] for i in range(9)),
    "positions": lambda word: " ".join(map(str, word)),
    "hex": lambda word: hex(sum(256 >> i for i in word)),
}
EXTRAS = {
    "name": lambda row, rng: rng.choice(["Actb", "Sox", "Pax", "Gfap"]) + str(row),
    "id": lambda row, rng: str(row + 1),
    "expressed": lambda row, rng: rng.choice("01"),
    "count": lambda row, rng: str(rng.randrange(1000)),
    "score": lambda row, rng: f"{rng.random():.2f}",
    "tag": lambda row, rng: "".join(rng.sample("XYZUVW", 3)),
    "day": lambda row, rng: ["Mon", "Tue", "Wed", "Thu", "Fri"][row % 5],
}


def _written(words, seed):
    """One to four words a line, with extra columns anywhere. The layout goes by the seed alone."""
    rng = random.Random(seed)
    spelling, across = rng.choice(list(SPELLINGS)), rng.randint(1, 4)
    gap = rng.choice([",", "\t", ";", "    " if spelling == "positions" else " "])
    cells = [SPELLINGS[spelling](word) for word in words]
    rows = [cells[start : start + across] for start in range(0, len(cells), across)]
    headings = rng.choice([["codeword", "w", "x2", "last"], ["g1", "g2", "g3", "g4"]])[:across]
    for extra in rng.sample(list(EXTRAS), rng.randint(0, 2)):
        place = rng.choice([0, len(headings), rng.randint(0, len(headings))])
        headings.insert(place, extra)
        for number, row in enumerate(rows):
            row.insert(place, EXTRAS[extra](number, rng))
    return "".join(gap.join(row) + "\n" for row in [headings] * rng.randint(0, 1) + rows)


def _verdict(read, text, claim):
    try:
        certificate = read(text, claim)
    except (InputError, InvalidError):
        return None
    return str(certificate.parameters), certificate.size


@pytest.mark.slow
def test_one_spoilt_word_anywhere_is_never_called_valid(read):
    read_rightly = 0
    for seed in range(400):
        rng = random.Random(seed)
        words = _plane(rng)
        read_rightly += _verdict(read, _written(words, seed), "A(9,4,3)") == ("A(9,4,3)", 12)
        others = [word for word in combinations(range(9), 3) if word not in words]
        words[rng.randrange(12)] = rng.choice(others)
        text = _written(words, seed)
        assert _verdict(read, text, "A(9,4,3)") is None, text
    # A reader that refused everything would pass the rest.
    assert read_rightly > 240
