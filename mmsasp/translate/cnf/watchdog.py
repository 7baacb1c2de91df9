"""Sums by the polynomial watchdog (Bailleux, Boufkhad and Roussel 2009; Paxian, Reimer and Becker 2018).

Each binary place counts its ones in unary, and passes every second output up as a carry. Unit propagation notices
every sum that can no longer meet its bound, and the size is quadratic in the terms but only linear in their bits.
"""

from __future__ import annotations

from collections.abc import Sequence

from mmsasp.translate.cnf.formula import Formula, Term

_Unary = list[int]
"""Entry k stands for "at least k + 1"."""


class Watchdog:
    """A sum with positive weights. Only one lower and one upper bound can hold at a time.

    A *tare* is added to the sum so that the bound falls on a whole unit of the top place. Its bits are variables,
    so one network serves every bound.
    """

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula = formula
        places = range(max((weight for weight, _ in terms), default=1).bit_length())
        self._counts = [self._count([literal for weight, literal in terms if weight >> place & 1]) for place in places]
        self._chains: dict[bool, tuple[list[int], _Unary]] = {}

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        places = max(weights, default=1).bit_length()
        return 5 * (sum(weight.bit_count() for weight in weights) + places) ** 2 // places

    def at_least(self, bound: int) -> int:
        return self._bound(bound, True)

    def at_most(self, bound: int) -> int:
        return self._bound(bound + 1, False)

    def _bound(self, bound: int, reached: bool) -> int:
        """A literal that implies that the sum has, or has not, `reached` the bound."""
        formula = self._formula
        if reached not in self._chains:
            tares, total = [formula.new() for _ in self._counts[1:]], self._counts[0]
            for tare, count in zip(tares, self._counts[1:]):
                carries = self._merge(total, [tare], reached, not reached)[1::2]
                total = self._merge(count, carries, reached, not reached)
            self._chains[reached] = tares, total
        tares, total = self._chains[reached]
        padding, switch = -bound % (1 << len(tares)), formula.new()
        formula.clauses += [[-switch, tare if padding >> place & 1 else -tare] for place, tare in enumerate(tares)]
        output = total[(bound + padding >> len(tares)) - 1]
        formula.add(-switch, output if reached else -output)
        return switch

    def _count(self, literals: list[int]) -> _Unary:
        if len(literals) < 2:
            return literals
        half = len(literals) // 2
        return self._merge(self._count(literals[:half]), self._count(literals[half:]), True, True)

    def _merge(self, left: _Unary, right: _Unary, down: bool, up: bool) -> _Unary:
        """The unary sum. `down`: an output implies enough inputs. `up`: enough inputs imply it."""
        if not left or not right:
            return left or right
        clauses, out = self._formula.clauses, [self._formula.new() for _ in left + right]
        if down:
            firsts, seconds = ([[literal] for literal in side] + [[]] for side in (left, right))
            clauses += [[*a, *b, -out[i + j]] for i, a in enumerate(firsts) for j, b in enumerate(seconds) if a or b]
        if up:
            firsts, seconds = ([[]] + [[-literal] for literal in side] for side in (left, right))
            clauses += [[*a, *b, out[i + j - 1]] for i, a in enumerate(firsts) for j, b in enumerate(seconds) if a or b]
        return out
