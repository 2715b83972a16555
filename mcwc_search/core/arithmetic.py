"""Exact arithmetic on whole numbers that Python does not provide."""


def ceil_div(numerator: int, denominator: int) -> int:
    """Divide and round up. Unlike `math.ceil` of a quotient, this is exact at any size.

    >>> ceil_div(7, 2), ceil_div(10**30 + 1, 10**30)
    (4, 2)
    """
    return -(-numerator // denominator)
