"""Messages round a bound of more than twelve digits, in the direction that keeps it true."""

import random
import re
from decimal import Decimal

import pytest

from mcwc_search.core.figures import at_least, at_most


def test_a_rounded_bound_stays_true():
    rng = random.Random(1)
    for digits in [*range(1, 40), 400, 9_000]:
        number = rng.randrange(10 ** (digits - 1), 10**digits)
        low, high = (Decimal(write(number, separator="")) for write in (at_least, at_most))
        assert low <= number <= high <= low * Decimal("1.001")
        assert (low == high) == (digits <= 12)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command", [["bounds"], ["explain"], ["table"], ["search", "--size", 5, "--time-limit", 0]]
)
def test_no_message_has_a_figure_of_thirteen_digits(cli, command):
    ran = cli(*command, "M(8,20,6,6)")
    assert re.search(r"\d\.\d{3}e\d\d", ran.out)
    assert not re.search(r"\d{13}|\d(,\d{3}){4}", ran.out + ran.err)
