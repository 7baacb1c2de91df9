"""Prices for the goods, under which the agents' best buys nearly form an allocation.

They are the dual of a linear relaxation. The search in `native/prices.py` is right under any prices, and good ones
only make it short. So floats suggest them, and no error of theirs can change an answer.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmsasp.core import tuning
from mmsasp.core.meter import Meter, finish
from mmsasp.structure.relaxation import duals
from mmsasp.structure.scores import sums_over
from mmsasp.structure.set_arrays import WORD, Array, incidence

OFFERS_SIFTED = 100  # for each of those agents, in each round
MOST_OFFER_SIFTINGS = 40
DEAREST_GOOD = 8  # times the range of an agent's scores


class Offers(NamedTuple):
    """So many `agents`, who are interchangeable, may each have one of these sets, for its score."""

    agents: int
    sets: Array
    scores: Array


def good_prices(teams: Sequence[Offers], size: int, covers: bool, meter: Meter) -> Array:
    """Integers. They may be negative only if the allocation `covers` the goods. Each team needs an offer."""
    tops = [team.scores.max() for team in teams]
    unit = float(max(1, *(top - team.scores.min() for team, top in zip(teams, tops))))
    chosen = [np.arange(0, len(team.sets), 1 + len(team.sets) // OFFERS_SIFTED) for team in teams]
    best, lowest = np.zeros(size, np.int64), sum(team.agents * int(top) for team, top in zip(teams, tops))
    for _ in range(MOST_OFFER_SIFTINGS):
        suggested = _suggested(teams, tops, chosen, size, covers, unit, meter)
        prices = np.rint(suggested * unit).astype(np.int64)
        bound, is_settled = int(prices.sum()), True
        for index, team in enumerate(teams):
            gains = team.scores - sums_over(team.sets, prices)
            meter.add(len(gains) // 50)
            bound += team.agents * int(gains.max())
            better = np.flatnonzero(gains > gains[chosen[index]].max() + tuning.PRICING_TOLERANCE * unit)
            is_settled &= not better.size
            kept = _highest(gains, chosen[index], 3 * OFFERS_SIFTED)
            chosen[index] = np.concatenate([kept, _highest(gains, better, OFFERS_SIFTED)])
        if bound < lowest:
            best, lowest = prices, bound
        if is_settled:
            break
    return best


def _highest(gains: Array, among: Array, count: int) -> Array:
    return among if len(among) <= count else among[np.argpartition(-gains[among], count)[:count]]


def _suggested(
    teams: Sequence[Offers], tops: list[int], chosen: list[Array], size: int, covers: bool, unit: float, meter: Meter
) -> Array:
    """The dual on the chosen offers, in `unit`s. A row per good, and one per team."""
    blocks, costs = [], []
    for index, (team, top, places) in enumerate(zip(teams, tops, chosen)):
        block = np.zeros((size + len(teams), len(places)))
        block[:size] = incidence(team.sets[places].view(WORD)[None], size)
        block[size + index] = 1 / team.agents
        blocks.append(block)
        costs.append((top - team.scores[places]) / unit)
    # A good may be given twice, or missed in a cover, at a high price. That keeps the program feasible.
    single, dearest = np.eye(size + len(teams), size), float(DEAREST_GOOD)
    blocks += [single, -single]
    costs += [np.full(size, dearest if covers else 0.0), np.full(size, dearest)]
    suggested = -finish(duals(np.hstack(blocks), np.concatenate(costs), meter))[:size]
    return np.clip(np.nan_to_num(suggested), -dearest if covers else 0, dearest)
