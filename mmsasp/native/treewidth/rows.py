"""Rows of the dynamic program, each packed into one integer so that adding two rows is one addition.

A row is a list of signed fields, in all of which more is better. First come the *tallies* of closed bundles: per
group of interchangeable agents, their number if it must be reached, and minus their number if it must not be passed
(chores). Then comes the value of each open piece. A bundle counts in a tally as much as its threshold, so the sum of
the fields is the row's *worth*: the value that it has not wasted.

Rule "piece bounds": a piece of goods gains nothing past its threshold, so its field is capped there. A piece of
chores is lost once all positive values together could not bring it back to its threshold.

Rule "tally bounds": closed bundles stay closed. With goods, a spare bundle can be left over, so a piece that meets
its threshold always closes, and a tally may be capped at its group's size. With chores every bundle needs an agent,
so a row is lost once a group has more bundles than agents.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mmsasp.core.query import Query, value_range

ROWS_COMPARED_IN_PAIRS = 24  # more rows are compared by bit masks


class Shape(NamedTuple):
    """Masks for rows whose pieces belong to given groups. Adding `cap` sets a field's top bit if it has reached its
    cap; adding `floor` sets it if the field is still high enough; adding `tops` makes every field non-negative."""

    tops: int
    cap: int
    floor: int


class Rows:
    """The packing for one query. `needy` maps each (type, threshold) to its agents."""

    def __init__(self, query: Query, needy: Mapping[tuple[int, int], Sequence[int]]) -> None:
        self.chores = query.chores
        self.weights = [query.weights[kind] for kind, _ in needy]
        self.thresholds = [threshold for _, threshold in needy]
        ranges = [value_range(weights) for weights in self.weights]
        far = sum(most - least for least, most in ranges) + sum(abs(t) + 1 for t in query.thresholds)
        self.bits = (4 * far).bit_length() + 2
        self.mask = (1 << self.bits) - 1
        self._half = 1 << self.bits - 1
        self._pieces = [(far, t - most) if self.chores else (t, 0) for t, (_, most) in zip(self.thresholds, ranges)]
        self._tallies: list[tuple[int, int]] = []
        self.closing = [0] * len(needy)
        self._goal = 0
        for group, (threshold, agents) in enumerate(zip(self.thresholds, needy.values())):
            unit, field = max(1, abs(threshold)), len(self._tallies) * self.bits
            if threshold > 0:
                self.closing[group] += unit << field
                self._goal += unit * len(agents) << field
                self._tallies.append((far if len(needy) == 1 else unit * len(agents), 0))
            if self.chores:
                field = len(self._tallies) * self.bits
                self.closing[group] -= unit << field
                self._goal -= unit * len(agents) << field
                self._tallies.append((0, -unit * len(agents)))
        self.tallies = len(self._tallies)
        self.counting = len(needy) == 1 and not self.chores
        """Whether the only tally is a number of bundles to maximise."""
        self.slack: int | None = None
        """With one group, the most value that a solution can waste."""
        if len(needy) == 1 and (not self.chores or self.thresholds[0] < 0):
            self.slack = sum(self.weights[0]) - self._goal
        self._shapes: dict[tuple[int, ...], Shape] = {}

    def shape(self, labels: tuple[int, ...]) -> Shape:
        if labels not in self._shapes:
            fields = self._tallies + [self._pieces[group] for group in labels]
            self._shapes[labels] = Shape(
                self._pack(self._half for _ in fields),
                self._pack(self._half - cap for cap, _ in fields),
                self._pack(self._half - floor for _, floor in fields),
            )
        return self._shapes[labels]

    def shift(self, piece: int) -> int:
        """Where a piece's field begins."""
        return (self.tallies + piece) * self.bits

    def column(self, rows: Iterable[int], shift: int, tops: int) -> list[int]:
        """One field of each row."""
        mask, half = self.mask, self._half
        return [((row + tops) >> shift & mask) - half for row in rows]

    def worths(self, rows: Iterable[int]) -> list[int]:
        """The sum of each row's fields, by casting out nines in base 2**bits."""
        mask, half = self.mask, self._half
        return [(row + half) % mask - half for row in rows]

    def bundles(self, rows: Iterable[int], tops: int) -> list[int]:
        """With one group, the number of bundles that each row has closed."""
        unit = max(1, abs(self.thresholds[0]))
        return [abs(tally) // unit for tally in self.column(rows, 0, tops)]

    def serves_all(self, row: int) -> bool:
        """Whether a row with no open piece has the right number of bundles for every group."""
        tops = self.shape(()).tops
        return (row - self._goal + tops) & tops == tops

    def undominated(self, rows: list[int], labels: tuple[int, ...]) -> list[int]:
        """The rows, all of one key, that no other makes needless. They must come by falling worth.

        Rule "dominance": whatever completes a row also completes one that is as good in every field.

        Rule "bundle for a piece": when counting, a row may also be worse in one open piece if it has one more closed
        bundle. The same completion then loses that piece's bundle at most.

        Either way the better row has more bundles, or as many and more worth. So no rows drop each other in
        a circle.
        """
        if len(rows) <= ROWS_COMPARED_IN_PAIRS:
            return self._compare_in_pairs(rows, labels)
        return self._compare_by_masks(rows, labels)

    def _compare_in_pairs(self, rows: list[int], labels: tuple[int, ...]) -> list[int]:
        tops, kept = self.shape(labels).tops, rows[:1]
        tally, bundle = self.mask, self.thresholds[0]
        for row in rows[1:]:
            for other in kept:
                worse = ~(other - row + tops) & tops  # a bit for each field in which `other` has less
                if not worse:
                    break
                in_one_field = not worse & worse - 1
                if in_one_field and self.counting and other & tally >= (row & tally) + bundle:
                    break
            else:
                kept.append(row)
        return kept

    def _compare_by_masks(self, rows: list[int], labels: tuple[int, ...]) -> list[int]:
        """For each row, the sets of the rows that are as good in all fields so far, and in all but one."""
        tops = self.shape(labels).tops
        columns = [self.column(rows, field * self.bits, tops) for field in range(self.tallies + len(labels))]
        at_least = list(map(_at_least, columns))
        kept = []
        for index, fields in enumerate(zip(*columns)):
            in_all = at_least[0][fields[0]]
            in_all_but_one = ahead = at_least[0].get(fields[0] + self.thresholds[0], 0) if self.counting else 0
            for masks, field in zip(at_least[1:], fields[1:]):
                in_all &= masks[field]
                in_all_but_one = in_all_but_one & masks[field] | ahead
                ahead &= masks[field]
            only_itself = in_all.bit_count() == 1
            if only_itself and not in_all_but_one:
                kept.append(rows[index])
        return kept

    def _pack(self, fields: Iterable[int]) -> int:
        return sum(field << index * self.bits for index, field in enumerate(fields))


def _at_least(column: list[int]) -> dict[int, int]:
    """For each value in `column`, the set of the rows that have as much, as a bit mask."""
    masks: dict[int, int] = {}
    rows = 0
    for index in sorted(range(len(column)), key=column.__getitem__, reverse=True):
        masks[column[index]] = rows = rows | 1 << index
    return masks
