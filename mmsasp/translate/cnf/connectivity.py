"""Two complete ways to say that bundles are connected: every good of a bundle is reachable from its first good.

`owns[g][a]` says that good g goes to agent a, and `earlier[g][a]` that she has a good before g.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations

from mmsasp.core.elimination import by_least_degree
from mmsasp.core.graph import Graph
from mmsasp.translate.cnf.formula import Formula

Owns = Sequence[Sequence[int]]
Earlier = Mapping[int, Sequence[int]]


def elimination(formula: Formula, graph: Graph, owns: Owns, earlier: Earlier) -> None:
    """Reachability by vertex elimination, as in Gaussian elimination. The size is agents x goods x width^2.

    Eliminating a good links each two of its neighbours through it, and passes on whether the root is behind it. No
    definition is circular, so there is no spanning tree to guess, and unit propagation takes a good from an agent
    as soon as it is cut off from her root.
    """
    formula.label("paths within a bundle, through goods eliminated earlier")
    order, true = list(by_least_degree(graph)), formula.true
    edges = dict.fromkeys(graph.edges(), true)
    for agent in range(len(owns[0])):
        linked = dict(edges)
        detours: dict[tuple[int, int], list[int]] = defaultdict(list)
        feeds: dict[int, list[int]] = defaultdict(list)
        for good, scope in order:
            mine, onward = owns[good][agent], {}
            for other in scope:
                pair = min(good, other), max(good, other)
                onward[other] = linked.get(pair) or _some(formula, detours.pop(pair))
            rooted = _some(formula, [-earlier[good][agent], *feeds.pop(good, ())])
            formula.add(-mine, rooted, *(_all(formula, onward[other], owns[other][agent]) for other in scope))
            for other in scope:
                feeds[other].append(_all(formula, mine, rooted, onward[other]))
            for u, v in combinations(scope, 2):
                if (u, v) not in edges:
                    detours[u, v].append(_all(formula, mine, onward[u], onward[v]))


def layers(formula: Formula, graph: Graph, owns: Owns, earlier: Earlier) -> None:
    """Each good lies within k steps of a root, for k up to the size of its component. The size is goods x edges."""
    formula.label("a good is the first of its bundle")
    root = [formula.new() for _ in owns]
    for good, owners in enumerate(owns):
        formula.clauses += [[-root[good], -own, -before] for own, before in zip(owners, earlier[good])]
    formula.label("adjacent goods have the same owner")
    same = {}
    for u, v in graph.edges():
        same[u, v] = same[v, u] = together = formula.new()
        for mine, theirs in zip(owns[u], owns[v]):
            formula.clauses += [[-together, -mine, theirs], [-together, mine, -theirs]]
    formula.label("goods within k steps of their root")
    for component in graph.components:
        within = {good: root[good] for good in component}
        for _ in component[1:]:
            within = {
                good: _some(
                    formula, [within[good], *(_all(formula, same[good, u], within[u]) for u in graph.neighbours(good))]
                )
                for good in component
            }
        formula.clauses += [[-own, within[good]] for good in component for own in owns[good]]


ENCODERS = {"elimination": elimination, "layers": layers}


def estimate(encoding: str, graph: Graph, agents: int, enough: int) -> int:
    """About how many clauses an encoding takes. Counting stops once it passes `enough`."""
    if graph.complete:
        return 0
    if encoding == "layers":
        steps = sum(len(part) * sum(2 * len(graph.neighbours(g)) + 1 for g in part) for part in graph.components)
        return steps + 2 * agents * (graph.edge_count + graph.size)
    clauses = 0
    for _, scope in by_least_degree(graph):
        clauses += agents * (2 + 3 * len(scope) * (len(scope) + 2) // 2)
        if clauses > enough:
            break
    return clauses


def _all(formula: Formula, *literals: int) -> int:
    """A literal that implies all of `literals`."""
    needed = [literal for literal in literals if literal != formula.true]
    if len(needed) == 1:
        return needed[0]
    out = formula.new()
    formula.clauses += [[-out, literal] for literal in needed]
    return out


def _some(formula: Formula, literals: Sequence[int]) -> int:
    """A literal that implies one of `literals`."""
    if len(literals) == 1:
        return literals[0]
    out = formula.new()
    formula.add(-out, *literals)
    return out
