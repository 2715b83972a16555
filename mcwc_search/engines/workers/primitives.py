"""What kernels share: counting bits, and random numbers. Also, which functions a kernel calls."""

from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from mcwc_search.engines.workers.arrays import IntRow

Function = Callable[..., Any]


def ones(bits: int) -> int:
    """The number of 1s in a mask, which in a kernel is one instruction."""
    return int(bits).bit_count()


def below(random: IntRow, bound: int) -> int:
    """A random number below the bound. `random` holds the generator's state."""
    state: int = (random[0] * 1103515245 + 12345) & 0xFFFFFFFF
    random[0] = state
    return state * bound >> 32


def random_state(seed: int) -> IntRow:
    return np.array([seed % 2**32], np.int64)


def callees(function: Function) -> dict[str, Function]:
    """The plain functions that this one calls, by name."""
    named = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    return {name: value for name, value in named.items() if isinstance(value, FunctionType)}
