"""A code as a list for GAP, Sage or LaTeX."""

import textwrap
from collections.abc import Iterator

from mcwc_search.core.code import Code
from mcwc_search.core.permutations import cycles_of, written_cycles
from mcwc_search.formats.writing.batches import Batches, decimal_lines
from mcwc_search.formats.writing.groups import ExportedGroup

# A word of more characters than this may be broken, so that it fits a column of a paper.
_UNBROKEN_WORD = 32
# A long word is wrapped in the source too, since TeX limits the length of an input line.
_SOURCE_LINE = 100


def write_gap(code: Code, batches: Batches, group: ExportedGroup) -> Iterator[bytes]:
    """The parameters, the group and the blocks. Positions count from 1, as everything in GAP."""
    generators = [
        written_cycles([[position + 1 for position in cycle] for cycle in cycles_of(generator)])
        for generator in group.generators
    ]
    gap_group = f"Group([{_one_to_a_line(generators or ['()'])}])"
    data = "".join(f"{name} := {value};\n" for name, value in _data(code, gap_group, group))
    yield f"# {_title(code)}, positions from 1\n{data}code := [\n".encode()
    for batch in batches:
        yield decimal_lines(batch + 1, "[", ",", "],\n")
    yield b"];\n"


def write_sage(code: Code, batches: Batches, group: ExportedGroup) -> Iterator[bytes]:
    """The number of points is stated, or Sage would drop the positions that no word uses."""
    length = code.parameters.length
    generators = [str(list(map(tuple, cycles_of(generator)))) for generator in group.generators]
    sage_group = f"PermutationGroup([{_one_to_a_line(generators)}], domain=list(range({length})))"
    data = "".join(f"{name} = {value}\n" for name, value in _data(code, sage_group, group))
    yield f"# {_title(code)}\n{data}code = IncidenceStructure({length}, [\n".encode()
    for batch in batches:
        yield decimal_lines(batch, "[", ", ", "],\n")
    yield b"])\n"


def _data(code: Code, written_group: str, group: ExportedGroup) -> Iterator[tuple[str, object]]:
    """The variables that stand in front of the words, with their values."""
    parameters = code.parameters
    yield "lengths", list(parameters.lengths)
    yield "weights", list(parameters.weights)
    yield "distance", parameters.distance
    yield "group", written_group
    if group.written_order:
        yield "group_order", group.written_order


def _one_to_a_line(generators: list[str]) -> str:
    return ",\n  ".join(generators)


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
