"""The formulation `intervals`, for goods on paths and cycles: which edges to cut. It adds up no values.

There, a bundle is a run of goods, and its last good is its *head*. A good can head a bundle for a group just if no
other head lies in its *span*, the shortest run that ends in it and is worth enough. Spare goods join the next head.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import itemgetter

from mmsasp.core.choices import Choices
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, Weights, groups, is_plain
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.kernel import Kernel
from mmsasp.translate.cnf.counting import any_of
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import MOST_CLAUSES
from mmsasp.translate.formulations.blocks import BlockFormulation, Blocks
from mmsasp.translate.formulations.contraction import can_contract
from mmsasp.translate.formulations.formulation import Formulation

Spans = dict[int, tuple[int, int]]
"""For each good that can be a head for a group: the first good of its span, and the span's length."""


class Intervals(BlockFormulation):
    name = "intervals"

    def __init__(self, query: Query) -> None:
        needy = {group: agents for group, agents in groups(query).items() if group[1] > 0}
        graph = query.graph
        super().__init__(Kernel(graph, (), [[good] for good in range(graph.size)], []), list(needy.values()))
        self._order: list[int] = []
        self._cycles: list[list[int]] = []
        self._after: dict[int, int] = {}
        self._spans: list[Spans] = [{} for _ in needy]
        for line, is_cycle in (_in_line(graph, component) for component in graph.components):
            self._order += line
            self._cycles += [line] * is_cycle
            self._after |= zip(line, line[1:] + line[:1] * is_cycle)
            for spans, (kind, threshold) in zip(self._spans, needy):
                spans.update(_spans(line, is_cycle, query.weights[kind], threshold))

    @classmethod
    def prepare(
        cls, query: Query, language: str, choices: Choices, meter: Meter, most: int = MOST_CLAUSES
    ) -> Pausing[Formulation | GaveUp]:
        yield from ()
        graph = query.graph
        is_of_lines = graph.edge_count <= graph.size and all(len(graph.neighbours(g)) <= 2 for g in range(graph.size))
        if not (can_contract(query) and is_of_lines):
            return GaveUp("is for goods on paths and cycles")
        plan = cls(query)
        size = sum(length for spans in plan._spans for _, length in spans.values())
        size += 10 * query.graph.size * len(query.types)
        return plan if size <= most else GaveUp(f"would take more than {most:,} clauses")

    @classmethod
    def takes(cls, query: Query) -> bool:
        return is_plain(query) and can_contract(query)

    def block_facts(self, query: Query) -> Iterator[str]:
        yield from (f"_after({good + 1},{after + 1})." for good, after in self._after.items())
        yield from (f"_turn({good + 1},{turn})." for turn, good in enumerate(self._order, 1))
        for kind, (agents, spans) in enumerate(zip(self.agents, self._spans), 1):
            yield f"_wanted({kind},{len(agents)},{len(agents)})."
            yield from (f"_start({head + 1},{kind},{start + 1})." for head, (start, _) in spans.items())

    def blocks(self, formula: Formula, query: Query, choices: Choices) -> Blocks:
        formula.label("a good goes with the next, or heads a bundle")
        joins = {good: formula.new() for good in self._after}
        heads = [{head: formula.new() for head in spans} for spans in self._spans]
        lasts = {line[-1] for line in self._cycles}
        for good in self._order:
            roles = [row[good] for row in [joins, *heads] if good in row]
            formula.at_most_one(roles)
            formula.clauses += [roles] * (good in joins and good not in lasts)
        for line in self._cycles:  # or the goods of one with no head could owe their owner to each other
            formula.add(*(-joins[good] for good in line))
        formula.label("so many heads are among the goods up to one")
        for agents, spans, own in zip(self.agents, self._spans, heads):
            self._count(formula, own, spans, len(agents), joins)
        if len(heads) > 1:  # those counts do not see that the groups compete for room
            closes, shortest = {}, {}
            for good in set().union(*heads):
                closes[good] = any_of(formula, [own[good] for own in heads if good in own])
                shortest[good] = min((spans[good] for spans in self._spans if good in spans), key=itemgetter(1))
            self._count(formula, closes, shortest, sum(map(len, self.agents)), joins)
        return Blocks(heads, {(good, self._after[good]): join for good, join in joins.items()})

    def _count(self, formula: Formula, heads: dict[int, int], spans: Spans, wanted: int, joins: dict[int, int]) -> None:
        """So many of `heads` are true, and each has its span to itself."""
        turn = {good: place for place, good in enumerate(self._order)}
        counts = [[formula.true]]  # counts[i][k]: there are k heads among the first i goods
        for good in self._order:
            if good not in spans:
                counts.append(counts[-1])
                continue
            span = [spans[good][0]]
            while span[-1] != good:
                formula.add(-heads[good], joins[span[-1]])
                span.append(self._after[span[-1]])
            without, before = counts[-1], counts[min(map(turn.__getitem__, span))]
            counts.append([formula.true])
            for count in range(1, min(wanted, max(len(without) - 1, len(before))) + 1):
                counts[-1].append(literal := formula.new())
                formula.add(-literal, *without[count : count + 1], heads[good])
                formula.add(-literal, *without[count : count + 1], *before[count - 1 : count])
        formula.add(*counts[-1][wanted:])


def _in_line(graph: Graph, component: list[int]) -> tuple[list[int], bool]:
    """Its goods in order, and whether it is a cycle."""
    line = [min(component, key=lambda good: len(graph.neighbours(good)))]
    while len(line) < len(component):
        line.append(next(good for good in graph.neighbours(line[-1]) if good not in line[-2:]))
    return line, len(graph.neighbours(line[0])) == 2


def _spans(line: list[int], is_cycle: bool, weights: Weights, threshold: int) -> Iterator[tuple[int, tuple[int, int]]]:
    """Each good that can be a head, with its span. A cycle is gone round twice."""
    unrolled, start, worth = line * (1 + is_cycle), 0, 0
    for end, head in enumerate(unrolled):
        worth += weights[head]
        while worth - weights[unrolled[start]] >= threshold or end - start >= len(line):
            worth, start = worth - weights[unrolled[start]], start + 1
        if worth >= threshold and end >= len(unrolled) - len(line):
            yield head, (unrolled[start], end - start + 1)
