"""What a search for the worst case establishes: as data, as JSON and for people."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from mmsasp.core.display import Page, as_html, as_text, printable
from mmsasp.core.exact import show
from mmsasp.core.scenario import Scenario
from mmsasp.formats import scenario_json
from mmsasp.formats.json_text import dump


@dataclass(frozen=True, repr=False)
class WorstCase:
    """`scenario` is in small integers, and its best ratio is exactly `ratio`; it is None if that is 1.

    `proved` says that no values are worse. Otherwise `reason` says why the search ended.
    """

    ratio: Fraction
    proved: bool
    scenario: Scenario | None
    reason: str = ""
    seconds: float = field(default=0.0, compare=False)

    def __repr__(self) -> str:
        return as_text(summary(self))

    def _repr_html_(self) -> str:
        return as_html(summary(self))


def write(outcome: WorstCase) -> str:
    data: dict[str, Any] = {"format": 1, "ratio": show(outcome.ratio), "proved": outcome.proved}
    data["scenario"] = outcome.scenario and scenario_json.to_data(outcome.scenario)
    if outcome.reason:
        data["reason"] = outcome.reason
    return dump(data | {"seconds": round(outcome.seconds, 4)})


def summary(outcome: WorstCase) -> Page:
    scenario, ratio = outcome.scenario, show(outcome.ratio)
    notes = [f"{'Proved' if outcome.proved else 'Searched'} in {outcome.seconds:.2f} s."]
    if outcome.proved:
        headline = f"The worst ratio is {ratio}{'.' if scenario else ': a maximin share allocation always exists.'}"
    else:
        so_far = f"The worst ratio so far is {ratio}." if scenario else "No counterexample was found so far."
        headline = f"Unknown: {printable(outcome.reason)}. {so_far}"
    if scenario is None:
        return Page(headline, [], notes)
    columns = [key if count == 1 else f"{key} ({count} agents)" for key, count in scenario.counts.items()]
    rows = [
        [printable(good), *(show(scenario.value(key, [good])) for key in scenario.counts)] for good in scenario.goods
    ]
    return Page(headline, [("These values have that ratio:", ["good", *columns], rows)], notes)
