"""The refutations that a result rests on. Writer and checker both derive them from the scenario and the result."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from fractions import Fraction
from math import floor
from typing import NamedTuple

from mmsasp.model.errors import quote
from mmsasp.model.exact import show
from mmsasp.model.query import Query
from mmsasp.model.result import Result
from mmsasp.model.scenario import Scenario, numbered

MANIFEST = "certificate.json"


class Claim(NamedTuple):
    """`query` must have the answer "no" for `statement` to hold. `name` is the stem of its files."""

    name: str
    statement: str
    query: Query


def claims(scenario: Scenario, result: Result) -> Iterator[Claim]:
    numbering = numbered(scenario)
    graph, kinds, types = numbering.graph, numbering.types, numbering.agent_types()
    first = numbering.type_names()
    shares = [int(result.bounds[first[index]][0] / kind.unit) for index, kind in enumerate(kinds)]
    rests_on_bounds = result.allocation is not None or result.best_allocation is not None
    for index, kind in enumerate(kinds):
        keys = [key for key, other in numbering.type_of.items() if other == index]
        if rests_on_bounds or any(result.mms[key] is not None for key in keys):
            most = floor(min(result.bounds[key][1] for key in keys) / kind.unit)
            # No bundle is worth more than all positive values, so a bound of any length leads to a short threshold.
            threshold = min(most, sum(weight for weight in kind.weights if weight > 0)) + 1
            query = Query(graph, (kind.weights,), (0,) * len(types), (threshold,) * len(types), scenario.chores)
            statement = f"the share of {quote(first[index])} is no more than {show(most * kind.unit)}"
            yield Claim(f"share-{index + 1}", statement, query)

    def allocation(thresholds: list[int]) -> Query:
        weights = tuple(kind.weights for kind in kinds)
        return Query(graph, weights, types, tuple(thresholds[kind] for kind in types), scenario.chores)

    if result.status == "none":
        yield Claim("none", "there is no maximin share allocation", allocation(shares))
    if result.best_ratio is not None:
        level: Fraction = result.best_ratio if max(shares) > 0 else -result.best_ratio
        better = [floor(level * abs(share)) + 1 if share else 0 for share in shares]
        yield Claim("ratio", f"no ratio is better than {show(result.best_ratio)}", allocation(better))


def fingerprint(scenario: Scenario) -> str:
    """A digest of all that a certificate depends on: the graph and the values, but not the names."""
    numbering = numbered(scenario)
    graph = numbering.graph
    kinds = [(show(kind.unit), [hex(weight) for weight in kind.weights]) for kind in numbering.types]
    return digest(repr((graph.size, graph.adjacency, kinds, numbering.agent_types(), scenario.chores)).encode())


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
