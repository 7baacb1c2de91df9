"""Goods, one type, few but large bundles: peel off a bundle around the weightiest good, and recurse.

Unlike `cover`, it lists nothing in advance. It wins where a weighty good has few bundles that waste little, and
where a bundle must wind through the graph without cutting it apart. The last two or three bundles are left to `bonds`.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from itertools import chain, islice
from random import Random

from mmsasp.oracles.cover import MOST_GOODS
from mmsasp.oracles.method import Steps
from mmsasp.query import Answer, Query, groups
from mmsasp.search.balance import Balancer
from mmsasp.search.bonds import Effort, TooLarge, split_by_bonds
from mmsasp.search.kernel import shrink
from mmsasp.search.masks import MaskGraph, induced, members

_MOST_REMEMBERED = 1_500_000
_EFFORT = Effort(diagram=400_000, bonds=100_000)
_ROOMY = 13
"""Goods per bundle from which local search joins in."""
_GLANCE = 100
"""Steps of growth that are tried before a diagram is built, in case the weightiest good has few bundles."""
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
        self._too_large = {2: MOST_GOODS + 1, 3: MOST_GOODS + 1}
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
        most = total // threshold
        for here in range(min(most, count), max(0, most - spare - 1), -1):
            if (found := (yield from self.search(piece, here))) is not None:
                rest = yield from self.search(sum(other for _, other in pieces) ^ piece, count - here)
                return None if rest is None else found + rest
        return None

    def _split(self, free: int, total: int, count: int) -> _Search:
        """The same for a connected set, which the bundles may as well cover."""
        if (free, count) in self._failed:
            return None
        slack = total - count * self._threshold
        growth = self._grow(free, count, slack)
        glance = _GLANCE * (count - 1) ** 2
        head = list(islice(growth, glance if count <= 3 else 0))
        if count <= 3 and len(head) == glance and free.bit_count() < self._too_large[count]:
            try:
                if found := (yield from self._by_bonds(free, count)):
                    return found
                head, growth = [], iter(())
            except TooLarge:
                self._too_large[count] = free.bit_count()
        roomy = free != self.graph.everything and free.bit_count() >= _ROOMY * count
        search = self._by_local_search(free, count)
        for step, bundle in enumerate(chain(head, growth)):
            self.nodes += 1
            if self.nodes % 100 == 0:
                yield 1
            if roomy and step > 1000 and step % 50 == 0:
                ticks, found = next(search)
                if found:
                    return found
                yield ticks
            if bundle and (rest := (yield from self.search(free ^ bundle, count - 1))) is not None:
                return [bundle, *rest]
        if len(self._failed) < _MOST_REMEMBERED:
            self._failed.add((free, count))
        return None

    def _by_bonds(self, free: int, count: int) -> _Search:
        graph, work = self.graph, 0
        search = split_by_bonds(
            graph.near_sets, graph.weights, set(members(free)), count, self._threshold, _EFFORT, Random(0)
        )
        try:
            while True:
                ticks, work = divmod(work + next(search), 1000)
                if ticks:
                    yield ticks
        except StopIteration as finished:
            return None if finished.value is None else [sum(1 << good for good in bundle) for bundle in finished.value]

    def _by_local_search(self, free: int, count: int) -> Iterator[tuple[int, list[int] | None]]:
        """Once the weighty goods are placed, a large rest has many partitions, but too many bundles to grow."""
        goods = members(free)
        weights = tuple(self.graph.weights[good] for good in goods)
        balancer = Balancer(induced(self.graph.near_sets, goods), weights, count, False, Random(self.nodes))
        while balancer.level < self._threshold:
            yield balancer.step(), None
        yield 0, [sum(1 << goods[good] for good in bundle) for bundle in balancer.best]

    def _grow(self, free: int, count: int, slack: int) -> Iterator[int]:
        """The bundles that grow from the weightiest good until they meet the threshold, with a 0 for each step."""
        graph, threshold = self.graph, self._threshold
        stack = [(0, 0, free & -free, free & free - 1)]
        while stack:
            bundle, value, options, unseen = stack.pop()
            yield 0
            options &= graph.within(threshold + slack - value)
            if not options or not self._may_succeed(free ^ bundle, options | unseen, count, slack):
                continue
            for good in members(options):
                options ^= 1 << good
                grown, worth = bundle | 1 << good, value + graph.weights[good]
                if worth >= threshold:
                    yield grown
                else:
                    fresh = graph.near[good] & unseen
                    stack.append((grown, worth, options | fresh, unseen ^ fresh))

    def _may_succeed(self, outside: int, reachable: int, count: int, slack: int) -> bool:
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
