"""Sums as reduced ordered BDDs, after Abio, Nieuwenhuis, Oliveras, Rodriguez-Carbonell and Mayer-Eichberger (2012).

Unit propagation finds every consequence of one such sum, but the size grows with the bound.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from mmsasp.translate.cnf.formula import Formula, Term

_Node = tuple[int, int, int]
"""(low, high, literal): the literal stands for "the remaining terms reach k", for each k with low < k <= high."""


class Bdd:
    """A sum with positive weights. Diagrams for different bounds share their nodes."""

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        falling = sorted(terms, key=lambda term: -term[0])
        self._total = sum(weight for weight, _ in terms)
        self._up = _Diagram(formula, falling)
        self._down = _Diagram(formula, [(weight, -literal) for weight, literal in falling])

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        """Two clauses a node. A level has no more nodes than there are sums on either side of it."""
        total, nodes = sum(weights), 0
        for level, above in enumerate(accumulate(sorted(weights, reverse=True))):
            subsets = 1 << min(level, len(weights) - level, 62)
            nodes += max(0, min(subsets, above, total - above + 1, bound, total - bound + 1))
        return 2 * nodes

    def at_least(self, bound: int) -> int:
        return self._up.reach(bound)

    def at_most(self, bound: int) -> int:
        return self._down.reach(self._total - bound)


class _Diagram:
    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula, self._terms = formula, terms
        rests = [*accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
        far, true = 2 * rests[0] + 2, formula.true
        self._nodes: list[list[_Node]] = [[(-far, 0, true), (rest, far, -true)] for rest in rests]
        self._highs = [[0, far] for _ in rests]

    def reach(self, bound: int) -> int:
        """A literal that implies that the terms add up to at least `bound`."""
        formula, true = self._formula, self._formula.true
        stack = [(0, bound)]
        while (root := self._find(0, bound)) is None:
            level, need = stack[-1]
            weight, literal = self._terms[level]
            if (without := self._find(level + 1, need)) is None:
                stack.append((level + 1, need))
            elif (with_it := self._find(level + 1, need - weight)) is None:
                stack.append((level + 1, need - weight))
            else:
                stack.pop()
                node = without[2]
                if node != with_it[2]:
                    node = formula.new()
                    if with_it[2] != true:
                        formula.clauses.append([-node, with_it[2]])
                    formula.clauses.append([-node, literal] if without[2] == -true else [-node, literal, without[2]])
                low, high = max(without[0], with_it[0] + weight), min(without[1], with_it[1] + weight)
                place = bisect_left(self._highs[level], high)
                self._highs[level].insert(place, high)
                self._nodes[level].insert(place, (low, high, node))
        return root[2]

    def _find(self, level: int, need: int) -> _Node | None:
        node = self._nodes[level][bisect_left(self._highs[level], need)]
        return node if node[0] < need else None
