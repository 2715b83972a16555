"""Adding lines to the atlas's last folder. A code gets in only if it is checked, and is larger.

New lines count at once in this process, and reach the files at the next `save`. Other runs may be
writing to the same folder, so saving merges with what they have written.
"""

import time
from collections import defaultdict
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

# A code with more words than its origin promises is stored as its words, up to this many.
COUNTED_WORDS = 3_000
# Work that could be done again is saved at this interval. A code from a search is saved at once.
_SECONDS_BETWEEN_SAVES = 5


class Editor:
    """Takes the gains of one run.

    Attributes:
        grown: The cells that have a larger code, each with its size before the run.
        lowered: The cells that have a new upper bound.
        unspread: The cells whose larger code has not yet been carried to their neighbours.
    """

    def __init__(self, atlas: Atlas) -> None:
        self.atlas, self.folder = atlas, atlas.folders[-1]
        files.make_folder(self.folder)
        # Fail now, and not after hours of search, if no file can be made there.
        files.require_writable(self.folder / "any")
        files.remove_stale_partials(self.folder)
        self.grown: dict[Cell, int] = {}
        self.lowered: set[Cell] = set()
        self.unspread: set[Cell] = set()
        self._unsaved: dict[str, list[tuple[Cell, Line]]] = defaultdict(list)
        self._saved_at = time.monotonic()

    def propose(self, cell: Cell, size: int, origin: Json, count: bool = False) -> bool:
        """Build and check the origin's code, and keep it if it is larger. Return whether it was.

        With `count`, it is built even if `size` is no gain, since it may well have more words.
        """
        return self.atlas.surviving(lambda: self._propose(cell, size, origin, count))

    def adopt(self, cell: Cell, offer: Offer) -> None:
        """Keep a code from the planner if it is larger, and first those that it is made from."""
        if offer.size <= self.atlas.offer(cell).size or not can_certify(offer, cell.parameters):
            return
        for source_cell, source_offer in offer.sources:
            self.adopt(source_cell, source_offer)
        for origin in origins_for(cell, offer):
            if self._offer_of(cell, Line.of(cell, offer.size, origin)).size >= offer.size:
                self.propose(cell, offer.size, origin)
                break
        # If no origin has given the code again, store its words.
        if self.atlas.offer(cell).size < offer.size and can_list(offer.size, cell.parameters):
            code = checked_code(cell, offer)
            self.propose(cell, len(code), orbits_origin(code, summary(offer)))

    def put(self, kind: str, cell: Cell, line: Line) -> bool:
        """Keep a line, without checking it, if it is the best so far. Return whether it was."""
        is_kept = self._admit(kind, cell, line)
        if is_kept:
            self._unsaved[kind].append((cell, line))
        return is_kept

    def put_bound(self, cell: Cell, bound: UpperBound) -> bool:
        """Keep a bound if it is the best so far. Any long proof goes to its own file."""
        self._put_long_proof(cell, bound)
        reason = bound_json(bound.without_proof())
        # The value is the figure of the line.
        del reason["value"]
        is_kept = self.put("bounds", cell, Line.of(cell, bound.value, reason))
        if is_kept:
            self.lowered.add(cell)
        return is_kept

    def save(self) -> None:
        if not self._unsaved:
            return
        with locked(self.folder / ".lock"):
            for kind in KINDS:
                if kind in self._unsaved:
                    self._save_file(kind)
        self._unsaved.clear()
        self._saved_at = time.monotonic()

    def save_if_due(self) -> None:
        if time.monotonic() > self._saved_at + _SECONDS_BETWEEN_SAVES:
            self.save()

    def _save_file(self, kind: str) -> None:
        file = self.atlas.files(kind)[-1]
        if file.refresh():
            # Another run has written the file. Add those of our lines that are still the best.
            self.atlas.forget()
            for cell, line in self._unsaved[kind]:
                self._admit(kind, cell, line)
        file.write()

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

    def _offer_of(self, cell: Cell, line: Line) -> Offer:
        """What the line would offer as an entry, from the present codes of its sources."""
        record = line.record
        sources = {source: self.atlas.offer(source) for source in sources_of(record, cell)}
        return origin_offer(record, cell, line.value, sources)

    def _propose(self, cell: Cell, size: int, origin: Json, count: bool) -> bool:
        size_before = self.atlas.offer(cell).size
        draft = Line.of(cell, size, origin)
        offer = self._offer_of(cell, draft)
        may_be_larger = offer.size > size_before or count
        if not may_be_larger or not can_certify(offer, cell.parameters):
            return False

        # Make any search that the origin needs now, and build the code as a reader will.
        origin = with_findings(draft.record, cell, self.atlas.offer)
        offer = self._offer_of(cell, Line.of(cell, size, origin))
        unchecked = offer.build()
        if len(unchecked) <= size_before:
            return False
        code = checked_code(cell, offer._replace(build=lambda: unchecked))

        # A line may state only what its origin promises, since a source can be replaced by another
        # code. So to keep any further words, or to avoid a circle, we store the words themselves.
        line = Line.of(cell, offer.size, origin)
        if len(code) <= COUNTED_WORDS and (len(code) > offer.size or self._is_circular(cell, line)):
            line = Line.of(cell, len(code), orbits_origin(code, _lasting_name(offer)))
        if not self.put("codes", cell, line):
            return False
        self.atlas.remember(line, code)
        self.grown.setdefault(cell, size_before)
        self.unspread.add(cell)
        return True

    def _is_circular(self, cell: Cell, line: Line) -> bool:
        """Whether the line is derived, directly or not, from the cell's own code."""
        sources = sources_of(line.record, cell)
        return cell in sources or cell in self.atlas.ancestry(sources)

    def _admit(self, kind: str, cell: Cell, line: Line) -> bool:
        """Put the line into our copy of its file, if it beats what all the folders have."""
        file = self.atlas.files(kind)[-1]
        if kind == "codes":
            # What counts is the size that the entry gives, which may be less than it states.
            entry = self.atlas.entry(cell)
            if (entry and line.value <= entry.offer.size) or self._is_circular(cell, line):
                return False
            self.atlas.forget(cell)
            self.atlas.shelf.add(cell, line.value)
        else:
            rivals = self.atlas.lines(kind, cell)
            if rivals and not file.is_better(line, rivals[0]):
                return False
        file.put(line)
        return True


def _lasting_name(offer: Offer) -> str:
    """A name for the offer's words that stays true when the entries of its sources change."""
    if not offer.sources:
        return offer.name
    sources = " and ".join(f"{source.size:,} words for {cell}" for cell, source in offer.sources)
    return f"stored words, from {sources}: {offer.name}"


def found_origin(
    code: Code, name: str, generators: Sequence[Permutation], witness: Witness | None
) -> Json:
    """An origin for a code on reduced parts: its witness or its orbits, whichever is shorter."""
    if witness is None:
        return orbits_origin(code, name, generators)
    origins = [witness_origin(witness, name)]
    if can_list(len(code), code.parameters):
        origins.append(orbits_origin(code, name, generators))
    return min(origins, key=lambda origin: len(str(origin)))
