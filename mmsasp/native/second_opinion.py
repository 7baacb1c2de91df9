"""A short local search against the refutations of a user's own oracle. It can only expose a lie."""

from __future__ import annotations

from mmsasp.core.query import is_plain
from mmsasp.core.verdict import Refuted
from mmsasp.native.heuristics.allocation_search import Trader
from mmsasp.native.heuristics.maximin_search import Balancer
from mmsasp.native.share_search import patience
from mmsasp.strategies.state import State
from mmsasp.structure.bounds import counting_bound

_MOST_TYPES = 20


def challenge(state: State) -> None:
    """The shares are settled, so `state` distrusts the oracle if the search finds anything better."""
    for kind in range(0 if state.rules else min(len(state.bounds), _MOST_TYPES)):
        if counting_bound(state.weights[kind], state.parts)[0] == state.bounds[kind].high + 1:
            continue  # this share does not rest on the oracle
        search, work = Balancer.afresh(state.graph, state.weights[kind], state.parts, state.chores, state.rng), 0
        while search.level <= state.bounds[kind].high and work < patience(state):
            state.oracle.check()
            work += search.step()
        if search.level > state.bounds[kind].high:
            state.witness(kind, search.best)
    if isinstance(state.existence, Refuted) and state.is_unruled and is_plain(query := state.allocation_query()):
        trader = Trader(query, state.known_partitions(), state.rng)
        if (found := trader.run(patience(state), state.oracle.check)) is not None:
            state.review(found)
