"""Turns a question into a packing problem: the bundles that can matter, what each wastes, and the slack.

With one type, all bundles together can waste no more than the *slack*, total - agents x threshold. So a bundle's
value lies in a window that narrows as the threshold rises, and the list is shortest where solvers are slowest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from mmsasp.model.graph import Bundles, Graph
from mmsasp.model.query import Query, Weights, groups, may_idle, value_range
from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.bundle_listing import TOO_MANY, Listed, list_all_sets, list_bundles
from mmsasp.structure.kernel import Kernel, shrink
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.set_packing import Candidate


@dataclass(frozen=True)
class Listing:
    """The question is "yes" exactly if there are disjoint candidates, one for each of `counts[g]` agents of group g.

    `agents[g]` are that group's agents; the bundles that the kernel has cut off go to the first group's. Candidates
    are sets of the kernel's goods, and waste is measured in its weights. With chores, the candidates must cover the
    goods, a group whose threshold allows it may take fewer, and only a candidate can waste anything.
    """

    kernel: Kernel
    agents: list[list[int]]
    counts: list[int]
    candidates: list[Candidate]
    slack: int


class Lister:
    """Keeps its last list, which may serve the next threshold too. It gives up on a list longer than `most`."""

    def __init__(self, most: int | None = None) -> None:
        self._most = most
        self._last: tuple[Kernel, int, int, Listed] | None = None

    def listing(self, query: Query, meter: Meter) -> Pausing[Listing | GaveUp]:
        """Under a restriction, the candidates are cores: every bundle of a solution holds one, if it needs any."""
        if query.chores:
            return (yield from _chores(query, meter, self._most))
        needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
        if len(needy) != 1:
            return (yield from _several_types(query, needy, meter))
        (((kind, threshold), agents),) = needy.items()
        kernel = shrink(query.graph, query.weights[kind], _light_below(query, threshold), bool(query.restriction))
        return (yield from self._one_type(kernel, threshold, agents, meter))

    def _one_type(self, kernel: Kernel, threshold: int, agents: list[int], meter: Meter) -> Pausing[Listing | GaveUp]:
        count = max(0, len(agents) - len(kernel.done))
        slack = sum(kernel.weights) - count * threshold
        if count == 0 or kernel.capacity(threshold) < len(agents):
            return Listing(kernel, [agents], [count], [], slack)
        if kernel.graph.size > tuning.MOST_MASK_BITS:
            return TOO_MANY
        graph = MaskGraph(kernel.graph, kernel.weights)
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
        return Listing(kernel, [agents], [count], candidates, slack)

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
        found = yield from list_bundles(graph, threshold, threshold + slack, meter, self._most)
        self._last = None if isinstance(found, GaveUp) else (kernel, threshold, threshold + slack, found)
        return found


def _several_types(query: Query, needy: dict[tuple[int, int], list[int]], meter: Meter) -> Pausing[Listing | GaveUp]:
    """Waste is measured in one blend of all values, against the lightest bundle that each group would accept.

    Any non-negative weights would do for the blend, since `Packing` needs only that disjoint bundles share them.
    """
    if query.graph.size > tuning.MOST_MASK_BITS and needy:
        return TOO_MANY
    blended = blend([(query.weights[kind], threshold) for kind, threshold in needy]) or [0] * query.graph.size
    candidates, slack = list[Candidate](), sum(blended)
    for group, ((kind, threshold), agents) in enumerate(needy.items()):
        weights = query.weights[kind]
        order = sorted(range(query.graph.size), key=lambda good: -weights[good])
        graph = MaskGraph(query.graph, weights, order)
        listed = yield from list_bundles(graph, threshold, sum(weights) - (len(agents) - 1) * threshold, meter)
        if isinstance(listed, GaveUp) or len(candidates) > tuning.MOST_CANDIDATES:
            return TOO_MANY
        bundles: Bundles = []
        for bundle, value in listed:
            if graph.is_minimal(bundle, value - threshold):
                bundles.append([order[node] for node in members(bundle)])
            if meter.due(8):
                yield
        costs = [sum(blended[good] for good in bundle) for bundle in bundles]
        lightest = min(costs, default=0)
        slack -= lightest * len(agents)
        for cost, goods in zip(costs, bundles):
            candidates.append(Candidate(cost - lightest, sum(1 << good for good in goods), group))
    alone = [[good] for good in range(query.graph.size)]
    teams = list(needy.values())
    return Listing(Kernel(query.graph, tuple(blended), alone, []), teams, list(map(len, teams)), candidates, slack)


def blend(needs: Sequence[tuple[Sequence[int], int]]) -> list[int]:
    """One weight per good from several values, each on the scale of its threshold."""
    scale = max((threshold for _, threshold in needs), default=0) << tuning.BLEND_BITS
    scaled = [[value * scale // threshold for value in values] for values, threshold in needs]
    return list(map(sum, zip(*scaled)))


def _chores(query: Query, meter: Meter, most: int | None) -> Pausing[Listing | GaveUp]:
    """Nothing may be left over, so every connected set within the window counts. Only one group has a slack."""
    teams, size = groups(query), query.graph.size
    if size > tuning.MOST_MASK_BITS:
        return TOO_MANY
    candidates, slack = list[Candidate](), 0
    for group, ((kind, threshold), agents) in enumerate(teams.items()):
        weights = query.weights[kind]
        highest = value_range(weights)[1]
        if len(teams) == 1:
            slack = sum(weights) - len(agents) * threshold
            highest = threshold + slack
        listed = yield from _chore_sets(query.graph, weights, threshold, highest, meter, most)
        if isinstance(listed, GaveUp) or len(candidates) > tuning.MOST_CANDIDATES:
            return TOO_MANY
        candidates += [Candidate(value - threshold if len(teams) == 1 else 0, goods, group) for goods, value in listed]
    kernel = Kernel(query.graph, (0,) * size, [[good] for good in range(size)], [])
    return Listing(kernel, list(teams.values()), list(map(len, teams.values())), candidates, slack)


def _chore_sets(
    graph: Graph, weights: Weights, low: int, high: int, meter: Meter, most: int | None
) -> Pausing[Listed | GaveUp]:
    """Rule "stranded cost": a component needs its cost over a bundle's, rounded up, and what that adds is waste."""
    if max(weights, default=0) > 0 and not graph.complete:
        return (yield from list_all_sets(MaskGraph(graph, weights), low, high, meter))
    order = sorted(range(graph.size), key=weights.__getitem__)
    costs = MaskGraph(graph, [-weight for weight in weights], order)
    listed = yield from list_bundles(costs, -high, -low, meter, most, minimal=False)
    if isinstance(listed, GaveUp):
        return listed
    found = []
    for bundle, cost in listed:
        if meter.due(8):
            yield
        if high < 0 and not graph.complete:
            stranded = sum(-total % -low for _, total in costs.pieces(costs.everything ^ bundle))
            if stranded > high + cost:
                continue
        found.append((sum(1 << order[good] for good in members(bundle)), -cost))
    return found


def _light_below(query: Query, threshold: int) -> int:
    """Leaves that are worth less than this may be folded into their neighbours.

    Rule "restricted leaf": if every agent needs the threshold, a light leaf is with its neighbour or left over. If
    no restricted good may be left over, a left-over leaf is free to join its neighbour. Otherwise nothing is folded.
    """
    if query.restriction and (may_idle(query) or len(groups(query)) > 1):
        return 0
    return threshold
