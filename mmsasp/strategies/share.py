"""What the search for one type's share sees, and the questions that it may ask."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress

from mmsasp.core import parts
from mmsasp.core.errors import integer
from mmsasp.core.query import Weights, value_range
from mmsasp.core.verdict import Found, Refuted
from mmsasp.strategies.state import State


class Share:
    """What a strategy gets: the search for one type's share. It must ask until `low` or `witnessed` meets `high`.

    All numbers are integers, in the largest unit that makes the type's values so.
    """

    def __init__(self, state: State, kind: int) -> None:
        self._state, self._kind = state, kind
        self._low, self._high = value_range(state.weights[kind])
        self._has_witness = False

    @property
    def name(self) -> str:
        """The first name in `Scenario.counts` that has this type's values."""
        return self._state.names[self._kind]

    @property
    def values(self) -> Weights:
        """The type's value of each good, in the order of `Scenario.goods`."""
        return self._state.weights[self._kind]

    @property
    def agents(self) -> int:
        """The number of bundles in a partition."""
        return self._state.parts

    @property
    def low(self) -> int:
        """The highest threshold that has had a yes. At first it is the least that any set is worth."""
        return self._low

    @property
    def high(self) -> int:
        """One below the lowest threshold that has had a no. At first it is the most that any set is worth."""
        return self._high

    @property
    def witnessed(self) -> int | None:
        """The worst bundle's value in the best partition so far. It is None until the oracle has given one."""
        return self._state.bounds[self._kind].low if self._has_witness else None

    def ask(self, threshold: int) -> bool:
        """Is the share at least `threshold`? This is one counted call."""
        return self.ask_all([threshold])[0]

    def ask_all(self, thresholds: Iterable[int]) -> list[bool]:
        """`ask` for several thresholds, in one round: no call depends on the answer to another."""
        asked = [integer("a threshold", threshold) for threshold in thresholds]
        state = self._state
        with state.turn:  # a search may have threads, and the oracle takes one question at a time
            try:
                if state.failure is None:
                    return [self._call(threshold, opens_round=index == 0) for index, threshold in enumerate(asked)]
            except BaseException as error:
                state.failure = error  # the oracle may still owe that answer, so it must get no other question
        raise _Ended

    def _call(self, threshold: int, opens_round: bool) -> bool:
        state, kind = self._state, self._kind
        decision = state.oracle.ask("shares", state.share_query(kind, threshold), kind, opens_round=opens_round)
        state.take_in(kind, threshold, decision)
        self._has_witness |= isinstance(decision, Found)
        if isinstance(decision, Refuted):
            self._high = min(self._high, threshold - 1)
        else:
            self._low = max(self._low, threshold)
        if self._low > self._high:
            state.distrust("the oracle said yes to a threshold above the share's upper bound")
        return not isinstance(decision, Refuted)


Search = Callable[[Share], object]


class _Ended(BaseException):
    """A call has failed. The search is not to blame for that, and must not catch this."""


def settle(search: Search, name: str, state: State, kind: int) -> bool:
    """Run a search, and say whether it has settled the share."""
    share = Share(state, kind)
    with suppress(_Ended), parts.blaming(f"the strategy {name}"):
        search(share)
    if state.failure is not None:
        raise state.failure
    return share.high in (share.low, share.witnessed)
