"""Counts the allocations among agents who are all alike, and numbers them, without listing any.

The nodes of `split_diagram` keep the bundles connected. A *state* adds to a node what each bundle still *lacks* of the
threshold. Partial allocations with one state have the same completions, so it is enough to know how many they are.
Each allocation, up to the order of its bundles, is one path through the states.
"""

from __future__ import annotations

from math import perm
from sys import getsizeof
from typing import Any, NamedTuple

import numpy as np

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, falling_order, value_range
from mmsasp.structure.split_diagram import (
    BROKEN,
    COMPLETE,
    EMPTY,
    NOBODY,
    Layer,
    Nodes,
    Pieces,
    Step,
    advance,
    next_layer,
)

Array = np.ndarray[Any, Any]
_Gains = dict[Pieces, tuple[int, int]]
"""The least and the most that a bundle can still gain. One that cannot become connected has no entry."""


class _States(NamedTuple):
    """A row for each, in the order of their nodes. `ways` counts the paths to a state, in Python's own integers."""

    node: Array
    lacks: Array
    ways: Array


class _Moves(NamedTuple):
    """Move m takes `arcs[arc[m]]` from state `source[m]`. Those from `first[s]` on reach the next layer's state s."""

    arcs: Layer
    arc: Array
    source: Array
    first: Array
    source_ways: Array


class AllocationDiagram:
    """The witnesses of a plain query with one type, one threshold and no restriction. Their number is `count`.

    With `symmetry`, the order of the bundles does not count. With `apart`, no left-over good touches a bundle.
    Raises MemoryError if it would need more than about `memory` bytes.
    """

    def __init__(self, query: Query, steps: list[Step], symmetry: bool, apart: bool, memory: int) -> None:
        self._query, self._steps, self._memory = query, steps, memory
        self._agents, self._weights = len(query.types), query.weights[query.types[0]]
        self._rank = {good: rank for rank, good in enumerate(falling_order([self._weights]))}
        least, most = value_range(self._weights)
        bound = 2 * self._agents * (most - least + 1)  # of any sum of lacks
        self._integers = np.min_scalar_type(-bound)  # Python's own, if no machine word holds it
        self._number_bytes = 8 + getsizeof(bound) if self._integers.hasobject else self._integers.itemsize
        self._layers: list[_Moves] = []

        threshold = min(max(query.thresholds[0], least), most + 1)
        nodes: Nodes = {(EMPTY,) * self._agents: 0}
        states = _States(np.zeros(1, int), np.full((1, self._agents), threshold, self._integers), np.ones(1, object))
        rest, is_inside = sum(self._weights), False
        for step, gains in zip(steps, self._gains()):
            self._check_memory(sum(2 + _on_frontier(node) for node in nodes) * (400 + 64 * self._agents))
            arcs, following = next_layer(nodes, step, sort=True, leftovers=not query.chores)
            if apart and is_inside:
                arcs = _without_borders(nodes, arcs)
            rest, is_inside = rest - self._weights[step.goods[0]], bool(step.frontier)
            states = self._next_states(states, arcs, self._weights[step.goods[0]], rest, following, gains)
            alive = set(np.unique(states.node).tolist())
            nodes = {node: number for node, number in following.items() if number in alive}

        filled = {number: node.count(COMPLETE) for node, number in nodes.items()}
        self._seatings = [1 if symmetry else perm(self._agents, filled[node]) for node in states.node.tolist()]
        self._totals = [ways * seatings for ways, seatings in zip(states.ways, self._seatings)]
        self.count: int = sum(self._totals)

    def allocation(self, index: int) -> Bundles:
        """A different one for each index below `count`."""
        state, index = _locate(index, self._totals)
        index, seating = divmod(index, self._seatings[state])
        bundles: Bundles = [[] for _ in range(self._agents)]
        for step, moves in zip(reversed(self._steps), reversed(self._layers)):
            start, stop = moves.first[state : state + 2]
            choice, index = _locate(index, moves.source_ways[moves.source[start:stop]])
            state = moves.source[start + choice]
            _, _, place, places = moves.arcs[moves.arc[start + choice]]
            bundles = [bundles[new] for new in sorted(range(self._agents), key=places.__getitem__)]
            if place != NOBODY:
                bundles[place] += step.goods
        return self._seated(bundles, seating)

    def _seated(self, bundles: Bundles, seating: int) -> Bundles:
        """Seating 0 is the order that the encodings keep under symmetry: by the heaviest good, empty ones last."""
        seated: Bundles = [[] for _ in bundles]
        free = list(range(self._agents))
        for bundle in sorted(filter(None, bundles), key=lambda bundle: min(map(self._rank.__getitem__, bundle))):
            seating, choice = divmod(seating, len(free))
            seated[free.pop(choice)] = sorted(bundle)
        return seated

    def _gains(self) -> list[_Gains]:
        """After each step, for a bundle that has all later goods to choose from."""
        bundles, forks = {EMPTY}, []
        for step in self._steps:
            self._keep(len(bundles) * (700 + 2 * self._number_bytes))
            joined, passed = advance(bundles, step)
            forks.append((joined, passed))
            bundles = {*joined.values(), *passed.values()} - {BROKEN}
        gains: list[_Gains] = [{EMPTY: (0, 0), COMPLETE: (0, 0)}]
        for step, (joined, passed) in zip(self._steps[:0:-1], forks[:0:-1]):
            weight, later, here = self._weights[step.goods[0]], gains[-1], {}
            for pieces in joined:
                choices = (joined[pieces], weight), (passed[pieces], 0)
                if options := [gain + end for after, gain in choices if after in later for end in later[after]]:
                    here[pieces] = min(options), max(options)
            gains.append(here)
        return gains[::-1]

    def _next_states(
        self, states: _States, arcs: Layer, weight: int, rest: int, nodes: Nodes, gains: _Gains
    ) -> _States:
        """Place a good of this `weight`. The later goods are worth `rest`, and the arcs lead to `nodes`.

        Rule "most gain": a bundle must gain what it lacks, so that cannot exceed the most that it can gain. After
        the last good nothing can be gained, so the paths that are left are the allocations.

        Rule "least gain": a bundle that becomes connected gains the least that it can, or more. So raising its lack
        to that amount loses no completion, and makes more states equal.

        Rule "total lack": the bundles gain no more than `rest` together, since a left-over good is never negative.
        So the sum of their lacks cannot exceed it.
        """
        agents, hopeless = self._agents, (1, 0)
        ranges = np.array([[gains.get(pieces, hopeless) for pieces in node] for node in nodes], self._integers)
        least, most = ranges.reshape(-1, agents, 2).transpose(2, 0, 1)
        tails, heads, growing = np.array([arc[:3] for arc in arcs], int).reshape(-1, 3).T
        places = np.array([arc[3] for arc in arcs], int).reshape(-1, agents)

        # A move for each arc and each state at its tail.
        starts = np.searchsorted(states.node, tails)
        sizes = np.searchsorted(states.node, tails, "right") - starts
        self._check_memory(int(sizes.sum()) * (100 + agents * (8 + 3 * self._number_bytes)))
        arc = np.repeat(np.arange(len(arcs)), sizes)
        source = np.arange(len(arc)) - (np.cumsum(sizes) - sizes - starts)[arc]
        node = heads[arc]

        gained = (places == growing[:, None]).astype(self._integers) * weight
        lacks = states.lacks[source[:, None], places[arc]] - gained[arc]
        lacks = np.maximum(lacks, least[node])
        kept = np.flatnonzero((lacks <= most[node]).all(axis=1) & (lacks.sum(axis=1) <= rest))

        # Sorting brings together the moves that reach one state.
        kept = kept[np.lexsort([*lacks[kept].T, node[kept]])]
        arc, source, node, lacks = arc[kept], source[kept], node[kept], lacks[kept]
        is_first = np.ones(len(kept), bool)
        is_first[1:] = (node[1:] != node[:-1]) | (lacks[1:] != lacks[:-1]).any(axis=1)
        first = np.flatnonzero(is_first)
        ways = np.add.reduceat(states.ways[source], first)

        self._keep(len(arcs) * (200 + 8 * agents) + 16 * len(kept) + len(ways) * (24 + getsizeof(ways.max(initial=0))))
        self._layers.append(_Moves(arcs, arc, source, np.append(first, len(kept)), states.ways))
        return _States(node[first], lacks[first], ways)

    def _check_memory(self, size: int) -> None:
        if size > self._memory:
            raise MemoryError

    def _keep(self, size: int) -> None:
        self._check_memory(size)
        self._memory -= size


def _without_borders(nodes: Nodes, arcs: Layer) -> Layer:
    """The arcs that treat a good as the earlier goods of its component were treated.

    Rule "whole components": if no left-over good touches a bundle, each component is given out or left over as a
    whole. The steps finish one component before the next, so it is given out exactly if a bundle is on the frontier.
    """
    given_out = {number for node, number in nodes.items() if _on_frontier(node)}
    return [arc for arc in arcs if (arc[0] in given_out) == (arc[2] != NOBODY)]


def _on_frontier(node: tuple[Pieces, ...]) -> int:
    """How many bundles have a good there."""
    return len(node) - node.count(EMPTY) - node.count(COMPLETE)


def _locate(index: int, sizes: Any) -> tuple[int, int]:
    """With blocks of these sizes in a row: the block in which `index` lies, and its index there."""
    for block, size in enumerate(sizes):
        if index < size:
            return block, index
        index -= size
    raise IndexError("there are fewer allocations")
