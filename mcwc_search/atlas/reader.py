"""Looking cells up in the shipped atlas, and in a user's folder on top of it."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from mcwc_search.atlas.lines import AtlasFile, Line
from mcwc_search.atlas.origins import origin_offer, sources_of, trivial_offer
from mcwc_search.certificates.upper_bounds import check_bound, read_bound
from mcwc_search.checks.method import CheckCost
from mcwc_search.checks.methods import METHODS
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.checks.words import check_code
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
# In these files a larger figure is better. In the others the figure is an upper bound.
_LARGER_IS_BETTER = ("codes", "effort")
# Checked codes are kept as the sources of others: up to this size, and so many of them.
_CACHED_POSITIONS, _CACHED_CODES = 300_000, 4_000
# Entries in one chain of derivations, which Python's stack must hold.
_DEPTH = 100
_NAME_LENGTH = 500


class DamagedEntryError(InvalidError):
    """An entry does not give what it states. The atlas has named it, and no longer uses it."""


class Atlas:
    """Of the lines that the folders have for a cell, the best that holds counts.

    >>> Atlas.open().offer(Cell(((8, 24),), 4)).size
    759
    """

    def __init__(self, folders: Iterable[Path], report: Report = silent) -> None:
        self.folders, self.report = list(folders), report
        self.damage: list[str] = []
        self._files: dict[str, list[AtlasFile]] = {}
        self._rejected: set[Line] = set()
        self._offers: dict[Cell, tuple[Line, Offer] | None] = {}
        self._users: dict[Cell, set[Cell]] = defaultdict(set)
        self._resolving: set[Line] = set()
        self._codes: dict[Line, Code] = {}
        self._bounds: dict[Line, UpperBound] = {}

    @classmethod
    def open(cls, results: Path | str | None = None, report: Report = silent) -> "Atlas":
        folders = [SHIPPED]
        if results is not None:
            if not Path(results).is_dir():
                raise InputError(f"there is no folder {results}")
            if (own := Path(results) / "atlas").resolve() != folders[0].resolve():
                folders.append(own)
        return cls(folders, report)

    @classmethod
    def of_lines(cls, lines: Iterable[Line]) -> "Atlas":
        """An atlas of these codes alone, for a worker that has no share in our disk."""
        atlas, file = cls([]), AtlasFile(Path())
        file.lines = {line.spec: line for line in lines}
        atlas._files["codes"] = [file]
        return atlas

    def files(self, kind: str) -> list[AtlasFile]:
        """Each file is read when it is first needed."""
        if kind not in self._files:
            small = kind not in _LARGER_IS_BETTER
            self._files[kind] = [
                AtlasFile(folder / f"{kind}.txt", small) for folder in self.folders
            ]
            for file in self._files[kind]:
                file.refresh()
                for message in file.damage:
                    self._name(message)
        return self._files[kind]

    def lines(self, kind: str, cell: Cell) -> list[Line]:
        """The best first."""
        spec, held = str(cell), self.files(kind)
        found = [file.lines[spec] for file in held if spec in file.lines]
        found = [line for line in found if line not in self._rejected]
        return sorted(found, key=lambda line: line.value, reverse=kind in _LARGER_IS_BETTER)

    def cells(self) -> Iterator[Cell]:
        """Each cell that has a line for a code."""
        for line in (line for file in self.files("codes") for line in file.lines.values()):
            with suppress(DamagedEntryError), self.blaming(line):
                yield Cell.of(Parameters.parse(line.spec))

    def stored(self, parts: Parts, u: int) -> Offer | None:
        """The entry's code, for the planner."""
        entry = self.entry(Cell(parts, u))
        return entry[1] if entry else None

    def offer(self, cell: Cell) -> Offer:
        """The entry's code, which is checked when it is built, or else a trivial one."""
        return self.stored(*cell) or trivial_offer(cell)

    def code(self, cell: Cell) -> Code | None:
        """The checked code of the best entry that holds."""
        return self.surviving(lambda: offer.build() if (offer := self.stored(*cell)) else None)

    def entry(self, cell: Cell) -> tuple[Line, Offer] | None:
        if cell not in self._offers:
            best = None
            for line in self.lines("codes", cell):
                if line not in self._resolving and (not best or line.value > best[1].size):
                    offer = self._resolved(cell, line)
                    if offer and (not best or offer.size > best[1].size):
                        best = line, offer
            self._offers[cell] = best
        return self._offers[cell]

    def ancestry(self, cells: Iterable[Cell]) -> dict[Cell, Line]:
        """The entries of these cells, and all that they draw on."""
        found, waiting = {}, list(cells)
        for cell in waiting:
            if cell not in found and (entry := self.entry(cell)):
                found[cell] = entry[0]
                waiting += sources_of(entry[0].record, cell)
        return found

    def bound(self, cell: Cell) -> UpperBound | None:
        """The stored bound, less any proof or factors. A user's is recomputed, if that is quick."""
        for line in self.lines("bounds", cell):
            with suppress(DamagedEntryError), self.blaming(line):
                if line not in self._bounds:
                    self._bounds[line] = _read_bound(line, cell)
                return self._bounds[line]
        return None

    def line_behind(self, cell: Cell, bound: UpperBound) -> Line:
        """The line of a stored bound, or of the one that its first steps lift."""
        steps = iter(bound.steps)
        while not (lines := self.lines("bounds", cell)):
            cell = Cell(next(steps).shorten(cell.parts), cell.u)
        return lines[0]

    def is_open(self, cell: Cell) -> bool:
        bound = self.bound(cell)
        return not bound or self.offer(cell).size < bound.value

    def has_planned(self, cell: Cell) -> bool:
        """Whether the cell has a bound, and a whole entry that has been compared with its plan."""
        if not self.lines("effort", cell) or not self.lines("bounds", cell):
            return False
        entry = self.entry(cell)
        return entry is not None and entry[1].size == self.lines("codes", cell)[0].value

    def surviving(self, work: Callable[[], T]) -> T:
        """Do the work again, without each entry that turns out to be damaged."""
        while True:
            try:
                return work()
            except DamagedEntryError:
                continue

    @contextmanager
    def blaming(self, line: Line) -> Iterator[None]:
        """A failure in the block is this line's, unless it was already laid to another."""
        try:
            yield
        except DamagedEntryError:
            raise
        except (InputError, InvalidError) as error:
            message = f"{line.place}: the entry for {line.spec} does not hold: {error}"
            self._name(message)
            self._rejected.add(line)
            self.forget()
            raise DamagedEntryError(message) from error

    def forget(self, cell: Cell | None = None) -> None:
        """Work out anew what this cell and those that draw on it offer; by default, all cells."""
        if cell is None:
            self._offers.clear()
            return
        self._offers.pop(cell, None)
        for user in self._users.pop(cell, ()):
            self.forget(user)

    def remember(self, line: Line, code: Code) -> None:
        """Keep a checked code."""
        if code.words.size <= _CACHED_POSITIONS:
            self._codes[line] = code
            if len(self._codes) > _CACHED_CODES:
                del self._codes[next(iter(self._codes))]

    def _name(self, message: str) -> None:
        if message not in self.damage:
            self.damage.append(message)
            self.report(Progress(message, notice=True))

    def _resolved(self, cell: Cell, line: Line) -> Offer | None:
        """While its sources are looked up the line itself is hidden, so no chain is a circle."""
        self._resolving.add(line)
        try:
            with self.blaming(line):
                if len(self._resolving) > _DEPTH:
                    raise InputError(f"it ends a chain of more than {_DEPTH} entries")
                record = line.record
                sources = {source: self.offer(source) for source in sources_of(record, cell)}
                offer = origin_offer(record, cell, line.value, sources)
        except DamagedEntryError:
            return None
        finally:
            self._resolving.remove(line)
        for source in sources:
            self._users[source].add(cell)
        witness = offer.witness and partial(self._witness, line, offer.size, offer.witness)
        # Here the text of a user's file enters every plan, table and certificate.
        name = printable(offer.name[:_NAME_LENGTH])
        build = partial(self._built, cell, line, offer)
        return offer._replace(name=name, build=build, witness=witness)

    def _built(self, cell: Cell, line: Line, offer: Offer) -> Code:
        if line in self._codes and len(self._codes[line]) >= offer.size:
            return self._codes[line]
        with self.blaming(line):
            code = checked_code(cell, offer)
        self.remember(line, code)
        return code

    def _witness(self, line: Line, size: int, make: Callable[[], Witness]) -> Witness:
        with self.blaming(line):
            witness = make()
            _require_size(witness.size, size)
        return witness


def is_shipped(line: Line) -> bool:
    return line.place.startswith(f"{SHIPPED}{os.sep}")


def _read_bound(line: Line, cell: Cell) -> UpperBound:
    record = line.record
    record.fields["value"] = line.value
    bound = read_bound(record)
    if not is_shipped(line):
        bound.remainder(cell.parameters)
        if bound.description.cost == CheckCost.QUICK:
            check_bound(cell.parameters, bound)
    return bound


def checked_code(cell: Cell, offer: Offer) -> Code:
    code = offer.build()
    if code.parameters.parts != list(cell.parts):
        code = restore(code, cell.parameters)
    code = replace(code, parameters=cell.parameters)
    _require_size(len(code), offer.size)
    check_code(code)
    return code


def _require_size(found: int, stated: int) -> None:
    if found < stated:
        raise InvalidError(f"it gives {found:,} words, not {stated:,}")


def open_atlas(spec: Parameters, results: Path | str | None, fresh: bool, report: Report) -> Atlas:
    """An empty atlas if none is wanted, or if the parameters have no word."""
    if fresh and results is not None:
        raise InputError("a fresh start uses no stored code, so it takes no results folder")
    atlas = Atlas.open(results, report)
    return Atlas([]) if fresh or any(w > n for w, n in spec.parts) else atlas
