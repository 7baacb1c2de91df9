"""Local search in the form of a method, so that it can race the exact ones. It only ever says "yes"."""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from random import Random

from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Found, GaveUp
from mmsasp.native.heuristics.maximin_search import Balancer

SECOND_SEARCH_RESTART = 300 * MILLISECOND  # in vain, before it starts anew; each next time it waits longer


class Finder:
    """`advance` takes a step of some search, and returns its work and any witness. `patience` is work too."""

    name = "search"

    def __init__(self, advance: Callable[[Query], tuple[int, Bundles | None]], patience: float = inf) -> None:
        self.advance, self._patience = advance, patience

    def steps(self, query: Query, meter: Meter) -> Pausing[Found[Bundles] | GaveUp]:
        while meter.work < self._patience:
            work, bundles = self.advance(query)
            meter.add(work)
            if bundles is not None:
                return Found(bundles)
            yield
        return GaveUp("found nothing")


class SecondSearch:
    """Advances a partition search of its own for one type's questions. Unlike the first, it starts anew when stuck."""

    def __init__(self, seed: int) -> None:
        self._rng = Random(f"second {seed}")
        self._last: tuple[Query, Balancer] | None = None
        self._idle, self._patience = 0, SECOND_SEARCH_RESTART

    def __call__(self, query: Query) -> tuple[int, Bundles | None]:
        if self._idle > self._patience:
            self._last, self._idle, self._patience = None, 0, self._patience * 3 // 2
        if self._last is None or (self._last[0] is not query and self._last[0].weights != query.weights):
            balancer = Balancer.afresh(query.graph, query.weights[0], len(query.types), query.chores, self._rng)
        else:
            balancer = self._last[1]
        self._last, level = (query, balancer), balancer.level
        work = balancer.step()
        self._idle = 0 if balancer.level > level else self._idle + work
        return work, balancer.best if balancer.level >= query.thresholds[0] else None
