"""The ASP oracle: clingo on the programs in encodings/, or on the user's own."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import clingo

from mmsasp.asp.facts import Instance
from mmsasp.asp.programs import CONSTANTS, program
from mmsasp.asp.size import check_size
from mmsasp.model.choices import Choices
from mmsasp.model.errors import InputError, located, require_choice
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, SumQuery, groups, may_idle, restriction_classes
from mmsasp.model.verdict import Found, GaveUp, Refuted
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter
from mmsasp.runtime.method import Steps

_WORLD = clingo.Function("allocation")


class AspMethod:
    """Keeps the ground program, and what clingo has learnt from it, while the questions allow."""

    name = "asp"

    def __init__(self, choices: Choices, threads: int, seed: int, sliced: bool) -> None:
        defaults = [
            "--warn=none",
            f"--seed={seed % 2**31}",
            f"--parallel-mode={min(threads, tuning.MOST_CLINGO_THREADS)}",
        ]
        self._choices, self._options = choices, clingo_options(choices, defaults)
        self._key: object = None
        self._owners: list[list[int]] = []
        self._taken: list[int] = []
        self._messages: list[str] = []
        self._control = self._new_control()
        # Slices are cut by a limit on conflicts, so a user's own limit rules them out.
        self._limited = self._control.configuration.solve.solve_limit != "umax,umax"  # type: ignore[union-attr]
        self._sliced = sliced and not self._limited

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        if isinstance(query, SumQuery):
            assumptions = self._prepare_sum(query)
        elif self._choices.encoding is not None:
            assumptions = self._prepare_own(query)
        else:
            assumptions = self._prepare(query)
        if meter.due(1000 + 250 * query.graph.size):
            yield
        control, budget, rounds, conflicts = self._control, tuning.FIRST_CONFLICTS, 0, 0
        while True:
            if self._sliced:
                control.configuration.solve.solve_limit = str(budget)  # type: ignore[union-attr]
            with control.solve(assumptions, yield_=True) as handle:
                model = handle.model()
                bundles = None if model is None else self._bundles(query, model)
                unsatisfiable = model is None and handle.get().unsatisfiable
            rounds += 1
            conflicts += int(control.statistics["solving"]["solvers"]["conflicts"])
            ground = control.statistics["problem"]["lp"]
            size = {"atoms": int(ground["atoms"]), "rules": int(ground["rules"])}
            if bundles is not None:
                return Found(bundles, size=size, rounds=rounds, conflicts=conflicts)
            if unsatisfiable:
                return Refuted("clingo found no answer set", size=size, rounds=rounds, conflicts=conflicts)
            if not self._sliced:
                reason = "reached its --solve-limit" if self._limited else "stopped without an answer"
                return GaveUp(reason, rounds=rounds, conflicts=conflicts)
            if meter.due(33 * budget):
                yield
            budget = min(int(budget * tuning.SLICE_GROWTH), 2**31)

    def _prepare(self, query: Query) -> list[int]:
        """Ground a shipped program if the last one will not do, and return the question's assumptions."""
        instance = _instance(query, groups(query).values())
        if len(instance.weights) == 1 and not query.restriction:
            self._ground(replace(instance, thresholds={}), "oracle.lp")
            return self._level(instance.thresholds[0])
        if not query.restriction:
            self._ground(instance, "decide.lp")
            return []
        self._ground(instance, "decide.lp", "parts/restriction.lp")
        classes = restriction_classes(query)
        for agents in groups(query).values():
            for first, second in pairwise(agents):
                switch = clingo.Function("distinct", [_WORLD, clingo.Number(second + 1)])
                self._control.assign_external(switch, classes[first] != classes[second])
        self._control.assign_external(clingo.Function("untidy", [_WORLD]), may_idle(query))
        assumptions = []
        for good, allowed in query.restriction.items():
            assumptions += [-owner for agent, owner in enumerate(self._owners[good]) if agent not in allowed]
            if None not in allowed:
                assumptions.append(self._taken[good])
        return assumptions

    def _level(self, threshold: int) -> list[int]:
        """Assumptions that set the bits of oracle.lp's one level."""
        atoms = self._control.symbolic_atoms
        # With very many goods the program splits even plain values into digits, so only it knows the layout.
        (bits,) = (atom.symbol.arguments[0].number for atom in atoms.by_signature("layout", 2))
        (need,) = (atom.symbol.arguments for atom in atoms.by_signature("need", 3))
        level = max(0, threshold - (need[2].number << bits * need[1].number))
        raised = {atom.symbol.arguments[1].number: atom.literal for atom in atoms.by_signature("raised", 2)}
        if level >> len(raised):  # above the average
            return [raised[0], -raised[0]]
        return [literal if level >> bit & 1 else -literal for bit, literal in raised.items()]

    def _prepare_sum(self, query: SumQuery) -> list[int]:
        types = [0] * query.agents
        instance = Instance(query.graph, query.weights, types, query.chores, {"sum": query.total})
        check_size(query.graph, query.agents * len(query.weights), instance.layout()[1])
        # total.lp reads only the number of agents, so the types are declared apart from them.
        self._ground(instance, "total.lp", more=f"type(1..{len(query.weights)}).")
        return []

    def _prepare_own(self, query: Query) -> list[int]:
        """Agents whom the restriction tells apart get types of their own, so the user's symmetry breaking is safe."""
        alike: dict[object, list[int]] = {}
        for agent, kind in enumerate(zip(query.types, query.thresholds, restriction_classes(query))):
            alike.setdefault(kind, []).append(agent)
        lines = list(_instance(query, alike.values()).lines())
        for good, allowed in query.restriction.items():
            lines += [f":- assign({good + 1},{a + 1})." for a in range(len(query.types)) if a not in allowed]
            if None not in allowed:
                lines.append(f":- not assign({good + 1},_).")
        self._control = control = self._new_control()
        path = os.fspath(self._choices.encoding or "")
        try:
            control.load(path)
            control.add("base", [], "\n".join(lines))
            control.ground([("base", [])])
        except RuntimeError as error:
            raise InputError(self._explain(error, path)) from None
        if ("assign", 2, True) not in control.symbolic_atoms.signatures:
            raise InputError(f"{path}: the encoding must derive assign(G,A), for good G going to agent A")
        return []

    def _ground(self, instance: Instance, *names: str, more: str = "") -> None:
        if self._key == (instance, names):
            return
        check_size(instance.graph, len(instance.types), instance.layout()[1])
        self._key, self._control = None, self._new_control()
        text = "\n".join([*instance.lines(), more, *(program(name, self._choices) for name in names)])
        self._control.add("base", [], text)
        self._control.ground([("base", [])])
        self._key = instance, names
        if len(names) > 1:
            atoms = self._control.symbolic_atoms
            self._owners = [[0] * len(instance.types) for _ in range(instance.graph.size)]
            self._taken = [0] * instance.graph.size
            for atom in atoms.by_signature("assign", 2):
                good, agent = atom.symbol.arguments
                self._owners[good.number - 1][agent.number - 1] = atom.literal
            for atom in atoms.by_signature("taken", 2):
                self._taken[atom.symbol.arguments[1].number - 1] = atom.literal

    def _new_control(self) -> clingo.Control:
        self._messages.clear()
        control = clingo.Control(self._options, logger=lambda _, message: self._messages.append(message))
        control.enable_cleanup = False  # it would drop atoms that later assumptions name
        return control

    def _explain(self, error: RuntimeError, place: str) -> str:
        return " ".join("".join(self._messages).split()) or f"{place}: {error}"

    def _bundles(self, query: Query | SumQuery, model: clingo.Model) -> Bundles:
        if isinstance(query, SumQuery):
            bundles: Bundles = [[] for _ in range(query.agents * len(query.weights))]
            for symbol in model.symbols(shown=True):
                kind, good, agent = (argument.number - 1 for argument in symbol.arguments)
                bundles[kind * query.agents + agent].append(good)
            return bundles
        own = self._choices.encoding is not None
        bundles = [[] for _ in query.types]
        for symbol in model.symbols(atoms=own, shown=not own):
            if not own or symbol.match("assign", 2):
                good, agent = (a.number if a.type == clingo.SymbolType.Number else 0 for a in symbol.arguments)
                if not 0 < agent <= len(bundles):
                    raise InputError(f"{self._choices.encoding}: {symbol} names no agent of the instance")
                bundles[agent - 1].append(good - 1)
        return bundles


def clingo_options(choices: Choices, defaults: Iterable[str] = ()) -> list[str]:
    """The user's options, and those of `defaults` that she has not set herself. Raises InputError for a bad one."""
    options, messages = list(choices.clingo_options), []
    try:
        control = clingo.Control(options, logger=lambda _, message: messages.append(message))
    except RuntimeError as error:
        raise InputError(f"clingo options: {' '.join(''.join(messages).split()) or error}") from None
    if choices.encoding is None:
        for constant, known in CONSTANTS.items():
            if (given := control.get_const(constant)) is not None:
                with located("clingo options"):
                    require_choice(constant, str(given), known)
    for default in defaults:
        with suppress(RuntimeError):  # clingo refuses a repeated option, however it is spelt
            clingo.Control([*options, default], logger=lambda *_: None)
            options.append(default)
    return options


def _instance(query: Query, classes: Iterable[list[int]]) -> Instance:
    """The query's instance, with an ASP type for each class of interchangeable agents."""
    types, weights = [0] * len(query.types), []
    thresholds: dict[int | str, int] = {}
    for kind, agents in enumerate(classes):
        weights.append(query.weights[query.types[agents[0]]])
        thresholds[kind] = query.thresholds[agents[0]]
        for agent in agents:
            types[agent] = kind
    return Instance(query.graph, weights, types, query.chores, thresholds)
