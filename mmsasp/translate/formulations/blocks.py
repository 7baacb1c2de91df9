"""`bundles`, `decomposition` and `intervals` choose *blocks*, connected sets that are worth enough, and then owners.

They work on the kernel of the graph. In ASP, a good of the kernel goes by the first of the goods that it stands for.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mmsasp.core.choices import Choices
from mmsasp.core.errors import InputError
from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query
from mmsasp.structure.kernel import Kernel
from mmsasp.translate.asp.programs import program
from mmsasp.translate.cnf.counting import any_of
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import MOST_CLAUSES
from mmsasp.translate.formulations.formulation import Encoded, Formulation, owner_variables


class Blocks(NamedTuple):
    """`heads[k][g]` says that the kernel's good g leads a block for group k, and `joins[g, h]` that g goes with h."""

    heads: list[dict[int, int]]
    joins: dict[tuple[int, int], int]


class BlockFormulation(Formulation):
    """`agents` has the agents of each group. The bundles that the kernel has cut off go to the first group's.

    To match blocks with interchangeable agents is a pigeonhole problem, on which a solver can lose most of its time.
    So where there is no restriction, an oracle asks for the blocks alone, and `bundles` hands them out.
    """

    every_block_is_owned = True

    def __init__(self, kernel: Kernel, agents: list[list[int]]) -> None:
        self.kernel, self.agents = kernel, agents
        self.names = [goods[0] + 1 for goods in kernel.members]
        self.files = [f"formulations/{name}.lp" for name in (self.name, "owners", "blocks-only")]

    def block_program(self, query: Query, choices: Choices) -> str:
        """It shows _head/2 and _joins/2."""
        return "\n".join([*self.block_facts(query), program(self.files[:1], choices), "#show _head/2. #show _joins/2."])

    def bundles(self, query: Query, heads: Iterable[tuple[int, int]], joins: Iterable[tuple[int, int]]) -> Bundles:
        """Each group's agents take its blocks in turn. `heads` pairs the kernel's goods with groups."""
        followers = defaultdict(list)
        for good, other in joins:
            followers[other].append(good)
        blocks: list[Bundles] = [[] for _ in self.agents]
        for head, group in heads:
            blocks[group].append(block := [head])
            for good in block:
                block += followers[good]
        bundles: Bundles = [[] for _ in query.types]
        for agents, own in zip(self.agents, blocks):
            for agent, bundle in zip(agents, self.kernel.expand(own)):
                bundles[agent] = bundle
        return bundles

    def block_facts(self, query: Query) -> Iterator[str]:
        """For the file that has this formulation's name."""
        raise NotImplementedError

    def blocks(self, formula: Formula, query: Query, choices: Choices) -> Blocks:
        """The same as clauses."""
        raise NotImplementedError

    def facts(self, query: Query) -> Iterator[str]:
        """For its `files`."""
        kernel = self.kernel
        for kind, agents in enumerate(self.agents, 1):
            yield from (f"_settled({bundle[0] + 1},{agent + 1})." for bundle, agent in zip(kernel.done, agents))
            yield from (f"agent({agent + 1},{kind})." for agent in agents[len(kernel.done) :])
        yield from (f"_node({name})." for name in self.names)
        for first, *others in kernel.members + kernel.done:
            yield from (f"_folded({other + 1},{first + 1})." for other in others)
        yield from self.block_facts(query)

    def asp(self, query: Query, choices: Choices) -> str:
        taken = ["_taken(allocation,G) :- assign(G,_)."] if query.restriction else []
        return "\n".join([*self.facts(query), program(self.files, choices), *taken])

    def cnf(self, query: Query, choices: Choices) -> Encoded:
        """As encodings/formulations/blocks-only.lp has it: a good goes to an agent only for a reason."""
        formula, owns, kernel = Formula(), owner_variables(query), self.kernel
        formula.label("good g goes to agent a")
        formula.variables = len(query.types) * query.graph.size
        blocks = self.blocks(formula, query, choices)
        inner = [owns[goods[0]] for goods in kernel.members]
        reasons: dict[int, list[int]] = defaultdict(list)
        for good, leads in enumerate(self.hand_out(formula, inner, query, blocks)):
            formula.at_most_one(list(leads.values()))
            for agent, literal in leads.items():
                reasons[inner[good][agent]].append(literal)
        for (good, _), join in blocks.joins.items():
            for variable in inner[good]:
                reasons[variable].append(join)
        for agents in self.agents:
            for bundle, agent in zip(kernel.done, agents):
                formula.add(owns[bundle[0]][agent])
                reasons[owns[bundle[0]][agent]].append(formula.true)
        for first, *others in kernel.members + kernel.done:
            for good in others:
                for mine, theirs in zip(owns[good], owns[first]):
                    formula.add(mine, -theirs)
                    reasons[mine].append(theirs)
        formula.clauses += [[-variable, *reasons[variable]] for row in owns for variable in row]
        taken = [any_of(formula, owners) for owners in owns if query.restriction]
        return Encoded(formula, owns, taken, [], None)

    def hand_out(self, formula: Formula, owns: list[list[int]], query: Query, blocks: Blocks) -> list[dict[int, int]]:
        """As encodings/formulations/owners.lp has it. Returns, by good and agent, the literal "it leads her block"."""
        if len(query.types) * (2 * len(blocks.joins) + 10 * len(owns)) > MOST_CLAUSES:
            raise InputError(f"the CNF would have more than {MOST_CLAUSES:,} clauses; try ASP")
        formula.label("a good leads an agent's block")
        leads: list[dict[int, int]] = [{} for _ in owns]
        for agents, heads in zip(self.agents, blocks.heads):
            waiting = agents[len(self.kernel.done) :]
            for agent in waiting:
                for good, head in heads.items():
                    leads[good][agent] = literal = formula.new()
                    formula.clauses += [[-literal, head], [-literal, owns[good][agent]]]
                formula.at_most_one(options := [leads[good][agent] for good in heads])
                if query.thresholds[agent] > 0:
                    formula.add(*options)
            if self.every_block_is_owned:  # so no chore is left over
                formula.clauses += [[-head, *(leads[good][agent] for agent in waiting)] for good, head in heads.items()]
        for (good, other), join in blocks.joins.items():
            keep_together(formula, join, owns[good], owns[other])
        return leads


def keep_together(formula: Formula, condition: int, owners: list[int], other_owners: list[int]) -> None:
    for mine, theirs in zip(owners, other_owners):
        formula.clauses += [[-condition, -mine, theirs], [-condition, mine, -theirs]]
