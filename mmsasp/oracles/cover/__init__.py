"""Goods, few to a bundle: list the bundles worth considering, then pack them as in an exact cover.

With one type, all bundles together can waste no more than the *slack*, total - agents x threshold. So a bundle's
value lies in a window that narrows as the threshold rises, and the list is shortest where solvers are slowest.
"""

from __future__ import annotations

from collections.abc import Generator

from mmsasp.graph import Bundles
from mmsasp.oracles.cover.listing import Listed, list_bundles
from mmsasp.oracles.cover.packing import Candidate, Packing
from mmsasp.oracles.method import Steps
from mmsasp.query import Answer, Query, groups
from mmsasp.search.kernel import Kernel, shrink
from mmsasp.search.masks import MaskGraph, members

MOST_GOODS = 600
"""The packing recurses once per good at most."""
_TOO_MANY = Answer(None, reason="would have to list too many bundles")


class CoverMethod:
    name = "cover"

    def __init__(self) -> None:
        self._last: tuple[Kernel, int, int, Listed] | None = None

    @staticmethod
    def applies(query: Query) -> bool:
        size = query.graph.size
        return not query.chores and size <= min(MOST_GOODS, 22 * len(query.types))

    def steps(self, query: Query) -> Steps:
        needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
        if len(needy) == 1:
            ((kind, threshold),) = needy
            answer = yield from self._one_type(
                shrink(query.graph, query.weights[kind], threshold), threshold, len(needy[kind, threshold])
            )
        else:
            answer = yield from _several_types(query, needy)
        if not answer.possible:
            return answer
        served = dict(zip((agent for agents in needy.values() for agent in agents), answer.bundles or ()))
        return Answer(True, [served.get(a, []) for a in range(len(query.types))], size=answer.size, rounds=1)

    def _one_type(self, kernel: Kernel, threshold: int, agents: int) -> Steps:
        count = agents - len(kernel.done)
        if count <= 0 or kernel.capacity(threshold) < agents:
            return Answer(count <= 0, kernel.done)
        graph, slack = MaskGraph(kernel.graph, kernel.weights), sum(kernel.weights) - count * threshold
        listed = yield from self._list(kernel, graph, threshold, slack)
        if listed is None:
            return _TOO_MANY
        candidates = []
        for index, (bundle, value) in enumerate(listed):
            waste = value - threshold
            useful = 0 <= waste <= slack and graph.is_minimal(bundle, waste)
            if useful and (slack >= threshold or waste + graph.stranded(graph.everything ^ bundle, threshold) <= slack):
                candidates.append(Candidate(waste, bundle, 0))
            if index % 128 == 0:
                yield 1
        answer = yield from Packing(kernel.weights, candidates, [count]).steps(slack)
        return Answer(answer.possible, kernel.expand(answer.bundles or []), size=answer.size, rounds=1)

    def _list(
        self, kernel: Kernel, graph: MaskGraph, threshold: int, slack: int
    ) -> Generator[int, None, Listed | None]:
        """A window narrower than the lightest good holds every bundle in it, so it serves higher thresholds too."""
        if self._last:
            old, low, high, listed = self._last
            if old == kernel and low <= threshold and threshold + slack <= high < low + kernel.weights[-1]:
                return listed
        found = yield from list_bundles(graph, threshold, slack)
        self._last = None if found is None else (kernel, threshold, threshold + slack, found)
        return found


def _several_types(query: Query, needy: dict[tuple[int, int], list[int]]) -> Steps:
    """Waste is measured in one blend of all values, against the lightest bundle that each group would accept."""
    largest = max((threshold for _, threshold in needy), default=0)
    blend = [
        sum((query.weights[kind][good] * largest << 8) // threshold for kind, threshold in needy)
        for good in range(query.graph.size)
    ]
    candidates, slack = list[Candidate](), sum(blend)
    for group, ((kind, threshold), agents) in enumerate(needy.items()):
        weights = query.weights[kind]
        order = sorted(range(query.graph.size), key=lambda good: -weights[good])
        graph = MaskGraph(query.graph, weights, order)
        listed = yield from list_bundles(graph, threshold, sum(weights) - len(agents) * threshold)
        if listed is None or len(candidates) > 500_000:
            return _TOO_MANY
        bundles: Bundles = []
        for index, (bundle, value) in enumerate(listed):
            if graph.is_minimal(bundle, value - threshold):
                bundles.append([order[node] for node in members(bundle)])
            if index % 128 == 0:
                yield 1
        costs = [sum(blend[good] for good in bundle) for bundle in bundles]
        lightest = min(costs, default=0)
        slack -= lightest * len(agents)
        candidates += [Candidate(c - lightest, sum(1 << good for good in b), group) for c, b in zip(costs, bundles)]
    return (yield from Packing(blend, candidates, [len(agents) for agents in needy.values()]).steps(slack))
