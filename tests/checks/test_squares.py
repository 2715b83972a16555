import random

import pytest
from support import DATA

from mcwc_search import Code, InvalidError, Square, SquareSpec, check_square
from mcwc_search.squares.assembly.ingredient_store import shipped_store

SAS, STAR = SquareSpec.sas(9, 11), SquareSpec.sas(7, 9)
HSAS, SFS = SquareSpec.hsas(11, 11, 3, 3), SquareSpec.sfs("(4,2)^2 (2,2)^3")


def cells_of(spec):
    return shipped_store().ingredient(spec).square.cells()


def by_definition(spec, cells):
    """The paper's conditions on an array of pairs, with sets."""
    hole = spec.hole_of().tolist()
    points, rows = hole[: spec.points], hole[spec.points :]
    pairs = [frozenset(pair) for pair in cells.values()]
    if any((j, i) in cells or rows[i] == rows[j] >= 0 for i, j in cells):
        return False
    if len(set(pairs)) < len(pairs) or any(
        a == b or points[a] == points[b] >= 0 for a, b in cells.values()
    ):
        return False
    misses = []
    for row in range(spec.rows):
        met = sorted(a for cell, pair in cells.items() if row in cell for a in pair)
        if rows[row] >= 0 and met != [a for a in range(spec.points) if points[a] != rows[row]]:
            return False
        if rows[row] < 0:
            misses.append(spec.points - len(met) if len(set(met)) == len(met) else 0)
    return sorted(misses)[::-1] == [
        3 if spec.kind == "SAS*" and not k else 1 for k in range(len(misses))
    ]


def test_published_codes_are_squares_and_convert_back():
    for path in (DATA / "published-codes").iterdir():
        words = [list(map(int, line.split())) for line in path.read_text().splitlines()]
        spec = SquareSpec.code(*map(int, path.stem.split("_")[1:]), len(words))
        assert (spec.kind == "code") == (path.stem == "t_5_7")
        code = Code.from_supports(spec.parameters, words)
        mirrored = {
            (j, i): (b, a) for (i, j), (a, b) in Square.from_code(spec, code).cells().items()
        }
        check_square(square := Square.from_cells(spec, mirrored))
        assert (square.to_code().words == code.words).all()


@pytest.mark.parametrize("spec", [SAS, STAR, HSAS, SFS], ids=str)
def test_the_checker_agrees_with_the_definition_on_mutants(spec):
    rng = random.Random(3)
    assert by_definition(spec, cells_of(spec))
    for _ in range(300):
        cells = cells_of(spec)
        (i, j), (a, b) = cell, _ = rng.choice(sorted(cells.items()))
        if rng.random() < 0.9:
            del cells[cell]
        point, row = rng.randrange(spec.points), rng.randrange(spec.rows)
        cells |= rng.choice([{}, {(j, i): (a, b)}, {(i, row): (a, b)}, {(i, j): (a, point)}])
        if by_definition(spec, cells):
            check_square(Square.from_cells(spec, cells))
        else:
            with pytest.raises(InvalidError):
                check_square(Square.from_cells(spec, cells))


@pytest.mark.parametrize(
    ("spec", "cells", "breach"),
    [
        (SAS, {(0, 1): (0, 1), (1, 0): (2, 3)}, "condition 1: cells"),
        (SAS, {(2, 2): (0, 1)}, "condition 2: the diagonal"),
        (SAS, {(0, 1): (0, 1), (2, 3): (1, 0)}, "condition 3: the pair .0,1. is in more"),
        (SAS, {(0, 1): (0, 1), (0, 2): (0, 2)}, "condition 4: row and column 0 meet point 0 twice"),
        (STAR, {}, "condition 4': row and column 0 miss 7"),
        (HSAS, {(8, 9): (0, 1)}, "condition 2: cell .8,9. lies in a hole"),
        (HSAS, {(0, 1): (8, 9)}, "condition 4: the pair .8,9. lies"),
        (HSAS, {(0, 8): (0, 9)}, "condition 5: row and column 8 meet point 9"),
        (SFS, {}, "condition 5: row and column 0 miss 10"),
    ],
)
def test_the_first_breach_is_named(spec, cells, breach):
    with pytest.raises(InvalidError, match=breach):
        check_square(Square.from_cells(spec, cells))


def test_a_row_outside_the_hole_breaks_condition_six():
    cells = cells_of(HSAS)
    del cells[next(cell for cell in cells if max(cell) < 8)]
    with pytest.raises(InvalidError, match="condition 6"):
        check_square(Square.from_cells(HSAS, cells))
