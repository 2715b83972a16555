import numpy as np
import pytest

from mcwc_search import HoleType, InputError, Parameters
from mcwc_search.core.holes import hole_of


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("(2,3)^2 (2,6)^1", [(2, 3), (2, 3), (2, 6)]),
        (" ( 2 , 3 ) ^ {2}(2,6)\n", [(2, 3), (2, 3), (2, 6)]),
        ("(1,0,2)", [(1, 0, 2)]),
        ("(2,3)^0 (2,6)", [(2, 6)]),
        ("3^2 1", [(3,), (3,), (1,)]),
        ("(12)^2", [(12,), (12,)]),
    ],
)
def test_a_type_is_read_and_written(text, sizes):
    holes = HoleType.parse(text)
    assert holes == HoleType(sizes) == HoleType.parse(str(holes))


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        *[(text, "cannot read") for text in ("()", "(2,3", "(2,3)^", "(2,-3)", "2,3", "x")],
        ("(2,3)^{5", "cannot read"),
        ("", "at least one hole"),
        ("(2,3)^0", "at least one hole"),
        ("(2,3) 5", "one size for each part"),
        ("(2,3)^999999999", "past the limit"),
        ("1" * 5_000, "cannot read"),
    ],
)
def test_a_wrong_type_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        HoleType.parse(text)


def test_very_long_parts_need_no_table():
    parameters = Parameters((10**12, 10**12), (1, 1), 2)
    holes = HoleType([(10**11, 0), (1, 2)])
    positions = np.array([0, 10**11, 10**11 + 1, 10**12, 10**12 + 2])
    assert hole_of(parameters, holes, positions).tolist() == [0, 1, -1, 1, -1]
