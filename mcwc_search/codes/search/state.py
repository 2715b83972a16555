"""What the strategies of one search share: the question, the bound and the best codes so far."""

import random
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.derivations.parts import from_parts, parts_of
from mcwc_search.codes.derivations.reduction import complemented
from mcwc_search.codes.search.finds import Finds, Lineage
from mcwc_search.codes.search.groups.group import Group
from mcwc_search.codes.search.groups.named import Generators, listed_group
from mcwc_search.codes.search.orbits.orbits import Orbits
from mcwc_search.core import limits
from mcwc_search.core.clock import now
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import CrashError
from mcwc_search.core.figures import at_most
from mcwc_search.core.holes import HoleType
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.records import Json
from mcwc_search.engines.options import SearchOptions


class Best(NamedTuple):
    """The largest code so far, which has not been checked yet."""

    code: Code
    made_by: Json
    compact: Witness | None = None
    """A witness for the code, if it is too large to list."""
    orbits: Orbits | None = None
    """The orbits that follow the kept words, if the code was found as orbits."""


@dataclass
class SearchState:
    """The question that a search is to answer, and all that it has found.

    Words with few ones are quicker to handle, so the strategies exchange 0 and 1 in each part that
    is more than half ones. `parameters`, `kept` and `finds` are in that form. `asked` and `best`
    are in the form that the user asked for.

    A strategy hands in what it finds through `offer` or `offer_orbits`, from any thread.
    """

    asked: Parameters
    options: SearchOptions
    bound: UpperBound
    wanted: int | None
    """The size at which the user wants the search to stop, if there is one."""
    report: Report
    generators: Sequence[Generators] = ()
    """The generators of each group that the user has named."""
    holes: HoleType | None = None
    """The holes that every code must have. `bound` then holds only for such codes."""
    watch: Callable[["SearchState"], None] = lambda _: None
    """Called before each strategy's turn, so that the caller can save the best code."""
    finds: Finds = field(default_factory=Finds)
    """The best few codes, for strategies to improve. They do not include the kept words."""
    ending: str = ""
    """If the search is over although the bound is not met, the reason to give the user."""
    largest_under_group: bool = False
    """Whether a solver has said that no code under the user's group is larger."""
    interrupted: bool = False
    """Whether the user pressed Ctrl-C."""
    crash: str = ""
    """If a solver's process died, the error message."""
    proof_folder: Path | None = None
    """If the user wants a DRAT proof, the temporary folder in which a solver is to leave it."""

    def __post_init__(self) -> None:
        asked = self.asked
        # A part with w > n has no words at all, and so no complement.
        heavy_parts = [index for index, (w, n) in enumerate(asked.parts) if n < 2 * w <= 2 * n]
        # Holes speak of the ones in a word, so with holes no part is complemented.
        self._heavy_parts = [] if self.holes else heavy_parts
        weights = list(asked.weights)
        for index in self._heavy_parts:
            weights[index] = asked.lengths[index] - weights[index]
        self.parameters = Parameters(asked.lengths, tuple(weights), asked.distance)
        # The most words that a certificate can list. The strategies make no more than that.
        self.room = min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, asked.weight))
        self.rng = random.Random(self.options.seed)
        self.started = now()
        self.last_gain = self.started
        self.deadline = self.started + self.options.time_limit
        self.best = Best(Code.from_supports(asked, []), {"engine": "none"})
        self.kept = np.zeros((0, self.parameters.weight), np.uint16)
        self._lock = threading.RLock()

    @property
    def size(self) -> int:
        """The size of the best code, with the kept words."""
        return len(self.best.code)

    @property
    def enough(self) -> int:
        """The size at which the search stops: the wanted size or the upper bound."""
        return min(self.bound.value, self.wanted or self.bound.value)

    @property
    def settled(self) -> bool:
        """Whether the best code is large enough, or the wanted size is known to be impossible."""
        is_impossible = self.wanted is not None and self.wanted > self.bound.value
        return self.size >= self.enough or is_impossible

    @property
    def may_construct(self) -> bool:
        """Whether constructions may be used. They have no given group, kept words or holes."""
        is_constrained = self.generators or len(self.kept) or self.holes
        return self.options.engine == "auto" and not is_constrained

    @property
    def can_grow(self) -> bool:
        """Whether to run the heuristics, which need room for a word and a length within the limit.

        If the user chose the engine, they are run at any length, and report the limit as an error.
        """
        is_too_long = self.asked.length > limits.SEARCHED_LENGTH and self.options.engine == "auto"
        return self.size < self.room and not is_too_long

    @cached_property
    def groups(self) -> list[Group]:
        """The user's groups. They are listed only when needed, since that loads a kernel."""
        return list(map(listed_group, self.generators))

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """End the block quietly at the deadline, on Ctrl-C, or when a solver's process dies."""
        try:
            with suppress(TimeoutError):
                yield
        except KeyboardInterrupt:
            self.interrupted = True
        except CrashError as error:
            self.crash = str(error)

    def proof_file(self, size: int) -> Path | None:
        """Where a finished proof that no code has this size is kept, if the user wants one."""
        return self.proof_folder / f"{size}.drat" if self.proof_folder else None

    def has_time(self, stop: float) -> bool:
        """Whether a strategy whose turn ends at `stop` should take another step."""
        is_full = self.size == self.room
        return not self.settled and not is_full and now() < stop

    def keep(self, code: Code, made_by: Json) -> None:
        """Make these the kept words, with which every later code begins."""
        self.best = Best(code, made_by)
        self.kept = self._complemented(code).words

    def offer(self, best: Best) -> None:
        """Hand in a whole code for the asked parameters. Do this only if no words are kept."""
        with self._lock:
            is_searchable = self.asked.length <= limits.SEARCHED_LENGTH
            if is_searchable and 0 < len(best.code) < self.room:
                words = self._complemented(best.code).words
                self.finds.add(best.orbits or Orbits.single(words, self.asked.length))
            self._take_if_larger(best)

    def offer_orbits(
        self, orbits: Orbits, engine: str = "tabu", lineage: Lineage | None = None
    ) -> None:
        """Hand in orbits that make a code together with the kept words.

        If they were made by changing an earlier find, pass that find's `lineage`.
        """
        with self._lock:
            self.finds.add(orbits, lineage)
            listable_size = min(len(self.kept) + orbits.size, self.room)
            if listable_size <= self.size:
                return
            orbits = _cut(orbits, self.room - len(self.kept))
            words = np.vstack([self.kept, orbits.developed])
            made_by = {
                "engine": engine,
                "seed": self.options.seed,
                "group": str(orbits.group),
                "generators": orbits.group.notation(),
            }
            code = self._complemented(Code(self.parameters, words))
            self._take_if_larger(Best(code, made_by, orbits=orbits))

    def go_on_under(self, group: Group) -> None:
        """Let the search under this group start from the best code, if the group preserves it."""
        words = self._complemented(self.best.code).words[len(self.kept) :]
        orbits = Orbits.through(words, group, overlap=self.parameters.weight)
        # The group preserves the words exactly if their orbits hold no others.
        if orbits.size == len(words):
            self.offer_orbits(orbits)

    def announce(self, strategy: str) -> None:
        """Report that a strategy's turn begins."""
        idle = now() - self.last_gain
        bound = at_most(self.bound.value)
        stage = f"{self.size:,} words, bound {bound}, last gain {idle:.0f} s ago"
        self.report(Progress(stage, engine=strategy))
        self.watch(self)

    def _take_if_larger(self, best: Best) -> None:
        if len(best.code) > self.size:
            self.best = best
            self.last_gain = now()

    def _complemented(self, code: Code) -> Code:
        """Convert a code for `asked` into one for `parameters`, or back."""
        if not self._heavy_parts:
            return code
        parts = parts_of(code)
        for index in self._heavy_parts:
            parts[index] = complemented(parts[index])
        return from_parts(parts, code.parameters.distance)


def _cut(orbits: Orbits, most_words: int) -> Orbits:
    """The orbits, or their first words if they have too many. Those words have no group."""
    if orbits.size <= most_words:
        return orbits
    orbits_needed = int(np.searchsorted(orbits.sizes.cumsum(), most_words)) + 1
    words = orbits[:orbits_needed].developed[:most_words]
    return Orbits.single(words, orbits.group.degree)
