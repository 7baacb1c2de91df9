"""Frees the goods along the border of two bundles, so that a subset sum can place them."""

from __future__ import annotations

from random import Random

from mmsasp.structure.masks import Near

CHANCE_OF_GROWING_CORE = 0.8


def loosen(near: Near, first: set[int], second: set[int], rng: Random) -> tuple[set[int], set[int], list[list[int]]]:
    """Two connected cores and some chunks that each touch both. Any way to hand out the chunks is then valid."""
    border = [good for good in first if not near[good].isdisjoint(second)]
    border += [good for good in second if not near[good].isdisjoint(first)]
    border.sort(key=lambda _: rng.random())
    loose: set[int] = set()
    pinned: set[int] = set()  # each loose good keeps a neighbour on the other side in place
    for good in border:
        if good not in pinned:
            across = near[good] & (second if good in first else first)
            if across.isdisjoint(pinned):
                options = list(across - loose)
                if not options:
                    continue
                pinned.add(options[int(rng.random() * len(options))])
            loose.add(good)
    edge = loose | pinned
    (core, chunks), (other_core, other_chunks) = (_core(near, side, loose, edge, rng) for side in (first, second))
    free = [chunk for chunk in chunks if not near[chunk[0]].isdisjoint(other_core)]
    free += [chunk for chunk in other_chunks if not near[chunk[0]].isdisjoint(core)]
    moved = {good for chunk in free for good in chunk}
    return first - moved, second - moved, free


def _core(near: Near, side: set[int], loose: set[int], edge: set[int], rng: Random) -> tuple[set[int], list[list[int]]]:
    """Grow a core that avoids the loose goods where it can. Each chunk is a loose good and what hangs from it."""
    firm = list(side - loose or side)
    growing = [firm[int(rng.random() * len(firm))]]
    unreached = side - {growing[0]}
    core: set[int] = set()
    waiting: list[int] = []
    chunks = []
    while growing:
        for good in growing:
            for other in near[good] & unreached:
                unreached.remove(other)
                (waiting if other in loose else growing).append(other)
        core.update(growing)
        growing = []
        while waiting and not growing:
            chunk = [waiting.pop()]
            hanging: set[int] = set()
            for good in chunk:
                more = near[good] & unreached
                if more := more - hanging:
                    if not edge.isdisjoint(more) and rng.random() < CHANCE_OF_GROWING_CORE:
                        growing = chunk[:1]  # more of the border lies behind this good, so the core takes it
                        break
                    hanging |= more
                    chunk += more
            else:
                unreached -= hanging
                chunks.append(chunk)
    return core, chunks
