"""Makes a counterexample small: try each small edit, keep it if the fault remains, and stop when none can be kept."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import combinations, cycle, permutations
from math import gcd, lcm
from typing import Any

from mmsasp.core.errors import InputError
from mmsasp.core.numbering import Good
from mmsasp.core.scenario import Network, Scenario, constraints_of, numbered


@dataclass(frozen=True)
class Team:
    """So many agents who agree in everything. `threshold` is None if the question has no thresholds."""

    name: str
    count: int
    values: Mapping[Good, int]
    threshold: int | None = None
    forbidden: frozenset[Good] = frozenset()
    required: frozenset[Good] = frozenset()


@dataclass(frozen=True)
class Example:
    """A scenario in a form that is easy to edit. What the other fields say of a good outside `goods` is void."""

    goods: tuple[Good, ...]
    edges: frozenset[frozenset[Good]]
    teams: tuple[Team, ...]
    chores: bool = False
    most_goods: int | None = None
    categories: tuple[tuple[frozenset[Good], int], ...] = ()
    positions: Mapping[Good, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, scenario: Scenario) -> Example:
        """Its values are multiplied by their common denominator. A conflict becomes a category."""
        numbering, goods, (rules, wishes) = numbered(scenario), scenario.goods, constraints_of(scenario)
        scale = lcm(*(kind.unit.denominator for kind in numbering.types))

        def named(numbers: Any) -> frozenset[Good]:
            return frozenset(goods[number] for number in numbers)

        by_key: dict[str, list[Team]] = {}
        for agent, (name, key) in enumerate(numbering.key_of.items()):
            kind = numbering.valuation(key)
            values = {good: int(weight * kind.unit * scale) for good, weight in zip(goods, kind.weights)}
            forbidden, required = map(named, wishes.of(agent))
            by_key.setdefault(key, []).append(Team(name, 1, values, None, forbidden, required))
        teams: list[Team] = []
        for key, agents in by_key.items():
            agree = len({(agent.forbidden, agent.required) for agent in agents}) == 1
            teams += [replace(agents[0], name=key, count=len(agents))] if agree else agents
        categories = tuple((named(members), most) for members, most in replace(rules, most_goods=None).limits(0))
        edges = frozenset(map(named, numbering.graph.edges()))
        return cls(goods, edges, tuple(teams), scenario.chores, rules.most_goods, categories, scenario.positions)

    @cached_property
    def scenario(self) -> Scenario:
        """Raises InputError if there is no such scenario, as with more components of chores than agents."""

        def left(some: frozenset[Good]) -> list[Good]:
            return [good for good in self.goods if good in some]

        categories = [(left(members), most) for members, most in self.categories if len(left(members)) > most]
        rules = {
            "most_goods": self.most_goods,
            "conflicts": [goods for goods, most in categories if (len(goods), most) == (2, 1)],
            "categories": [
                {"goods": goods, "most": most} for goods, most in categories if (len(goods), most) != (2, 1)
            ],
        }
        return Scenario(
            Network(self.goods, self.links),
            {team.name: [team.values[good] for good in self.goods] for team in self.teams},
            counts={team.name: team.count for team in self.teams},
            chores=self.chores,
            positions={good: self.positions[good] for good in self.goods if good in self.positions},
            rules=rules,
            forbidden={team.name: left(team.forbidden) for team in self.teams},
            required={team.name: left(team.required) for team in self.teams},
        )

    @cached_property
    def links(self) -> list[tuple[Good, Good]]:
        """The edges among `goods`, in a fixed order."""
        return [pair for pair in combinations(self.goods, 2) if frozenset(pair) in self.edges]

    def with_team(self, index: int, **changes: Any) -> Example:
        """A team with a count of 0 goes."""
        teams = [replace(team, **changes) if place == index else team for place, team in enumerate(self.teams)]
        return replace(self, teams=tuple(team for team in teams if team.count))


Edit = Callable[[int], Example]
"""It takes away so much of something. If it cannot go that far, it goes as far as it can."""
Edits = Callable[[Example], Iterator[Edit]]
"""One kind of edit. Each leaves less of something, and more of nothing before it in `ALL_EDITS`. So shrinking ends."""


def shrink(example: Example, is_bad: Callable[[Example], bool], kinds: Sequence[Edits]) -> Iterator[Example]:
    """Smaller and smaller examples that are bad. If this runs to its end, no edit of the last one by a step of 1 is.

    The step doubles after a success and halves after a failure, so a large example shrinks in few tests.
    """
    in_vain = 0
    for kind in cycle(kinds):
        edits, place, step, tried = list(kind(example)), 0, 1, None
        while place < len(edits):
            edited, smaller = edits[place](step), None
            if edited not in (tried, example):
                candidates = filter(is_scenario, _with_thresholds_following(example, tried := edited))
                smaller = next(filter(is_bad, candidates), None)
            if smaller:
                yield smaller
                example, edits, step, in_vain = smaller, list(kind(smaller)), 2 * step, -1
            elif step > 1:
                step //= 2
            else:
                place += 1
        if (in_vain := in_vain + 1) == len(kinds):
            return


def is_scenario(example: Example) -> bool:
    try:
        return bool(example.teams and example.goods and example.scenario)
    except InputError:
        return False


def _with_thresholds_following(before: Example, after: Example) -> Iterator[Example]:
    """`after`; and then the same, with each threshold nearer to 0 by as much as its team's values have come."""
    yield after
    totals = {team.name: sum(team.values[good] for good in before.goods) for team in before.teams}
    teams = []
    for team in after.teams:
        if team.threshold:
            lost = totals[team.name] - sum(team.values[good] for good in after.goods)
            team = replace(team, threshold=sorted([0, team.threshold, team.threshold - lost])[1])
        teams.append(team)
    if tuple(teams) != after.teams:
        yield replace(after, teams=tuple(teams))


def fewer_agents(example: Example) -> Iterator[Edit]:
    def fewer(index: int, step: int) -> Example:
        return example.with_team(index, count=max(0, example.teams[index].count - step))

    return (partial(fewer, index) for index in range(len(example.teams)))


def fewer_goods(example: Example) -> Iterator[Edit]:
    """Goods are deleted, or one is merged into a neighbour."""

    def without(index: int, step: int) -> Example:
        return replace(example, goods=example.goods[:index] + example.goods[index + step :])

    def merged(kept: Good, gone: Good, _: int) -> Example:
        edges = frozenset(edge - {gone} | {kept} if gone in edge else edge for edge in example.edges)
        teams = [replace(t, values={**t.values, kept: t.values[kept] + t.values[gone]}) for t in example.teams]
        return replace(without(example.goods.index(gone), 1), edges=edges, teams=tuple(teams))

    yield from (partial(without, index) for index in range(len(example.goods)))
    yield from (partial(merged, *link) for link in example.links)


def fewer_types(example: Example) -> Iterator[Edit]:
    """The agents of one team join another."""

    def joined(kept: int, gone: int, _: int) -> Example:
        count = example.teams[kept].count + example.teams[gone].count
        return example.with_team(kept, count=count).with_team(gone, count=0)

    return (partial(joined, *pair) for pair in permutations(range(len(example.teams)), 2))


def fewer_edges(example: Example) -> Iterator[Edit]:
    def without(index: int, step: int) -> Example:
        return replace(example, edges=example.edges.difference(map(frozenset, example.links[index : index + step])))

    return (partial(without, index) for index in range(len(example.links)))


def fewer_rules(example: Example) -> Iterator[Edit]:
    def without_category(index: int, step: int) -> Example:
        return replace(example, categories=example.categories[:index] + example.categories[index + step :])

    def without_wish(index: int, good: Good, _: int) -> Example:
        team = example.teams[index]
        return example.with_team(index, forbidden=team.forbidden - {good}, required=team.required - {good})

    yield lambda _: replace(example, most_goods=None)
    yield from (partial(without_category, index) for index in range(len(example.categories)))
    for index, team in enumerate(example.teams):
        yield from (partial(without_wish, index, g) for g in example.goods if g in team.forbidden | team.required)


def smaller_rows(example: Example) -> Iterator[Edit]:
    """All of a team's values are scaled down and rounded, or come nearer to 0 by one amount."""

    def scaled(index: int, factor: Fraction, _: int) -> Example:
        team = example.teams[index]
        values = {good: round(value * factor) for good, value in team.values.items()}
        return example.with_team(index, values=values, threshold=team.threshold and round(team.threshold * factor))

    for index, team in enumerate(example.teams):
        if largest := max((abs(team.values[good]) for good in example.goods), default=0):
            exactly = largest // gcd(*(team.values[good] for good in example.goods))
            tops = {exactly, *(largest >> halvings for halvings in range(1, largest.bit_length()))}
            yield from (partial(scaled, index, Fraction(top, largest)) for top in sorted(tops))
            yield partial(_lowered, example, index, example.goods)


def smaller_numbers(example: Example) -> Iterator[Edit]:
    """One threshold or one value comes nearer to 0, or becomes 0."""

    def smaller_threshold(index: int, step: int) -> Example:
        threshold = example.teams[index].threshold
        return example.with_team(index, threshold=threshold and _towards_zero(threshold, step))

    def worthless(index: int, good: Good, _: int) -> Example:
        return example.with_team(index, values={**example.teams[index].values, good: 0})

    for index in range(len(example.teams)):
        yield partial(smaller_threshold, index)
        for good in example.goods:
            yield from (partial(worthless, index, good), partial(_lowered, example, index, [good]))


def _lowered(example: Example, index: int, goods: Sequence[Good], step: int) -> Example:
    values = example.teams[index].values
    return example.with_team(index, values={**values, **{good: _towards_zero(values[good], step) for good in goods}})


def _towards_zero(number: int, step: int) -> int:
    return max(0, number - step) if number > 0 else min(0, number + step)


VALUE_EDITS = (fewer_types, smaller_rows, smaller_numbers)
ALL_EDITS = (fewer_agents, fewer_goods, fewer_types, fewer_edges, fewer_rules, smaller_rows, smaller_numbers)
