"""A built-in oracle: it keeps its method in a worker process, and answers at a glance where it can."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from copy import deepcopy
from dataclasses import replace
from math import inf

from mmsasp.core import parts
from mmsasp.core.choices import SOLVERS
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter
from mmsasp.core.method import Exact, Method, Reply, Setup, Steps
from mmsasp.core.query import Query, SumQuery, is_plain
from mmsasp.core.race import Entry, Race
from mmsasp.core.verdict import Found, GaveUp
from mmsasp.structure.bounds import by_total
from mmsasp.structure.kernel import without_idle
from mmsasp.structure.matching import rematch

_CROWD = 12
"""Among more agents, those who may as well go empty are left out of a question."""
_SEARCH_WEIGHT_BESIDE_THREADS = 0.3
"""clingo takes all cores for its turn."""


class Deferred:
    """Builds a method on first use, in its worker, so that a solver's import is paid only if it runs."""

    def __init__(self, name: str, reference: str, setup: Setup, needs: str = "") -> None:
        self.name, self._reference, self._setup = name, reference, setup
        self.module = needs or reference.partition(":")[0]
        self._method: Method | None = None

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        if self._method is None:
            self._method = parts.built_in(self._reference).of(self._setup)
        return (yield from self._method.steps(query, meter))


class _Fresh:
    """Answers each question with a new copy of a method that has answered none."""

    def __init__(self, method: Method) -> None:
        self.name, self._unused = method.name, method
        self.module = getattr(method, "module", type(method).__module__)

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        return deepcopy(self._unused).steps(query, meter)


class Host:
    """An oracle that is one exact method, of this `kind`. Close it to end its processes."""

    def __init__(self, kind: type[Exact], setup: Setup, check: Callable[[], None]) -> None:
        choices = setup.choices
        self.name, self.kind, self.setup = kind.name, kind, setup
        self.culprit = " ".join(choices.solver_command or ()) or (choices.encoding and str(choices.encoding)) or None
        self._race, self._resources = Race(setup.jobs, check), ExitStack()
        self._is_fresh = choices.fresh_calls or choices.solver_command is not None
        self._methods: dict[str, Method] = {}
        self._last: tuple[Bundles, str] | None = None

    def objection(self, query: Query) -> str | None:
        return self.kind.objection(query)

    def is_polynomial(self, query: Query) -> bool:
        """Whether the question goes to a method so quick that searching first would not pay."""
        return self.kind.is_polynomial and not self.objection(query)

    def reply(self, query: Query | SumQuery, rival: Method | None = None, patience: float = inf) -> Reply:
        """`rival` is a partition search to race with. `auto` may postpone a question after `patience` of work."""
        own_encoding = self.setup.choices.encoding is not None  # it may tell agents apart
        is_crowded = isinstance(query, Query) and len(query.types) > max(_CROWD, query.graph.size)
        if isinstance(query, Query) and is_crowded and is_plain(query) and not own_encoding:
            fewer, kept = without_idle(query)
            if 2 * len(kept) < len(query.types):
                verdict = self._reply(fewer, None, inf)
                if not isinstance(verdict, Found):
                    return verdict
                served = dict(zip(kept, verdict.witness))
                return replace(verdict, witness=[served.get(agent, []) for agent in range(len(query.types))])
        return self._reply(query, rival, patience)

    def close(self) -> None:
        self._race.close()
        self._resources.close()

    def _reply(self, query: Query | SumQuery, rival: Method | None, patience: float) -> Reply:
        if isinstance(query, Query) and not isinstance(known := self._at_a_glance(query), GaveUp):
            return known
        verdict = self._run(query, None if self._is_fresh else rival, patience)
        if isinstance(verdict, Found) and isinstance(query, Query) and verdict.backend in SOLVERS:
            self._last = query.graph.absorb(verdict.witness), verdict.backend
        return verdict

    def _at_a_glance(self, query: Query) -> Reply:
        """A solver need not run if its last model answers this question too, or if the values do not add up."""
        if self.setup.choices.encoding is None and not self._is_fresh and is_plain(query):
            if self._last and (bundles := rematch(query, self._last[0])):
                return Found(bundles, backend=self._last[1])
            if self.name in SOLVERS:
                return replace(by_total(query), backend=self.name)
        return GaveUp("it takes a solver")

    def _run(self, query: Query | SumQuery, rival: Method | None, patience: float) -> Reply:
        if isinstance(query, Query) and (reason := self.objection(query)):
            return GaveUp(f"{self.name} does not apply: {reason}", backend=self.name)
        cores = self.setup.jobs if self.kind.has_threads else 1
        entry = Entry(self._method(self.name), cores=cores, local=self.kind.is_polynomial)
        return self._race.run(query, [entry, *self._finders(query, rival)])

    def _finders(self, query: Query | SumQuery, rival: Method | None) -> Iterator[Entry]:
        if rival and isinstance(query, Query):
            yield Entry(rival, _SEARCH_WEIGHT_BESIDE_THREADS if self.kind.has_threads else 1, local=True, finder=True)

    def _method(self, name: str) -> Method:
        if name not in self._methods:
            method = self._new_method(name)
            self._methods[name] = _Fresh(method) if self._is_fresh else method
        return self._methods[name]

    def _new_method(self, name: str) -> Method:
        setup = self.setup._replace(rival=self.setup.rival and not self._is_fresh)
        if not setup.choices.solver_command:
            return Deferred(name, parts.METHODS[name], setup)
        from tempfile import TemporaryDirectory

        from mmsasp.solvers.outside import OutsideMethod

        folder = self._resources.enter_context(TemporaryDirectory(prefix="mmsasp-", ignore_cleanup_errors=True))
        return OutsideMethod(name, setup.choices, folder)
