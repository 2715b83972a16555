"""Adding to the atlas's last folder. A code gets in only if it is checked, and larger."""

import time
from collections.abc import Sequence

from mcwc_search.atlas.lines import Line, packed
from mcwc_search.atlas.origins import origin_offer, origins_for, sources_of, with_findings
from mcwc_search.atlas.reader import KINDS, Atlas, checked_code
from mcwc_search.atlas.stored_codes import orbits_origin, witness_origin
from mcwc_search.certificates.upper_bounds import bound_json
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.constructions.offer import Offer, can_certify, can_list, summary
from mcwc_search.core import files
from mcwc_search.core.code import Code
from mcwc_search.core.compact.witness import Witness
from mcwc_search.core.parts import Cell
from mcwc_search.core.permutations import Permutation
from mcwc_search.core.records import Json
from mcwc_search.core.sharing import locked

# A derivation that keeps more than its promise is stored as words, up to so many: they take room.
COUNTED_WORDS = 3_000
# Work that can be done again is saved at this interval, in seconds. A find is saved at once.
_SAVE_INTERVAL = 5


class Editor:
    """`grown` has the cells with a larger code, and their sizes before; `lowered`, a new bound."""

    def __init__(self, atlas: Atlas) -> None:
        self.atlas, self.folder = atlas, atlas.folders[-1]
        files.make_folder(self.folder)
        files.require_writable(self.folder / "any")
        files.remove_stale_partials(self.folder)
        self.grown: dict[Cell, int] = {}
        self.lowered: set[Cell] = set()
        self.unspread: set[Cell] = set()
        """The cells whose gains have not yet been carried to their neighbours."""
        self._unsaved: list[tuple[str, Cell, Line]] = []
        self._saved_at = time.monotonic()

    def propose(self, cell: Cell, size: int, origin: Json, count: bool = False) -> bool:
        """Build and check the origin's code, and keep it if it is larger than the entry's.

        With `count`, it is built even if `size` is no gain, since it may well have more words.
        """
        return self.atlas.surviving(lambda: self._propose(cell, size, origin, count))

    def adopt(self, cell: Cell, offer: Offer) -> None:
        """Keep a planned code, after the codes that it is made from."""
        if offer.size <= self.atlas.offer(cell).size or not can_certify(offer, cell.parameters):
            return
        for source in offer.sources:
            self.adopt(*source)
        for origin in origins_for(cell, offer):
            if self._promise(cell, offer.size, origin) >= offer.size:
                self.propose(cell, offer.size, origin)
                break
        if self.atlas.offer(cell).size < offer.size <= COUNTED_WORDS:
            code = checked_code(cell, offer)
            self.propose(cell, len(code), orbits_origin(code, summary(offer)))

    def put(self, kind: str, cell: Cell, line: Line) -> bool:
        """Take a line that has been checked, if it is better than the one that we have."""
        if taken := self._admit(kind, cell, line):
            self._unsaved.append((kind, cell, line))
        return taken

    def put_bound(self, cell: Cell, bound: UpperBound) -> bool:
        """Keep a bound if it is the best so far. Any long proof goes to its own file."""
        self._put_long_proof(cell, bound)
        reason = bound_json(bound.without_proof())
        del reason["value"]
        if taken := self.put("bounds", cell, Line.of(cell, bound.value, reason)):
            self.lowered.add(cell)
        return taken

    def save(self) -> None:
        """Under the lock, read what other runs have written, and add what is still better."""
        if not self._unsaved:
            return
        with locked(self.folder / ".lock"):
            for kind in KINDS:
                if ours := [(cell, line) for own, cell, line in self._unsaved if own == kind]:
                    file = self.atlas.files(kind)[-1]
                    if file.refresh():
                        self.atlas.forget()
                        for cell, line in ours:
                            self._admit(kind, cell, line)
                    file.write()
        self._unsaved, self._saved_at = [], time.monotonic()

    def save_if_due(self) -> None:
        if time.monotonic() > self._saved_at + _SAVE_INTERVAL:
            self.save()

    def _put_long_proof(self, cell: Cell, bound: UpperBound) -> None:
        """A proof is filed under the cell that is left after the bound's Johnson steps."""
        long_proof = bound.description.long_proof
        if long_proof is None or bound.lacks_proof:
            return
        shortened = Cell.of(bound.remainder(cell.parameters))
        proved = bound.value
        for step in bound.steps:
            proved = step.undo_lift(proved)
        fields = {long_proof.field: packed(long_proof.to_text(bound.evidence))}
        self.put(long_proof.file, shortened, Line.of(shortened, proved, fields))

    def _drafted(self, cell: Cell, line: Line) -> Offer:
        sources = {source: self.atlas.offer(source) for source in sources_of(line.record, cell)}
        return origin_offer(line.record, cell, line.value, sources)

    def _promise(self, cell: Cell, size: int, origin: Json) -> int:
        return self._drafted(cell, Line.of(cell, size, origin)).size

    def _propose(self, cell: Cell, size: int, origin: Json, count: bool) -> bool:
        before = self.atlas.offer(cell).size
        offer = self._drafted(cell, Line.of(cell, size, origin))
        if (offer.size <= before and not count) or not can_certify(offer, cell.parameters):
            return False
        origin = with_findings(Line.of(cell, size, origin).record, cell, self.atlas.offer)
        offer = self._drafted(cell, Line.of(cell, size, origin))
        code = offer.build()
        if len(code) <= before:
            return False
        code = checked_code(cell, offer._replace(build=lambda: code))
        line = Line.of(cell, offer.size, origin)
        # Only a promise stays true when a source is replaced, so any surplus needs the words.
        if len(code) <= COUNTED_WORDS and (len(code) > offer.size or self._is_circular(cell, line)):
            line = Line.of(cell, len(code), orbits_origin(code, _lasting_name(offer)))
        if taken := self.put("codes", cell, line):
            self.atlas.remember(line, code)
            self.grown.setdefault(cell, before)
            self.unspread.add(cell)
        return taken

    def _is_circular(self, cell: Cell, line: Line) -> bool:
        sources = sources_of(line.record, cell)
        return cell in sources or cell in self.atlas.ancestry(sources)

    def _admit(self, kind: str, cell: Cell, line: Line) -> bool:
        file, rivals = self.atlas.files(kind)[-1], self.atlas.lines(kind, cell)
        if kind == "codes":
            entry = self.atlas.entry(cell)
            if (entry and line.value <= entry[1].size) or self._is_circular(cell, line):
                return False
            self.atlas.forget(cell)
        elif rivals and not file.is_better(line, rivals[0]):
            return False
        file.put(line)
        return True


def _lasting_name(offer: Offer) -> str:
    """A name that stays true when the sources are replaced."""
    drawn = " and ".join(f"{source.size:,} words for {cell}" for cell, source in offer.sources)
    return f"stored words, from {drawn}: {offer.name}" if drawn else offer.name


def found_origin(
    code: Code, name: str, generators: Sequence[Permutation], witness: Witness | None
) -> Json:
    """The shorter of the two ways to store a code that is on its reduced parts."""
    origins = [witness_origin(witness, name)] if witness else []
    if not origins or can_list(len(code), code.parameters):
        origins.append(orbits_origin(code, name, generators))
    return min(origins, key=lambda origin: len(str(origin)))
