"""Goods, few to a bundle: list the bundles worth considering, then pack them as in an exact cover.

With one type, all bundles together can waste no more than the *slack*, total - agents x threshold. So a bundle's
value lies in a window that narrows as the threshold rises, and the list is shortest where solvers are slowest.
"""

from __future__ import annotations

from dataclasses import replace

from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, groups
from mmsasp.model.verdict import Found, GaveUp, Refuted
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.runtime.method import Steps
from mmsasp.structure.bundle_listing import TOO_MANY, Listed, list_bundles
from mmsasp.structure.kernel import Kernel, shrink
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.set_packing import Candidate, Packing

MOST_GOODS = 600
"""The packing recurses once per good at most, and Python's stack is short."""


class CoverMethod:
    name = "cover"

    def __init__(self) -> None:
        self._last: tuple[Kernel, int, int, Listed] | None = None

    @staticmethod
    def objection(query: Query) -> str | None:
        if query.chores:
            return "it is for goods, not chores"
        if query.graph.size > MOST_GOODS:
            return f"it takes {MOST_GOODS} goods at most"
        return None

    def steps(self, query: Query, meter: Meter) -> Steps:
        needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
        if len(needy) == 1:
            ((kind, threshold),) = needy
            kernel = shrink(query.graph, query.weights[kind], threshold)
            verdict = yield from self._one_type(kernel, threshold, len(needy[kind, threshold]), meter)
        else:
            verdict = yield from _several_types(query, needy, meter)
        if not isinstance(verdict, Found):
            return verdict
        served = dict(zip((agent for agents in needy.values() for agent in agents), verdict.witness))
        return replace(verdict, witness=[served.get(agent, []) for agent in range(len(query.types))], rounds=1)

    def _one_type(self, kernel: Kernel, threshold: int, agents: int, meter: Meter) -> Steps:
        count = agents - len(kernel.done)
        if count <= 0:
            return Found(kernel.done)
        if kernel.capacity(threshold) < agents:
            return Refuted("capacity")
        graph, slack = MaskGraph(kernel.graph, kernel.weights), sum(kernel.weights) - count * threshold
        listed = yield from self._list(kernel, graph, threshold, slack, meter)
        if isinstance(listed, GaveUp):
            return listed
        candidates = []
        for bundle, value in listed:
            if meter.due(8):
                yield
            waste = value - threshold
            if not (0 <= waste <= slack and graph.is_minimal(bundle, waste)):
                continue
            # With more slack than a bundle's worth, the stranded value seldom tells.
            if slack < threshold and waste + graph.stranded(graph.everything ^ bundle, threshold) > slack:
                continue
            candidates.append(Candidate(waste, bundle, 0))
        verdict = yield from Packing(kernel.weights, candidates, [count], meter).steps(slack)
        return replace(verdict, witness=kernel.expand(verdict.witness)) if isinstance(verdict, Found) else verdict

    def _list(
        self, kernel: Kernel, graph: MaskGraph, threshold: int, slack: int, meter: Meter
    ) -> Pausing[Listed | GaveUp]:
        """The list for a threshold, which may be the last one's.

        Rule "reused list": a list lacks a set of its window only if a proper part of the set meets the window's low
        end. The set is then worth that plus the lightest good at least. So the list of a window narrower than the
        lightest good lacks no set, and serves each window inside it, on the same kernel.
        """
        if self._last:
            old, low, high, listed = self._last
            lacks_no_set = high < low + kernel.weights[-1]
            inside = low <= threshold and threshold + slack <= high
            if old == kernel and lacks_no_set and inside:
                return listed
        found = yield from list_bundles(graph, threshold, slack, meter)
        self._last = None if isinstance(found, GaveUp) else (kernel, threshold, threshold + slack, found)
        return found


def _several_types(query: Query, needy: dict[tuple[int, int], list[int]], meter: Meter) -> Steps:
    """Waste is measured in one blend of all values, against the lightest bundle that each group would accept.

    Any non-negative weights would do for the blend, since `Packing` needs only that disjoint bundles share them.
    """
    scale = max((threshold for _, threshold in needy), default=0) << tuning.BLEND_BITS
    blend = [
        sum(query.weights[kind][good] * scale // threshold for kind, threshold in needy)
        for good in range(query.graph.size)
    ]
    candidates, slack = list[Candidate](), sum(blend)
    for group, ((kind, threshold), agents) in enumerate(needy.items()):
        weights = query.weights[kind]
        order = sorted(range(query.graph.size), key=lambda good: -weights[good])
        graph = MaskGraph(query.graph, weights, order)
        listed = yield from list_bundles(graph, threshold, sum(weights) - len(agents) * threshold, meter)
        if isinstance(listed, GaveUp) or len(candidates) > tuning.MOST_CANDIDATES:
            return TOO_MANY
        bundles: Bundles = []
        for bundle, value in listed:
            if graph.is_minimal(bundle, value - threshold):
                bundles.append([order[node] for node in members(bundle)])
            if meter.due(8):
                yield
        costs = [sum(blend[good] for good in bundle) for bundle in bundles]
        lightest = min(costs, default=0)
        slack -= lightest * len(agents)
        for cost, goods in zip(costs, bundles):
            candidates.append(Candidate(cost - lightest, sum(1 << good for good in goods), group))
    return (yield from Packing(blend, candidates, [len(agents) for agents in needy.values()], meter).steps(slack))
