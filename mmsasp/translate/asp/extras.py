"""Rules, notions and conditions on the values, as the files in encodings/ that state them and their facts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from mmsasp.core.demands import Quorum, Sum
from mmsasp.core.query import Query, value_range
from mmsasp.core.rules import Conditions

Digits = Callable[[int], Iterable[tuple[int, int]]]
"""The places and digits of a number."""


@dataclass(frozen=True)
class Budget:
    """A `Sum` as objectives/welfare.lp wants it. `losses` has a row per good: by agent, and last for nobody."""

    amount: int
    losses: list[list[int]]

    @classmethod
    def of(cls, query: Query, total: Sum) -> Budget:
        rows = [[factor * weight for weight in query.weights[kind]] for factor, kind in zip(total.factors, query.types)]
        gains = [[*column, *([] if query.chores else [0])] for column in zip(*rows)]
        amount = max(-1, min(sum(map(max, gains)) - total.least, sum(max(row) - min(row) for row in gains)))
        return cls(amount, [[min(max(row) - gain, amount + 1) for gain in row] for row in gains])


@dataclass(frozen=True)
class Extras:
    """`notions` names files in notions/. `parts` is the number of a share's bundles, if not the usual."""

    conditions: Conditions = field(default_factory=Conditions)
    notions: Sequence[str] = ()
    budgets: Sequence[Budget] = ()
    quorums: Sequence[Quorum] = ()
    parts: int | None = None

    @classmethod
    def of(cls, query: Query) -> Extras:
        demands = query.demands
        budgets = tuple(Budget.of(query, total) for total in demands.sums)
        return cls(
            Conditions(query.rules),
            demands.envy,
            budgets,
            tuple(_within_reach(query, quorum) for quorum in demands.all_quorums),
        )

    @property
    def needs_notions(self) -> bool:
        return bool(self.notions or self.budgets or self.quorums)

    @property
    def largest_sum(self) -> int:
        """Of all the terms of one budget."""
        return max((abs(budget.amount) + sum(map(sum, budget.losses)) for budget in self.budgets), default=0)

    def files(self) -> list[str]:
        rules, forbidden, required = self.conditions
        in_use = {
            "rules/most-goods": rules.most_goods is not None,
            "rules/conflicts": rules.conflicts,
            "rules/categories": rules.categories,
            "rules/forbidden": forbidden,
            "rules/required": required,
            **dict.fromkeys((f"notions/{notion}" for notion in self.notions), True),
            "objectives/welfare": self.budgets,
            "objectives/quorum": self.quorums,
        }
        return [f"{name}.lp" for name, is_used in in_use.items() if is_used]

    def ground_rules(self, goods: int, agents: int) -> int:
        """An estimate, for small numbers."""
        comparisons = sum(agents * (goods if notion == "efx" else 2) for notion in self.notions if notion[:2] == "ef")
        return 4 * goods * agents * (comparisons + len(self.budgets) + len(self.quorums))

    def lines(self, goods: int, agents: int, digits: Digits) -> Iterator[str]:
        rules, forbidden, required = self.conditions
        if self.parts:
            yield f"share_parts({self.parts})."
        if rules.most_goods is not None:
            yield f"most_goods({min(rules.most_goods, goods)})."
        yield from (f"conflict({u + 1},{v + 1})." for u, v in rules.conflicts)
        for number, (members, most) in enumerate(rules.categories, 1):
            yield f"category({number},{min(most, goods)})."
            yield from (f"in_category({good + 1},{number})." for good in sorted(members))
        yield from (f"forbidden({agent + 1},{good + 1})." for agent, good in forbidden)
        yield from (f"required({agent + 1},{good + 1})." for agent, good in required)
        owners = [*range(1, agents + 1), "nobody"]
        for number, budget in enumerate(self.budgets, 1):
            yield from (f"_budget({number},{place},{digit})." for place, digit in digits(budget.amount))
            for good, row in enumerate(budget.losses, 1):
                for owner, loss in zip(owners, row):
                    yield from (f"_loss({number},{good},{owner},{p},{digit})." for p, digit in digits(loss) if digit)
        for number, quorum in enumerate(self.quorums, 1):
            yield f"_quorum({number},{quorum.agents})."
            for agent, bar in enumerate(quorum.bars, 1):
                yield from (f"_bar({number},{agent},{place},{digit})." for place, digit in digits(bar))
        if rules.own:
            yield rules.own


def _within_reach(query: Query, quorum: Quorum) -> Quorum:
    """The same, with no bar far from what a bundle can be worth, so that each fits the digits of the values."""
    ranges = (value_range(query.weights[kind]) for kind in query.types)
    return quorum._replace(
        bars=tuple(min(max(bar, least), most + 1) for bar, (least, most) in zip(quorum.bars, ranges))
    )
