"""Goods, one type: peel off a bundle around one good, and recurse.

The good is one with few bundles, so the waste that heavy goods force comes to light first, and what is left is
smooth enough for local search. Unlike `cover`, it lists nothing for the other goods. The last two or three bundles are
left to `connected_cuts`.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from math import inf
from random import Random
from typing import TYPE_CHECKING

from mmsasp.core import tuning
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Exact, Steps
from mmsasp.core.query import Query, groups
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Found, GaveUp, Refuted, Verdict
from mmsasp.native.cover import MOST_GOODS, CoverMethod
from mmsasp.native.heuristics.maximin_search import Balancer
from mmsasp.structure.connected_cuts import Budget, split_by_cuts
from mmsasp.structure.kernel import Kernel, shrink
from mmsasp.structure.masks import MaskGraph, induced, mask_of, members

if TYPE_CHECKING:
    from mmsasp.structure.pivots import Known, Pivots

PEEL_GLANCE = 100  # steps of growth before a diagram is built, in case the heaviest good has few bundles
PEEL_DIAGRAM_WORK = 400 * MILLISECOND
PEEL_CUTS = 100_000
PEEL_ROOMY = 13  # goods per bundle from which local search joins in
PEEL_SEARCH_EVERY = 10  # steps of growth
PEEL_FIRST_EFFORT = 80 * MILLISECOND  # for a roomy rest
PEEL_EFFORT_GROWTH = 1.6
DIVE_SLACK_PARTS = 5000  # a dive is tried if the slack is less than one part in so many of the threshold
DIVE_WORK = 1200 * MILLISECOND
DIVE_SHARES = {3: 0.25, 4: 0.9}  # of all work, by the number of bundles
DIVE_BREADTH = 12  # bundles at each level
DIVE_SUMS = 1024  # per node of the diagram that splits the last two bundles

_Memo = dict[tuple[int, int], int]
"""For a set and a number of bundles, the lowest threshold at which they are refuted."""
_Search = Pausing[Verdict[list[int]]]
_POSTPONED = GaveUp("a rest has too many bundles for this pass")
_NO_CASE_LEFT = Refuted("every bundle of some good fails")


class PeelMethod(Exact):
    """It keeps what it has refuted for as long as the kernel stays the same."""

    name = "peel"

    def __init__(self) -> None:
        self._kernel: Kernel | None = None
        self._refuted: _Memo = {}

    @classmethod
    def objection(cls, query: Query) -> str | None:
        if query.chores:
            return "it is for goods, not chores"
        if len(groups(query)) > 1:
            return "it is for one type, so with several it finds only the shares"
        return CoverMethod.objection(query)

    def steps(self, query: Query, meter: Meter) -> Steps:
        agents, threshold = len(query.types), query.thresholds[0]
        if threshold <= 0:
            return Found([[] for _ in query.types])
        kernel = shrink(query.graph, query.weights[query.types[0]], threshold)
        if kernel != self._kernel:
            self._kernel, self._refuted = kernel, {}
        peeler = _Peeler(MaskGraph(kernel.graph, kernel.weights), threshold, self._refuted, meter)
        try:
            verdict = yield from peeler.decide(agents - len(kernel.done))
        except RecursionError:  # each bundle takes a few frames of Python's stack
            return GaveUp("would have to peel off too many bundles")
        size = {"nodes": peeler.nodes}
        if isinstance(verdict, Refuted):
            return replace(verdict, size=size, rounds=1)
        return Found(kernel.expand(list(map(members, verdict.witness)))[:agents], size=size, rounds=1)


class _Peeler:
    def __init__(self, graph: MaskGraph, threshold: int, refuted: _Memo, meter: Meter) -> None:
        self.graph, self._threshold, self._meter = graph, threshold, meter
        self._refuted = refuted
        self._too_large = {2: MOST_GOODS + 1, 3: MOST_GOODS + 1}
        self.nodes = 0
        self._rng = Random(0)
        self._roots: dict[tuple[int, int], Known] = {}  # kept from one pass to the next
        self._passes = 0
        self._dived = 0  # the work that dives have taken
        self._effort = 0  # the work that this pass gives to one rest
        self._tries = 0  # how many more rests it may postpone

    def decide(self, count: int) -> Pausing[Found[list[int]] | Refuted]:
        """In passes. Each spends more on a rest that it cannot list, and postpones more of them before it ends."""
        self._effort = PEEL_FIRST_EFFORT
        while True:
            self._passes += 1
            self._effort = int(self._effort * PEEL_EFFORT_GROWTH)
            self._tries = self._passes
            verdict = yield from self.search(self.graph.everything, count, None)
            if not isinstance(verdict, GaveUp):
                return verdict

    def search(self, free: int, count: int, known: Known | None) -> _Search:
        """`count` disjoint bundles within `free`.

        Rule "independent components": a bundle lies in one component, so take as many as the smallest gives, and the
        rest from the others. It must give all but `spare` of its capacity, or the others' would not suffice.
        """
        threshold = self._threshold
        pieces = [(total, piece) for piece, total in self.graph.pieces(free) if total >= threshold]
        if len(pieces) >= count:
            return Found([piece for _, piece in pieces[: max(count, 0)]])
        spare = sum(total // threshold for total, _ in pieces) - count
        if spare < 0:
            return _NO_CASE_LEFT
        total, piece = min(pieces)
        if len(pieces) == 1:
            return (yield from self._split(piece, total, count, known))
        others = sum(other for _, other in pieces) ^ piece
        capacity = total // threshold
        most, fewest = min(capacity, count), max(1, capacity - spare)
        for here in range(most, fewest - 1, -1):
            found = yield from self.search(piece, here, known)
            if isinstance(found, GaveUp):
                return found
            if isinstance(found, Found):
                rest = yield from self.search(others, count - here, known)
                return Found(found.witness + rest.witness) if isinstance(rest, Found) else rest
        return _NO_CASE_LEFT

    def _split(self, free: int, total: int, count: int, known: Known | None) -> _Search:
        """The same for a connected set.

        Rule "grown bundle": the bundles may as well cover the set, so one holds the pivot. The search tries a
        connected part of that one which still meets the threshold, and the others lie in what that part leaves.

        Rule "peel memo": whether `free` holds `count` bundles depends only on the threshold, and if it does not, it
        does not at any higher one. A set is remembered only once every case is refuted, and not if one was postponed.
        """
        if self._refuted.get((free, count), inf) <= self._threshold:
            return _NO_CASE_LEFT
        slack = total - count * self._threshold
        verdict: Verdict[list[int]] | None = None
        if known is not None:
            known = self._pivots.narrowed(known, free, slack)
        elif count > 3:
            known = self._roots.setdefault((free, count), self._pivots.narrowed(None, free, slack))
        if known is not None:
            verdict = yield from self._by_lists(free, count, slack, known)
        while verdict is None and self._may_dive(free, count, slack):
            verdict = yield from self._dive(free, count, slack, self._meter.work + DIVE_WORK)
            yield
        if verdict is None:
            verdict = yield from self._by_growth(free, count, slack, known)
        return self._remember(free, count) if isinstance(verdict, Refuted) else verdict

    @cached_property
    def _pivots(self) -> Pivots:
        from mmsasp.structure.pivots import Pivots  # it imports NumPy

        return Pivots(self.graph, self._threshold, self._meter)

    def _by_lists(self, free: int, count: int, slack: int, known: Known) -> Pausing[Verdict[list[int]] | None]:
        """By the bundles of a pivot. None if no good has few enough."""
        if count > 3:
            yield from self._pivots.extend(known, free, count, slack, self._effort)
        if known.fewest() > (tuning.MOST_OPTIONS if count > 3 else tuning.FEW_OPTIONS):
            return None
        options = yield from self._pivots.options(known, free, slack, slack // (2 * count), self._rng)
        return (yield from self._try_each(iter(options), free, count, known))

    def _may_dive(self, free: int, count: int, slack: int) -> bool:
        """Diving suits a few large bundles with almost no slack. Three can also be refuted, so they dive less."""
        is_tight = slack * DIVE_SLACK_PARTS < self._threshold
        is_due = count in DIVE_SHARES and self._dived <= self._meter.work * DIVE_SHARES[count]
        return is_tight and is_due and free.bit_count() >= PEEL_ROOMY * count

    def _dive(self, free: int, count: int, slack: int, stop: int) -> Pausing[Found[list[int]] | None]:
        """Try a few sampled bundles at each level, until the work reaches `stop`. That can only say "yes"."""
        start, dived = self._meter.work, self._dived
        if count == 2:
            verdict = yield from self._by_cuts(free, count, DIVE_SUMS)
            return verdict if isinstance(verdict, Found) else None
        bundles = yield from self._pivots.some_bundles(free, slack, self._rng)
        for bundle in bundles[:DIVE_BREADTH]:
            if self._meter.work < stop and self.graph.is_connected(free ^ bundle):
                left = slack - self.graph.loss(free, bundle, self._threshold)
                rest = yield from self._dive(free ^ bundle, count - 1, left, stop)
                if isinstance(rest, Found):
                    return Found([bundle, *rest.witness])
        self._dived = dived + self._meter.work - start + 1
        return None

    def _try_each(
        self,
        bundles: Iterator[int],
        free: int,
        count: int,
        known: Known | None,
        search: Iterator[list[int]] | None = None,
    ) -> _Search:
        """Peel off each bundle in turn; a 0 is none. With a local `search` beside it, stop once the effort is spent."""
        outcome: Refuted | GaveUp = _NO_CASE_LEFT
        stop = self._meter.work + self._effort * max(4, count) // 4
        slack = sum(self.graph.weights[good] for good in members(free)) - count * self._threshold
        for step, bundle in enumerate(bundles):
            self.nodes += 1
            if self._meter.due(10 + free.bit_count() // 3):
                yield
            if search and step % PEEL_SEARCH_EVERY == 0:
                if found := next(search):
                    return Found(found)
                if self._meter.work > stop:
                    self._tries -= 1
                    return _POSTPONED
            if bundle and search and self._is_too_wasteful(free, bundle, count, slack):
                outcome = _POSTPONED
            elif bundle:
                rest = yield from self.search(free ^ bundle, count - 1, known)
                if isinstance(rest, Found):
                    return Found([bundle, *rest.witness])
                if isinstance(rest, GaveUp):
                    outcome = rest
                    if self._tries <= 0:
                        break
        return outcome

    def _is_too_wasteful(self, free: int, bundle: int, count: int, slack: int) -> bool:
        """Whether a bundle would leave local search too little slack, for this pass. From pass `count` on, none does.

        A bundle that loses more than all the slack is not postponed, since its rest is refuted at once.
        """
        loss = self.graph.loss(free, bundle, self._threshold)
        return loss <= slack and loss * count > slack * self._passes

    def _by_growth(self, free: int, count: int, slack: int, known: Known | None) -> _Search:
        """No good has few bundles. Try a diagram, and else grow the heaviest good's, with local search beside it."""
        growth = self._grow(free, count, slack)
        if count <= 3:
            glance = PEEL_GLANCE * (count - 1) ** 2
            head = list(islice(growth, glance))
            growth = chain(head, growth)
            if len(head) == glance and free.bit_count() < self._too_large[count]:
                if not isinstance(verdict := (yield from self._by_cuts(free, count)), GaveUp):
                    return verdict
                self._too_large[count] = free.bit_count()
        roomy = count > 3 or (free != self.graph.everything and free.bit_count() >= PEEL_ROOMY * count)
        search = self._by_local_search(free, count) if roomy else None
        return (yield from self._try_each(growth, free, count, known, search))

    def _remember(self, free: int, count: int) -> Refuted:
        if len(self._refuted) < tuning.MOST_REMEMBERED:
            self._refuted[free, count] = self._threshold
        return _NO_CASE_LEFT

    def _by_cuts(self, free: int, count: int, most_sums: int | None = None) -> Pausing[Verdict[list[int]]]:
        near, weights, goods = self.graph.near_sets, self.graph.weights, set(members(free))
        budget = Budget(PEEL_DIAGRAM_WORK, PEEL_CUTS, most_sums)
        verdict = yield from split_by_cuts(near, weights, goods, count, self._threshold, budget, Random(0), self._meter)
        if isinstance(verdict, Found):
            return Found(list(map(mask_of, verdict.witness)))
        return verdict

    def _by_local_search(self, free: int, count: int) -> Iterator[list[int]]:
        """An empty list for each step, and then perhaps the bundles.

        Once the heavy goods are placed, a large rest has many partitions, but too many bundles to grow.
        """
        goods = members(free)
        weights = tuple(self.graph.weights[good] for good in goods)
        balancer = Balancer.afresh(induced(self.graph.near_sets, goods), weights, count, False, Random(self.nodes))
        while balancer.level < self._threshold:
            self._meter.add(balancer.step())
            yield []
        yield [mask_of(goods[good] for good in bundle) for bundle in balancer.best]

    def _grow(self, free: int, count: int, slack: int) -> Iterator[int]:
        """The bundles that grow from the heaviest good until they meet the threshold, with a 0 for each step.

        Each neighbour in `options` is taken in one branch, and *passed by* in the later ones.
        """
        graph, threshold = self.graph, self._threshold
        heaviest = free & -free
        stack = [(0, 0, heaviest, free ^ heaviest)]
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
        """Whether the goods `outside` the growing bundle, of which it can still take the `reachable`, may suffice.

        Rule "room outside": the other bundles lie in the components outside, whose capacity must hold them all.

        Rule "passed goods": a good that was passed by is left over, unless its component hosts another bundle. A
        component lighter than the threshold hosts none, and no more components do than there are other bundles. What
        is left over must be within the slack, even if the hosts are the components with the most that was passed by.
        """
        weights, threshold, others = self.graph.weights, self._threshold, count - 1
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
        hosts.sort(reverse=True)
        return room >= others and wasted + sum(hosts[others:]) <= slack
