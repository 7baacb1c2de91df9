"""The formulation `bundles`: pick disjoint bundles from a list of all that could be part of a solution."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mmsasp.core.choices import Choices
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, falling_order, groups, teams
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.masks import members
from mmsasp.structure.set_packing import Listing
from mmsasp.translate.asp.programs import program
from mmsasp.translate.cnf.allocation import Allocation
from mmsasp.translate.cnf.counting import any_of, at_least, at_most_one
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.cnf.sums import Sum
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.blocks import BlockFormulation, Blocks, keep_together
from mmsasp.translate.formulations.formulation import Encoded

MOST_LISTED = 400_000  # bundles of one type

_WASTE_BITS, _CNF_WASTE_BITS = 10, 5
"""Of the slack in the redundant constraint on waste."""


class ListedBundles(BlockFormulation):
    """A restriction may force goods on an agent that she does not need.

    Under one, the listed bundles therefore lie within those of `assign`, and no agent has two. A listed bundle is
    worth enough, so in CNF no other needs a sum.
    """

    name = "bundles"

    def __init__(self, listing: Listing) -> None:
        super().__init__(listing.kernel, listing.agents)
        self.listing = listing

    @classmethod
    def prepare(
        cls, query: Query, language: str, choices: Choices, meter: Meter, most: int | None = None
    ) -> Pausing[ListedBundles | GaveUp]:
        from mmsasp.structure import candidates  # it imports NumPy

        listing = yield from candidates.listing(query, meter, most or MOST_LISTED)
        return listing if isinstance(listing, GaveUp) else cls(listing)

    def asp(self, query: Query, choices: Choices) -> str:
        if not query.restriction:
            return super().asp(query, choices)
        alike = teams(query)
        facts = self.block_facts(query, [alike.index(agents) + 1 for agents in self.agents])
        folded = [f"_joins({other + 1},{first + 1})." for first, *others in self.kernel.members for other in others]
        return "\n".join([Assign().asp(query, choices), *facts, *folded, program(self.files[:2], choices)])

    def cnf(self, query: Query, choices: Choices) -> Encoded:
        if not query.restriction:
            return super().cnf(query, choices)
        formula, twins = Formula(), list(groups(query).values())
        linking = settle(query, replace(choices, sums="native"))
        allocation = Allocation(formula, query.graph, falling_order(query.weights), twins, query.chores, linking, True)
        blocks = self.blocks(formula, query, choices)
        self.hand_out(formula, [allocation.owns[goods[0]] for goods in self.kernel.members], query, blocks)
        for first, *others in self.kernel.members:
            for good in others:
                keep_together(formula, formula.true, allocation.owns[good], allocation.owns[first])
        return Encoded(formula, allocation.owns, allocation.taken, [], allocation)

    def block_facts(self, query: Query, kinds: Sequence[int] = ()) -> Iterator[str]:
        """`kinds` has the ASP type of each group, if that is not its own number."""
        listing, kinds = self.listing, kinds or range(1, len(self.agents) + 1)
        name, waste = self.names, _rounded_waste(listing, _WASTE_BITS)
        yield from ["chores."] * query.chores
        for kind, agents, count in zip(kinds, listing.agents, listing.counts):
            yield f"_wanted({kind},{count if query.thresholds[agents[0]] > 0 else 0},{count})."
        yield f"_slack({waste.slack})."
        yield from (f"_weight({name[good]},{weight})." for good, weight in enumerate(waste.goods))
        for number, (candidate, wasted) in enumerate(zip(listing.candidates, waste.candidates), 1):
            goods = [str(name[good]) for good in members(candidate.goods)]
            listed = f"_listed({number},{kinds[candidate.group]},{goods[0]},{wasted})."
            yield f"{listed} _holds({number},({';'.join(goods)}))."

    def blocks(self, formula: Formula, query: Query, choices: Choices) -> Blocks:
        listing = self.listing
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
        _bound_waste(formula, listing, picks, used, choices.sums or "watchdog")
        return Blocks(heads, joins)


class _Waste(NamedTuple):
    """What each candidate wastes, what each good wastes if it is left over, and the most that all may."""

    candidates: list[int]
    goods: list[int]
    slack: int


def _rounded_waste(listing: Listing, bits: int) -> _Waste:
    """With a slack of so many bits. Rounding each term down keeps the bound valid, and no answer rests on it."""
    shift = max(0, listing.slack.bit_length() - bits)
    slack = max(-1, listing.slack >> shift)

    def rounded(waste: int) -> int:
        return min(waste >> shift, slack + 1)

    wastes = [rounded(candidate.waste) for candidate in listing.candidates]
    return _Waste(wastes, list(map(rounded, listing.kernel.weights)), slack)


def _bound_waste(formula: Formula, listing: Listing, picks: Sequence[int], used: Sequence[int], sums: str) -> None:
    """A leader has one bundle at most, so its picks can share the bits of their waste."""
    waste = _rounded_waste(listing, _WASTE_BITS if sums == "native" else _CNF_WASTE_BITS)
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
