"""Sums by the generalized totalizer (Joshi, Martins and Manquinho 2015): a tree with an output per partial sum."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import pairwise

from mmsasp.translate.cnf.formula import Formula, Term

_Outputs = tuple[list[int], list[int]]
"""The rising sums that a subtree can reach, from 0, and for each a literal equivalent to "at least that"."""


class Totalizer:
    """A sum with positive weights. Sums past the bound share an output, so a higher bound builds a new tree."""

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula, self._terms = formula, sorted(terms)
        self._clip = 0
        self._outputs: _Outputs = ([], [])

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        def subtree(part: Sequence[int]) -> tuple[int, int]:
            if len(part) < 2:
                return 2, 0
            (a, left), (b, right) = subtree(part[: len(part) // 2]), subtree(part[len(part) // 2 :])
            return min(a * b, sum(part) + 1, max(bound, 0) + 2), left + right + 2 * a * b

        return subtree(sorted(weights))[1]

    def at_least(self, bound: int) -> int:
        if bound > self._clip:
            self._clip = bound
            self._outputs = self._build(self._terms)
        sums, literals = self._outputs
        return literals[bisect_left(sums, bound)]

    def at_most(self, bound: int) -> int:
        return -self.at_least(bound + 1)

    def _build(self, terms: Sequence[Term]) -> _Outputs:
        formula, clip, true = self._formula, self._clip, self._formula.true
        if len(terms) == 1:
            return [0, min(terms[0][0], clip)], [true, terms[0][1], -true]
        left_sums, left = self._build(terms[: len(terms) // 2])
        right_sums, right = self._build(terms[len(terms) // 2 :])
        sums = sorted({min(a + b, clip) for a in left_sums for b in right_sums})
        out = [true, *(formula.new() for _ in sums[1:]), -true]
        formula.clauses += [[-higher, lower] for lower, higher in pairwise(out[1:-1])]
        for i, a in enumerate(left_sums):
            for j, b in enumerate(right_sums):
                above = bisect_right(sums, a + b)
                formula.add(-left[i], -right[j], out[above - 1])
                if a + b >= clip:
                    break
                formula.add(left[i + 1], right[j + 1], -out[above])
        return sums, out
