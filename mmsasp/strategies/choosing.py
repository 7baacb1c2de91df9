"""From some allocation with the wanted notions to one that is also Pareto-optimal, or best by an objective."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, made_maximal
from mmsasp.core.verdict import Found, GaveUp, Refuted
from mmsasp.strategies import objectives
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.pareto import Ask, Frontier
from mmsasp.strategies.seeker import Seeker
from mmsasp.strategies.self_reduction import witness_of
from mmsasp.strategies.state import OPEN, State


class Asker:
    """Puts questions about the allocation through `decide`, and returns their witnesses."""

    def __init__(self, state: State, decide: Callable[[str, Query], Decision]) -> None:
        self._state, self._decide = state, decide
        self.last_no: Refuted | GaveUp = OPEN

    def __call__(self, phase: str, query: Query) -> Bundles | None:
        decision = self._decide(phase, query)
        self._state.credit(None, decision.backend)
        if isinstance(decision, Refuted):
            self.last_no = decision
        bundles = witness_of(self._state, query, decision, phase)
        return None if bundles is None else made_maximal(query, bundles)


def choose(state: State, factors: tuple[int, ...], decide: Callable[[str, Query], Decision]) -> None:
    """Replace `state.existence`, if that is a "yes". Meanwhile it is open, and `state.best_allocation` stands in."""
    notions, objective = state.notions, state.objective
    if not isinstance(state.existence, Found) or ("pareto" not in notions and objective is None):
        return
    query, asker, first = state.allocation_query(), Asker(state, decide), state.existence.witness
    state.existence, state.best_allocation = OPEN, first
    report = partial(setattr, state, "best_allocation")
    if improve(asker, query, first, "pareto" in notions, objective, factors, report):
        state.existence = Found(state.best_allocation)
    else:
        state.existence = asker.last_no


def improve(
    ask: Ask,
    query: Query,
    first: Bundles,
    pareto: bool,
    objective: str | None,
    factors: tuple[int, ...],
    report: Callable[[Bundles], None],
) -> bool:
    """Go on from `first`, which answers `query`. False if `pareto` is wanted and no answer is Pareto-optimal.

    `report` gets each allocation that replaces `first`, and the last of them is the choice.

    Rule "optimum is undominated": each objective rises strictly when someone gains and nobody loses. An allocation
    that dominates an answer meets the same thresholds, so it is an answer too, unless some demand forbids it. With no
    demands, the best answer by an objective is therefore Pareto-optimal, and no call needs to show that.
    """
    if pareto and (objective is None or query.demands):
        frontier = Frontier(ask)
        if (optimal := frontier.starting_at(first, query)) is None:
            return False
        report(optimal)
        first, ask = optimal, frontier.ask
    if objective is not None:
        objectives.maximize(Seeker(query, first, factors, objective, partial(ask, objectives.PHASE), report))
    return True
