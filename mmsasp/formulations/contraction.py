"""The plan along a tree decomposition, for goods of one type.

The goods of the kernel go one by one, in an elimination order. A good whose *load* meets the threshold closes a
bundle. Any other merges into a later good that it is linked to, which takes over its load and its links.

Rule "contraction": this loses no solution. A good that meets the threshold may close by the rule "weighty good". Any
other lies in a bundle with one of its neighbours, or is left over and harms none. So some merge keeps a solution.

Loads and the count of bundles are added up along the decomposition, so that each partial sum speaks of one subtree
and its bag. What a solver learns about these sums is then what Theorem 6's dynamic program has in its tables.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush

from mmsasp.model.elimination import by_least_degree
from mmsasp.model.query import Query, groups
from mmsasp.model.verdict import GaveUp
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.kernel import Kernel, shrink

_LARGEST_THRESHOLD = 2**30
"""clingo adds two loads in 32 bits."""


@dataclass
class Contraction:
    """Goods are the kernel's. A *number* is an index into `values`, which lists what each can be, rising.

    `loads[g]` is the load of good g, `gifts[g, h]` what it gives to h, and `marks[g]` is 1 if it closes a bundle.
    Each of `sums` is a number and its two parts, and stops at its highest value. `goal` must reach `wanted`.
    """

    kernel: Kernel
    agents: list[int]
    threshold: int
    wanted: int
    order: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    values: list[list[int]] = field(default_factory=list)
    loads: dict[int, int] = field(default_factory=dict)
    gifts: dict[tuple[int, int], int] = field(default_factory=dict)
    marks: dict[int, int] = field(default_factory=dict)
    sums: list[tuple[int, int, int]] = field(default_factory=list)
    goal: int = 0
    clauses: int = 0

    def number(self, values: set[int]) -> int:
        self.values.append(sorted(values))
        self.clauses += 2 * len(values)
        return len(self.values) - 1

    def total(self, parts: list[int], cap: int, most_clauses: int) -> int:
        """A number for the sum of `parts`, up to `cap`. Those with the fewest values are added first."""
        heap = [(len(self.values[part]), part) for part in parts or [self.number({0})]]
        heapify(heap)
        while len(heap) > 1:
            (left_size, left), (right_size, right) = heappop(heap), heappop(heap)
            self.clauses += left_size * right_size
            if self.clauses > most_clauses:
                raise OverflowError
            both = self.number({min(x + y, cap) for x in self.values[left] for y in self.values[right]})
            self.sums.append((both, left, right))
            heappush(heap, (len(self.values[both]), both))
        return heap[0][1]


def contract(query: Query, widest: int, most_clauses: int, meter: Meter) -> Pausing[Contraction | GaveUp]:
    if query.chores or query.restriction or len(groups(query)) > 1:
        return GaveUp("is for goods of one type and one threshold")
    threshold, agents = query.thresholds[0], list(range(len(query.types)))
    if threshold <= 0:  # empty bundles will do
        threshold, agents = 1, []
    kernel = shrink(query.graph, query.weights[query.types[0]], threshold)
    plan = Contraction(kernel, agents, threshold, max(0, len(agents) - len(kernel.done)))
    if plan.wanted and kernel.capacity(threshold) >= len(agents):
        if threshold > _LARGEST_THRESHOLD:
            return GaveUp("lists the values that a bundle can take, and they are too large")
        for good, scope in by_least_degree(kernel.graph):
            if len(scope) > widest:
                return GaveUp(f"is for thin graphs, and this one's width is more than {widest}")
            plan.order.append((good, scope))
    try:
        yield from _add_up(plan, most_clauses, meter)
    except OverflowError:
        return GaveUp(f"would take more than {most_clauses:,} clauses")
    return plan


def _add_up(plan: Contraction, most_clauses: int, meter: Meter) -> Pausing[None]:
    """A good's parent is the first of its scope to go. Each good hears only from its children."""
    threshold, weights = plan.threshold, plan.kernel.weights
    turn = {good: index for index, (good, _) in enumerate(plan.order)}
    passing: dict[tuple[int, int], list[int]] = defaultdict(list)  # through a good, on their way to another
    counts: dict[int | None, list[int]] = defaultdict(list)
    mass: dict[int | None, int] = defaultdict(int)
    for good, scope in plan.order:
        before, parent = plan.clauses, min(scope, key=turn.__getitem__, default=None)
        own = plan.number({weights[good]})
        plan.loads[good] = load = plan.total([own, *passing.pop((good, good), [])], threshold, most_clauses)
        for other in scope:
            assert parent is not None
            plan.gifts[good, other] = gift = plan.number({0, *plan.values[load]} - {threshold})
            onward = plan.total([gift, *passing.pop((good, other), [])], threshold, most_clauses)
            passing[parent, other].append(onward)
        if plan.values[load][-1] == threshold:
            plan.marks[good] = plan.number({0, 1})
            counts[good].append(plan.marks[good])
        mass[good] += weights[good]
        mass[parent] += mass[good]
        if counts[good]:  # a subtree closes no more bundles than its value allows
            counts[parent].append(plan.total(counts[good], min(plan.wanted, mass[good] // threshold), most_clauses))
        if meter.due(20 + (plan.clauses - before) // 8):
            yield
    plan.goal = plan.total(counts[None], plan.wanted, most_clauses)
