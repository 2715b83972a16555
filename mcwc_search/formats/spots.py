"""Where the positions of a word lie in an experiment: each has a round and a channel, its *spot*.

By default each part is a round, and each position in it a channel. With a given number of
channels, the positions fill one round after another instead, whatever the parts are. Rounds never
depend on which words a book happens to have.
"""

from collections.abc import Iterable, Sequence

from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.formats.headings import BIT_HEADING

Spot = tuple[int, int]
"""A round and a channel."""


def spots_of(lengths: Sequence[int]) -> list[Spot]:
    """The spot of each position, for rounds of these lengths."""
    return [(round_, channel) for round_, length in enumerate(lengths) for channel in range(length)]


def spots_in_rounds(length: int, channels: int) -> list[Spot]:
    """The spot of each position, with this many channels to a round.

    >>> spots_in_rounds(5, 2)
    [(0, 0), (0, 1), (1, 0), (1, 1), (2, 0)]
    """
    return [divmod(position, channels) for position in range(length)]


def require_channels(channels: int | None) -> None:
    if channels is not None and channels < 1:
        raise InputError(f"the number of channels must be positive, not {channels}")


def spot_headings(spots: Iterable[Spot]) -> list[str]:
    return [f"r{round_}c{channel}" for round_, channel in spots]


def headed_spots(headings: Sequence[str]) -> list[Spot]:
    """The spots that headings like r0c1 name. Any other heading gives none."""
    matches = (BIT_HEADING.fullmatch(heading.strip()) for heading in headings)
    return [(int(m["round"]), int(m["channel"])) for m in matches if m and m["round"]]


def headed_channels(headings: Sequence[str], spec: Parameters) -> int | None:
    """The channels to a round, if the headings name equal rounds that are not the spec's parts.

    Such a book grows by further rounds. One with a round for each part grows by further channels.

    >>> headings = ["r0c0", "r0c1", "r1c0", "r1c1"]
    >>> [headed_channels(headings, Parameters.parse(spec)) for spec in ("A(6,2,2)", "M(2,3,2,1)")]
    [2, None]
    """
    spots = headed_spots(headings)
    if not spots:
        return None
    channels = 1 + max(channel for _, channel in spots)
    rounds = 1 + max(round_ for round_, _ in spots)
    fill_the_rounds = spots == spots_in_rounds(len(headings), channels)
    return channels if fill_the_rounds and rounds not in (1, len(spec.lengths)) else None
