"""Each notion as the reasons for which an agent rejects an allocation. All else in the search is common to them.

A type has a number for each good, its value or its cost, and four more: her `share`, the `threshold` that she must
meet, the `average` of a bundle, and the `gap` between all goods and two thresholds. A set of those is a bit mask.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from mmsasp.core.graph import Graph
from mmsasp.core.worst_case import Question
from mmsasp.structure.masks import members


class Comparison(NamedTuple):
    """The numbers in `less` add up to less than those in `more`, or if it is not strict, to no more."""

    less: int
    more: int
    is_strict: bool

    @property
    def negation(self) -> Comparison:
        return Comparison(self.more, self.less, not self.is_strict)


Reason = tuple[Comparison, ...]
"""It applies if all of its comparisons hold."""


class Notions:
    def __init__(self, graph: Graph, question: Question) -> None:
        self._graph, self._chores, self._names = graph, question.chores, question.notions
        self.share, self.threshold, self.average, self.gap = (1 << graph.size + extra for extra in range(4))
        self._envy = cache(lambda notion, own, other: list(self._reasons_for_envy(notion, own, other)))

    def worse(self, one: int, other: int) -> Comparison:
        """Fewer goods are worse, and so are more chores."""
        one, other = one & ~other, other & ~one
        return Comparison(other, one, True) if self._chores else Comparison(one, other, True)

    def no_worse(self, one: int, other: int) -> Comparison:
        return self.worse(one, other).negation

    def reasons(self, own: int, bundles: Sequence[int]) -> Iterator[Reason]:
        """Why an agent could reject `own`, when the goods are split into these bundles."""
        for notion in self._names:
            if notion in ("mms", "prop"):
                yield (self.worse(own, self.threshold if notion == "mms" else self.average),)
            elif notion != "pareto":
                for other in set(bundles) - {own}:
                    yield from self._envy(notion, own, other)

    def _reasons_for_envy(self, notion: str, own: int, other: int) -> Iterator[Reason]:
        """An item may leave the envied bundle of goods, or her own bundle of chores."""
        losing = own if self._chores else other
        items = [1 << good for good in members(losing)]
        if notion == "ef1-outer":
            items = [item for item in items if len(self._graph.pieces(members(losing ^ item))) <= 1]
        remains = {item: self.worse(own & ~item, other & ~item) for item in items}
        if notion == "efx":
            yield from ((Comparison(0, item, True), envy) for item, envy in remains.items())
        else:
            yield tuple(remains.values()) if remains and notion != "ef" else (self.worse(own, other),)
