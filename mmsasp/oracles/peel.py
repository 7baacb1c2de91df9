"""Goods, one type, few but large bundles: peel off a bundle around the weightiest good, and recurse.

Unlike `cover`, it lists nothing in advance. It wins where a weighty good has few bundles that waste little, and
where a bundle must wind through the graph without cutting it apart.
"""

from __future__ import annotations

from collections.abc import Generator

from mmsasp.oracles.cover import MOST_GOODS
from mmsasp.oracles.cover.masks import MaskGraph, members
from mmsasp.oracles.method import Steps
from mmsasp.query import Answer, Query, groups
from mmsasp.search.kernel import shrink

_MOST_REMEMBERED = 1_500_000
_Search = Generator[int, None, list[int] | None]


class PeelMethod:
    name = "peel"

    @staticmethod
    def applies(query: Query) -> bool:
        small = query.graph.size <= MOST_GOODS and not query.graph.complete
        return small and not query.chores and len(groups(query)) == 1 and query.thresholds[0] > 0

    def steps(self, query: Query) -> Steps:
        agents, threshold = len(query.types), query.thresholds[0]
        kernel = shrink(query.graph, query.weights[query.types[0]], threshold)
        peeler = _Peeler(MaskGraph(kernel.graph, kernel.weights), threshold)
        found = yield from peeler.search(peeler.graph.everything, agents - len(kernel.done))
        bundles = None if found is None else kernel.expand(list(map(members, found)))[:agents]
        return Answer(found is not None, bundles, size={"nodes": peeler.nodes}, rounds=1)


class _Peeler:
    def __init__(self, graph: MaskGraph, threshold: int) -> None:
        self.graph, self._threshold = graph, threshold
        self._failed: set[tuple[int, int]] = set()
        self.nodes = 0

    def search(self, free: int, count: int) -> _Search:
        """`count` disjoint bundles within `free`, or None if there are not so many."""
        threshold = self._threshold
        pieces = [(total, piece) for piece, total in self.graph.pieces(free) if total >= threshold]
        if len(pieces) >= count:
            return [piece for _, piece in pieces[: max(count, 0)]]
        spare = sum(total // threshold for total, _ in pieces) - count
        if spare < 0:
            return None
        if len(pieces) == 1:
            return (yield from self._split(pieces[0][1], pieces[0][0], count))
        total, piece = min(pieces)  # components are independent: take the most that the smallest gives
        for here in range(total // threshold, max(0, total // threshold - spare - 1), -1):
            if (found := (yield from self.search(piece, here))) is not None:
                rest = yield from self.search(sum(other for _, other in pieces) ^ piece, count - here)
                return None if rest is None else found + rest
        return None

    def _split(self, free: int, total: int, count: int) -> _Search:
        """The same for a connected set. Its weightiest good may as well be allocated, so some bundle grows from it."""
        if (free, count) in self._failed:
            return None
        graph, threshold = self.graph, self._threshold
        slack = total - count * threshold
        stack = [(0, 0, free & -free, free & free - 1)]
        while stack:
            bundle, value, options, unseen = stack.pop()
            self.nodes += 1
            if self.nodes % 100 == 0:
                yield 1
            options &= graph.within(threshold + slack - value)
            if not options or not self._may_succeed(free ^ bundle, options | unseen, value, count, slack):
                continue
            for good in members(options):
                options ^= 1 << good
                grown, worth = bundle | 1 << good, value + graph.weights[good]
                if worth < threshold:
                    fresh = graph.near[good] & unseen
                    stack.append((grown, worth, options | fresh, unseen ^ fresh))
                elif (rest := (yield from self.search(free ^ grown, count - 1))) is not None:
                    return [grown, *rest]
        if len(self._failed) < _MOST_REMEMBERED:
            self._failed.add((free, count))
        return None

    def _may_succeed(self, outside: int, reachable: int, value: int, count: int, slack: int) -> bool:
        """Goods that the growing bundle has passed by are wasted, unless their component can hold another bundle."""
        weights, threshold = self.graph.weights, self._threshold
        hosts, wasted, room = [], 0, 0
        for piece, total in self.graph.pieces(outside):
            passed = piece & ~reachable
            room += total // threshold
            if passed and (total < threshold or piece != outside):
                weight = sum(weights[good] for good in members(passed))
                if total < threshold:
                    wasted += weight
                else:
                    hosts.append(weight)
        return room >= count - 1 and wasted + sum(sorted(hosts, reverse=True)[count - 1 :]) <= slack
