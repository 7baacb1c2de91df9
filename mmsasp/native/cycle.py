"""Cycles and paths of goods with few types, in polynomial time for values of any size.

After Lonc and Truszczynski (2018). Once the cycle is cut open, bundles are intervals, and each may as well end as
soon as its agent is satisfied. A table holds, for each number of agents served of each type, where the last ends.

Rule "earliest end": of two ways to serve the same agents, the one that ends earlier leaves more for the others.

Rule "few starts": let L be where the longest of the types' shortest intervals from position 0 ends. If no bundle
starts before L, then one at most reaches into that stretch. It, or else any bundle, can move to start at 0. So some
solution has a bundle that starts before L, and the cycle can be cut open there.
"""

from __future__ import annotations

from bisect import bisect_left
from itertools import accumulate, product
from math import prod

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.meter import Meter
from mmsasp.core.method import Exact, Steps
from mmsasp.core.query import Query, groups
from mmsasp.core.verdict import Found, Refuted

MOST_CYCLE_STATES = 2_000_000


class CycleMethod(Exact):
    name = "cycle"
    is_polynomial = True

    @classmethod
    def objection(cls, query: Query) -> str | None:
        graph = query.graph
        if query.chores:
            return "it is for goods, not chores"
        thin = graph.edge_count <= graph.size and all(len(graph.neighbours(good)) <= 2 for good in range(graph.size))
        if not thin or len(graph.components) != 1:
            return "the graph is not a cycle or a path"
        if prod(len(agents) + 1 for agents in groups(query).values()) > MOST_CYCLE_STATES:
            return "its table would be too large for so many types"
        return super().objection(query)

    def steps(self, query: Query, meter: Meter) -> Steps:
        size = query.graph.size
        line = _walk(query.graph) * 2
        needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
        ends = []  # per type: where the shortest good-enough interval from each position ends
        for kind, threshold in needy:
            sums = [*accumulate((query.weights[kind][good] for good in line), initial=0)]
            ends.append([bisect_left(sums, total + threshold) for total in sums] + [len(sums)])
            if meter.due(size):
                yield
        counts = [len(agents) for agents in needy.values()]
        strides = [prod(count + 1 for count in counts[index + 1 :]) for index in range(len(counts))]
        longest = max((end[0] for end in ends), default=0)
        starts = 1 if query.graph.is_forest else min(size, 1 + longest)
        for start in range(starts):
            reach: list[int] = []
            for state, served in enumerate(product(*(range(count + 1) for count in counts))):
                options = [end[reach[state - stride]] for end, stride, done in zip(ends, strides, served) if done]
                reach.append(min(options, default=start))
                if state % 1000 == 0 and meter.due(1000):
                    yield
            if reach[-1] <= start + size:
                bundles: Bundles = [[] for _ in query.types]
                state = len(reach) - 1
                while state:
                    for end, stride, agents in zip(ends, strides, needy.values()):
                        if agents and end[reach[state - stride]] == reach[state]:
                            bundles[agents.pop()] = line[reach[state - stride] : reach[state]]
                            state -= stride
                return Found(bundles, size={"states": len(reach)}, rounds=start + 1)
        return Refuted("earliest end", size={"states": len(reach)}, rounds=starts)


def _walk(graph: Graph) -> list[int]:
    """The goods in their order along the path or cycle."""
    line = [min(range(graph.size), key=lambda good: len(graph.neighbours(good)))]
    while len(line) < graph.size:
        line.append(next(other for other in graph.neighbours(line[-1]) if other not in line[-2:]))
    return line
