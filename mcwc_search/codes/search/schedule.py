"""The loop that shares the time among the strategies."""

from collections.abc import Sequence
from typing import Protocol

from mcwc_search.codes.search.state import SearchState
from mcwc_search.core.clock import now

# Short turns follow the gains closely, and long ones suit a long search.
_SHORTEST_TURN, _LONGEST_TURN, _TURNS = 0.05, 1.0, 30
# The part of a strategy's past time that still counts against it after a gain.
_AFTER_A_GAIN = 0.7


class Strategy(Protocol):
    """`share` is its part of the time while nothing gains."""

    name: str
    share: float

    def run(self, state: SearchState, stop: float) -> bool:
        """Work until about `stop`, offering what is found. False if nothing is left to try."""


class Schedule:
    def __init__(self, strategies: Sequence[Strategy]) -> None:
        self._spent = dict.fromkeys(strategies, 0.0)

    def run(self, state: SearchState, stop: float) -> None:
        """Give each turn to the strategy that is furthest behind its share."""
        spent = self._spent
        while spent and state.has_time(stop) and not state.ending:
            strategy = min(spent, key=lambda s: spent[s] / s.share)
            state.announce(strategy.name)
            size, started = state.size, now()
            turn = min(_LONGEST_TURN, max(_SHORTEST_TURN, (started - state.started) / _TURNS))
            has_more = strategy.run(state, min(stop, started + turn))
            spent[strategy] += now() - started
            if state.size > size:
                spent[strategy] *= _AFTER_A_GAIN
            if not has_more:
                del spent[strategy]
