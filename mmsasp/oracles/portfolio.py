"""The oracles that a user can name, as line-ups of methods. `auto` picks its line-up by each question's structure."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from importlib import import_module

from mmsasp.asp.size import ground_rules
from mmsasp.choices import Choices
from mmsasp.elimination import heuristic_width
from mmsasp.errors import InputError
from mmsasp.graph import Bundles
from mmsasp.oracles.cycle import CycleMethod
from mmsasp.oracles.finder import Finder, SecondSearch
from mmsasp.oracles.method import Method, Steps
from mmsasp.oracles.race import Entry, Race
from mmsasp.oracles.tree import TreeMethod
from mmsasp.query import Answer, Query, SumQuery, groups
from mmsasp.search.matching import rematch

ORACLES = ("auto", "asp", "sat", "treewidth")
_WIDEST = 5
_RACING_MEMORY = 400 * 2**20
_RACING_RULES = 1_000_000
_LAST_TRY = 60_000
"""Ticks."""


@dataclass(frozen=True)
class Setup:
    """What the methods need to know. `rival` says that a partition search may want a core too."""

    choices: Choices
    jobs: int
    seed: int
    order: Sequence[int] | None
    rival: bool


class _Deferred:
    """Builds a method on first use, in its worker, so that a solver's import is paid only if it runs."""

    def __init__(self, name: str, *arguments: object) -> None:
        self.name, self.module, self._arguments = name, f"mmsasp.oracles.{name}", arguments
        self._method: Method | None = None

    def steps(self, query: Query | SumQuery) -> Steps:
        if self._method is None:
            self._method = getattr(import_module(self.module), f"{self.name.title()}Method")(*self._arguments)
        return (yield from self._method.steps(query))


class Portfolio:
    """A built-in oracle. Close it to end its processes."""

    def __init__(self, name: str, setup: Setup, check: Callable[[], None]) -> None:
        self.name, self._setup = name, setup
        self._race = Race(setup.jobs, check)
        threads = 1 if name == "auto" else setup.jobs
        self._asp = _Deferred("asp", setup.choices, threads, setup.seed, setup.rival or name == "auto")
        self._sat = _Deferred("sat", setup.choices, setup.rival)
        self._treewidth = _Deferred("treewidth", setup.order, _RACING_MEMORY if name == "auto" else _table_memory())
        self._tree, self._cycle = TreeMethod(), CycleMethod()
        self._second = Finder(SecondSearch(setup.seed))
        self._listing: tuple[Method, Method] | None = None
        self._width: int | None = None
        self._wins: Counter[str] = Counter()
        self._last: tuple[Bundles, str] | None = None

    def ask(self, query: Query | SumQuery, rival: Finder | None = None) -> Answer:
        if isinstance(query, Query) and (known := self._at_a_glance(query)):
            return known
        if self.name == "auto":
            answer = self._pick(query, rival)
        else:
            method = {"asp": self._asp, "sat": self._sat, "treewidth": self._treewidth}[self.name]
            cores = self._setup.jobs if self.name == "asp" else 1
            answer = self._race.run(query, [Entry(method, cores=cores), *self._finders(query, rival)])
        if answer.possible and answer.bundles and isinstance(query, Query) and answer.backend in ("asp", "sat"):
            self._last = query.graph.absorb(answer.bundles), answer.backend
        return answer

    def is_polynomial(self, query: Query) -> bool:
        """Whether the question goes to a method so quick that searching first would not pay."""
        return self.name == "auto" and (TreeMethod.applies(query) or CycleMethod.applies(query))

    def close(self) -> None:
        self._race.close()

    def _at_a_glance(self, query: Query) -> Answer | None:
        """A solver need not run if its last model answers this question too, or if the values do not add up."""
        if self._setup.choices.encoding is not None or self.name == "treewidth":
            return None
        if self._last and (bundles := rematch(query, self._last[0])):
            return Answer(True, bundles, backend=self._last[1])
        overdrawn = len(set(query.types)) == 1 and sum(query.thresholds) > sum(query.weights[query.types[0]])
        if overdrawn and self.name != "auto":
            return Answer(False, backend=self.name)
        return None

    def _pick(self, query: Query | SumQuery, rival: Finder | None) -> Answer:
        """Race each line-up in turn until one answers. If no exact method can, the search has a last long try."""
        for entries in self._line_ups(query):
            # What has answered before is likely to answer again.
            entries = [*entries, *self._finders(query, rival)]
            entries = [replace(e, weight=e.weight * (1 + min(self._wins[e.method.name], 2))) for e in entries]
            try:
                answer = self._race.run(query, entries)
            except InputError as refusal:
                answer = Answer(None, reason=f"no method fits: {refusal}".partition(";")[0], backend=self.name)
            if answer.possible is not None:
                self._wins[answer.backend] += 1
                return answer
        found = rival and self._race.run(query, [Entry(Finder(rival.advance, _LAST_TRY), local=True)])
        return found if found and found.possible else answer

    def _line_ups(self, query: Query | SumQuery) -> Iterator[list[Entry]]:
        """The methods to race, and those to try next if all of them decline."""
        if isinstance(query, Query) and not query.restriction:
            yield from ([Entry(method, local=True)] for method in (self._tree, self._cycle) if method.applies(query))
            entries = list(self._contenders(query))
            if entries:
                yield entries
                if entries[-1].method is self._asp:
                    return
        yield [Entry(self._asp)]

    def _finders(self, query: Query | SumQuery, rival: Finder | None) -> Iterator[Entry]:
        if rival and isinstance(query, Query):
            yield Entry(rival, weight=0.3 if self.name == "asp" else 1, local=True, finder=True)
            if self.name == "auto" and self._setup.jobs > 1 and len(groups(query)) == 1:
                yield Entry(self._second, weight=0.5, delay=300, finder=True)

    def _contenders(self, query: Query) -> Iterator[Entry]:
        """The exact methods that suit a question, weighted by how often each wins where it applies."""
        from mmsasp.oracles.cover import CoverMethod
        from mmsasp.oracles.peel import PeelMethod

        graph = query.graph
        if self._width is None:
            self._width = heuristic_width(graph, _WIDEST)
        if self._width + len(groups(query)) <= _WIDEST + 1:
            yield Entry(self._treewidth, weight=4 if self._width <= 3 else 0.5)
        cover, peel = self._listing = self._listing or (CoverMethod(), PeelMethod())
        if CoverMethod.applies(query):
            yield Entry(cover, weight=2)
        if PeelMethod.applies(query):
            yield Entry(peel)
        rules = ground_rules(graph, len(query.types), 0)
        if rules <= _RACING_RULES:
            yield Entry(self._asp, weight=0.7, delay=0 if self._wins["asp"] else 50 + rules / 500)


def _table_memory() -> int:
    return min(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") // 4, 4 * 2**30)
