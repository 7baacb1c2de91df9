"""Proofs on listed bundles: a weight per good, and then as many cases as the weights leave open.

The file has a weight for each good and a *floor* for each group of agents: no bundle for that group weighs less.
Each case after that is a set of free goods, the number of bundles still wanted for each group, and a *pivot*. It says
that these goods do not hold so many listed bundles, because each way to place the pivot leads to a closed case.

With chores there is one group, and the bundles must cover the free goods. Weights may then be negative, and bundles
empty if the threshold allows.
"""

from __future__ import annotations

from bisect import bisect_right

from mmsasp.checking.bundles import Need, bundles_for, needs_of
from mmsasp.checking.proof import MOST_KEPT, Proof, require
from mmsasp.checking.sets import Sets, goods_of
from mmsasp.core.query import Query

MOST_BUNDLES = 500_000


class _Cases:
    """Bundles are numbered by their *waste*, which is their weight above the floor. A set of them is a bit mask."""

    def __init__(self, sets: Sets, groups: list[Need], proof: Proof) -> None:
        self._sets, self._proof = sets, proof
        self._covers = any(group.chores for group in groups)
        self._may_be_empty = self._covers and groups[0].threshold <= 0
        limit = 2**64 * max((sum(map(abs, group.values)) for group in groups), default=0)
        # A good that is left over must not add to the slack, and an empty bundle must not weigh less than its floor.
        least_weight = -limit if self._covers else 0
        highest_floor = 0 if self._may_be_empty else limit * (sets.size + 1)
        self._weights = [proof.number(least_weight, limit) for _ in range(sets.size)]
        self._floors = [proof.number(least_weight * (sets.size + 1), highest_floor) for _ in groups]
        self._bundles: list[tuple[int, int, int]] = []
        most = min(MOST_BUNDLES, MOST_KEPT // (1 + (limit.bit_length() + len(groups)) // 64))
        for kind, group in enumerate(groups):
            for bundle in filter(None, bundles_for(group, sets, proof)):
                self._bundles.append((self._weight(bundle) - self._floors[kind], bundle, kind))
                require(self._bundles[-1][0] >= 0, "a bundle weighs less than its floor")
                require(len(self._bundles) <= most, "there are too many bundles to list")
        self._bundles.sort()
        self._wastes = [waste for waste, _, _ in self._bundles]
        backwards = self._bundles[::-1]
        proof.spend(len(backwards) * (sets.size + len(groups)) // 10)
        self._holding = [_mask([bundle >> good & 1 for _, bundle, _ in backwards]) for good in range(sets.size)]
        self._meeting = [_mask([other == kind for _, _, other in backwards]) for kind in range(len(groups))]
        self._proved: set[tuple[int, ...]] = set()

    def prove(self, free: int, wanted: list[int], pivot: int) -> None:
        usable, possible, _ = self._narrow(free, wanted)
        if self._covers:
            require(bool(free >> pivot & 1), "the pivot of a case is not among its chores")
        else:
            require(self.is_closed(usable & ~(1 << pivot), wanted), "a case is open where its pivot is left over")
        for index in goods_of(possible & self._holding[pivot]):
            self._proof.spend(len(wanted) + self._sets.size // 4)
            _, bundle, kind = self._bundles[index]
            fewer = [count - (other == kind) for other, count in enumerate(wanted)]
            require(self.is_closed(usable ^ bundle, fewer), "a case is open where its pivot is in some bundle")
        self._proved.add((free, *wanted))
        require(len(self._proved) * (len(wanted) + 1 + self._sets.size // 64) <= MOST_KEPT, "it has too many cases")

    def is_closed(self, free: int, wanted: list[int]) -> bool:
        if (free, *wanted) in self._proved or self._slack(free, wanted) < 0:
            return True
        usable, possible, slack = self._narrow(free, wanted)
        if self._covers and usable != free:
            return True
        if slack < 0:
            return True
        if self._may_be_empty:
            return False
        return any((possible & own).bit_count() < count for own, count in zip(self._meeting, wanted))

    def _narrow(self, free: int, wanted: list[int]) -> tuple[int, int, int]:
        """The free goods that some possible bundle holds, those bundles, and the slack of those goods."""
        self._proof.spend(self._sets.size * (2000 + len(self._bundles)) // 10_000)
        slack, ruled_out = self._slack(free, wanted), 0
        for good in goods_of(self._sets.everything ^ free):
            ruled_out |= self._holding[good]
        possible = sum(own for own, count in zip(self._meeting, wanted) if count)
        possible &= ~ruled_out & (1 << bisect_right(self._wastes, slack)) - 1
        useless = sum(1 << good for good in goods_of(free) if not possible & self._holding[good])
        return free ^ useless, possible, slack - self._weight(useless)

    def _slack(self, free: int, wanted: list[int]) -> int:
        return self._weight(free) - sum(floor * count for floor, count in zip(self._floors, wanted))

    def _weight(self, goods: int) -> int:
        return sum(map(self._weights.__getitem__, goods_of(goods)))


def check(query: Query, proof: Proof) -> None:
    sets, groups = needs_of(query)
    cases = _Cases(sets, groups, proof)
    while proof.has_more():
        free, wanted = proof.number(0, sets.everything), [proof.number(0, group.agents) for group in groups]
        cases.prove(free, wanted, proof.number(0, sets.size - 1))
    require(cases.is_closed(sets.everything, [group.agents for group in groups]), "the case of all goods is left open")


def _mask(bits: list[int]) -> int:
    """The first bit is the highest."""
    return int("0" + "".join(["01"[bit] for bit in bits]), 2)
