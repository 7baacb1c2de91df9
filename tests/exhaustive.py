"""The reference that everything is held against: plain enumeration, with no code of mmsasp's."""

from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from operator import itemgetter

import networkx as nx


class Reference:
    """`rows` has one list of values per agent, and the graph's nodes are 0, 1, ..."""

    def __init__(self, graph, rows, chores=False):
        self.graph, self.rows, self.chores = graph, rows, chores
        self._shares, nodes = {}, list(graph)
        self.bundles = [frozenset()] + [
            frozenset(bundle)
            for size in range(1, len(nodes) + 1)
            for bundle in combinations(nodes, size)
            if self._connected(set(bundle))
        ]

    def _connected(self, bundle):
        reached = [bundle.pop()]
        for good in reached:
            reached += (found := bundle.intersection(self.graph[good]))
            bundle -= found
        return not bundle

    def best(self, scores):
        """The largest worst score of an allocation; scores[a] maps a bundle to a number."""
        tables = [sorted(((score(b), b) for b in self.bundles), key=itemgetter(0), reverse=True) for score in scores]

        @cache
        def rest(agent, free):
            if agent == len(tables):
                return -float("inf") if self.chores and free else float("inf")
            found = -float("inf")
            for own, bundle in tables[agent]:
                if bundle <= free:
                    if own <= found:  # her scores only fall from here
                        break
                    found = max(found, min(own, rest(agent + 1, free - bundle)))
            return found

        return rest(0, frozenset(self.graph))

    def shares(self):
        return [self._share(tuple(row)) for row in self.rows]

    def _share(self, row):
        key = row, len(self.rows), self.chores, tuple(self.bundles)  # some tests change these
        if key not in self._shares:
            self._shares[key] = self.best([cache(partial(worth, row))] * len(self.rows))
        return self._shares[key]

    def possible(self, thresholds, restriction=None):
        return next(self.allocations(thresholds, restriction), None) is not None

    def exists(self):
        return (
            self.best([lambda b, r=row, s=share: worth(r, b) - s for row, share in zip(self.rows, self.shares())]) >= 0
        )

    def ratio(self):
        shares = self.shares()
        if not any(shares):
            return None
        return abs(
            self.best(
                [
                    lambda b, r=row, s=share: Fraction(worth(r, b)) / abs(s) if s else float("inf")
                    for row, share in zip(self.rows, shares)
                ]
            )
        )

    def allocations(self, thresholds, restriction=None):
        options = [[b for b in self.bundles if worth(row, b) >= need] for row, need in zip(self.rows, thresholds)]

        def extend(chosen, free):
            if len(chosen) < len(options):
                for bundle in options[len(chosen)]:
                    if bundle <= free:
                        yield from extend([*chosen, bundle], free - bundle)
            elif not (self.chores and free):
                owner = {good: agent for agent, bundle in enumerate(chosen) for good in bundle}
                if all(owner.get(good) in allowed for good, allowed in (restriction or {}).items()):
                    yield tuple(chosen)

        return extend([], frozenset(self.graph))

    def is_maximal(self, allocation):
        return not nx.node_boundary(self.graph, set().union(*allocation))


def worth(row, bundle):
    return sum(row[good] for good in bundle)
