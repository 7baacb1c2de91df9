"""Picks the formulation of a question, and prepares what it needs."""

from __future__ import annotations

from mmsasp.cnf.sizing import MOST_CLAUSES
from mmsasp.formulations.contraction import Contraction, can_contract, contract
from mmsasp.model.choices import Choices, is_for_counting
from mmsasp.model.errors import InputError
from mmsasp.model.query import Query, groups, is_plain
from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing, within
from mmsasp.structure.kernel import shrink
from mmsasp.structure.listing import Listing


class Assignment:
    """The plan with a variable per good and agent. It needs no preparation."""


Plan = Assignment | Listing | Contraction
_WIDEST = 30


def formulate(query: Query, language: str, choices: Choices, meter: Meter, insist: bool = False) -> Pausing[Plan]:
    """A plan that serves `query` and, if that has a restriction, any other that agrees on `may_idle`.

    `language` is "asp" or "sat". Raises InputError if the chosen formulation would be too large. A question of a
    kind that it does not take is put as an assignment, unless the caller will `insist`.
    """
    name = choices.formulation if is_plain(query) else "assign"  # no other knows rules or demands
    plan: Plan | GaveUp = Assignment()
    if name == "auto":
        plan = yield from _pick(query, language, choices, meter)
    elif name == "bundles":
        plan = yield from _listed(query, meter, tuning.MOST_LISTED)
    elif name == "decomposition" and (insist or can_contract(query)):
        plan = yield from contract(query, _WIDEST, MOST_CLAUSES, meter)
    if isinstance(plan, GaveUp):
        raise InputError(f"the formulation {name} {plan.reason}; try --formulation auto")
    return plan


def name_of(plan: Plan) -> str:
    if isinstance(plan, Assignment):
        return "assign"
    return "bundles" if isinstance(plan, Listing) else "decomposition"


def trace_note(plan: Plan, choices: Choices) -> str:
    """Which formulation a call had, unless they all have the default."""
    return "" if choices.formulation == "assign" else f"formulation {name_of(plan)}"


def _pick(query: Query, language: str, choices: Choices, meter: Meter) -> Pausing[Plan]:
    if is_for_counting(choices):  # only `assign` can count
        return Assignment()
    most_clauses = min(tuning.AUTO_CLAUSES, tuning.AUTO_CLAUSES_PER_GOOD * (query.graph.size + 1))
    plan = yield from contract(query, tuning.AUTO_WIDTH, most_clauses, meter)
    if isinstance(plan, Contraction):
        return plan
    small = query.graph.size <= tuning.COVER_GOODS_PER_BUNDLE * len(query.types)
    if not (small if language == "sat" else _is_tight(query)):  # clauses add up values badly, so a list gains more
        return Assignment()
    listing = yield from within(_listed(query, meter, tuning.AUTO_LISTED), meter, tuning.AUTO_LISTING_WORK)
    if isinstance(listing, Listing) and len(listing.candidates) <= tuning.AUTO_CANDIDATES:
        return listing
    return Assignment()


def _is_tight(query: Query) -> bool:
    """Whether bundles are small, and with one group have little slack. Otherwise a list is long, and gains little."""
    graph, agents, threshold = query.graph, len(query.types), query.thresholds[0]
    size = graph.size
    if len(groups(query)) == 1:
        weights = query.weights[query.types[0]]
        if sum(weights) - agents * threshold > abs(threshold) // tuning.AUTO_SLACK_PARTS:
            return False
        if not query.chores and threshold > 0:
            size = shrink(graph, weights, threshold).graph.size
    return size <= tuning.AUTO_GOODS_PER_BUNDLE * agents


def _listed(query: Query, meter: Meter, most: int) -> Pausing[Listing | GaveUp]:
    from mmsasp.structure import candidates  # it imports NumPy

    return candidates.listing(query, meter, most)
