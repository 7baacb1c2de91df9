"""The tables of the dynamic program, and the two operations on them: join and forget.

A *piece* is a connected set of goods that may yet become a bundle. A table's *scope* is the goods through which
pieces can still grow. Its rows are filed under a *key*: which goods of the scope lie in one piece, and for which
group of agents each piece is meant.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

from mmsasp.core.meter import Meter, Pausing
from mmsasp.native.treewidth.rows import Rows

ROWS_PER_BATCH = 4096  # those masks take quadratic space

Key = tuple[tuple[int, ...], tuple[int, ...]]
"""The piece of each good of the scope, numbered as they first appear, and the group of each piece."""
History = Any
"""How a row came about: None, ("edge", u, v), ("bundle", good, group), or a pair of histories."""


@dataclass(slots=True)
class Table:
    """`mass` is the value of the goods that the table accounts for, and `waste` the least that a row wastes."""

    scope: tuple[int, ...]
    rows: dict[Key, dict[int, History]]
    mass: int = 0
    waste: int = 0

    def size(self) -> int:
        return sum(map(len, self.rows.values()))


class Tables:
    """Makes the tables of one pass. With a `beam`, it keeps only that many rows under a key."""

    def __init__(self, rows: Rows, beam: int | None, meter: Meter) -> None:
        self.rows, self._beam, self._meter = rows, beam, meter
        self._groups = range(len(rows.thresholds))
        self.truncated = False
        self.made = 0
        self.record: Callable[[Table], None] | None = None
        """Gets each table once its needless rows are dropped."""
        self._wasted = 0  # by all live tables together, at the least; they account for disjoint goods

    def nothing(self) -> Table:
        return Table((), {((), ()): {0: None}})

    def single(self, good: int) -> Table:
        rows = self.rows
        worth = [
            weights[good] if rows.chores else min(weights[good], t) for weights, t in zip(rows.weights, rows.thresholds)
        ]
        return Table(
            (good,), {((0,), (g,)): {worth[g] << rows.shift(0): None} for g in self._groups}, rows.weights[0][good]
        )

    def edge(self, u: int, v: int) -> Table:
        """An edge is used or not."""
        rows: dict[Key, dict[int, History]] = {((0, 1), pair): {0: None} for pair in product(self._groups, repeat=2)}
        return Table((u, v), rows | {((0, 0), (group,)): {0: ("edge", u, v)} for group in self._groups})

    def join(self, left: Table, right: Table, prune: bool = True) -> Pausing[Table]:
        """Combine two tables about disjoint goods. Pieces that share a good of the scope merge."""
        scope = tuple(dict.fromkeys(left.scope + right.scope))
        places = tuple(map(scope.index, right.scope))
        joined = Table(scope, {}, left.mass + right.mass, left.waste + right.waste)
        sign, meter = self.rows.bits - 1, self._meter
        for (left_key, left_rows), (right_key, right_rows) in product(left.rows.items(), right.rows.items()):
            if meter.due(4):
                yield
            if merged := _merge(left_key, right_key, places):
                key, left_to, right_to = merged
                few, many = sorted((self._move(left_rows, left_to), self._move(right_rows, right_to)), key=len)
                tops, cap, floor = self.rows.shape(key[1])
                into = joined.rows.setdefault(key, {})
                for row, history in few:
                    for other, other_history in many:
                        total = row + other
                        excess = total + cap
                        full = excess & tops
                        total -= excess & full - (full >> sign)  # each field that passes its cap is cut back to it
                        if total not in into and (total + floor) & tops == tops:
                            into[total] = history, other_history
                    if meter.due(1 + len(many) // 3):
                        yield
        if prune:
            yield from self._prune(joined)
        return joined

    def forget(self, table: Table, good: int) -> Pausing[Table]:
        """Take a good out of the scope. A piece that loses its last good there becomes a bundle, or is left over."""
        rows, place = self.rows, table.scope.index(good)
        result = Table(table.scope[:place] + table.scope[place + 1 :], {}, table.mass, table.waste)
        for old_key, old_rows in table.rows.items():
            key, to = _without(old_key, place)
            into, moved = result.rows.setdefault(key, {}), self._move(old_rows, to)
            piece = old_key[0][place]
            if to[piece] is not None:
                into.update(moved)
                continue
            group, (tops, cap, floor) = old_key[1][piece], rows.shape(key[1])
            values = rows.column(old_rows, rows.shift(piece), rows.shape(old_key[1]).tops)
            for (row, history), value in zip(moved, values):
                if value >= rows.thresholds[group]:
                    row += rows.closing[group]
                    full = (row + cap) & tops
                    row -= (row + cap) & full - (full >> rows.bits - 1)
                    if (row + floor) & tops == tops:
                        into[row] = history, ("bundle", good, group)
                elif not rows.chores:
                    into[row] = history
        yield from self._prune(result)
        return result

    def _move(self, table: dict[int, History], to: tuple[int | None, ...]) -> list[tuple[int, History]]:
        """The rows with each piece's value moved to the piece that `to` names, or dropped."""
        if to == (0, 1, 2, 3, 4, 5)[: len(to)] or (len(table) == 1 and 0 in table):
            return list(table.items())
        rows, packed = self.rows, list(table)
        tops = rows.shape((0,) * len(to)).tops
        for piece, target in enumerate(to):
            if target != piece:
                step = (0 if target is None else 1 << rows.shift(target)) - (1 << rows.shift(piece))
                packed = [row + step * v for row, v in zip(packed, rows.column(table, rows.shift(piece), tops))]
                self._meter.add(2 + len(packed) // 4)
        return list(zip(packed, table.values()))

    def _prune(self, table: Table) -> Iterator[None]:
        """Drop the rows that waste too much, or that another row makes needless.

        The invariant is that, if there is a solution, some choice of one row from each live table leads to one.

        Rule "bundles ahead": when counting, a row with k open pieces yields to any row with k more closed bundles,
        whatever its key. At most k bundles of the solution touch the scope, and all the others remain. The row with
        the most bundles may be one that wastes too much. It then leads to no solution, so nor do those that yield.
        """
        rows, least = self.rows, self._least_worth(table)
        highest_tally = max((row & rows.mask for under in table.rows.values() for row in under), default=0)
        best, size = None, ROWS_PER_BATCH
        for key, under in list(table.rows.items()):
            self.made += len(under)
            self._meter.add(5 + len(under))
            ranked = sorted(zip(rows.worths(under), under), reverse=True)
            kept = [row for worth, row in ranked if least is None or worth >= least]
            if rows.counting and key[1]:
                beaten = highest_tally - len(key[1]) * rows.thresholds[0]
                kept = [row for row in kept if row & rows.mask > beaten]
            front: list[int] = []
            for start in range(0, len(kept), size):
                batch = front[:size] + kept[start : start + size]
                front[:size] = rows.undominated(batch, key[1])
                if self._meter.due(2 * len(batch)):
                    yield
            if self._beam and len(front) > self._beam:
                front, self.truncated = front[: self._beam], True
            if front:
                table.rows[key] = {row: under[row] for row in front}
                top = max(rows.worths(front))
                best = top if best is None else max(best, top)
            else:
                del table.rows[key]
        if best is not None:
            self._wasted += table.mass - best - table.waste
            table.waste = table.mass - best
        if self.record:
            self.record(table)

    def _least_worth(self, table: Table) -> int | None:
        """The worth below which a row leads to no solution; None if there is no slack to go by.

        Rule "shared waste": live tables account for disjoint goods, and no step adds worth. So the rows of a choice
        that leads to a solution waste the slack at most, all together, and each wastes its table's least or more.

        This holds of *every* such choice among the rows that are left. So it does not matter that dominance has
        changed which choices there are, nor that a table's least waste is taken after rows were dropped.
        """
        if self.rows.slack is None:
            return None
        elsewhere = self._wasted - table.waste
        return table.mass - (self.rows.slack - elsewhere)


@lru_cache(maxsize=1 << 17)
def _merge(left: Key, right: Key, places: tuple[int, ...]) -> tuple[Key, tuple[int, ...], tuple[int, ...]] | None:
    """The key of a join, and where each side's pieces go; None if the keys give a good to different groups.

    The left scope comes first in the joined one, and `places` says where the right scope's goods stand in it.
    """
    labels, offset = left[1] + right[1], len(left[1])
    leader, pieces = list(range(len(labels))), list(left[0])
    for place, piece in zip(places, right[0]):
        if place >= len(left[0]):
            pieces.append(offset + piece)
        elif labels[pieces[place]] != labels[offset + piece]:
            return None
        else:
            kept, gone = leader[pieces[place]], leader[offset + piece]
            leader = [kept if other == gone else other for other in leader]
    number = {lead: index for index, lead in enumerate(dict.fromkeys(leader[piece] for piece in pieces))}
    to = tuple(number[lead] for lead in leader)
    return (tuple(to[piece] for piece in pieces), tuple(labels[lead] for lead in number)), to[:offset], to[offset:]


@lru_cache(maxsize=1 << 16)
def _without(key: Key, place: int) -> tuple[Key, tuple[int | None, ...]]:
    """The key once the good at `place` has left the scope, and where each piece goes."""
    pieces = key[0][:place] + key[0][place + 1 :]
    number = {piece: index for index, piece in enumerate(dict.fromkeys(pieces))}
    new = tuple(number[piece] for piece in pieces), tuple(key[1][piece] for piece in number)
    return new, tuple(map(number.get, range(len(key[1]))))
