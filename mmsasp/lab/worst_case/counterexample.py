"""Turns the solver's numbers into a small scenario, and has the public functions confirm it."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from functools import cache
from math import floor, lcm

from mmsasp.api.solving import allocate, shares, solve
from mmsasp.checking.divisions import Partition, seatings
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import LimitReached
from mmsasp.core.exact import show
from mmsasp.core.graph import Graph
from mmsasp.core.notions import described
from mmsasp.core.query import Query
from mmsasp.core.result import Interrupted, Result
from mmsasp.core.scenario import Network, Scenario, numbered
from mmsasp.core.worst_case import Question
from mmsasp.lab.diagnosis import exhaustive, shrinking
from mmsasp.lab.worst_case.listing import Listing
from mmsasp.lab.worst_case.notions import Comparison, Notions
from mmsasp.lab.worst_case.solver import Example
from mmsasp.structure.masks import members


def confirmed(
    shape: Scenario, listing: Listing, example: Example, is_worst: bool, shrinking_time: Deadline
) -> tuple[Fraction, Scenario]:
    """The example's true ratio, and the example in small integers. Raises LimitReached if it is no counterexample."""
    question, goods, rows = listing.question, shape.goods, {}
    for kind, row in enumerate(example.rows, 1):
        scale = lcm(*(value.denominator for value in row)) * (-1 if question.chores else 1)
        rows[f"t{kind}"] = [value * scale for value in row]
    network, counts = Network(goods, [(goods[u], goods[v]) for u, v in listing.graph.edges()]), example.counts
    scenario = Scenario(
        network, rows, counts=dict(zip(rows, counts)), chores=question.chores, positions=shape.positions
    )

    def is_as_bad(smaller: shrinking.Example) -> bool:
        shrinking_time.check()
        if not question.is_about_shares:
            return not _has_fair_allocation(smaller.scenario, listing)
        return _has_no_better_ratio(smaller.scenario, question, example.ratio)

    with suppress(LimitReached):
        for smaller in shrinking.shrink(shrinking.Example.of(scenario), is_as_bad, shrinking.VALUE_EDITS):
            scenario = smaller.scenario
    try:
        return _described(scenario, question, example.ratio, is_worst)
    except Interrupted:
        raise KeyboardInterrupt from None


def _described(scenario: Scenario, question: Question, claimed: Fraction, is_worst: bool) -> tuple[Fraction, Scenario]:
    if question.require:
        parts = question.parts if "mms" in question.require else None
        if _answered(allocate(scenario, require=question.require, parts=parts, jobs=1)).status != "none":
            raise LimitReached("the search gave a counterexample, but allocate finds an allocation for it")
        scenario.description = f"There is no {described(question.require)}, for {question.setting}."
        return claimed, scenario
    ratio = _ratio(scenario, question)
    if ratio != claimed and (is_worst or not _is_worse(ratio, claimed, question)):
        raise LimitReached(f"the search gave values for the ratio {show(claimed)}, but they have {show(ratio)}")
    subject = "The price of connectivity" if question.price else "The best ratio"
    is_plain = not question.is_narrowed and question.worse_than is None
    scenario.description = f"{subject} is {show(question.converted(ratio))}"
    scenario.description += ", the worst on this graph" * is_worst + ("." if is_plain else f" for {question.setting}.")
    return ratio, scenario


def _is_worse(ratio: Fraction, other: Fraction, question: Question) -> bool:
    return ratio > other if question.chores else ratio < other


def _answered(result: Result) -> Result:
    if result.status == "unknown":
        raise LimitReached(f"the values that the search gave are not confirmed: {result.reason}")
    return result


def _ratio(scenario: Scenario, question: Question) -> Fraction:
    """By the public functions, which owe nothing to the search. It is 1 if all shares are 0."""
    if not question.price:
        ratio = _answered(solve(scenario, best_ratio=True, parts=question.parts, jobs=1)).best_ratio
        return Fraction(1) if ratio is None else ratio
    (key,), goods = scenario.counts, scenario.goods
    values = {key: [scenario.value(key, [good]) for good in goods]}
    linked = Scenario(Network(goods, None), values, counts=scenario.counts, chores=scenario.chores)
    with_graph, without = (_answered(shares(each, jobs=1)).bounds[key][0] for each in (scenario, linked))
    return with_graph / without if without else Fraction(1)


def _has_no_better_ratio(scenario: Scenario, question: Question, ratio: Fraction) -> bool:
    numbering, chores = numbered(scenario), scenario.chores
    if numbering.graph.size > exhaustive.MOST_GOODS:
        return not _is_worse(ratio, _ratio(scenario, question), question)
    weights, types = tuple(kind.weights for kind in numbering.types), numbering.agent_types()
    own_graph = Graph(numbering.graph.size, None) if question.price else numbering.graph
    sizes = [abs(exhaustive.share(own_graph, weights[kind], question.parts, chores)) for kind in types]
    better = tuple(floor((-ratio if chores else ratio) * size) + 1 if size else 0 for size in sizes)
    return exhaustive.witness(Query(numbering.graph, weights, types, better, chores)) is None


def _has_fair_allocation(scenario: Scenario, listing: Listing) -> bool:
    """By the search's own notions, which is quick. `allocate` has the last word."""
    notions, counts = Notions(listing.graph, listing.question), tuple(scenario.counts.values())
    kinds = [kind for kind, count in enumerate(counts) for _ in range(count)]
    rows = [_numbers([abs(int(scenario.value(key, [g]))) for g in scenario.goods], listing) for key in scenario.counts]
    total = cache(lambda kind, numbers: sum(rows[kind][number] for number in members(numbers)))

    def holds(kind: int, comparison: Comparison) -> bool:
        less, more = total(kind, comparison.less), total(kind, comparison.more)
        return bool(less < more if comparison.is_strict else less <= more)

    @cache
    def rejects(kind: int, own: int, bundles: Partition) -> bool:
        return any(all(holds(kind, part) for part in reason) for reason in notions.reasons(own, bundles))

    def worths(bundles: Partition, seats: tuple[int, ...]) -> list[int]:
        return [int(total(kind, bundles[seat])) * (-1 if scenario.chores else 1) for kind, seat in zip(kinds, seats)]

    everything = [(p if len(p) == len(kinds) else (*p, 0), len(p)) for p in listing.partitions]
    rivals = []
    if "pareto" in listing.question.notions:
        rivals = [worths(bundles, seats) for bundles, size in everything for seats in seatings((1,) * len(kinds), size)]
    for bundles, size in everything:
        for seats in seatings(counts, size):
            if not any(rejects(kind, bundles[seat], bundles) for kind, seat in zip(kinds, seats)):
                own = worths(bundles, seats)
                if not any(rival != own and all(map(int.__ge__, rival, own)) for rival in rivals):
                    return True
    return False


def _numbers(row: list[int], listing: Listing) -> list[Fraction | int]:
    """A type's values or costs, and then her share, her threshold and her average, as `Notions` numbers them."""
    question, share = listing.question, 0
    least, most = (max, min) if question.chores else (min, max)
    if "mms" in question.notions and (question.chores or question.parts <= len(row)):
        worth = cache(lambda bundle: sum(row[good] for good in members(bundle)))
        share = most(least(map(worth, partition)) for alike in listing.cases for partition in alike)
    return [*row, share, share, Fraction(sum(row), question.agents)]
