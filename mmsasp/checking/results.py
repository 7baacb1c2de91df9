"""The independent check of a result. It shares no code with the strategies, the oracles or any solver."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from mmsasp.checking.proof import require
from mmsasp.model.errors import VerificationError, quote
from mmsasp.model.exact import show
from mmsasp.model.numbering import Good
from mmsasp.model.result import Allocation, Result
from mmsasp.model.scenario import Scenario, numbered


def check_result(scenario: Scenario, result: Result) -> None:
    """Check everything in `result` that a witness can show. Raises VerificationError at the first fault."""
    for part, entries in (("mms", result.mms), ("bounds", result.bounds), ("partitions", result.partitions)):
        require(set(entries) == set(scenario.counts), f"{part}: the agents are not those of the scenario")
    require(set(result.require) <= {"mms"}, "require: it names a notion that cannot be checked")
    checked = set()
    numbering = numbered(scenario)
    for key in scenario.counts:
        share, (low, high), partition = result.mms[key], result.bounds[key], result.partitions[key]
        require(share is None or low == share == high, f"the share of {quote(key)} does not equal its bounds")
        may_be_open = result.status == "unknown" or (result.status == "found" and bool(result.require))
        require(share is not None or may_be_open, f"the share of {quote(key)} is missing")
        if (numbering.type_of[key], id(partition), low) not in checked:
            checked.add((numbering.type_of[key], id(partition), low))
            place = f"the partition of {quote(key)}"
            check_bundles(scenario, partition, place)
            worst = min(scenario.value(key, bundle) for bundle in partition)
            require(worst == low, f"{place}: its worst bundle is worth {show(worst)}, not {show(low)}")
    _check_types(scenario, result)
    require((result.allocation is not None) == (result.status == "found"), "the allocation does not fit the status")
    require(result.best_allocation is None or result.status == "unknown", "only an unknown has a best allocation")
    shown = result.allocation if result.best_allocation is None else result.best_allocation
    require(set(result.values) <= set(shown or ()), "values: an agent there has no bundle")
    worths = {} if shown is None else _worths(scenario, result, shown, "the allocation")
    for agent, (value, share) in worths.items():
        if result.allocation is not None:
            require(value >= share, f"{quote(agent)} gets {show(value)}, less than her share of {show(share)}")
        require(result.values.get(agent, value) == value, f"the bundle of {quote(agent)} is worth {show(value)}")
    if result.guarantee is not None:
        require(result.guarantee == _ratio(scenario, worths), "the best allocation has another guarantee")
    _check_ratio(scenario, result)


def check_bundles(scenario: Scenario, bundles: Sequence[Sequence[Good]], place: str) -> None:
    """Check that `bundles` is an allocation: one connected bundle per agent, no good twice, and no chore left."""
    require(len(bundles) == len(scenario.agents), f"{place}: {len(bundles)} bundles for {len(scenario.agents)} agents")
    given: set[int] = set()
    numbering = numbered(scenario)
    for bundle in bundles:
        left = set()
        for good in bundle:
            number = numbering.index.get(good)
            if number is None or number in given:
                fault = "is not a good of the scenario" if number is None else "is given out twice"
                raise VerificationError(f"{place}: {quote(good)} {fault}")
            given.add(number)
            left.add(number)
        reached = [left.pop()] if left and not numbering.graph.complete else []
        for number in reached:
            found = left.intersection(numbering.graph.neighbours(number))
            reached += found
            left -= found
        if reached and left:
            ends = " to ".join(quote(scenario.goods[number]) for number in (reached[0], min(left)))
            raise VerificationError(f"{place}: a bundle is not connected; it has no path from {ends}")
    if scenario.chores and len(given) < len(scenario.goods):
        missing = next(good for number, good in enumerate(scenario.goods) if number not in given)
        raise VerificationError(f"{place}: the chore {quote(missing)} is left over")


def _check_types(scenario: Scenario, result: Result) -> None:
    best: dict[int, Fraction] = {}
    numbering = numbered(scenario)
    for key, kind in numbering.type_of.items():
        best[kind] = max(best.get(kind, result.bounds[key][0]), result.bounds[key][0])
    for key, kind in numbering.type_of.items():
        require(result.bounds[key][1] >= best[kind], f"a partition beats the upper bound of {quote(key)}")
    if result.status == "none":
        require(len(best) > 1, "with one type, its partition is a maximin share allocation, so the status is wrong")


def _check_ratio(scenario: Scenario, result: Result) -> None:
    if result.ratio_allocation is None:
        require(result.best_ratio is None, "the best ratio has no allocation")
        if result.ratio_asked and result.status != "unknown":
            all_zero = all(share == 0 for share in result.mms.values())
            require(all_zero, "the best ratio is missing, though not all shares are 0")
        return
    worths = _worths(scenario, result, result.ratio_allocation, "the ratio's allocation")
    if result.best_ratio is not None:
        require(None not in result.mms.values(), "a best ratio needs every share")
        require(_ratio(scenario, worths) == result.best_ratio, "the ratio's allocation has another ratio")
        fair = all(value >= share for value, share in worths.values())
        require(result.status != ("none" if fair else "found"), "the best ratio contradicts the status")


def _ratio(scenario: Scenario, worths: dict[str, tuple[Fraction, Fraction]]) -> Fraction | None:
    """The ratio against the upper bounds. If none of those has the wrong sign, that against the shares is no worse."""
    numbering = numbered(scenario)
    require(not numbering.has_mixed_signs(), "values of mixed sign have no best ratio")
    if any(weight < 0 for kind in numbering.types for weight in kind.weights):
        require(all(share <= 0 for _, share in worths.values()), "chores have no ratio to a positive upper bound")
    require(all(share or value >= 0 for value, share in worths.values()), "a cost has no ratio to a share of 0")
    levels = [value / abs(share) for value, share in worths.values() if share]
    return abs(min(levels)) if levels else None


def _worths(
    scenario: Scenario, result: Result, allocation: Allocation, place: str
) -> dict[str, tuple[Fraction, Fraction]]:
    """Each agent's value of her bundle, and the upper bound on her share."""
    require(set(allocation) == set(scenario.agents), f"{place}: the agents are not those of the scenario")
    check_bundles(scenario, list(allocation.values()), place)
    return {
        a: (scenario.value(a, allocation[a]), result.bounds[key][1]) for a, key in numbered(scenario).key_of.items()
    }
