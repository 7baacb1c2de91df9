"""The ASP oracle: clingo on the programs in encodings/, or on the user's own."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import clingo

from mmsasp.core import tuning
from mmsasp.core.choices import Choices
from mmsasp.core.errors import InputError, located, quote, require_choice
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Method, Setup, Steps
from mmsasp.core.query import Query, SumQuery, groups, may_idle
from mmsasp.core.verdict import Found, GaveUp, Refuted
from mmsasp.formats.facts.program import without_comments
from mmsasp.formats.facts.terms import STRING
from mmsasp.solvers import nearby
from mmsasp.solvers.solver import Solver
from mmsasp.translate.asp.programs import CONSTANTS, inline_includes
from mmsasp.translate.formulations.assign import Assign, assignment_program, distinct_twins, instance_of, own_facts
from mmsasp.translate.formulations.blocks import BlockFormulation
from mmsasp.translate.formulations.calls import standalone_program
from mmsasp.translate.formulations.formulation import formulate, restricting

MOST_CLINGO_THREADS = 8
ASSIGN_OPTIONS = ("--save-progress=1",)  # keeping the signs across backjumps finds roomy partitions far sooner

_DIVISION = clingo.Function("allocation")


class AspMethod(Solver):
    """Keeps the ground program, and what clingo has learnt from it, while the questions allow."""

    name = "asp"
    knows_rules = has_threads = True

    def __init__(self, choices: Choices, threads: int, seed: int, first_slice: int = 0) -> None:
        super().__init__(first_slice)
        defaults = [
            "--warn=none",
            f"--seed={seed % 2**31}",
            f"--parallel-mode={min(threads, MOST_CLINGO_THREADS)}",
        ]
        self._choices, self._options = choices, clingo_options(choices, defaults)
        self._assign_options = clingo_options(choices, [*defaults, *ASSIGN_OPTIONS])
        self._owners: list[list[int]] = []
        self._taken: list[int] = []
        self._control = self._new_control()
        # Slices are cut by a limit on conflicts, so a user's own limit rules them out.
        self._limited = self._control.configuration.solve.solve_limit != "umax,umax"  # type: ignore[union-attr]

    @classmethod
    def of(cls, setup: Setup) -> Method:
        choices, seed = setup.choices, setup.seed
        if nearby.looks_nearby(setup):
            solver, second = cls(choices, setup.jobs, seed), cls(replace(choices, formulation="assign"), 1, seed)
            return solver if solver._limited else nearby.Nearby(solver, second, seed)
        first_slice = tuning.FIRST_CONFLICTS if setup.rival or setup.racing else 0
        return cls(choices, 1 if setup.racing else setup.jobs, seed, first_slice)

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        if isinstance(query, SumQuery):
            self.plan, assumptions = Assign(), []
            self._ground(None, standalone_program(query, self.plan, self._choices))
        elif self._choices.encoding is not None:
            assumptions = self._prepare_own(query)
        else:
            assumptions = yield from self._prepare(query, meter)
        note = self.plan.note(self._choices)
        if meter.due(1000 + 250 * query.graph.size):
            yield
        control, budget, rounds, before = self._control, 0 if self._limited else self._slice(), 0, self.conflicts
        while True:
            if not self._limited:
                control.configuration.solve.solve_limit = str(budget or "umax")  # type: ignore[union-attr]
            with control.solve(assumptions, yield_=True) as handle:
                model = handle.model()
                bundles = None if model is None else self._bundles(query, model)
                unsatisfiable = model is None and handle.get().unsatisfiable
            rounds += 1
            statistics = control.statistics
            self.conflicts += int(statistics["solving"]["solvers"]["conflicts"])
            ground, conflicts = statistics["problem"]["lp"], self.conflicts - before
            size = {"atoms": int(ground["atoms"]), "rules": int(ground["rules"])}
            if bundles is not None:
                return Found(bundles, size=size, rounds=rounds, conflicts=conflicts, note=note)
            if unsatisfiable:
                return Refuted("clingo found no answer set", size=size, rounds=rounds, conflicts=conflicts, note=note)
            if not budget:
                reason = "reached its --solve-limit" if self._limited else "stopped without an answer"
                return GaveUp(reason, rounds=rounds, conflicts=conflicts)
            if meter.due(33 * budget):
                yield
            budget = min(int(budget * tuning.SLICE_GROWTH), 2**31)

    def _prepare(self, query: Query, meter: Meter) -> Pausing[list[int]]:
        """Ground a shipped program if the last one will not do, and return the question's assumptions."""
        choices = self._choices
        if query.restriction and not choices.fresh_calls:
            if key := self._new_key(query):
                self.plan = yield from formulate(query, "asp", choices, meter)
                self._ground(key, self.plan.asp(query, choices))
                self._find_literals(query)
            return self._restriction(query)
        self.plan = yield from formulate(query, "asp", choices, meter)
        has_one_level = len(groups(query)) == 1 and not query.demands
        if isinstance(self.plan, Assign) and has_one_level and not choices.fresh_calls:
            instance = replace(instance_of(query, groups(query).values()), thresholds={})
            if self._key != instance:
                self._ground(instance, assignment_program(instance, choices, "oracle.lp"))
            return self._level(query.thresholds[0], instance.layout()[0])
        if isinstance(self.plan, BlockFormulation) and not choices.fresh_calls:
            self._ground(None, self.plan.block_program(query, choices))
        else:
            self._ground(None, standalone_program(query, self.plan, choices))
        return []

    def _restriction(self, query: Query) -> list[int]:
        for agent, distinct in distinct_twins(query):
            self._control.assign_external(clingo.Function("_distinct", [_DIVISION, clingo.Number(agent + 1)]), distinct)
        self._control.assign_external(clingo.Function("untidy", [_DIVISION]), may_idle(query))
        facts, assumed = self._facts_and_assumptions(query)
        if facts:
            with self._control.backend() as backend:
                for literal in restricting(facts, self._owners, self._taken):
                    backend.add_rule([], [-literal])
        return restricting(assumed, self._owners, self._taken)

    def _level(self, threshold: int, bits: int) -> list[int]:
        """Assumptions that set the shortfall of oracle.lp's one level. A digit has so many `bits`."""
        atoms = self._control.symbolic_atoms
        highest = sum(atom.symbol.arguments[1].number for atom in atoms.by_signature("need", 2))
        for atom in atoms.by_signature("need_digit", 3):
            _, place, digit = atom.symbol.arguments
            highest += digit.number << bits * place.number
        short = {atom.symbol.arguments[1].number: atom.literal for atom in atoms.by_signature("short", 2)}
        if threshold > highest:  # above the average
            return [-atoms[clingo.Function("_active", [_DIVISION])].literal]  # type: ignore[union-attr]
        shortfall = min(highest - threshold, (1 << len(short)) - 1)  # the lowest level is one that any bundle meets
        return [literal if shortfall >> bit & 1 else -literal for bit, literal in short.items()]

    def _prepare_own(self, query: Query) -> list[int]:
        path = os.fspath(self._choices.encoding or "")
        self._control = ground_own(path, own_facts(query, Path(path)), self._assign_options)
        return []

    def _ground(self, key: object, text: str) -> None:
        """`key` tells a later question that the program will do for it too."""
        self._key, self._control = None, self._new_control()
        self._control.add("base", [], text)
        self._control.ground([("base", [])])
        self._key = key

    def _find_literals(self, query: Query) -> None:
        atoms = self._control.symbolic_atoms
        with self._control.backend() as backend:
            never = backend.add_atom()  # it stands for the atoms that the grounder has found to be false
        self._owners = [[never] * len(query.types) for _ in range(query.graph.size)]
        self._taken = [never] * query.graph.size
        for atom in atoms.by_signature("assign", 2):
            good, agent = atom.symbol.arguments
            self._owners[good.number - 1][agent.number - 1] = atom.literal or never
        for atom in atoms.by_signature("_taken", 2):
            self._taken[atom.symbol.arguments[1].number - 1] = atom.literal or never

    def _new_control(self) -> clingo.Control:
        options = self._assign_options if isinstance(self.plan, Assign) else self._options
        control = clingo.Control(options, logger=lambda *_: None)
        control.enable_cleanup = False  # it would drop atoms that later assumptions name
        return control

    def _bundles(self, query: Query | SumQuery, model: clingo.Model) -> Bundles:
        if isinstance(query, SumQuery):
            bundles: Bundles = [[] for _ in range(query.agents * len(query.weights))]
            for symbol in model.symbols(shown=True):
                if symbol.arguments:
                    kind, good, agent = (argument.number - 1 for argument in symbol.arguments)
                    bundles[kind * query.agents + agent].append(good)
            return bundles
        if isinstance(plan := self.plan, BlockFormulation) and not (query.restriction or self._choices.fresh_calls):
            node, shown = {name - 1: good for good, name in enumerate(plan.names)}, model.symbols(shown=True)
            heads, joins = ([owner_in(atom) for atom in shown if atom.name == name] for name in ("_head", "_joins"))
            return plan.bundles(query, [(node[g], k) for g, k in heads], [(node[g], node[h]) for g, h in joins])
        own = self._choices.encoding is not None
        bundles = [[] for _ in query.types]
        for symbol in model.symbols(atoms=own, shown=not own):
            if symbol.match("assign", 2):
                good, agent = owner_in(symbol)
                if not 0 <= agent < len(bundles):
                    raise InputError(f"{self._choices.encoding}: {symbol} names no agent of the instance")
                bundles[agent].append(good)
        return bundles


def ground_own(path: str, facts: str, options: Sequence[str]) -> clingo.Control:
    """A user's encoding, grounded. Raises InputError."""
    messages: list[str] = []
    control = clingo.Control(options, logger=lambda _, message: messages.append(message))
    try:
        if (text := _without_mark(path)) is None:
            control.load(path)
        else:
            control.add("base", [], text)
        control.add("base", [], facts)
        control.ground([("base", [])])
    except RuntimeError as error:
        raise InputError(" ".join("".join(messages).split()) or f"{path}: {error}") from None
    if ("assign", 2, True) not in control.symbolic_atoms.signatures:
        raise InputError(f"{path}: the encoding must derive assign(G,A), for good G going to agent A")
    return control


@cache
def _without_mark(path: str) -> str | None:
    """The program, if it opens with a byte-order mark. clingo's Python module crashes on characters outside ASCII."""
    text = inline_includes(Path(path))
    with located(path):
        if not text.isascii() and (stray := re.search(r"[^\x00-\x7f]", re.sub(STRING, "", without_comments(text)))):
            raise InputError(f"clingo does not know the character {quote(stray[0])}, except in a string or comment")
    return text if Path(path).read_bytes().startswith(codecs.BOM_UTF8) else None


def owner_in(assignment: clingo.Symbol) -> tuple[int, int]:
    """The good and the agent of assign(G,A), from 0; or -1 for a term that is no number."""
    good, agent = (term.number if term.type == clingo.SymbolType.Number else 0 for term in assignment.arguments)
    return good - 1, agent - 1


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
