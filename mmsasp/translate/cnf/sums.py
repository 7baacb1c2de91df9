"""Pseudo-Boolean sums on Python integers, of any size and sign, in the encoding of the user's choice.

`Sum` makes the weights positive and settles the trivial bounds. Each encoder therefore gets positive weights, and
only bounds that some assignments meet and others miss.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, product

from mmsasp.translate.cnf.formula import Formula, Term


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


class Adder:
    """A network of full adders (Warners 1998; Een and Sorensson 2006), which yields the bits of the sum.

    Its size is linear in the bits of the weights, and one network serves every bound.
    """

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


_Node = tuple[int, int, int]
"""(low, high, literal): the literal stands for "the remaining terms reach k", for each k with low < k <= high."""


class Bdd:
    """Reduced ordered BDDs, after Abio, Nieuwenhuis, Oliveras, Rodriguez-Carbonell and Mayer-Eichberger (2012).

    Unit propagation finds every consequence of one such sum, but the size grows with the bound. Diagrams for
    different bounds share their nodes.
    """

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        falling = sorted(terms, key=lambda term: -term[0])
        self._total = sum(weight for weight, _ in terms)
        self._up = _Diagram(formula, falling)
        self._down = _Diagram(formula, [(weight, -literal) for weight, literal in falling])

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        """Two clauses a node. A level has no more nodes than there are sums on either side of it."""
        total, nodes = sum(weights), 0
        for level, above in enumerate(accumulate(sorted(weights, reverse=True))):
            subsets = 1 << min(level, len(weights) - level, 62)
            nodes += max(0, min(subsets, above, total - above + 1, bound, total - bound + 1))
        return 2 * nodes

    def at_least(self, bound: int) -> int:
        return self._up.reach(bound)

    def at_most(self, bound: int) -> int:
        return self._down.reach(self._total - bound)


class _Diagram:
    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula, self._terms = formula, terms
        rests = [*accumulate((weight for weight, _ in reversed(terms)), initial=0)][::-1]
        far, true = 2 * rests[0] + 2, formula.true
        self._nodes: list[list[_Node]] = [[(-far, 0, true), (rest, far, -true)] for rest in rests]
        self._highs = [[0, far] for _ in rests]

    def reach(self, bound: int) -> int:
        """A literal that implies that the terms add up to at least `bound`."""
        formula, true = self._formula, self._formula.true
        stack = [(0, bound)]
        while (root := self._find(0, bound)) is None:
            level, missing = stack[-1]
            weight, literal = self._terms[level]
            if (without := self._find(level + 1, missing)) is None:
                stack.append((level + 1, missing))
            elif (with_it := self._find(level + 1, missing - weight)) is None:
                stack.append((level + 1, missing - weight))
            else:
                stack.pop()
                node = without[2]
                if node != with_it[2]:
                    node = formula.new()
                    if with_it[2] != true:
                        formula.clauses.append([-node, with_it[2]])
                    formula.clauses.append([-node, literal] if without[2] == -true else [-node, literal, without[2]])
                low, high = max(without[0], with_it[0] + weight), min(without[1], with_it[1] + weight)
                place = bisect_left(self._highs[level], high)
                self._highs[level].insert(place, high)
                self._nodes[level].insert(place, (low, high, node))
        return root[2]

    def _find(self, level: int, missing: int) -> _Node | None:
        node = self._nodes[level][bisect_left(self._highs[level], missing)]
        return node if node[0] < missing else None


_Outputs = tuple[list[int], list[int]]
"""The rising sums that a subtree can reach, from 0, and for each a literal equivalent to "at least that"."""


class Totalizer:
    """The generalized totalizer (Joshi, Martins and Manquinho 2015): a tree with an output per partial sum.

    Sums past the bound share an output, so a higher bound builds a new tree.
    """

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula, self._terms = formula, sorted(terms)
        self._clip = 0
        self._outputs: _Outputs = ([], [])

    @staticmethod
    def estimate(weights: Sequence[int], bound: int) -> int:
        def subtree(part: Sequence[int]) -> tuple[int, int]:
            if len(part) < 2:
                return 2, 0
            (a, left), (b, right) = subtree(part[: len(part) // 2]), subtree(part[len(part) // 2 :])
            return min(a * b, sum(part) + 1, max(bound, 0) + 2), left + right + 2 * a * b

        return subtree(sorted(weights))[1]

    def at_least(self, bound: int) -> int:
        if bound > self._clip:
            self._clip = bound
            self._outputs = self._build(self._terms)
        sums, literals = self._outputs
        return literals[bisect_left(sums, bound)]

    def at_most(self, bound: int) -> int:
        return -self.at_least(bound + 1)

    def _build(self, terms: Sequence[Term]) -> _Outputs:
        formula, clip, true = self._formula, self._clip, self._formula.true
        if len(terms) == 1:
            return [0, min(terms[0][0], clip)], [true, terms[0][1], -true]
        left_sums, left = self._build(terms[: len(terms) // 2])
        right_sums, right = self._build(terms[len(terms) // 2 :])
        sums = sorted({min(a + b, clip) for a in left_sums for b in right_sums})
        out = [true, *(formula.new() for _ in sums[1:]), -true]
        formula.clauses += [[-higher, lower] for lower, higher in pairwise(out[1:-1])]
        for i, a in enumerate(left_sums):
            for j, b in enumerate(right_sums):
                above = bisect_right(sums, a + b)
                formula.add(-left[i], -right[j], out[above - 1])
                if a + b >= clip:
                    break
                formula.add(left[i + 1], right[j + 1], -out[above])
        return sums, out


_Unary = list[int]
"""Entry k stands for "at least k + 1"."""


class Watchdog:
    """The polynomial watchdog (Bailleux, Boufkhad and Roussel 2009; Paxian, Reimer and Becker 2018).

    Each binary place counts its ones in unary, and passes every second output up as a carry. Unit propagation notices
    every sum that can no longer meet its bound, and the size is quadratic in the terms but only linear in their bits.

    A *tare* is added to the sum so that the bound falls on a whole unit of the top place. Its bits are variables,
    so one network serves every bound, but only one lower and one upper bound can hold at a time.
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
