"""What a user asks, in her own names, checked before any work starts. In numbers, each step of it is a `Query`."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from os import PathLike, fspath
from typing import Any

from mmsasp.checking.results import statements_of
from mmsasp.core import exact, limits
from mmsasp.core import parts as registry
from mmsasp.core.constraint import Constraint
from mmsasp.core.errors import InputError, integer, located, quote, require_choice
from mmsasp.core.notions import OBJECTIVES, Require, described, floors, is_file, notions_of, with_article
from mmsasp.core.query import Query
from mmsasp.core.rules import Wishes
from mmsasp.core.scenario import Scenario, constraints_of, numbered
from mmsasp.formats.files import Source, name_of, reading


@dataclass(frozen=True)
class Problem:
    """Of the allocations with all `notions`, one that is best by the `objective`. A share has `parts` bundles.

    `thresholds` may stand in for the shares. It has one for each key of `counts`, or just one for the key `share_of`.
    """

    scenario: Scenario
    notions: tuple[str, ...]
    objective: str | None
    parts: int
    share_of: str | None
    thresholds: Mapping[str, exact.Exact]
    rules: tuple[Constraint, ...]
    """The scenario's, and those in `rules_file`."""
    rules_file: str | None
    constraints: tuple[Constraint, ...]
    """The notions that are constraints."""

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        require: Require | None = None,
        maximize: str | None = None,
        parts: int | None = None,
        rules: Source | None = None,
        share_of: str | None = None,
        threshold: Any = None,
        thresholds: Any = None,
    ) -> Problem:
        """From the arguments of the public functions. Raises InputError."""
        if not isinstance(scenario, Scenario):
            raise InputError(f"expected a Scenario, not {quote(scenario)}; mmsasp.load reads one from a file")
        if require is not None and share_of is not None:
            raise InputError("--require is about the allocation, so it does not go with --share-of")
        notions = notions_of(require if require is not None else "mms" if thresholds is None else "any")
        if thresholds is not None and ("mms" in notions or parts is not None):
            raise InputError("--thresholds stand in for the shares, so they go with neither mms nor --parts")
        if maximize is not None:
            require_choice("objective", maximize, OBJECTIVES)
        if maximize == "nash" and any(weight < 0 for kind in numbered(scenario).types for weight in kind.weights):
            raise InputError("Nash welfare is for goods, and some values are negative")
        parts = len(scenario.agents) if parts is None else _parts(scenario, notions, parts)
        share_of, given = _thresholds(scenario, share_of, threshold, thresholds)
        on_bundles, rules_file = _rules(scenario, rules, parts), None if rules is None else fspath(rules)
        constraints = _constraints(scenario, notions)
        return cls(scenario, notions, maximize, parts, share_of, given, on_bundles, rules_file, constraints)

    @property
    def wishes(self) -> Wishes:
        return constraints_of(self.scenario)[1]

    @property
    def demands(self) -> tuple[Constraint, ...]:
        return tuple(constraint for constraint in self.constraints if not constraint.is_threshold)

    @property
    def beyond_thresholds(self) -> list[str]:
        """What no question about thresholds can express."""
        words = [constraint.name for constraint in self.rules + self.demands]
        return words + [word for word in (*self.notions, self.objective) if word in ("pareto", *OBJECTIVES)]

    @property
    def own_texts(self) -> dict[str, Any]:
        """The fields of a `Result` that keep the user's files."""
        rules = next((rule.text for rule in self.rules if rule.text is not None), None)
        return {"rules": rules, "notion_files": {c.name: c.text for c in self.constraints if c.text is not None}}

    def check_goal(self, goal: str) -> None:
        """It is one of a run's, or "file" for `encode` and `decode`."""
        if goal == "file" and "pareto" in self.notions:
            raise InputError("pareto takes a loop of calls, so no one file asks it; allocate --save-calls keeps them")
        if goal == "ratio" and numbered(self.scenario).has_mixed_signs():
            raise InputError("the best ratio is not defined for values of mixed sign")
        if goal == "ratio" and (self.wishes or (self.rules and self.parts != len(self.scenario.agents))):
            raise InputError("the best ratio does not go with forbidden or required goods, or with rules and --parts")

    @property
    def is_yes_or_no(self) -> bool:
        """Otherwise it takes the shares, and so an optimisation."""
        return bool(self.thresholds) or "mms" not in self.notions

    @property
    def holders(self) -> Sequence[str]:
        """Who gets the bundles."""
        if self.share_of is None or self.parts == len(self.scenario.agents):
            return self.scenario.agents
        return [f"bundle {number + 1}" for number in range(self.parts)]

    @property
    def keys(self) -> list[str]:
        """For each holder, the key of `counts` whose values and threshold she has."""
        if self.share_of is None:
            return list(numbered(self.scenario).key_of.values())
        return [self.share_of] * self.parts

    def scaled_threshold(self, key: str) -> int:
        """A key's threshold in its own unit."""
        return ceil(self.thresholds[key] / numbered(self.scenario).valuation(key).unit)

    def query(self) -> Query:
        """The yes/no question."""
        numbering, keys, chores = numbered(self.scenario), self.keys, self.scenario.chores
        kinds = list(dict.fromkeys(numbering.type_of[key] for key in keys))
        weights = tuple(numbering.types[kind].weights for kind in kinds)
        types = tuple(kinds.index(numbering.type_of[key]) for key in keys)
        notions = {*self.notions, *["mms"] * bool(self.thresholds)}
        given = [self.scaled_threshold(key) for key in keys if self.thresholds]
        lowest = floors(notions, [weights[kind] for kind in types], len(keys), given)
        restriction = {} if self.share_of is not None else self.wishes.restriction(len(keys), chores)
        return Query(numbering.graph, weights, types, tuple(lowest), chores, restriction, self.rules, self.demands)

    def __str__(self) -> str:
        if self.share_of is not None:
            share = f"the share of {json.dumps(self.share_of)}"
            share += f" in {self.parts} bundles" * (self.parts != len(self.scenario.agents))
            if not self.thresholds:
                return f"What is {share}?"
            return f"Is {share} at least {exact.show(self.thresholds[self.share_of])}?"
        if not self.thresholds:
            return f"Find {with_article(described(self.notions))}."
        listed = ", ".join(f"{json.dumps(key)} {exact.show(value)}" for key, value in self.thresholds.items())
        besides = "".join(f", with {notion}" for notion in self.notions if notion not in ("mms", "any"))
        return f"Can every agent reach her threshold{besides}? They are: {listed}."


def _parts(scenario: Scenario, notions: Sequence[str], given: int) -> int:
    limits.at_most(parts := integer("parts", given, 1), limits.AGENTS, "parts")
    if "mms" not in notions:
        raise InputError("--parts defines the shares, so it needs mms among the notions")
    if scenario.chores and (pieces := len(numbered(scenario).graph.components)) > parts:
        raise InputError(f"chores must all be allocated, but {parts} parts cannot cover {pieces} components")
    return parts


def _thresholds(
    scenario: Scenario, share_of: str | None, threshold: Any, thresholds: Any
) -> tuple[str | None, dict[str, exact.Exact]]:
    """The key that `share_of` stands for, and the thresholds by their keys."""
    if thresholds is not None and (share_of is not None or threshold is not None):
        raise InputError("give either --thresholds, or --share-of with --threshold")
    if share_of is None and threshold is not None:
        raise InputError("--threshold needs --share-of; for an allocation, use --thresholds")
    keys, named = scenario.counts.keys(), {}
    if share_of is not None:
        numbered(scenario).valuation(share_of)
        share_of = numbered(scenario).key_of.get(share_of, share_of)
        named = {} if threshold is None else {share_of: threshold}
    elif thresholds is not None:
        given = thresholds if isinstance(thresholds, Mapping) else dict(zip(keys, thresholds))
        if isinstance(thresholds, str) or len(thresholds) != len(keys) or given.keys() != keys:
            raise InputError(f"--thresholds needs one number for each of: {', '.join(keys)}")
        named = {key: given[key] for key in keys}
    with located("the threshold"):
        return share_of, {key: exact.parse(item) for key, item in named.items()}


def _rules(scenario: Scenario, source: Source | None, parts: int) -> tuple[Constraint, ...]:
    rules: list[Constraint] = [constraints_of(scenario)[0]]
    if source is not None:
        from mmsasp.translate.asp.own_rules import OwnRules

        if not isinstance(source, str | PathLike):
            raise InputError(f"rules must be the path of an ASP file, not {quote(source)}; Scenario takes the others")
        with reading(source) as text:
            own = OwnRules.read(name_of(source), text, scenario, max(len(scenario.agents), parts))
        rules += [own] * bool(statements_of(text))
    return tuple(filter(None, rules))


def _constraints(scenario: Scenario, notions: Sequence[str]) -> tuple[Constraint, ...]:
    constraints: list[Constraint] = []
    for notion in notions:
        if notion in registry.NOTIONS:
            constraints.append(registry.find("notion", notion))
        elif is_file(notion):
            from mmsasp.translate.notions.own import OwnNotion

            with reading(notion) as text:
                constraints.append(OwnNotion.read(notion, text, scenario, len(constraints) + 1))
    return tuple(constraints)
