"""Turns a question into a packing problem: the bundles that can matter, what each wastes, and the slack.

With one type, all bundles together can waste no more than the *slack*, total - agents x threshold. So a bundle's
value lies in a window that narrows as the threshold rises, and the list is shortest where solvers are slowest.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from mmsasp.core import tuning
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, Weights, groups, may_idle, value_range
from mmsasp.core.verdict import GaveUp
from mmsasp.structure import priced_listing
from mmsasp.structure.bundle_filters import Filters
from mmsasp.structure.bundle_listing import list_bundles
from mmsasp.structure.kernel import Kernel, shrink
from mmsasp.structure.masks import MaskGraph
from mmsasp.structure.relaxation import dual_weights
from mmsasp.structure.set_arrays import TOO_MANY, Array, Listed, exact_array, renumbered, sets_of, totals
from mmsasp.structure.set_packing import Candidate, Listing

MOST_MASK_BITS = 10_000  # goods of a graph whose bundles are listed; its masks take quadratic space
MOST_CANDIDATES = 500_000  # bundles of all types
BLEND_BITS = 8  # of precision, where several types' values are blended into one
RELAXATION_MUST_DROP_TO = 0.9  # of the bundles, or the goods' own values are kept as weights


def listing(query: Query, meter: Meter, most: int, relax: bool = False) -> Pausing[Listing | GaveUp]:
    """It gives up on a list longer than `most`. With `relax`, waste may be measured in the relaxation's weights,
    and bundles that waste more than the slack may be left out.

    Under a restriction, the candidates are blocks: every bundle of a solution holds one, if it needs any.
    """
    teams = {group: agents for group, agents in groups(query).items() if query.chores or group[1] > 0}
    if len(teams) != 1:
        return (yield from _several_types(query, teams, most, relax, meter))
    (((kind, threshold), agents),) = teams.items()
    if query.chores:
        kernel = _in_order(query.graph, query.weights[kind], sign=-1)
    else:
        kernel = shrink(query.graph, query.weights[kind], _light_below(query, threshold), bool(query.restriction))
    count = max(0, len(agents) - len(kernel.done))
    slack = sum(kernel.weights) - count * threshold
    if not query.chores and (count == 0 or kernel.capacity(threshold) < len(agents)):
        return Listing(kernel, [agents], [count], [], slack)
    listed = yield from _bundles(kernel, threshold, threshold + slack, query.chores, True, most, meter)
    if isinstance(listed, GaveUp):
        return (yield from _priced(kernel, agents, count, threshold, query.chores, meter)) if relax else listed
    wastes = listed.values - threshold
    if query.chores:  # none is left over, so none wastes anything by itself
        kernel = replace(kernel, weights=(0,) * kernel.graph.size)
    if relax and len(listed.values) > tuning.RELAXED_BUNDLES and kernel.graph.size <= tuning.MOST_RELAXED_GOODS:
        weights = yield from dual_weights(listed.masks, kernel.graph.size, count, query.chores, meter)
        costs = totals(listed.masks, exact_array(weights))
        floor = int(costs.min())
        if query.chores and threshold <= 0:  # a bundle may be empty
            floor = min(floor, 0)
        relaxed_wastes, relaxed_slack = costs - floor, sum(weights) - count * floor
        affordable = relaxed_wastes <= relaxed_slack
        if affordable.sum() <= RELAXATION_MUST_DROP_TO * len(costs):
            kernel = replace(kernel, weights=tuple(weights))
            listed = listed.pick(affordable)
            wastes, slack = relaxed_wastes[affordable], relaxed_slack
    if len(listed.values) > MOST_CANDIDATES:
        return TOO_MANY
    meter.add(len(listed.values))
    excess = (listed.values - threshold).tolist()
    return Listing(kernel, [agents], [count], _candidates(listed, wastes), slack, excess)


def _candidates(listed: Listed, wastes: Array) -> list[Candidate]:
    """For the only group."""
    return [Candidate(waste, goods, 0) for waste, goods in zip(wastes.tolist(), sets_of(listed.masks))]


def _priced(
    kernel: Kernel, agents: list[int], count: int, threshold: int, chores: bool, meter: Meter
) -> Pausing[Listing | GaveUp]:
    """Only the bundles that the relaxation can afford, if the graph is complete and the values are small."""
    sign = -1 if chores else 1
    sizes = [sign * weight for weight in kernel.weights]
    highest = sum(kernel.weights) - (count - 1) * threshold
    low, high = (-highest, -threshold) if chores else (threshold, highest)
    if not (kernel.graph.complete and len(sizes) <= tuning.MOST_RELAXED_GOODS and priced_listing.applies(sizes, high)):
        return TOO_MANY
    weights, floor, listed, whole = yield from priced_listing.list_priced(sizes, low, high, count, chores, meter)
    wastes = totals(listed.masks, exact_array(weights)) - floor
    slack = sum(weights) - count * floor
    excess = (sign * listed.values - threshold).tolist()
    kernel = replace(kernel, weights=tuple(weights))
    return Listing(kernel, [agents], [count], _candidates(listed, wastes), slack, excess, whole)


def _bundles(
    kernel: Kernel, low: int, high: int, chores: bool, alone: bool, most: int, meter: Meter
) -> Pausing[Listed | GaveUp]:
    """The sets within a window that can matter. If their group is `alone`, the window's width is all the slack."""
    if kernel.graph.size > MOST_MASK_BITS:
        return TOO_MANY
    # Chores are listed by their costs, so that the weights fall and the window is mirrored.
    graph = MaskGraph(kernel.graph, [-weight if chores else weight for weight in kernel.weights])
    window = (-high, -low) if chores else (low, high)
    listed = yield from list_bundles(graph, *window, not chores, most, meter)
    if isinstance(listed, GaveUp):
        return listed
    values = listed.values.astype(exact_array(graph.weights, low, high).dtype)  # it may have had other bounds
    listed = Listed(listed.masks, -values if chores else values)
    if min(graph.weights, default=0) < 0:  # the filters are for values of one sign
        return listed
    filters = Filters(graph, meter, low, high)
    if alone and high - low < abs(low):  # with more slack than a bundle's worth, the stranded value seldom tells
        slack_left = high - listed.values
        stranded, _ = yield from filters.stranded(listed, low, slack_left)
        listed = listed.pick(stranded <= slack_left)
    return listed if chores else (yield from filters.minimal(listed, low))


def _several_types(
    query: Query, teams: dict[tuple[int, int], list[int]], most: int, relax: bool, meter: Meter
) -> Pausing[Listing | GaveUp]:
    """For goods, waste is measured in one blend of all values, against the lightest bundle that each group accepts.

    Any non-negative weights would do for the blend, since `Packing` needs only that disjoint bundles share them.
    """
    wanted = [] if query.chores else [(query.weights[kind], threshold) for kind, threshold in teams]
    blended = blend(wanted) or [0] * query.graph.size
    lists, slack, room = [], sum(blended), MOST_CANDIDATES
    for (kind, threshold), agents in teams.items():
        weights = query.weights[kind]
        kernel = _in_order(query.graph, weights, sign=-1 if query.chores else 1)
        highest = value_range(weights)[1] if query.chores else sum(weights) - (len(agents) - 1) * threshold
        listed = yield from _bundles(kernel, threshold, highest, query.chores, False, min(most, room), meter)
        if isinstance(listed, GaveUp):
            return listed
        order = [good for (good,) in kernel.members]
        costs = totals(listed.masks, exact_array([blended[good] for good in order]))
        lightest = int(costs.min()) if len(costs) else 0
        slack, room = slack - lightest * len(agents), room - len(costs)
        lists.append((order, Listed(listed.masks, costs - lightest)))
    candidates = []
    for group, (order, wasting) in enumerate(lists):
        kept = wasting.pick(wasting.values <= max(slack, -1)) if relax else wasting
        for waste, goods in zip(kept.values.tolist(), renumbered(kept.masks, order)):
            candidates.append(Candidate(waste, goods, group))
            if meter.due(1):
                yield
    kernel = Kernel(query.graph, tuple(blended), [[good] for good in range(query.graph.size)], [])
    agents_of = list(teams.values())
    return Listing(kernel, agents_of, list(map(len, agents_of)), candidates, slack)


def _in_order(graph: Graph, weights: Weights, sign: int) -> Kernel:
    """All goods, renumbered so that their weights times `sign` fall."""
    order = sorted(range(graph.size), key=lambda good: -sign * weights[good])
    number = {good: index for index, good in enumerate(order)}
    near = None if graph.complete else tuple(tuple(number[other] for other in graph.neighbours(good)) for good in order)
    return Kernel(Graph(graph.size, near), tuple(weights[good] for good in order), [[good] for good in order], [])


def blend(groups: Sequence[tuple[Sequence[int], int]]) -> list[int]:
    """One weight per good from several values, each on the scale of its threshold."""
    scale = max((threshold for _, threshold in groups), default=0) << BLEND_BITS
    scaled = [[value * scale // threshold for value in values] for values, threshold in groups]
    return list(map(sum, zip(*scaled)))


def _light_below(query: Query, threshold: int) -> int:
    """Leaves that are worth less than this may be folded into their neighbours.

    Rule "restricted leaf": if every agent needs the threshold, a light leaf is with its neighbour or left over. If
    no restricted good may be left over, a left-over leaf is free to join its neighbour. Otherwise nothing is folded.
    """
    if query.restriction and (may_idle(query) or len(groups(query)) > 1):
        return 0
    return threshold
