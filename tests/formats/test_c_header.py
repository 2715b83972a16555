"""A real compiler takes the C header, and a program that prints it gives the same words."""

import shutil
import subprocess
from pathlib import Path

import pytest

from mcwc_search import Code, InputError, codebook, export

STRICT = ["-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Werror"]
PRINTER = r"""
#include <stdio.h>
#include "code.h"
#include "code.h"

int main(void)
{
    printf("%d %d %d\n", MCWC_WEIGHT, MCWC_DISTANCE, (int)sizeof mcwc_words);
    for (size_t word = 0; word < MCWC_WORD_COUNT; word++) {
        for (size_t position = 0; position < MCWC_WORD_BITS; position++)
            putchar('0' + mcwc_bit(word, position));
        putchar('\n');
    }
    return 0;
}
"""


@pytest.mark.slow
@pytest.mark.parametrize("compiler, standard", [("gcc", "c99"), ("g++", "c++11")])
@pytest.mark.parametrize("spec, size", [("A(16,4,4)", 140), ("T(2,9;2,61;6)", 15)])
def test_a_program_prints_the_same_words(cli, compiler, standard, spec, size):
    if not shutil.which(compiler):
        pytest.skip(f"{compiler} is not installed")
    book = codebook(spec, size)
    book.save("book.csv")
    cli("export", "book.csv", "--as", spec, "--format", "c", "-o", "code.h")
    Path("main.c").write_text(PRINTER)
    Path("unused.c").write_text('#include "code.h"\n')
    command = [compiler, f"-std={standard}", *STRICT, "main.c", "unused.c", "-o", "printer"]
    subprocess.run(command, check=True)
    printed = subprocess.run([Path("printer").resolve()], capture_output=True, text=True).stdout
    numbers, *words = printed.splitlines()
    parameters = book.code.parameters
    assert numbers == f"4 {parameters.distance} {size * -(-parameters.length // 8)}"
    assert [list(map(int, word)) for word in words] == book.code.to_matrix().tolist()


def test_position_zero_is_the_highest_bit_of_the_first_byte():
    header = b"".join(export(Code("A(9,4,2)", [[0, 8], [1, 7]]), "c"))
    assert b"    {0x80, 0x80},\n    {0x41, 0x00},\n};" in header


def test_a_code_with_no_words_is_refused():
    with pytest.raises(InputError, match="empty"):
        export(Code.from_supports("A(9,4,2)", []), "c")
