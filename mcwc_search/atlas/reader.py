"""Looking cells up in the shipped atlas, and in a user's folder on top of it.

A line is not checked until it is used, since building every code would take far too long. When a
line then turns out to be false, `Atlas.blaming` names it, rejects it and raises
`DamagedEntryError`. `Atlas.surviving` catches that and does the work again, now without the line.
"""

import os
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from mcwc_search.atlas.lines import AtlasFile, Line
from mcwc_search.atlas.origins import origin_offer, sources_of, trivial_offer
from mcwc_search.certificates.upper_bounds import check_bound, read_bound
from mcwc_search.checks.method import CheckCost
from mcwc_search.checks.methods import METHODS
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.words import check_code
from mcwc_search.codes.constructions.distant import Shelf
from mcwc_search.codes.constructions.offer import Offer
from mcwc_search.codes.derivations.reduction import restore
from mcwc_search.core import files
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.errors import InputError, InvalidError
from mcwc_search.core.parameters import Parameters
from mcwc_search.core.parts import Cell, Parts
from mcwc_search.core.progress import Progress, Report, silent
from mcwc_search.core.text import printable

T = TypeVar("T")
SHIPPED = files.data_folder("results") / "atlas"

_PROOF_FILES = [method.long_proof.file for method in METHODS.values() if method.long_proof]
KINDS = ("codes", "bounds", *_PROOF_FILES, "effort")
"""The kinds of line. Each kind has its own file, such as codes.txt."""
# In these files a larger figure is better. In the others the figure is an upper bound.
_LARGER_IS_BETTER = ("codes", "effort")

# Checked codes are cached, since others are derived from them: this many, each up to this size.
_CACHED_CODES = 4_000
_CACHED_POSITIONS = 300_000
# The most entries in one chain of derivations, which Python's stack must hold.
_LONGEST_CHAIN = 100
_LONGEST_NAME = 500


class DamagedEntryError(InvalidError):
    """A line does not give what it states. The atlas has named it, and no longer uses it."""


class Entry(NamedTuple):
    """A cell's best line for a code, and the offer that the line makes."""

    line: Line
    offer: Offer


class Atlas:
    """Some atlas folders, read as one. For each cell, the best line that holds counts.

    Attributes:
        folders: The folders, of which `improve` writes to the last.
        damage: A message for each damaged line met so far. Each is also reported as a notice.

    >>> Atlas.open().offer(Cell(((8, 24),), 4)).size
    759
    """

    def __init__(self, folders: Iterable[Path], report: Report = silent) -> None:
        self.folders, self.report = list(folders), report
        self.damage: list[str] = []
        self._files: dict[str, list[AtlasFile]] = {}
        self._rejected: set[Line] = set()
        # What has been worked out so far.
        self._entries: dict[Cell, Entry | None] = {}
        self._codes: dict[Line, Code] = {}
        self._bounds: dict[Line, UpperBound] = {}
        self._shelf: Shelf | None = None
        # For each cell, the cells whose entries are derived from it.
        self._dependents: dict[Cell, set[Cell]] = defaultdict(set)
        # The lines whose sources are being looked up at this moment.
        self._resolving: set[Line] = set()

    @classmethod
    def open(cls, results: Path | str | None = None, report: Report = silent) -> "Atlas":
        """The shipped atlas, and on top of it the one in the folder `results`, if that is given."""
        if results is None:
            return cls([SHIPPED], report)
        if not Path(results).is_dir():
            raise InputError(f"there is no folder {results}")
        own = Path(results) / "atlas"
        is_the_shipped_one = own.resolve() == SHIPPED.resolve()
        return cls([SHIPPED] if is_the_shipped_one else [SHIPPED, own], report)

    @classmethod
    def of_lines(cls, lines: Iterable[Line]) -> "Atlas":
        """An atlas of these codes alone, for a worker that cannot read our disk."""
        file = AtlasFile(Path())
        file.lines = {line.spec: line for line in lines}
        atlas = cls([])
        atlas._files["codes"] = [file]
        return atlas

    # The lines.

    def files(self, kind: str) -> list[AtlasFile]:
        """The file of this kind in each folder. They are read when they are first needed."""
        if kind not in self._files:
            prefers_small = kind not in _LARGER_IS_BETTER
            paths = [folder / f"{kind}.txt" for folder in self.folders]
            self._files[kind] = [AtlasFile(path, prefers_small) for path in paths]
            for file in self._files[kind]:
                file.refresh()
                for message in file.damage:
                    self._report_damage(message)
        return self._files[kind]

    def lines(self, kind: str, cell: Cell) -> list[Line]:
        """The cell's lines of this kind that have not been rejected, with the best first."""
        spec = str(cell)
        found = [file.lines[spec] for file in self.files(kind) if spec in file.lines]
        usable = [line for line in found if line not in self._rejected]
        return sorted(usable, key=lambda line: line.value, reverse=kind in _LARGER_IS_BETTER)

    def cells(self) -> Iterator[Cell]:
        """The cell of each line for a code."""
        return (cell for cell, _ in self._stated_sizes())

    def _stated_sizes(self) -> Iterator[tuple[Cell, int]]:
        for file in self.files("codes"):
            for line in file.lines.values():
                try:
                    yield _cell_named(line.spec), line.value
                except InputError as error:
                    self._reject(line, error)

    # The codes.

    @property
    def shelf(self) -> Shelf:
        """All entries, for the planner to carry to cells that are far from them."""
        if self._shelf is None:
            self._shelf = Shelf(self._stated_sizes(), lambda cell: self.stored(*cell))
        return self._shelf

    def entry(self, cell: Cell) -> Entry | None:
        if cell not in self._entries:
            self._entries[cell] = self._best_entry(cell)
        return self._entries[cell]

    def stored(self, parts: Parts, u: int) -> Offer | None:
        """The entry's offer, or None. The planner takes this method as its source of codes."""
        entry = self.entry(Cell(parts, u))
        return entry.offer if entry else None

    def offer(self, cell: Cell) -> Offer:
        """The entry's offer, whose code is checked when it is built, or else a trivial offer."""
        return self.stored(*cell) or trivial_offer(cell)

    def code(self, cell: Cell) -> Code | None:
        """The checked code of the best entry that holds, if there is one."""

        def build() -> Code | None:
            offer = self.stored(*cell)
            return offer.build() if offer else None

        return self.surviving(build)

    def ancestry(self, cells: Iterable[Cell]) -> dict[Cell, Line]:
        """The lines that are needed to build these cells: their entries, and all their sources."""
        found = {}
        waiting = deque(cells)
        while waiting:
            cell = waiting.popleft()
            entry = self.entry(cell)
            if entry and cell not in found:
                found[cell] = entry.line
                waiting.extend(sources_of(entry.line.record, cell))
        return found

    def remember(self, line: Line, code: Code) -> None:
        """Cache the line's checked code, unless it is large."""
        if code.words.size > _CACHED_POSITIONS:
            return
        self._codes[line] = code
        if len(self._codes) > _CACHED_CODES:
            oldest = next(iter(self._codes))
            del self._codes[oldest]

    def forget(self, cell: Cell | None = None) -> None:
        """Have the entries of this cell and its dependents worked out anew; by default, of all."""
        if cell is None:
            self._entries.clear()
            self._shelf = None
            return
        self._entries.pop(cell, None)
        for dependent in self._dependents.pop(cell, ()):
            self.forget(dependent)

    # The upper bounds.

    def bound(self, cell: Cell) -> UpperBound | None:
        """The cell's stored bound, without any long proof.

        A shipped bound is trusted here. One from a user's folder is recomputed if that is quick.
        """
        for line in self.lines("bounds", cell):
            with suppress(DamagedEntryError), self.blaming(line):
                if line not in self._bounds:
                    self._bounds[line] = _read_bound(line, cell)
                return self._bounds[line]
        return None

    def line_behind(self, cell: Cell, bound: UpperBound) -> Line:
        """The line that a bound comes from: the cell's own, or the first that its steps lead to."""
        steps = iter(bound.steps)
        while not self.lines("bounds", cell):
            cell = Cell(next(steps).shorten(cell.parts), cell.u)
        return self.lines("bounds", cell)[0]

    def is_open(self, cell: Cell) -> bool:
        """Whether the cell's code is smaller than its stored bound, or it has no such bound."""
        bound = self.bound(cell)
        return bound is None or self.offer(cell).size < bound.value

    def has_planned(self, cell: Cell) -> bool:
        """Whether the stored figures are known to be as good as the planner and the finders give.

        `improve` writes a cell's first line of effort once it has compared them. The entry must
        also still give the size that it states, which it may not if one of its sources is damaged.
        """
        if not self.lines("effort", cell) or not self.lines("bounds", cell):
            return False
        entry = self.entry(cell)
        return entry is not None and entry.offer.size == self.lines("codes", cell)[0].value

    # Damaged lines.

    @contextmanager
    def blaming(self, line: Line) -> Iterator[None]:
        """If the block fails, name and reject this line, unless another was blamed already."""
        try:
            yield
        except DamagedEntryError:
            raise
        except (InputError, InvalidError) as error:
            raise DamagedEntryError(self._reject(line, error)) from error

    def _reject(self, line: Line, error: Exception) -> str:
        """Use the line no more. Report why, and return that message."""
        message = f"{line.place}: the entry for {line.spec} does not hold: {error}"
        self._report_damage(message)
        self._rejected.add(line)
        self.forget()
        return message

    def surviving(self, work: Callable[[], T]) -> T:
        """Do the work, and start it again whenever it meets a damaged line, which is then gone."""
        while True:
            with suppress(DamagedEntryError):
                return work()

    def _report_damage(self, message: str) -> None:
        if message not in self.damage:
            self.damage.append(message)
            self.report(Progress(message, notice=True))

    # From a line to its offer.

    def _best_entry(self, cell: Cell) -> Entry | None:
        """A line may offer less than it states, so a later line can still turn out the best."""
        best = None
        for line in self.lines("codes", cell):
            # A line is hidden while its own sources are looked up, so that no chain is a circle.
            if line in self._resolving:
                continue
            if best and line.value <= best.offer.size:
                break
            offer = self._checking_offer(cell, line)
            if offer and (best is None or offer.size > best.offer.size):
                best = Entry(line, offer)
        return best

    def _checking_offer(self, cell: Cell, line: Line) -> Offer | None:
        """The line's offer, made to check its code when that is built. None if it is damaged."""
        self._resolving.add(line)
        try:
            with self.blaming(line):
                if len(self._resolving) > _LONGEST_CHAIN:
                    raise InputError(f"it ends a chain of more than {_LONGEST_CHAIN} entries")
                record = line.record
                sources = {source: self.offer(source) for source in sources_of(record, cell)}
                offer = origin_offer(record, cell, line.value, sources)
        except DamagedEntryError:
            return None
        finally:
            self._resolving.remove(line)
        for source in sources:
            self._dependents[source].add(cell)
        witness = None
        if offer.witness:
            witness = partial(self._witness_of_size, line, offer.size, offer.witness)
        return offer._replace(
            # The name may come from a user's file, and goes into plans, tables and certificates.
            name=printable(offer.name[:_LONGEST_NAME]),
            build=partial(self._built, cell, line, offer),
            witness=witness,
        )

    def _built(self, cell: Cell, line: Line, offer: Offer) -> Code:
        if line in self._codes and len(self._codes[line]) >= offer.size:
            return self._codes[line]
        with self.blaming(line):
            code = checked_code(cell, offer)
        self.remember(line, code)
        return code

    def _witness_of_size(self, line: Line, size: int, make: Callable[[], Witness]) -> Witness:
        with self.blaming(line):
            witness = make()
            _require_size(witness.size, size)
        return witness


def open_atlas(spec: Parameters, results: Path | str | None, fresh: bool, report: Report) -> Atlas:
    """The atlas for one question. It is empty if `fresh`, or if the parameters allow no word."""
    if fresh and results is not None:
        raise InputError("a fresh start uses no stored code, so it takes no results folder")
    # This refuses a missing folder, even where the atlas is then of no use.
    atlas = Atlas.open(results, report)
    has_no_word = any(w > n for w, n in spec.parts)
    return Atlas([]) if fresh or has_no_word else atlas


def is_shipped(line: Line) -> bool:
    return line.place.startswith(f"{SHIPPED}{os.sep}")


def checked_code(cell: Cell, offer: Offer) -> Code:
    """Build the offer's code for this cell, and check its size and its words."""
    code = offer.build()
    # An offer may build its code on shorter parts than the cell has.
    if code.parameters.parts != list(cell.parts):
        code = restore(code, cell.parameters)
    code = replace(code, parameters=cell.parameters)
    _require_size(len(code), offer.size)
    check_code(code)
    return code


@lru_cache(maxsize=16_384)
def _cell_named(spec: str) -> Cell:
    return Cell.of(Parameters.parse(spec))


def _require_size(found: int, stated: int) -> None:
    if found < stated:
        raise InvalidError(f"it gives {found:,} words, not {stated:,}")


def _read_bound(line: Line, cell: Cell) -> UpperBound:
    # The line's object is a certificate's `upper_bound`, but for the value.
    record = line.record
    record.fields["value"] = line.value
    bound = read_bound(record)
    if is_shipped(line):
        return bound
    if bound.description.cost == CheckCost.QUICK:
        check_bound(cell.parameters, bound)
    else:
        # At least the steps must be possible, since callers follow them.
        bound.remainder(cell.parameters)
    return bound
