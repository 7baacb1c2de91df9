"""`ask`: one question to an oracle."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

from mmsasp.api.solving import Options, Run
from mmsasp.checking.results import check_bundles
from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.query import made_maximal
from mmsasp.core.result import Allocation, Call
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.verdict import Affirmed, Found, Refuted
from mmsasp.strategies.outcome import named_trace
from mmsasp.strategies.self_reduction import self_reduce


@dataclass(frozen=True)
class Reply:
    """What `ask` returns.

    - `possible`, `reason`: True, False if that is proved, or None for this `reason`, such as a time limit.
    - `allocation`: with True, each agent's goods. It has been checked.
    - `trace`: the `Call`. If the oracle said yes without a witness, the calls of a self-reduction follow.
    """

    possible: bool | None
    allocation: Allocation | None = None
    reason: str = ""
    trace: tuple[Call, ...] = field(default=(), repr=False, compare=False)


def ask(
    scenario: Scenario,
    *,
    share_of: str | None = None,
    threshold: Any = None,
    thresholds: Sequence[Any] | Mapping[str, Any] | None = None,
    **options: Unpack[Options],
) -> Reply:
    """Is the share of the agent `share_of` at least `threshold`? Or: is there an allocation that meets `thresholds`?

    Those are one per key of `counts`, in the scenario's own numbers. It takes the options of `solve`. For a share,
    the reply's allocation is a partition, in which every bundle is worth the threshold to that agent.
    """
    if threshold is None and thresholds is None:
        raise InputError("a question needs share_of with threshold, or thresholds")
    asked = {"share_of": share_of, "threshold": threshold, "thresholds": thresholds}
    with Run(scenario, "allocation", asked, **options) as run:
        problem, oracle = run.problem, run.state.oracle
        query = problem.query()
        kind = None if problem.share_of is None else numbered(scenario).type_of[problem.share_of]
        try:
            with run.deadline.enforced():
                if oracle.host.name == "auto" and kind is None:
                    decision = run.decide("existence", query)
                else:
                    decision = oracle.ask("existence" if kind is None else "shares", query, kind)
                if isinstance(decision, Affirmed):
                    decision = Found(self_reduce(run.state, query, kind=kind))
        except (LimitReached, MemoryError) as limit:
            return Reply(None, None, str(limit) or "memory ran out", named_trace(scenario, oracle.records))
    trace = named_trace(scenario, oracle.records)
    if isinstance(decision, Refuted):
        return Reply(False, trace=trace)
    bundles = [[scenario.goods[good] for good in sorted(bundle)] for bundle in made_maximal(query, decision.witness)]
    check_bundles(scenario, bundles, "the allocation", len(bundles))
    return Reply(True, dict(zip(problem.holders, bundles)), trace=trace)
