"""The linear relaxation of a packing. Floats only suggest the weights; integers decide whether they refute."""

from __future__ import annotations

from collections.abc import Sequence
from importlib.util import find_spec

from mmsasp.checking.sets import goods_of
from mmsasp.runtime import tuning


def refuting_weights(size: int, bundles: Sequence[Sequence[int]], counts: Sequence[int]) -> list[int]:
    """A weight per good under which the wanted bundles outweigh all goods. Empty if none is found, or SciPy is missing.

    `bundles` has each group's candidates as bit masks. The variables are the weights, and then a floor per group.
    """
    if find_spec("scipy") is None or not (bundles and all(bundles)):
        return []
    from scipy.optimize import linprog
    from scipy.sparse import coo_matrix

    rows = [(kind, list(goods_of(bundle))) for kind, own in enumerate(bundles) for bundle in own]
    cells = [(-1, row, good) for row, (_, goods) in enumerate(rows) for good in goods]
    cells += [(1, row, size + kind) for row, (kind, _) in enumerate(rows)]
    entries, *places = zip(*cells)
    solved = linprog(
        [1] * size + [-count for count in counts],
        A_ub=coo_matrix((entries, places), shape=(len(rows), size + len(counts))),
        b_ub=[0] * len(rows),
        bounds=[(0, 1)] * size + [(0, None)] * len(counts),
        options={"time_limit": tuning.RELAXATION_SECONDS},
    )
    if not solved.success:
        return []
    weights = [max(0, round(weight * 2**tuning.RELAXATION_BITS)) for weight in solved.x[:size]]
    floors = [min(sum(weights[good] for good in goods_of(bundle)) for bundle in own) for own in bundles]
    return weights if sum(weights) < sum(floor * count for floor, count in zip(floors, counts)) else []
