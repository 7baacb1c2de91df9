"""On a complete graph, pools the goods of some bundles and fills one bundle after another by subset sum.

Each bundle starts from the largest good that is left, and takes small goods only where it must, so that they are
kept for the last bundles, which have the least choice. All values must have one sign.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random

from mmsasp.core.meter import Meter, Pausing

REFILL_BITS = 17  # of precision in the sums by which a complete graph's bundles are filled


def refill(
    weights: Sequence[int], goods: Iterable[int], count: int, rng: Random, meter: Meter
) -> Pausing[list[set[int]]]:
    """`count` bundles of nearly equal value."""
    size = {good: abs(weights[good]) for good in goods}
    noise, total = rng.random() ** 2, sum(size.values())
    shift = max(0, (total // count).bit_length() - REFILL_BITS)
    rank = {good: place for place, good in enumerate(sorted(size, key=size.__getitem__, reverse=True))}
    pool = sorted(size, key=lambda good: rank[good] + noise * len(size) * rng.random())
    bundles = []
    for left in range(count, 1, -1):
        bundle = set(sorted(pool, key=rank.__getitem__)[:1])
        wanted = total // left - sum(map(size.__getitem__, bundle))
        others = [good for good in pool if good not in bundle]
        if wanted > 0:
            picked = _nearest_subset([size[good] >> shift for good in others], wanted >> shift, meter)
            bundle.update(others[index] for index in picked)
        bundles.append(bundle)
        pool = [good for good in others if good not in bundle]
        total -= sum(map(size.__getitem__, bundle))
        if meter.due(5 + len(pool) // 6):
            yield
    return [*bundles, set(pool)]


def _nearest_subset(sizes: list[int], wanted: int, meter: Meter) -> list[int]:
    """The indices of a subset whose sum is nearest to `wanted`, within the shortest prefix that has one."""
    reached, cap = [1], (2 << 2 * wanted) - 1  # bit s of reached[k]: some subset of the first k sizes has the sum s
    for size in sizes:
        if reached[-1] >> wanted & 1:
            break
        reached.append((reached[-1] | reached[-1] << size) & cap if size <= 2 * wanted else reached[-1])
    meter.add(len(reached) * (1500 + wanted) // 3000)
    below = (reached[-1] & (2 << wanted) - 1).bit_length() - 1
    higher = reached[-1] >> wanted
    above = wanted + (higher & -higher).bit_length() - 1
    total, picked = above if higher and above - wanted <= wanted - below else below, []
    for index in reversed(range(len(reached) - 1)):
        if not reached[index] >> total & 1:
            picked.append(index)
            total -= sizes[index]
    return picked
