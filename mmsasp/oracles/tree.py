"""Forests, in linear time for values of any size."""

from __future__ import annotations

from random import Random

from mmsasp.graph import Bundles
from mmsasp.oracles.method import Steps
from mmsasp.query import Answer, Query, groups
from mmsasp.search.forests import Forest, cover_cuts, packing_cuts, spanning_forest, subtrees


class TreeMethod:
    """Exact for one type, of goods or of chores. For several types of goods it can only say "yes".

    It then gives each smallest subtree that satisfies somebody to her (Bouveret, Cechlarova, Elkind, Igarashi and
    Peters 2017). That spoils at most one bundle of any other agent's partition, so it succeeds whenever no
    threshold exceeds its share. Higher thresholds are NP-hard even on a path, and are declined on failure.
    """

    name = "tree"

    def __init__(self) -> None:
        self._graph: object = None
        self._forest: Forest = []

    @staticmethod
    def applies(query: Query) -> bool:
        alike_chores = len(groups(query)) == 1 and max(query.weights[query.types[0]], default=0) <= 0
        return query.graph.is_forest and (not query.chores or alike_chores)

    def steps(self, query: Query) -> Steps:
        if self._graph is not query.graph:
            self._graph, self._forest = query.graph, spanning_forest(query.graph, range(query.graph.size), Random(0))
        yield 1
        agents, weights, threshold = len(query.types), query.weights[query.types[0]], query.thresholds[0]
        if len(groups(query)) > 1:
            return (yield from self._diminish(query))
        if query.chores:
            if threshold > min(weights, default=0):
                return Answer(False, rounds=1)
            tops = packing_cuts(self._forest, [-weight for weight in weights], -threshold)
            possible = len(tops) <= agents
        else:
            tops = cover_cuts(self._forest, weights, threshold)[:agents]
            possible = len(tops) == agents or threshold <= 0
        bundles = subtrees(self._forest, tops) + [[]] * (agents - len(tops)) if possible else None
        return Answer(possible, bundles, rounds=1)

    def _diminish(self, query: Query) -> Steps:
        waiting = [
            (threshold, [*query.weights[kind], 0], agents)
            for (kind, threshold), agents in groups(query).items()
            if threshold > 0
        ]
        tops: dict[int, int] = {}
        for step, (good, parent) in enumerate(self._forest):
            taker = next((agents for threshold, below, agents in waiting if agents and below[good] >= threshold), None)
            if taker:
                tops[taker.pop()] = good
            else:
                for _, below, _ in waiting:
                    below[parent] += below[good]
            if step % 256 == 0:
                yield 1
        if any(agents for _, _, agents in waiting):
            return Answer(None, reason="cannot decide thresholds above the shares of several types")
        served = dict(zip(tops, subtrees(self._forest, list(tops.values()))))
        bundles: Bundles = [served.get(agent, []) for agent in range(len(query.types))]
        return Answer(True, bundles, rounds=1)
