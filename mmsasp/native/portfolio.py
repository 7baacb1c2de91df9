"""The oracle `auto`. It picks methods by each question's structure, and races them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator

from mmsasp.core import parts, tuning
from mmsasp.core.elimination import heuristic_width
from mmsasp.core.errors import InputError
from mmsasp.core.method import Exact, Method, Reply, Setup
from mmsasp.core.query import Query, SumQuery, groups, is_plain
from mmsasp.core.race import Entry
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import POSTPONED, Found, GaveUp, Refuted
from mmsasp.native.heuristics.finder import Finder, SecondSearch
from mmsasp.solvers.host import Deferred, Host
from mmsasp.translate.asp.size import ground_rules

MIXED_COVER_WEIGHT = 1  # with values of both signs, a set may grow far past its window and come back
PRICES_RACING_GOODS = 25  # for agents who differ; it sees at once that they need more goods than there are
PRICES_DELAY = 200 * MILLISECOND
PEEL_WEIGHT = 2
PEEL_DELAY = 15 * MILLISECOND
ASP_WEIGHT = 0.7
ASP_DELAY = 50 * MILLISECOND
ASP_DELAY_PER_RULE = 2
ASP_RACING_RULES = 1_000_000  # a larger program is grounded only once all other methods have given up
MOST_WINS_COUNTED = 2  # each earlier win doubles a method's weight
TELLING_WIN = 200 * MILLISECOND  # a quicker answer from clingo was luck
SECOND_SEARCH_WEIGHT = 0.5
SECOND_SEARCH_DELAY = 300 * MILLISECOND
LAST_SEARCH = 60_000 * MILLISECOND  # once no exact method is left

_POLYNOMIAL = ("tree", "cycle")
_MOST_PRICED_GOODS, _MOST_PRICED_AGENTS = 62, 400
"""A set is one signed 64-bit number there, and its search recurses once per agent."""


class _Auto(Exact):
    """Its methods together take any question."""

    name, is_solver, knows_rules = "auto", True, True


class Portfolio(Host):
    def __init__(self, setup: Setup, check: Callable[[], None]) -> None:
        super().__init__(_Auto, setup._replace(racing=True), check)
        self._second = Finder(SecondSearch(setup.seed))
        self._asp_starts_at_once = False
        self._width: int | None = None
        self._wins: Counter[str] = Counter()

    def is_polynomial(self, query: Query) -> bool:
        return any(_takes(name, query) for name in _POLYNOMIAL)

    def warm_up(self, query: Query) -> None:
        """Have `cover` import NumPy on a core that is idle, if it would race for this question."""
        if self._race.jobs > 1 and _suits_cover(query):
            self._race.worker_for(self._method("cover"))

    def use_cores(self, cores: int) -> None:
        self._race.jobs = cores

    def _new_method(self, name: str) -> Method:
        if name == "prices":  # it is no oracle by itself
            return Deferred(name, "mmsasp.native.prices:PricesMethod", self.setup)
        return Deferred(name, parts.METHODS[name], self.setup, needs="mmsasp.structure.candidates" * (name == "cover"))

    def _run(self, query: Query | SumQuery, rival: Method | None, patience: float) -> Reply:
        """Race each portfolio in turn until one answers. If no exact method can, the search has a last long try."""
        for entries in self._portfolios(query):
            try:
                racing = list(map(self._favoured, [*entries, *self._finders(query, rival)]))
                verdict = self._race.run(query, racing, patience)
            except InputError as refusal:
                verdict = GaveUp(f"no method fits: {refusal}".partition(";")[0], backend=self.name)
            if verdict is POSTPONED:
                self._asp_starts_at_once = True
                return verdict
            if not isinstance(verdict, GaveUp):
                self._wins[verdict.backend] += verdict.backend != "asp" or verdict.work > TELLING_WIN
                self._asp_starts_at_once |= verdict.backend == "asp" and isinstance(verdict, Refuted)
                return verdict
        if isinstance(rival, Finder):
            last_try = self._race.run(query, [Entry(Finder(rival.advance, LAST_SEARCH), local=True)])
            if isinstance(last_try, Found):
                return last_try
        return verdict

    def _favoured(self, entry: Entry) -> Entry:
        """What has answered before is likely to answer again."""
        wins = min(self._wins[entry.method.name], MOST_WINS_COUNTED)
        return entry._replace(weight=entry.weight * 2**wins)

    def _portfolios(self, query: Query | SumQuery) -> Iterator[list[Entry]]:
        """The methods to race, and those to try next if all of them give up."""
        if isinstance(query, Query) and not is_plain(query):
            is_small = query.graph.size <= _MOST_PRICED_GOODS and len(query.types) <= _MOST_PRICED_AGENTS
            is_quick = all(constraint.is_quick for constraint in query.rules + query.demands)
            names = ["prices", "asp"] if is_small and is_quick else ["asp"]
            yield [Entry(self._method(name)) for name in names]
            return
        if isinstance(query, Query) and not query.restriction:
            for name in _POLYNOMIAL:
                if _takes(name, query):
                    yield [Entry(self._method(name), local=True)]
            if entries := list(self._contenders(query)):
                yield entries
                if entries[-1].method.name == "asp":
                    return
        yield [Entry(self._method("asp"))]

    def _finders(self, query: Query | SumQuery, rival: Method | None) -> Iterator[Entry]:
        yield from super()._finders(query, rival)
        if rival and isinstance(query, Query) and self._race.jobs > 1 and len(groups(query)) == 1:
            yield Entry(self._second, SECOND_SEARCH_WEIGHT, SECOND_SEARCH_DELAY, finder=True)

    def _contenders(self, query: Query) -> Iterator[Entry]:
        """The exact methods that suit a question, weighted by how often each wins where it applies."""
        graph = query.graph
        if self._width is None:
            self._width = heuristic_width(graph, tuning.MOST_WIDTH_AND_TYPES - 1)
        if self._width + len(groups(query)) <= tuning.MOST_WIDTH_AND_TYPES:
            thin = self._width <= tuning.THIN_WIDTH
            yield Entry(self._method("treewidth"), tuning.THIN_TABLES_WEIGHT if thin else tuning.WIDE_TABLES_WEIGHT)
        if _suits_cover(query):
            is_mixed = query.chores and not graph.complete and any(max(row, default=0) > 0 for row in query.weights)
            yield Entry(self._method("cover"), MIXED_COVER_WEIGHT if is_mixed else tuning.COVER_WEIGHT, steady=True)
        if graph.size <= PRICES_RACING_GOODS and len(groups(query)) > 1 and len(query.types) <= graph.size:
            yield Entry(self._method("prices"), delay=0 if self._wins["prices"] else PRICES_DELAY)
        if _takes("peel", query) and not graph.complete:
            yield Entry(
                self._method("peel"),
                PEEL_WEIGHT,
                PEEL_DELAY * (len(query.types) > 3 and not self._wins["peel"]),
            )
        rules = ground_rules(graph, len(query.types), 0)
        if rules <= ASP_RACING_RULES:
            is_prompt = self._wins["asp"] or self._asp_starts_at_once
            delay = 0 if is_prompt else ASP_DELAY + ASP_DELAY_PER_RULE * rules
            yield Entry(self._method("asp"), ASP_WEIGHT, delay, steady=self._wins["asp"] > 0)


def _suits_cover(query: Query) -> bool:
    return query.graph.size <= tuning.COVER_GOODS_PER_BUNDLE * len(query.types) and _takes("cover", query)


def _takes(method: str, query: Query) -> bool:
    return parts.find("oracle", method).objection(query) is None
