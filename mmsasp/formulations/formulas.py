"""A plan as a formula. In all of them, variable (g - 1) x n + a gives good g to agent a."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from mmsasp.cnf.allocation import Allocation, QueryFormula, SumFormula, query_formula
from mmsasp.cnf.counting import any_of
from mmsasp.cnf.formula import Formula
from mmsasp.cnf.sizing import MOST_CLAUSES, settle
from mmsasp.formulations.contraction import Contraction
from mmsasp.formulations.cores import Cores, contracted_cores, listed_cores
from mmsasp.formulations.plans import Assignment, Plan
from mmsasp.model.choices import Choices
from mmsasp.model.errors import InputError
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, SumQuery, falling_order, groups, may_idle, restriction_classes
from mmsasp.structure.listing import Listing

Owners = list[list[list[int]]]
"""For each allocation of a formula, the variable of each good and agent."""


def standalone_formula(query: Query | SumQuery, plan: Plan, choices: Choices) -> tuple[Formula, Owners]:
    """A whole call as one formula, which any solver answers."""
    if isinstance(query, SumQuery):
        summed = SumFormula(query, settle(query, choices))
        summed.formula.add(summed.total(query))
        return summed.formula, [allocation.owns for allocation in summed.allocations]
    if query.restriction:
        built = restrictable_formula(query, plan, choices)
        built.formula.clauses += [[literal] for literal in built.literals(query)]
        return built.formula, [built.owns]
    if isinstance(plan, Assignment):
        return query_formula(query, settle(query, choices)), [_owner_variables(query)]
    return _allocate_cores(query, plan, choices), [_owner_variables(query)]


class Restrictable(NamedTuple):
    """The formula of a query but for its restriction. `allocation` has the switches, if it has any."""

    formula: Formula
    owns: list[list[int]]
    taken: list[int]
    thresholds: list[int]
    allocation: Allocation | None

    def literals(self, query: Query) -> list[int]:
        """What must hold for this query. Two arguments that a restriction can spoil may be switched off."""
        literals = list(self.thresholds)
        if self.allocation:
            classes = restriction_classes(query)
            literals.append(-self.allocation.tidy if may_idle(query) else self.allocation.tidy)
            literals += [on if classes[a] == classes[b] else -on for (a, b), on in self.allocation.ordered.items()]
        for good, allowed in query.restriction.items():
            literals += [-owner for agent, owner in enumerate(self.owns[good]) if agent not in allowed]
            if None not in allowed:
                literals.append(self.taken[good])
        return list(dict.fromkeys(literals))


def restrictable_formula(query: Query, plan: Plan, choices: Choices) -> Restrictable:
    """A restriction may force goods on an agent that she does not need.

    So listed bundles are only cores here: each lies within the bundle of an agent, and no agent has two. A core is
    worth enough, so no bundle needs a sum.
    """
    if isinstance(plan, Assignment):
        built = QueryFormula(query, settle(query, choices), switches=True)
        allocation = built.allocation
        return Restrictable(built.formula, allocation.owns, allocation.taken, built.thresholds(query), allocation)
    if isinstance(plan, Contraction):
        formula, owns = _allocate_cores(query, plan, choices), _owner_variables(query)
        return Restrictable(formula, owns, [any_of(formula, owners) for owners in owns], [], None)
    formula, twins = Formula(), list(groups(query).values())
    linking = settle(query, replace(choices, sums="native"))
    allocation = Allocation(formula, query.graph, falling_order(query.weights), twins, query.chores, linking, True)
    cores = listed_cores(formula, query, plan, choices.sums or "watchdog")
    _hand_out(formula, [allocation.owns[goods[0]] for goods in plan.kernel.members], query, plan, cores)
    for first, *others in plan.kernel.members:
        for good in others:
            _keep_together(formula, formula.true, allocation.owns[good], allocation.owns[first])
    return Restrictable(formula, allocation.owns, allocation.taken, [], allocation)


def read_model(true: set[int], owners: Owners, agents: int) -> Bundles:
    """The bundles of each allocation in turn, from the true literals."""
    return [[good for good, row in enumerate(owns) if row[agent] in true] for owns in owners for agent in range(agents)]


def _owner_variables(query: Query) -> list[list[int]]:
    agents = len(query.types)
    return [list(range(good * agents + 1, (good + 1) * agents + 1)) for good in range(query.graph.size)]


def _allocate_cores(query: Query, plan: Listing | Contraction, choices: Choices) -> Formula:
    """As encodings/formulations/cores-only.lp has it: a good goes to an agent only for a reason."""
    formula, owns, kernel = Formula(), _owner_variables(query), plan.kernel
    formula.label("good g goes to agent a")
    formula.variables = len(query.types) * query.graph.size
    if isinstance(plan, Listing):
        cores = listed_cores(formula, query, plan, choices.sums or "watchdog")
    else:
        cores = contracted_cores(formula, plan)
    inner = [owns[goods[0]] for goods in kernel.members]
    reasons: dict[int, list[int]] = defaultdict(list)
    for good, leads in enumerate(_hand_out(formula, inner, query, plan, cores)):
        formula.at_most_one(list(leads.values()))
        for agent, literal in leads.items():
            reasons[inner[good][agent]].append(literal)
    for (good, _), join in cores.joins.items():
        for variable in inner[good]:
            reasons[variable].append(join)
    for agents in plan.agents:
        for bundle, agent in zip(kernel.done, agents):
            formula.add(owns[bundle[0]][agent])
            reasons[owns[bundle[0]][agent]].append(formula.true)
    for first, *others in kernel.members + kernel.done:
        for good in others:
            for mine, theirs in zip(owns[good], owns[first]):
                formula.add(mine, -theirs)
                reasons[mine].append(theirs)
    formula.clauses += [[-variable, *reasons[variable]] for row in owns for variable in row]
    return formula


def _hand_out(
    formula: Formula, owns: list[list[int]], query: Query, plan: Listing | Contraction, cores: Cores
) -> list[dict[int, int]]:
    """As encodings/formulations/owners.lp has it. Returns, by good and agent, the literal "it leads her core"."""
    if len(query.types) * (2 * len(cores.joins) + 10 * len(owns)) > MOST_CLAUSES:
        raise InputError(f"the CNF would have more than {MOST_CLAUSES:,} clauses; try ASP")
    formula.label("a good leads an agent's core")
    leads: list[dict[int, int]] = [{} for _ in owns]
    for agents, heads in zip(plan.agents, cores.heads):
        waiting = agents[len(plan.kernel.done) :]
        for agent in waiting:
            for good, head in heads.items():
                leads[good][agent] = literal = formula.new()
                formula.clauses += [[-literal, head], [-literal, owns[good][agent]]]
            formula.at_most_one(options := [leads[good][agent] for good in heads])
            if query.thresholds[agent] > 0:
                formula.add(*options)
        if isinstance(plan, Listing) or not plan.eager:  # every core has an owner, so no chore is left over
            formula.clauses += [[-head, *(leads[good][agent] for agent in waiting)] for good, head in heads.items()]
    for (good, other), join in cores.joins.items():
        _keep_together(formula, join, owns[good], owns[other])
    return leads


def _keep_together(formula: Formula, condition: int, owners: list[int], other_owners: list[int]) -> None:
    for mine, theirs in zip(owners, other_owners):
        formula.clauses += [[-condition, -mine, theirs], [-condition, mine, -theirs]]
