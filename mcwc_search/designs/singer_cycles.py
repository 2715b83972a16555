"""Singer cycles: all points of a projective space over GF(q), as the powers of one element.

Read a vector over GF(q) as a polynomial in x, modulo a fixed polynomial. If that is well chosen,
then every nonzero vector is a scalar multiple of some power of x. The exponent is the *logarithm*
of the point. The Bose-Chowla sums in `codes/constructions/power_sums.py` use these logarithms.
"""

from functools import cache

import numpy as np

from mcwc_search.core.code import Array
from mcwc_search.designs.field import cycle_through, point_numbers, projective_points, tables

# POLYNOMIALS[degree][q] is such a polynomial over GF(q). It is monic, and only the coefficients
# below the leading 1 are given, starting with the constant term. There is one for each case that
# Bose-Chowla sums can use within the limits. We found them by random trials, and the tests check
# each. Atlas entries depend on these very polynomials, so none may be replaced.
# fmt: off
POLYNOMIALS: dict[int, dict[int, tuple[int, ...]]] = {
    3: {
        11: (6, 6, 0), 13: (6, 12, 6), 16: (6, 4, 9), 17: (4, 9, 4), 19: (16, 4, 9),
        23: (11, 18, 6), 25: (22, 21, 20), 27: (19, 25, 8), 29: (4, 24, 3), 31: (25, 26, 9),
        32: (19, 30, 22), 37: (22, 13, 32), 41: (8, 6, 39), 43: (40, 13, 35), 47: (22, 37, 13),
        49: (24, 48, 26), 53: (24, 48, 26), 59: (54, 24, 48), 61: (48, 6, 39), 64: (38, 61, 45),
        67: (17, 36, 17), 71: (45, 27, 64), 73: (12, 32, 68), 79: (51, 0, 78), 81: (51, 38, 61),
        83: (33, 65, 62), 89: (9, 87, 42), 97: (39, 12, 93), 101: (62, 51, 100), 103: (49, 97, 53),
        107: (49, 97, 53), 109: (53, 5, 33), 113: (108, 49, 97), 121: (113, 53, 5),
        125: (113, 53, 5), 127: (113, 53, 5), 128: (98, 107, 10), 131: (35, 72, 35),
        137: (24, 64, 136), 139: (66, 130, 124), 149: (35, 72, 35), 151: (66, 130, 124),
        157: (66, 130, 124), 163: (66, 130, 124), 167: (91, 149, 55), 169: (98, 107, 10),
        173: (111, 80, 156), 179: (66, 130, 124), 181: (61, 36, 139), 191: (66, 130, 124),
        193: (111, 80, 156), 197: (98, 194, 107), 199: (10, 66, 130), 211: (149, 55, 129),
        223: (107, 10, 66), 227: (130, 124, 103), 229: (66, 130, 124), 233: (77, 122, 91),
        239: (227, 107, 10), 241: (232, 55, 129), 243: (216, 98, 194), 251: (216, 98, 194),
        256: (197, 215, 20), 257: (71, 48, 128), 263: (197, 215, 20), 269: (183, 111, 258),
        271: (71, 144, 71), 277: (207, 155, 244), 281: (132, 261, 248), 283: (48, 128, 272),
        289: (197, 215, 20), 293: (197, 215, 20), 307: (258, 71, 144), 311: (207, 155, 244),
        313: (207, 155, 244), 317: (207, 155, 244), 331: (183, 298, 111), 337: (71, 48, 316),
        343: (197, 215, 20), 347: (197, 215, 20), 349: (207, 155, 244), 353: (183, 298, 111),
        359: (71, 48, 316), 361: (197, 215, 20), 367: (71, 48, 316), 373: (132, 261, 248),
        379: (207, 155, 244), 383: (197, 215, 20), 389: (373, 37, 350), 397: (75, 158, 50),
        401: (244, 183, 298), 409: (128, 272, 361), 419: (197, 388, 215), 421: (204, 363, 401),
        431: (197, 388, 215), 433: (244, 183, 298), 439: (261, 248, 207), 443: (432, 197, 388),
        449: (261, 248, 207), 457: (132, 261, 248), 461: (432, 197, 388), 463: (327, 104, 282),
        467: (432, 197, 388), 479: (455, 215, 20), 487: (455, 215, 20), 491: (132, 261, 248),
        499: (455, 215, 20), 503: (432, 197, 388), 509: (455, 215, 20), 512: (150, 317, 101),
        521: (444, 323, 209), 523: (288, 143, 97), 529: (394, 430, 41), 541: (414, 310, 488),
        547: (394, 430, 41),
    },
    4: {
        16: (9, 3, 2, 10), 17: (3, 4, 7, 1), 19: (12, 13, 1, 8), 23: (15, 17, 3, 11),
        25: (12, 24, 13, 1), 27: (17, 3, 11, 13), 29: (19, 25, 8, 17), 31: (15, 11, 18, 28),
        32: (19, 6, 4, 21), 37: (20, 4, 12, 36), 41: (6, 39, 16, 34), 43: (5, 34, 25, 33),
        47: (20, 39, 7, 31), 49: (20, 45, 4, 12), 53: (50, 19, 30, 22), 59: (58, 13, 35, 30),
        61: (31, 25, 58, 50), 64: (39, 12, 9, 42),
    },
    5: {
        23: (3, 11, 13, 10, 19),
    },
}
# fmt: on


@cache
def singer_cycle(degree: int, q: int) -> Array:
    """Return the rows of `projective_points(degree, q)` of which 1, x, x^2, ... are multiples.

    >>> len(singer_cycle(3, 11)) == 11**2 + 11 + 1
    True
    """
    field = tables(q)
    points = projective_points(degree, q)
    # Multiplying by x moves each coefficient up one place. The highest one reaches x^degree, which
    # equals minus the lower terms of the fixed polynomial.
    moved_up = np.pad(points[:, :-1], ((0, 0), (1, 0)))
    highest_coefficient = points[:, -1:]
    x_to_the_degree = field.negative[list(POLYNOMIALS[degree][q])]
    times_x = field.plus[moved_up, field.times[highest_coefficient, x_to_the_degree]]
    return cycle_through(point_numbers(times_x, q), start=0)
