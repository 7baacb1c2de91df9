"""The clauses of listed bundles and of a contraction. Both choose *cores*, and leave their owners to `formulas`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from mmsasp.cnf.counting import any_of, at_least, at_most_one, hold_to_sum, new_number
from mmsasp.cnf.formula import Formula
from mmsasp.cnf.sums import Sum
from mmsasp.formulations.contraction import Contraction
from mmsasp.formulations.waste import rounded_waste
from mmsasp.model.query import Query
from mmsasp.runtime import tuning
from mmsasp.structure.listing import Listing
from mmsasp.structure.masks import members


class Cores(NamedTuple):
    """`heads[k][g]` says that the kernel's good g leads a core for group k, and `joins[g, h]` that g goes with h."""

    heads: list[dict[int, int]]
    joins: dict[tuple[int, int], int]


def listed_cores(formula: Formula, query: Query, listing: Listing, sums: str) -> Cores:
    formula.label("a listed bundle is picked")
    picks = [formula.new() for _ in listing.candidates]
    led: list[dict[int, list[int]]] = [defaultdict(list) for _ in listing.counts]
    joined: dict[tuple[int, int], list[int]] = defaultdict(list)
    for pick, candidate in zip(picks, listing.candidates):
        leader, *others = members(candidate.goods)
        led[candidate.group][leader].append(pick)
        for good in others:
            joined[good, leader].append(pick)
    formula.label("a good leads a bundle, or lies in the bundle that another leads")
    heads = [{leader: any_of(formula, options) for leader, options in sorted(group.items())} for group in led]
    joins = {pair: any_of(formula, options) for pair, options in joined.items()}
    roles = [[group[good] for group in heads if good in group] for good in range(listing.kernel.graph.size)]
    for (good, _), literal in joins.items():
        roles[good].append(literal)
    # Two picks that share a good have the same leader and group, or else give that good two roles.
    for exclusive in [*roles, *(options for group in led for options in group.values())]:
        at_most_one(formula, exclusive)
    used = [any_of(formula, options) for options in roles]
    formula.clauses += [[literal] for literal in used if query.chores]
    formula.label("the number of bundles, and their waste")
    for agents, count, group in zip(listing.agents, listing.counts, heads):
        if query.thresholds[agents[0]] > 0:
            at_least(formula, list(group.values()), count)
        at_least(formula, [-literal for literal in group.values()], max(0, len(group) - count))
    _bound_waste(formula, listing, picks, used, sums)
    return Cores(heads, joins)


def contracted_cores(formula: Formula, plan: Contraction) -> Cores:
    """As encodings/formulations/decomposition.lp has it."""
    formula.label("a partial sum is at most one of its values")
    numbers = [new_number(formula, values) for values in plan.values]
    for total, left, right in plan.sums:
        hold_to_sum(formula, numbers[total], numbers[left], numbers[right])
    for team in plan.groups:
        formula.clauses += [[-literal] for value, literal in numbers[team.goal].items() if value < team.wanted]
    formula.label("a good closes a bundle, merges into a later good, or is linked to one")
    heads: list[dict[int, int]] = [{} for _ in plan.groups]
    joins = {}
    links: dict[frozenset[int], list[int]] = defaultdict(list)
    for good, scope in plan.order:
        closes = []
        for team, own_heads in zip(plan.groups, heads):
            if good in team.marks:
                *too_little, _ = numbers[team.loads[good]].values()
                own_heads[good] = head = -too_little[-1] if plan.eager else formula.new()
                formula.clauses += [[-head, -literal] for literal in too_little[-1:]]
                formula.add(head, numbers[team.marks[good]][0])
                closes.append(head)
        linked = {}
        for other in scope:
            adjacent = other in plan.kernel.graph.neighbours(good)
            linked[other] = formula.true if adjacent else any_of(formula, links[frozenset((good, other))])
        merges = {other: formula.new() for other in scope}
        formula.at_most_one([*closes, *merges.values()])
        for other, merge in merges.items():
            joins[good, other] = merge
            formula.add(-merge, linked[other])
            formula.add(-linked[other], *closes, *merges.values())
            for team in plan.groups:
                load, gift = numbers[team.loads[good]], numbers[team.gifts[good, other]]
                formula.add(merge, gift[0])
                formula.clauses += [[-literal, gift[value]] for value, literal in load.items() if value in gift]
        for into, other in permutations(scope, 2):
            links[frozenset((into, other))].append(-formula.either(-merges[into], -linked[other]))
    return Cores(heads, joins)


def _bound_waste(formula: Formula, listing: Listing, picks: Sequence[int], used: Sequence[int], sums: str) -> None:
    """A leader has one bundle at most, so its picks can share the bits of their waste."""
    waste = rounded_waste(listing, tuning.WASTE_BITS if sums == "native" else tuning.CNF_WASTE_BITS)
    terms = []
    for weight, literal in zip(waste.goods, used):
        if weight > waste.slack:
            formula.add(literal)
        else:
            terms.append((weight, -literal))
    if sums == "native":
        terms += zip(waste.candidates, picks)
    else:
        bits: dict[tuple[int, int], list[int]] = defaultdict(list)
        for pick, candidate, wasted in zip(picks, listing.candidates, waste.candidates):
            for place in members(wasted):
                bits[members(candidate.goods)[0], place].append(pick)
        terms += [(1 << place, any_of(formula, options)) for (_, place), options in bits.items()]
    formula.add(Sum(formula, terms, sums).at_most(waste.slack))
