"""The best allocation by welfare, Nash welfare or leximin, among those that answer a question."""

from __future__ import annotations

from math import prod

from mmsasp.model.demands import Product, Quorum, Sum, Values
from mmsasp.model.exact import ceil_div
from mmsasp.runtime import tuning
from mmsasp.strategies import leximin
from mmsasp.strategies.levels import raise_level
from mmsasp.strategies.seeker import Seeker

PHASE = "objective"


def maximize(seeker: Seeker) -> None:
    {"welfare": _welfare, "nash": _nash, "leximin": leximin.maximize}[seeker.objective](seeker)


def _welfare(seeker: Seeker) -> None:
    def attempt(level: int) -> int | None:
        values = seeker.find(seeker.query.thresholds, total=Sum(seeker.factors, level))
        return None if values is None else seeker.merit(values)[0]

    raise_level(seeker.merit(seeker.best)[0], seeker.merit(seeker.most)[0], attempt)


def _nash(seeker: Seeker) -> None:
    """A level is the number of positive agents and then their product, as the two digits of one number."""
    agents, base = len(seeker.most), seeker.merit(seeker.most)[1] + 1
    ones = (1,) * agents

    def level_of(values: Values) -> int:
        positive, product = seeker.merit(values)
        return positive * base + product

    def attempt(level: int) -> int | None:
        """A linear solver may answer with less. Each such answer is then cut off, with all that it dominates."""
        positive, least = divmod(level, base)
        while level_of(seeker.best) < level:
            earlier = _maximal(seeker.seen)
            product = Product(seeker.factors, positive, least, quorums=tuple(map(Quorum.outdoing, earlier)))
            if positive == agents:
                tangents = tuple(_tangent(product, values) for values in earlier if min(values) > 0)
                product, thresholds = product._replace(tangents=tangents), ones
            else:
                product, thresholds = (
                    product._replace(quorums=(Quorum(ones, positive), *product.quorums)),
                    (0,) * agents,
                )
            if seeker.find(thresholds, product=product) is None:
                return None
        return level_of(seeker.best)

    if min(seeker.best) == 0:
        seeker.find(ones)  # usually all can be positive, and that is a plain question
    most_positive = agents if min(seeker.best) > 0 else agents - 1
    raise_level(level_of(seeker.best), min(level_of(seeker.most), (most_positive + 1) * base - 1), attempt)


def _maximal(seen: list[Values]) -> tuple[Values, ...]:
    kept: list[Values] = []
    for values in sorted(seen, reverse=True):
        if all(Quorum.outdoing(other).is_met(values) for other in kept):
            kept.append(values)
    return tuple(kept)


def _tangent(product: Product, near: Values) -> Sum:
    """A sum that follows from the product when all agents are positive. It is tightest around the values `near`.

    For any positive c, the mean of the n numbers c[a] v[a] is at least the n-th root of their product.
    """
    agents, scale = len(near), max(near) << tuning.TANGENT_BITS
    factors = tuple(scale // value for value in near)
    power = ceil_div(agents**agents * prod(factors) * product.least, prod(product.factors))
    low, high = 0, 1 << ceil_div(power.bit_length(), agents)
    while low < high:  # the least sum whose n-th power is so large
        middle = (low + high) // 2
        low, high = (low, middle) if middle**agents >= power else (middle + 1, high)
    return Sum(factors, low)
