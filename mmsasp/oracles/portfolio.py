"""The oracles that a user can name, as line-ups of methods. `auto` picks its line-up by each question's structure."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from copy import deepcopy
from dataclasses import replace
from importlib import import_module
from math import inf
from typing import Any, NamedTuple

from mmsasp.asp.size import ground_rules
from mmsasp.heuristics.finder import Finder, SecondSearch
from mmsasp.heuristics.matching import rematch
from mmsasp.model.choices import SOLVERS, Choices
from mmsasp.model.elimination import heuristic_width
from mmsasp.model.errors import InputError
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, SumQuery, groups, is_plain
from mmsasp.model.verdict import PUT_OFF, Found, GaveUp, Refuted
from mmsasp.oracles.cycle import CycleMethod
from mmsasp.oracles.tree import TreeMethod
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter
from mmsasp.runtime.method import Method, Reply, Steps
from mmsasp.runtime.race import Entry, Race
from mmsasp.structure.bounds import by_total
from mmsasp.structure.idle_agents import without_idle

_POLYNOMIAL = ("tree", "cycle")
_CHOOSY = ("cover", "peel", *_POLYNOMIAL)
_SOUND_FOR_RULES = ("prices", "asp")
"""No other method, and no shortcut, is given a question with rules or demands."""
_MOST_PRICED_GOODS, _MOST_PRICED_AGENTS = 62, 400
"""A set is one signed 64-bit number there, and its search recurses once per agent."""


class Setup(NamedTuple):
    """What the methods need to know. `rival` says that a partition search may want a core too."""

    choices: Choices
    jobs: int
    seed: int
    order: Sequence[int] | None
    rival: bool


class _Deferred:
    """Builds a method on first use, in its worker, so that a solver's import is paid only if it runs."""

    def __init__(self, kind: str, *arguments: object, called: str = "", needs: str = "") -> None:
        self.name, self._kind, self._arguments = called or kind, kind, arguments
        self.module = needs or f"mmsasp.oracles.{kind}"
        self._method: Method | None = None

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        if self._method is None:
            self._method = _class_of(self._kind)(*self._arguments)
        return (yield from self._method.steps(query, meter))


class _Fresh:
    """Answers each question with a new copy of a method that has answered none."""

    def __init__(self, method: Method) -> None:
        self.name, self._unused = method.name, method
        self.module = getattr(method, "module", type(method).__module__)

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        return deepcopy(self._unused).steps(query, meter)


def _class_of(kind: str) -> Any:
    return getattr(import_module(f"mmsasp.oracles.{kind}"), f"{kind.title()}Method")


def objection(method: str, query: Query) -> str | None:
    """Why a method cannot take a question; None if it can."""
    if not is_plain(query) and method not in ("auto", *_SOUND_FOR_RULES):
        return "it knows no rules on bundles, and no notions but thresholds"
    if query.restriction and method not in ("auto", *SOLVERS):
        return "it cannot keep a good from an agent, or for one"
    reason: str | None = _class_of(method).objection(query) if method in _CHOOSY else None
    return reason


class Portfolio:
    """A built-in oracle. Close it to end its processes."""

    def __init__(self, name: str, setup: Setup, check: Callable[[], None]) -> None:
        self.name, self.setup = name, setup
        self._race, self._resources = Race(setup.jobs, check), ExitStack()
        self._fresh = setup.choices.fresh_calls or setup.choices.solver_command is not None
        auto, rival = name == "auto", setup.rival and not self._fresh
        methods: list[Method] = [
            _Deferred("asp", setup.choices, 1 if auto else setup.jobs, setup.seed, rival or auto),
            _Deferred("sat", setup.choices, rival),
            _Deferred("treewidth", setup.order, tuning.RACING_TABLE_MEMORY if auto else _table_memory()),
            _Deferred("cover", setup.rival, needs="mmsasp.structure.candidates"),
            _Deferred("peel"),
            _Deferred("prices"),
            TreeMethod(),
            CycleMethod(),
        ]
        if setup.choices.solver_command:
            from tempfile import TemporaryDirectory

            folder = self._resources.enter_context(TemporaryDirectory(prefix="mmsasp-", ignore_cleanup_errors=True))
            methods = [_Deferred("outside", name, setup.choices, folder, called=name)]
        self._methods = {method.name: _Fresh(method) if self._fresh else method for method in methods}
        self._second = Finder(SecondSearch(setup.seed))
        self._asp_starts_at_once = False
        self._width: int | None = None
        self._wins: Counter[str] = Counter()
        self._last: tuple[Bundles, str] | None = None

    def ask(self, query: Query | SumQuery, rival: Finder | None = None, patience: float = inf) -> Reply:
        """`auto` may put a question off after `patience` of work."""
        own_encoding = self.setup.choices.encoding is not None  # it may tell agents apart
        is_crowded = isinstance(query, Query) and len(query.types) > max(tuning.CROWD, query.graph.size)
        if isinstance(query, Query) and is_crowded and is_plain(query) and not own_encoding:
            fewer, kept = without_idle(query)
            if 2 * len(kept) < len(query.types):
                verdict = self._ask(fewer, None, inf)
                if not isinstance(verdict, Found):
                    return verdict
                served = dict(zip(kept, verdict.witness))
                return replace(verdict, witness=[served.get(agent, []) for agent in range(len(query.types))])
        return self._ask(query, rival, patience)

    def _ask(self, query: Query | SumQuery, rival: Finder | None, patience: float) -> Reply:
        rival = None if self._fresh else rival
        if isinstance(query, Query) and not isinstance(known := self._at_a_glance(query), GaveUp):
            return known
        if self.name == "auto":
            verdict = self._pick(query, rival, patience)
        elif isinstance(query, Query) and (reason := objection(self.name, query)):
            verdict = GaveUp(f"{self.name} does not apply: {reason}", backend=self.name)
        else:
            cores = self.setup.jobs if self.name == "asp" else 1
            entry = Entry(self._methods[self.name], cores=cores, local=self.name in _POLYNOMIAL)
            verdict = self._race.run(query, [entry, *self._finders(query, rival)])
        if isinstance(verdict, Found) and isinstance(query, Query) and verdict.backend in SOLVERS:
            self._last = query.graph.absorb(verdict.witness), verdict.backend
        return verdict

    def is_polynomial(self, query: Query) -> bool:
        """Whether the question goes to a method so quick that searching first would not pay."""
        return any(self.name in ("auto", name) and not objection(name, query) for name in _POLYNOMIAL)

    def warm_up(self, query: Query) -> None:
        """Have `cover` import NumPy on a core that is idle, if it would race for this question."""
        if self.name == "auto" and self._race.jobs > 1 and _suits_cover(query):
            self._race.worker_for(self._methods["cover"])

    def use_cores(self, cores: int) -> None:
        self._race.jobs = cores

    def close(self) -> None:
        self._race.close()
        self._resources.close()

    def _at_a_glance(self, query: Query) -> Reply:
        """A solver need not run if its last model answers this question too, or if the values do not add up."""
        if self.setup.choices.encoding is None and not self._fresh and is_plain(query):
            if self._last and (bundles := rematch(query, self._last[0])):
                return Found(bundles, backend=self._last[1])
            if self.name in SOLVERS:
                return replace(by_total(query), backend=self.name)
        return GaveUp("it takes a solver")

    def _pick(self, query: Query | SumQuery, rival: Finder | None, patience: float) -> Reply:
        """Race each line-up in turn until one answers. If no exact method can, the search has a last long try."""
        for entries in self._line_ups(query):
            try:
                racing = list(map(self._favoured, [*entries, *self._finders(query, rival)]))
                verdict = self._race.run(query, racing, patience)
            except InputError as refusal:
                verdict = GaveUp(f"no method fits: {refusal}".partition(";")[0], backend=self.name)
            if verdict is PUT_OFF:
                self._asp_starts_at_once = True
                return verdict
            if not isinstance(verdict, GaveUp):
                self._wins[verdict.backend] += verdict.backend != "asp" or verdict.work > tuning.TELLING_WIN
                self._asp_starts_at_once |= verdict.backend == "asp" and isinstance(verdict, Refuted)
                return verdict
        if rival:
            last_try = self._race.run(query, [Entry(Finder(rival.advance, tuning.LAST_SEARCH), local=True)])
            if isinstance(last_try, Found):
                return last_try
        return verdict

    def _favoured(self, entry: Entry) -> Entry:
        """What has answered before is likely to answer again."""
        wins = min(self._wins[entry.method.name], tuning.MOST_WINS_COUNTED)
        return entry._replace(weight=entry.weight * 2**wins)

    def _line_ups(self, query: Query | SumQuery) -> Iterator[list[Entry]]:
        """The methods to race, and those to try next if all of them give up."""
        if isinstance(query, Query) and not is_plain(query):
            is_small = query.graph.size <= _MOST_PRICED_GOODS and len(query.types) <= _MOST_PRICED_AGENTS
            names = _SOUND_FOR_RULES if is_small and not query.rules.own else ["asp"]
            yield [Entry(self._methods[name]) for name in names]
            return
        if isinstance(query, Query) and not query.restriction:
            for name in _POLYNOMIAL:
                if not objection(name, query):
                    yield [Entry(self._methods[name], local=True)]
            if entries := list(self._contenders(query)):
                yield entries
                if entries[-1].method.name == "asp":
                    return
        yield [Entry(self._methods["asp"])]

    def _finders(self, query: Query | SumQuery, rival: Finder | None) -> Iterator[Entry]:
        if rival and isinstance(query, Query):
            weight = tuning.SEARCH_WEIGHT_BESIDE_ASP if self.name == "asp" else 1
            yield Entry(rival, weight, local=True, finder=True)
            if self.name == "auto" and self._race.jobs > 1 and len(groups(query)) == 1:
                yield Entry(self._second, tuning.SECOND_SEARCH_WEIGHT, tuning.SECOND_SEARCH_DELAY, finder=True)

    def _contenders(self, query: Query) -> Iterator[Entry]:
        """The exact methods that suit a question, weighted by how often each wins where it applies."""
        graph, methods = query.graph, self._methods
        if self._width is None:
            self._width = heuristic_width(graph, tuning.MOST_WIDTH_AND_TYPES - 1)
        if self._width + len(groups(query)) <= tuning.MOST_WIDTH_AND_TYPES:
            thin = self._width <= tuning.THIN_WIDTH
            yield Entry(methods["treewidth"], tuning.THIN_TABLES_WEIGHT if thin else tuning.WIDE_TABLES_WEIGHT)
        if _suits_cover(query):
            is_mixed = query.chores and not graph.complete and any(max(row, default=0) > 0 for row in query.weights)
            yield Entry(methods["cover"], tuning.MIXED_COVER_WEIGHT if is_mixed else tuning.COVER_WEIGHT, steady=True)
        if graph.size <= tuning.PRICES_RACING_GOODS and len(groups(query)) > 1 and len(query.types) <= graph.size:
            yield Entry(methods["prices"], delay=0 if self._wins["prices"] else tuning.PRICES_DELAY)
        if not objection("peel", query) and not graph.complete:
            yield Entry(
                methods["peel"],
                tuning.PEEL_WEIGHT,
                tuning.PEEL_DELAY * (len(query.types) > 3 and not self._wins["peel"]),
            )
        rules = ground_rules(graph, len(query.types), 0)
        if rules <= tuning.ASP_RACING_RULES:
            is_prompt = self._wins["asp"] or self._asp_starts_at_once
            delay = 0 if is_prompt else tuning.ASP_DELAY + tuning.ASP_DELAY_PER_RULE * rules
            yield Entry(methods["asp"], tuning.ASP_WEIGHT, delay, steady=self._wins["asp"] > 0)


def _suits_cover(query: Query) -> bool:
    return query.graph.size <= tuning.COVER_GOODS_PER_BUNDLE * len(query.types) and not objection("cover", query)


def _table_memory() -> int:
    return min(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 4, tuning.TABLE_MEMORY)
