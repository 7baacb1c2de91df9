"""Theorem 6: EXISTBUNDLES as a deterministic dynamic program over a tree decomposition.

Goods are eliminated one at a time. A table describes what can be done with the goods eliminated so far, as seen
from those that remain (`tables`), in rows that are packed into integers (`rows`). No agent has a name in it.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence

from mmsasp.core import tuning
from mmsasp.core.elimination import by_least_degree, in_order
from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Exact, Method, Setup, Steps
from mmsasp.core.query import Query, groups
from mmsasp.core.tuning import MEGABYTE
from mmsasp.core.verdict import Found, GaveUp, Refuted
from mmsasp.native.treewidth.rows import Rows
from mmsasp.native.treewidth.tables import History, Table, Tables

BEAMS = (3, 30, 300)  # rows kept per key in the narrow passes, which often find a "yes" early
LIGHT_WIDTH = 2  # up to this width and the next threshold, a full pass costs hardly more than a narrow one
LIGHT_THRESHOLD = 200
RACING_TABLE_MEMORY = 400 * MEGABYTE


class TreewidthMethod(Exact):
    """`order` is an elimination order, by default the minimum-degree one. `memory` limits the tables, in bytes."""

    name = "treewidth"

    def __init__(self, order: Sequence[int] | None, memory: int) -> None:
        self._order, self._memory = order, memory
        self._width = -1

    @classmethod
    def of(cls, setup: Setup) -> Method:
        quarter = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 4
        return cls(setup.order, RACING_TABLE_MEMORY if setup.racing else min(quarter, tuning.TABLE_MEMORY))

    def steps(self, query: Query, meter: Meter) -> Steps:
        """Narrow passes keep only the best rows, and often find a "yes" early.

        Rule "full pass": a pass that finds no row refutes only if its beam dropped none.
        """
        if self._width < 0:
            self._order = self._order or [good for good, _ in by_least_degree(query.graph)]
            self._width = max((len(scope) for _, scope in in_order(query.graph, self._order)), default=0)
        needy = {group: agents for group, agents in groups(query).items() if query.chores or group[1] > 0}
        if not needy:
            return Found([[] for _ in query.types])
        start = _peak_memory()
        beams = [None] if self._is_light(query) else [*BEAMS, None]
        for rounds, beam in enumerate(beams, 1):
            tables, left = Tables(Rows(query, needy), beam, meter), start + self._memory - _peak_memory()
            final = yield from within_memory(left, eliminate(query.graph, self._order or (), tables))
            if isinstance(final, GaveUp):
                return GaveUp(
                    f"stopped at width {self._width}: its tables need more than {self._memory // 2**20:,} MB of"
                    " memory; try --oracle auto or asp"
                )
            size = {"width": self._width, "rows": tables.made}
            for row, history in final.rows.get(((), ()), {}).items():
                if tables.rows.serves_all(row):
                    return Found(_read_off(query, list(needy.values()), history), size=size, rounds=rounds)
            if not tables.truncated:
                return Refuted("no row serves all agents", size=size, rounds=rounds)
        raise AssertionError("the last pass has no beam")

    def _is_light(self, query: Query) -> bool:
        """Whether a full pass costs hardly more than a narrow one."""
        small = self._width <= LIGHT_WIDTH and query.thresholds[0] < LIGHT_THRESHOLD
        return small and len(groups(query)) == 1 and not query.chores


def within_memory(most: int, run: Pausing[Table]) -> Pausing[Table | GaveUp]:
    """Give up once the process has grown by more than so many bytes."""
    ceiling = _peak_memory() + most
    while _peak_memory() <= ceiling:
        try:
            next(run)
        except StopIteration as finished:
            table: Table = finished.value
            return table
        yield
    return GaveUp("would need too much memory")


def eliminate(graph: Graph, order: Sequence[int], tables: Tables) -> Pausing[Table]:
    """The table of the whole graph, which has an empty scope."""
    turn = {good: index for index, good in enumerate(order)}
    waiting: dict[int | None, list[Table]] = {None: [tables.nothing()]}
    for good in order:
        table = tables.single(good)
        for other in sorted(waiting.pop(good, []), key=Table.size):
            table = yield from tables.join(table, other)
        for neighbour in graph.neighbours(good):
            if turn[neighbour] > turn[good]:
                table = yield from tables.join(table, tables.edge(good, neighbour), prune=False)
        table = yield from tables.forget(table, good)
        if not table.rows:
            return table
        waiting.setdefault(min(table.scope, key=turn.__getitem__, default=None), []).append(table)
    table, *others = waiting[None]
    for other in others:
        table = yield from tables.join(table, other)
    return table


def _read_off(query: Query, agents: list[list[int]], history: History) -> Bundles:
    """The allocation that a row's history stands for: the pieces that its edges span, with their owners."""
    edges, closed, stack = [], {}, [history]
    while stack:
        match stack.pop():
            case ("edge", u, v):
                edges.append((u, v))
            case ("bundle", good, group):
                closed[good] = group
            case (left, right):
                stack += left, right
    bundles: Bundles = [[] for _ in query.types]
    for piece in Graph.from_edges(query.graph.size, edges).components:
        for good in piece:
            if good in closed and agents[closed[good]]:
                bundles[agents[closed[good]].pop()] = piece
    return bundles


def _peak_memory() -> int:
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
