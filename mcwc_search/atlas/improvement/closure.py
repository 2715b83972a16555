"""Carrying gains to other cells: codes by the derivations, and upper bounds by Johnson's steps."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from mcwc_search.atlas.improvement.editor import COUNTED_WORDS, Editor
from mcwc_search.atlas.origins import route_origin
from mcwc_search.atlas.upper_bounds import lifted_bound
from mcwc_search.checks.reasons import UpperBound
from mcwc_search.codes.derivations.routes import Route, short_routes
from mcwc_search.core.parts import Cell
from mcwc_search.core.progress import Progress

# A cut or shortened code may keep more than it promises. It is built and counted if the promise is
# this share of the size to beat. A lower share finds a little more, and takes longer.
_HOPEFUL_SHARE = 0.8


class Closure:
    """Keeps these cells closed under the derivations."""

    def __init__(self, editor: Editor, cells: Iterable[Cell]) -> None:
        self.editor, self.atlas, self.cells = editor, editor.atlas, list(dict.fromkeys(cells))

    @cached_property
    def _routes_from(self) -> dict[Cell, list[Route]]:
        found = defaultdict(list)
        for cell in filter(self.atlas.is_open, self.cells):
            for route in short_routes(cell):
                for source in dict.fromkeys(route.sources):
                    found[source].append(route)
        return found

    def spread_into(self, cells: Iterable[Cell]) -> None:
        """Also from the sources that have not grown, since these cells are new."""
        self.editor.unspread.update(
            s for c in cells for route in short_routes(c) for s in route.sources
        )
        self.spread()

    def spread(self) -> None:
        """Take the largest promise first, which spares building codes that are soon replaced."""
        waiting: list[tuple[int, int, Route]] = []
        pushed = 0
        while self.editor.unspread or waiting:
            for source in sorted(self.editor.unspread):
                for route in self._routes_from.get(source, ()):
                    heapq.heappush(waiting, (-self._promise(route), pushed := pushed + 1, route))
            self.editor.unspread.clear()
            if waiting and self._follow(heapq.heappop(waiting)[2]):
                self.atlas.report(Progress("deriving codes", pushed - len(waiting), pushed))
                self.editor.save_if_due()

    def spread_bounds(self, half_distances: Iterable[int]) -> None:
        """Shorter cells go first, so one pass is enough."""
        chosen, known = set(half_distances), dict[tuple[Cell, int], UpperBound | None]()
        for cell in sorted((c for c in self.cells if c.u in chosen), key=lambda c: c.length):
            own = self.atlas.bound(cell)
            if own and own.value > self.atlas.offer(cell).size:
                lifted = lifted_bound(self.atlas, cell, known)
                if lifted and lifted.value < own.value:
                    self.editor.put_bound(cell, lifted)

    def _promise(self, route: Route) -> int:
        return route.promise([self.atlas.offer(source).size for source in route.sources])

    def _follow(self, route: Route) -> bool:
        step, promise = route.steps[0], self._promise(route)
        size = self.atlas.offer(step.target).size
        if promise > size:
            return self.editor.propose(step.target, promise, route_origin(route))
        if not step.may_keep_more or promise < _HOPEFUL_SHARE * size:
            return False
        is_open = self.atlas.is_open(step.target)
        if is_open and size < self.atlas.offer(route.sources[0]).size <= COUNTED_WORDS:
            return self.editor.propose(step.target, promise, route_origin(route), count=True)
        return False
