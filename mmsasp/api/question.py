"""The question that `encode` writes and whose answer `decode` reads."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil
from os import PathLike, fspath
from typing import Any

from mmsasp.api.problem import Problem
from mmsasp.core import exact
from mmsasp.core.demands import Demands
from mmsasp.core.errors import InputError, located
from mmsasp.core.query import Query
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.wanted import Wanted, described, envy_notions, floors, notions_of, with_article


@dataclass(frozen=True)
class Question:
    """`share_of` is a key of `agents` or None. `thresholds` holds its threshold, or every key's, or nothing."""

    problem: Problem
    share_of: str | None
    thresholds: Mapping[str, exact.Exact]
    rules_file: str | None = None

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        share_of: str | None,
        threshold: Any,
        thresholds: Any,
        require: str | Sequence[str] | None = None,
        parts: int | None = None,
        rules: str | PathLike[str] | None = None,
    ) -> Question:
        if require is not None and share_of is not None:
            raise InputError("--require is about the allocation, so it does not go with --share-of")
        notions = notions_of(require if require is not None else "mms" if thresholds is None else "any")
        if "pareto" in notions:
            raise InputError("pareto takes a loop of calls, so no one file asks it; allocate --save-calls keeps them")
        if thresholds is not None and ("mms" in notions or parts is not None):
            raise InputError("--thresholds stand in for the shares, so they go with neither mms nor --parts")
        problem = Problem.of(scenario, Wanted(notions), parts, rules)
        if thresholds is not None and (share_of is not None or threshold is not None):
            raise InputError("give either --thresholds, or --share-of with --threshold")
        if share_of is None and threshold is not None:
            raise InputError("--threshold needs --share-of; for an allocation, use --thresholds")
        numbering = numbered(scenario)
        if share_of is not None:
            numbering.valuation(share_of)
            share_of = numbering.key_of.get(share_of, share_of)
            thresholds = {} if threshold is None else {share_of: threshold}
        elif thresholds is not None:
            named = thresholds if isinstance(thresholds, Mapping) else dict(zip(scenario.counts, thresholds))
            if (
                isinstance(thresholds, str)
                or len(thresholds) != len(scenario.counts)
                or named.keys() != scenario.counts.keys()
            ):
                raise InputError(f"--thresholds needs one number for each of: {', '.join(scenario.counts)}")
            thresholds = {key: named[key] for key in scenario.counts}
        with located("the threshold"):
            thresholds = {key: exact.parse(item) for key, item in (thresholds or {}).items()}
        return cls(problem, share_of, thresholds, None if rules is None else fspath(rules))

    @property
    def scenario(self) -> Scenario:
        return self.problem.scenario

    @property
    def notions(self) -> tuple[str, ...]:
        return self.problem.wanted.notions

    @property
    def is_yes_or_no(self) -> bool:
        """Otherwise it takes the shares, and so an optimisation."""
        return bool(self.thresholds) or "mms" not in self.notions

    @property
    def holders(self) -> Sequence[str]:
        """Who gets the bundles."""
        if self.share_of is None or self.problem.parts == len(self.scenario.agents):
            return self.scenario.agents
        return [f"bundle {number + 1}" for number in range(self.problem.parts)]

    @property
    def keys(self) -> list[str]:
        """For each holder, the key of `counts` whose values and threshold she has."""
        if self.share_of is None:
            return list(numbered(self.scenario).key_of.values())
        return [self.share_of] * self.problem.parts

    def need(self, key: str) -> int:
        """A key's threshold in its own unit."""
        return ceil(self.thresholds[key] / numbered(self.scenario).valuation(key).unit)

    def query(self) -> Query:
        scenario, conditions = self.scenario, self.problem.conditions
        numbering, keys = numbered(scenario), self.keys
        kinds = list(dict.fromkeys(numbering.type_of[key] for key in keys))
        weights = tuple(numbering.types[kind].weights for kind in kinds)
        types = tuple(kinds.index(numbering.type_of[key]) for key in keys)
        notions = {*self.notions, *["mms"] * bool(self.thresholds)}
        given = [self.need(key) for key in keys if self.thresholds]
        needs = floors(notions, [weights[kind] for kind in types], len(keys), given)
        restriction = {} if self.share_of is not None else conditions.restriction(len(keys), scenario.chores)
        envy = Demands(envy_notions(notions))
        return Query(
            numbering.graph, weights, types, tuple(needs), scenario.chores, restriction, conditions.rules, envy
        )

    def __str__(self) -> str:
        if self.share_of is not None:
            share = f"the share of {json.dumps(self.share_of)}"
            share += f" in {self.problem.parts} bundles" * (self.problem.parts != len(self.scenario.agents))
            if not self.thresholds:
                return f"What is {share}?"
            return f"Is {share} at least {exact.show(self.thresholds[self.share_of])}?"
        if not self.thresholds:
            return f"Find {with_article(described(self.notions))}."
        needs = ", ".join(f"{json.dumps(key)} {exact.show(need)}" for key, need in self.thresholds.items())
        besides = "".join(f", with {notion}" for notion in self.notions if notion not in ("mms", "any"))
        return f"Can every agent reach her threshold{besides}? They are: {needs}."
