"""The plan along a tree decomposition, for goods.

The goods go one by one, in an elimination order. Each either closes a bundle, for which its *load* must meet a
threshold, or merges into a later good that it is linked to, which takes over its load and its links.

Rule "contraction": this loses no solution. Let left-over goods join their neighbours' bundles. Then a good is the last
of its bundle, and closes it, or it is linked to a later good of that bundle. With one group and no restriction, the
plan is *eager*: it works on the kernel, and a good closes as soon as it can, by the rule "heavy good".

Loads and the count of bundles are added up along the decomposition, so that each partial sum speaks of one subtree
and its bag. What a solver learns about these sums is then what Theorem 6's dynamic program has in its tables.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush

from mmsasp.core.elimination import by_least_degree
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, Weights, groups, may_idle
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.kernel import Kernel, shrink

_LARGEST_THRESHOLD = 2**30
"""clingo adds two loads in 32 bits."""


@dataclass
class Group:
    """Interchangeable agents, and the numbers that count in their values: indices into `Contraction.values`.

    `loads[g]` is the load of good g, `gifts[g, h]` what it gives to h, and `marks[g]` is 1 if it closes a bundle for
    this group. Only a good whose load can meet the threshold has a mark. `goal` adds up the marks.
    """

    weights: Weights
    threshold: int
    wanted: int
    loads: dict[int, int] = field(default_factory=dict)
    gifts: dict[tuple[int, int], int] = field(default_factory=dict)
    marks: dict[int, int] = field(default_factory=dict)
    goal: int = 0


@dataclass
class Contraction:
    """Goods are the kernel's, and `agents` has each group's. `values` lists what each number can be, rising.

    Each of `sums` is a number and its two parts, and stops at its highest value.
    """

    kernel: Kernel
    agents: list[list[int]]
    groups: list[Group]
    eager: bool
    order: list[tuple[int, tuple[int, ...]]] = field(default_factory=list)
    values: list[list[int]] = field(default_factory=list)
    sums: list[tuple[int, int, int]] = field(default_factory=list)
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


def can_contract(query: Query) -> bool:
    """A restriction must not leave a good over, nor force one on an agent who needs no bundle."""
    if query.restriction and (may_idle(query) or min(query.thresholds) <= 0):
        return False
    return not query.chores


def contract(query: Query, widest: int, most_clauses: int, meter: Meter) -> Pausing[Contraction | GaveUp]:
    if not can_contract(query):
        return GaveUp("is for goods, not chores")
    needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
    teams = [Group(query.weights[kind], threshold, len(agents)) for (kind, threshold), agents in needy.items()]
    eager, open_question = len(teams) == 1 and not query.restriction, bool(teams)
    kernel = Kernel(query.graph, (), [[good] for good in range(query.graph.size)], [])
    if eager:
        (team,) = teams
        kernel = shrink(query.graph, team.weights, team.threshold)
        open_question = len(kernel.done) < team.wanted <= kernel.capacity(team.threshold)
        team.weights, team.wanted = kernel.weights, max(0, team.wanted - len(kernel.done))
    plan = Contraction(kernel, list(needy.values()), teams, eager)
    if open_question:  # otherwise no good gets a turn, and each goal is 0
        if max(team.threshold for team in teams) > _LARGEST_THRESHOLD:
            return GaveUp("lists the values that a bundle can take, and they are too large")
        too_wide = GaveUp(f"is for thin graphs, and this one's width is more than {widest}")
        if kernel.graph.edge_count > widest * kernel.graph.size:  # before a complete graph's edges are listed
            return too_wide
        for good, scope in by_least_degree(kernel.graph):
            if len(scope) > widest:
                return too_wide
            plan.order.append((good, scope))
    try:
        for team in teams:
            yield from _add_up(plan, team, most_clauses, meter)
    except OverflowError:
        return GaveUp(f"would take more than {most_clauses:,} clauses")
    return plan


def _add_up(plan: Contraction, team: Group, most_clauses: int, meter: Meter) -> Pausing[None]:
    """A good's parent is the first of its scope to go. Each good hears only from its children."""
    threshold, weights = team.threshold, team.weights
    turn = {good: index for index, (good, _) in enumerate(plan.order)}
    passing: dict[tuple[int, int], list[int]] = defaultdict(list)  # through a good, on their way to another
    counts: dict[int | None, list[int]] = defaultdict(list)
    mass: dict[int | None, int] = defaultdict(int)
    for good, scope in plan.order:
        before, parent = plan.clauses, min(scope, key=turn.__getitem__, default=None)
        own = plan.number({min(weights[good], threshold)})
        team.loads[good] = load = plan.total([own, *passing.pop((good, good), [])], threshold, most_clauses)
        given = {0, *plan.values[load]} - ({threshold} if plan.eager else set())
        for other in scope:
            assert parent is not None
            team.gifts[good, other] = gift = plan.number(given)
            onward = plan.total([gift, *passing.pop((good, other), [])], threshold, most_clauses)
            passing[parent, other].append(onward)
        if plan.values[load][-1] == threshold:
            team.marks[good] = plan.number({0, 1})
            counts[good].append(team.marks[good])
        mass[good] += weights[good]
        mass[parent] += mass[good]
        if counts[good]:  # a subtree closes no more bundles than its value allows
            counts[parent].append(plan.total(counts[good], min(team.wanted, mass[good] // threshold), most_clauses))
        if meter.due(20 + (plan.clauses - before) // 8):
            yield
    team.goal = plan.total(counts[None], team.wanted, most_clauses)
