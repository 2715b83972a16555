"""The (n1,n2) plane of a sweep, coloured by construction, as SVG."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from mcwc_search.cli.pictures import svg_box, svg_document, svg_text
from mcwc_search.squares.sweep import SweepRow

# The Okabe-Ito colours, which readers with any colour vision can tell apart.
_COLOURS = {
    "stored: found by search": "#E69F00",
    "frame on a TD of even order": "#009E73",
    "frame on a TD of odd order, less a block": "#56B4E9",
    "frame on a TD less a point": "#CC79A7",
    "empty, or another pair padded or swapped": "#D9D9D9",
    "below the Johnson bound, with a proof": "#D55E00",
}
_WIDTH, _HEIGHT, _LEFT, _TOP = 800, 460, 50, 40


def plane_svg(rows: Sequence[SweepRow], step: int) -> str:
    """`step` is the distance between neighbouring lengths: 2 if all are odd."""
    most_n1, most_n2 = max(r.n1 for r in rows) + step, max(r.n2 for r in rows) + step
    wide, high, bottom = _WIDTH / most_n2, _HEIGHT / most_n1, _TOP + _HEIGHT

    def band(run: list[SweepRow], share: float, colour: str) -> str:
        x, y = _LEFT + (run[0].n2 - step / 2) * wide, bottom - (run[0].n1 + share * step / 2) * high
        return svg_box(x, y, len(run) * step * wide, share * step * high, colour)

    ordered = sorted(rows)
    body = [svg_text(_LEFT, 22, f"T(2,n1;2,n2;6): {len(rows):,} pairs built and checked")]
    body.append('<g shape-rendering="crispEdges">')
    for (_, kind), run in groupby(ordered, lambda row: (row.n1, _kind(row))):
        body.append(band(list(run), 1, _COLOURS[kind]))
    opened = [row for row in ordered if row.open_in_paper]
    body += [band(list(run), 0.35, "#000") for _, run in groupby(opened, lambda row: row.n1)]
    body.append(f'</g><path d="M{_LEFT} {_TOP}V{bottom}h{_WIDTH}" fill="none" stroke="#444"/>')
    for n in _ticks(most_n2):
        body.append(svg_text(_LEFT + n * wide, bottom + 16, n, "middle"))
    for n in _ticks(most_n1):
        body.append(svg_text(_LEFT - 6, bottom - n * high + 4, n, "end"))
    body += [
        svg_text(_LEFT + _WIDTH / 2, bottom + 34, "n2"),
        svg_text(4, _TOP + _HEIGHT / 2 - 20, "n1"),
    ]
    counts = Counter(map(_kind, rows))
    legend = [
        (f"{kind} ({counts[kind]:,})", colour, 12)
        for kind, colour in _COLOURS.items()
        if counts[kind]
    ]
    legend.append((f"left open in the paper ({len(opened):,})", "#000", 2))
    for line, (text, colour, thickness) in enumerate(legend):
        x, y = _LEFT + _WIDTH - 330, bottom - 150 + 20 * line
        body += [
            svg_box(x, y - 4 - thickness / 2, 18, thickness, colour),
            svg_text(x + 26, y, text),
        ]
    return svg_document(_LEFT + _WIDTH + 20, bottom + 44, body)


def _kind(row: SweepRow) -> str:
    stored, even, odd, punctured, padded, exception = _COLOURS
    if row.size < row.bound:
        return exception
    if design := re.search(r"TD\(\d,(\d+)\)", row.construction):
        return (
            punctured if "less a point" in row.construction else odd if int(design[1]) % 2 else even
        )
    return stored if row.construction == "stored" else padded


def _ticks(most: int) -> range:
    return range(
        0, most, next(s for s in (1, 2, 5, 10, 25, 50, 100, 250, 500, 1000) if most <= 10 * s)
    )
