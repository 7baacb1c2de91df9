"""Turns a run's state into a Result, in the user's names and units."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import Literal

from mmsasp.core.demands import in_words
from mmsasp.core.graph import Bundles
from mmsasp.core.numbering import Good, Valuation
from mmsasp.core.query import Query
from mmsasp.core.result import Allocation, Call, OracleCalls, Result, Status
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.verdict import Affirmed, Found, GaveUp, Refuted
from mmsasp.strategies.counter import Record
from mmsasp.strategies.state import State

_ANSWERS: dict[type, Literal["yes", "no", "unknown"]] = {Affirmed: "yes", Refuted: "no", GaveUp: "unknown"}
_fraction = lru_cache(1024)(Fraction)
"""Among many agents, most numbers are the same few."""


def to_result(
    scenario: Scenario, state: State, goal: str, strategy: str, bound: int, stop: GaveUp | None, seconds: float
) -> Result:
    """`stop` says why the run ended early, if it did."""
    existence, allocation, reason = state.existence, None, ""
    status: Status
    if stop is not None:
        status, reason = "unknown", stop.reason
        if not isinstance(existence, GaveUp) and state.wants_just_mms:
            there_is = "a" if isinstance(existence, Found) else "no"
            reason += f", after showing that there is {there_is} maximin share allocation"
    elif goal == "shares":
        status = "shares"
    elif isinstance(existence, Found):
        status, allocation = "found", name_allocation(scenario, existence.witness)
    elif isinstance(existence, Refuted):
        status = "none"
    else:
        status, reason = "unknown", existence.reason
    best = name_allocation(scenario, state.best_allocation) if status == "unknown" else None
    distinct = {id(bounds.partition): bounds.partition for bounds in state.bounds}  # many types may share one
    named = {identity: _name(scenario, partition) for identity, partition in distinct.items()}
    numbering = numbered(scenario)
    ranges = [(_worth(b.low, kind), _worth(b.high, kind)) for b, kind in zip(state.bounds, numbering.types)]
    kinds = numbering.type_of
    bounds = {key: ranges[kind] for key, kind in kinds.items() if ranges}
    return Result(
        status=status,
        mms=dict.fromkeys(kinds) | {key: low for key, (low, high) in bounds.items() if low == high},
        bounds=bounds,
        partitions={key: named[id(state.bounds[kinds[key]].partition)] for key in bounds},
        allocation=allocation,
        oracle_calls=OracleCalls(**Counter(record.phase for record in state.oracle.records)),
        oracle_bound=bound,
        oracle_depth=state.oracle.depth(),
        values={agent: scenario.value(agent, bundle) for agent, bundle in (allocation or best or {}).items()},
        ratio_asked=goal == "ratio",
        best_ratio=state.ratio,
        ratio_allocation=name_allocation(scenario, state.ratio_allocation),
        oracle=state.oracle.host.name,
        strategy=strategy,
        methods={key: list(state.methods.get(kind, ())) for key, kind in kinds.items()},
        allocation_methods=list(state.methods.get(None, ())),
        reason=reason,
        seconds=seconds,
        trace=named_trace(scenario, state.oracle.records),
        require=state.notions if goal == "fair" else (),
        maximize=state.objective,
        parts=None if state.parts == len(state.types) else state.parts,
        best_allocation=best,
        guarantee=None if best is None or not bounds or numbering.has_mixed_signs() else state.guarantee(),
    )


def name_allocation(scenario: Scenario, bundles: Bundles | None) -> Allocation | None:
    if bundles is None:
        return None
    return {agent: goods or [] for agent, goods in zip(scenario.agents, _name(scenario, bundles))}


def _worth(units: int, valuation: Valuation) -> Fraction:
    return _fraction(units * valuation.unit.numerator, valuation.unit.denominator)


def _name(scenario: Scenario, bundles: Bundles) -> list[list[Good]]:
    """The empty bundles share one list."""
    nothing: list[Good] = []
    return [[scenario.goods[good] for good in sorted(bundle)] if bundle else nothing for bundle in bundles]


def named_trace(scenario: Scenario, records: list[Record]) -> tuple[Call, ...]:
    numbering = numbered(scenario)
    first_key = numbering.type_names()

    @cache
    def restricted(good: int, allowed: frozenset[int | None], count: int) -> tuple[Good, tuple[str | None, ...]]:
        holders = scenario.agents if count == len(scenario.agents) else [f"bundle {n + 1}" for n in range(count)]
        names = [holders[agent] for agent in sorted(agent for agent in allowed if agent is not None)]
        return scenario.goods[good], (*names, *([None] if None in allowed else []))

    calls, for_all = [], cache(partial(_named_thresholds, scenario))
    for phase, kind, query, verdict, seconds, _ in records:
        if not isinstance(query, Query):
            thresholds = {"sum": Fraction(query.total)}
        elif kind is not None:
            thresholds = {first_key[kind]: query.thresholds[0] * numbering.types[kind].unit}
        else:
            thresholds = for_all(query.thresholds)
        restriction, demands = [], ""
        if isinstance(query, Query):
            restriction = [restricted(*item, len(query.types)) for item in query.restriction.items()]
            demands = in_words(query.demands)
        calls.append(
            Call(
                phase=phase,
                type=None if kind is None else first_key[kind],
                thresholds=thresholds,
                restriction=tuple(restriction),
                demands=demands,
                answer=_ANSWERS[type(verdict)],
                backend=verdict.backend,
                size=verdict.size,
                rounds=verdict.rounds,
                conflicts=verdict.conflicts,
                seconds=seconds,
                note=verdict.reason if isinstance(verdict, GaveUp) else verdict.note,
            )
        )
    return tuple(calls)


def _named_thresholds(scenario: Scenario, thresholds: tuple[int, ...]) -> dict[str, Fraction]:
    """By key of `counts` where its agents agree, and otherwise by agent."""
    numbering = numbered(scenario)
    by_key: dict[str, dict[str, int]] = {}
    for (agent, key), threshold in zip(numbering.key_of.items(), thresholds):
        by_key.setdefault(key, {})[agent] = threshold
    named: dict[str, Fraction] = {}
    for key, own in by_key.items():
        shown = own if len(set(own.values())) > 1 else {key: max(own.values())}
        named |= {name: _worth(threshold, numbering.valuation(key)) for name, threshold in shown.items()}
    return named
