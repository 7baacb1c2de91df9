"""`ask`: one question to an oracle."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Unpack

from mmsasp.api.question import Question
from mmsasp.api.solving import Options, Run
from mmsasp.checking.results import check_bundles
from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.query import tidied
from mmsasp.core.result import Allocation, Call
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.verdict import Affirmed, Found, Refuted
from mmsasp.core.wanted import JUST_MMS
from mmsasp.strategies.outcome import named_trace
from mmsasp.strategies.self_reduction import self_reduce


@dataclass(frozen=True)
class Reply:
    """`possible` is True, with a checked `allocation`; False, which is proved; or None, for this `reason`.

    `trace` has the call. If the oracle says yes without a witness, the calls of a self-reduction follow.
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
    question = Question.of(scenario, share_of, threshold, thresholds, None, options.get("parts"), options.get("rules"))
    if not question.thresholds:
        raise InputError("a question needs share_of with threshold, or thresholds")
    query = question.query()
    kind = None if question.share_of is None else numbered(scenario).type_of[question.share_of]
    with Run(scenario, "allocation", JUST_MMS, None, [query], **options) as run:
        oracle = run.state.oracle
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
    bundles = [[scenario.goods[good] for good in sorted(bundle)] for bundle in tidied(query, decision.witness)]
    check_bundles(scenario, bundles, "the allocation", len(bundles))
    return Reply(True, dict(zip(question.holders, bundles)), trace=trace)
