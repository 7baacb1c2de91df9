"""Leximin: raise the free agents together as far as they go, fix one who can go no further, and repeat.

That asks only about thresholds, which is fast. If several agents could be the one, each is a case. Where ties make too
many cases, quorums take over, which ask how many agents reach a level and not which.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from functools import partial

from mmsasp.model.demands import Quorum
from mmsasp.model.query import restriction_classes, teams
from mmsasp.runtime import tuning
from mmsasp.strategies.levels import raise_level
from mmsasp.strategies.seeker import Seeker

_Case = tuple[int | None, ...]
"""The level at which each agent is fixed, or None if she is still free to rise."""


def maximize(seeker: Seeker) -> None:
    """A value's *rank* is its place from the worst, which has 0. Some best allocation always lies in some case."""
    agents = len(seeker.most)
    cases: list[_Case] = [(None,) * agents]
    for rank in range(agents):
        if len(cases) > tuning.MOST_LEXIMIN_CASES or agents > seeker.query.graph.size:  # many tie with nothing
            _by_quorums(seeker, rank)
            return
        for case in cases:
            raise_level(
                seeker.merit(seeker.best)[rank], seeker.merit(seeker.most)[rank], partial(_reached, seeker, case)
            )
        level = seeker.merit(seeker.best)[rank]
        best_cases = [case for case in cases if _reached(seeker, case, level) is not None]
        cases = list(dict.fromkeys(fixed for case in best_cases for fixed in _fixing_one(seeker, case, level)))


def _reached(seeker: Seeker, case: _Case, level: int) -> int | None:
    """What the worst free agent has in some allocation where all of them reach `level`; None if there is none."""
    bars = seeker.bars([level if fixed is None else fixed for fixed in case])
    known = (values for values in reversed(seeker.seen) if Quorum(bars, len(bars)).is_met(values))
    if (values := next(known, None) or seeker.find(bars)) is None:
        return None
    free = [agent for agent, fixed in enumerate(case) if fixed is None]
    return min((seeker.factors[agent] * values[agent] for agent in free), default=level)


def _fixing_one(seeker: Seeker, case: _Case, level: int) -> Iterator[_Case]:
    """Cases that cover this one, in which some free agent has just `level`. Of twins, the first stands for all."""

    def fixing(agent: int, at: int) -> _Case:
        return (*case[:agent], at, *case[agent + 1 :])

    twins = teams(seeker.query, list(zip(restriction_classes(seeker.query), case)))
    suspects = [agent for agent, *_ in twins if case[agent] is None and level % seeker.factors[agent] == 0]
    for agent in suspects if 1 < len(suspects) <= tuning.MOST_LEXIMIN_SUSPECTS else ():
        if _reached(seeker, fixing(agent, level + 1), level) is None:  # she cannot rise, so she is the one
            suspects = [agent]
            break
    return (fixing(agent, level) for agent in suspects)


def _by_quorums(seeker: Seeker, rank: int) -> None:
    """The values below `rank` are the best possible already."""
    agents = len(seeker.most)

    def reaching(level: int, rank: int) -> Quorum:
        """The value of this rank, and so each later one, is `level` or more."""
        return Quorum(seeker.bars([level] * agents), agents - rank)

    def attempt(rank: int, level: int) -> int | None:
        """Can this rank reach `level`, while none below it falls?"""
        best = seeker.merit(seeker.best)
        kept = [reaching(best[lower], lower) for lower in range(1, rank) if best[lower] > best[lower - 1]]
        found = seeker.find(reaching(best[0], 0).bars, quorums=(*kept, reaching(level, rank)))
        return None if found is None else seeker.merit(found)[rank]

    while rank < agents:
        level = seeker.merit(seeker.best)[rank]
        last = bisect_right(seeker.merit(seeker.best), level) - 1
        if last == rank:
            raise_level(level, seeker.merit(seeker.most)[rank], partial(attempt, rank))
            rank += 1
        elif attempt(last, level + 1) is None:  # if the last of equal values cannot rise, none of them can
            rank = last + 1
