"""The linear relaxation of a packing of listed bundles. Its dual is a weight per good.

`Packing` is right under any weights, and these make its slack as small as it can be. So floats only suggest the
weights, and no error of theirs can change an answer. The program is solved on a few columns at a time (sifting), by
Mehrotra's interior-point method, whose central solution rules out more bundles than a vertex would.
"""

from __future__ import annotations

import numpy as np

from mmsasp.core import tuning
from mmsasp.core.meter import Meter, Pausing
from mmsasp.structure.set_arrays import Array, incidence, totals

SIFTED_PER_GOOD = 6  # columns that join in each round
MOST_SIFTINGS = 25
SIFTING_TOLERANCE = 1e-7
MOST_INTERIOR_STEPS = 40


def dual_weights(masks: Array, size: int, count: int, covers: bool, meter: Meter) -> Pausing[list[int]]:
    """Weights under which each set weighs about one unit at least, and all goods as little as can be.

    If `count` sets must cover the goods, the unit is negative, and so may weights be. Otherwise no weight is.
    """
    sign, columns = -1 if covers else 1, masks.shape[1]
    heaviest = min(count, size) + 1  # in units; it does not grow with `count`, so that sums of weights fit in 64 bits
    joining = SIFTED_PER_GOOD * size
    chosen = np.arange(0, columns, 1 + columns // joining)
    # For a cover, a good may be missed or doubled at a high price, which keeps the program feasible.
    slacks = np.hstack([np.eye(size), -np.eye(size)]) if covers else np.eye(size)
    prices = np.full(slacks.shape[1], float(heaviest if covers else 0))
    for _ in range(MOST_SIFTINGS):
        matrix = np.hstack([incidence(masks.take(chosen, axis=1), size), slacks])
        costs = np.concatenate([np.full(len(chosen), -sign), prices])
        weights = -(yield from duals(matrix, costs, meter))
        excess = totals(masks, weights) - sign
        if meter.due(columns * size // 300):
            yield
        light = np.flatnonzero(excess < -SIFTING_TOLERANCE)
        if not light.size or np.isin(light, chosen).all():
            break
        # The next round keeps the tightest columns, and takes an even sample of those that weigh far too little.
        worst = light[np.argsort(excess[light])[: 20 * joining]]
        tight = chosen[np.argsort(excess[chosen])[: 2 * joining]]
        chosen = np.union1d(tight, worst[:: 1 + len(worst) // joining])
    bounded = np.clip(np.nan_to_num(weights), -heaviest if covers else 0, heaviest)
    return [int(weight) for weight in np.rint(bounded * 2**tuning.RELAXATION_BITS)]


def duals(matrix: Array, costs: Array, meter: Meter) -> Pausing[Array]:
    """The dual solution of: minimise costs . x, where matrix . x = 1 and x >= 0.

    It is y, and z holds the slack of its constraints. Each step predicts a direction, and then corrects it.
    """
    rows, columns = matrix.shape
    x = np.full(columns, rows / max(1.0, np.abs(matrix).sum()))
    y, z = np.zeros(rows), np.ones(columns)
    for _ in range(MOST_INTERIOR_STEPS):
        primal_error = 1 - matrix @ x
        dual_error = costs - y @ matrix - z
        gap = x @ z
        if not gap + np.abs(dual_error).max() > SIFTING_TOLERANCE / 10:  # also if it is NaN
            break
        scaled = matrix * np.sqrt(x / z)
        normal = scaled @ scaled.T
        normal[np.diag_indices(rows)] *= 1 + 1e-13
        wanted = -x * z
        for correcting in (False, True):
            try:
                dy = np.linalg.solve(normal, primal_error - matrix @ ((wanted - x * dual_error) / z))
            except np.linalg.LinAlgError:
                return y
            dz = dual_error - dy @ matrix
            dx = (wanted - x * dz) / z
            primal_step, dual_step = _longest_step(x, dx), _longest_step(z, dz)
            if not correcting:
                centring = ((x + primal_step * dx) @ (z + dual_step * dz) / gap) ** 3
                wanted = wanted - dx * dz + centring * gap / columns
        x, y, z = x + primal_step * dx, y + dual_step * dy, z + dual_step * dz
        if meter.due(200 + rows * rows * (rows + columns) // 15_000):
            yield
    return y


def _longest_step(point: Array, direction: Array) -> float:
    """Up to 1, and a little short of where some entry reaches 0."""
    return 1 / max(1.0, float((-direction / point).max()) / 0.995)
