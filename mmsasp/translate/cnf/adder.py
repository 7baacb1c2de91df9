"""Sums by a network of full adders (Warners 1998; Een and Sorensson 2006). Linear in the bits of the weights."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from itertools import pairwise, product

from mmsasp.translate.cnf.formula import Formula, Term


class Adder:
    """The bits of a sum with positive weights. One network serves every bound."""

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula = formula
        self._bits: list[int] = []
        width = sum(weight for weight, _ in terms).bit_length()
        columns: list[deque[int]] = [deque() for _ in range(width + 1)]
        for weight, literal in terms:
            for column, digit in zip(columns, reversed(f"{weight:b}")):
                if digit == "1":
                    column.append(literal)
        for column, above in pairwise(columns):
            while len(column) > 1:
                inputs = [column.popleft() for _ in range(min(3, len(column)))]
                total, carry = self._add(inputs)
                column.append(total)
                above.append(carry)
            self._bits.append(column[0] if column else -formula.true)

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        return 14 * sum(weight.bit_count() for weight in weights)

    def at_least(self, bound: int) -> int:
        return self._compare(self._bits, bound)

    def at_most(self, bound: int) -> int:
        return self._compare([-bit for bit in self._bits], (1 << len(self._bits)) - 1 - bound)

    def _compare(self, bits: Sequence[int], bound: int) -> int:
        """A literal that implies bits >= bound, built from the lowest bit up."""
        formula, below = self._formula, self._formula.true
        for place, bit in enumerate(bits):
            here = formula.new()
            formula.clauses += [[-here, bit], [-here, below]] if bound >> place & 1 else [[-here, bit, below]]
            below = here
        return below

    def _add(self, inputs: list[int]) -> tuple[int, int]:
        formula = self._formula
        total, carry = formula.new(), formula.new()
        for signs in product((1, -1), repeat=len(inputs)):
            parity = total if signs.count(1) % 2 else -total
            formula.add(*(-sign * literal for sign, literal in zip(signs, inputs)), parity)
        if len(inputs) == 2:
            a, b = inputs
            formula.clauses += [[-a, -b, carry], [a, -carry], [b, -carry]]
        else:
            a, b, c = inputs
            for x, y in ((a, b), (a, c), (b, c)):
                formula.clauses += [[-x, -y, carry], [x, y, -carry]]
        return total, carry
