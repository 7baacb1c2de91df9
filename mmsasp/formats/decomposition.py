"""Tree decompositions from users, as PACE .td files or networkx trees: validated, and turned into an order."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from mmsasp.core import limits
from mmsasp.core.errors import InputError, located, quote
from mmsasp.core.graph import Graph
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats.files import reading
from mmsasp.formats.graphs.numbered import numbered_goods, whole_number, worded_lines


def elimination_order(scenario: Scenario, decomposition: Any) -> list[int]:
    """An order whose width is no more than the decomposition's."""
    if isinstance(decomposition, str | os.PathLike):
        with reading(decomposition) as text:
            return _order(scenario, *_read_td(text, scenario))
    with located("the decomposition"):
        tree = decomposition[1] if isinstance(decomposition, tuple) and len(decomposition) == 2 else decomposition
        if not hasattr(tree, "nodes") or not all(isinstance(bag, frozenset | tuple) for bag in tree.nodes):
            raise InputError("expected a .td file's path, or a networkx tree whose nodes are sets of goods")
        number = {bag: index for index, bag in enumerate(tree.nodes)}
        bags = [set(map(numbered(scenario).number, bag)) for bag in number]
        return _order(scenario, bags, [(number[a], number[b]) for a, b in tree.edges()])


def _read_td(text: str, scenario: Scenario) -> tuple[list[set[int]], list[tuple[int, int]]]:
    lines = worded_lines(text, ("c", "#"))
    line, header = next(lines, (1, []))
    with located(f"line {line}"):
        if header[:2] != ["s", "td"] or len(header) != 5:
            raise InputError("expected the header 's td BAGS LARGEST_BAG VERTICES'")
        count, largest, size = (whole_number(word, limits.EDGES) for word in header[2:])
        if size != len(scenario.goods):
            raise InputError(f"the decomposition has {size} vertices, but there are {len(scenario.goods)} goods")
    vertices = [numbered(scenario).number(good) for good in numbered_goods(scenario.goods)]
    bags: dict[int, set[int]] = {}
    edges = []
    for line, words in lines:
        with located(f"line {line}"):
            if words[0] == "b" and len(words) > 1:
                index = whole_number(words[1], count, 1) - 1
                if index in bags:
                    raise InputError(f"bag {index + 1} is repeated")
                bags[index] = {vertices[whole_number(word, size, 1) - 1] for word in words[2:]}
                if len(bags[index]) > largest:
                    raise InputError(f"the bag has {len(bags[index])} vertices, and the header allows {largest}")
            elif len(words) == 2:
                edges.append((whole_number(words[0], count, 1) - 1, whole_number(words[1], count, 1) - 1))
            else:
                raise InputError("expected a bag ('b NUMBER VERTICES') or an edge between two bags")
    if len(bags) != count:
        raise InputError(f"the header announces {count} bags, but there are {len(bags)}")
    return [bags[index] for index in range(count)], edges


def _order(scenario: Scenario, bags: Sequence[set[int]], edges: Sequence[tuple[int, int]]) -> list[int]:
    """Root the tree. Each good has one topmost bag, and is eliminated there, from the leaves up."""
    tree, names = Graph.from_edges(len(bags), edges), scenario.goods
    if len(tree.components) > 1 or len(edges) != max(0, len(bags) - 1):
        raise InputError("the bags do not form a tree")
    top: dict[int, int] = {}
    seen: set[int] = set()
    for bag in tree.components[0] if bags else ():
        above = next((bags[other] for other in tree.neighbours(bag) if other in seen), set())
        seen.add(bag)
        for good in sorted(bags[bag] - above):
            if top.setdefault(good, bag) != bag:
                raise InputError(
                    f"the bags that hold {quote(names[good])} are not connected: see {top[good] + 1} and {bag + 1}"
                )
    for good, name in enumerate(names):
        if good not in top:
            raise InputError(f"no bag holds the good {quote(name)}")
    for u, v in numbered(scenario).graph.edges():
        if v not in bags[top[u]] and u not in bags[top[v]]:
            raise InputError(f"no bag holds both ends of the edge between {quote(names[u])} and {quote(names[v])}")
    return list(reversed(top))
