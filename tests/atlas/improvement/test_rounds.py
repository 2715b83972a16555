"""Whole runs of `improve`."""

import re
import shlex
from math import inf
from pathlib import Path

import pytest
from support import start, wait_for

from mcwc_search import Parameters, compute_bounds
from mcwc_search.atlas.improvement.attempts import AttemptOutcome
from mcwc_search.atlas.improvement.rounds import Improvement
from mcwc_search.atlas.reader import Atlas
from mcwc_search.core.parts import Cell

# A small cell outside the coverage, in which the constructions miss the bound.
OUTSIDE = "T(1,11;2,12;2,13;8)"


def cell(spec):
    return Cell.of(Parameters.parse(spec))


@pytest.mark.slow
def test_improve_survives_a_kill_and_hands_its_codes_over(cli, tmp_path):
    planned = compute_bounds(OUTSIDE).lower_bound
    flags = ("--results", "mine", "--jobs", 1)
    with start("improve", OUTSIDE, *flags, "--time-limit", 300, cwd=tmp_path) as process:
        try:
            wait_for(
                lambda: Atlas([tmp_path / "mine" / "atlas"]).offer(cell(OUTSIDE)).size > planned
            )
        finally:
            process.kill()
    size = compute_bounds(OUTSIDE, results="mine").lower_bound
    cli("table", OUTSIDE, "--results", "mine", "-o", "page.html")
    flags = shlex.split(re.search(r'"flags":"(.*?)"', Path("page.html").read_text())[1])
    found = cli("search", OUTSIDE, "--size", size, *flags, "-o", "code.json", "--json").json
    assert found["size"] == size > planned and "stored" in found["made_by"]["construction"]

    adding = ("improve", "A(7,4,3)", "--results", "other", "--json", "--add", "code.json")
    assert cli(*adding).json["improved"][0]["lower_bound"] == size
    assert cli(*adding).json["improved"] == []
    assert compute_bounds(OUTSIDE, results="other").lower_bound == size


@pytest.mark.slow
def test_a_rerun_goes_on_with_longer_attempts_fresh_seeds_and_both_starts(tmp_path):
    attempts = []
    for _ in range(4):
        run = Improvement(Atlas.open(tmp_path), [cell("A(20,6,7)")], 10**6, inf, seed=0)
        [attempt] = run.next_round(workers=1)
        run.take(attempt, AttemptOutcome(attempt.size, None, None))
        run.end_round()
        attempts.append(attempt)
    assert attempts[-1].seconds == 2 * attempts[-2].seconds >= 4 * attempts[0].seconds
    assert len({attempt.seed for attempt in attempts}) == 4
    assert sum(bool(attempt.start) for attempt in attempts) == 2


@pytest.mark.slow
def test_the_bound_that_table_shows_for_a_new_cell_is_no_gain(cli):
    [before] = cli("table", "A_7(4,3)", "--json").json["cells"]
    ran = cli("improve", "A_7(4,3)", "--results", "mine", "--time-limit", 0, "--json")
    [after] = cli("table", "A_7(4,3)", "--results", "mine", "--json").json["cells"]
    assert after["upper_bound"] == before["upper_bound"] and ran.json["new_upper_bounds"] == 0
