"""What a run knows so far, in integers. It is valid at every moment, so a run can stop at any."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from threading import Lock
from typing import NamedTuple, NoReturn

from mmsasp.core.constraint import Constraint
from mmsasp.core.errors import LimitReached
from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.notions import JUST_MMS, floors
from mmsasp.core.query import Query, Weights, made_maximal, value_range
from mmsasp.core.verdict import Found, GaveUp, Refuted, Verdict
from mmsasp.strategies.counter import CountingOracle, Decision
from mmsasp.structure.bounds import counting_bound

MOST_EMPTY_BUNDLES = 25_000_000  # in all types' partitions together; each takes 16 bytes by the end of a run

OPEN = GaveUp("not decided")


class Bounds(NamedTuple):
    """A share lies between `low` and `high`. The worst bundle of `partition` is worth `low`."""

    low: int
    high: int
    partition: Bundles


@dataclass
class State:
    """`types` has each agent's type. `existence` says whether there is an allocation with the `notions`.

    A share is defined by `parts` bundles. `bounds` is empty if no share is sought, and under `rules` until a first
    partition is known. `restriction` and `demands` hold in the allocation only.
    """

    graph: Graph
    weights: tuple[Weights, ...]
    types: tuple[int, ...]
    chores: bool
    oracle: CountingOracle
    rng: Random
    parts: int
    rules: tuple[Constraint, ...] = ()
    restriction: Mapping[int, frozenset[int | None]] = field(default_factory=dict)
    demands: tuple[Constraint, ...] = ()
    notions: tuple[str, ...] = JUST_MMS
    objective: str | None = None
    names: Mapping[int, str] = field(default_factory=dict)
    """What the user calls each type."""
    bounds: list[Bounds] = field(default_factory=list)
    existence: Verdict[Bundles] = OPEN
    ratio: Fraction | None = None
    ratio_allocation: Bundles | None = None
    best_allocation: Bundles | None = None
    """The best so far: by the objective, or else the nearest to the upper bounds of the shares."""
    methods: dict[int | None, dict[str, None]] = field(default_factory=dict)
    """What helped with each type's share, and (under None) with the allocation."""
    extra_calls: int = 0
    """The most calls that go into partitions because the oracle gave no witness, or rules hid the first."""
    turn: Lock = field(default_factory=Lock)
    failure: BaseException | None = None
    """What has ended a call of a strategy's search, which holds `turn` while it asks."""

    def __post_init__(self) -> None:
        self._one_type = (0,) * self.parts
        self._with_own_partition: set[int] = set()
        if "mms" in self.notions and not self.rules:
            self.start_from(self._plain_partition(self.parts))

    @property
    def is_unruled(self) -> bool:
        """Whether any disjoint connected bundles are an allocation. Local search needs that."""
        return not (self.rules or self.restriction)

    @property
    def wants_just_mms(self) -> bool:
        return self.notions == JUST_MMS and self.objective is None

    @property
    def partition_will_do(self) -> bool:
        """Whether there is one type, and its best partition is a maximin share allocation."""
        classic = self.parts == len(self.types) and not self.restriction and self.notions == JUST_MMS
        return classic and len(self.weights) == 1

    def start_from(self, partition: Bundles) -> None:
        distinct = _distinct(partition)
        self.bounds = [Bounds(_worst(row, distinct), value_range(row)[1], partition) for row in self.weights]

    def share_query(self, kind: int, threshold: int) -> Query:
        """Is this type's share at least `threshold`?"""
        thresholds = (threshold,) * self.parts
        return Query(self.graph, (self.weights[kind],), self._one_type, thresholds, self.chores, rules=self.rules)

    def allocation_query(self, thresholds: list[int] | None = None) -> Query:
        """Is there an allocation with the wanted notions, pareto aside? `thresholds`, by type, replace the shares."""
        shares = thresholds or [bounds.low for bounds in self.bounds]
        by_type = floors(self.notions, self.weights, len(self.types), shares)
        by_agent = tuple(by_type[kind] for kind in self.types)
        return Query(
            self.graph, self.weights, self.types, by_agent, self.chores, self.restriction, self.rules, self.demands
        )

    def upper_query(self) -> Query:
        """Can every agent get the upper bound on her share? Only "yes" says something about the shares themselves."""
        return self.allocation_query([bounds.high for bounds in self.bounds])

    def known_partitions(self) -> list[Bundles]:
        """Each has a bundle for every agent. Without rules, there is one at least."""
        partitions = [bounds.partition for bounds in self.bounds if self.parts == len(self.types)]
        known = [self.ratio_allocation, self.best_allocation, *partitions]
        return [*filter(None, known), *([] if partitions or self.rules else [self._plain_partition(len(self.types))])]

    def open_types(self) -> list[int]:
        return [kind for kind, bounds in enumerate(self.bounds) if bounds.low < bounds.high]

    def witness(self, kind: int, bundles: Bundles) -> None:
        """Take note of a partition."""
        if self._raise_lows([kind], bundles):
            self._with_own_partition.add(kind)
            if len(self._with_own_partition) * (self.parts - self.graph.size) > MOST_EMPTY_BUNDLES:
                raise LimitReached(f"more partitions into {self.parts:,} bundles would take too much memory")

    def refute(self, kind: int, threshold: int, refutation: Refuted) -> None:
        """Take note of a proof that a share is below `threshold`. Nothing else lowers an upper bound."""
        if not isinstance(refutation, Refuted):
            raise TypeError(f"{refutation!r} is no refutation")
        self._update(kind, self.bounds[kind]._replace(high=min(threshold - 1, self.bounds[kind].high)))

    def take_in(self, kind: int, threshold: int, decision: Decision) -> None:
        """Tighten a share's bounds by the answer to whether it is at least `threshold`."""
        self.credit(kind, decision.backend)
        if isinstance(decision, Refuted):
            self.refute(kind, threshold, decision)
        elif isinstance(decision, Found):
            self.witness(kind, decision.witness)

    def bound_by_counting(self) -> None:
        """Rules only take partitions away, so this holds under them too."""
        for kind in range(len(self.bounds)):
            if self.bounds[kind].low < self.bounds[kind].high:
                self.refute(kind, *counting_bound(self.weights[kind], self.parts))

    def settle(self, verdict: Found[Bundles] | Refuted) -> None:
        """Take note of an answer to `allocation_query`: an allocation, or a proof that there is none."""
        if isinstance(verdict, Found):
            self.review(verdict.witness)
            verdict = Found(made_maximal(self.allocation_query(), verdict.witness))
        elif self.partition_will_do:
            self.distrust("the oracle said no to an allocation that is known to exist")
        self.existence = verdict

    def review(self, allocation: Bundles) -> None:
        """Hold an allocation against the refutations so far. It may be a partition for every type, too."""
        if len(allocation) == self.parts:
            self._raise_lows(range(len(self.bounds)), allocation)
        if isinstance(self.existence, Refuted) and self.allocation_query().fault(allocation) is None:
            self.distrust("the oracle said no to an allocation that is known to exist")

    def distrust(self, contradiction: str) -> NoReturn:
        """End the run. An oracle that is wrong once may have been wrong before, so all that it refuted is void."""
        for kind in range(len(self.bounds)):
            too_high, _ = counting_bound(self.weights[kind], self.parts)
            self.bounds[kind] = self.bounds[kind]._replace(high=too_high - 1)
        self.existence = OPEN
        culprit = self.oracle.host.culprit
        raise LimitReached(f"{contradiction}, so {culprit} is not to be trusted" if culprit else contradiction)

    def guarantee(self) -> Fraction | None:
        """The ratio of the best allocation against the upper bounds, for values of one sign."""
        query = self.upper_query()
        highs = zip(self.best_allocation or [], (self.bounds[kind].high for kind in self.types))
        levels = [Fraction(query.value(a, bundle), abs(high)) for a, (bundle, high) in enumerate(highs) if high]
        return abs(min(levels)) if levels else None

    def credit(self, kind: int | None, method: str) -> None:
        self.methods.setdefault(kind, {})[method] = None

    def _plain_partition(self, count: int) -> Bundles:
        """Whole components; or single chores if there are bundles to spare, which is best unless signs are mixed."""
        pieces = self.graph.components[:count]
        if self.chores and count > self.graph.size:
            pieces = [[chore] for chore in range(self.graph.size)]
        return self.graph.absorb(pieces + [[]] * (count - len(pieces)))

    def _raise_lows(self, kinds: Iterable[int], bundles: Bundles) -> bool:
        """Whether the partition is the best so far for some of these types. Its empty bundles share one list."""
        nothing: list[int] = []
        partition = [bundle or nothing for bundle in (bundles if self.rules else self.graph.absorb(bundles))]
        distinct, is_better = _distinct(partition), False
        for kind in kinds:
            if (low := _worst(self.weights[kind], distinct)) > self.bounds[kind].low:
                self._update(kind, Bounds(low, self.bounds[kind].high, partition))
                is_better = True
        return is_better

    def _update(self, kind: int, bounds: Bounds) -> None:
        self.bounds[kind] = bounds
        if bounds.low > bounds.high:
            self.distrust("the oracle said no to a threshold that a known partition meets")


def halvings(width: int) -> int:
    """L(width) = ceil(log2(width + 1)): the questions that single out one of width + 1 candidates."""
    return width.bit_length()


def _distinct(bundles: Bundles) -> Bundles:
    """With one empty bundle at most. There may be far more agents than goods."""
    return [*filter(None, bundles), *([] if all(bundles) else [[]])]


def _worst(weights: Weights, bundles: Bundles) -> int:
    weight = weights.__getitem__
    return min([sum(map(weight, bundle)) for bundle in bundles])
