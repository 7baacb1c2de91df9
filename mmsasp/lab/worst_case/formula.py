"""Clauses over comparisons of each type's numbers, and the hints that let a SAT solver do most of the arithmetic."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise

from mmsasp.lab.worst_case.notions import Comparison, Reason
from mmsasp.structure.masks import members, transpose


class Formula:
    """Variables come in blocks, with one for each type. The first stands for the block, and type k's is k more.

    An *atom* is a variable that implies a comparison. `hints` has the clauses that follow from the comparisons alone.
    """

    def __init__(self, types: int, goods: int) -> None:
        self.types, self.goods, self.size = types, goods, 0
        self.clauses: list[list[int]] = []
        self.hints: list[Sequence[int]] = []
        self.atoms: dict[Comparison, int] = {}
        self._defined: dict[Hashable, int] = {}

    def new(self, count: int = 1) -> int:
        self.size += count
        return self.size - count + 1

    def atom(self, comparison: Comparison) -> int:
        if comparison not in self.atoms:
            self.atoms[comparison] = self.new(self.types)
        return self.atoms[comparison]

    def of_each_type(self, clause: Sequence[int]) -> list[list[int]]:
        return [[first + kind if first > 0 else first - kind for first in clause] for kind in range(self.types)]

    def hint(self, *clause: int) -> None:
        self.hints.append(clause)
        self.clauses += self.of_each_type(clause)

    def some(self, reasons: Iterable[Reason]) -> int:
        """A variable that implies that one of the reasons applies."""
        possible = [reason for reason in reasons if all(part.more or not part.is_strict for part in reason)]
        options = sorted({self._define([[self.atom(part)] for part in reason]) for reason in possible})
        return self._define([options])

    def _define(self, clauses: list[list[int]]) -> int:
        """A variable that implies these."""
        if len(clauses) == len(clauses[0]) == 1:
            return clauses[0][0]
        key = tuple(map(tuple, clauses))
        if key not in self._defined:
            self._defined[key] = self.new(self.types)
            for clause in clauses:
                self.clauses += self.of_each_type([-self._defined[key], *clause])
        return self._defined[key]

    def add_hints(self, twins: Iterable[Sequence[int]], has_no_ties: bool) -> None:
        """Each holds if every atom is true just when its comparison is. Call this once all atoms are made."""
        self._order_bundles()
        alike = defaultdict[object, list[Comparison]](list)
        pairs = [(1 << good, 1 << twin) for goods in twins for good, twin in pairwise(goods)]
        for comparison, atom in self.atoms.items():
            less, more, is_strict = comparison
            alike[less >> self.goods, more >> self.goods, is_strict].append(comparison)
            if not more and is_strict:
                self.hint(-atom)
            if is_strict and less < more and (reverse := self.atoms.get(Comparison(more, less, True))):
                self.hint(-atom, -reverse)
                if has_no_ties and not (less | more) >> self.goods:
                    self.hint(atom, reverse)
            if is_strict and (opposite := self.atoms.get(comparison.negation)):
                self.hint(-atom, -opposite)
                self.hint(atom, opposite)
            for larger, smaller in pairs:
                both = larger | smaller  # it survives if the lesser side gets the smaller twin, or the other the larger
                if less & both == larger and (weaker := self.atoms.get(Comparison(less ^ both, more, is_strict))):
                    self.hint(-atom, weaker)
                if more & both == smaller and (weaker := self.atoms.get(Comparison(less, more ^ both, is_strict))):
                    self.hint(-atom, weaker)
        everything = (1 << self.goods) - 1
        for group in alike.values():  # a comparison survives if its lesser side loses goods, or the other gains some
            atom_of = {(c.less & everything) << self.goods | ~c.more & everything: self.atoms[c] for c in group}
            for stronger, weaker in _largest_subsets(atom_of, 2 * self.goods):
                self.hint(-atom_of[stronger], atom_of[weaker])

    def _order_bundles(self) -> None:
        """Values order the bundles: if A < C, then for any B, either A < B or B < C."""
        compared = defaultdict[int, set[int]](set)
        for less, more, is_strict in list(self.atoms):
            if is_strict:
                compared[less].add(more)
                compared[more].add(less)
        below = cache(lambda a, c: self.atom(Comparison(a, c, True)))
        for a, others in compared.items():
            for c in others:
                for b in others & compared[c]:
                    self.hint(-below(a, c), below(a, b), below(b, c))


def _largest_subsets(given: Iterable[int], width: int) -> Iterator[tuple[int, int]]:
    """Each of the sets with each of its subsets among them that lies in no other one."""
    sets = sorted(given, key=int.bit_count)
    holders, subsets = transpose(sets, width), list[int]()
    for index, own in enumerate(sets):
        outside = 0
        for element in members(~own & (1 << width) - 1):
            outside |= holders[element]
        subsets.append(left := ~outside & (1 << index) - 1)
        while left:
            largest = left.bit_length() - 1
            yield own, sets[largest]
            left &= ~subsets[largest] ^ 1 << largest
