"""What docs/theorem.md states is what the planner does."""

import re
from ast import literal_eval

from support import ROOT, johnson

from mcwc_search.squares.assembly.even_gdd import PRIME_GAP_POINTS, choose_gdd
from mcwc_search.squares.assembly.planner import (
    HEAVY_ADDITIONS,
    LIGHT_ADDITIONS,
    essential_specs,
    plan_code,
)
from mcwc_search.squares.assembly.steps import Frame

PAGE = " ".join((ROOT / "docs" / "theorem.md").read_text().split())


def stated(pattern):
    return re.search(pattern, PAGE)[1]


def pairs(text):
    return set(map(literal_eval, re.findall(r"\(\d+,\d+\)", text)))


def test_b_holds_the_sizes_that_have_no_design():
    without = {size for size in range(4, 2 * PRIME_GAP_POINTS, 2) if choose_gdd(size) is None}
    assert literal_eval(stated(r"Let \$B\$ be the set (\{.*?\})")) == without
    assert int(stated(r"Let \$G \\ge (\d+)")) == PRIME_GAP_POINTS


def test_l_and_h_hold_the_holes_that_frames_add():
    light = pairs(stated(r"Let \$L\$ be \{(.*?)\}"))
    assert light == set(LIGHT_ADDITIONS)
    assert light | pairs(stated(r"let \$H\$ be \$L\$ together with (.*?)\.")) == set(
        HEAVY_ADDITIONS
    )


def test_the_small_essential_pairs_that_are_not_full_are_named():
    specs = [spec for points in range(2, 9) for spec in essential_specs(points)]
    short = {(s.points, s.rows) for s in specs if s.size < johnson(s.points, s.rows)}
    # The table of reductions sends (4,5), (4,7) and (4,8) to smaller pairs.
    assert pairs(stated(r"are full, except for (.*?)\.")) == short - {(4, 5), (4, 7), (4, 8)}


def test_frames_meet_the_conditions_of_the_count():
    def essential(n1, n2):
        if n1 % 2:
            return n1 <= n2 <= 2 * n1 and (n2 % 2 or n2 >= 2 * n1 - 2)
        return n1 <= n2 <= 2 * n1 - 2 and n2 % 2 == 0

    for n1 in range(89, 97):
        for n2 in (n2 for n2 in range(2 * n1 + 2) if essential(n1, n2)):
            frame = plan_code(n1, n2).step
            assert isinstance(frame, Frame)
            assert all(rows % 2 == points % 2 == 0 for rows, points in frame.sfs.holes)
            (code,) = (filler for filler in frame.filler_specs if not filler.holes)
            assert code.points > 8 and essential(code.points, code.rows)
            assert frame.spec.size == n2 * (n1 // 2) // 2
