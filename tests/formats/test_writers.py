"""What the real networkx, pandas and igraph write gives the scenario that was written."""

import json
import random
import warnings

import igraph
import networkx as nx
import pandas as pd
import pytest

import mmsasp
from mmsasp import InputError, Scenario
from mmsasp.core.errors import InputNote

pytestmark = pytest.mark.filterwarnings("ignore::mmsasp.core.errors.InputNote")


def graphs():
    """With names that are words, or numbers from 0 or from 1 in any order."""
    for seed in range(18):
        rng = random.Random(seed)
        size = rng.randint(5, 9)
        graph = nx.gnm_random_graph(size, rng.randint(size + 1, size + 3), seed=seed)
        names = [[f"v{k}" for k in range(size)], list(range(size)), list(range(1, size + 1))][seed % 3]
        rng.shuffle(names)
        graph = nx.relabel_nodes(graph, dict(enumerate(names)))
        nx.set_node_attributes(graph, {node: rng.randint(1, 999) / 4 for node in graph}, "pop")
        nx.set_edge_attributes(graph, {edge: rng.randint(1, 5) for edge in graph.edges}, "weight")
        yield graph


def content(scenario):
    values = {(key, str(good)): scenario.value(key, [good]) for key in scenario.counts for good in scenario.goods}
    return values, {frozenset(map(str, edge)) for edge in scenario.graph.edges}


def as_igraph(graph):
    converted = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    converted.vs["name"] = list(map(str, converted.vs["name"]))
    return converted


WITH_VALUES = {
    "networkx gml": nx.write_gml,
    "networkx gexf": nx.write_gexf,
    "networkx graphml": nx.write_graphml,
    "networkx node-link": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="edges"))),
    "networkx adjacency": lambda g, path: path.write_text(json.dumps(nx.adjacency_data(g))),
    "igraph gml": lambda g, path: as_igraph(g).write_gml(str(path)),
    "igraph graphml": lambda g, path: as_igraph(g).write_graphml(str(path)),
}
NAMED = {
    "networkx edges": nx.write_edgelist,
    "networkx bare edges": lambda g, path: nx.write_edgelist(g, path, data=False, delimiter=","),
    "networkx weighted edges": nx.write_weighted_edgelist,
    "networkx lists": nx.write_adjlist,
    "igraph ncol": lambda g, path: as_igraph(g).write_ncol(str(path)),
    "pandas edges": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path),
    "pandas edges, no index": lambda g, path: nx.to_pandas_edgelist(g).to_csv(path, index=False, sep="\t"),
    "pandas pairs": lambda g, path: pd.DataFrame(list(g.edges)).to_csv(path),
    "pandas matrix": lambda g, path: nx.to_pandas_adjacency(g).to_csv(path),
    "pandas matrix, no index": lambda g, path: nx.to_pandas_adjacency(g, weight=None).to_csv(path, index=False),
}
NUMBERED = {
    "networkx graph6": nx.write_graph6,
    "networkx sparse6": nx.write_sparse6,
    "igraph edges": lambda g, path: as_igraph(g).write_edgelist(str(path)),
    "igraph matrix": lambda g, path: as_igraph(g).write_adjacency(str(path)),
    "igraph dimacs": lambda g, path: as_igraph(g).write_dimacs(
        str(path), source=0, target=len(g) - 1, capacity="weight"
    ),
}


@pytest.mark.parametrize("name", WITH_VALUES)
def test_graphs_with_values(tmp_path, name):
    for graph in graphs():
        WITH_VALUES[name](graph, tmp_path / "graph")
        label = "name" if name == "igraph graphml" else None
        assert content(mmsasp.load(tmp_path / "graph", value="pop", label=label)) == content(Scenario(graph, "pop"))


@pytest.mark.parametrize("name", WITH_VALUES | NAMED | NUMBERED)
def test_graphs_beside_a_table(tmp_path, name):
    for graph in graphs():
        if name in NUMBERED:
            graph = nx.convert_node_labels_to_integers(graph)
        (WITH_VALUES | NAMED | NUMBERED)[name](graph, tmp_path / "graph")
        pd.Series(dict(graph.nodes("pop")), name="pop").to_csv(tmp_path / "values")
        read = mmsasp.load(tmp_path / "values", value="pop", graph=tmp_path / "graph", undirected="dimacs" in name)
        assert content(read) == content(Scenario(graph, "pop"))


FRAME = pd.DataFrame([[5, 3, 2.5, 2], [1, 4, 4.25, 2**60 + 1]], index=["Ann", "Bob"], columns=list("wxyz"))
ROWS = {"Ann": [5, 3, "2.5", 2], "Bob": [1, 4, "4.25", 2**60 + 1]}
EXACT = FRAME.astype(object).rename_axis(index="agent", columns="good")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (FRAME.to_csv(), {}),
        (FRAME.to_csv(sep=";", decimal=","), {}),
        (FRAME.to_csv(sep=" ", index_label="agent"), {}),
        (FRAME.reset_index().to_csv(), {}),
        (EXACT.T.to_csv(), {"transpose": True}),
        (EXACT.T.reset_index().to_csv(), {"value": ["Ann", "Bob"]}),
        (EXACT.stack().to_csv(), {}),
        (FRAME.astype(object).stack().to_csv(), {}),
        (EXACT.reset_index().melt("agent").to_csv(), {}),
        (FRAME.astype(object).reset_index().melt("index").to_csv(index=False), {}),
        (FRAME.to_json(orient="index"), {}),
        (FRAME.to_json(), {"transpose": True}),
    ],
)
def test_tables(write, text, options):
    assert mmsasp.load(write(text), **options) == Scenario(nx.complete_graph("wxyz"), ROWS)


@pytest.mark.parametrize("summary", ["sum", "mean"])
@pytest.mark.parametrize("heading", ["All", "Insgesamt"])
def test_margins(write, summary, heading):
    rows = FRAME[list("wxy")].reset_index().melt("index")
    table = rows.pivot_table("value", "index", "variable", summary, margins=True, margins_name=heading)
    with pytest.raises(InputError, match=heading):
        mmsasp.load(write(table.to_csv()))


def test_a_frame_is_turned_to_fit_the_graph():
    graph = nx.path_graph("wxyz")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert Scenario(graph, FRAME) == Scenario(graph, EXACT.T) == Scenario(graph, ROWS)
        assert Scenario("complete", FRAME, agents_in="rows") == Scenario(nx.complete_graph("wxyz"), ROWS)
        assert Scenario(nx.path_graph(3), pd.DataFrame([[1, 2, 3], [4, 5, 6]])).agents == ("0", "1")
    with pytest.warns(InputNote, match="agents_in"):
        assert Scenario("complete", FRAME).agents == tuple("wxyz")
