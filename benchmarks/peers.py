"""What a researcher would write instead of using mmsasp: textbook models for three free solvers.

    python benchmarks/peers.py {clingo,cpsat,highs} SCENARIO.json

Each finds every type's share and then an allocation, for goods with integer values on a connected graph. All three
number the goods by falling value, take a bundle's first good as its root, and order like agents by their roots.
Only clingo comes with mmsasp; the others need `pip install ortools highspy`.
"""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from typing import Any

Rows = list[tuple[int, ...]]
Edges = list[tuple[int, int]]

PROGRAM = """
1 { own(G,A) : agent(A) } 1 :- good(G).
begun(G,A)   :- own(G,A).
begun(G+1,A) :- begun(G,A), good(G+1).
:- own(G,A), like_previous(A), not begun(G-1,A-1).
linked(G,A) :- own(G,A), not begun(G-1,A).
linked(H,A) :- linked(G,A), arc(G,H), own(H,A).
:- own(G,A), not linked(G,A).
:- least(A,X), not #sum { V,G : own(G,A), worth(A,G,V) } >= X.
:- most(A,X), #sum { V,G : own(G,A), worth(A,G,V) } > X.
#show own/2.
"""


def by_clingo(edges: Edges, rows: Rows, needs: list[int] | None) -> int:
    """Bisection on two threads, which jumps to each model's worst bundle and caps bundles by the slack."""
    import clingo

    def worst_bundle(least: list[int], most: int | None) -> int | None:
        facts = [f"good(0..{len(rows[0]) - 1}). agent(0..{len(rows) - 1})."]
        facts += [f"arc({u},{v}). arc({v},{u})." for u, v in edges]
        for agent, row in enumerate(rows):
            facts += [f"worth({agent},{good},{value})." for good, value in enumerate(row)]
            facts += [f"least({agent},{least[agent]}).", *[f"most({agent},{most})."] * (most is not None)]
            facts += [f"like_previous({agent})."] * (agent > 0 and row == rows[agent - 1])
        control = clingo.Control(["--warn=none", "--parallel-mode=2"])
        control.add("base", [], " ".join(facts) + PROGRAM)
        control.ground([("base", [])])
        with control.solve(yield_=True) as handle:
            if (model := handle.model()) is None:
                return None
            pairs = [[argument.number for argument in atom.arguments] for atom in model.symbols(shown=True)]
        return min(sum(row[good] for good, owner in pairs if owner == agent) for agent, row in enumerate(rows))

    if max(map(sum, rows)) >= 2**31 - 1:
        sys.exit("the values do not fit in clingo's integers")
    if needs:
        return worst_bundle(needs, None) is not None
    low, high = 0, sum(rows[0]) // len(rows)
    while low < high:
        middle = (low + high + 1) // 2
        found = worst_bundle([middle] * len(rows), sum(rows[0]) - (len(rows) - 1) * middle)
        low, high = (low, middle - 1) if found is None else (found, high)
    return low


def linear_core(
    rows: Rows, needs: list[int] | None, variable: Callable[[int], Any], require: Callable[[Any], Any]
) -> tuple[list[list[Any]], list[list[Any]], Any]:
    """The variables for owners and for roots, and the share to maximise. Connectivity is left to each solver."""
    goods, agents = range(len(rows[0])), range(len(rows))
    own, root = ([[variable(1) for _ in agents] for _ in goods] for _ in range(2))
    share, before = variable(0 if needs else sum(rows[0]) // len(rows)), [0] * len(rows)
    for good in goods:
        require(sum(own[good]) == 1)
        begun = [variable(1) for _ in agents]
        for agent in agents:
            require(begun[agent] == before[agent] + root[good][agent])
            require(root[good][agent] <= own[good][agent])
            require(own[good][agent] <= begun[agent])
            if agent and rows[agent] == rows[agent - 1]:
                require(own[good][agent] <= before[agent - 1])
        before = begun
    for agent, row in enumerate(rows):
        require(sum(row[good] * own[good][agent] for good in goods) >= (needs[agent] if needs else share))
    return own, root, share


def by_cpsat(edges: Edges, rows: Rows, needs: list[int] | None) -> int:
    """Each good is a root, or lies deeper than a parent in its bundle. Eight workers are best even on two cores."""
    from ortools.sat.python import cp_model

    model, size = cp_model.CpModel(), len(rows[0])
    own, root, share = linear_core(
        rows, needs, lambda top: model.new_bool_var("") if top == 1 else model.new_int_var(0, top, ""), model.add
    )
    if 2 * len(edges) < size * (size - 1):
        depth, reasons = [model.new_int_var(0, size, "") for _ in own], [list(options) for options in root]
        for parent, child in edges + [(v, u) for u, v in edges]:
            reasons[child].append(arc := model.new_bool_var(""))
            model.add(depth[child] > depth[parent]).only_enforce_if(arc)
            for above, below in zip(own[parent], own[child]):
                model.add_bool_or(~arc, ~above, below)
                model.add_bool_or(~arc, above, ~below)
        for options in reasons:
            model.add_exactly_one(options)
    model.maximize(share)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.absolute_gap_limit = 8, 0
    feasible = {cp_model.OPTIMAL: True, cp_model.INFEASIBLE: False}[solver.solve(model)]
    return feasible if needs else int(solver.value(share))


def by_highs(edges: Edges, rows: Rows, needs: list[int] | None) -> int:
    """Each good takes a unit of flow from its root, along edges within its bundle."""
    import highspy

    model, size = highspy.Highs(), len(rows[0])
    model.silent()
    model.setOptionValue("mip_rel_gap", 0.0)
    own, root, share = linear_core(rows, needs, lambda top: model.addIntegral(0, top), model.addConstr)
    if 2 * len(edges) < size * (size - 1):
        supply = [size * sum(options) for options in root]
        for u, v in edges:
            within, flow = model.addBinary(), model.addVariable(-size, size)
            model.addConstrs(flow <= size * within, flow >= -size * within)
            for here, there in zip(own[u], own[v]):
                model.addConstrs(within + here - there <= 1, within + there - here <= 1)
            supply[u], supply[v] = supply[u] - flow, supply[v] + flow
        model.addConstrs(left >= 1 for left in supply)
    model.maximize(share)
    outcomes = {highspy.HighsModelStatus.kOptimal: True, highspy.HighsModelStatus.kInfeasible: False}
    feasible = outcomes[model.getModelStatus()]
    return feasible if needs else round(model.val(share))


PEERS = {"clingo": by_clingo, "cpsat": by_cpsat, "highs": by_highs}


def main(peer: str, path: str) -> None:
    with open(path, encoding="utf-8") as file:
        data = json.load(file)
    goods = data["goods"]
    if data["edges"] == "complete":
        data["edges"] = [(u, v) for index, u in enumerate(goods) for v in goods[:index]]
    values = {key: tuple(map(int, row)) for key, row in data["agents"].items()}
    kinds = list(dict.fromkeys(values.values()))
    everyone = sorted(
        (row for key, row in values.items() for _ in range(data.get("counts", {}).get(key, 1))), key=kinds.index
    )

    def ask(rows: Rows, needs: list[int] | None = None) -> int:
        order = sorted(range(len(goods)), key=lambda index: -sum(row[index] for row in rows))
        rank = {goods[index]: place for place, index in enumerate(order)}
        edges = [(rank[u], rank[v]) for u, v in data["edges"]]
        return PEERS[peer](edges, [tuple(row[index] for index in order) for row in rows], needs)

    shares = {row: ask([row] * len(everyone)) for row in kinds}
    found = len(kinds) == 1 or ask(everyone, [shares[row] for row in everyone])
    print(
        json.dumps({"status": "found" if found else "none", "mms": {k: str(shares[row]) for k, row in values.items()}})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
