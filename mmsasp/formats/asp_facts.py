"""A scenario as ASP facts: those of encodings/parts/instance.lp, and three more that keep the user's names and units.

    good_name(G,Name).   agent_name(A,Name).   unit(T,"1/4").

A name is a string, an integer, or json("...") if clingo could not hold it. Agents who share a name are its copies.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from mmsasp.formats import json_text
from mmsasp.formats.asp_terms import Function, Term, facts, string
from mmsasp.formats.draft import Draft
from mmsasp.formats.files import line_at
from mmsasp.formats.scenario_json import labels
from mmsasp.model import exact, limits
from mmsasp.model.errors import InputError, quote, suggest
from mmsasp.model.numbering import Valuation
from mmsasp.model.scenario import Scenario, numbered

_READ = ("good/1", "edge/2", "complete/0", "chores/0", "agent/1", "agent/2", "value/3", "digits/2", "digit/4")
_NAMING = ("good_name/2", "agent_name/2", "unit/2")
_IGNORED = ("threshold/2", "threshold_digit/3", "share_of/1", "ordered/0", "next/2", "numbered/0")


def naming_facts(scenario: Scenario, kinds: Sequence[Valuation]) -> Iterator[str]:
    yield "numbered."
    yield from (f"good_name({index},{_name_term(good)})." for index, good in enumerate(labels(scenario), 1))
    yield from (
        f"agent_name({index},{_name_term(key)})." for index, key in enumerate(numbered(scenario).key_of.values(), 1)
    )
    yield from (f'unit({index},"{exact.show(kind.unit)}").' for index, kind in enumerate(kinds, 1))


def name_of(term: Term) -> str | int:
    """The good or agent that a term names."""
    if isinstance(term, Function) and term.name == "json" and len(term.arguments) == 1:
        return json_text.good_name(json_text.parse(str(term.arguments[0])), "json")
    return str(term) if isinstance(term, Function) else term


def read(text: str) -> Draft:
    reader = _Reader(text)
    try:
        return reader.draft()
    except InputError as error:
        raise InputError(f"{line_at(text, reader.position)}: {error}") from None


class _Reader:
    """`position` is that of the fact in hand, for messages."""

    def __init__(self, text: str) -> None:
        self.position = 0
        self._facts: dict[str, dict[tuple[Term, ...], int]] = {name: {} for name in _READ + _NAMING + _IGNORED}
        for position, fact in facts(text):
            signature = f"{fact.name}/{len(fact.arguments)}"
            if signature not in self._facts:
                raise InputError(
                    f"{line_at(text, position)}: unknown fact {signature}{suggest(signature, self._facts)}"
                )
            self._facts[signature].setdefault(fact.arguments, position)
        limits.at_most(
            len(self._facts["good/1"]) * len(self._facts["agent/1"]), limits.VALUES, "values (goods times agents)"
        )

    def draft(self) -> Draft:
        names = self._mapping("good_name/2")
        goods = {good: name_of(names.get(good, good)) for (good,) in self._each("good/1")}
        edges = [(_known(u, goods, "good"), _known(v, goods, "good")) for u, v in self._each("edge/2")]
        self._facts["agent/2"].update({(a, a): position for (a,), position in self._facts["agent/1"].items()})
        type_of = self._mapping("agent/2")
        limits.at_most(len(type_of), limits.AGENTS, "agents")
        values = self._values(goods, type_of)
        names, rows, counts = self._mapping("agent_name/2"), dict[str, Any](), Counter[str]()
        for agent, kind in type_of.items():
            key = str(name_of(names.get(agent, agent)))
            if key in rows and (agent not in names or rows[key] is not values[kind]):
                raise InputError(f"two agents are named {quote(key)}")
            rows[key] = values[kind]
            counts[key] += 1
        complete = self._facts["complete/0"]
        return Draft(list(goods.values()), None if complete else edges, rows, counts, bool(self._facts["chores/0"]))

    def _values(self, goods: dict[Term, str | int], type_of: dict[Term, Term]) -> dict[Term, dict[Any, exact.Exact]]:
        values: dict[Term, dict[Any, exact.Exact]] = {kind: {} for kind in type_of.values()}
        for kind, good, value in self._each("value/3"):
            row, name = _known(kind, values, "agent or type"), _known(good, goods, "good")
            if name in row:
                raise InputError(f"{kind} has two values for {good}")
            row[name] = _integer(value)
        layouts = list(self._each("digits/2"))
        for kind, good, place, digit in self._each("digit/4"):
            if len(layouts) != 1 or not 0 <= _integer(place) <= _integer(layouts[0][1]):
                raise InputError("a digit needs one fact digits(K,Top), and a place from 0 to Top")
            shift = abs(_integer(layouts[0][0])) * _integer(place)
            limits.at_most(shift, 8 * limits.DIGITS, "bits in a number")
            row, name = _known(kind, values, "agent or type"), _known(good, goods, "good")
            row[name] = row.get(name, 0) + (_integer(digit) << shift)
        for kind, text in self._mapping("unit/2").items():
            row, unit = _known(kind, values, "agent or type"), exact.parse(text)
            row.update({name: value * unit for name, value in row.items()})
        return values

    def _each(self, signature: str) -> Iterator[tuple[Term, ...]]:
        for arguments, position in self._facts[signature].items():
            self.position = position
            yield arguments

    def _mapping(self, signature: str) -> dict[Term, Term]:
        found: dict[Term, Term] = {}
        for key, item in self._each(signature):
            if found.setdefault(key, item) != item:
                raise InputError(f"{key} has two different facts {signature}")
        return found


def _known(term: Term, known: dict[Term, Any], what: str) -> Any:
    if term not in known:
        raise InputError(f"unknown {what} {quote(name_of(term))}{suggest(name_of(term), map(name_of, known))}")
    return known[term]


def _integer(term: Term) -> int:
    if not isinstance(term, int):
        raise InputError(f"{quote(name_of(term))} is not an integer")
    return term


def _name_term(name: str | int) -> str:
    if isinstance(name, int) and abs(name) < 2**31:
        return str(name)
    return string(name) if isinstance(name, str) and name.isprintable() else f"json({string(json.dumps(name))})"
