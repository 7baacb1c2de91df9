"""Counts and lists the partitions of a graph into so many connected bundles, none of them empty.

The goods are placed one at a time. Only those with a neighbour still to come, the *frontier*, matter for the rest, so
partial partitions that agree on the frontier share a state. That counts the partitions without listing them.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, factorial
from typing import NamedTuple

from mmsasp.core.errors import InputError
from mmsasp.core.graph import Graph

Partition = tuple[int, ...]
"""Its bundles as bit masks, in rising order."""

MOST_PARTITIONS = 100_000
_MOST_STATES = 2 * MOST_PARTITIONS


class _State(NamedTuple):
    """For each good of the frontier, a number for its bundle and one for its connected piece of that bundle."""

    bundles: tuple[int, ...]
    pieces: tuple[int, ...]
    finished: int


_Layer = dict[_State, list[tuple[int | None, _State]]]
"""The moves from each state: the next good joins the bundle of some earlier good, or (None) starts one."""


def connected_partitions(graph: Graph, parts: int) -> list[Partition]:
    """All of them. Raises InputError, with their number, if they are too many."""
    if parts > graph.size:
        return []
    if graph.complete:
        onto = sum((-1) ** empty * comb(parts, empty) * (parts - empty) ** graph.size for empty in range(parts + 1))
        _check_count(onto // factorial(parts), parts)
    order = _narrow_order(graph)
    layers = _layers(graph, order, parts)
    ways = {_State((), (), parts): 1}
    for layer in reversed(layers):  # drop the moves that lead to no partition
        for moves in layer.values():
            moves[:] = [(mate, after) for mate, after in moves if ways.get(after)]
        ways = {state: sum(ways[after] for _, after in moves) for state, moves in layer.items()}
    _check_count(sum(ways.values()), parts)

    begun: list[tuple[_State, Partition]] = [(_State((), (), 0), ())]
    for good, layer in zip(order, layers):
        begun = [(after, _placed(bundles, good, mate)) for state, bundles in begun for mate, after in layer[state]]
    return [tuple(sorted(bundles)) for _, bundles in begun]


def _check_count(count: int, parts: int) -> None:
    if count > MOST_PARTITIONS:
        raise InputError(
            f"the graph has {count:,} partitions into {parts} connected bundles; the limit is {MOST_PARTITIONS:,}"
        )


def _placed(bundles: Partition, good: int, mate: int | None) -> Partition:
    if mate is None:
        return (*bundles, 1 << good)
    return tuple(bundle | 1 << good if bundle >> mate & 1 else bundle for bundle in bundles)


def _frontier(graph: Graph, placed: list[int]) -> list[int]:
    known = set(placed)
    return [good for good in placed if not known.issuperset(graph.neighbours(good))]


def _narrow_order(graph: Graph) -> list[int]:
    """Always the good that leaves the smallest frontier, and of those the one with the most neighbours placed."""
    order: list[int] = []

    def cost(good: int) -> tuple[int, int, int]:
        near = graph.neighbours(good)
        return len(_frontier(graph, [*order, good])), -len(set(order).intersection(near)), len(near)

    while len(order) < graph.size:
        order.append(min((good for good in range(graph.size) if good not in order), key=cost))
    return order


def _layers(graph: Graph, order: list[int], parts: int) -> list[_Layer]:
    layers: list[_Layer] = []
    states, seen = [_State((), (), 0)], 0
    for index, good in enumerate(order):
        before, after = _frontier(graph, order[:index]), _frontier(graph, order[: index + 1])
        step = _Step(before, good, set(graph.neighbours(good)), set(after))
        fewest = parts - (graph.size - index - 1)  # or the goods that are left could not start the other bundles
        layers.append({state: list(step.moves(state, fewest, parts)) for state in states})
        states = list(dict.fromkeys(state for moves in layers[-1].values() for _, state in moves))
        if (seen := seen + len(states)) > _MOST_STATES:
            raise InputError(
                f"the graph has too many partitions into {parts} connected bundles to count, since that takes"
                f" more than {_MOST_STATES:,} states; the limit is {MOST_PARTITIONS:,} partitions"
            )
    return layers


class _Step(NamedTuple):
    """The placing of `good`, whose neighbours are `near`. The goods in `stay` make the next frontier."""

    frontier: list[int]
    good: int
    near: set[int]
    stay: set[int]

    def moves(self, state: _State, fewest: int, most: int) -> Iterator[tuple[int | None, _State]]:
        """Those after which between `fewest` and `most` bundles have been started."""
        mates: dict[int, int | None] = dict(zip(state.bundles, self.frontier))
        started = state.finished + len(mates)
        for bundle, mate in [*mates.items(), (-1, None)]:
            if fewest <= started + (mate is None) <= most and (after := self._joined(state, bundle)):
                yield mate, after

    def _joined(self, state: _State, joined: int) -> _State | None:
        """None if a piece leaves the frontier while its bundle has another, for they can never meet."""
        rows = list(zip(self.frontier, state.bundles, state.pieces))
        touched = {piece for good, bundle, piece in rows if bundle == joined and good in self.near}
        rows = [(good, bundle, -1 if piece in touched else piece) for good, bundle, piece in rows]
        rows.append((self.good, joined, -1))
        bundle_of = {piece: bundle for _, bundle, piece in rows}
        pieces = [piece for good, _, piece in rows if good in self.stay]
        ended = [bundle_of[piece] for piece in bundle_of.keys() - pieces]
        if any(list(bundle_of.values()).count(bundle) > 1 for bundle in ended):
            return None
        bundles = [bundle_of[piece] for piece in pieces]
        return _State(tuple(map(bundles.index, bundles)), tuple(map(pieces.index, pieces)), state.finished + len(ended))
