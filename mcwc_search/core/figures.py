"""Writing bounds in messages. CSV, JSON and certificates always have the exact figures."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context

# A figure with more digits than the first number is rounded to the second number of digits.
_EXACT_DIGITS = 12
_ROUNDED_DIGITS = 4


def at_most(bound: int, separator: str = ",") -> str:
    """Write an upper bound for a message. A long one is rounded up, so that it stays true.

    >>> at_most(999_999_999_999), at_most(1_234_000_000_001), at_most(10**20 - 1)
    ('999,999,999,999', '1.235e12', '1.000e20')
    """
    return _figure(bound, ROUND_CEILING, separator)


def at_least(bound: int, separator: str = ",") -> str:
    """Write a lower bound for a message. A long one is rounded down.

    >>> at_least(1_234_999_999_999)
    '1.234e12'
    """
    return _figure(bound, ROUND_FLOOR, separator)


def _figure(number: int, rounding: str, separator: str) -> str:
    if number < 10**_EXACT_DIGITS:
        return format(number, separator)
    rounded = Context(prec=_ROUNDED_DIGITS, rounding=rounding).create_decimal(number)
    return f"{rounded:e}".replace("e+", "e")
