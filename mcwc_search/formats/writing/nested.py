"""A code as a list for GAP, Sage or LaTeX."""

import textwrap
from collections.abc import Iterator

from mcwc_search.core.code import Code
from mcwc_search.formats.writing.batches import Batches, decimal_lines

# A word of more characters than this may be broken, so that it fits a column of a paper.
_UNBROKEN_WORD = 32
# A long word is wrapped in the source too, since TeX limits the length of an input line.
_SOURCE_LINE = 100


def write_gap(code: Code, batches: Batches) -> Iterator[bytes]:
    """A list of blocks, whose positions count from 1, as everything does in GAP."""
    yield f"# {_title(code)}, positions from 1\ncode := [\n".encode()
    for batch in batches:
        yield decimal_lines(batch + 1, "[", ",", "],\n")
    yield b"];\n"


def write_sage(code: Code, batches: Batches) -> Iterator[bytes]:
    """The number of points is stated, or Sage would drop the positions that no word uses."""
    yield f"# {_title(code)}\ncode = IncidenceStructure({code.parameters.length}, [\n".encode()
    for batch in batches:
        yield decimal_lines(batch, "[", ", ", "],\n")
    yield b"])\n"


def write_latex(code: Code, batches: Batches) -> Iterator[bytes]:
    """Ragged paragraphs, one for each batch, since TeX holds a whole paragraph in its memory."""
    parameters = code.parameters
    characters_per_position = len(f"{parameters.length}, ")
    is_short = parameters.weight * characters_per_position <= _UNBROKEN_WORD
    yield f"% {_title(code)}\n\\begin{{flushleft}}".encode()
    for batch in batches:
        if is_short:
            yield b"\n" + decimal_lines(batch, "$\\langle ", ", ", " \\rangle$\n")
        else:
            # TeX breaks no line at a comma in a formula, so these numbers are set as text.
            words = decimal_lines(batch, "$\\langle$", ", ", "$\\rangle$\n").decode().splitlines()
            yield (
                "\n" + "".join(textwrap.fill(word, _SOURCE_LINE) + "\n" for word in words)
            ).encode()
    yield b"\\end{flushleft}\n"


def _title(code: Code) -> str:
    return f"{code.parameters}, {len(code)} words"
