"""The picture of `sweep --map`: the plane of pairs (n1,n2), coloured by construction.

In the picture, n2 runs to the right and n1 runs upwards. TD stands for transversal design.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from mcwc_search.cli.svg import svg_box, svg_document, svg_text
from mcwc_search.squares.sweep import SweepRow


class _Category(NamedTuple):
    label: str
    colour: str


# These are the colours of Okabe and Ito, which readers with any colour vision can tell apart.
_STORED = _Category("stored: found by search", "#E69F00")
_EVEN_ORDER = _Category("frame on a TD of even order", "#009E73")
_ODD_ORDER = _Category("frame on a TD of odd order, less a block", "#56B4E9")
_PUNCTURED = _Category("frame on a TD less a point", "#CC79A7")
_FROM_ANOTHER_PAIR = _Category("empty, or another pair padded or swapped", "#D9D9D9")
_EXCEPTION = _Category("below the Johnson bound, with a proof", "#D55E00")
_CATEGORIES = [_STORED, _EVEN_ORDER, _ODD_ORDER, _PUNCTURED, _FROM_ANOTHER_PAIR, _EXCEPTION]

# The pairs that the paper leaves open get a black stripe, which covers this part of their height.
_OPEN_COLOUR = "#000"
_OPEN_THICKNESS = 0.35

# The edges of the area inside the axes, in pixels.
_WIDTH, _HEIGHT = 800, 460
_LEFT, _TOP = 50, 40
_RIGHT, _BOTTOM = _LEFT + _WIDTH, _TOP + _HEIGHT
_TICK_SPACINGS = (1, 2, 5, 10, 25, 50, 100, 250, 500, 1000)
_MOST_TICKS = 10


class _Scale(NamedTuple):
    """Turns lengths into pixels. The axes end at `n1_end` and `n2_end`."""

    n1_end: int
    n2_end: int

    def width(self, n2: float) -> float:
        return n2 * (_WIDTH / self.n2_end)

    def height(self, n1: float) -> float:
        return n1 * (_HEIGHT / self.n1_end)


def plane_svg(rows: Sequence[SweepRow], step: int) -> str:
    """Draw the pairs. Neighbouring lengths differ by `step`, which is 2 if all of them are odd."""
    scale = _Scale(max(row.n1 for row in rows) + step, max(row.n2 for row in rows) + step)
    elements = [
        svg_text(_LEFT, 22, f"T(2,n1;2,n2;6): {len(rows):,} pairs built and checked"),
        '<g shape-rendering="crispEdges">',
        *_bands(sorted(rows), step, scale),
        f'</g><path d="M{_LEFT} {_TOP}V{_BOTTOM}h{_WIDTH}" fill="none" stroke="#444"/>',
        *_axis_labels(scale),
        *_legend(rows),
    ]
    return svg_document(_RIGHT + 20, _BOTTOM + 44, elements)


def _bands(rows: Sequence[SweepRow], step: int, scale: _Scale) -> list[str]:
    """Draw one rectangle for each run of pairs that have the same n1 and the same colour."""

    def band(run: list[SweepRow], thickness: float, colour: str) -> str:
        first = run[0]
        left = _LEFT + scale.width(first.n2 - step / 2)
        top = _BOTTOM - scale.height(first.n1 + thickness * step / 2)
        width = scale.width(len(run) * step)
        return svg_box(left, top, width, scale.height(thickness * step), colour)

    bands = []
    for (_, category), run in groupby(rows, lambda row: (row.n1, _category(row))):
        bands.append(band(list(run), 1, category.colour))
    open_rows = [row for row in rows if row.open_in_paper]
    for _, run in groupby(open_rows, lambda row: row.n1):
        bands.append(band(list(run), _OPEN_THICKNESS, _OPEN_COLOUR))
    return bands


def _category(row: SweepRow) -> _Category:
    if row.size < row.bound:
        return _EXCEPTION
    design = re.search(r"TD\(\d,(?P<order>\d+)\)", row.construction)
    if not design:
        return _STORED if row.construction == "stored" else _FROM_ANOTHER_PAIR
    if "less a point" in row.construction:
        return _PUNCTURED
    return _ODD_ORDER if int(design["order"]) % 2 else _EVEN_ORDER


def _axis_labels(scale: _Scale) -> list[str]:
    labels = []
    for n2 in _ticks(scale.n2_end):
        labels.append(svg_text(_LEFT + scale.width(n2), _BOTTOM + 16, n2, "middle"))
    for n1 in _ticks(scale.n1_end):
        labels.append(svg_text(_LEFT - 6, _BOTTOM - scale.height(n1) + 4, n1, "end"))
    labels.append(svg_text(_LEFT + _WIDTH / 2, _BOTTOM + 34, "n2"))
    labels.append(svg_text(4, _TOP + _HEIGHT / 2 - 20, "n1"))
    return labels


def _ticks(end: int) -> range:
    spacing = next(spacing for spacing in _TICK_SPACINGS if end <= _MOST_TICKS * spacing)
    return range(0, end, spacing)


def _legend(rows: Sequence[SweepRow]) -> list[str]:
    """Draw the key in the bottom right corner, which is empty because n2 is at most 2*n1 + 1."""
    counts = Counter(_category(row) for row in rows)
    open_count = sum(row.open_in_paper for row in rows)
    box_height, stripe_height = 12, 2
    entries = [
        (f"{category.label} ({counts[category]:,})", category.colour, box_height)
        for category in _CATEGORIES
        if counts[category]
    ]
    entries.append((f"left open in the paper ({open_count:,})", _OPEN_COLOUR, stripe_height))

    elements = []
    left = _RIGHT - 330
    for line, (text, colour, height) in enumerate(entries):
        baseline = _BOTTOM - 150 + 20 * line
        middle = baseline - 4
        elements.append(svg_box(left, middle - height / 2, 18, height, colour))
        elements.append(svg_text(left + 26, baseline, text))
    return elements
