"""Proofs by the tables of a tree decomposition, for one group of agents. The checker only tests each table for closure.

The file has an order of the goods, and then the table that follows each step. A *piece* is a connected set that may
yet become a bundle. A table's *scope* is the goods through which pieces can still grow. A *key* numbers the piece of
each of them, and a *row* under it has the number of closed bundles, and then the value of each piece.

Every row that a step can make must be hopeless, or no better than a row of the next table. So if there is a solution,
some choice of one row from each live table always leads to one. A proof ends where no such choice is left.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from operator import add

from mmsasp.checking.counting import has_one_group
from mmsasp.checking.proof import MOST_KEPT, Proof, require
from mmsasp.core.query import Query

Key = tuple[int, ...]
Row = tuple[int, ...]
MOST_SCOPE = 12
_OFFERS_AT_ONCE = 4096
_ROWS_AT_ONCE = 100_000


@dataclass
class _Table:
    """`mass` is the value of the goods that it accounts for. Each row has lost at least `waste` of that."""

    scope: tuple[int, ...]
    rows: dict[Key, set[Row]]
    mass: int = 0
    waste: int = 0

    def size(self) -> int:
        return sum(map(len, self.rows.values()))


class _Walk:
    def __init__(self, query: Query, proof: Proof) -> None:
        self._proof, self._chores, self._agents = proof, query.chores, len(query.types)
        self._values, self._threshold = query.weights[query.types[0]], query.thresholds[0]
        gains = sum(value for value in self._values if value > 0)
        # A piece of goods gains nothing past the threshold. A piece of chores below `_lowest` never gets back to it.
        self._lowest, self._highest = (self._threshold - gains, gains) if self._chores else (0, self._threshold)
        self._slack = sum(self._values) - self._agents * self._threshold  # less the waste of all live tables
        self._kept, self._most_kept = 0, MOST_KEPT // (1 + (self._highest - self._lowest).bit_length() // 64)

    def single(self, good: int) -> _Table:
        return _Table((good,), {(0,): {(0, min(self._values[good], self._highest))}}, self._values[good])

    def join(self, left: _Table, right: _Table) -> _Table:
        """Pieces that share a good of the scope become one."""
        scope = tuple(sorted({*left.scope, *right.scope}))
        require(len(scope) <= MOST_SCOPE, "its decomposition is too wide")
        joined = _Table(scope, defaultdict(set), left.mass + right.mass, left.waste + right.waste)
        least, made = self._least_worth(joined), 0
        for (left_key, left_rows), (right_key, right_rows) in product(left.rows.items(), right.rows.items()):
            piece = {good: {good} for good in scope}
            for goods in (*_pieces(left.scope, left_key), *_pieces(right.scope, right_key)):
                merged = set().union(*(piece[good] for good in goods))
                piece.update(dict.fromkeys(merged, merged))
            key = _numbered([min(piece[good]) for good in scope])
            place = dict(zip(scope, key))
            others = self._moved(right_rows, [place[goods[0]] for goods in _pieces(right.scope, right_key)], key)
            worths, sums = [worth for worth, _ in others], set[Row]()
            for worth, row in self._moved(left_rows, [place[g[0]] for g in _pieces(left.scope, left_key)], key):
                partners = others[bisect_left(worths, least - worth) :]  # the others would make it hopeless
                sums.update([tuple(map(add, row, other)) for _, other in partners])
                self._proof.spend(1 + len(partners))
                require((made + len(sums)) * (len(scope) + 1) <= self._most_kept, "a step makes too many rows")
            caps, rows = (len(self._values),) + (self._highest,) * len(scope), joined.rows[key]
            made -= len(rows)
            rows.update([tuple(map(min, row, caps)) for row in sums])
            made += len(rows)
        return joined

    def forget(self, table: _Table, good: int) -> _Table:
        """A piece that loses its last good in the scope becomes a bundle or, if it is goods, is left over."""
        place = table.scope.index(good)
        result = _Table(table.scope[:place] + table.scope[place + 1 :], defaultdict(set), table.mass, table.waste)
        for key, rows in table.rows.items():
            rest = key[:place] + key[place + 1 :]
            staying, under = list(dict.fromkeys(rest)), result.rows[_numbered(rest)]
            for count, *values in rows:
                ends, enough = key[place] not in rest, values[key[place]] >= self._threshold
                if enough or not ends or not self._chores:
                    under.add((count + (ends and enough), *[values[piece] for piece in staying]))
        return result

    def replace(self, made: _Table, *spent: _Table) -> _Table:
        """Read the proof's table for a step that has `made` these rows, and check that it loses nothing."""
        listed, least = _Table(made.scope, self._read_rows(len(made.scope)), made.mass), self._least_worth(made)
        self._kept -= sum(table.size() * (len(table.scope) + 1) for table in spent)
        most = max((row[0] for rows in listed.rows.values() for row in rows), default=None)
        for key, rows in made.rows.items():
            hopeful = [row for row in rows if self._worth(row) >= least and self._is_within_bounds(row)]
            for start in range(0, len(hopeful), _ROWS_AT_ONCE):
                offers = self._offers(listed.rows.get(key, set()), most, len(set(key)))
                covered = self._covers(offers, hopeful[start : start + _ROWS_AT_ONCE])
                require(covered, "a table lacks a row that its step can make")
        if listed.size():
            listed.waste = made.mass - max(self._worth(row) for rows in listed.rows.values() for row in rows)
            self._slack -= listed.waste - made.waste
        return listed

    def serves_all(self, count: int) -> bool:
        """Bundles of goods may be more than the agents. Those of chores may be fewer, if an empty one is enough."""
        return count >= self._agents if self._threshold > 0 else count <= self._agents

    def _read_rows(self, width: int) -> dict[Key, set[Row]]:
        number, rows = self._proof.number, defaultdict[Key, set[Row]](set)
        for _ in range(number(0, MOST_KEPT)):
            key = _numbered([number(0, width) for _ in range(width)])
            count = number(1, MOST_KEPT)
            self._kept += count * (width + 1)
            require(self._kept <= self._most_kept, "its tables are too large")
            for _ in range(count):
                closed = number(0, len(self._values))
                rows[key].add((closed, *[number(self._lowest, self._highest) for _ in set(key)]))
        return rows

    def _offers(self, rows: set[Row], most: int | None, pieces: int) -> Iterator[Row]:
        """What the listed `rows` of one key stand in for. `most` is the most closed bundles under any key.

        For goods, a closed bundle is as good as any open piece, which can become one bundle at most.
        """
        yield from rows
        if self._chores or most is None:
            return
        full = self._threshold
        yield (most - pieces,) + (full,) * pieces  # this holds across keys, since no piece is needed
        if rows:
            for filled in islice(product((0, full), repeat=pieces), 1, None):
                for count, *values in rows:
                    yield (count - filled.count(full), *map(max, values, filled))

    def _covers(self, offers: Iterator[Row], rows: list[Row]) -> bool:
        """Whether each row has an offer that is as good in every field."""
        if self._chores:
            offers, rows = map(self._merits, offers), list(map(self._merits, rows))
        while rows and (block := list(islice(offers, _OFFERS_AT_ONCE))):
            self._proof.spend(2 * len(rows) + 5 * len(block))
            good_enough = [-1] * len(rows)
            for offered, asks in zip(zip(*block), zip(*rows)):
                at_least = _at_least(offered, set(asks))
                good_enough = [mask & at_least[ask] for mask, ask in zip(good_enough, asks)]
            rows = [row for row, mask in zip(rows, good_enough) if not mask]
        return not rows

    def _merits(self, row: Row) -> Row:
        """Fewer bundles of chores are better, unless each agent needs one: then their number must be the same."""
        return (-row[0], row[0] if self._threshold > 0 else 0, *row[1:])

    def _moved(self, rows: Iterable[Row], places: list[int], key: Key) -> list[tuple[int, Row]]:
        """The rows with each piece's value added to its place under `key`, by rising worth."""
        moved = []
        for row in rows:
            fields = [row[0]] + [0] * len(set(key))
            for place, value in zip(places, row[1:]):
                fields[1 + place] += value
            moved.append((self._worth(row), tuple(fields)))
        self._proof.spend(20 + 2 * len(moved))
        return sorted(moved)

    def _worth(self, row: Row) -> int:
        """What a row has not wasted. No step adds to it."""
        return row[0] * (self._threshold - 1) + sum(row)

    def _least_worth(self, table: _Table) -> int:
        return table.mass - table.waste - self._slack

    def _is_within_bounds(self, row: Row) -> bool:
        return not self._chores or (row[0] <= self._agents and min(row[1:], default=self._lowest) >= self._lowest)


def check(query: Query, proof: Proof) -> None:
    require(has_one_group(query), "tables are for one group of agents")
    require(query.chores or query.thresholds[0] > 0, "tables for goods need a positive threshold")
    graph, walk = query.graph, _Walk(query, proof)
    turn = {proof.number(0, graph.size - 1): index for index in range(graph.size)}
    require(len(turn) == graph.size, "its order repeats a good")
    waiting: dict[int | None, list[_Table]] = defaultdict(list)  # each table waits for the first good of its scope
    for good in turn:
        table = walk.single(good)
        for other in sorted(waiting.pop(good, []), key=_Table.size):
            table = walk.replace(walk.join(table, other), table, other)
        before = table
        for later in [other for other in graph.neighbours(good) if turn[other] > turn[good]]:
            table = walk.join(table, _Table((good, later), {(0, 1): {(0, 0, 0)}, (0, 0): {(0, 0)}}))
        table = walk.replace(walk.forget(table, good), before)
        if not table.size():
            return
        waiting[min(table.scope, key=turn.__getitem__, default=None)].append(table)
    table = _Table((), {(): {(0,)}})
    for other in waiting[None]:
        table = walk.replace(walk.join(table, other), table, other)
    require(not any(walk.serves_all(count) for (count,) in table.rows.get((), ())), "its last table serves all agents")


def _numbered(pieces: Sequence[int]) -> Key:
    """The pieces numbered from 0, as they first appear."""
    order = list(dict.fromkeys(pieces))
    return tuple(map(order.index, pieces))


def _pieces(scope: tuple[int, ...], key: Key) -> Iterator[list[int]]:
    return ([good for good, piece in zip(scope, key) if piece == number] for number in range(len(set(key))))


def _at_least(offers: Sequence[int], asks: set[int]) -> dict[int, int]:
    """For each ask, the offers that reach it, as a bit mask."""
    masks, mask, waiting = {}, 0, sorted(range(len(offers)), key=offers.__getitem__)
    for ask in sorted(asks, reverse=True):
        while waiting and offers[waiting[-1]] >= ask:
            mask |= 1 << waiting.pop()
        masks[ask] = mask
    return masks
