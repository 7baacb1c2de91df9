"""Turns a run's state into a Result, in the user's names and units."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import cache

from mmsasp.graph import Bundles
from mmsasp.oracles.counter import Record
from mmsasp.query import Query
from mmsasp.result import Allocation, Call, OracleCalls, Result, Status
from mmsasp.scenario import Good, Scenario
from mmsasp.strategies.state import State


def to_result(
    scenario: Scenario, state: State, goal: str, strategy: str, bound: int, reason: str, seconds: float
) -> Result:
    """`reason` says why the run stopped early, if it did."""
    status: Status = "unknown" if reason else "shares" if goal == "shares" else "found" if state.exists else "none"
    if reason and state.exists is not None:
        reason += f", after showing that there is {'a' if state.exists else 'no'} maximin share allocation"
    allocation = name_allocation(scenario, state.allocation) if status == "found" else None
    partitions = [_name(scenario, bounds.partition) for bounds in state.bounds]
    ranges = [(b.low * kind.unit, b.high * kind.unit) for b, kind in zip(state.bounds, scenario._types)]
    kinds = scenario._type_of
    return Result(
        status=status,
        mms={key: ranges[kind][0] if ranges[kind][0] == ranges[kind][1] else None for key, kind in kinds.items()},
        bounds={key: ranges[kind] for key, kind in kinds.items()},
        partitions={key: partitions[kind] for key, kind in kinds.items()},
        allocation=allocation,
        oracle_calls=OracleCalls(**Counter(record.phase for record in state.oracle.records)),
        oracle_bound=bound,
        values={agent: scenario.value(agent, bundle) for agent, bundle in (allocation or {}).items()},
        ratio_asked=goal == "ratio",
        best_ratio=state.ratio,
        ratio_allocation=name_allocation(scenario, state.ratio_allocation),
        oracle=state.oracle.name,
        strategy=strategy,
        methods={key: list(state.methods.get(kind, ())) for key, kind in kinds.items()},
        allocation_methods=list(state.methods.get(None, ())),
        reason=reason,
        seconds=seconds,
        trace=_trace(scenario, state.oracle.records),
    )


def name_allocation(scenario: Scenario, bundles: Bundles | None) -> Allocation | None:
    return None if bundles is None else dict(zip(scenario.agents, _name(scenario, bundles)))


def _name(scenario: Scenario, bundles: Bundles) -> list[list[Good]]:
    return [[scenario.goods[good] for good in sorted(bundle)] for bundle in bundles]


def _trace(scenario: Scenario, records: list[Record]) -> tuple[Call, ...]:
    first_key = scenario._type_names()
    first_agent = {key: agent for agent, key in reversed(list(enumerate(scenario._key_of.values())))}

    @cache
    def restricted(good: int, allowed: frozenset[int | None]) -> tuple[Good, tuple[str | None, ...]]:
        names = [scenario.agents[agent] for agent in sorted(agent for agent in allowed if agent is not None)]
        return scenario.goods[good], (*names, *([None] if None in allowed else []))

    calls = []
    for phase, kind, query, answer, seconds in records:
        if not isinstance(query, Query):
            thresholds = {"sum": Fraction(query.total)}
        elif kind is not None:
            thresholds = {first_key[kind]: query.thresholds[0] * scenario._types[kind].unit}
        else:
            thresholds = {
                key: query.thresholds[first_agent[key]] * scenario._valuation(key).unit for key in scenario.counts
            }
        items = query.restriction if isinstance(query, Query) else {}
        calls.append(
            Call(
                phase=phase,
                type=None if kind is None else first_key[kind],
                thresholds=thresholds,
                restriction=tuple(map(restricted, items, items.values())),
                answer="unknown" if answer.possible is None else "yes" if answer.possible else "no",
                backend=answer.backend,
                size=answer.size,
                rounds=answer.rounds,
                conflicts=answer.conflicts,
                seconds=seconds,
                note=answer.reason,
            )
        )
    return tuple(calls)
