"""Small functions that kernels share, and a way to find the functions that a kernel calls."""

from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from mcwc_search.engines.workers.arrays import IntRow

Function = Callable[..., Any]


def ones(bits: int) -> int:
    """The number of 1s in a bit mask. In a compiled kernel this becomes one instruction."""
    return int(bits).bit_count()


def below(random: IntRow, bound: int) -> int:
    """A random number from 0 to bound - 1. The one entry of `random` is the generator's state.

    This is a linear congruential generator modulo 2**32, which gives the same numbers compiled and
    in plain Python. Its high bits are the most random, so we scale the state and take no remainder.
    """
    state: int = (random[0] * 1103515245 + 12345) & 0xFFFFFFFF
    random[0] = state
    return (state * bound) >> 32


def random_state(seed: int) -> IntRow:
    """The first state of the generator that `below` uses."""
    return np.array([seed % 2**32], np.int64)


def callees(function: Function) -> dict[str, Function]:
    """The plain Python functions that this one names in its body, by those names."""
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: value for name, value in named.items() if isinstance(value, FunctionType)}
