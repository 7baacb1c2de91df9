"""The formulation `decomposition`: which later neighbour each good merges into. `contraction` says why that will do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, permutations

from mmsasp.core.choices import Choices
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, is_plain
from mmsasp.core.verdict import GaveUp
from mmsasp.translate.cnf.counting import any_of, hold_to_sum, new_number
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import MOST_CLAUSES
from mmsasp.translate.formulations.blocks import BlockFormulation, Blocks
from mmsasp.translate.formulations.contraction import Contraction, can_contract, contract
from mmsasp.translate.formulations.formulation import Formulation

_WIDEST = 30


class Decomposition(BlockFormulation):
    name = "decomposition"

    def __init__(self, plan: Contraction) -> None:
        super().__init__(plan.kernel, plan.agents)
        self._plan, self.every_block_is_owned = plan, not plan.eager

    @classmethod
    def prepare(cls, query: Query, language: str, choices: Choices, meter: Meter) -> Pausing[Formulation | GaveUp]:
        plan = yield from contract(query, _WIDEST, MOST_CLAUSES, meter)
        return plan if isinstance(plan, GaveUp) else cls(plan)

    @classmethod
    def takes(cls, query: Query) -> bool:
        return is_plain(query) and can_contract(query)

    def block_facts(self, query: Query) -> Iterator[str]:
        plan = self._plan
        name, turn = self.names, {good: index for index, (good, _) in enumerate(plan.order)}
        yield from ["_eager."] * plan.eager
        for good, index in turn.items():
            later = [other for other in plan.kernel.graph.neighbours(good) if turn[other] > index]
            yield " ".join([f"_turn({name[good]},{index + 1}).", *(f"_linked({name[good]},{name[h]})." for h in later)])
        for kind, team in enumerate(plan.groups, 1):
            yield f"_goal({kind},{team.goal}). _wanted({kind},{team.wanted},{team.wanted})."
            yield from (
                f"_gift({name[g]},{name[h]},{team.loads[g]},{number})." for (g, h), number in team.gifts.items()
            )
            yield from (f"_mark({name[g]},{kind},{team.loads[g]},{number})." for g, number in team.marks.items())
        yield from (f"_sum({total},{left},{right})." for total, left, right in plan.sums)
        for number, values in enumerate(plan.values):
            yield " ".join(
                [*(f"_step({number},{x},{y})." for x, y in pairwise(values)), f"_top({number},{values[-1]})."]
            )

    def blocks(self, formula: Formula, query: Query, choices: Choices) -> Blocks:
        plan = self._plan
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
        return Blocks(heads, joins)
