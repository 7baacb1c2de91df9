"""What a reader has found in a file, before the user's options are applied and it becomes a Scenario."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mmsasp.core.numbering import Good
from mmsasp.core.scenario import Network, Scenario


@dataclass
class Draft:
    """`edges` is None for the complete graph. `rows` has each agent's values, in any form that Scenario takes.

    `how` says how the file was read, and `notes` what was assumed. Where the file leaves the goods' names open,
    `namings` describes each way to name them, and a graph may settle it.
    """

    goods: Sequence[Good]
    edges: Sequence[Sequence[Good]] | None
    rows: dict[str, Any]
    counts: Mapping[str, Any] = field(default_factory=dict)
    chores: bool = False
    description: str = ""
    positions: Mapping[Good, Any] = field(default_factory=dict)
    is_table: bool = False
    how: str = ""
    notes: list[str] = field(default_factory=list)
    namings: Mapping[str, Sequence[Good]] = field(default_factory=dict)
    conditions: Mapping[str, Any] = field(default_factory=dict)
    """The arguments `rules`, `forbidden` and `required` of Scenario."""

    def build(self) -> Scenario:
        return Scenario(
            Network(self.goods, self.edges),
            self.rows,
            counts=self.counts,
            chores=self.chores,
            description=self.description,
            positions=self.positions,
            **self.conditions,
        )


def numberings(size: int) -> dict[str, list[Good]]:
    """The namings of goods that have no names."""
    return {
        f"goods numbered from {first} (give good {lone} a line of its own in the graph)": [*range(first, first + size)]
        for first, lone in ((1, size), (0, 0))
    }
