"""What a reader has found in a file, before the user's options are applied and it becomes a Scenario."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mmsasp.model.numbering import Good
from mmsasp.model.scenario import Network, Scenario


@dataclass
class Draft:
    """`edges` is None for the complete graph. `rows` has each agent's values, in any form that Scenario takes."""

    goods: Sequence[Good]
    edges: Sequence[Sequence[Good]] | None
    rows: dict[str, Any]
    counts: Mapping[str, Any] = field(default_factory=dict)
    chores: bool = False
    description: str = ""
    positions: Mapping[Good, Any] = field(default_factory=dict)

    def build(self) -> Scenario:
        return Scenario(
            Network(self.goods, self.edges),
            self.rows,
            counts=self.counts,
            chores=self.chores,
            description=self.description,
            positions=self.positions,
        )
