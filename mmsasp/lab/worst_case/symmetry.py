"""The symmetries of a graph that the search may use, and the ways in which one graph lies in another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from random import Random

from mmsasp.checking.divisions import Partition
from mmsasp.core.graph import Graph
from mmsasp.structure.masks import mask_of, members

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


def automorphisms(graph: Graph, twins: Sequence[Sequence[int]]) -> list[list[int]]:
    """The identity, and some more that keep each class of `twins` in order. Each is the list of the goods' images."""
    mark = {good: (place, len(graph.neighbours(good))) for goods in twins for place, good in enumerate(goods)}
    found = _embeddings(graph, graph, lambda good, image: mark[good] == mark[image], AUTOMORPHISM_STEPS)
    identity = list(range(graph.size))
    return [identity, *(images for images in islice(found, MOST_AUTOMORPHISMS) if images != identity)]


def is_subgraph(small: Graph, large: Graph) -> bool:
    """Whether deleting goods and edges of `large` can leave `small`, which must be connected."""

    def fits(good: int, image: int) -> bool:
        return len(small.neighbours(good)) <= len(large.neighbours(image))

    is_no_larger = small.size <= large.size and small.edge_count <= large.edge_count
    return is_no_larger and any(_embeddings(small, large, fits))


def _embeddings(
    small: Graph, large: Graph, fits: Callable[[int, int], bool], most_steps: int = -1
) -> Iterator[list[int]]:
    """The ways to give each good an image of its own that `fits`, so that each edge goes to an edge."""
    order, near = small.components[0], [mask_of(large.neighbours(good)) for good in range(large.size)]
    options = {good: mask_of(image for image in range(large.size) if fits(good, image)) for good in order}
    begun: list[dict[int, int]] = [{}]
    for steps in count():
        if not begun or steps == most_steps:
            return
        image_of = begun.pop()
        if len(image_of) == small.size:
            yield [image_of[good] for good in range(small.size)]
            continue
        good = order[len(image_of)]
        free = options[good] & ~mask_of(image_of.values())
        for other in image_of.keys() & small.neighbours(good):
            free &= near[image_of[other]]
        begun += [image_of | {good: image} for image in members(free)]


def cases(partitions: Sequence[Partition], symmetries: Sequence[list[int]], even_last: bool) -> list[list[Partition]]:
    """The partitions in classes. A symmetry takes the first of a class to each of the others.

    Counterexamples tend to have even partitions, so those come first. But they are the hard cases, and a whole proof
    is shorter if they come last. Equally even ones are shuffled, so that the first few cases differ much.
    """
    left, classes, shuffled = set(partitions), [], Random(0).sample(partitions, len(partitions))
    for first in sorted(shuffled, key=lambda bundles: sum(b.bit_count() ** 2 for b in bundles), reverse=even_last):
        if first in left:
            images = {tuple(sorted(moved(bundle, symmetry) for bundle in first)) for symmetry in symmetries}
            classes.append([first, *sorted(left.intersection(images) - {first})])
            left.difference_update(classes[-1])
    return classes


def moved(numbers: int, symmetry: list[int]) -> int:
    """The image of a set. What lies beyond the goods stays."""
    return mask_of(symmetry[number] if number < len(symmetry) else number for number in members(numbers))
