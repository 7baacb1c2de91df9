"""A plan as an ASP program: its facts, and the shipped files that read them.

Goods and agents keep their numbers, from 1. A good of a kernel goes by the first of the goods that it stands for.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from mmsasp.asp.extras import Extras
from mmsasp.asp.facts import Instance
from mmsasp.asp.programs import program
from mmsasp.asp.size import check_size
from mmsasp.formulations.contraction import Contraction
from mmsasp.formulations.plans import Assignment, Plan
from mmsasp.formulations.waste import rounded_waste
from mmsasp.model.choices import Choices, switched
from mmsasp.model.query import Query, SumQuery, may_idle, restriction_classes, teams
from mmsasp.runtime import tuning
from mmsasp.structure.kernel import Kernel
from mmsasp.structure.listing import Listing
from mmsasp.structure.masks import members


def files_of(plan: Listing | Contraction) -> list[str]:
    """The programs that read `plan_facts`."""
    names = "bundles" if isinstance(plan, Listing) else "decomposition", "owners", "cores-only"
    return [f"formulations/{name}.lp" for name in names]


def plan_facts(query: Query, plan: Listing | Contraction) -> Iterator[str]:
    """They leave out the restriction, if there is one."""
    kernel = plan.kernel
    for kind, agents in enumerate(plan.agents, 1):
        yield from (f"_settled({bundle[0] + 1},{agent + 1})." for bundle, agent in zip(kernel.done, agents))
        yield from (f"agent({agent + 1},{kind})." for agent in agents[len(kernel.done) :])
    yield from (f"_node({name})." for name in _names(kernel))
    for first, *others in kernel.members + kernel.done:
        yield from (f"_folded({other + 1},{first + 1})." for other in others)
    if isinstance(plan, Listing):
        yield from _listing_facts(query, plan, range(1, len(plan.agents) + 1))
    else:
        yield from _contraction_facts(plan)


def instance_of(query: Query, classes: Iterable[list[int]]) -> Instance:
    """The query's instance, with an ASP type for each class of interchangeable agents."""
    types, weights = [0] * len(query.types), []
    thresholds: dict[int | str, int] = {}
    for kind, agents in enumerate(classes):
        weights.append(query.weights[query.types[agents[0]]])
        thresholds[kind] = query.thresholds[agents[0]]
        for agent in agents:
            types[agent] = kind
    return Instance(query.graph, weights, types, query.chores, thresholds, extras=Extras.of(query))


def assignment_program(instance: Instance, choices: Choices, *names: str) -> str:
    """The facts of an instance, and shipped programs with the parts that it needs. Nobody adds rules to it."""
    check_size(instance)
    unused = ["seats", "own-notion" if instance.extras.needs_notions else "notions"]
    return "\n".join([*instance.lines(), program(names, switched(choices), instance, unused)])


def restrictable_program(query: Query, plan: Plan, choices: Choices) -> str:
    """The query but for its restriction, which assumptions or `restriction_rules` then add."""
    if isinstance(plan, Contraction):
        taken = "_taken(allocation,G) :- assign(G,_)."
        return "\n".join([*plan_facts(query, plan), program(files_of(plan), choices), taken])
    alike = teams(query)
    text = assignment_program(instance_of(query, alike), choices, "decide.lp", "parts/restriction.lp")
    if not isinstance(plan, Listing):
        return text
    facts = _listing_facts(query, plan, [alike.index(agents) + 1 for agents in plan.agents])
    folded = [f"_joins({other + 1},{first + 1})." for first, *others in plan.kernel.members for other in others]
    return "\n".join([text, *facts, *folded, program(["formulations/bundles.lp", "formulations/owners.lp"], choices)])


def distinct_twins(query: Query) -> Iterator[tuple[int, bool]]:
    """Each agent who follows a twin, and whether the restriction tells the two apart."""
    classes = restriction_classes(query)
    for agents in teams(query):
        yield from ((second, classes[first] != classes[second]) for first, second in pairwise(agents))


def standalone_program(query: Query | SumQuery, plan: Plan, choices: Choices) -> str:
    """A whole call as one text, which any clingo answers."""
    if isinstance(query, SumQuery):
        instance = Instance(query.graph, query.weights, [0] * query.agents, query.chores, {"sum": query.total})
        check_size(instance, len(query.weights))
        # total.lp reads only the number of agents, so the types are declared apart from them.
        lines = [f"type(1..{len(query.weights)}).", assignment_program(instance, choices, "total.lp")]
    elif query.restriction:
        lines = [restrictable_program(query, plan, choices), *restriction_rules(query)]
        lines += [f"_distinct(allocation,{agent + 1})." for agent, distinct in distinct_twins(query) if distinct]
        lines += ["untidy(allocation)."] * may_idle(query)
    elif isinstance(plan, Assignment):
        lines = [assignment_program(instance_of(query, teams(query)), choices, "decide.lp")]
    else:
        lines = [*plan_facts(query, plan), program(files_of(plan), choices)]
    return "\n".join(["numbered.", *lines, ""])


def counting_program(query: Query, choices: Choices) -> str:
    """Its models, projected, are the witnesses. Here `choices` say which to count, so they hold under any rules."""
    instance = instance_of(query, teams(query, restriction_classes(query)))
    apart = ["_tidy(allocation)."] * (choices.leftovers == "apart" and not query.chores)
    return "\n".join([assignment_program(instance, choices, "decide.lp"), *restriction_rules(query), *apart, ""])


def own_facts(query: Query) -> str:
    """Agents whom the restriction tells apart get types of their own, so a user's symmetry breaking is safe."""
    instance = instance_of(query, teams(query, restriction_classes(query)))
    return "\n".join([*instance.lines(), *restriction_rules(query), ""])


def restriction_rules(query: Query) -> Iterator[str]:
    for good, allowed in query.restriction.items():
        yield from (f":- assign({good + 1},{a + 1})." for a in range(len(query.types)) if a not in allowed)
        if None not in allowed:
            yield f":- not 1 {{ assign({good + 1},A) }}."


def _names(kernel: Kernel) -> list[int]:
    return [goods[0] + 1 for goods in kernel.members]


def _listing_facts(query: Query, listing: Listing, kinds: Sequence[int]) -> Iterator[str]:
    """`kinds` has the ASP type of each group."""
    name, waste = _names(listing.kernel), rounded_waste(listing, tuning.WASTE_BITS)
    yield from ["chores."] * query.chores
    for kind, agents, count in zip(kinds, listing.agents, listing.counts):
        yield f"_wanted({kind},{count if query.thresholds[agents[0]] > 0 else 0},{count})."
    yield f"_slack({waste.slack})."
    yield from (f"_weight({name[good]},{weight})." for good, weight in enumerate(waste.goods))
    for number, (candidate, wasted) in enumerate(zip(listing.candidates, waste.candidates), 1):
        goods = [str(name[good]) for good in members(candidate.goods)]
        yield f"_listed({number},{kinds[candidate.group]},{goods[0]},{wasted}). _holds({number},({';'.join(goods)}))."


def _contraction_facts(plan: Contraction) -> Iterator[str]:
    name, turn = _names(plan.kernel), {good: index for index, (good, _) in enumerate(plan.order)}
    yield from ["_eager."] * plan.eager
    for good, index in turn.items():
        later = [other for other in plan.kernel.graph.neighbours(good) if turn[other] > index]
        yield " ".join([f"_turn({name[good]},{index + 1}).", *(f"_linked({name[good]},{name[h]})." for h in later)])
    for kind, team in enumerate(plan.groups, 1):
        yield f"_goal({kind},{team.goal}). _wanted({kind},{team.wanted},{team.wanted})."
        yield from (f"_gift({name[g]},{name[h]},{team.loads[g]},{number})." for (g, h), number in team.gifts.items())
        yield from (f"_mark({name[g]},{kind},{team.loads[g]},{number})." for g, number in team.marks.items())
    yield from (f"_sum({total},{left},{right})." for total, left, right in plan.sums)
    for number, values in enumerate(plan.values):
        yield " ".join([*(f"_step({number},{x},{y})." for x, y in pairwise(values)), f"_top({number},{values[-1]})."])
