"""What every formulation offers: a question as an ASP program or as a CNF. It decides what the solver guesses."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from mmsasp.core import parts
from mmsasp.core.choices import Choices
from mmsasp.core.errors import InputError
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, is_plain, may_idle, restriction_classes
from mmsasp.core.verdict import GaveUp
from mmsasp.translate.cnf.allocation import Allocation
from mmsasp.translate.cnf.formula import Formula

Restriction = Mapping[int, frozenset[int | None]]
Owners = list[list[list[int]]]
"""For each allocation of a formula, the variable of each good and agent."""


class Encoded(NamedTuple):
    """The formula of a query but for its restriction. `allocation` has the switches, if it has any."""

    formula: Formula
    owns: list[list[int]]
    taken: list[int]
    thresholds: list[int]
    allocation: Allocation | None

    def switches(self, query: Query) -> list[int]:
        """What must hold for this query, but for its restriction. Arguments that one can spoil are turned off."""
        literals = list(self.thresholds)
        if self.allocation:
            classes = restriction_classes(query)
            literals.append(-self.allocation.maximal if may_idle(query) else self.allocation.maximal)
            literals += [on if classes[a] == classes[b] else -on for (a, b), on in self.allocation.ordered.items()]
        return list(dict.fromkeys(literals))


def restricting(restriction: Restriction, owns: list[list[int]], taken: list[int]) -> list[int]:
    """The literals that state a restriction. A good has one owner at most, so one that is fixed takes one."""
    literals = []
    for good, allowed in restriction.items():
        if len(allowed) == 1 and (owner := next(iter(allowed))) is not None:
            literals.append(owns[good][owner])
        else:
            literals += [-owner for agent, owner in enumerate(owns[good]) if agent not in allowed]
            literals += [taken[good]] * (None not in allowed)
    return literals


class Formulation:
    """It is prepared for one query. If that has a restriction, it serves any other that agrees on `may_idle`.

    In ASP, it derives assign/2. In CNF, variable (g - 1) x n + a gives good g to agent a.
    """

    name: str

    @classmethod
    def prepare(cls, query: Query, language: str, choices: Choices, meter: Meter) -> Pausing[Formulation | GaveUp]:
        """`language` is "asp" or "sat". It gives up on a question that is too large, or not `takes`."""
        raise NotImplementedError

    @classmethod
    def takes(cls, query: Query) -> bool:
        """Whether it can state a question of this kind."""
        return is_plain(query)

    def asp(self, query: Query, choices: Choices) -> str:
        """The query but for its restriction, which assumptions or more rules then add."""
        raise NotImplementedError

    def cnf(self, query: Query, choices: Choices) -> Encoded:
        """Likewise."""
        raise NotImplementedError

    def note(self, choices: Choices) -> str:
        """For the trace, unless all calls have the default formulation."""
        return "" if choices.formulation == "assign" else f"formulation {self.name}"


def formulate(
    query: Query, language: str, choices: Choices, meter: Meter, insist: bool = False
) -> Pausing[Formulation]:
    """The chosen formulation, prepared. Raises InputError if it would be too large.

    A question of a kind that it does not take is put as an assignment, unless the caller will `insist`.
    """
    chosen = parts.find("formulation", choices.formulation)
    if not chosen.takes(query) and not (insist and is_plain(query)):
        chosen = parts.find("formulation", "assign")
    prepared: Formulation | GaveUp = yield from chosen.prepare(query, language, choices, meter)
    if isinstance(prepared, GaveUp):
        raise InputError(f"the formulation {chosen.name} {prepared.reason}; try --formulation auto")
    return prepared


def read_model(true: set[int], owners: Owners, agents: int) -> Bundles:
    """The bundles of each allocation in turn, from the true literals."""
    return [[good for good, row in enumerate(owns) if row[agent] in true] for owns in owners for agent in range(agents)]


def owner_variables(query: Query) -> list[list[int]]:
    agents = len(query.types)
    return [list(range(good * agents + 1, (good + 1) * agents + 1)) for good in range(query.graph.size)]
