"""How large a ground program will be."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mmsasp.core.errors import InputError
from mmsasp.core.graph import Graph

if TYPE_CHECKING:
    from mmsasp.translate.asp.facts import Instance

MOST_GROUND_RULES = 40_000_000
"""In the order of 10 GB in clingo."""


def ground_rules(graph: Graph, bundles: int, places: int) -> int:
    """An estimate, for numbers that have so many places below the top one."""
    return bundles * (graph.size * (6 + 2 * places) + (0 if graph.complete else 2 * graph.edge_count))


def check_size(instance: Instance, divisions: int = 1) -> None:
    """Refuse a program whose grounding would not fit in memory."""
    graph, agents, places = instance.graph, len(instance.types), instance.layout()[1]
    rules = ground_rules(graph, divisions * max(agents, instance.parts or 0), places)
    sums = agents * sum(constraint.sums(graph.size, agents) for constraint in instance.constraints)
    if (rules := rules + 4 * graph.size * sums * (1 + places)) > MOST_GROUND_RULES:
        raise InputError(
            f"the ASP program would ground to about {rules:,} rules, and the limit is {MOST_GROUND_RULES:,};"
            " --oracle auto needs no encoding where the graph is thin or local search meets the bound"
        )
