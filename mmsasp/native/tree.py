"""Forests, in linear time for values of any size."""

from __future__ import annotations

from random import Random

from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter
from mmsasp.core.method import Exact, Steps
from mmsasp.core.query import Query, groups
from mmsasp.core.verdict import Found, GaveUp, Refuted
from mmsasp.structure.forests import Forest, cover_cuts, packing_cuts, spanning_forest, subtrees


class TreeMethod(Exact):
    """Exact for one type, of goods or of chores. For several types of goods it can only say "yes".

    It then gives each smallest subtree that satisfies somebody to her (Bouveret, Cechlarova, Elkind, Igarashi and
    Peters 2017). That spoils at most one bundle of any other agent's partition, so it succeeds whenever no
    threshold exceeds its share. Higher thresholds are NP-hard even on a path, and are declined on failure.
    """

    name = "tree"
    is_polynomial = True

    def __init__(self) -> None:
        self._graph: object = None
        self._forest: Forest = []

    @classmethod
    def objection(cls, query: Query) -> str | None:
        if not query.graph.is_forest:
            return "the graph is not a forest"
        if query.chores and len(groups(query)) > 1:
            return "for chores it takes one type, so with several it finds only the shares"
        if query.chores and max(query.weights[query.types[0]], default=0) > 0:
            return "it takes no chores of positive value"
        return super().objection(query)

    def steps(self, query: Query, meter: Meter) -> Steps:
        if self._graph is not query.graph:
            self._graph, self._forest = query.graph, spanning_forest(query.graph, range(query.graph.size), Random(0))
        if meter.due(query.graph.size):
            yield
        agents, weights, threshold = len(query.types), query.weights[query.types[0]], query.thresholds[0]
        if len(groups(query)) > 1:
            return (yield from self._diminish(query, meter))
        if query.chores:
            if threshold > min(weights, default=0):
                return Refuted("worst chore", rounds=1)
            tops = packing_cuts(self._forest, [-weight for weight in weights], -threshold)
            if len(tops) > agents:
                return Refuted("heaviest children", rounds=1)
        else:
            tops = cover_cuts(self._forest, weights, threshold)[:agents]
            if len(tops) < agents and threshold > 0:
                return Refuted("lowest cut", rounds=1)
        return Found(subtrees(self._forest, tops) + [[]] * (agents - len(tops)), rounds=1)

    def _diminish(self, query: Query, meter: Meter) -> Steps:
        waiting = [
            (threshold, [*query.weights[kind], 0], agents)
            for (kind, threshold), agents in groups(query).items()
            if threshold > 0
        ]
        tops: dict[int, int] = {}
        for good, parent in self._forest:
            taker = next((agents for threshold, below, agents in waiting if agents and below[good] >= threshold), None)
            if taker:
                tops[taker.pop()] = good
            else:
                for _, below, _ in waiting:
                    below[parent] += below[good]
            if meter.due(4):
                yield
        if any(agents for _, _, agents in waiting):
            return GaveUp("cannot decide thresholds above the shares of several types")
        served = dict(zip(tops, subtrees(self._forest, list(tops.values()))))
        bundles: Bundles = [served.get(agent, []) for agent in range(len(query.types))]
        return Found(bundles, rounds=1)
