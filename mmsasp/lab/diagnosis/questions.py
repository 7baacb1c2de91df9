"""The questions that `check-encoding` puts: all the tiny ones first, and then seeded ones without end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, pairwise, product
from math import isqrt
from random import Random

from mmsasp.core.graph import Bundles, Graph
from mmsasp.lab.diagnosis.shrinking import Example, Team

TINY = "every question on up to 2 goods with values up to 1 in size, and 1 or 2 agents; every graph on 3 goods"
_SIZES = (3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 8, 8, 9, 10, 11, 13, 16, 24)
_AGENTS = (1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 6, 8)
_TOPS = (1, 1, 2, 3, 3, 5, 9, 20, 100, 1000, 10**6)
_SHAPES = ("path", "path", "cycle", "cycle", "fan", "wheel", "stars", "stars", "tree", "grid", "sparse", "dense")
BELOW_DIGITS = (16, 20, 22, 23, 24)
LARGE_BITS = (*BELOW_DIGITS, 26, 27, 28, 30, 31, 32, 33, 45, 64, 100)
NOT_MAXIMAL = Example((1, 2), frozenset([frozenset([1, 2])]), (Team("a", 1, {1: 1, 2: 1}, 1, frozenset([2])),))
"""Its only allocation leaves a good beside a bundle."""


def tiny_questions(chores: bool) -> Iterator[Example]:
    """As `TINY` says. On 3 goods, all are worth the same."""
    sign = -1 if chores else 1
    for size in (1, 2, 3):
        goods, pairs = range(1, size + 1), list(combinations(range(1, size + 1), 2))
        rows = [(1,) * size] if size == 3 else list(product((0, 1), repeat=size))
        agents = [(row, threshold) for row in rows for threshold in range(-chores, sum(row) + 2 - chores)]
        for count, kept in product((1, 2), product((False, True), repeat=len(pairs))):
            edges = frozenset(frozenset(pair) for pair, is_kept in zip(pairs, kept) if is_kept)
            for chosen in combinations_with_replacement(agents, count):
                teams = [
                    Team(name, chosen.count((row, t)), {g: sign * v for g, v in zip(goods, row)}, sign * t)
                    for name, (row, t) in zip("ab", dict.fromkeys(chosen))
                ]
                yield Example(tuple(goods), edges, tuple(teams), chores)


def planted_question(rng: Random, chores: bool, bits: Sequence[int] = ()) -> Example:
    """Its thresholds are just what some allocation gives, so its answer is "yes". Large values have so many `bits`."""
    size, agents = rng.choice(_SIZES), rng.choice(_AGENTS)
    pairs = _edges(rng, size)
    while chores and len((graph := Graph.from_edges(size, pairs)).components) > agents:
        pairs.append((rng.choice(graph.components[0]), rng.choice(graph.components[1])))
    bundles = _allocation(rng, Graph.from_edges(size, pairs), agents, chores)
    top, is_restricted = 2 ** rng.choice(bits) if bits else rng.choice(_TOPS), size < 10 and rng.random() < 0.25
    rows = rng.choice([_any_rows, _any_rows, _own_rows, _even_row])(rng, bundles, size, top, chores)
    type_of = sorted([*range(len(rows)), *rng.choices(range(len(rows)), k=agents - len(rows))])
    teams = []
    for kind, row in enumerate(rows):
        own = [bundle for bundle, other in zip(bundles, type_of) if other == kind]
        least = min(sum(row[good] for good in bundle) for bundle in own)
        team = Team("abcdefgh"[kind], len(own), dict(enumerate(row, 1)), least)
        teams.append(_restricted(rng, team, own, size) if is_restricted else team)
    edges = frozenset(frozenset((u + 1, v + 1)) for u, v in pairs)
    return Example(tuple(range(1, size + 1)), edges, tuple(teams), chores)


def _edges(rng: Random, size: int) -> list[tuple[int, int]]:
    """Of a random shape, often in pieces, and mostly with the goods in a random order."""
    shape, width = rng.choice(_SHAPES), isqrt(size)
    pairs = [(rng.randrange(good), good) for good in range(1, size)]
    if shape in ("path", "cycle", "fan", "wheel"):
        rim = size - (shape in ("fan", "wheel"))
        pairs = [(good, (good + 1) % rim) for good in range(rim - (shape in ("path", "fan")))]
        pairs += [(good, rim) for good in range(rim) if rim < size]
    elif shape == "stars":
        hubs = rng.randint(1, 1 + size // 4)
        pairs = [(good - 1 if good < hubs else good % hubs, good) for good in range(1, size)]
    elif shape == "grid":
        pairs = [(u, v) for u, v in combinations(range(size), 2) if v - u == width or (v - u == 1 and v % width)]
    elif shape != "tree":
        chance = 1.5 / size if shape == "sparse" or size > 9 else rng.choice([0.5, 1])
        pairs += [pair for pair in combinations(range(size), 2) if rng.random() < chance]
    loss = rng.choice([0, 0, 0, 0, 0, 0.15, 0.4])
    order = rng.choice([range(size), range(size)[::-1], *[rng.sample(range(size), size)] * 3])
    return [(order[u], order[v]) for u, v in pairs if rng.random() >= loss]


def _allocation(rng: Random, graph: Graph, agents: int, chores: bool) -> Bundles:
    """Bundles grow from random roots, some faster than others, until no left-over good touches one."""
    roots = [rng.choice(component) for component in graph.components] if chores else []
    others = [good for good in rng.sample(range(graph.size), graph.size) if good not in roots]
    roots += others[: max(0, agents - len(roots) - (agents > 1 and rng.random() < 0.15))]
    owner, pace = dict(zip(roots, rng.sample(range(agents), agents))), rng.choices([1, 1, 6, 100], k=agents)
    while steps := [(near, owner[good]) for good in owner for near in graph.neighbours(good) if near not in owner]:
        ((good, agent),) = rng.choices(steps, [pace[agent] for _, agent in steps])
        owner[good] = agent
    return [[good for good in owner if owner[good] == agent] for agent in range(agents)]


def _own_rows(rng: Random, bundles: Bundles, size: int, top: int, chores: bool) -> list[list[int]]:
    """Each agent likes just her own goods, and minds just the others' chores. So no other allocation will do."""
    worth = rng.choices([1, top], k=size)
    return [[((good in bundle) - chores) * worth[good] for good in range(size)] for bundle in bundles]


def _even_row(rng: Random, bundles: Bundles, size: int, top: int, chores: bool) -> list[list[int]]:
    """One type, to whom all bundles are worth the same. So few other allocations will do."""
    row, total = [0] * size, top * max(map(len, bundles))
    for bundle in filter(None, bundles):
        cuts = [total * place // len(bundle) if top < 3 else rng.randint(0, total) for place in range(1, len(bundle))]
        for good, (low, high) in zip(bundle, pairwise([0, *sorted(cuts), total])):
            row[good] = low - high if chores else high - low
    return [row]


def _any_rows(rng: Random, bundles: Bundles, size: int, top: int, chores: bool) -> list[list[int]]:
    """Many values are equal or 0, and some types are nearly alike, or have the same values in another order."""
    types, zeros = min(len(bundles), rng.choice([1, 2, 2, 3, 8])), rng.choice([0, 0, 0.2, 0.6])
    signs = rng.choice([[-1], [-1], [-1, -1, 1], [-1, 1]]) if chores else [1]
    sizes = rng.choice([range(1, top + 1), range(max(1, top - 2), top + 1), [1, 1, 2, top]])

    def value() -> int:
        drawn = rng.randrange(sizes.start, sizes.stop) if isinstance(sizes, range) else rng.choice(sizes)
        return 0 if rng.random() < zeros else rng.choice(signs) * drawn

    first, likeness = [value() for _ in range(size)], rng.choice([0, 0, 0, 0.7, 1])
    if rng.random() < 0.25:
        return [rng.sample(first, size) for _ in range(types)]
    return [[same if rng.random() < likeness else value() for same in first] for _ in range(types)]


def _restricted(rng: Random, team: Team, own: Sequence[Sequence[int]], size: int) -> Team:
    """In a way that her `own` bundles meet."""
    held = [good + 1 for bundle in own for good in bundle]
    forbidden = [good for good in range(1, size + 1) if good not in held and rng.random() < 0.3]
    required = [good for good in held if team.count == 1 and rng.random() < 0.4]
    return replace(team, forbidden=frozenset(forbidden), required=frozenset(required))
