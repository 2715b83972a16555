"""The Johnson bound for distance 2w - 2, where no pair of positions lies in two words."""

from itertools import product

from mcwc_search.core.parameters import Parameters


def pair_bound(parameters: Parameters) -> int | None:
    """The least floor(n_i / w_i * r), where r bounds the words through a position of part i.

    Those words are disjoint elsewhere: r <= n_j / w_j for j != i, and r <= (n_i - 1) / (w_i - 1).

    >>> pair_bound(Parameters.weight_four(9, 17)), pair_bound(Parameters.parse("M(2,6,6,2)"))
    (34, 9)
    """
    if parameters.overlap != 1:
        return None
    parts = [(w, n) for w, n in parameters.parts if w]
    return min(
        n * ((other_n - (i == j)) // (other_w - (i == j))) // w
        for (i, (w, n)), (j, (other_w, other_n)) in product(enumerate(parts), repeat=2)
        if i != j or w > 1
    )
