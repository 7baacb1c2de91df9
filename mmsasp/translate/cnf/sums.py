"""Pseudo-Boolean sums on Python integers, of any size and sign, in the encoding of the user's choice."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mmsasp.translate.cnf.adder import Adder
from mmsasp.translate.cnf.bdd import Bdd
from mmsasp.translate.cnf.formula import Formula, Term
from mmsasp.translate.cnf.totalizer import Totalizer
from mmsasp.translate.cnf.watchdog import Watchdog


class Native:
    """Leaves a sum as it is, for OPB output. The bound then holds unconditionally."""

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula, self._terms = formula, terms

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        return len(weights)

    def at_least(self, bound: int) -> int:
        self._formula.linear.append((self._terms, bound))
        return self._formula.true

    def at_most(self, bound: int) -> int:
        self._formula.linear.append(([(-weight, literal) for weight, literal in self._terms], -bound))
        return self._formula.true


ENCODERS: dict[str, type[Bdd | Totalizer | Adder | Watchdog | Native]] = {
    "bdd": Bdd,
    "totalizer": Totalizer,
    "adder": Adder,
    "watchdog": Watchdog,
    "native": Native,
}


class Sum:
    """A weighted sum of literals. Each method returns a literal that implies its bound: assume it or assert it."""

    def __init__(self, formula: Formula, terms: Iterable[Term], encoding: str) -> None:
        self._formula = formula
        self._least = self._most = 0
        positive: list[Term] = []
        for weight, literal in terms:
            if weight > 0:
                positive.append((weight, literal))
                self._most += weight
            elif weight < 0:  # w * x = w + |w| * (not x)
                positive.append((-weight, -literal))
                self._least += weight
        self._encoder = ENCODERS[encoding](formula, positive)

    def at_least(self, bound: int) -> int:
        if self._least < bound <= self._most:
            return self._encoder.at_least(bound - self._least)
        return self._formula.true if bound <= self._least else -self._formula.true

    def at_most(self, bound: int) -> int:
        if self._least <= bound < self._most:
            return self._encoder.at_most(bound - self._least)
        return self._formula.true if bound >= self._most else -self._formula.true


def estimate(encoding: str, weights: Sequence[int], bound: int) -> int:
    """About how many clauses one bound on one sum takes."""
    least = sum(weight for weight in weights if weight < 0)
    return ENCODERS[encoding].estimate([abs(weight) for weight in weights if weight], bound - least)
