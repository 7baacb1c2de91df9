"""What a run knows so far, in integers. It is valid at every moment, so a run can stop at any."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import NamedTuple, NoReturn

from mmsasp.model.errors import LimitReached
from mmsasp.model.graph import Bundles, Graph
from mmsasp.model.query import Query, Weights, value_range
from mmsasp.model.verdict import Found, GaveUp, Refuted, Verdict
from mmsasp.oracles.counter import CountingOracle
from mmsasp.structure.bounds import counting_bound

_OPEN = GaveUp("not decided")


class Bounds(NamedTuple):
    """A share lies between `low` and `high`. The worst bundle of `partition` is worth `low`."""

    low: int
    high: int
    partition: Bundles


@dataclass
class State:
    """`types` has each agent's type. `existence` says whether there is a maximin share allocation."""

    graph: Graph
    weights: tuple[Weights, ...]
    types: tuple[int, ...]
    chores: bool
    oracle: CountingOracle
    rng: Random
    bounds: list[Bounds] = field(default_factory=list)
    existence: Verdict[Bundles] = _OPEN
    ratio: Fraction | None = None
    ratio_allocation: Bundles | None = None
    best_allocation: Bundles | None = None
    """The nearest so far to the upper bounds of the shares."""
    methods: dict[int | None, dict[str, None]] = field(default_factory=dict)
    """What helped with each type's share, and (under None) with the allocation."""
    extra_calls: int = 0
    """The most calls that go into partitions because the oracle gave no witness for them."""

    def __post_init__(self) -> None:
        components = self.graph.components[: len(self.types)]
        start = self.graph.absorb(components + [[]] * (len(self.types) - len(components)))
        self.bounds = [Bounds(_worst(weights, start), value_range(weights)[1], start) for weights in self.weights]

    def share_query(self, kind: int, threshold: int) -> Query:
        """Is this type's share at least `threshold`?"""
        agents = len(self.types)
        return Query(self.graph, (self.weights[kind],), (0,) * agents, (threshold,) * agents, self.chores)

    def allocation_query(self, thresholds: list[int] | None = None) -> Query:
        """Can every agent get her type's threshold, by default its share?"""
        needs = thresholds or [bounds.low for bounds in self.bounds]
        return Query(self.graph, self.weights, self.types, tuple(needs[kind] for kind in self.types), self.chores)

    def upper_query(self) -> Query:
        """Can every agent get the upper bound on her share? Only "yes" says something about the shares themselves."""
        return self.allocation_query([bounds.high for bounds in self.bounds])

    def known_partitions(self) -> list[Bundles]:
        known = [self.ratio_allocation, self.best_allocation, *(bounds.partition for bounds in self.bounds)]
        return [partition for partition in known if partition]

    def open_types(self) -> list[int]:
        return [kind for kind, bounds in enumerate(self.bounds) if bounds.low < bounds.high]

    def witness(self, kind: int, bundles: Bundles) -> None:
        """Take note of a partition."""
        partition = self.graph.absorb(bundles)
        if (low := _worst(self.weights[kind], partition)) > self.bounds[kind].low:
            self._update(kind, Bounds(low, self.bounds[kind].high, partition))

    def refute(self, kind: int, threshold: int, refutation: Refuted) -> None:
        """Take note of a proof that a share is below `threshold`. Nothing else lowers an upper bound."""
        if not isinstance(refutation, Refuted):
            raise TypeError(f"{refutation!r} is no refutation")
        self._update(kind, self.bounds[kind]._replace(high=min(threshold - 1, self.bounds[kind].high)))

    def bound_by_counting(self) -> None:
        for kind, weights in enumerate(self.weights):
            self.refute(kind, *counting_bound(weights, len(self.types)))

    def settle(self, verdict: Found[Bundles] | Refuted) -> None:
        """Take note of a maximin share allocation, or of a proof that there is none."""
        if isinstance(verdict, Found):
            self.review(verdict.witness)
            verdict = Found(self.graph.absorb(verdict.witness))
        elif len(self.weights) == 1:
            self.distrust("the oracle said no to an allocation that is known to exist")
        self.existence = verdict

    def review(self, allocation: Bundles) -> None:
        """Hold an allocation against the refutations so far. It is a partition for every type, too."""
        for kind in range(len(self.weights)):
            self.witness(kind, allocation)
        if isinstance(self.existence, Refuted) and self.allocation_query().fault(allocation) is None:
            self.distrust("the oracle said no to an allocation that is known to exist")

    def distrust(self, contradiction: str) -> NoReturn:
        """End the run. An oracle that is wrong once may have been wrong before, so all that it refuted is void."""
        for kind, weights in enumerate(self.weights):
            too_high, _ = counting_bound(weights, len(self.types))
            self.bounds[kind] = self.bounds[kind]._replace(high=too_high - 1)
        self.existence = _OPEN
        raise LimitReached(contradiction)

    def credit(self, kind: int | None, method: str) -> None:
        self.methods.setdefault(kind, {})[method] = None

    def _update(self, kind: int, bounds: Bounds) -> None:
        self.bounds[kind] = bounds
        if bounds.low > bounds.high:
            self.distrust("the oracle said no to a threshold that a known partition meets")


def halvings(width: int) -> int:
    """L(width) = ceil(log2(width + 1)): the questions that single out one of width + 1 candidates."""
    return width.bit_length()


def _worst(weights: Weights, bundles: Bundles) -> int:
    return min(sum(map(weights.__getitem__, bundle)) for bundle in bundles)
