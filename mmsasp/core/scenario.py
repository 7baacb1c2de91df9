"""A scenario: goods on a graph, and the agents who value them.

>>> import networkx as nx
>>> scenario = Scenario(nx.path_graph(3), {"Ann": [1, "1/2", 0.25], "Lab": {0: 2}}, counts={"Lab": 2})
>>> scenario.agents
('Ann', 'Lab#1', 'Lab#2')
>>> scenario.value("Ann", [1, 2])
Fraction(3, 4)
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from typing import Any

from mmsasp.core import exact, frames, limits
from mmsasp.core.errors import InputError, located, quote, suggest
from mmsasp.core.graph import Graph
from mmsasp.core.numbering import Good, Numbering, Valuation, composed, number_of, respelt, spelt_as
from mmsasp.core.rules import Rules, Wishes, read_goods, read_rules

_NOTHING = Fraction(0)


@dataclass(frozen=True)
class Network:
    """Named goods and the edges between them, as the file readers pass them on. `edges` is None if complete."""

    nodes: Sequence[Good]
    edges: Iterable[Sequence[Good]] | None


class Scenario:
    """Goods on a graph and the agents who value them. Treat it as immutable.

    `graph` is an undirected networkx graph, or "complete" for no connectivity. `agents` is one of:

    - a mapping from each name to its values, as a list in the order of the nodes or a mapping from goods;
    - a list of such lists or a NumPy matrix, a row per agent; the agents are then named a1, a2, ...;
    - the name of a node attribute, or a list of such names, that holds each type's values;
    - a pandas frame. The graph's goods show which way round it is, or else `agents_in`, "rows" or "columns".

    `counts` says how many agents have each name's values. `positions` places goods for drawing; by default they
    come from the nodes' `pos` attribute.

    `rules` may have "most_goods", "conflicts" and "categories", as in a scenario file. `forbidden` and `required` map
    agents to the goods that they must not get, or must. Raises InputError. Its attributes are:

    - `goods`, `agents`: tuples of their names. A name with a count of 2 stands for the agents "name#1" and "name#2".
    - `counts`, `positions`: dicts of each name's number of agents, and of the coordinates of the goods that have any.
    - `chores`, `description`: whether values may be negative, with every good to be allocated; and a free text.
    """

    def __init__(
        self,
        graph: Any,
        agents: Any,
        *,
        counts: Mapping[str, int] | None = None,
        chores: bool = False,
        description: str = "",
        positions: Mapping[Any, Sequence[float]] | None = None,
        agents_in: str | None = None,
        rules: Mapping[str, Any] | None = None,
        forbidden: Mapping[str, Iterable[Any]] | None = None,
        required: Mapping[str, Iterable[Any]] | None = None,
    ) -> None:
        if frames.is_frame(agents):
            agents = frames.rows_of(agents, getattr(graph, "nodes", None), agents_in)
        elif agents_in is not None:
            raise InputError("agents_in is for a pandas frame")
        rows = _named_rows(graph, agents)
        network = _network(graph, rows)
        self.goods: tuple[Good, ...] = tuple(network.nodes)
        self.chores = bool(chores)
        self.description = description
        self._index = _number_goods(self.goods)
        linked = self._link(network.edges)
        self.counts: dict[str, int] = _counts(rows, counts or {})
        key_of = _name_agents(self.counts)
        self.agents: tuple[str, ...] = tuple(key_of)
        limits.at_most(len(rows) * len(self.goods), limits.VALUES, "values (goods times agents)")
        types: dict[Valuation, int] = {}
        type_of: dict[str, int] = {}
        for name, row in rows.items():
            with located(f"agent {quote(name)}"):
                type_of[name] = types.setdefault(Valuation.of(self._read_row(row)), len(types))
        self._numbering = Numbering(self._index, linked, tuple(types), type_of, key_of)
        with located("rules"):
            on_bundles = Rules() if rules is None else read_rules(rules, self._number)
        wishes = Wishes(self._wishes(forbidden, "forbidden"), self._wishes(required, "required"))
        self._constraints = on_bundles, wishes
        self.positions = self._place(_node_positions(graph) if positions is None else positions)
        if self.chores and len(linked.components) > len(self.agents):
            raise InputError(
                f"chores must all be allocated, but the graph has {len(linked.components)} components"
                f" and there are only {len(self.agents)} agents"
            )

    @cached_property
    def graph(self) -> Any:
        """The goods and their edges, as a frozen networkx graph."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self.goods)
        graph.add_edges_from((self.goods[u], self.goods[v]) for u, v in self._numbering.graph.edges())
        return nx.freeze(graph)

    def value(self, agent: str, goods: Iterable[Good]) -> Fraction:
        """What `goods` are worth to `agent`, which is a key of `counts` or one of `agents`."""
        valuation = self._numbering.valuation(agent)
        total = sum([valuation.weights[self._number(good)] for good in goods])
        return valuation.unit * total if total else _NOTHING

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._content())

    def __repr__(self) -> str:
        kind = "chores" if self.chores else "goods"
        return (
            f"<Scenario: {len(self.goods)} {kind}, {self._numbering.graph.edge_count} edges,"
            f" {len(self.agents)} agents of {len(self._numbering.types)} types>"
        )

    def _content(self) -> tuple[object, ...]:
        agents = tuple((name, count, self._numbering.valuation(name)) for name, count in self.counts.items())
        return self.goods, self._numbering.graph, agents, self.chores, self._constraints

    def _number(self, good: Good) -> int:
        return number_of(good, self._index)

    def _link(self, edges: Iterable[Sequence[Good]] | None) -> Graph:
        if edges is None:
            return Graph(len(self.goods), None)
        pairs: list[tuple[int, int]] = []
        try:
            for edge in edges:
                pairs.append((self._number(edge[0]), self._number(edge[1])))
                limits.at_most(len(pairs), limits.EDGES, "edges")
        except InputError as error:
            raise InputError(f"edge {len(pairs) + 1}: {error}") from None
        return Graph.from_edges(len(self.goods), pairs)

    def _read_row(self, row: Any) -> list[exact.Exact]:
        if hasattr(row, "items"):
            cells = [(self._number(good), value) for good, value in row.items()]
            if len(dict(cells)) < len(cells):
                raise InputError("a good has two values")
        elif _is_list(row):
            cells = list(enumerate(row))
            if len(cells) != len(self.goods):
                raise InputError(f"{len(cells)} values for {len(self.goods)} goods")
        else:
            raise InputError(f"expected a list of values or a mapping from goods to values, not {quote(row)}")
        values: list[exact.Exact] = [0] * len(self.goods)
        bits = 0
        for good, cell in cells:
            try:
                values[good] = value = exact.parse(cell)
                if value < 0 and not self.chores:
                    raise InputError(f'{quote(exact.show(value))} is negative; that needs "chores": true or --chores')
            except InputError as error:
                raise InputError(f"good {quote(self.goods[good])}: {error}") from None
            bits += value.numerator.bit_length() + value.denominator.bit_length()
            limits.at_most(bits, limits.VALUE_BITS, "bits in the values")
        return values

    def _wishes(self, given: Mapping[str, Iterable[Any]] | None, what: str) -> tuple[tuple[int, int], ...]:
        """Pairs of an agent and a good. A key of `counts` stands for all its agents."""
        if not isinstance(given, Mapping | None):
            raise InputError(f"{what} must map agents to lists of goods, not {quote(given)}")
        if not given:
            return ()
        meant: dict[str, set[int]] = {}
        for agent, names in enumerate(self._numbering.key_of.items()):
            for name in names:
                meant.setdefault(name, set()).add(agent)
        pairs: set[tuple[int, int]] = set()
        for name, listed in given.items():
            if (key := spelt_as(str(name), meant)) not in meant:
                raise InputError(f"{what}: unknown agent {quote(name)}{suggest(name, self.counts)}")
            with located(f"{what}: {quote(name)}"):
                goods, agents = read_goods(listed, self._number), meant[key]
                if what == "required" and goods and len(agents) > 1:
                    raise InputError(f"that is {len(agents)} agents; name one of them, as in {quote(f'{name}#1')}")
                limits.at_most(len(pairs) + len(agents) * len(goods), limits.VALUES, "pairs of an agent and a good")
            pairs.update(product(agents, goods))
        return tuple(sorted(pairs))

    def _place(self, positions: Mapping[Any, Sequence[float]]) -> dict[Good, tuple[float, float]]:
        if not hasattr(positions, "items"):
            raise InputError(f"positions must map goods to pairs of coordinates, not {quote(positions)}")
        placed = {}
        for good, point in positions.items():
            with located("positions"):
                placed[self.goods[self._number(good)]] = _point(point)
        return placed


def numbered(scenario: Scenario) -> Numbering:
    """The scenario in numbers. This is a function, since every method of Scenario is public for good."""
    return scenario._numbering


def constraints_of(scenario: Scenario) -> tuple[Rules, Wishes]:
    return scenario._constraints


def _is_list(item: object) -> bool:
    sized = hasattr(item, "__len__") and getattr(item, "ndim", 1) > 0
    return sized and not isinstance(item, str | bytes | Set | Mapping)


def _point(point: Any) -> tuple[float, float]:
    try:
        x, y = map(float, point)
        if abs(x) + abs(y) < float("inf"):
            return x, y
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{quote(point)} is not a pair of coordinates")


def _node_positions(graph: Any) -> dict[Good, tuple[float, float]]:
    """The `pos` attribute, if every node has a usable one."""
    if not hasattr(graph, "is_directed"):
        return {}
    try:
        return {node: _point(point) for node, point in graph.nodes(data="pos")}
    except InputError:
        return {}


def _named_rows(graph: Any, agents: Any) -> dict[str, Any]:
    if isinstance(agents, str):
        agents = [agents]
    agents = _plain(agents)
    if hasattr(agents, "items"):
        rows = {str(name): row for name, row in agents.items()}
        if len(set(map(composed, rows))) < len(list(agents.items())):
            raise InputError("two agents have the same name")
    elif not _is_list(agents):
        raise InputError(f"agents must be a mapping, a matrix or names of node attributes, not {quote(agents)}")
    elif all(isinstance(name, str) for name in agents):
        rows = {name: _attribute(graph, name) for name in agents}
    else:
        rows = {f"a{number}": row for number, row in enumerate(agents, 1)}
    if not rows:
        raise InputError("there must be at least one agent")
    return {name: _plain(row) for name, row in rows.items()}


def _plain(values: Any) -> Any:
    """A sparse array made dense, and a matrix whose rows are no matrices again. What is masked stays so."""
    if hasattr(values, "toarray"):
        limits.at_most(prod(values.shape), limits.VALUES, "values (goods times agents)")
        return values.toarray()
    if getattr(values, "ndim", 0) == 2 and not hasattr(values, "items") and hasattr(values, "__array__"):
        import numpy

        array = numpy.asarray(values)
        return numpy.ma.masked_array(array, values.mask) if numpy.ma.is_masked(values) else array
    return values


def _attribute(graph: Any, name: str) -> dict[Good, Any]:
    if not hasattr(graph, "is_directed"):
        raise InputError(f"values from the attribute {quote(name)} need a networkx graph")
    for node, data in graph.nodes(data=True):
        if spelt_as(name, data) not in data:
            raise InputError(f"good {quote(node)} has no attribute {quote(name)}{suggest(name, data)}")
    return {node: data[spelt_as(name, data)] for node, data in graph.nodes(data=True)}


def _network(graph: Any, rows: Mapping[str, Any]) -> Network:
    if isinstance(graph, Network):
        return graph
    if isinstance(graph, str) and graph == "complete":
        named = [row for row in rows.values() if hasattr(row, "items")]
        if named:
            return Network(list(dict.fromkeys(respelt(good for row in named for good, _ in row.items()))), None)
        return Network(range(max((len(row) for row in rows.values() if _is_list(row)), default=0)), None)
    if not hasattr(graph, "is_directed"):
        raise InputError(f'the graph must be a networkx graph or "complete", not {quote(graph)}')
    if graph.is_directed():
        raise InputError("the graph is directed; use graph.to_undirected() if its arcs join goods both ways")
    return Network(list(graph.nodes), graph.edges())


def _number_goods(goods: Sequence[Good]) -> dict[Good, int]:
    limits.at_most(len(goods), limits.GOODS, "goods")
    index: dict[Good, int] = {}
    for number, good in enumerate(respelt(goods)):
        if index.setdefault(good, number) != number:
            raise InputError(f"goods: {quote(good)} is repeated, at positions {index[good] + 1} and {number + 1}")
    return index


def _counts(rows: Mapping[str, Any], given: Mapping[str, int]) -> dict[str, int]:
    if not isinstance(given, Mapping):
        raise InputError(f"counts must map names to numbers of agents, not {quote(given)}")
    counts = dict.fromkeys(rows, 1)
    for name, count in given.items():
        if (key := spelt_as(str(name), rows)) not in rows:
            raise InputError(f"counts: unknown agent {quote(name)}{suggest(name, rows)}")
        with located(f"counts: {quote(name)}"):
            number = exact.parse(count)
            if number < 1 or number.denominator != 1:
                raise InputError(f"the count must be a whole number of at least 1, not {quote(count)}")
            limits.at_most(int(number), limits.AGENTS, "agents")
        counts[key] = int(number)
    limits.at_most(sum(counts.values()), limits.AGENTS, "agents")
    return counts


def _name_agents(counts: Mapping[str, int]) -> dict[str, str]:
    """Each agent's own name, with the key that she stands under."""
    key_of: dict[str, str] = {}
    for key, count in counts.items():
        for name in [key] if count == 1 else [f"{key}#{copy}" for copy in range(1, count + 1)]:
            if name != key and name in counts:
                raise InputError(f"agents: {quote(name)} is also the name of one of the copies of {quote(key)}")
            key_of[name] = key
    return key_of
