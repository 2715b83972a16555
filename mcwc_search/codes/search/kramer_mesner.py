"""The Kramer-Mesner model of the codes under a group. models/orbits.md writes it out."""

import random
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from math import comb

import numpy as np

from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.orbits import listing
from mcwc_search.codes.search.orbits.masks import ONE_MASK, clashing
from mcwc_search.codes.search.orbits.orbits import Orbits, images_of, measure
from mcwc_search.codes.search.state import SearchState
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Array
from mcwc_search.core.compact.masks import pack_bits
from mcwc_search.core.errors import InputError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import word_count
from mcwc_search.core.progress import Report, require_time
from mcwc_search.engines import exact
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.solvers.set_packing import PackingAnswer, SetPacking, Tally
from mcwc_search.engines.workers.processes import shared_worker

_SAMPLE, _FEW_HITS = 5_000, 10
# Past this many subsets in a word, cliques make the smaller model.
_MANY_SUBSETS = 500
# CP-SAT is stopped from outside if it overruns its own time limit by this many seconds.
_GRACE = 1.0


@dataclass(frozen=True)
class OrbitModel:
    """A variable for each orbit that is a code, and at most one from each clique that clashes."""

    parameters: Parameters
    orbits: Orbits
    packing: SetPacking

    @classmethod
    def under(
        cls,
        parameters: Parameters,
        group: Group,
        avoided: Array,
        deadline: float,
        most: int = limits.MODEL_ORBITS,
    ) -> "OrbitModel":
        """Of all orbits that fit the `avoided` words. Past a limit, the error gives the size.

        Raises `TimeoutError` at the deadline.
        """
        if parameters.overlap < 0:
            raise InputError(f"{parameters} allows no two words, so it has no model of orbits")
        return cls.of(parameters, _all_orbits(parameters, group, avoided, most, deadline), deadline)

    @classmethod
    def of(cls, parameters: Parameters, orbits: Orbits, deadline: float) -> "OrbitModel":
        subsets = comb(parameters.weight, parameters.overlap + 1)
        has_cliques = len(orbits) <= limits.CLIQUE_ORBITS
        if has_cliques and (
            subsets > _MANY_SUBSETS or subsets * len(orbits) > limits.MODEL_SUBSETS
        ):
            return cls(parameters, orbits, _by_cliques(orbits, parameters.overlap, deadline))
        what = f"subsets in the {len(orbits):,} orbits of the model"
        limits.require_within(what, subsets * len(orbits), limits.MODEL_SUBSETS)
        return cls(parameters, orbits, _by_subsets(orbits, parameters.overlap + 1))

    def improve(self, state: SearchState, seconds: float) -> bool:
        """Offer any larger code that the solver finds in this time. True if it has finished.

        Beside other strategies, the solver is CP-SAT on one core.
        """
        least, options = state.size - len(state.kept) + 1, state.options
        if least > self.orbits.size:
            return True
        if not options.is_exact:
            options = replace(options, engine="cpsat", jobs=1)
        seconds = min(seconds, state.deadline - now())
        with shared_worker() as worker, suppress(TimeoutError):
            if options.engine == "cnf":
                self.require_countable(least)
                answer = worker.call(_one_step, (self.packing, least, options), now() + seconds)
            else:
                question = (self.packing, least, options, seconds)
                answer = worker.call(_maximise, question, now() + seconds + _GRACE)
            state.offer_orbits(self.orbits[np.array(answer.chosen, int)], options.engine)
            return answer.finished
        return False

    def require_countable(self, least: int) -> None:
        what = f"variables to count the model's {len(self.orbits):,} orbits in CNF"
        limits.require_within(what, self.packing.counter_cells(least), limits.COUNTER_CELLS)

    def asking_for(self, size: int, given: Array) -> Model:
        """The model for a file, with the words that are `given` beside the orbits."""
        words = [
            BaseWord(word, used=x) for x, word in enumerate(np.sort(self.orbits.words).tolist(), 1)
        ]
        generators = [tuple(images) for images in self.orbits.group.generators.tolist()]
        read_out = ReadOut(self.parameters, size, words, generators, given.tolist())
        note = f"the Kramer-Mesner model under {self.orbits.group}, with {len(words)} orbits"
        return Model(*self.packing.at_least(size - len(given)), read_out, [note])


def _maximise(
    packing: SetPacking, least: int, options: SearchOptions, seconds: float, _: Report
) -> PackingAnswer:
    return packing.maximise(least, max(0.01, seconds), options.jobs, options.seed)


def _one_step(packing: SetPacking, least: int, options: SearchOptions, _: Report) -> PackingAnswer:
    true = exact.solve(*packing.at_least(least), options)
    if true is None:
        return PackingAnswer([], finished=True)
    chosen = [item for item in range(len(packing.weights)) if item + 1 in true]
    return PackingAnswer(packing.completed(chosen), finished=False)


def _all_orbits(
    parameters: Parameters, group: Group, avoided: Array, most: int, deadline: float
) -> Orbits:
    rng, words = random.Random(0), word_count(parameters.parts)
    code = images_of(avoided, group)
    if not len(code) and words > most:
        sample = listing.random_words(parameters, group, _SAMPLE, rng, short=0)
        good = int(np.count_nonzero(measure(sample, group, parameters.overlap)[0]))
        # Twice the limit is sure enough to refuse on, without listing anything.
        if good > _FEW_HITS and (estimate := words * good // (_SAMPLE * group.order)) > 2 * most:
            limits.require_within("orbits of the model, by a sample", estimate, most)
    most_words = (
        limits.LISTED_SHORT_WORDS if parameters.length <= ONE_MASK else limits.LISTED_LONG_WORDS
    )
    limits.require_within("words to list for the model", words, most_words)
    listed = listing.list_orbits(
        parameters, group, rng, room=2 * most, work=2**62, code=code, deadline=deadline
    )
    limits.require_within("orbits of the model, at least", len(listed.orbits), most)
    return listed.orbits


def _by_subsets(orbits: Orbits, size: int) -> SetPacking:
    """Words clash if they share `size` positions: a clique for each orbit of such subsets."""
    weight = orbits.words.shape[1]
    picks = list(combinations(range(weight), size))
    subsets = np.ascontiguousarray(orbits.words[:, picks].reshape(-1, size))
    lengths, keys = measure(subsets, orbits.group, size)
    _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
    entries = np.unique(numbers * len(orbits) + np.arange(len(subsets)) // len(picks))
    numbers, items = np.divmod(entries, max(1, len(orbits)))
    cliques = [c.tolist() for c in np.split(items, np.flatnonzero(np.diff(numbers)) + 1) if len(c)]
    tally = Tally(lengths[first].tolist(), len(picks)) if cliques else None
    return SetPacking(orbits.sizes.tolist(), cliques, tally)


def _by_cliques(orbits: Orbits, overlap: int, deadline: float) -> SetPacking:
    """Grow cliques greedily until each pair of orbits that clashes lies in one."""
    length, rivals = orbits.group.degree, []
    for index in range(len(orbits)):
        require_time(deadline)
        row = clashing(orbits.words, orbits[index : index + 1].developed, length, overlap)
        row[index] = False
        rivals.append(int(pack_bits(row[None])[0]))
    uncovered, cliques = list(rivals), []
    for first in range(len(orbits)):
        require_time(deadline)
        while uncovered[first]:
            clique, members, candidates = [first], 1 << first, rivals[first]
            while candidates:
                item = (candidates & uncovered[first] or candidates).bit_length() - 1
                clique.append(item)
                members, candidates = members | 1 << item, candidates & rivals[item]
            for item in clique:
                uncovered[item] &= ~members
            cliques.append(clique)
    return SetPacking(orbits.sizes.tolist(), cliques)
