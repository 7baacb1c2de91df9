"""The formulation `auto`, which picks another by the structure of each question."""

from __future__ import annotations

from mmsasp.core import tuning
from mmsasp.core.choices import Choices, is_for_counting
from mmsasp.core.meter import Meter, Pausing, within
from mmsasp.core.query import Query, groups
from mmsasp.core.tuning import MILLISECOND
from mmsasp.structure.kernel import shrink
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.bundles import ListedBundles
from mmsasp.translate.formulations.contraction import Contraction, contract
from mmsasp.translate.formulations.decomposition import Decomposition
from mmsasp.translate.formulations.formulation import Formulation
from mmsasp.translate.formulations.intervals import Intervals

_GOODS_PER_RUN = 100  # `intervals` comes first up to so many goods an agent, and otherwise second
_WIDTH = 3  # `decomposition`, up to this width and the next two numbers of clauses
_CLAUSES = 1_500_000
_CLAUSES_PER_GOOD = 6000
_GOODS_PER_BUNDLE = 9  # or else `bundles`, up to so many goods of the kernel, and within the next four limits
_SLACK_PARTS = 2  # the slack is one part in so many of the threshold
_LISTING_WORK = 800 * MILLISECOND
_LISTED = 50_000  # sets, before those that cannot matter are dropped
_CANDIDATES = 10_000


class Auto(Formulation):
    name = "auto"

    @classmethod
    def prepare(cls, query: Query, language: str, choices: Choices, meter: Meter) -> Pausing[Formulation]:
        if is_for_counting(choices):  # only `assign` can count
            return Assign()
        intervals = yield from Intervals.prepare(query, language, choices, meter, _CLAUSES)
        shrinks_away = len(groups(query)) == 1 and not query.restriction and query.graph.is_forest
        has_short_runs = query.graph.size <= _GOODS_PER_RUN * len(query.types)
        if isinstance(intervals, Intervals) and has_short_runs and not shrinks_away:
            return intervals
        most_clauses = min(_CLAUSES, _CLAUSES_PER_GOOD * (query.graph.size + 1))
        plan = yield from contract(query, _WIDTH, most_clauses, meter)
        if isinstance(plan, Contraction):
            return Decomposition(plan)
        if isinstance(intervals, Intervals):
            return intervals
        small = query.graph.size <= tuning.COVER_GOODS_PER_BUNDLE * len(query.types)
        if not (small if language == "sat" else _is_tight(query)):  # clauses add up values badly, so a list gains more
            return Assign()
        listing = ListedBundles.prepare(query, language, choices, meter, _LISTED)
        listed = yield from within(listing, meter, _LISTING_WORK)
        if isinstance(listed, ListedBundles) and len(listed.listing.candidates) <= _CANDIDATES:
            return listed
        return Assign()


def _is_tight(query: Query) -> bool:
    """Whether bundles are small, and with one group have little slack. Otherwise a list is long, and gains little.

    On a complete graph, the list is short also where the slack is so little that few subsets can hit it.
    """
    graph, agents, threshold = query.graph, len(query.types), query.thresholds[0]
    size = graph.size
    if len(groups(query)) == 1:
        weights = query.weights[query.types[0]]
        if (slack := sum(weights) - agents * threshold) > abs(threshold) // _SLACK_PARTS:
            return False
        if (
            graph.complete
            and size <= tuning.COVER_GOODS_PER_BUNDLE * agents
            and slack << size < abs(threshold) * _LISTED
        ):
            return True
        if not query.chores and threshold > 0:
            size = shrink(graph, weights, threshold).graph.size
    return size <= _GOODS_PER_BUNDLE * agents
