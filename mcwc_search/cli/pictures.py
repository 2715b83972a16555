"""Pictures of a square, for the terminal and as SVG."""

import shutil
import sys
from collections.abc import Iterator
from html import escape

import numpy as np

from mcwc_search.certificates.certificate import Certificate
from mcwc_search.core import limits
from mcwc_search.core.code import chunks, incidence
from mcwc_search.core.errors import InputError
from mcwc_search.core.square import Square
from mcwc_search.core.square_spec import SquareSpec

_LISTED_WORDS = 50


class _Picture:
    """What each cell holds, and what each row with its column misses."""

    def __init__(self, certificate: Certificate) -> None:
        self.spec = spec = _spec(certificate)
        self.cells = Square(spec, certificate.code.words).cells()
        hole = spec.hole_of().tolist()
        self.row_hole = hole[spec.points :]
        missed = [
            {a for a in range(spec.points) if not hole[a] == own >= 0} for own in self.row_hole
        ]
        for cell, pair in self.cells.items():
            for row in cell:
                missed[row] -= set(pair)
        self.missed = [
            " ".join(map(str, sorted(m))) if len(m) <= 3 else f"({len(m)} points)" for m in missed
        ]

    def in_hole(self, i: int, j: int) -> bool:
        return bool(self.row_hole[i] == self.row_hole[j] >= 0)


def _spec(certificate: Certificate) -> SquareSpec:
    if not certificate.parameters.is_weight_four:
        raise InputError(
            f"only a code for T(2,n1;2,n2;6) has a square, and this is {certificate.parameters}"
        )
    points, rows = certificate.parameters.lengths
    return certificate.square_spec or SquareSpec.code(points, rows, certificate.size)


def print_square(certificate: Certificate) -> None:
    """The pairs if they fit the terminal, or else a mark a cell, or else the density of cells."""
    spec, width = _spec(certificate), shutil.get_terminal_size().columns
    filled, empty, hole = "\u25a0\u00b7\u2591" if "utf" in sys.stdout.encoding.lower() else "o.#"
    label = len(str(spec.rows - 1))
    if label + spec.rows + 8 > width or spec.points > limits.PERMUTED_LENGTH:
        print(*_density(certificate, max(10, width - 2)), sep="\n")
        return
    picture = _Picture(certificate)
    room = width - label - 2 - max(4, *map(len, picture.missed))
    pairs = {cell: f"{a},{b}" for cell, (a, b) in picture.cells.items()}
    size = max([label, *map(len, pairs.values())]) + 1
    legend = "Row i with column i meets each point once, but for those missed."
    if size * spec.rows > room:
        needed = width + size * spec.rows - room
        legend = f"{filled} filled, {hole} hole. For the pairs: {needed} columns, or `show -o`."
        pairs, size = dict.fromkeys(pairs, filled), 2 if 2 * spec.rows <= room else 1
    elif spec.holes:
        legend += f" {hole} hole"
    heads = "".join(str(j if size > 2 else j % 10).rjust(size) for j in range(spec.rows))
    print(" " * label + heads + "  miss")
    for i, missed in enumerate(picture.missed):
        cells = (
            hole * size if picture.in_hole(i, j) else pairs.get((i, j), empty)
            for j in range(spec.rows)
        )
        print(f"{i:{label}}{''.join(cell.rjust(size) for cell in cells)}  {missed}".rstrip())
    print(legend)


def _density(certificate: Certificate, width: int) -> Iterator[str]:
    points, rows = certificate.parameters.lengths
    step = -(-rows // width)
    shape = (-(-rows // (2 * step)), -(-rows // step))
    counts = np.zeros(shape[0] * shape[1], np.int64)
    for _, batch in chunks(certificate.code.words, 2**20):
        i, j = batch[:, 2:].T.astype(np.int64) - points
        counts += np.bincount(i // (2 * step) * shape[1] + j // step, minlength=len(counts))
    shades = -(-counts * 5 // max(1, counts.max()))
    yield from (
        "".join(" .:+*@"[shade] for shade in line).rstrip() for line in shades.reshape(shape)
    )
    yield f"A character covers {2 * step} x {step} cells, from . (few filled) to @ (most)."


def print_words(certificate: Certificate) -> None:
    """A code with no square: its first words, as bits if they fit the terminal."""
    parameters, words = certificate.parameters, certificate.code.words[:_LISTED_WORDS]
    if parameters.length + len(parameters.lengths) <= shutil.get_terminal_size().columns:
        for bits in incidence(words, parameters.length):
            print("|".join("".join(".1"[bits[p]] for p in span) for span in parameters.spans))
    else:
        for support in words.tolist():
            print(*support)
    if len(words) < certificate.size:
        print(f"and {certificate.size - len(words):,} more, which `export` writes")


def square_svg(certificate: Certificate) -> str:
    spec = _spec(certificate)
    limits.require_within("rows to draw as SVG", spec.rows, limits.SVG_ROWS)
    limits.require_within("points to draw as SVG", spec.points, limits.PERMUTED_LENGTH)
    picture, wide, high = _Picture(certificate), 14 * len(str(spec.points - 1)) + 16, 24
    left, top = 40, 60
    right, bottom = left + wide * spec.rows, top + high * spec.rows

    def box(i: int, j: int, count: int, colour: str) -> str:
        return svg_box(left + j * wide, top + i * high, count * wide, count * high, colour)

    def label(i: int, j: int, text: object, colour: str = "#666") -> str:
        return svg_text(left + j * wide + wide // 2, top + i * high + 16, text, "middle", colour)

    body = [
        svg_text(
            left, 22, f"{spec}, {certificate.size:,} words" + "; holes are grey" * bool(spec.holes)
        )
    ]
    for hole in sorted(set(picture.row_hole) - {-1}):
        first = picture.row_hole.index(hole)
        body.append(box(first, first, picture.row_hole.count(hole), "#c4c4c4"))
    for (i, j), (a, b) in picture.cells.items():
        body += [box(i, j, 1, "#dbeafe"), label(i, j, f"{a},{b}", "#111")]
    for k, missed in enumerate(picture.missed):
        body += [label(k, -1, k), label(-1, k, k)]
        body.append(svg_text(right + 10, top + k * high + 16, missed, colour="#b91c1c"))
    body.append(svg_text(right + 10, top - 8, "misses", colour="#b91c1c"))
    lines = (
        f"M{left} {top + k * high}H{right}M{left + k * wide} {top}V{bottom}"
        for k in range(spec.rows + 1)
    )
    body.append(f'<path d="{"".join(lines)}" stroke="#aaa" stroke-width="0.5"/>')
    return svg_document(max(right + 100, 480), bottom + 16, body)


def svg_box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" fill="{colour}"/>'


def svg_text(x: float, y: float, text: object, anchor: str = "start", colour: str = "#111") -> str:
    place = f'x="{x:g}" y="{y:g}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(str(text))}</text>'


def svg_document(width: float, height: float, body: list[str]) -> str:
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="sans-serif" font-size="12">'
    )
    return "\n".join([head, svg_box(0, 0, width, height, "#fff"), *body, "</svg>\n"])
