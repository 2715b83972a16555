"""Carrying gains to other cells: codes by the derivations, and upper bounds by Johnson steps.

A *route* is a short chain of derivations from one or two source cells to a target cell. Its
*promise* is the size that it guarantees there, given the sizes of the sources' codes.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from mcwc_search.atlas.improvement.editor import COUNTED_WORDS, Editor
from mcwc_search.atlas.origins import route_origin
from mcwc_search.atlas.upper_bounds import LiftingCache, lifted_bound
from mcwc_search.codes.derivations.routes import Route, short_routes
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress

# Some derivations, such as shortening, may keep more words than they promise. Their code is built
# and counted if the promise is at least this share of the size to beat. A lower share would find
# a little more, and take longer.
_HOPEFUL_SHARE = 0.8


class Closure:
    """Keeps these cells closed under the derivations: no route gives one of them a larger code."""

    def __init__(self, editor: Editor, cells: Iterable[Cell]) -> None:
        self.editor, self.atlas = editor, editor.atlas
        self.cells = list(dict.fromkeys(cells))

    def spread(self) -> None:
        """Follow the routes from each cell whose code has grown, and from each that grows by that.

        The largest promise goes first, which spares building codes that would soon be replaced.
        """
        # A heap, in which routes of equal promise keep the order in which they were added.
        waiting: list[tuple[int, int, Route]] = []
        added = 0
        while True:
            for source in sorted(self.editor.unspread):
                for route in self._routes_from.get(source, ()):
                    added += 1
                    heapq.heappush(waiting, (-self._promise(route), added, route))
            self.editor.unspread.clear()
            if not waiting:
                return
            _, _, route = heapq.heappop(waiting)
            if self._follow(route):
                self.atlas.report(Progress("deriving codes", added - len(waiting), added))
                self.editor.save_if_due()

    def spread_into(self, new_cells: Iterable[Cell]) -> None:
        """Follow the routes into some new cells, even from sources whose codes have not grown."""
        for cell in new_cells:
            for route in short_routes(cell):
                self.editor.unspread.update(route.sources)
        self.spread()

    def spread_bounds(self, half_distances: Iterable[int]) -> None:
        """Lower the bounds of the open cells at these half distances, by Johnson steps."""
        chosen = set(half_distances)
        cells = [cell for cell in self.cells if cell.u in chosen]
        cache: LiftingCache = {}
        # A step leads to a shorter cell. With the shorter ones first, one pass is enough.
        for cell in sorted(cells, key=lambda cell: cell.length):
            stored = self.atlas.bound(cell)
            if stored and stored.value > self.atlas.offer(cell).size:
                lifted = lifted_bound(self.atlas, cell, cache)
                if lifted and lifted.value < stored.value:
                    self.editor.put_bound(cell, lifted)

    @cached_property
    def _routes_from(self) -> dict[Cell, list[Route]]:
        """The routes into the open cells, listed under each of their sources."""
        routes = defaultdict(list)
        for cell in filter(self.atlas.is_open, self.cells):
            for route in short_routes(cell):
                for source in dict.fromkeys(route.sources):
                    routes[source].append(route)
        return routes

    def _promise(self, route: Route) -> int:
        return route.promise([self.atlas.offer(source).size for source in route.sources])

    def _follow(self, route: Route) -> bool:
        """Build the route's code if it may be a gain. Return whether it was one."""
        final_step = route.steps[0]
        target = final_step.target
        promise, size_to_beat = self._promise(route), self.atlas.offer(target).size
        if promise > size_to_beat:
            return self.editor.propose(target, promise, route_origin(route))
        is_hopeful = final_step.may_keep_more and promise >= _HOPEFUL_SHARE * size_to_beat
        if not is_hopeful or not self.atlas.is_open(target):
            return False
        # The result has no more words than its source, and would have to be stored as words.
        source_size = self.atlas.offer(route.sources[0]).size
        if size_to_beat < source_size <= COUNTED_WORDS:
            return self.editor.propose(target, promise, route_origin(route), count=True)
        return False
