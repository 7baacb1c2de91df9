"""The CNF of "disjoint connected bundles", and the sums that hold them to thresholds.

Certificates are checked against formulas rebuilt by this package. A change to the clauses that a fixed set of
choices yields, or to their order, therefore needs a new certificate format that keeps the old one readable.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from mmsasp.core.choices import Choices
from mmsasp.core.graph import Graph
from mmsasp.core.query import Query, SumQuery, falling_order, groups, value_range
from mmsasp.translate.cnf import connectivity
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sums import Sum


class Allocation:
    """Variables and clauses for one allocation. `owns[g][a]` says that good g goes to agent a.

    `twins` are lists of interchangeable agents. Two arguments hold only without a restriction: the order of twins,
    and that left-over goods lie apart. With `switches`, each is guarded by a literal for the caller to assume.
    """

    def __init__(
        self,
        formula: Formula,
        graph: Graph,
        order: Sequence[int],
        twins: Sequence[Sequence[int]],
        chores: bool,
        choices: Choices,
        switches: bool = False,
    ) -> None:
        self.formula, self._switches = formula, switches
        self._agents = range(sum(map(len, twins)))
        formula.label("good g goes to agent a")
        self.owns = [[formula.new() for _ in self._agents] for _ in range(graph.size)]
        formula.label("a good is allocated, to one agent at most")
        self.taken = [formula.true if chores else formula.new() for _ in self.owns]
        for owners, taken in zip(self.owns, self.taken):
            formula.at_most_one(owners)
            formula.add(-taken, *owners)
            formula.clauses += [[-owner, taken] for owner in owners]
        self.maximal = self._switch()
        if choices.leftovers != "any" and not chores:
            for u, v in pairwise(order) if graph.complete else graph.edges():
                formula.add(-self.maximal, -self.taken[u], self.taken[v])
                formula.add(-self.maximal, self.taken[u], -self.taken[v])
        self._earlier = self._prefixes(order)
        is_ordered = choices.symmetry is not False
        self.ordered = {pair: self._order(*pair) for twin in twins for pair in pairwise(twin) if is_ordered}
        if not graph.complete:
            connectivity.ENCODERS[str(choices.connectivity)](formula, graph, self.owns, self._earlier)

    def _switch(self) -> int:
        return self.formula.new() if self._switches else self.formula.true

    def _prefixes(self, order: Sequence[int]) -> dict[int, list[int]]:
        """For each good and agent, a literal equivalent to "she has an earlier good"."""
        self.formula.label("an agent has one of the heavier goods")
        earlier = {good: [-self.formula.true] * len(self._agents) for good in order[:1]}
        for before, good in pairwise(order):
            earlier[good] = list(map(self.formula.either, earlier[before], self.owns[before]))
        return earlier

    def _order(self, first: int, second: int) -> int:
        switch = self._switch()
        for good, owners in enumerate(self.owns):
            self.formula.add(-switch, -owners[second], self._earlier[good][first])
        return switch


class QueryFormula:
    """The formula of a Query. It can be asked again with other thresholds, if the same agents share them."""

    def __init__(self, query: Query, choices: Choices, switches: bool = False) -> None:
        self.formula = Formula()
        twins, order = list(groups(query).values()), falling_order(query.weights)
        self.allocation = Allocation(self.formula, query.graph, order, twins, query.chores, choices, switches)
        self.formula.label(f"the bundles' values ({choices.sums})")
        self._sums = [
            Sum(self.formula, zip(query.weights[kind], (own[agent] for own in self.allocation.owns)), str(choices.sums))
            for agent, kind in enumerate(query.types)
        ]

    def thresholds(self, query: Query) -> list[int]:
        """Literals that hold each bundle to its threshold."""
        literals = []
        for total, threshold, cap in zip(self._sums, query.thresholds, caps(query)):
            if cap is not None:
                literals.append(total.at_most(cap))
            literals.append(total.at_least(threshold))
        return literals


def caps(query: Query) -> list[int | None]:
    """Redundant upper bounds: with one type, a bundle must leave enough for the other agents."""
    if len(set(query.types)) > 1 or len(query.types) == 1:
        return [None] * len(query.types)
    slack = sum(query.weights[query.types[0]]) - sum(query.thresholds)
    return [threshold + slack for threshold in query.thresholds]


def query_formula(query: Query, choices: Choices) -> Formula:
    """The self-contained formula of a query with no restriction."""
    built = QueryFormula(query, choices)
    for literal in built.thresholds(query):
        built.formula.add(literal)
    return built.formula


class SumFormula:
    """The formula of a SumQuery: a partition per type, each held to a level that is a binary variable."""

    def __init__(self, query: SumQuery, choices: Choices) -> None:
        self.formula = formula = Formula()
        self.allocations: list[Allocation] = []
        agents, encoding = query.agents, str(choices.sums)
        levels: list[tuple[int, int]] = []
        self._floor = 0
        for weights in query.weights:
            order = falling_order([weights])
            partition = Allocation(formula, query.graph, order, [range(agents)], query.chores, choices)
            self.allocations.append(partition)
            formula.label("a type's level, and its bundles' values")
            floor, total = value_range(weights)[0], sum(weights)
            level = [(1 << bit, formula.new()) for bit in range((total // agents - floor).bit_length())]
            less = [(-weight, bit) for weight, bit in level]
            formula.add(Sum(formula, level, encoding).at_most(total // agents - floor))
            for agent in range(agents):
                own = [(weight, owners[agent]) for weight, owners in zip(weights, partition.owns)]
                formula.add(Sum(formula, own + less, encoding).at_least(floor))
                # Redundant: the other goods must meet the other agents' levels.
                rest = [(weight, -literal) for weight, literal in own] + [((agents - 1) * w, b) for w, b in less]
                formula.add(Sum(formula, rest, encoding).at_least((agents - 1) * floor))
            levels += level
            self._floor += floor
        self._levels = Sum(formula, levels, encoding)

    def total(self, query: SumQuery) -> int:
        """A literal that holds the levels to their total."""
        return self._levels.at_least(query.total - self._floor)
