"""Small linear programs, exactly: a dual simplex method on integers, and branch and bound around it.

A *row* (a1, ..., ak, c) says that a1 x1 + ... + ak xk + c >= 0. No variable is negative.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import count
from math import floor, gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[Any]
_SAFE = 2**30  # two products of smaller numbers add up within 64 bits
_GREEDY_PIVOTS = 60  # then Bland's rule takes over, which cannot cycle


class Infeasible(NamedTuple):
    """The rows that contradict each other, by their indices. For real variables, each has its Farkas multiplier."""

    multipliers: dict[int, int]


def as_rows(rows: Sequence[Sequence[int]]) -> Rows:
    is_small = all(abs(entry) < _SAFE for row in rows for entry in row)
    return np.array(rows, np.int64 if is_small else object)


def minimise(cost: Sequence[int], rows: Rows) -> list[Fraction] | Infeasible:
    """A vertex of least cost. No cost may be negative.

    The table writes each row, each variable and the cost in terms of the rows that are `tight`. Its entries are kept
    whole by one common `divisor`, as in Bareiss's elimination.
    """
    given, width = len(rows), len(cost)
    table = np.concatenate([rows, np.eye(width, width + 1, dtype=np.int64), [[*cost, 0]]])
    tight, divisor = list(range(given, given + width)), 1
    for pivots in count():
        slacks = table[:-1, -1]
        broken = int(slacks.argmin() if pivots < _GREEDY_PIVOTS else (slacks < 0).argmax())
        if slacks[broken] >= 0:
            break
        row, prices = table[broken].tolist(), table[-1].tolist()
        best = None
        for column in range(width):
            if row[column] > 0 and (
                best is None or (prices[column] * row[best], tight[column]) < (prices[best] * row[column], tight[best])
            ):
                best = column
        if best is None:  # loosening any tight row only lowers the broken one
            blamed = {broken: divisor} | {index: -entry for index, entry in zip(tight, row) if entry}
            common = gcd(*blamed.values())
            return Infeasible({index: times // common for index, times in blamed.items() if index < given})
        if table.dtype != object and np.abs(table).max() >= _SAFE:
            table = table.astype(object)
        entering = table[:, best].copy()
        table = (table * row[best] - np.outer(entering, table[broken])) // divisor
        table[:, best], tight[best], divisor = entering, broken, row[best]
    return [Fraction(value, divisor) for value in table[given:-1, -1].tolist()]


def in_integers(cost: Sequence[int], rows: Rows) -> list[Fraction] | Infeasible:
    """Some solution in integers. If there is none, the rows that any branch has blamed contradict each other."""
    branches, blamed = [rows], dict[int, int]()
    while branches:
        found = minimise(cost, branch := branches.pop(0))  # breadth first, or it could follow a cone far out
        if isinstance(found, Infeasible):
            blamed |= {index: 1 for index in found.multipliers if index < len(rows)}
            continue
        broken = next((index for index, value in enumerate(found) if value.denominator > 1), None)
        if broken is None:
            return found
        unit, below = [int(index == broken) for index in range(len(cost))], floor(found[broken])
        for cut in ([*(-entry for entry in unit), below], [*unit, -below - 1]):
            branches.append(np.concatenate([branch, as_rows([cut])]))
    return Infeasible(blamed)
