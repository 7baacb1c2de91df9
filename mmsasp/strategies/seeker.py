"""What the search for an objective knows: the values of the allocations that it has seen, and the best of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from mmsasp.core.constraint import Constraint
from mmsasp.core.demands import Product
from mmsasp.core.exact import ceil_div
from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, Values, value_range, values_of


class Seeker:
    """Asks variants of `query`, which `first` answers. `report` gets each best allocation so far.

    Agents' values are compared in a common unit, in which each is multiplied by her factor.

    Rule "ideal point": no agent gets more than `most`, her value for all the goods that she likes. No objective falls
    when a value rises, and neither does the k-th smallest value. So what they are at `most` bounds them from above.
    """

    def __init__(
        self,
        query: Query,
        first: Bundles,
        factors: tuple[int, ...],
        objective: str,
        ask: Callable[[Query], Bundles | None],
        report: Callable[[Bundles], None],
    ) -> None:
        self.query, self.factors, self.objective, self._ask, self._report = query, factors, objective, ask, report
        self.most = tuple(value_range(query.weights[kind])[1] for kind in query.types)
        self.seen: list[Values] = []
        self.best: Values = ()
        self._note(first)

    def find(self, thresholds: Sequence[int], *demands: Constraint) -> Values | None:
        """The values of an allocation that also meets these, or None if there is none."""
        raised = tuple(map(max, thresholds, self.query.thresholds))
        found = self._ask(replace(self.query, thresholds=raised, demands=self.query.demands + demands))
        return None if found is None else self._note(found)

    def merit(self, values: Values) -> tuple[int, ...]:
        """Higher is better."""
        if self.objective == "nash":
            return Product(self.factors, 0, 0).of(values)
        worths = [factor * value for factor, value in zip(self.factors, values)]
        return (sum(worths),) if self.objective == "welfare" else tuple(sorted(worths))

    def bars(self, levels: Sequence[int]) -> Values:
        """The threshold, in her own unit, at which each agent reaches her level in the common unit.

        Rule "rounded threshold": her value v is an integer. So f v >= level, for her factor f > 0, holds exactly if v
        is at least level / f, rounded up.
        """
        return tuple(map(ceil_div, levels, self.factors))

    def _note(self, bundles: Bundles) -> Values:
        self.seen.append(values := values_of(self.query, bundles))
        if not self.best or self.merit(values) > self.merit(self.best):
            self.best = values
            self._report(bundles)
        return values
