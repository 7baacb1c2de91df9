"""The checker's own lists: partitions of a graph, and the ways to share agents among types and bundles among agents."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import factorial, perm, prod

from mmsasp.checking.sets import Sets, goods_of

Partition = tuple[int, ...]
"""Its bundles as bit masks, in rising order."""

MOST_PARTITIONS = 100_000


def most_allocations(agents: int) -> int:
    """Each is a clause, which takes about 600 bytes, or more if it is long."""
    return 2_000_000 // max(1, agents // 8)


def partitions(sets: Sets, goods: int, parts: int) -> Iterator[Partition]:
    """Every way to split `goods` into so many connected bundles, none of them empty.

    The bundle of the lowest good grows by a neighbour at a time, which either joins it or is `barred` from it. Barred
    goods that the bundle has separated end in different bundles, so there must be fewer such components than parts.
    """
    begun = [(goods & -goods, 0)] if 0 < parts <= goods.bit_count() else []
    while begun:
        bundle, barred = begun.pop()
        rest = goods ^ bundle
        apart = sum(piece & barred > 0 for piece, _ in sets.components(rest, [0] * sets.size))
        if not apart <= parts - 1 <= rest.bit_count():
            continue
        joining = next((1 << good for good in goods_of(rest & ~barred) if sets.near[good] & bundle), 0)
        if joining:
            begun += [(bundle | joining, barred), (bundle, barred | joining)]
        elif parts == 1 and not rest:
            yield (bundle,)
        else:
            yield from (tuple(sorted((bundle, *others))) for others in partitions(sets, rest, parts - 1))


def splits(agents: int, types: int) -> Iterator[tuple[int, ...]]:
    """The ways to write `agents` as a sum of so many falling positive numbers, the most even first."""
    begun: list[tuple[int, ...]] = [()]
    while begun:
        counts = begun.pop()
        left, places = agents - sum(counts), types - len(counts)
        if left == places or places == 1:
            yield counts + (left // places,) * places
        else:
            most, least = min((left - places + 1, *counts[-1:])), -(-left // places)
            begun += [(*counts, count) for count in range(most, least - 1, -1)]


def most_seatings(counts: Sequence[int], bundles: int) -> int:
    """The number of `seatings`, or more."""
    if bundles == sum(counts):
        return factorial(bundles) // prod(map(factorial, counts))
    return min(perm(sum(counts), bundles), int(len(counts) ** bundles))


@lru_cache(32)
def seatings(counts: tuple[int, ...], bundles: int) -> list[tuple[int, ...]]:
    """The ways to hand out so many bundles, if agents of one type are not told apart. They stand type by type.

    Each has, for each agent, the number of her bundle, or `bundles` if she gets none.
    """
    rows: list[tuple[int, ...]] = [()]
    for _ in range(bundles):
        rows = [(*row, kind) for row in rows for kind, count in enumerate(counts) if row.count(kind) < count]
    found = []
    for row in rows:
        seats: list[int] = []
        for kind, count in enumerate(counts):
            own = [bundle for bundle, holder in enumerate(row) if holder == kind]
            seats += own + [bundles] * (count - len(own))
        found.append(tuple(seats))
    return found
