"""Proofs by growing one bundle, for goods and one group of agents. They suit bundles that are too many to list.

The file is a list of *lemmas*: a connected set, a number of bundles that it does not hold, a first good, and a tree
of cases in pre-order. The bundles may as well cover the set, so one of them holds the first good. A node of the tree
names a good, which is in that bundle in the first subtree and not in the second. -1 is a leaf.

Only components are ever looked up, so a lemma on a set that is not connected has no effect.
"""

from __future__ import annotations

from mmsasp.checking.counting import has_one_group, reduced
from mmsasp.checking.proof import MOST_KEPT, Proof, require
from mmsasp.checking.sets import Sets, goods_of
from mmsasp.core.query import Query

LEAF = -1


class Lemmas:
    """`most` has, for some connected sets, the most bundles that each can hold. Goods are those of `reduced`."""

    def __init__(self, query: Query) -> None:
        require(not query.chores, "growing a bundle is for goods")
        require(has_one_group(query) and query.thresholds[0] > 0, "growth is for one group with a positive threshold")
        rest = reduced(query)
        self.sets, self.values, self.threshold = Sets(rest.graph), rest.weights[0], query.thresholds[0]
        self.agents = len(rest.types)
        self.most: dict[int, int] = {}

    def rooms(self, goods: int) -> dict[int, int]:
        """For each component of `goods`, an upper bound on the bundles in it."""
        components = self.sets.components(goods, self.values)
        return {part: min(value // self.threshold, self.most.get(part, value)) for part, value in components}

    def is_hopeless(self, free: int, count: int, inside: int, outside: int) -> bool:
        """Whether `count` bundles cannot cover `free` so that one holds all of `inside` and none of `outside`."""
        rooms = self.rooms(free ^ inside)
        if sum(rooms.values()) < count - 1:
            return True
        hosts = [room for part, room in rooms.items() if part & outside]  # each must hold another bundle
        if len(hosts) > count - 1 or 0 in hosts:
            return True
        too_little = sum(self.values[good] for good in goods_of(inside)) < self.threshold
        return too_little and not self.undecided(free, inside, outside)

    def undecided(self, free: int, inside: int, outside: int) -> int:
        """The goods by which the bundle can grow next."""
        around = 0
        for good in goods_of(inside):
            around |= self.sets.near[good]
        return around & free & ~inside & ~outside


def check(query: Query, proof: Proof) -> None:
    lemmas = Lemmas(query)
    sets = lemmas.sets
    while proof.has_more():
        free, count = proof.number(1, sets.everything), proof.number(1, lemmas.agents)
        first = proof.number(0, sets.size - 1)
        require(bool(free >> first & 1), "the first good of a lemma is not in its set")
        cases = [(1 << first, 0)]
        while cases:
            inside, outside = cases.pop()
            good = proof.number(LEAF, sets.size - 1)
            proof.spend(sets.size // 2)
            if good == LEAF:
                require(lemmas.is_hopeless(free, count, inside, outside), "a leaf of a lemma is not hopeless")
            else:
                require(bool((free & ~inside & ~outside) >> good & 1), "a case splits on a good that is not open")
                cases += [(inside, outside | 1 << good), (inside | 1 << good, outside)]
        lemmas.most[free] = count - 1
        require(len(lemmas.most) * (2 + sets.size // 64) <= MOST_KEPT, "it has too many lemmas")
    require(sum(lemmas.rooms(sets.everything).values()) < lemmas.agents, "the lemmas leave room for all agents")
