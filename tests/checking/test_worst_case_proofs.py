"""The certificate that no values are worse: true ones pass. The forgeries are in worst_case_faults.py."""

import json
from itertools import permutations, product

import networkx as nx
import pytest
from cases import ROOT

import mmsasp
from mmsasp.checking import divisions
from mmsasp.checking.sets import Sets
from mmsasp.core.graph import Graph

SAMPLE = ROOT / "tests/data/format-3/worst-case"


def test_the_lists_of_the_checker():
    for graph in [graph for graph in nx.graph_atlas_g()[1:209:3] if nx.is_connected(graph)]:
        size, wanted = len(graph), {parts: set() for parts in range(1, 4)}
        for owners in product(range(3), repeat=size):
            bundles = [[good for good in graph if owners[good] == owner] for owner in set(owners)]
            masks = tuple(sorted(sum(1 << good for good in bundle) for bundle in bundles))
            if masks not in wanted[len(masks)] and all(nx.is_connected(graph.subgraph(each)) for each in bundles):
                wanted[len(masks)].add(masks)
        for parts, partitions in wanted.items():
            listed = divisions.partitions(Sets(Graph.from_edges(size, graph.edges)), (1 << size) - 1, parts)
            assert sorted(listed) == sorted(partitions)
    for agents, types in [(n, t) for n in range(1, 7) for t in range(1, n + 1)]:
        sums = {tuple(sorted(row, reverse=True)) for row in product(range(1, agents - types + 2), repeat=types)}
        assert sorted(divisions.splits(agents, types)) == sorted(row for row in sums if sum(row) == agents)
    for counts, bundles in [((2, 1), 3), ((2, 2), 3), ((1, 1, 1), 1), ((3,), 2)]:
        kinds = [kind for kind, count in enumerate(counts) for _ in range(count)]
        seats = [min(seat, bundles) for seat in range(len(kinds))]
        found = [tuple(sorted(zip(kinds, row))) for row in divisions.seatings(counts, bundles)]
        assert sorted(found) == sorted({tuple(sorted(zip(kinds, row))) for row in permutations(seats)})
        assert len(found) <= divisions.most_seatings(counts, bundles)


@pytest.mark.parametrize(
    ("graph", "agents", "asked"),
    [
        ("cycle:9", 3, {"chores": True}),
        ("cycle:8", 4, {"types": 2}),
        ("complete:5", 3, {"require": "mms"}),
        ("cycle:6", 2, {"price": True}),
        ("star:5", 2, {"price": True, "chores": True}),
        ("cycle:9", 3, {"worse_than": "4/5"}),
        ("path:5", 2, {"parts": 3, "chores": True}),
        ("path:3", 4, {"parts": 2}),
        ("path:2", 3, {}),
        ("star:9", 3, {}),
        ("star:30", 29, {"types": 1}),
        ("complete:30", 30, {"chores": True}),
    ],
)
def test_true_certificates_pass(graph, agents, asked, tmp_path):
    found = mmsasp.worst_case(graph, agents, certificate=tmp_path, **asked)
    assert found.certified and mmsasp.verify(graph, found, tmp_path, complete=True).established
    assert len(mmsasp.verify(graph, found).unchecked) == 1


def test_released_results_open(run, write):
    """Never make these anew to get this test to pass."""
    assert run("verify", "cycle:9", SAMPLE / "result.json", "--certificate", SAMPLE, "--complete").status == 0
    (record,) = (ROOT / "tests/data/format-2/atlas/runs").iterdir()
    ran = run("verify", "cycle:8", write(json.dumps(json.loads(record.read_text())["result"])))
    assert ran.status == 0 and "has a ratio of 4/5" in ran.out and "1 claim left unchecked" in ran.out


def test_what_is_not_stated_or_proved_is_not_established(run, write):
    for more in ('"proved": true', '"proved": false, "question": {"agents": 1}'):
        result = write('{"format": 1, "ratio": "1", "scenario": null, ' + more + "}", "result.json")
        assert run("verify", "cycle:9", result, "--certificate", SAMPLE, "--complete").status == 1


def test_the_proof_of_another_claim_is_not_overwritten(run, tmp_path):
    statuses = [
        run("worst-case", graph, "--agents", 2, "--certificate", tmp_path).status
        for graph in ("path:3", "path:3", "path:4")
    ]
    assert statuses == [0, 0, 2]


def test_a_certificate_that_is_not_finished_is_not_written(run, tmp_path, monkeypatch):
    monkeypatch.setattr("mmsasp.lab.worst_case.certifying._lemmas", lambda *_: iter(()))
    monkeypatch.setattr("mmsasp.core.processes.has_other_threads", lambda: False)
    ran = run("worst-case", "cycle:9", "--agents", 3, "--certificate", tmp_path, "--json")
    result = json.loads(ran.out)
    assert (ran.status, result["proved"], result["certified"], list(tmp_path.iterdir())) == (3, True, False, [])
