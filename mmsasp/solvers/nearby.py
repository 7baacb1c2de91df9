"""Has a solver look near its last model, by turns with the question itself. That is large neighbourhood search.

A *nearby* question is a narrower one, whose model is a step towards a witness. Every model is the solver's own. A "no"
to a nearby question means nothing, so only the solver's "no" to the question itself is ever passed on.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.meter import Meter, Pausing, within
from mmsasp.core.method import Reply, Setup, Steps
from mmsasp.core.query import Query, SumQuery, groups, is_plain
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Found, Refuted
from mmsasp.solvers.solver import Solver
from mmsasp.solvers.transfers import Transfers
from mmsasp.structure.matching import rematch
from mmsasp.translate.formulations.assign import Assign

LEAST_GOODS_PER_BUNDLE = 9  # smaller bundles have too few ways to trade
FIRST_CONFLICTS = 200  # of a solver's first slice
HEAD_START = 30 * MILLISECOND  # of whichever has answered more often lately
TRANSFER_WORK = 25 * MILLISECOND
ENCODING_WORK = 8 * MILLISECOND  # for a small question
MOST_FAVOUR, LEAST_FAVOUR = 4, 1 / 8
SIZE_AT_FULL_SPEED = 1000  # edges times agents; on a larger question, a conflict takes longer than it counts for
REPAIR_WORK, REPAIR_GROWTH = 5 * MILLISECOND, 1.12
MOST_GOODS_PER_TIGHT_BUNDLE = 12  # larger bundles get there sooner by transfers
SLACK_PARTS, TIGHT_CONFLICTS = 4096, 3000  # a tight threshold is one part in so many below the average
TRIES = 3  # nearby questions, for each turn of the question itself and for each number of free agents


def looks_nearby(setup: Setup) -> bool:
    """Only where the user wants the fastest way, and no search of mmsasp's own runs beside the solver."""
    return setup.choices.formulation == "auto" and not (setup.rival or setup.racing or setup.choices.fresh_calls)


class Nearby:
    """`solver` keeps what it learns from one restriction to the next. `second`, of its kind, gets small graphs.

    It pays only beside `assign`. The other formulations are picked for questions that have few models.
    """

    def __init__(self, solver: Solver, second: Solver, seed: int) -> None:
        self.name, self._solver, self._second, self._rng = solver.name, solver, second, Random(seed)
        self._last: Bundles = []
        self._tightened: set[int] = set()
        self._favour = 1.0
        """The work for nearby questions, per unit for the question itself. It follows their success."""

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        self._solver.assign_slice = self._solver.first_slice = 0
        if isinstance(query, SumQuery):
            return (yield from self._solver.steps(query, meter))
        self._solver.settled = list(query.restriction)[:-1]  # the self-reduction adds to its restrictions at the end
        before = self._solver.conflicts + self._second.conflicts
        reply = yield from self._aiming_higher(query, meter)
        has_large_bundles = is_plain(query) and 1 < len(query.types) <= query.graph.size / LEAST_GOODS_PER_BUNDLE
        if reply is None and has_large_bundles:
            self._solver.assign_slice = self._second.assign_slice = FIRST_CONFLICTS
            reply = yield from (self._repairing if query.restriction else self._balancing)(query, meter)
        elif reply is None:
            reply = yield from self._solver.steps(query, meter)
        if isinstance(reply, Found) and has_large_bundles:
            self._last = query.graph.absorb(reply.witness)
        return replace(reply, conflicts=self._solver.conflicts + self._second.conflicts - before)

    def _aiming_higher(self, query: Query, meter: Meter) -> Pausing[Reply | None]:
        """If a loose threshold resists, one near the average gets a try, once for each type.

        Slack can hide that the heavy goods must be dealt out evenly. With none, the caps on the bundles say so.
        """
        agents, kind = len(query.types), query.types[0]
        average = sum(query.weights[kind]) // agents
        tighter = replace(query, thresholds=(average - average // SLACK_PARTS,) * agents)
        is_loose = len(groups(query)) == 1 and 0 < query.thresholds[0] < tighter.thresholds[0]
        is_small = query.graph.size <= MOST_GOODS_PER_TIGHT_BUNDLE * agents
        if query.restriction or kind in self._tightened or not (is_loose and is_small and is_plain(query)):
            return None
        self._solver.assign_slice = FIRST_CONFLICTS
        reply = yield from self._briefly(query, meter, FIRST_CONFLICTS)
        if reply is None:
            self._tightened.add(kind)
            self._solver.first_slice = FIRST_CONFLICTS  # it must pause under any formulation
            found = yield from self._briefly(tighter, meter, TIGHT_CONFLICTS)
            reply = found if isinstance(found, Found) else None
        self._solver.assign_slice = self._solver.first_slice = 0
        return reply

    def _briefly(self, query: Query, meter: Meter, conflicts: int) -> Pausing[Reply | None]:
        """The solver's reply, or None at its first pause after so many conflicts."""
        stop, steps = self._solver.conflicts + conflicts, self._solver.steps(query, meter)
        while self._solver.conflicts < stop:
            try:
                next(steps)
            except StopIteration as finished:
                reply: Reply = finished.value
                return reply
            yield
        return None

    def _balancing(self, query: Query, meter: Meter) -> Steps:
        """The question itself, and a walk of transfers. The one that has had less work goes next."""
        slowness = 1 + min(query.graph.edge_count, 10 * query.graph.size) * len(query.types) / SIZE_AT_FULL_SPEED
        runs = [self._solver.steps(query, meter), self._walk(query, meter)]
        used = [0, -HEAD_START * self._favour * slowness] if self._favour > 1 else [-HEAD_START / self._favour, 0]
        while True:
            is_nearby, before = used[1] < used[0] and isinstance(self._solver.plan, Assign), meter.work
            try:
                next(runs[is_nearby])
            except StopIteration as finished:
                if used[1]:
                    self._credit(is_nearby)
                reply: Reply = finished.value
                return reply
            used[is_nearby] += (meter.work - before) * (1 / self._favour if is_nearby else slowness)
            yield

    def _walk(self, query: Query, meter: Meter) -> Pausing[Found[Bundles]]:
        transfers, rounds = Transfers(query, self._last, self._rng), 0
        while query.fault(transfers.bundles) is not None:
            if transfers.is_stuck:
                transfers = Transfers(query, [], self._rng)
            meter.add(ENCODING_WORK + 8 * query.graph.size + query.graph.edge_count)
            asked = self._second.steps(transfers.next_question(), meter)
            reply = yield from within(asked, meter, TRANSFER_WORK * (1 + transfers.failures))
            transfers.take(reply.witness if isinstance(reply, Found) else None)
            rounds += 1
            yield
        return Found(transfers.bundles, rounds=rounds, note="formulation assign, on coarser graphs")

    def _repairing(self, query: Query, meter: Meter) -> Steps:
        """In the self-reduction, the last model breaks just the newest restriction. So most agents can keep theirs."""
        *settled, (good, _) = query.restriction.items()
        last = rematch(replace(query, restriction=dict(settled)), self._last)
        work, turn, refuted = float(REPAIR_WORK), int(self._favour > 1), 0
        while last and isinstance(self._solver.plan, Assign):
            is_nearby = turn % (1 + TRIES if self._favour >= 1 else 2) > 0
            free = self._free_agents(query, last, good, 2 + refuted // TRIES) if is_nearby else range(len(last))
            kept = {held: frozenset([a]) for a, bundle in enumerate(last) if a not in free for held in bundle}
            narrower = replace(query, restriction={**kept, **query.restriction})
            reply = yield from within(self._solver.steps(narrower, meter), meter, work)
            if isinstance(reply, Found) or (reply is not None and not kept):
                if isinstance(reply, Found) or turn:
                    self._credit(bool(kept))
                return reply
            work, turn, refuted = work * REPAIR_GROWTH, turn + 1, refuted + isinstance(reply, Refuted)
        return (yield from self._solver.steps(query, meter))

    def _free_agents(self, query: Query, last: Bundles, good: int, least: int) -> set[int | None]:
        """Those on a way from `good` to an agent who may take it, and others near it, if that makes too few."""
        owner, allowed = {held: agent for agent, bundle in enumerate(last) for held in bundle}, query.restriction[good]
        takers = self._rng.choice([allowed, allowed, self._rng.choices(sorted(allowed, key=str) or [None])])
        tree, passed = list(_outwards(query.graph, good, self._rng)), {good: {owner.get(good)}}
        for before, here in tree:
            passed[here] = passed[before] | {owner.get(here)}
            if owner.get(here) in takers:
                break
        _, agents = passed.popitem()
        others = list(dict.fromkeys(owner.get(here) for _, here in tree if owner.get(here) not in agents))
        lacking = min(len(others), max(0, least - len(agents)))
        return agents.union(self._rng.sample(others[: lacking + 2], lacking))

    def _credit(self, was_nearby: bool) -> None:
        self._favour = min(MOST_FAVOUR, max(LEAST_FAVOUR, self._favour * (2 if was_nearby else 0.5)))


def _outwards(graph: Graph, root: int, rng: Random) -> Iterator[tuple[int, int]]:
    """The edges of a random breadth-first tree."""
    reached, seen = [root], {root}
    for before in reached:
        fresh = [here for here in graph.neighbours(before) if here not in seen]
        seen.update(fresh)
        for here in rng.sample(fresh, len(fresh)):
            reached.append(here)
            yield before, here
