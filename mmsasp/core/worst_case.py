"""What is asked about all values on a graph, and what a search for the worst case establishes."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mmsasp.core import exact, limits
from mmsasp.core.display import Page, as_html, as_text, printable
from mmsasp.core.errors import InputError, counted, integer, located, quote
from mmsasp.core.exact import show
from mmsasp.core.notions import JUST_MMS, NOTIONS, described, notions_of, with_article
from mmsasp.core.scenario import Scenario


@dataclass(frozen=True)
class Question:
    """The arguments of `worst_case`, checked. `require` is empty where a ratio or a price is asked for."""

    agents: int
    types: int
    chores: bool
    parts: int
    require: tuple[str, ...]
    values: int | None
    price: bool
    worse_than: Fraction | None

    @classmethod
    def of(cls, agents: Any, **given: Any) -> Question:
        """An argument that is missing or None has its default. Raises InputError."""
        given = {name: item for name, item in given.items() if item is not None}
        chores, price = bool(given.get("chores")), bool(given.get("price"))
        limits.at_most(agents := integer("agents", agents, 1), limits.AGENTS, "agents")
        limits.at_most(parts := integer("parts", given.get("parts", agents), 1), limits.AGENTS, "parts")
        types = min(agents, integer("types", given.get("types", 1 if price else agents), 1))
        require = notions_of(given["require"]) if "require" in given else ()
        for path in set(require).difference(NOTIONS):
            raise InputError(f"{path}: a worst case takes only the built-in notions: {', '.join(NOTIONS)}")
        if require and (price or "worse_than" in given):
            raise InputError("--require asks for yes or no, so it goes with neither --price nor --worse-than")
        if require and "mms" not in require and parts != agents:
            raise InputError("--parts defines the shares, so it needs mms among the notions")
        if price and (types > 1 or parts != agents):
            raise InputError("--price is about one agent's own share, so it goes with neither --types nor --parts")
        values = 1 if given.get("values") == "binary" else given.get("values")
        values = None if values is None else integer("values, unless it is binary,", values, 1)
        bound = _bound(given["worse_than"], rises=chores or price) if "worse_than" in given else None
        return cls(agents, types, chores, parts, require, values, price, bound)

    @property
    def key(self) -> str:
        """The name of the answer."""
        if self.require or self.worse_than is not None:
            return "always" if self.require else "worse"
        return self.measure

    @property
    def measure(self) -> str:
        """The name of the number that says how bad some values are."""
        return "price" if self.price else "ratio"

    @property
    def has_envy(self) -> bool:
        """Whether an envy notion is required."""
        return any(notion in ("ef", "ef1", "ef1-outer", "efx") for notion in self.require)

    @property
    def notions(self) -> tuple[str, ...]:
        """Those that matter. Without envy, `pareto` does not: a Pareto improvement keeps mms and prop."""
        void = ("any",) if self.has_envy else ("any", "pareto")
        return tuple(notion for notion in self.require or JUST_MMS if notion not in void)

    @property
    def is_about_shares(self) -> bool:
        """Whether nothing matters but the shares."""
        return self.notions == JUST_MMS

    def converted(self, number: Fraction) -> Fraction:
        """A ratio in the question's measure, or the reverse. The price of goods is the inverse of a ratio."""
        return 1 / number if self.price and not self.chores else number

    @property
    def is_narrowed(self) -> bool:
        """Whether it is about only some values, or about other shares than the usual ones."""
        return bool(self.values) or self.parts != self.agents or (self.types < self.agents and not self.price)

    @property
    def setting(self) -> str:
        """Who has which values, in words."""
        words = counted(self.agents, "agent") if self.agents else "an unstated number of agents"
        if self.types < self.agents and not self.price:
            words += f" of at most {counted(self.types, 'type')}"
        if self.parts != self.agents:
            words += f" with 1-out-of-{self.parts} shares"
        return words if self.values is None else f"{words} and integers up to {show(self.values)}"


def _bound(given: Any, rises: bool) -> Fraction:
    with located("worse_than"):
        bound = Fraction(exact.parse(given))
        if not (bound >= 1 if rises else 0 <= bound <= 1):
            worse = "higher, so give 1 or more" if rises else "lower, so give a number from 0 to 1"
            raise InputError(f"worse is {worse}, not {quote(show(bound))}")
    return bound


@dataclass(frozen=True, repr=False)
class WorstCase:
    """What `worst_case` returns. Of `ratio`, `price`, `always` and `worse`, those that were not asked for are None.

    - `question`: what was asked, under the names of the arguments.
    - `proved`: whether the answer is settled.
    - `scenario`: the counterexample or the worst values, in small integers; None if none were found.
    - `ratio`, `price`: the worst best ratio, or the price of connectivity. Unless `proved`, it is the worst so far.
    - `always`: whether all values have an allocation with the required notions; None unless `proved`.
    - `worse`: whether some values are worse than `worse_than`; None unless `proved`.
    - `certified`: whether the certificate was written and has passed the checker; None if none was needed.
    - `reason`: why the answer is not proved, or not certified.
    - `seconds`: how long it all took.
    - `graph`: in a line of a census, the graph in graph6.
    """

    question: Question
    proved: bool
    scenario: Scenario | None
    ratio: Fraction | None = None
    price: Fraction | None = None
    always: bool | None = None
    worse: bool | None = None
    certified: bool | None = None
    reason: str = ""
    seconds: float = field(default=0.0, compare=False)
    graph: str | None = None

    @classmethod
    def of(cls, question: Question, ratio: Fraction | None, scenario: Scenario | None, reason: str) -> WorstCase:
        """The search has found this `scenario`, of this `ratio`. If it has stopped early, there is a `reason`."""
        answer: Any = None
        if question.key == question.measure:
            answer = question.converted(ratio) if scenario and ratio is not None else Fraction(1)
        elif not reason:
            answer = (scenario is None) == (question.key == "always")
        return cls(question, not reason, scenario, reason=reason, **{question.key: answer})

    def __repr__(self) -> str:
        return as_text(summary(self))

    def _repr_html_(self) -> str:
        return as_html(summary(self))


def summary(outcome: WorstCase) -> Page:
    scenario, question = outcome.scenario, outcome.question
    done = "Proved and certified" if outcome.certified else "Proved" if outcome.proved else "Searched"
    notes = [f"{done} in {outcome.seconds:.2f} s, for {question.setting}{', with chores' * question.chores}."]
    if outcome.proved and outcome.reason:
        notes.append(f"There is no certificate: {printable(outcome.reason)}.")
    if scenario is None:
        return Page(_headline(outcome), [], notes)
    columns = [key if count == 1 else f"{key} ({count} agents)" for key, count in scenario.counts.items()]
    rows = [
        [printable(good), *(show(scenario.value(key, [good])) for key in scenario.counts)] for good in scenario.goods
    ]
    is_exact = question.key == question.measure
    caption = f"These values have that {question.measure}:" if is_exact else printable(scenario.description)
    return Page(_headline(outcome), [(caption, ["good", *columns], rows)], notes)


def _headline(outcome: WorstCase) -> str:
    question, scenario = outcome.question, outcome.scenario
    number = show(outcome.price or outcome.ratio or 0)
    subject = "The price of connectivity" if question.price else "The worst ratio"
    if not outcome.proved:
        so_far = f"{subject} so far is {number}." if scenario else "No counterexample was found so far."
        return f"Unknown: {printable(outcome.reason)}. {so_far}"
    scope = f", for {question.setting}" * question.is_narrowed
    if question.require and scenario:
        return f"Not always: {with_article(described(question.require))} need not exist."
    if question.require:
        return f"Always: {with_article(described(question.require))} exists{scope or ', whatever the values'}."
    if question.worse_than is not None:
        some = "Some" if scenario else "No"
        return f"{some} values have a {question.measure} worse than {show(question.worse_than)}{scope}."
    meaning = "" if scenario or question.price else ": a maximin share allocation always exists"
    return f"{subject} is {number}{meaning}{scope * (not scenario)}."
