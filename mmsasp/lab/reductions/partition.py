"""Theorem 5: PARTITION, on a graph of treewidth 2."""

from __future__ import annotations

from collections.abc import Iterable

from mmsasp.core import exact
from mmsasp.core.errors import InputError, quote
from mmsasp.core.result import Allocation
from mmsasp.core.scenario import Network, Scenario
from mmsasp.lab.reductions.reduction import Reduction


def reduce_partition(numbers: Iterable[int | str]) -> Reduction[list[list[int]]]:
    """Reduce splitting `numbers` into two parts of equal sum. The answer is the two parts, or None."""
    values = {"w1": 0, "w2": 0}
    for h, number in enumerate(numbers, 1):
        value = exact.parse(number)
        if value < 0 or value.denominator != 1:
            raise InputError(f"{quote(number)} is not a whole number of at least 0")
        values[f"v{h}"] = int(value)
    items = list(values)[2:]

    def read(allocation: Allocation) -> list[list[int]] | None:
        first = set(next(iter(allocation.values())))
        parts = [[values[item] for item in items if (item in first) == side] for side in (True, False)]
        return parts if sum(parts[0]) == sum(parts[1]) else None

    network = Network(list(values), [(hub, item) for item in items for hub in ("w1", "w2")])
    description = f"PARTITION of {len(items)} numbers (Theorem 5)"
    return Reduction(Scenario(network, {"a": values}, counts={"a": 2}, description=description), read)
