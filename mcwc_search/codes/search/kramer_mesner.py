"""The Kramer-Mesner model: the largest code under a group, as a problem for a solver.

There is a variable for each good orbit, which is true if the orbit is in the code. The constraints
are *cliques*: sets of orbits of which every two clash, so that at most one of them may be chosen.
The aim is the greatest number of words. models/orbits.md writes the model out.
"""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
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
from mcwc_search.core.compact.masks import mask_of, pack_bits
from mcwc_search.core.errors import InputError
from mcwc_search.core.holes import HoleType, avoids_holes
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import word_count
from mcwc_search.core.progress import Report, require_time
from mcwc_search.engines import exact
from mcwc_search.engines.model_files import BaseWord, Model, ReadOut
from mcwc_search.engines.options import SearchOptions
from mcwc_search.engines.solvers.constraints import OutOfConflictsError
from mcwc_search.engines.solvers.set_packing import PackingAnswer, SetPacking, Tally
from mcwc_search.engines.workers.processes import shared_worker

# Before the orbits are listed, their number is estimated from this many random words. The estimate
# is used only if more than a few of those words are in good orbits.
_SAMPLE_WORDS = 5_000
_FEW_GOOD_WORDS = 10
# If a word has more subsets than this, comparing every two orbits gives the smaller model.
_MANY_SUBSETS = 500
# CP-SAT's process is killed if it overruns its own time limit by this much.
_GRACE_SECONDS = 1.0
_UNLIMITED_WORK = 2**62


@dataclass(frozen=True)
class OrbitModel:
    """The model for some orbits. Item i of the set packing is orbit i, and weighs its words."""

    parameters: Parameters
    orbits: Orbits
    packing: SetPacking
    holes: HoleType | None = None

    @classmethod
    def under(
        cls,
        parameters: Parameters,
        group: Group,
        avoided: Array,
        deadline: float,
        most_orbits: int = limits.MODEL_ORBITS,
        holes: HoleType | None = None,
    ) -> "OrbitModel":
        """The model for all the good orbits of the group that clash with no `avoided` word.

        With `holes`, which the group must keep, it has only the orbits that avoid them.

        Raises `InputError` if the model is past a limit, and `TimeoutError` at the deadline.
        """
        if parameters.overlap < 0:
            raise InputError(f"{parameters} allows no two words, so it has no model of orbits")
        orbits = _all_orbits(parameters, group, avoided, most_orbits, deadline, holes)
        if holes is None:
            return cls.of(parameters, orbits, deadline)
        return cls(parameters, orbits, _by_pairs(parameters, orbits), holes)

    @classmethod
    def of(cls, parameters: Parameters, orbits: Orbits, deadline: float) -> "OrbitModel":
        """The model for just these orbits."""
        subset_size = parameters.overlap + 1
        subsets_per_word = comb(parameters.weight, subset_size)
        all_subsets = subsets_per_word * len(orbits)
        has_many_subsets = subsets_per_word > _MANY_SUBSETS or all_subsets > limits.MODEL_SUBSETS
        if has_many_subsets and len(orbits) <= limits.CLIQUE_ORBITS:
            return cls(parameters, orbits, _by_comparing(orbits, parameters.overlap, deadline))
        packing, _ = _by_subsets(orbits, subset_size)
        return cls(parameters, orbits, packing)

    def improve(self, state: SearchState, seconds: float) -> bool:
        """Ask the solver for a code larger than the best, and offer what it finds in this time.

        Return True if, on the solver's word, these orbits now hold no larger code.
        """
        words_needed = state.size - len(state.kept) + 1
        if words_needed > self.orbits.size:
            return True
        options = _solver_options(state)
        seconds = min(seconds, state.deadline - now())
        with shared_worker() as worker, suppress(TimeoutError):
            if options.engine == "cnf":
                self.require_countable(words_needed)
                question = (self.packing, words_needed, options, None)
                answer = worker.call(_solve_for_size, question, now() + seconds)
            else:
                timed_question = (self.packing, words_needed, options, seconds)
                answer = worker.call(_maximise, timed_question, now() + seconds + _GRACE_SECONDS)
            state.offer_orbits(self.orbits[np.array(answer.chosen, int)], options.engine)
            return answer.finished
        return False

    def reach(self, state: SearchState, conflicts: int) -> bool:
        """Ask the solver for a code that is large enough to end the search, and offer any it finds.

        The solver gives up after this many conflicts. Return True if, on its word or by counting,
        these orbits hold no such code. Raises `TimeoutError` at the deadline.
        """
        words_needed = state.enough - len(state.kept)
        if not self.may_reach(words_needed):
            return True
        options = _solver_options(state)
        if options.engine == "cnf":
            self.require_countable(words_needed)
        with shared_worker() as worker:
            question = (self.packing, words_needed, options, conflicts)
            answer = worker.call(_solve_for_size, question, state.deadline)
        state.offer_orbits(self.orbits[np.array(answer.chosen, int)], options.engine)
        return answer.finished

    def may_reach(self, size: int) -> bool:
        """Whether counting allows these orbits to hold a code of this size."""
        tally = self.packing.tally
        return tally is not None and size * tally.unit <= sum(tally.values)

    def require_countable(self, size: int) -> None:
        """Refuse if it takes too many variables to say "at least this many words" in CNF."""
        what = f"variables to count the model's {len(self.orbits):,} orbits in CNF"
        limits.require_within(what, self.packing.counter_cells(size), limits.COUNTER_CELLS)

    def asking_for(self, size: int, given: Array) -> Model:
        """The model to write to a file. It asks for `size` words, counting the `given` ones."""
        supports = np.sort(self.orbits.words).tolist()
        words = [BaseWord(word, used=variable) for variable, word in enumerate(supports, start=1)]
        generators = [tuple(images) for images in self.orbits.group.generators.tolist()]
        read_out = ReadOut(
            self.parameters, size, words, generators, given.tolist(), holes=self.holes
        )
        variable_count, constraints = self.packing.at_least(size - len(given))
        note = f"the Kramer-Mesner model under {self.orbits.group}, with {len(words)} orbits"
        return Model(variable_count, constraints, read_out, [note])


def _solver_options(state: SearchState) -> SearchOptions:
    if state.options.is_exact:
        return state.options
    # The other cores are busy with the heuristics.
    return replace(state.options, engine="cpsat", jobs=1)


def _maximise(
    packing: SetPacking, words_needed: int, options: SearchOptions, seconds: float, _: Report
) -> PackingAnswer:
    """Run CP-SAT, in a child process. Its time limit must be positive."""
    return packing.maximise(words_needed, max(0.01, seconds), options.jobs, options.seed)


def _solve_for_size(
    packing: SetPacking, words_needed: int, options: SearchOptions, conflicts: int | None, _: Report
) -> PackingAnswer:
    """Run a solver, in a child process, and add to its answer any orbits that still fit.

    If it is undecided after this many conflicts, the answer has no orbits and is not finished.
    """
    variable_count, constraints = packing.at_least(words_needed)
    try:
        true_variables = exact.solve(variable_count, constraints, options, conflicts)
    except OutOfConflictsError:
        return PackingAnswer([], finished=False)
    if true_variables is None:
        return PackingAnswer([], finished=True)
    chosen = [item for item in range(len(packing.weights)) if item + 1 in true_variables]
    return PackingAnswer(packing.completed(chosen), finished=False)


def _all_orbits(
    parameters: Parameters,
    group: Group,
    avoided: Array,
    most_orbits: int,
    deadline: float,
    holes: HoleType | None,
) -> Orbits:
    """Every good orbit that avoids the holes and clashes with no avoided word.

    More than `most_orbits` are refused.
    """
    # With a fixed seed the orbits always come in the same order, and so do the variables.
    rng = random.Random(0)
    possible_words = word_count(parameters.parts)
    avoided_images = images_of(avoided, group)
    if not len(avoided_images) and possible_words > most_orbits:
        estimate = _estimated_orbits(parameters, group, holes, rng)
        # An estimate of twice the limit is sure enough to refuse on, without listing anything.
        if estimate > 2 * most_orbits:
            limits.require_within("orbits of the model, by a sample", estimate, most_orbits)
    is_short = parameters.length <= ONE_MASK
    most_words = limits.LISTED_SHORT_WORDS if is_short else limits.LISTED_LONG_WORDS
    limits.require_within("words to list for the model", possible_words, most_words)
    # The listing knows nothing of holes, so it needs room for the orbits that they will rule out.
    room = limits.LISTED_ORBITS if holes else 2 * most_orbits
    listed = listing.list_orbits(
        parameters,
        group,
        rng,
        room=room,
        work=_UNLIMITED_WORK,
        code=avoided_images,
        deadline=deadline,
    )
    orbits = listed.orbits[avoids_holes(parameters, holes, listed.orbits.words)]
    limits.require_within("orbits of the model, at least", len(orbits), most_orbits)
    if not listed.complete:
        raise InputError(f"the orbits to list for the model are past the limit of {room:,}")
    return orbits


def _estimated_orbits(
    parameters: Parameters, group: Group, holes: HoleType | None, rng: random.Random
) -> int:
    """About how many good orbits the group has, or 0 if a sample holds too few to tell."""
    sample = listing.random_words(parameters, group, _SAMPLE_WORDS, rng, short_share=0)
    orbit_sizes, _ = measure(sample, group, parameters.overlap)
    good_words = int(np.count_nonzero(orbit_sizes[avoids_holes(parameters, holes, sample)]))
    if good_words <= _FEW_GOOD_WORDS:
        return 0
    # Nearly every orbit is full.
    return word_count(parameters.parts) * good_words // (_SAMPLE_WORDS * group.order)


def _by_pairs(parameters: Parameters, orbits: Orbits) -> SetPacking:
    """The same as `_by_subsets` for the distance 2w - 2, with a tally of the scarcest pairs only.

    The *kind* of a pair is the two parts that it joins, and every word has the same number of pairs
    of each kind. A frame uses all the pairs of some kind. Counting just those tells the solver to
    cover each of them, which it could not see from a count of all pairs.
    """
    packing, pairs = _by_subsets(orbits, subset_size=2)
    part_of = np.repeat(np.arange(len(parameters.lengths)), parameters.lengths)
    exchanges_parts = (part_of[orbits.group.generators] != part_of).any()
    if packing.tally is None or exchanges_parts:
        return packing

    kinds = [tuple(sorted(parts)) for parts in part_of[pairs].tolist()]
    available: Counter[tuple[int, ...]] = Counter()
    for kind, orbit_size in zip(kinds, packing.tally.values, strict=True):
        available[kind] += orbit_size
    per_word = Counter(combinations(sorted(part_of[orbits.words[0]].tolist()), 2))
    words_allowed = {kind: Fraction(available[kind], per_word[kind]) for kind in per_word}
    fewest_words = min(words_allowed.values())
    scarcest = {kind for kind, words in words_allowed.items() if words == fewest_words}
    values = [
        orbit_size if kind in scarcest else 0
        for kind, orbit_size in zip(kinds, packing.tally.values, strict=True)
    ]
    return replace(packing, tally=Tally(values, sum(per_word[kind] for kind in scarcest)))


def _by_subsets(orbits: Orbits, subset_size: int) -> tuple[SetPacking, Array]:
    """Make a clique for each orbit of subsets, from the orbits of words that cover it.

    Two words clash exactly if they have a subset of `subset_size` positions in common. The
    second result has one subset for each clique.
    """
    weight = orbits.words.shape[1]
    what = f"subsets in the {len(orbits):,} orbits of the model"
    limits.require_within(what, comb(weight, subset_size) * len(orbits), limits.MODEL_SUBSETS)
    slot_choices = list(combinations(range(weight), subset_size))
    subsets_per_word = len(slot_choices)
    # All subsets of the first base word, then all of the second, and so on.
    subsets = np.ascontiguousarray(orbits.words[:, slot_choices].reshape(-1, subset_size))
    word_orbit = np.arange(len(subsets)) // subsets_per_word

    # Number the orbits of the subsets. With this overlap, `measure` takes every orbit as good.
    subset_orbit_sizes, keys = measure(subsets, orbits.group, overlap=subset_size)
    _, representatives, subset_orbit = np.unique(keys, return_index=True, return_inverse=True)

    # Sort the pairs (orbit of subsets, orbit of words) and drop repeats, with each as one number.
    pairs = np.unique(subset_orbit * len(orbits) + word_orbit)
    clique_numbers, members = np.divmod(pairs, max(1, len(orbits)))
    clique_starts = np.flatnonzero(np.diff(clique_numbers)) + 1
    cliques = [clique.tolist() for clique in np.split(members, clique_starts) if len(clique)]

    # The words can also be counted through the subsets that they cover.
    tally = None
    if cliques:
        tally = Tally(subset_orbit_sizes[representatives].tolist(), subsets_per_word)
    return SetPacking(orbits.sizes.tolist(), cliques, tally), subsets[representatives]


def _by_comparing(orbits: Orbits, overlap: int, deadline: float) -> SetPacking:
    """Compare every two orbits, and grow cliques greedily until each clashing pair lies in one.

    A set of orbits is held as an integer, in which bit i stands for orbit i.
    """
    rivals = _rivals(orbits, overlap, deadline)
    # For each orbit, those of its rivals that are not yet in a clique with it.
    uncovered = list(rivals)
    cliques = []
    for first in range(len(orbits)):
        require_time(deadline)
        while uncovered[first]:
            clique = _maximal_clique(first, rivals, preferred=uncovered[first])
            members = mask_of(clique)
            for member in clique:
                uncovered[member] &= ~members
            cliques.append(clique)
    return SetPacking(orbits.sizes.tolist(), cliques)


def _rivals(orbits: Orbits, overlap: int, deadline: float) -> list[int]:
    """For each orbit, the set of the other orbits that clash with it."""
    rivals = []
    for index in range(len(orbits)):
        require_time(deadline)
        own_words = orbits[index : index + 1].developed
        clashes = clashing(orbits.words, own_words, orbits.group.degree, overlap)
        clashes[index] = False
        rivals.append(int(pack_bits(clashes[None])[0]))
    return rivals


def _maximal_clique(first: int, rivals: list[int], preferred: int) -> list[int]:
    """Grow a clique from one orbit until no other fits. The `preferred` ones are taken first."""
    clique = [first]
    candidates = rivals[first]
    while candidates:
        choices = (candidates & preferred) or candidates
        highest = choices.bit_length() - 1
        clique.append(highest)
        candidates &= rivals[highest]
    return clique
