"""The refutations that a result rests on. Writer and checker both derive them from the scenario and the result."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import NamedTuple

from mmsasp.checking.results import statements_of
from mmsasp.core.errors import quote
from mmsasp.core.exact import show
from mmsasp.core.notions import described, floors
from mmsasp.core.query import Query
from mmsasp.core.result import Result
from mmsasp.core.scenario import Scenario, constraints_of, numbered


class Claim(NamedTuple):
    """If `query` has the answer "no", then `statement` holds. `name` is the stem of its files.

    Unless the claim is `exact`, the query leaves out rules or notions, and may have the answer "yes" all the same.
    """

    name: str
    statement: str
    query: Query
    exact: bool = True


def claims(scenario: Scenario, result: Result) -> Iterator[Claim]:
    numbering = numbered(scenario)
    graph, kinds, types = numbering.graph, numbering.types, numbering.agent_types()
    weights, first = tuple(kind.weights for kind in kinds), numbering.type_names()
    rules, wishes = constraints_of(scenario)
    own_rules = statements_of(result.rules)
    is_unruled = not rules and "assign" not in own_rules  # rules that never read assign/2 admit all bundles, or none
    parts, by_parts = result.parts or len(types), f", with shares of {result.parts} bundles" * bool(result.parts)
    shares, one_type = [], (0,) * parts
    keys_of: list[list[str]] = [[] for _ in kinds]
    for key, index in numbering.type_of.items():
        keys_of[index].append(key)
    rests_on_bounds = result.allocation is not None or result.best_allocation is not None
    for index, kind in enumerate(kinds if result.bounds else ()):
        shares.append(int(result.bounds[first[index]][0] / kind.unit))
        keys = keys_of[index]
        if rests_on_bounds or any(result.mms[key] is not None for key in keys):
            most = floor(min(result.bounds[key][1] for key in keys) / kind.unit)
            # No bundle is worth more than all positive values, so a bound of any length leads to a short threshold.
            threshold = min(most, sum(weight for weight in kind.weights if weight > 0)) + 1
            query = Query(graph, (kind.weights,), one_type, (threshold,) * parts, scenario.chores)
            statement = f"the share of {quote(first[index])} is no more than {show(most * kind.unit)}{by_parts}"
            yield Claim(f"share-{index + 1}", statement, query, is_unruled)

    def allocation(thresholds: list[int]) -> Query:
        return Query(graph, weights, types, tuple(thresholds[kind] for kind in types), scenario.chores)

    is_free = not (rules or own_rules or wishes)
    if result.status == "none":
        notions = {notion for notion in result.require or ["mms"] if notion != "mms" or shares}
        query = allocation(floors(notions, weights, len(types), shares))
        is_exact = is_free and notions <= {"mms", "prop", "pareto", "any"}  # if any meets them, an optimal one does
        yield Claim("none", f"there is no {described(result.require)}{by_parts}", query, is_exact)
    if result.best_ratio is not None:
        level: Fraction = result.best_ratio if max(shares) > 0 else -result.best_ratio
        better = [floor(level * abs(share)) + 1 if share else 0 for share in shares]
        yield Claim(
            "ratio", f"no ratio is better than {show(result.best_ratio)}{by_parts}", allocation(better), is_free
        )


def beyond_proofs(result: Result) -> Iterator[str]:
    """What a result says, and no check can establish without a solver."""
    if statements_of(result.rules) and (result.bounds or result.allocation or result.best_allocation):
        yield "the bundles obey your own rules, on which all else rests"
    if result.allocation is not None and "pareto" in result.require:
        yield "the allocation is Pareto-optimal"
    if result.allocation is not None and result.maximize:
        yield f"no such allocation is better by {result.maximize}"


def fingerprint(scenario: Scenario) -> str:
    """A digest of all that a certificate depends on: the graph and the values, but not the names."""
    numbering = numbered(scenario)
    graph = numbering.graph
    kinds = [(show(kind.unit), [hex(weight) for weight in kind.weights]) for kind in numbering.types]
    return digest(repr((graph.size, graph.adjacency, kinds, numbering.agent_types(), scenario.chores)).encode())


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
