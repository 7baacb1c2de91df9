"""Theorem 1's last step: an allocation from yes/no answers alone."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, falling_order, value_range
from mmsasp.core.verdict import Affirmed, Found, Refuted
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.state import State, halvings


def self_reduce(state: State, query: Query, phase: str = "self_reduction", kind: int | None = None) -> Bundles:
    """A witness for a query whose answer is "yes". Each good's owner is found by halving the candidates.

    Nobody is the last candidate, so a good is left over only if it has to be.
    """
    restriction = dict(query.restriction)
    bundles: Bundles = [[] for _ in query.types]
    for good in falling_order(query.weights):
        candidates: list[int | None] = [*_likeliest_first(query, bundles, good), *([] if query.chores else [None])]
        if good in restriction:
            allowed = restriction.pop(good)
            candidates = [owner for owner in candidates if owner in allowed] or candidates[:1]
        while len(candidates) > 1:
            half, rest = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
            question = replace(query, restriction={**restriction, good: frozenset(half)})
            candidates = rest if isinstance(state.oracle.ask(phase, question, kind), Refuted) else half
        restriction[good] = frozenset(candidates)
        if candidates[0] is not None:
            bundles[candidates[0]].append(good)
    if fault := query.fault(bundles):
        state.distrust(f"the oracle's answers contradict each other: {fault}")
    return bundles


def self_reduction_bound(state: State, bundles: int) -> int:
    return state.graph.size * halvings(bundles)


def witness_of(state: State, query: Query, decision: Decision, phase: str) -> Bundles | None:
    """The witness of a "yes", by self-reduction if need be; None for a "no"."""
    if isinstance(decision, Refuted):
        return None
    return decision.witness if isinstance(decision, Found) else self_reduce(state, query, phase)


def allocate(state: State, query: Query, decision: Decision) -> None:
    """Settle the existence question by its answer, with a self-reduction if that is a yes with no witness."""
    state.credit(None, decision.backend)
    state.settle(Found(self_reduce(state, query)) if isinstance(decision, Affirmed) else decision)


def first_partition(state: State) -> Refuted | None:
    """Under rules, it takes a call to find any partition at all. Returns the proof if there is none."""
    query = state.share_query(0, value_range(state.weights[0])[0])
    state.extra_calls += 1
    decision = state.oracle.ask("shares", query, 0)
    if isinstance(decision, Refuted):
        return decision
    if isinstance(decision, Affirmed):
        state.extra_calls += self_reduction_bound(state, state.parts)
    state.start_from(decision.witness if isinstance(decision, Found) else self_reduce(state, query, kind=0))
    return None


def complete_partition(state: State, kind: int) -> None:
    """Find a partition for a share that an oracle with no witnesses has proved."""
    low, share, _ = state.bounds[kind]
    if low < share:
        state.extra_calls += self_reduction_bound(state, state.parts)
        state.witness(kind, self_reduce(state, state.share_query(kind, share), kind=kind))


def _likeliest_first(query: Query, bundles: Bundles, good: int) -> list[int]:
    """The agents, with those first who are near the good and still below their thresholds.

    Any order is correct. This one spreads the goods out, so that the questions stay far from the edge between yes
    and no, where they are hardest.
    """
    distance, reached = {good: 0}, [] if query.graph.complete else [good]
    for here in reached:
        for there in query.graph.neighbours(here):
            if there not in distance:
                distance[there] = distance[here] + 1
                reached.append(there)
    far = max(distance.values())

    def rank(agent: int) -> tuple[bool, int, Fraction]:
        filled = Fraction(query.value(agent, bundles[agent]), query.thresholds[agent] or 1)
        return filled >= 1, min((distance.get(held, far) for held in bundles[agent]), default=far // 2), filled

    return sorted(range(len(bundles)), key=rank)
