"""Are there values whose best ratio is worse than r? The question in SMT-LIB, over linear real arithmetic.

Every share is scaled to 1. docs/worst-case.md proves that the formula has a model if any such values exist, and names
each of its steps as the comments here do. Types and goods are numbered from 1 in the text.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from mmsasp.core.version import __version__
from mmsasp.lab.worst_case.partitions import Partition
from mmsasp.structure.masks import members

_LEGEND = """\
v1_3       what type 1 makes of good 3
unit1_3.4  the bundle of goods 3 and 4 is worth exactly 1 to type 1
poor1_3.4  to type 1, that bundle is worse than the ratio
own2_7     type 2's share comes from partition 7
case5      type 1's share comes from the first partition of class 5; from5 says class 5 or a later one"""


@dataclass(frozen=True)
class Question:
    """`counts` has the number of agents of each type. `cases` has every partition, in the classes of `symmetry`."""

    size: int
    counts: tuple[int, ...]
    chores: bool
    cases: Sequence[Sequence[Partition]]
    twins: Sequence[tuple[int, int]]

    @cached_property
    def names(self) -> dict[int, str]:
        """Each bundle that is part of some partition, with its goods as text."""
        bundles = {bundle for case in self.cases for partition in case for bundle in partition}
        return {bundle: ".".join(str(good + 1) for good in members(bundle)) for bundle in sorted(bundles)}

    @property
    def kinds(self) -> range:
        return range(1, len(self.counts) + 1)

    def script(self, ratio: Fraction) -> str:
        """The whole question, for any solver."""
        header = [
            f"Can {sum(self.counts)} agents have a best ratio {'above' if self.chores else 'below'} {ratio}"
            f" on this graph of {self.size} {'chores' if self.chores else 'goods'}? Written by mmsasp {__version__}.",
            f"Agents of each type: {', '.join(map(str, self.counts))}. The answer unsat says that no values do that.",
            *_LEGEND.splitlines(),
        ]
        body = ["(set-logic QF_LRA)", *self.frame(), *self.worse_than(ratio), "(check-sat)"]
        return "".join(f"; {line}\n" for line in header) + "\n".join(body) + "\n"

    def frame(self) -> Iterator[str]:
        """All that does not depend on the ratio."""
        for kind in self.kinds:
            yield from self.values(kind)
            yield "; Twins: all types rank them alike."
            yield from (f"(assert (>= v{kind}_{good + 1} v{kind}_{twin + 1}))" for good, twin in self.twins)
            yield from self._bundles(kind)
        yield from self._shares()
        yield "; Whole allocations: each gives some agent a poor bundle."
        seatings = list(_seatings(self.counts))
        for case in self.cases:
            for partition in case:
                names = [self.names[bundle] for bundle in partition]
                for seating in seatings:
                    yield _clause(f"poor{kind}_{name}" for kind, name in zip(seating, names))

    def worse_than(self, ratio: Fraction) -> Iterator[str]:
        """These for a worse ratio imply those for a better one, so a solver can just be given them in turn."""
        yield "; What makes a bundle poor."
        relation, bound = ">" if self.chores else "<", f"(/ {ratio.numerator} {ratio.denominator})"
        for kind in self.kinds:
            for bundle, name in self.names.items():
                yield f"(assert (=> poor{kind}_{name} ({relation} {value(kind, bundle)} {bound})))"

    def values(self, kind: int) -> Iterator[str]:
        yield f"; Unit shares: the values of type {kind} lie between 0 and 1, and add up to the number of agents."
        for good in range(1, self.size + 1):
            yield f"(declare-const v{kind}_{good} Real) (assert (<= 0 v{kind}_{good} 1))"
        yield f"(assert (= {value(kind, (1 << self.size) - 1)} {sum(self.counts)}))"

    def _bundles(self, kind: int) -> Iterator[str]:
        for bundle, name in self.names.items():
            unit, poor, worth = f"unit{kind}_{name}", f"poor{kind}_{name}", value(kind, bundle)
            yield f"(declare-const {unit} Bool) (declare-const {poor} Bool)"
            yield f"(assert (=> {unit} (and (>= {worth} 1) (<= {worth} 1) (not {poor}))))"
        yield "; Hints: a bundle that is no better than a poor one is poor."
        for larger, name in self.names.items():
            goods = members(larger)
            lesser = [larger - (1 << good) for good in goods]
            for good, twin in self.twins:
                if good in goods and twin not in goods:
                    lesser.append(larger - (1 << good) + (1 << twin))
            for other in filter(None, map(self.names.get, lesser)):
                better, worse = (other, name) if self.chores else (name, other)
                yield f"(assert (=> poor{kind}_{better} poor{kind}_{worse}))"

    def _shares(self) -> Iterator[str]:
        yield "; Cases: type 1 has the first partition of some class."
        numbers = range(1, len(self.cases) + 1)
        for number, case in zip(numbers, self.cases):
            yield f"(declare-const case{number} Bool) (declare-const from{number} Bool)"
            yield f"(assert (=> case{number} (and from{number} {self._all_unit(1, case[0])})))"
            if number > 1:
                yield f"(assert (=> from{number} from{number - 1}))"
        yield _clause(f"case{number}" for number in numbers)
        partitions = [(number, partition) for number, case in zip(numbers, self.cases) for partition in case]
        for kind in self.kinds[1:]:
            yield f"; Type {kind} has some partition. If it has as many agents as type 1, that is of no earlier class."
            for index, (number, partition) in enumerate(partitions, 1):
                own = f"own{kind}_{index}"
                yield f"(declare-const {own} Bool) (assert (=> {own} (and true {self._all_unit(kind, partition)})))"
                if self.counts[kind - 1] == self.counts[0] and number < len(self.cases):
                    yield f"(assert (=> from{number + 1} (not {own})))"
            yield _clause(f"own{kind}_{index}" for index in range(1, len(partitions) + 1))

    def _all_unit(self, kind: int, partition: Partition) -> str:
        return " ".join(f"unit{kind}_{self.names[bundle]}" for bundle in partition)


def value(kind: int, bundle: int) -> str:
    terms = [f"v{kind}_{good + 1}" for good in members(bundle)]
    return terms[0] if len(terms) == 1 else f"(+ {' '.join(terms)})"


def _clause(literals: Iterable[str]) -> str:
    words = list(literals)
    return f"(assert {words[0]})" if len(words) == 1 else f"(assert (or {' '.join(words)}))"


def _seatings(counts: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Each way to put the agents' types in a row."""
    if not any(counts):
        yield ()
    for index, count in enumerate(counts):
        if count:
            others = (*counts[:index], count - 1, *counts[index + 1 :])
            yield from ((index + 1, *rest) for rest in _seatings(others))
