"""The partitioning construction, on colourings that a search keeps improving."""

from collections.abc import Callable, Iterator, Sequence
from math import comb

import numpy as np

from mcwc_search.codes.constructions.distance_four.annealing import Annealer
from mcwc_search.codes.constructions.distance_four.colouring import Colouring
from mcwc_search.codes.constructions.distance_four.partitioning import (
    Palette,
    WeightAndLength,
    can_cut,
    cuts,
)
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.core.parts import Parts, word_count

# Larger parts are only cut, since annealing them gains little in a few seconds.
ANNEALED_WORDS, ANNEALED_LENGTH = 13_000, 24
# Parts up to this length are all annealed once at the start, as longer ones are made from them.
FIRST_LENGTH = 12
# The work of an attempt grows by a factor each time: short ones pay first, and long ones later.
FIRST_VISITS, GROWTH, MOST_VISITS = 60_000, 1.01, 2_000_000
# A part with few words needs no more sweeps than this.
MOST_SWEEPS = 2_000
# A cut is chosen in proportion to this power of its code's size. A higher one explores less.
FOCUS = 20
# How often a piece is improved through its own pieces, and not directly.
DESCENT = 0.15
# How often each kind of attempt is made.
ATTEMPTS = {Annealer.from_group: 1, Annealer.from_known: 4, Annealer.from_copies: 4}


class Refiner:
    """For parts that suit partitioning. The seed decides the whole sequence of offers."""

    def __init__(self, parts: Parts, seed: int) -> None:
        self.parts, self.palette = parts, Palette()
        self.random = np.random.default_rng(seed % 2**64)
        self.annealers: dict[WeightAndLength, Annealer] = {}
        self.visits = float(FIRST_VISITS)

    def offers(self) -> Iterator[Offer]:
        """The best offer so far, after each short step, without end."""
        yield self.palette.offer(self.parts)
        for part in filter(can_cut, self.palette.parts()):
            self.palette.recut(part)
            if part[1] <= FIRST_LENGTH:
                self._anneal(part, Annealer.from_copies)
            yield self.palette.offer(self.parts)
        cuttable = list(filter(can_cut, self.parts))
        while True:
            part = cuttable[self.random.integers(len(cuttable))]
            self._improve(part if len(self.parts) > 1 else self._piece(part))
            yield self.palette.offer(self.parts)

    def _improve(self, part: WeightAndLength) -> None:
        w, n = part
        if not can_cut(part):
            return
        small = n <= ANNEALED_LENGTH and comb(n, w) <= ANNEALED_WORDS
        if small and self.random.random() > DESCENT:
            self._anneal(part, list(ATTEMPTS)[self._draw(list(ATTEMPTS.values()))])
            self.visits = min(MOST_VISITS, self.visits * GROWTH)
        else:
            self._improve(self._piece(part))
            self.palette.recut(part)

    def _piece(self, part: WeightAndLength) -> WeightAndLength:
        """A side of a good cut, with a weight that many words have there."""
        choices = cuts(part)
        sizes = [self.palette.code(cut).sizes[0] for cut in choices]
        splits = choices[self._draw([(size / max(sizes)) ** FOCUS for size in sizes])].splits()
        split = splits[self._draw([word_count(split) for split in splits])]
        w, n = split[self.random.integers(2)]
        return min(w, n - w), n

    def _anneal(
        self, part: WeightAndLength, attempt: Callable[[Annealer, Colouring, int], Colouring]
    ) -> None:
        if part not in self.annealers:
            self.annealers[part] = Annealer(*part, self.random)
        annealer, options = self.annealers[part], self.palette.options(part)
        known = options[self.random.integers(len(options))]
        visits = min(int(self.visits), MOST_SWEEPS * len(annealer.words))
        self.palette.add(part, attempt(annealer, known, visits))

    def _draw(self, weights: Sequence[float]) -> int:
        chances = np.array(weights, float)
        return int(self.random.choice(len(chances), p=chances / chances.sum()))
