"""Few items to a bundle: list the bundles worth considering, then pack them as in an exact cover."""

from __future__ import annotations

from dataclasses import replace
from itertools import chain

from mmsasp.model.query import Query
from mmsasp.model.verdict import Found, GaveUp
from mmsasp.runtime.meter import Meter
from mmsasp.runtime.method import Steps
from mmsasp.structure.candidates import Lister
from mmsasp.structure.set_packing import Packing

MOST_GOODS = 600
"""The packing recurses once per good at most, and Python's stack is short."""


class CoverMethod:
    name = "cover"

    def __init__(self) -> None:
        self._lister = Lister()

    @staticmethod
    def objection(query: Query) -> str | None:
        if query.graph.size > MOST_GOODS:
            return f"it takes {MOST_GOODS} goods at most"
        return None

    def steps(self, query: Query, meter: Meter) -> Steps:
        listing = yield from self._lister.listing(query, meter)
        if isinstance(listing, GaveUp):
            return listing
        idle = [query.thresholds[agents[0]] <= 0 for agents in listing.agents] if query.chores else None
        packing = Packing(listing.kernel.weights, listing.candidates, listing.counts, meter, idle)
        verdict = yield from packing.steps(listing.slack)
        if not isinstance(verdict, Found):
            return verdict
        served = dict(zip(chain(*listing.agents), listing.kernel.expand(verdict.witness)))
        return replace(verdict, witness=[served.get(agent, []) for agent in range(len(query.types))])
