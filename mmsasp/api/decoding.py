"""`decode`: a solver's output for an encoded question, as a checked allocation in the user's names."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from os import PathLike
from typing import Any, Literal

from mmsasp.api.problem import Problem
from mmsasp.checking.notions import check_notions, check_own_notions, check_wishes
from mmsasp.checking.results import check_bundles
from mmsasp.core.errors import InputError, VerificationError, quote
from mmsasp.core.exact import show
from mmsasp.core.graph import Bundles
from mmsasp.core.notions import Require
from mmsasp.core.numbering import Good
from mmsasp.core.query import Query
from mmsasp.core.result import Allocation
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats import solver_output
from mmsasp.formats.facts.instance import name_of
from mmsasp.formats.facts.terms import Function, Term
from mmsasp.translate.cnf.objective import average


@dataclass(frozen=True)
class Decoded:
    """What `decode` returns: a solver's answer, in the scenario's own names.

    - `status`: "found", "none" (on the solver's word), "shares" (partitions only) or "unknown".
    - `allocation`, `values`: with "found", each agent's goods, checked, and what they are worth to her.
    - `partitions`, `shares`: from an optimisation, each type's partition and the value of its worst bundle.
    - `optimal`: whether the solver says that those values are optimal. Otherwise they are only lower bounds.
    """

    status: Literal["found", "none", "shares", "unknown"]
    allocation: Allocation | None = None
    values: dict[str, Fraction] = field(default_factory=dict)
    partitions: dict[str, list[list[Good]]] = field(default_factory=dict)
    shares: dict[str, Fraction] = field(default_factory=dict)
    optimal: bool = False


def decode(
    scenario: Scenario,
    output: str,
    *,
    share_of: str | None = None,
    threshold: Any = None,
    thresholds: Sequence[Any] | Mapping[str, Any] | None = None,
    require: Require | None = None,
    parts: int | None = None,
    rules: str | PathLike[str] | None = None,
) -> Decoded:
    """Read the best or last model in `output`, a solver's text. Raises VerificationError if it is no allocation.

    The output does not say what was asked. Repeat the question of `encode` to have its thresholds, notions and rules
    checked too. `parts` must be repeated.
    """
    return answer_to(Problem.of(scenario, require, None, parts, rules, share_of, threshold, thresholds), output)


def answer_to(problem: Problem, output: str) -> Decoded:
    problem.check_goal("file")
    scenario, found = problem.scenario, solver_output.read(output)
    if found.verdict == "no" and found.atoms is None and found.literals is None:  # else an enumeration has ended
        return Decoded("none")
    if found.literals is not None:
        has_optimised = found.cost is not None or found.verdict == "optimal"
        if has_optimised and problem.share_of is not None and not problem.thresholds:
            optimum = found.cost if found.verdict == "optimal" else None
            return _share(problem, problem.share_of, _from_literals(problem, found.literals), optimum)
        return _allocated(problem, _from_literals(problem, found.literals))
    if found.atoms is None:
        if found.verdict != "unknown":
            raise InputError("the solver says satisfiable, but printed no model")
        return Decoded("unknown")
    model = _Model(scenario, found.atoms)
    stated = next((atom.arguments[0] for atom in found.atoms if atom.signature == "share_parts/1"), None)
    is_about_shares = model.has("sought/2")
    if (stated is not None or is_about_shares) and (stated or len(scenario.agents)) != problem.parts:
        raise InputError(
            f"this output is about shares of {stated or len(scenario.agents)} bundles; say so with --parts"
        )
    if not is_about_shares:
        if model.has("part/3") and not model.has("assign/2"):  # it answers a question that `encode` does not ask
            return Decoded("unknown")
        if found.atoms and not model.has("numbered/0") and not model.has("assign/2"):
            raise InputError("the model shows no atom assign/2")
        return _allocated(problem, model.bundles(len(problem.holders), "assign"))
    partitions, shares = {}, {}
    for key, bundles in model.partitions(problem.parts).items():
        partitions[key] = _checked(problem, bundles, f"the partition of {quote(key)}")
        shares[key] = min(scenario.value(key, bundle) for bundle in partitions[key])
    if found.verdict != "optimal" or not model.has("found/0"):
        status: Any = "unknown" if found.verdict != "optimal" else "none" if model.has("none/0") else "shares"
        return Decoded(status, None, {}, partitions, shares, found.verdict == "optimal")
    thresholds = {key: max(share, problem.thresholds.get(key, share)) for key, share in shares.items()}
    whole = replace(problem, share_of=None, thresholds=thresholds)
    decoded = _allocated(whole, model.bundles(len(scenario.agents), "assign"))
    return Decoded("found", decoded.allocation, decoded.values, partitions, shares, True)


def _share(problem: Problem, key: str, bundles: Bundles, optimum: int | None) -> Decoded:
    """Any partition bounds the share from below. It is the share if it has the cost that the solver calls optimal."""
    partition = _checked(problem, bundles, f"the partition of {quote(key)}")
    worst = min(problem.scenario.value(key, bundle) for bundle in partition)
    if optimum is None:
        return Decoded("unknown", None, {}, {key: partition}, {key: worst})
    valuation = numbered(problem.scenario).valuation(key)
    claimed = (average(valuation.weights, problem.parts) - optimum) * valuation.unit
    if worst != claimed:
        raise VerificationError(
            f"the solver's optimal cost {show(optimum)} stands for a share of {show(claimed)}, but its worst bundle is"
            f" worth {show(worst)} to {quote(key)}; are --share-of and --parts those of the file?"
        )
    return Decoded("shares", None, {}, {key: partition}, {key: worst}, True)


def _from_literals(problem: Problem, literals: set[int]) -> Bundles:
    agents, goods = len(problem.holders), range(len(problem.scenario.goods))
    if any(v not in literals and -v not in literals for v in range(1, agents * len(goods) + 1)):
        raise InputError("the model leaves some variables out; it is cut short, or belongs to another scenario")
    return [[good for good in goods if good * agents + agent + 1 in literals] for agent in range(agents)]


def _checked(problem: Problem, bundles: Bundles, place: str) -> list[list[Good]]:
    scenario = problem.scenario
    named = [[scenario.goods[good] for good in sorted(bundle)] for bundle in bundles]
    check_bundles(scenario, named, place, len(named))
    for rule in problem.rules:
        if fault := rule.fault(Query(numbered(scenario).graph, (), (), ()), bundles):
            raise VerificationError(f"{place}: {fault}")
    return named


def _allocated(problem: Problem, bundles: Bundles) -> Decoded:
    scenario, values = problem.scenario, {}
    allocation = dict(zip(problem.holders, _checked(problem, bundles, "the model")))
    if problem.share_of is None:
        check_wishes(scenario, allocation, "the model")
        check_notions(scenario, allocation, problem.notions)
        check_own_notions(scenario, allocation, problem.own_texts["notion_files"])
    for agent in allocation:
        key = numbered(scenario).key_of[agent] if problem.share_of is None else problem.share_of
        values[agent] = scenario.value(key, allocation[agent])
        if key in problem.thresholds and values[agent] < problem.thresholds[key]:
            threshold = show(problem.thresholds[key])
            raise VerificationError(f"the model: {quote(agent)} gets {show(values[agent])}, less than {threshold}")
    return Decoded("found", allocation, values)


class _Model:
    """An answer set. Its goods and agents go by their names, if they all have one and `numbered` is not shown."""

    def __init__(self, scenario: Scenario, atoms: list[Function]) -> None:
        self._scenario, self._atoms = scenario, list(dict.fromkeys(atoms))  # two #show statements may print one atom
        self._agents = {agent: index for index, agent in enumerate(scenario.agents)}
        pairs = [atom.arguments for atom in atoms if atom.signature == "assign/2"]
        are_named = all(name_of(good) in numbered(scenario).index and self._is_named(agent) for good, agent in pairs)
        are_numbers = all(isinstance(term, int) for pair in pairs for term in pair)
        self._numbered = self.has("numbered/0") or (are_numbers and not are_named)

    def has(self, signature: str) -> bool:
        return any(atom.signature == signature for atom in self._atoms)

    def _is_named(self, agent: Term) -> bool:
        return str(name_of(agent)) in self._agents or self.has("share_parts/1")

    def bundles(self, count: int, name: str, *lead: Term) -> Bundles:
        scenario = self._scenario
        bundles: Bundles = [[] for _ in range(count)]
        for atom in self._atoms:
            if atom.name == name and len(atom.arguments) == len(lead) + 2 and atom.arguments[:-2] == lead:
                good, agent = map(name_of, atom.arguments[-2:])
                if self._numbered:
                    g, a = (number - 1 if isinstance(number, int) else -1 for number in (good, agent))
                else:
                    g, a = numbered(scenario).index.get(good, -1), self._holder(agent, count)
                if not (0 <= g < len(scenario.goods) and 0 <= a < len(bundles)):
                    raise VerificationError(f"the model: {atom} names a good or an agent that the scenario lacks")
                bundles[a].append(g)
        return bundles

    def _holder(self, agent: str | int, count: int) -> int:
        """With share_parts/1, the bundles of a partition go by their numbers."""
        if count != len(self._agents):
            return agent - 1 if isinstance(agent, int) else -1
        return self._agents.get(str(agent), -1)

    def partitions(self, parts: int) -> dict[str, Bundles]:
        """A partition for each key of `agents` whose type was sought."""
        scenario, found = self._scenario, {}
        numbering = numbered(scenario)
        for atom in self._atoms:
            if atom.name == "sought" and len(atom.arguments) == 2:
                kind, agent = atom.arguments
                number = (
                    agent - 1
                    if self._numbered and isinstance(agent, int)
                    else self._agents.get(str(name_of(agent)), -1)
                )
                if not 0 <= number < len(scenario.agents):
                    raise VerificationError(f"the model: {atom} names an agent that the scenario lacks")
                found[numbering.type_of[numbering.key_of[scenario.agents[number]]]] = self.bundles(parts, "part", kind)
        return {key: found[kind] for key, kind in numbering.type_of.items() if kind in found}
