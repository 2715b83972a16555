"""The command `decode`, and the spellings of its file of reads."""

import gzip
import io
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from mcwc_search import decode
from mcwc_search.formats.interpreting import read_files

BITS_BOOK = "name,RS1,RS2,RS3,RS4,RS5,RS6\nActb,1,1,0,1,0,0\nSox2,0,0,1,0,1,1\n"
BIT_READS = ["110100", "001010", "101000", "111000"]
LETTERS_BOOK = "sample,barcode\nActb,ACTT\nSox2,CATA\n"
LETTER_READS = ["ACTT", "CANA", "AAGG", "ACGG"]
HEADER = "name,distance,status\n"
BITS_DECODED = HEADER + "Actb,0,exact\nSox2,1,corrected\n,3,tie\nActb,2,corrected\n"
LETTERS_DECODED = HEADER + "Actb,0,exact\nSox2,1,corrected\n,6,tie\n,4,too far\n"


def lines(header, row):
    return lambda reads: header + "".join(f"{row(k, read)}\n" for k, read in enumerate(reads))


BARE = lines("", lambda _, read: read)
TABLE = lines("spot,read,quality\n", lambda k, read: f"s{k},{read},0.{k}")
SPELLINGS = {
    "bare": BARE,
    "no last line end": lambda reads: BARE(reads).strip(),
    "spaces": lines("", lambda _, read: " ".join(read)),
    "commas": lines("", lambda _, read: ",".join(read)),
    "lists": lines("", lambda _, read: str(list(read))),
    "halves": lines("", lambda _, read: f"{read[:2]}+{read[2:]}"),
    "lower case": lines("Read\n", lambda _, read: read.lower()),
    "comments": lines("# run 7, lane 2\n", lambda _, read: f"\n#\n#{read}\n{read}"),
    "title": lines("Run of 2024-01-10\n\n", lambda _, read: read),
    "table": TABLE,
    "no header": lines("", lambda k, read: f"{k}\t{read}\t1.5"),
    "semicolons": lines("Run 7;;\nx;y;value\n", lambda k, read: f'"{k},5";2;"{read}"'),
    "marked names": lines("#id,sequence\n", lambda k, read: f"#{k},{read}"),
    "notes": lines("read,note\n", lambda _, read: f'{read},"dim,\nnear 0"'),
    "markdown": lines("| id | read |\n|---|---|\n", lambda k, read: f"| {k} | {read} |"),
    "joined": lambda reads: TABLE(reads[:2]) + TABLE(reads[2:]),
    "windows": lambda reads: TABLE(reads).replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda reads: TABLE(reads).encode("utf-16"),
    "gzip": lambda reads: gzip.compress(TABLE(reads).encode()),
}
SPELLINGS_OF_BITS = {
    "floats": lines("", lambda _, read: " ".join(f"{int(bit):.18e}" for bit in read)),
    "truth values": lines("", lambda _, read: ",".join(str(bit == "1") for bit in read)),
    "pandas": lines(",0,1,2,3,4,5\n", lambda k, read: ",".join(f"{k}{read}")),
    "pandas without index": lines("0,1,2,3,4,5\n", lambda _, read: ",".join(read)),
    "flag": lines("name,b1,b2,b3,b4,b5,b6,ok\n", lambda k, read: f"s{k},{','.join(read)},1"),
    "reordered": lines("RS6,RS5,RS4,RS3,RS2,RS1\n", lambda _, read: ",".join(read[::-1])),
    "R": lines('"V1" "V2" "V3" "V4" "V5" "V6"\n', lambda k, read: f'"{k + 1}" {" ".join(read)}'),
}


def run(cli, book, reads, *flags):
    Path("book.csv").write_text(book)
    Path("reads").write_bytes(reads.encode() if isinstance(reads, str) else reads)
    return cli("decode", "book.csv", "reads", *flags)


@pytest.mark.parametrize("spelling", [*SPELLINGS, *SPELLINGS_OF_BITS])
def test_reads_of_bits(cli, spelling):
    ran = run(cli, BITS_BOOK, (SPELLINGS | SPELLINGS_OF_BITS)[spelling](BIT_READS))
    assert (ran.code, ran.out) == (0, BITS_DECODED), ran.err


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_reads_of_letters_with_a_base_that_the_book_lacks(cli, spelling):
    ran = run(cli, LETTERS_BOOK, SPELLINGS[spelling](LETTER_READS))
    assert (ran.code, ran.out) == (0, LETTERS_DECODED), ran.err


@pytest.mark.slow
def test_a_workbook_and_standard_input(cli, monkeypatch):
    import openpyxl

    sheets = openpyxl.Workbook()
    for row in [["id", "read"], *enumerate(LETTER_READS)]:
        sheets.active.append(row)
    sheets.save(data := io.BytesIO())
    assert run(cli, LETTERS_BOOK, data.getvalue()).out == LETTERS_DECODED
    piped = io.BufferedReader(io.BytesIO(BARE(LETTER_READS).encode()))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(piped))
    assert cli("decode", "book.csv", "-").out == LETTERS_DECODED and not piped.closed


def test_the_function_reads_the_same_files(cli):
    run(cli, LETTERS_BOOK, TABLE(LETTER_READS))
    assert decode("book.csv", Path("reads")).names.tolist() == ["Actb", "Sox2", "", ""]
    assert decode("book.csv", LETTER_READS).distances.tolist() == [0, 1, 6, 4]


def test_json_has_the_counts_and_a_claim_narrows_the_radius(cli):
    found = run(cli, BITS_BOOK, BARE(BIT_READS), "--json", "--as", "A(6,4,3)").json
    assert found["statuses"] == {"exact": 1, "corrected": 1, "tie": 1, "too far": 1}
    assert (found["reads"], found["counts"]) == (4, {"Actb": 1, "Sox2": 1})


def test_names_are_safe_and_a_second_run_replaces_the_first(cli):
    book = 'name,barcode\n"a,b",1100\n=1+1,0011\n'
    run(cli, book, "1100\n", "-o", "out.csv")
    ran = run(cli, book, "1100\n0011\n", "-o", "out.csv")
    assert Path("out.csv").read_text() == HEADER + '"a,b",0,exact\n"\'=1+1",0,exact\n'
    assert ran.out.startswith("2 reads: 2 exact") and not Path("out-old.csv").exists()


def test_two_columns_of_reads_need_the_flag(cli):
    reads = "first,second\nACTT,CATA\n"
    assert "--read-columns" in run(cli, LETTERS_BOOK, reads).err
    for column in ("second", "2"):
        assert "Sox2,0" in run(cli, LETTERS_BOOK, reads, "--read-columns", column).out


@pytest.mark.parametrize(
    "reads, cause",
    [
        ("", "no reads"),
        ("read\n", "no reads"),
        ("11010\n110100\n001011\n", "line 1 has 5 entries"),
        ("110100\n1101x0\n001011\n", "line 2 has 'x'"),
        ("1101001\n0010111\n", "has 7 entries"),
        ("id,read\na,\nb,110100\n", "line 2 has 0 entries"),
        ("id,read\na,110100\nb,110100,1\nc,110100\n", "line 3 has 3 cells"),
        ("1,1,0,1,0,0,1\n0,0,1,0,1,1,1\n", "columns 1-6 or columns 2-7"),
        ("@r1\n110100\n+\nIIIIII\n", "FASTQ"),
        (b"\x93NUMPY\x01\x00", "NumPy array"),
        (b"110100\n\0\0\0\0\0\0\n", "NUL"),
    ],
)
def test_a_row_that_is_no_read_is_named_and_nothing_is_written(cli, reads, cause):
    ran = run(cli, BITS_BOOK, reads, "-o", "out.csv")
    assert ran.code == 2 and cause in ran.err and not Path("out.csv").exists()


@pytest.mark.parametrize("spelling", ["bare", "notes", "windows", "comments"])
def test_blocks_may_end_anywhere(cli, monkeypatch, spelling):
    for size in (101, 102, 107):
        monkeypatch.setattr(read_files, "_BLOCK_CHARACTERS", size)
        ran = run(cli, BITS_BOOK, SPELLINGS[spelling](BIT_READS * 20))
        assert ran.out == HEADER + BITS_DECODED.removeprefix(HEADER) * 20


def test_a_late_fault_has_its_true_line_also_below_many_comments(cli, monkeypatch):
    monkeypatch.setattr(read_files, "_BLOCK_CHARACTERS", 100)
    reads = "# a remark\n" * 30 + BARE(BIT_READS * 20) + "11\n"
    assert "line 111 has 2 entries" in run(cli, BITS_BOOK, reads).err


@pytest.mark.slow
def test_memory_does_not_grow_with_the_reads(cli, monkeypatch):
    monkeypatch.setattr(read_files, "_BLOCK_CHARACTERS", 2**14)
    run(cli, BITS_BOOK, BARE(BIT_READS))
    peaks = []
    for count in (10_000, 100_000):
        Path("reads").write_text(BARE(np.resize(BIT_READS, count)))
        tracemalloc.start()
        cli("decode", "book.csv", "reads", "-o", f"{count}.csv")
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
        assert Path(f"{count}.csv").read_text().count("\n") == count + 1
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize("block_size", [14, 1000])
def test_a_blank_row_between_reads_is_noted_once(cli, monkeypatch, block_size):
    monkeypatch.setattr(read_files, "_BLOCK_CHARACTERS", block_size)
    reads = BARE(BIT_READS)
    assert "note" not in run(cli, BITS_BOOK, f"\n{reads * 3}\n\n").err
    ran = run(cli, BITS_BOOK, f'{reads * 2}""\n{reads}\n{reads}')
    assert ran.err.count("note") == 1 and "line 9 holds no read" in ran.err


def test_a_book_in_mixed_letter_case_needs_its_alphabet(cli):
    book, reads = LETTERS_BOOK.replace("ACTT", "actt"), BARE(LETTER_READS)
    assert "letter case" in run(cli, book, reads).err
    assert run(cli, book, reads, "--alphabet", "ACGT").out == LETTERS_DECODED


def test_reads_with_more_bits_than_the_book_need_their_columns_listed(cli):
    Path("book.csv").write_text(BITS_BOOK)
    Path("reads.csv").write_text("x1,RS1,RS2,RS3,RS4,RS5,RS6,RS7\n5,1,1,0,0,0,0,1\n")
    ran = cli("decode", "book.csv", "reads.csv")
    assert ran.code == 2 and "a column RS7, and the book does not" in ran.err
    ran = cli("decode", "book.csv", "reads.csv", "--read-columns", "2-7")
    assert ran.out == HEADER + "Actb,1,corrected\n"
