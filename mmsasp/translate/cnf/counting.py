"""Numbers with few possible values, in the order encoding, and their sums."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import isqrt

from mmsasp.translate.cnf.formula import Formula

_MOST_IN_PAIRS = 12

Number = dict[int, int]
"""For each value that it can take, rising, a literal that says "this much at most". The last is always true."""


def new_number(formula: Formula, values: Sequence[int]) -> Number:
    number = {value: formula.new() for value in values[:-1]} | {values[-1]: formula.true}
    formula.clauses += [[-lower, higher] for lower, higher in pairwise(number.values()) if higher != formula.true]
    return number


def hold_to_sum(formula: Formula, total: Number, left: Number, right: Number) -> None:
    """`total` is no more than `left` plus `right`. It must be able to take each such sum below its highest value."""
    top, true = max(total), formula.true
    for x, at_most_x in left.items():
        for y, at_most_y in right.items():
            if x + y >= top:
                break
            formula.add(*(-literal for literal in (at_most_x, at_most_y) if literal != true), total[x + y])


def at_least(formula: Formula, literals: Sequence[int], count: int) -> None:
    """So many of `literals` are true, by a totalizer (Bailleux and Boufkhad 2003)."""
    numbers: list[Number] = [{0: -literal, 1: formula.true} for literal in literals] or [{0: formula.true}]
    while len(numbers) > 1:
        left, right, *numbers = numbers
        numbers.append(new_number(formula, range(min(count, max(left) + max(right)) + 1)))
        hold_to_sum(formula, numbers[-1], left, right)
    formula.clauses += [[-literal] for value, literal in numbers[0].items() if value < count]


def at_most_one(formula: Formula, literals: Sequence[int]) -> None:
    """For long lists: each literal picks a row and a column, and one of each is picked at most (Chen 2010)."""
    if len(literals) <= _MOST_IN_PAIRS:
        formula.at_most_one(literals)
        return
    side = isqrt(len(literals) - 1) + 1
    rows, columns = ([formula.new() for _ in range(side)] for _ in range(2))
    for index, literal in enumerate(literals):
        formula.clauses += [[-literal, rows[index // side]], [-literal, columns[index % side]]]
    at_most_one(formula, rows)
    at_most_one(formula, columns)


def any_of(formula: Formula, literals: Sequence[int]) -> int:
    """A literal that is true exactly if one of `literals` is."""
    if len(literals) == 1:
        return literals[0]
    out = formula.new()
    formula.add(-out, *literals)
    formula.clauses += [[-literal, out] for literal in literals]
    return out
