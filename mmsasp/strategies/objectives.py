"""The best allocation by welfare, Nash welfare or leximin, among those that answer a question.

Agents' values are compared in one unit: each is multiplied by her `factor`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import prod
from typing import Any

from mmsasp.model.demands import Product, Sum, Values
from mmsasp.model.exact import ceil_div
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, restriction_classes, teams, value_range, values_of
from mmsasp.runtime import tuning
from mmsasp.strategies.levels import raise_level

PHASE = "objective"


class Seeker:
    """Asks variants of `query`, and keeps the values of the answers. `report` gets each best allocation so far."""

    def __init__(
        self,
        query: Query,
        factors: tuple[int, ...],
        objective: str,
        ask: Callable[[Query], Bundles | None],
        report: Callable[[Bundles], None],
    ) -> None:
        self.query, self.factors, self._objective, self._ask, self._report = query, factors, objective, ask, report
        self.most = tuple(value_range(query.weights[kind])[1] for kind in query.types)
        self.seen: list[Values] = []
        self.best: Values = ()

    def maximize(self, first: Bundles) -> None:
        self._note(first)
        {"welfare": _welfare, "nash": _nash, "leximin": _leximin}[self._objective](self)

    def find(self, thresholds: Sequence[int], **demands: Any) -> Values | None:
        """The values of an allocation that also meets these, or None if there is none."""
        needs = tuple(map(max, thresholds, self.query.thresholds))
        found = self._ask(replace(self.query, thresholds=needs, demands=replace(self.query.demands, **demands)))
        return None if found is None else self._note(found)

    def merit(self, values: Values) -> tuple[int, ...]:
        """Higher is better."""
        if self._objective == "nash":
            return Product(self.factors, 0, 0).of(values)
        worths = [factor * value for factor, value in zip(self.factors, values)]
        return (sum(worths),) if self._objective == "welfare" else tuple(sorted(worths))

    def _note(self, bundles: Bundles) -> Values:
        self.seen.append(values := values_of(self.query, bundles))
        if not self.best or self.merit(values) > self.merit(self.best):
            self.best = values
            self._report(bundles)
        return values


def _welfare(seeker: Seeker) -> None:
    def attempt(level: int) -> int | None:
        values = seeker.find(seeker.query.thresholds, total=Sum(seeker.factors, level))
        return None if values is None else seeker.merit(values)[0]

    raise_level(seeker.merit(seeker.best)[0], seeker.merit(seeker.most)[0], attempt)


def _nash(seeker: Seeker) -> None:
    """A level is the number of positive agents and then their product, as the two digits of one number."""
    agents, base = len(seeker.most), seeker.merit(seeker.most)[1] + 1

    def level_of(values: Values) -> int:
        positive, product = seeker.merit(values)
        return positive * base + product

    def attempt(level: int) -> int | None:
        """A linear solver may answer with less. Each such answer is then cut off, with all that it dominates."""
        positive, least = divmod(level, base)
        while level_of(seeker.best) < level:
            product, thresholds = Product(seeker.factors, positive, least, rivals=_maximal(seeker.seen)), [0] * agents
            if positive == agents:
                touching = [values for values in product.rivals if min(values) > 0]
                product = product._replace(tangents=tuple(_tangent(product, values) for values in touching))
                thresholds = [1] * agents
            if seeker.find(thresholds, product=product) is None:
                return None
        return level_of(seeker.best)

    if min(seeker.best) == 0:
        seeker.find([1] * agents)  # usually all can be positive, and that is a plain question
    most_positive = agents if min(seeker.best) > 0 else agents - 1
    raise_level(level_of(seeker.best), min(level_of(seeker.most), (most_positive + 1) * base - 1), attempt)


def _maximal(seen: list[Values]) -> tuple[Values, ...]:
    kept: list[Values] = []
    for values in sorted(seen, reverse=True):
        if not any(_covers(other, values) for other in kept):
            kept.append(values)
    return tuple(kept)


def _covers(values: Sequence[int], needs: Sequence[int]) -> bool:
    return all(value >= need for value, need in zip(values, needs))


def _tangent(product: Product, near: Values) -> Sum:
    """A sum that follows from the product when all agents are positive. It is tightest around the values `near`.

    For any positive c, the mean of the n numbers c[a] v[a] is at least the n-th root of their product.
    """
    agents, scale = len(near), max(near) << tuning.TANGENT_BITS
    factors = tuple(scale // value for value in near)
    power = ceil_div(agents**agents * prod(factors) * product.least, prod(product.factors))
    low, high = 0, 1 << ceil_div(power.bit_length(), agents)
    while low < high:  # the least sum whose n-th power is so large
        middle = (low + high) // 2
        low, high = (low, middle) if middle**agents >= power else (middle + 1, high)
    return Sum(factors, low)


_Case = tuple[int | None, ...]
"""The level at which each agent is fixed, or None if she is still free to rise."""


def _leximin(seeker: Seeker) -> None:
    """Raise the free agents together as far as they go, fix one who can go no further, and repeat.

    Only thresholds are asked about, so every oracle can answer. If several agents could be the one, each is a case.
    """
    agents = len(seeker.most)
    cases: list[_Case] = [(None,) * agents]
    for rank in range(agents):
        for case in cases:
            most = min(seeker.factors[agent] * seeker.most[agent] for agent in _free(case))
            raise_level(seeker.merit(seeker.best)[rank], most, partial(_least_free, seeker, case))
        level = seeker.merit(seeker.best)[rank]
        if rank < agents - 1:
            best_cases = [case for case in cases if _least_free(seeker, case, level) is not None]
            cases = list(dict.fromkeys(fixed for case in best_cases for fixed in _fixing_one(seeker, case, level)))


def _free(case: _Case) -> list[int]:
    return [agent for agent, level in enumerate(case) if level is None]


def _least_free(seeker: Seeker, case: _Case, level: int) -> int | None:
    """What the worst free agent has in some allocation where all of them reach `level`; None if there is none."""
    needs = [ceil_div(level if fixed is None else fixed, factor) for fixed, factor in zip(case, seeker.factors)]
    values = next((values for values in reversed(seeker.seen) if _covers(values, needs)), None) or seeker.find(needs)
    if values is None:
        return None
    return min((seeker.factors[agent] * values[agent] for agent in _free(case)), default=level)


def _fixing_one(seeker: Seeker, case: _Case, level: int) -> Iterator[_Case]:
    """Cases that cover this one, in which some free agent has just `level`. Of twins, the first stands for all."""

    def fixing(agent: int, at: int) -> _Case:
        return (*case[:agent], at, *case[agent + 1 :])

    twins = teams(seeker.query, list(zip(restriction_classes(seeker.query), case)))
    suspects = [agent for agent, *_ in twins if case[agent] is None and level % seeker.factors[agent] == 0]
    for agent in suspects:
        if len(suspects) == 1 or _least_free(seeker, fixing(agent, level + 1), level) is None:
            yield fixing(agent, level)
            return
    yield from (fixing(agent, level) for agent in suspects)
