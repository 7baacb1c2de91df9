"""Fills in the choices that the user left open, and refuses a formula that would not fit in memory."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from mmsasp.core.choices import CNF_CONNECTIVITY, Choices
from mmsasp.core.errors import InputError
from mmsasp.core.query import Query, SumQuery
from mmsasp.translate.cnf import connectivity, sums
from mmsasp.translate.cnf.allocation import caps

SMALL_WATCHDOG = 600_000  # up to this many clauses, watchdogs repay their size by propagating better than adders

MOST_CLAUSES = 20_000_000
"""About 4 GB, counting Python's copy and the solver's."""


def settle(query: Query | SumQuery, choices: Choices) -> Choices:
    """`choices` with `connectivity` and `sums` named. Raises InputError if the formula would be too large."""
    graph = query.graph
    copies, agents = (1, len(query.types)) if isinstance(query, Query) else (len(query.weights), query.agents)
    base = copies * agents * graph.size * (6 + min(agents // 2, 6))
    linking = {name: copies * connectivity.estimate(name, graph, agents, MOST_CLAUSES) for name in CNF_CONNECTIVITY}
    adding = {name: _sum_clauses(name, query) for name in dict.fromkeys(("watchdog", "adder", choices.sums or "adder"))}
    best_link = min(linking, key=linking.__getitem__)
    link = choices.connectivity or best_link
    add = choices.sums or ("watchdog" if adding["watchdog"] <= SMALL_WATCHDOG else "adder")
    clauses = base + linking[link] + adding[add]
    if clauses > MOST_CLAUSES:
        best_add = min(adding, key=adding.__getitem__)
        least = base + linking[best_link] + adding[best_add]
        better = [f"--connectivity {best_link}"] * (link != best_link) + [f"--sums {best_add}"] * (add != best_add)
        advice = (
            f"{' '.join(better)} would take about {least:,}"
            if least <= MOST_CLAUSES
            else "no CNF choice fits, so try ASP, or --oracle auto"
        )
        shown = f"{clauses:,}" if clauses < 10**18 else f"2^{clauses.bit_length() - 1}"
        raise InputError(
            f"the CNF with {link} and {add} would have about {shown} clauses, and the limit is {MOST_CLAUSES:,};"
            f" {advice}"
        )
    return replace(choices, connectivity=link, sums=add)


def _sum_clauses(encoding: str, query: Query | SumQuery) -> int:
    if isinstance(query, SumQuery):
        clauses = 0
        for weights in query.weights:
            total = sum(map(abs, weights))
            terms = [*map(abs, weights), *(1 << bit for bit in range(total.bit_length()))]
            clauses += (2 * query.agents + 1) * sums.estimate(encoding, terms, total)
        return clauses
    clauses = 0
    for (kind, threshold, cap), count in Counter(zip(query.types, query.thresholds, caps(query))).items():
        bounds = [threshold] if cap is None else [threshold, cap]
        sizes = [sums.estimate(encoding, query.weights[kind], bound) for bound in bounds]
        clauses += count * (sum(sizes) if encoding == "bdd" else max(sizes))
    return clauses
