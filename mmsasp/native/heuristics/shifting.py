"""Moves much value at once from a large bundle to its neighbour, by pushing their border back."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from mmsasp.structure.masks import Near


def keep_far_side(near: Near, weights: Sequence[int], giver: set[int], taker: set[int], size: int) -> set[int]:
    """A connected part of `giver` whose values are about `size` in all. Every piece of the rest touches `taker`."""
    order = [good for good in giver if not near[good].isdisjoint(taker)]
    border, unseen = len(order), giver.difference(order)
    for good in order:  # breadth first, away from the border
        found = near[good] & unseen
        unseen -= found
        order += found
    if not order:
        return giver
    rank = {good: -place for place, good in enumerate(order)}
    kept, frontier, unseen = set(), [rank[order[-1]]], giver - {order[-1]}
    while frontier and size > 0:  # always the farthest good that is within reach
        good = order[-heappop(frontier)]
        kept.add(good)
        size -= abs(weights[good])
        for other in near[good] & unseen:
            unseen.remove(other)
            heappush(frontier, rank[other])
    cut_off = giver - kept
    leaving = [good for good in order[:border] if good in cut_off]
    cut_off.difference_update(leaving)
    for good in leaving:
        found = near[good] & cut_off
        cut_off -= found
        leaving += found
    return kept | cut_off
