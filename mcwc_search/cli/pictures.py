"""Pictures of a square, for the terminal and as SVG, and a listing for codes that have no square.

The word with points a, b and rows i, j is drawn as the pair a,b in row i and column j. Beside row i
stand the points that it misses: those that are neither in row i nor in column i, nor in its hole.
"""

import shutil
import sys
from collections.abc import Iterator
from math import ceil

import numpy as np

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.cli.svg import svg_box, svg_document, svg_text
from mcwc_search.core import limits
from mcwc_search.core.code import chunks, incidence
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import hole_of
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec

_LISTED_WORDS = 50
# If a row misses more points than this, we give only their number.
_LISTED_MISSES = 3
# What `SquareSpec.hole_of` gives for a position that is in no hole.
_NO_HOLE = -1
_MISS_HEADING = "miss"
# The fewest columns that the missed points need beside a square, with the gap before them.
_LEAST_MISS_WIDTH = 8
# The characters for an empty region of a large square, and then for ever fuller ones.
_SHADES = " .:+*@"
# The words of a large code are counted in chunks, which keeps the temporary arrays small.
_WORDS_IN_CHUNK = 2**20

# The margins of an SVG picture, the height of a cell, and the depth of its text's baseline.
_SVG_LEFT, _SVG_TOP = 40, 60
_CELL_HEIGHT, _BASELINE = 24, 16
_HOLE_COLOUR, _CELL_COLOUR, _MISS_COLOUR = "#c4c4c4", "#dbeafe", "#b91c1c"


class _Picture:
    """The pair in each filled cell, the hole of each row, and the points that each row misses."""

    def __init__(self, certificate: Certificate) -> None:
        spec = _square_spec(certificate)
        pair_in_cell = Square(spec, certificate.code.words).cells()
        self.pairs = {cell: f"{a},{b}" for cell, (a, b) in pair_in_cell.items()}
        holes = certificate.holes
        hole_of_position = (hole_of(spec.parameters, holes) if holes else spec.hole_of()).tolist()
        self.has_holes = bool(holes or spec.holes)
        hole_of_point = hole_of_position[: spec.points]
        self.hole_of_row = hole_of_position[spec.points :]

        missed = [_points_outside(hole, hole_of_point) for hole in self.hole_of_row]
        for (i, j), pair in pair_in_cell.items():
            missed[i].difference_update(pair)
            missed[j].difference_update(pair)
        self.missed = [_points_text(points) for points in missed]

    def is_in_hole(self, i: int, j: int) -> bool:
        hole = self.hole_of_row[i]
        return bool(hole != _NO_HOLE and hole == self.hole_of_row[j])


def _points_outside(hole: int, hole_of_point: list[int]) -> set[int]:
    return {point for point, own in enumerate(hole_of_point) if hole == _NO_HOLE or own != hole}


def _points_text(points: set[int]) -> str:
    if len(points) > _LISTED_MISSES:
        return f"({len(points)} points)"
    return " ".join(str(point) for point in sorted(points))


def _square_spec(certificate: Certificate) -> SquareSpec:
    if not certificate.parameters.is_weight_four:
        raise InputError(
            f"only a code for T(2,n1;2,n2;6) has a square, and this is {certificate.parameters}"
        )
    points, rows = certificate.parameters.lengths
    return certificate.square_spec or SquareSpec.code(points, rows, certificate.size)


def print_square(certificate: Certificate) -> None:
    """Draw the square in as much detail as fits the terminal.

    That is the pair in each cell, or else a mark for each filled cell, or else only how densely
    each region is filled.
    """
    spec = _square_spec(certificate)
    terminal_width = shutil.get_terminal_size().columns
    label_width = len(str(spec.rows - 1))
    has_room_for_marks = label_width + spec.rows + _LEAST_MISS_WIDTH <= terminal_width
    if has_room_for_marks and spec.points <= limits.PERMUTED_LENGTH:
        lines = _cell_lines(_Picture(certificate), spec, terminal_width)
    else:
        lines = _density_lines(certificate, width=max(10, terminal_width - 2))
    print(*lines, sep="\n")


def _cell_lines(picture: _Picture, spec: SquareSpec, terminal_width: int) -> Iterator[str]:
    if "utf" in sys.stdout.encoding.lower():
        filled_mark, empty_mark, hole_mark = "\N{BLACK SQUARE}\N{MIDDLE DOT}\N{LIGHT SHADE}"
    else:
        filled_mark, empty_mark, hole_mark = "o.#"
    label_width = len(str(spec.rows - 1))
    miss_width = len("  ") + max(len(text) for text in [_MISS_HEADING, *picture.missed])
    room = terminal_width - label_width - miss_width

    contents = picture.pairs
    cell_width = 1 + max([label_width, *map(len, contents.values())])
    if cell_width * spec.rows <= room:
        legend = ["Row i and column i together hold each point once, except those under 'miss'."]
        if picture.has_holes:
            legend.append(f"{hole_mark} marks a hole, whose rows hold none of its points.")
    else:
        needed_width = terminal_width - room + cell_width * spec.rows
        legend = [
            f"{filled_mark} marks a filled cell, and {hole_mark} a hole.",
            f"To see the pairs, use a terminal of {needed_width} columns, or `show -o FILE.svg`.",
        ]
        contents = dict.fromkeys(contents, filled_mark)
        cell_width = 2 if 2 * spec.rows <= room else 1

    def cell_text(i: int, j: int) -> str:
        if picture.is_in_hole(i, j):
            return hole_mark * cell_width
        return contents.get((i, j), empty_mark).rjust(cell_width)

    # A narrow column has room for only the last digit of its number.
    numbers = [j if cell_width > 2 else j % 10 for j in range(spec.rows)]
    headings = "".join(f"{number:{cell_width}}" for number in numbers)
    yield f"{'':{label_width}}{headings}  {_MISS_HEADING}"
    for i, missed in enumerate(picture.missed):
        cells = "".join(cell_text(i, j) for j in range(spec.rows))
        yield f"{i:{label_width}}{cells}  {missed}".rstrip()
    yield from legend


def _density_lines(certificate: Certificate, width: int) -> Iterator[str]:
    """Draw a character for each block of cells, which is darker if more of them are filled."""
    points, rows = certificate.parameters.lengths
    block_width = ceil(rows / width)
    # A character is about twice as high as it is wide.
    block_height = 2 * block_width
    line_count, line_length = ceil(rows / block_height), ceil(rows / block_width)

    counts = np.zeros(line_count * line_length, np.int64)
    for _, words in chunks(certificate.code.words, _WORDS_IN_CHUNK):
        # A word's last two positions are its rows, which are numbered on from the points.
        i, j = words[:, 2:].T.astype(np.int64) - points
        blocks = (i // block_height) * line_length + j // block_width
        counts += np.bincount(blocks, minlength=len(counts))

    darkest = len(_SHADES) - 1
    # Rounding up leaves a block blank only if it is empty.
    shades = np.ceil(counts * darkest / max(1, counts.max())).astype(int)
    for line in shades.reshape(line_count, line_length):
        yield "".join(_SHADES[shade] for shade in line).rstrip()
    block = f"{block_height} x {block_width}"
    yield f"Each character stands for {block} cells: . if few are filled, @ if the most are."


def print_words(certificate: Certificate) -> None:
    """List the first words of a code: as bits if they fit the terminal, or else as supports."""
    parameters = certificate.parameters
    words = certificate.code.words[:_LISTED_WORDS]
    if parameters.length + len(parameters.lengths) <= shutil.get_terminal_size().columns:
        for bits in incidence(words, parameters.length):
            marks = "".join("1" if bit else "." for bit in bits)
            print("|".join(marks[span.start : span.stop] for span in parameters.spans))
    else:
        for support in words.tolist():
            print(*support)
    if len(words) < certificate.size:
        print(f"and {certificate.size - len(words):,} more, which `export` writes")


def square_svg(certificate: Certificate) -> str:
    """Draw the square as an SVG document."""
    spec = _square_spec(certificate)
    limits.require_within("rows to draw as SVG", spec.rows, limits.SVG_ROWS)
    limits.require_within("points to draw as SVG", spec.points, limits.PERMUTED_LENGTH)
    picture = _Picture(certificate)
    # A cell holds two numbers at 7 pixels a digit, and has 16 more for the comma and the margins.
    cell_width = 2 * 7 * len(str(spec.points - 1)) + 16

    def left_of(column: int) -> int:
        return _SVG_LEFT + column * cell_width

    def top_of(row: int) -> int:
        return _SVG_TOP + row * _CELL_HEIGHT

    def box(i: int, j: int, side: int, colour: str) -> str:
        return svg_box(left_of(j), top_of(i), side * cell_width, side * _CELL_HEIGHT, colour)

    def label(i: int, j: int, text: object, colour: str = "#666") -> str:
        return svg_text(left_of(j) + cell_width // 2, top_of(i) + _BASELINE, text, "middle", colour)

    right, bottom = left_of(spec.rows), top_of(spec.rows)

    def beside_row(i: int, text: str) -> str:
        return svg_text(right + 10, top_of(i) + _BASELINE, text, colour=_MISS_COLOUR)

    title = f"{spec}, {certificate.size:,} words"
    if picture.has_holes:
        title += "; holes are grey"
    elements = [svg_text(_SVG_LEFT, 22, title)]
    for hole in sorted(set(picture.hole_of_row) - {_NO_HOLE}):
        first_row = picture.hole_of_row.index(hole)
        elements.append(box(first_row, first_row, picture.hole_of_row.count(hole), _HOLE_COLOUR))
    for (i, j), pair in picture.pairs.items():
        elements += [box(i, j, 1, _CELL_COLOUR), label(i, j, pair, "#111")]
    # The headings stand in row -1 and column -1.
    for i, missed in enumerate(picture.missed):
        elements += [label(i, -1, i), label(-1, i, i), beside_row(i, missed)]
    elements.append(beside_row(-1, "misses"))
    grid_lines = "".join(
        f"M{_SVG_LEFT} {top_of(i)}H{right}M{left_of(i)} {_SVG_TOP}V{bottom}"
        for i in range(spec.rows + 1)
    )
    elements.append(f'<path d="{grid_lines}" stroke="#aaa" stroke-width="0.5"/>')
    # The picture is wide enough for the missed points, and for the title.
    return svg_document(max(right + 100, 480), bottom + 16, elements)
