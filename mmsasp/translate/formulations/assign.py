"""The formulation `assign`: an owner for each good. It takes every question, and is the one in encodings/decide.lp."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from mmsasp.core.choices import Choices, switched
from mmsasp.core.errors import InputError
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, restriction_classes, teams
from mmsasp.translate.asp.facts import Instance
from mmsasp.translate.asp.programs import inline_includes, program
from mmsasp.translate.asp.size import check_size
from mmsasp.translate.cnf.allocation import QueryFormula, query_formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.formulations.formulation import Encoded, Formulation, owner_variables


class Assign(Formulation):
    name = "assign"

    @classmethod
    def prepare(cls, query: Query, language: str, choices: Choices, meter: Meter) -> Pausing[Formulation]:
        yield from ()
        return cls()

    @classmethod
    def takes(cls, query: Query) -> bool:
        return True

    def asp(self, query: Query, choices: Choices) -> str:
        files = ["decide.lp", "parts/restriction.lp"] if query.restriction else ["decide.lp"]
        return assignment_program(instance_of(query, teams(query)), choices, *files)

    def cnf(self, query: Query, choices: Choices) -> Encoded:
        if not query.restriction:
            return Encoded(query_formula(query, settle(query, choices)), owner_variables(query), [], [], None)
        built = QueryFormula(query, settle(query, choices), switches=True)
        allocation = built.allocation
        return Encoded(built.formula, allocation.owns, allocation.taken, built.thresholds(query), allocation)


def instance_of(query: Query, classes: Iterable[list[int]]) -> Instance:
    """The query's instance, with an ASP type for each class of interchangeable agents."""
    types, weights = [0] * len(query.types), []
    thresholds: dict[int | str, int] = {}
    for kind, agents in enumerate(classes):
        weights.append(query.weights[query.types[agents[0]]])
        thresholds[kind] = query.thresholds[agents[0]]
        for agent in agents:
            types[agent] = kind
    return Instance(query.graph, weights, types, query.chores, thresholds, constraints=query.rules + query.demands)


def assignment_program(instance: Instance, choices: Choices, *names: str) -> str:
    """The facts of an instance, and shipped programs with the parts that it needs. Nobody adds rules to it."""
    check_size(instance)
    return "\n".join([*instance.lines(), program(names, switched(choices), instance, is_final=True)])


def counting_program(query: Query, choices: Choices) -> str:
    """Its models, projected, are the witnesses. Here `choices` say which to count, so they hold under any rules."""
    instance = instance_of(query, teams(query, restriction_classes(query)))
    apart = ["_maximal(allocation)."] * (choices.leftovers == "apart" and not query.chores)
    return "\n".join([assignment_program(instance, choices, "decide.lp"), *restriction_rules(query), *apart, ""])


def own_facts(query: Query, encoding: Path | None, insist: bool = False) -> str:
    """For a user's encoding. One that never mentions `complete` gets the edges of a complete graph.

    Agents whom the restriction tells apart get types of their own, so her symmetry breaking is safe. Digits that she
    does not read are refused, unless the caller will `insist`.
    """
    instance = instance_of(query, teams(query, restriction_classes(query)))
    lines, has_digits = [*instance.lines(), *restriction_rules(query)], instance.layout()[1] > 0
    if encoding is not None and (has_digits or query.graph.complete):
        text = re.sub("%.*", "", inline_includes(encoding))
        if has_digits and not insist and not re.search(r"\bdigit\s*\(", text):
            raise InputError(
                f"{encoding}: the values add up past 2**27, so they reach it as digits; it reads no digit/4"
            )
        if query.graph.complete and not re.search(r"\bcomplete\b", text):
            lines += [f"edge({u + 1},{v + 1})." for u, v in query.graph.edges()]
    return "\n".join([*lines, ""])


def restriction_rules(query: Query) -> Iterator[str]:
    for good, allowed in query.restriction.items():
        yield from (f":- assign({good + 1},{a + 1})." for a in range(len(query.types)) if a not in allowed)
        if None not in allowed:
            yield f":- not 1 {{ assign({good + 1},A) }}."


def distinct_twins(query: Query) -> Iterator[tuple[int, bool]]:
    """Each agent who follows a twin, and whether the restriction tells the two apart."""
    classes = restriction_classes(query)
    for agents in teams(query):
        yield from ((second, classes[first] != classes[second]) for first, second in pairwise(agents))
