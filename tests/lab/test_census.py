"""Many graphs at once: from a file or a pipe, and from a spec with its report."""

import csv
import json
import shutil
from itertools import product

import networkx as nx
import psutil
import pytest
from cases import ROOT

import mmsasp
from mmsasp.core.graph import Graph
from mmsasp.lab.worst_case import census, symmetry

GRAPHS = [graph for graph in nx.graph_atlas_g()[1:53] if nx.is_connected(graph)]


def graph6(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


def test_a_line_for_each_graph_in_order_from_few_workers(run, write, monkeypatch):
    started, start = [], census.Child
    monkeypatch.setattr(census, "Child", lambda *given: started.append(start(*given)) or started[-1])
    codes = [graph6(graph) for graph in GRAPHS[:15]]
    ran = run("worst-case", write(">>graph6<<" + "\r\n".join(codes)), "--agents", 2, "--require", "ef1", "--jobs", 2)
    lines = list(map(json.loads, ran.out.splitlines()))
    assert ran.status == 0 and [line["graph"] for line in lines] == codes and len(started) <= 2
    assert [line["always"] for line in lines] == [mmsasp.worst_case(g, 2, require="ef1").always for g in GRAPHS[:15]]
    assert f"15 of 15 graphs: {sum(not line['always'] for line in lines)} with a counterexample" in ran.err
    assert not psutil.wait_procs([p for p in psutil.process_iter() if p.pid in {w.pid for w in started}], 5)[1]


def test_one_hard_or_large_graph_stops_no_other(run, write, tmp_path):
    path = write("\n".join(graph6(graph) for graph in (nx.complete_graph(20), nx.cycle_graph(16), nx.path_graph(5))))
    ran = run("worst-case", path, "--agents", 4, "--time-limit", 1.5, "--certificate", tmp_path / "proofs")
    large, hard, easy = map(json.loads, ran.out.splitlines())
    assert ran.status == 3 and "partitions" in large["reason"] and "time limit" in hard["reason"]
    assert [line["proved"] for line in (large, hard, easy)] == [False, False, True]
    easy_graph, result = write(easy["graph"], "easy.g6"), write(json.dumps(easy), "easy.json")
    assert run("verify", easy_graph, result, "--certificate", tmp_path / "proofs/3", "--complete").status == 0


@pytest.mark.parametrize(
    ("text", "message"), [("Cl\nC~\nD1{\n", "line 3: not valid"), ("Cl\nC?\n", "line 2: the graph must")]
)
def test_a_bad_line_is_named_before_anything_runs(text, message, run, write):
    ran = run("worst-case", write(text, "some.g6"), "--agents", 2)
    assert (ran.status, ran.out) == (2, "") and f"some.g6: {message}" in ran.err


def test_subgraphs():
    for small, large in product(GRAPHS[::2], GRAPHS[1::2]):
        numbers = [Graph.from_edges(len(graph), graph.edges) for graph in (small, large)]
        assert symmetry.is_subgraph(*numbers) == nx.isomorphism.GraphMatcher(large, small).subgraph_is_monomorphic()


def test_the_report_has_the_minimal_graphs_and_the_questions_side_by_side(tmp_path):
    tables = [{"require": "ef1-outer", "agents": [2, 3]}, {"price": True, "agents": 2}]
    spec = {"time_limit": 60, "worst_case": [table | {"graphs": ["connected:3-4", "star:5"]} for table in tables]}
    rows = mmsasp.experiment(spec, tmp_path)
    assert {row["status"] for row in rows} == {"proved"} and {row["always"] for row in rows} == {True, False, None}
    table = mmsasp.report(tmp_path).table
    assert ["star:5", "price", "4", "1"] in [
        [row[key] for key in ("graphs", "question", "answer", "failing")] for row in table
    ]
    with open(tmp_path / "graphs.csv") as file:
        assert list(csv.reader(file))[-1] == ["star:5", "4", "not always", "not always"]
    minimal = {path.name: len(mmsasp.load(path).goods) for path in (tmp_path / "minimal").iterdir()}
    assert minimal == {
        "goods-2-agents-price-1.json": 3,
        "goods-2-agents-ef1-outer-1.json": 4,
        "goods-3-agents-ef1-outer-1.json": 5,
    }
    assert "ef1-outer" in (tmp_path / "minimal.svg").read_text()
    pair = "| 2 agents, ef1-outer, goods | 3 agents, ef1-outer, goods | 1 | 1 | 0 | 7 | 0 |"
    assert pair in (tmp_path / "side-by-side.md").read_text().splitlines()


def test_the_report_says_that_a_graph_was_refused(tmp_path):
    mmsasp.experiment({"time_limit": 60, "worst_case": [{"graphs": "complete:20", "agents": 3}]}, tmp_path)
    assert (
        mmsasp.report(tmp_path).table[0]["status"] == "refused" and "refused" in (tmp_path / "graphs.csv").read_text()
    )


def test_an_atlas_of_format_2_resumes(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "tests/data/format-2/atlas", tmp_path / "atlas")
    monkeypatch.setattr(
        "mmsasp.lab.experiments.plan.versions",
        lambda: json.loads((folder / "versions.json").read_text()) | {"z3-solver": ""},
    )
    (row,) = mmsasp.experiment(folder / "spec.toml", folder)
    assert (row["run"], row["seconds"]) == ("138c94b791da2142c8c2", 0.238)


def test_a_worker_that_breaks_its_limit_is_replaced(tmp_path):
    spec = {"time_limit": 60, "worst_case": [{"graphs": ["path:4", "path:5"], "agents": 2}]}
    assert [row["status"] for row in mmsasp.experiment(spec | {"memory_limit": 1}, tmp_path, jobs=1)] == ["memout"] * 2
