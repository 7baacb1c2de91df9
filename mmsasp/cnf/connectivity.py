"""Two complete ways to say that bundles are connected.

Both see only three kinds of literal, none of which names an agent: `taken[g]`, `root[g]` (g may be the one root of
its bundle) and `same[u, v]` (adjacent goods have the same owner).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import permutations

from mmsasp.cnf.formula import Formula
from mmsasp.elimination import by_least_degree
from mmsasp.graph import Graph

Same = Mapping[tuple[int, int], int]


def elimination(formula: Formula, graph: Graph, taken: Sequence[int], root: Sequence[int], same: Same) -> None:
    """Each good but a root has a parent in its bundle, and parents form no cycle.

    Acyclicity is by vertex elimination (Rankooh and Rintanen, AAAI 2022), so the size is goods x width^2.
    """
    formula.label("parents, and paths of parents")
    path: dict[tuple[int, int], int] = defaultdict(formula.new)
    for good in range(graph.size):
        parents = []
        for other in graph.neighbours(good):
            parents.append(parent := formula.new())
            formula.clauses += [[-parent, same[good, other]], [-parent, path[good, other]]]
        formula.add(-taken[good], root[good], *parents)
    for good, scope in by_least_degree(graph):
        formula.clauses += [[-path[good, other], -path[other, good]] for other in scope]
        formula.clauses += [[-path[u, good], -path[good, v], path[u, v]] for u, v in permutations(scope, 2)]


def layers(formula: Formula, graph: Graph, taken: Sequence[int], root: Sequence[int], same: Same) -> None:
    """Each good lies within k steps of its root, for k up to the size of its component. The size is goods x edges."""
    formula.label("goods within k steps of their root")
    for component in graph.components:
        within = {good: root[good] for good in component}
        for _ in component[1:]:
            further = {good: formula.new() for good in component}
            for good in component:
                steps = []
                for other in graph.neighbours(good):
                    steps.append(step := formula.new())
                    formula.clauses += [[-step, same[good, other]], [-step, within[other]]]
                formula.add(-further[good], within[good], *steps)
            within = further
        formula.clauses += [[-taken[good], within[good]] for good in component]


ENCODERS = {"elimination": elimination, "layers": layers}


def estimate(encoding: str, graph: Graph, enough: int) -> int:
    """About how many clauses an encoding takes. Counting stops once it passes `enough`."""
    if graph.complete:
        return 0
    if encoding == "layers":
        return sum(len(part) * sum(2 * len(graph.neighbours(g)) + 1 for g in part) for part in graph.components)
    clauses = 4 * graph.edge_count
    for _, scope in by_least_degree(graph):
        clauses += len(scope) ** 2
        if clauses > enough:
            break
    return clauses
