"""The symmetries of a graph that the search may use. docs/worst-case.md proves that each loses nothing."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from mmsasp.core.graph import Graph
from mmsasp.lab.worst_case.partitions import Partition
from mmsasp.structure.masks import members

MOST_AUTOMORPHISMS = 500
AUTOMORPHISM_STEPS = 10_000


def twin_classes(graph: Graph) -> list[list[int]]:
    """Two goods are twins if they have the same neighbours, apart from each other."""
    classes: list[list[int]] = []
    for good in range(graph.size):
        for twins in classes:
            if set(graph.neighbours(good)) - {twins[0]} == set(graph.neighbours(twins[0])) - {good}:
                twins.append(good)
                break
        else:
            classes.append([good])
    return classes


def twin_pairs(graph: Graph) -> list[tuple[int, int]]:
    """Each good with its next twin."""
    return [pair for twins in twin_classes(graph) for pair in pairwise(twins)]


def automorphisms(graph: Graph) -> list[list[int]]:
    """Some automorphisms that keep twins in their order, each as the list of the goods' images."""
    near = [set(graph.neighbours(good)) for good in range(graph.size)]
    rank = {good: place for twins in twin_classes(graph) for place, good in enumerate(twins)}
    order = graph.components[0]
    found: list[list[int]] = []
    begun: list[dict[int, int]] = [{}]
    for _ in range(AUTOMORPHISM_STEPS):
        if not begun or len(found) == MOST_AUTOMORPHISMS:
            break
        image_of = begun.pop()
        if len(image_of) == graph.size:
            found.append([image_of[good] for good in range(graph.size)])
            continue
        good, used = order[len(image_of)], set(image_of.values())
        wanted = {image_of[other] for other in near[good] if other in image_of}
        for image in range(graph.size):
            is_alike = (rank[image], len(near[image])) == (rank[good], len(near[good]))
            if is_alike and image not in used and near[image] & used == wanted:
                begun.append(image_of | {good: image})
    return found


def cases(graph: Graph, partitions: Sequence[Partition]) -> list[list[Partition]]:
    """The partitions in classes. An automorphism takes the first of a class to each of the others.

    The most even partitions come first, since counterexamples tend to have those.
    """
    left, classes, symmetries = set(partitions), [], automorphisms(graph)
    for first in sorted(partitions, key=lambda bundles: sum(bundle.bit_count() ** 2 for bundle in bundles)):
        if first in left:
            others = left.intersection(_image(first, symmetry) for symmetry in symmetries) - {first}
            classes.append([first, *sorted(others)])
            left.difference_update(classes[-1])
    return classes


def _image(partition: Partition, symmetry: list[int]) -> Partition:
    return tuple(sorted(sum(1 << symmetry[good] for good in members(bundle)) for bundle in partition))
