"""Lists what a question about a graph ranges over, after refusing one that is too large."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import perm

from mmsasp.checking.divisions import MOST_PARTITIONS, Partition, most_allocations, most_seatings, splits
from mmsasp.core.errors import InputError
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter
from mmsasp.core.verdict import GaveUp
from mmsasp.core.worst_case import Question
from mmsasp.lab.worst_case import symmetry
from mmsasp.structure import split_diagram

MOST_COMPARISONS = 60_000
MOST_FOR_PARETO = 800
"""Allocations, since it compares each with each."""
_MOST_WORK = 20 * MOST_PARTITIONS


@dataclass(frozen=True)
class Listing:
    """`splits` has the ways to share the agents among the types, and `partitions` those that can be allocated.

    `cases` has the partitions that can show a share, in the classes of `symmetry`, or one empty class if no share
    matters. Within each class of `twins`, values may be taken as sorted. If it `is_checkable`, the search takes only
    steps that a certificate can state.
    """

    graph: Graph
    question: Question
    splits: Sequence[tuple[int, ...]] = ()
    partitions: Sequence[Partition] = ()
    cases: Sequence[list[Partition]] = ()
    twins: Sequence[list[int]] = ()
    automorphisms: Sequence[list[int]] = ()
    is_checkable: bool = False


def listing_of(graph: Graph, question: Question, is_checkable: bool = False) -> Listing:
    """It has no splits if no values can be a counterexample. Raises InputError if it would be too large."""
    goods, agents, notions = graph.size, question.agents, set(question.notions)
    is_trivial = question.parts > goods and not question.chores  # all shares are 0
    is_trivial |= question.chores and agents >= goods  # each chore goes to an agent of its own
    if not notions or (question.is_about_shares and is_trivial):
        return Listing(graph, question)
    fullest = min(agents, goods)
    sizes = [fullest] if question.is_about_shares else range(fullest, 0, -1)
    listed = cache(connected_partitions)  # the shares' partitions are usually among these
    partitions = [partition for size in sizes for partition in listed(graph, size)]
    _refuse_if_too_large(graph, question, Counter(map(len, partitions)))
    twins = [[good] for good in range(goods)] if question.has_envy or is_checkable else symmetry.twin_classes(graph)
    automorphisms, cases = symmetry.automorphisms(graph, twins), list[list[Partition]]([[]])
    if "mms" in notions:
        own = listed(Graph(goods, None) if question.price else graph, min(question.parts, goods))
        cases = symmetry.cases(own, automorphisms, even_last=question.key == "ratio")
    counts = list(splits(agents, question.types))
    return Listing(graph, question, counts, partitions, cases, twins, automorphisms, is_checkable)


def _refuse_if_too_large(graph: Graph, question: Question, by_size: Counter[int]) -> None:
    agents, partitions, allocations = question.agents, by_size.total(), 0
    has = f"the graph has {partitions:,} partition{'s' * (partitions > 1)} into {agents} connected bundles"
    has += " or fewer" * (len(by_size) > 1)
    for counts in splits(agents, question.types):
        allocations += sum(number * most_seatings(counts, size) for size, number in by_size.items())
        if allocations > most_allocations(agents):
            raise InputError(
                f"{has}, and so some {min(allocations, 10**15):,} allocations to {question.types} types;"
                f" the limit is {most_allocations(agents):,}. Try fewer --types"
            )
    everyone_apart = sum(number * perm(agents, size) for size, number in by_size.items())
    if "pareto" in question.notions and everyone_apart > MOST_FOR_PARETO:
        raise InputError(f"{has}, and so {everyone_apart:,} allocations; with pareto the limit is {MOST_FOR_PARETO}")
    comparisons = min(3**graph.size, sum(number * size * graph.size for size, number in by_size.items()))
    if question.has_envy and comparisons > MOST_COMPARISONS:
        raise InputError(f"{has}, and so some {comparisons:,} pairs to compare; the limit is {MOST_COMPARISONS:,}")


def connected_partitions(graph: Graph, parts: int) -> list[Partition]:
    """All that have so many bundles, none of them empty. Raises InputError, with their number, if they are too many."""
    if parts > graph.size:
        return []
    what, limit = f"partitions into {parts} connected bundles", f"the limit is {MOST_PARTITIONS:,}"
    diagram = split_diagram.build(split_diagram.steps_through(graph), parts, True, _MOST_WORK, Meter())
    if isinstance(diagram, GaveUp):
        raise InputError(f"the graph has too many {what} to count; {limit}")
    ways = Counter({0: 1})
    for layer in diagram.layers:
        before, ways = ways, Counter()
        for node, after, _, _ in layer:
            ways[after] += before[node]
    if ways[0] > MOST_PARTITIONS:
        whose = "the goods, all linked, have" if graph.complete else "the graph has"
        raise InputError(f"{whose} {ways[0]:,} {what}; {limit}")

    begun = {0: [[0] * parts]}
    for step, layer in zip(diagram.steps, diagram.layers):
        earlier, begun, bit = begun, {}, 1 << step.goods[0]
        for node, after, place, places in layer:
            grown = begun.setdefault(after, [])
            for bundles in earlier[node]:
                grown.append([bundles[old] | bit if old == place else bundles[old] for old in places])
    return sorted(tuple(sorted(bundles)) for bundles in begun.get(0, []))
