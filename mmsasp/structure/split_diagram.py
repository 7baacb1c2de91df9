"""All splits of a small connected set into two connected sides, as a decision diagram.

The goods are decided in an order that keeps the *frontier*, the decided goods with undecided neighbours, small. A
node records how each side is connected across the frontier (frontier-based search; Kawahara, Inoue, Iwashita and
Minato 2017). A map of 55 counties has a billion splits, and a diagram that is about a hundred nodes wide.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple

from mmsasp.core.meter import Meter
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.masks import Near

_Side = tuple[int, ...] | None
"""A side's pieces, as masks of frontier goods; None once it is complete."""
Layer = list[tuple[int, int, int]]
"""Arcs: a node, a node of the next layer, and 1 if the part goes to the first side. The two ends are node 0."""

TOO_LARGE = GaveUp("the decision diagram would be too large")


class Diagram(NamedTuple):
    """Layer i decides the goods `parts[i]`; the first part is always on the first side."""

    parts: list[list[int]]
    layers: list[Layer]


def build(
    near: Near,
    goods: set[int],
    weights: Sequence[int],
    light: int,
    rng: Random,
    budget: int,
    meter: Meter,
    orders: int = 1,
) -> Diagram | GaveUp:
    """The splits in which no side is a pendant tree lighter than `light`, under the best of some `orders`.

    It gives up if that would take more work than `budget`.
    """
    stop = meter.work + budget
    parts, links = _fold_leaves(near, goods, weights, light)
    candidates = (_narrow_order(links, rng) for _ in range(orders))
    order, frontiers = min(candidates, key=lambda candidate: _cost(candidate[1]))
    parts = [parts[node] for node in order]
    meter.add(10 * len(goods) * orders)
    if _cost(frontiers) > 3 * budget:
        return TOO_LARGE
    nodes: dict[tuple[_Side, _Side], int] = {((), ()): 0}
    layers: list[Layer] = []
    for part, frontier in zip(order, frontiers):
        joined: dict[_Side, _Side | bool] = {}
        passed: dict[_Side, _Side | bool] = {}
        for side in {side for node in nodes for side in node}:
            joined[side] = side is not None and _narrow(_join(side, 1 << part, links[part]), frontier)
            passed[side] = side and _narrow(side, frontier)
        following: dict[Any, int] = {}
        arcs = []
        for (first, second), node in nodes.items():
            a, b = joined[first], passed[second]
            if a is not False and b is not False:
                arcs.append((node, following.setdefault((a, b), len(following)), 1))
            a, b = passed[first], joined[second]
            if layers and a is not False and b is not False:
                arcs.append((node, following.setdefault((a, b), len(following)), 0))
        layers.append(arcs)
        meter.add(10 + 4 * len(nodes))
        nodes = following
        if meter.work + len(nodes) * (len(order) - len(layers)) > stop:
            return TOO_LARGE
    layers[-1] = [(node, 0, side) for node, after, side in layers[-1] if after == nodes.get((None, None))]
    for index in reversed(range(len(layers) - 1)):
        alive = {node for node, _, _ in layers[index + 1]}
        layers[index] = [arc for arc in layers[index] if arc[1] in alive]
    return Diagram(parts, layers)


def _fold_leaves(near: Near, goods: set[int], weights: Sequence[int], light: int) -> tuple[list[list[int]], list[int]]:
    """Light leaves go with their neighbours. Returns the goods of each part, and its neighbours as a mask.

    Rule "folded leaves": a connected side that parts a pendant tree from its neighbour lies within that tree. So
    it is lighter than `light`, and the caller does not want it.
    """
    around = {good: goods & near[good] for good in goods}
    parts = {good: [good] for good in goods}
    leaves = [good for good in goods if len(around[good]) == 1]
    for leaf in leaves:
        if len(around[leaf]) == 1 and sum(abs(weights[good]) for good in parts[leaf]) < light:
            (other,) = around.pop(leaf)
            parts[other] += parts.pop(leaf)
            around[other].remove(leaf)
            if len(around[other]) == 1:
                leaves.append(other)
    bit = {good: 1 << index for index, good in enumerate(parts)}
    return list(parts.values()), [sum(map(bit.__getitem__, around[good])) for good in parts]


def _narrow_order(links: list[int], rng: Random) -> tuple[list[int], list[int]]:
    """An order and its frontiers. Next comes a part that adds least to the frontier and to what lies just ahead."""
    node = min(rng.choices(range(len(links)), k=4), key=lambda node: links[node].bit_count())
    order, masks, frontier = [], [], list[int]()
    left, reachable = (1 << len(links)) - 1, 0
    while True:
        order.append(node)
        left ^= 1 << node
        reachable |= links[node]
        frontier = [other for other in (*frontier, node) if links[other] & left]
        masks.append(sum(1 << other for other in frontier))
        if not left:
            return order, masks
        scores, options = {}, reachable & left
        while options:
            node = options.bit_length() - 1
            options ^= 1 << node
            ahead = links[node] & left
            scores[node] = 8 * bool(ahead) + 4 * (ahead & ~reachable).bit_count() - (links[node] & ~left).bit_count()
        for node in frontier:
            if (ahead := links[node] & left).bit_count() == 1:
                scores[ahead.bit_length() - 1] -= 8
        node = min(scores, key=scores.__getitem__)


def _cost(frontiers: list[int]) -> int:
    return sum(3 ** frontier.bit_count() for frontier in frontiers)


def _join(pieces: tuple[int, ...], bit: int, around: int) -> list[int]:
    apart = []
    for piece in pieces:
        if piece & around:
            bit |= piece
        else:
            apart.append(piece)
    return [*apart, bit]


def _narrow(pieces: Sequence[int], frontier: int) -> _Side | bool:
    """The side on a new frontier; False if it can no longer become connected.

    Rule "closed piece": a piece with no good on the frontier can never grow or merge. So it must be the whole of its
    side: there is no other piece, and no later good joins.
    """
    kept = sorted([piece & frontier for piece in pieces])
    if kept[0]:
        return tuple(kept)
    return None if len(kept) == 1 else False
