"""Are there values under which somebody rejects each allocation? The question as clauses and linear rows.

docs/worst-case-method.md proves that there is a model if there are such values, and names the steps as is done here.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from mmsasp.checking.divisions import Partition, seatings
from mmsasp.lab.worst_case.formula import Formula
from mmsasp.lab.worst_case.listing import Listing
from mmsasp.lab.worst_case.notions import Comparison, Notions
from mmsasp.structure.masks import members

Row = list[int]
"""As in `simplex`, over a type's numbers."""


class Encoding:
    """For agents of types with these `counts`. Each case has a variable, and one for "this or a later one"."""

    def __init__(self, listing: Listing, counts: tuple[int, ...]) -> None:
        self.listing, self.counts, self.question = listing, counts, listing.question
        self.notions = Notions(listing.graph, self.question)
        self.formula = Formula(len(counts), listing.graph.size)
        self.everything, self.width = (1 << listing.graph.size) - 1, listing.graph.size + 4
        self.is_tight = self.question.is_about_shares and not (self.question.chores and self.question.values)
        """Whether each bundle of a type's own partition may be taken to be worth just her share."""
        self.is_generic = self.question.has_envy and not ("pareto" in self.question.notions or self.question.values)
        """Whether no two sets of goods need have the same value."""
        self._sign = -1 if self.question.chores else 1
        self._allocations()
        self.cases, self.from_here = ([self.formula.new() for _ in listing.cases] for _ in range(2))
        self._cases()
        self._has_gap = self.question.price and counts == (2,) and not (self.question.chores or listing.is_checkable)
        if self._has_gap:
            self._pivotal_goods()
        self.formula.add_hints(listing.twins, self.is_generic)
        if "mms" not in self.question.notions:
            self._sort_types()

    def row(self, *terms: tuple[int, int], constant: int = 0) -> Row:
        """Each term is a factor and a set of numbers."""
        row = [0] * self.width + [constant]
        for factor, numbers in terms:
            for number in members(numbers):
                row[number] += factor
        return row

    def row_of(self, comparison: Comparison) -> Row:
        """Integers: "less" is at least 1 less."""
        return self.row((1, comparison.more), (-1, comparison.less), constant=-comparison.is_strict)

    def ratio_row(self, ratio: Fraction) -> Row:
        """The threshold is the ratio times the share. In integers, a worse ratio's row implies a better one's."""
        return self._rounded(self.notions.threshold, ratio, self.notions.share)

    def rows(self) -> Iterator[Row]:
        """What else holds for each type, whatever its atoms say."""
        question, share, goods = self.question, self.notions.share, self.listing.graph.size
        if self._has_gap:
            yield self.row((1, self.notions.gap), (-1, self.everything), (2, self.notions.threshold), constant=-1)
        if "prop" in question.notions:
            yield self._rounded(self.notions.average, Fraction(1, question.agents), self.everything)
        if question.is_about_shares:  # No share is 0.
            yield self.row((1, share), constant=-1)
        if self.is_tight:
            parts = min(question.parts, goods)
            yield from (self.row((sign, self.everything), (-sign * parts, share)) for sign in (1, -1))
        elif question.parts > goods and not question.chores:  # some bundle is empty
            yield self.row((-1, share))
        for twins in self.listing.twins:
            yield from (self.row((1, 1 << good), (-1, 1 << twin)) for good, twin in pairwise(twins))
        if self.is_generic:
            yield from (self.row((1, 1 << good), constant=-1) for good in range(goods))
        if question.values:
            yield from (self.row((-1, 1 << good), constant=question.values) for good in range(goods))

    def _rounded(self, number: int, fraction: Fraction, whole: int) -> Row:
        """`number` is no better than that fraction of `whole`, rounded to the better integer."""
        top, bottom = fraction.as_integer_ratio()
        return self.row((self._sign * top, whole), (-self._sign * bottom, number), constant=bottom - 1)

    def _allocations(self) -> None:
        """Somebody rejects each allocation, or another one dominates it."""
        formula, partitions = self.formula, self.listing.partitions
        if self.is_generic:  # Whole allocations.
            partitions = [partition for partition in partitions if len(partition) == len(partitions[0])]
        kinds = [kind for kind, count in enumerate(self.counts) for _ in range(count)]
        everyone = (1,) * len(kinds)
        has_pareto = "pareto" in self.question.notions
        rivals = [_seated(p, seats) for p in partitions if has_pareto for seats in seatings(everyone, len(p))]
        for partition in partitions:
            bundles = partition if len(partition) == len(kinds) else (*partition, 0)
            rejects = [formula.some(self.notions.reasons(own, bundles)) for own in bundles]
            for seats in seatings(self.counts, len(partition)):
                clause = [rejects[seat] + kind for seat, kind in zip(seats, kinds)]
                clause += [self._dominates(rival, _seated(partition, seats), kinds) for rival in rivals]
                formula.clauses.append(clause)

    def _dominates(self, rival: Partition, allocation: Partition, kinds: Sequence[int]) -> int:
        formula, dominates = self.formula, self.formula.new()
        changes = [(kind, new, old) for kind, new, old in zip(kinds, rival, allocation) if new != old]
        for kind, new, old in changes:
            formula.clauses.append([-dominates, formula.atom(self.notions.no_worse(new, old)) + kind])
        gains = [formula.atom(self.notions.worse(old, new)) + kind for kind, new, old in changes]
        formula.clauses.append([-dominates, *gains])
        return dominates

    def _cases(self) -> None:
        """Each type has a partition that shows her share, and the first type has the first of some class.

        In case k, no type with as many agents as the first has a partition of an earlier class.
        """
        formula, classes, cases, from_here = self.formula, self.listing.cases, self.cases, self.from_here
        formula.clauses += [from_here[:1], [-from_here[-1], cases[-1]]]
        for case, (start, later) in zip(cases, pairwise(from_here)):
            formula.clauses += [[-start, case, later], [-later, start]]
        shows = {partition: self._shows_share(partition) for alike in classes for partition in alike}
        if shows:
            formula.clauses += formula.of_each_type(list(shows.values()))
            for case, start, alike in zip(cases, from_here, classes):
                formula.clauses += [[-case, start], [-case, shows[alike[0]]]]
        like_first = [kind for kind, count in enumerate(self.counts) if count == self.counts[0]]
        for alike, later in zip(classes, from_here[1:]):
            formula.clauses += [[-later, -shows[partition] - kind] for partition in alike for kind in like_first]

    def _sort_types(self) -> None:
        """Types with as many agents can swap, so they may be sorted by how they compare each two single goods."""
        formula, singles = self.formula, [1 << good for good in range(self.listing.graph.size)]
        atoms = [formula.atoms.get(Comparison(*pair, True)) for pair in combinations(singles, 2)]
        for kind in range(len(self.counts) - 1):
            if self.counts[kind] == self.counts[kind + 1]:
                formula.clauses.append([is_tied := formula.new()])
                for atom in filter(None, atoms):
                    own, other, was_tied, is_tied = atom + kind, atom + kind + 1, is_tied, formula.new()
                    formula.clauses += [
                        [-was_tied, own, -other],
                        [-was_tied, own, is_tied],
                        [-was_tied, -other, is_tied],
                    ]

    def _shows_share(self, partition: Partition) -> int:
        """No bundle is worse than the share. If the total is tight, it comes to the same that none is better."""
        formula, notions, shows = self.formula, self.notions, self.formula.new(self.formula.types)
        sides = [(notions.share, bundle) if self.is_tight else (bundle, notions.share) for bundle in partition]
        atoms = [formula.atom(notions.no_worse(*pair)) for pair in sides]
        formula.clauses += formula.of_each_type([shows, *(-atom for atom in atoms)])
        for bundle, atom in zip(partition, atoms):
            formula.clauses += formula.of_each_type([-shows, atom])
            poor = formula.atom(notions.worse(bundle, notions.threshold))
            if self.is_tight:  # if one bundle is poor, another is better than the share
                formula.hint(-poor, atom)
                formula.hint(-poor, *(-other for other in atoms if other != atom))
            else:
                formula.hint(-poor, -atom)
        return shows

    def _pivotal_goods(self) -> None:
        """A hint for the price: if two poor bundles miss just one good, that is worth the gap that they leave."""
        formula, notions = self.formula, self.notions
        bundles = {bundle for partition in self.listing.partitions for bundle in partition}
        for one in bundles:
            for good in members(self.everything ^ one):
                if one < (other := self.everything ^ one ^ 1 << good) and other in bundles:
                    poor = [formula.atom(notions.worse(bundle, notions.threshold)) for bundle in (one, other)]
                    formula.hint(-poor[0], -poor[1], formula.atom(notions.worse(notions.gap, 1 << good)))


def _seated(partition: Partition, seats: Sequence[int]) -> Partition:
    return tuple((*partition, 0)[seat] for seat in seats)
