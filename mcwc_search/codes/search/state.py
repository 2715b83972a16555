"""What the strategies of one search share: the question, the bound and the best codes so far."""

import random
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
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
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.progress import Progress, Report
from mcwc_search.core.records import Json
from mcwc_search.engines.options import SearchOptions


class Best(NamedTuple):
    """An unchecked code, with its `orbits` if a group made it, or its witness if it is large."""

    code: Code
    made_by: Json
    compact: Witness | None = None
    orbits: Orbits | None = None


@dataclass
class SearchState:
    """`best` is a code for the parameters that were `asked`, and begins with any `kept` words.

    The strategies work on `parameters`, in which each part that is more than half ones is
    complemented. Their `finds` are orbits that can be added to the kept words.
    """

    asked: Parameters
    options: SearchOptions
    bound: UpperBound
    wanted: int | None
    report: Report
    generators: Sequence[Generators] = ()
    """Of each group that the user has named."""
    watch: Callable[["SearchState"], None] = lambda _: None
    finds: Finds = field(default_factory=Finds)
    ending: str = ""
    """Why no strategy need go on, if there is such a reason short of the bound."""
    largest_under_group: bool = False
    interrupted: bool = False
    crash: str = ""

    def __post_init__(self) -> None:
        asked = self.asked
        self._heavy = [index for index, (w, n) in enumerate(asked.parts) if n >= w > n - w]
        weights = (n - w if i in self._heavy else w for i, (w, n) in enumerate(asked.parts))
        self.parameters = Parameters(asked.lengths, tuple(weights), asked.distance)
        self.room = min(limits.LISTED_WORDS, limits.LISTED_POSITIONS // max(1, asked.weight))
        self.rng = random.Random(self.options.seed)
        self.started = self.last_gain = now()
        self.deadline = self.started + self.options.time_limit
        self.best = Best(Code.from_supports(asked, []), {"engine": "none"})
        self.kept = np.zeros((0, self.parameters.weight), np.uint16)
        self._lock = threading.RLock()

    @property
    def size(self) -> int:
        return len(self.best.code)

    @property
    def enough(self) -> int:
        return min(self.bound.value, self.wanted or self.bound.value)

    @property
    def settled(self) -> bool:
        return self.size >= self.enough or (self.wanted or 0) > self.bound.value

    @property
    def may_construct(self) -> bool:
        """A named engine or group is a request to search with it, not to construct."""
        return self.options.engine == "auto" and not self.generators and not len(self.kept)

    @property
    def can_grow(self) -> bool:
        """Whether the heuristics can add a word. Asked for by name, they refuse long words."""
        is_too_long = self.asked.length > limits.SEARCHED_LENGTH and self.options.engine == "auto"
        return self.size < self.room and not is_too_long

    @cached_property
    def groups(self) -> list[Group]:
        """Listed late, since that takes a kernel."""
        return list(map(listed_group, self.generators))

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        """The deadline, Ctrl-C or a solver's death ends the block, and the best code stays."""
        try:
            with suppress(TimeoutError):
                yield
        except KeyboardInterrupt:
            self.interrupted = True
        except CrashError as error:
            self.crash = str(error)

    def has_time(self, stop: float) -> bool:
        """Whether a strategy whose turn ends at `stop` should take another step."""
        is_full = self.size == self.room
        return not self.settled and not is_full and now() < stop

    def keep(self, code: Code, made_by: Json) -> None:
        """Begin every later code with these words."""
        self.best = Best(code, made_by)
        self.kept = self._complemented(code).words

    def offer(self, best: Best) -> None:
        """Take a whole code for the asked parameters, which is of use only if no words are kept."""
        with self._lock:
            if self.asked.length <= limits.SEARCHED_LENGTH and 0 < len(best.code) < self.room:
                words = self._complemented(best.code).words
                self.finds.add(best.orbits or Orbits.single(words, self.asked.length))
            self._take(best)

    def offer_orbits(
        self, orbits: Orbits, engine: str = "tabu", lineage: Lineage | None = None
    ) -> None:
        """Take orbits that make a code together with the kept words."""
        with self._lock:
            self.finds.add(orbits, lineage)
            if min(len(self.kept) + orbits.size, self.room) > self.size:
                orbits = _cut(orbits, self.room - len(self.kept))
                words = np.vstack([self.kept, orbits.developed])
                made_by = {"engine": engine, "seed": self.options.seed, "group": str(orbits.group)}
                made_by["generators"] = orbits.group.notation()
                code = self._complemented(Code(self.parameters, words))
                self._take(Best(code, made_by, orbits=orbits))

    def go_on_under(self, group: Group) -> None:
        """Let the search under this group start from the best code, if the group preserves it."""
        words = self._complemented(self.best.code).words[len(self.kept) :]
        orbits = Orbits.through(words, group, self.parameters.weight)
        if orbits.size == len(words):
            self.offer_orbits(orbits)

    def announce(self, strategy: str) -> None:
        idle = now() - self.last_gain
        stage = f"{self.size:,} words, bound {self.bound.value:,}, last gain {idle:.0f} s ago"
        self.report(Progress(stage, engine=strategy))
        self.watch(self)

    def _take(self, best: Best) -> None:
        if len(best.code) > self.size:
            self.best, self.last_gain = best, now()

    def _complemented(self, code: Code) -> Code:
        if not self._heavy:
            return code
        parts = parts_of(code)
        for index in self._heavy:
            parts[index] = complemented(parts[index])
        return from_parts(parts, code.parameters.distance)


def _cut(orbits: Orbits, most: int) -> Orbits:
    """At most this many words. If that takes a cut, the group is lost."""
    if orbits.size <= most:
        return orbits
    needed = int(np.searchsorted(orbits.sizes.cumsum(), most)) + 1
    return Orbits.single(orbits[:needed].developed[:most], orbits.group.degree)
