"""The search for the worst case, against exhaustive search, the literature and a second solver."""

import json
import re
import signal
from fractions import Fraction
from itertools import product
from math import comb
from random import Random

import cvc5
import networkx as nx
import psutil
import pytest
from cases import EXAMPLES, assert_gone
from exhaustive import Reference, worth

import mmsasp
from mmsasp.core.graph import Graph
from mmsasp.core.scenario import numbered
from mmsasp.core.verdict import GaveUp
from mmsasp.core.worst_case import Question
from mmsasp.formats.graphs.bare import bare_graph
from mmsasp.lab.experiments import atlas
from mmsasp.lab.worst_case import search, solver, symmetry
from mmsasp.lab.worst_case.listing import connected_partitions


def connected(rng, size):
    while not nx.is_connected(graph := nx.gnp_random_graph(size, rng.choice([0.3, 0.5, 0.9]), rng.randrange(10**6))):
        pass
    return graph


def numbers(graph):
    return Graph.from_edges(len(graph), graph.edges)


def reference_of(scenario):
    graph = nx.convert_node_labels_to_integers(scenario.graph)
    rows = [[scenario.value(agent, [good]) for good in scenario.goods] for agent in scenario.agents]
    return Reference(graph, [list(map(int, row)) for row in rows], scenario.chores)


def partitions_by_hand(graph, parts):
    whole = Reference(graph, [[-1] * len(graph)] * parts, chores=True).allocations([-len(graph)] * parts)
    return {frozenset(bundles) for bundles in whole if all(bundles)}


def test_partitions_and_their_classes():
    for seed in range(40):
        rng = Random(seed)
        graph, parts = connected(rng, rng.randint(1, 7)), rng.randint(1, 4)
        listed = connected_partitions(numbers(graph), parts)

        def as_sets(partition, image=range(7), graph=graph):
            return frozenset(frozenset(image[good] for good in graph if bundle >> good & 1) for bundle in partition)

        assert len(listed) == len(set(listed)) and set(map(as_sets, listed)) == partitions_by_hand(graph, parts)
        twins = symmetry.twin_classes(numbers(graph))
        images = symmetry.automorphisms(numbers(graph), twins)
        for image in images:
            assert sorted(image) == list(graph) and all(graph.has_edge(image[u], image[v]) for u, v in graph.edges)
            assert sorted([image[good] for good in alike] for alike in twins) == twins
        cases = symmetry.cases(listed, images, seed % 2 == 0)
        assert sorted(partition for case in cases for partition in case) == sorted(listed)
        assert all(set(map(as_sets, case)) <= {as_sets(case[0], image) for image in images} for case in cases)


@pytest.mark.parametrize(
    ("graph", "agents", "chores", "top"),
    [(nx.cycle_graph(5), 3, False, 2), (nx.house_graph(), 3, True, 2), (nx.cycle_graph(8), 4, False, 5)],
)
def test_no_small_integers_are_worse(graph, agents, chores, top):
    """Two types. On the largest graph, only the values that have a partition into bundles worth `top` each."""
    partitions = [list(bundles) for bundles in partitions_by_hand(graph, agents)]
    if len(graph) < 8:
        rows = list(product(range(0, -top - 1, -1) if chores else range(top + 1), repeat=len(graph)))
    else:
        halves = [
            [part for value in values for part in (value, top - value)] for values in product(range(1, top), repeat=4)
        ]
        rows = halves + [[row[-1], *row[:-1]] for row in halves]
    profiles = set()
    for row in rows:
        if share := max(min(worth(row, bundle) for bundle in bundles) for bundles in partitions):
            profiles.add(tuple(tuple(600 * worth(row, b) // abs(share) for b in bundles) for bundles in partitions))
    level = min(worst_level(list(profiles), agents), -600 if chores else 600)
    found = mmsasp.worst_case(graph, agents, types=2, chores=chores)
    assert (found.ratio, found.proved) == (abs(Fraction(level, 600)), True)


def worst_level(profiles, agents):
    """Over all pairs of types and all their counts, in 600ths of a share."""
    import numpy

    levels, worst = numpy.array(profiles), []
    for count in range(1, agents // 2 + 1):
        seatings = [seats for seats in product([True, False], repeat=agents) if sum(seats) == count]
        first = numpy.concatenate([levels[:, :, numpy.array(seats)].min(axis=2) for seats in seatings], axis=1)
        second = numpy.concatenate([levels[:, :, ~numpy.array(seats)].min(axis=2) for seats in seatings], axis=1)
        worst += [int(numpy.minimum(one, second).max(axis=1).min()) for one in first]
    return min(worst)


def test_each_example_has_the_ratio_that_it_states():
    paths = sorted(EXAMPLES.glob("worst-cases/*.json"))
    assert paths
    for scenario in map(mmsasp.load, paths):
        is_small = len(scenario.goods) <= 10
        ratio = reference_of(scenario).ratio() if is_small else mmsasp.solve(scenario, best_ratio=True).best_ratio
        assert f"ratio is {ratio}" in scenario.description


def test_the_formula_admits_every_counterexample_on_its_graph():
    """However the goods are numbered, a ratio just better than a known one must have a model."""
    for seed, path in enumerate(sorted(EXAMPLES.glob("worst-cases/*.json"))):
        scenario = mmsasp.load(path)
        if len(scenario.goods) + len(scenario.agents) <= 12 and not numbered(scenario).graph.complete:
            order = Random(seed).sample(scenario.goods, len(scenario.goods))
            graph = nx.relabel_nodes(scenario.graph, {good: index for index, good in enumerate(order)})
            ratio = Fraction(re.search(r"[0-9]+/[0-9]+", scenario.description)[0])
            shuffled = nx.empty_graph(len(graph))
            shuffled.add_edges_from(graph.edges)
            asked = {"types": len(scenario.counts), "chores": scenario.chores, "worse_than": ratio + (1 - ratio) / 100}
            assert mmsasp.worst_case(shuffled, len(scenario.agents), jobs=1, **asked).worse, path.name


@pytest.mark.parametrize(
    ("graph", "agents", "types", "chores", "ratio"),
    [
        ("cycle:8", 3, None, False, 1),
        ("cycle:9", 3, None, False, Fraction(5, 6)),
        ("cycle:9", 3, 2, False, 1),
        ("cycle:9", 3, None, True, Fraction(7, 6)),
        ("cycle:8", 4, 9, False, Fraction(4, 5)),
        ("complete:6", 3, None, False, 1),
        ("star:7", 4, None, True, 1),
        ("path:2", 5, None, True, 1),
        ("path:1", 1, None, False, 1),
    ],
)
def test_known_ratios(graph, agents, types, chores, ratio):
    found = mmsasp.worst_case(graph, agents, types=types, chores=chores)
    assert (found.ratio, found.proved, found.scenario is None) == (ratio, True, ratio == 1)
    if found.scenario:
        reference = reference_of(found.scenario)
        assert reference.ratio() == ratio and len(reference.rows) == agents
        assert max(abs(value) for row in reference.rows for value in row) < 30


@pytest.mark.parametrize(("graph", "extra", "files"), [("cycle:8", ["--types", 2], 2), ("star:6", ["--chores"], 1)])
def test_cvc5_repeats_the_refutations(graph, extra, files, run, tmp_path):
    def answer(text):
        terms = cvc5.TermManager()
        engine, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        engine.setOption("strict-parsing", "true")
        parser = cvc5.InputParser(engine, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, text, "call")
        said = []
        while not (command := parser.nextCommand()).isNull():
            said.append(command.invoke(engine, symbols))
        return "".join(said).strip()

    assert run("worst-case", graph, "--agents", 4, *extra, "--save-calls", tmp_path).status == 0
    texts = [path.read_text() for path in sorted(tmp_path.iterdir())]
    assert list(map(answer, texts)) == ["unsat"] * files
    if graph == "cycle:8":
        assert answer(re.sub(r"\(\* 4 (t._share\) 4)", r"(* 4.1 \1", texts[0])) == "sat"
    assert run("worst-case", graph, "--agents", 4, "--save-calls", tmp_path).status == 2


def test_a_scenario_is_called_the_worst_only_within_its_bound_on_the_types():
    found = mmsasp.worst_case("cycle:8", 4, types=2, jobs=1)
    assert found.scenario.description.endswith("the worst on this graph for 4 agents of at most 2 types.")


def test_nothing_is_proved_without_a_refutation(monkeypatch, run, tmp_path):
    ran = run("worst-case", "cycle:14", "--agents", 4, "--time-limit", 0.5, "--json", "--save-calls", tmp_path)
    assert (ran.status, json.loads(ran.out)["proved"], list(tmp_path.iterdir())) == (3, False, [])
    attempt = solver.Solver.attempt

    def never_refuting(self, case, ratio, conflicts):
        return attempt(self, case, ratio, conflicts) if ratio == 1 else GaveUp("tired")

    monkeypatch.setattr(solver.Solver, "attempt", never_refuting)
    found = mmsasp.worst_case("cycle:9", 3, jobs=1)
    assert (found.proved, found.reason) == (False, "tired") and reference_of(found.scenario).ratio() == found.ratio < 1


def test_cases_that_are_put_off_come_back(tune):
    tune(FIRST_CASE_CONFLICTS=1)
    found = mmsasp.worst_case("cycle:9", 3)
    assert (found.ratio, found.proved) == (Fraction(5, 6), True)


def test_interruption_keeps_the_worst_so_far():
    def interrupt(ratio, *_):
        if ratio < 1:
            workers.extend(psutil.Process().children())
            signal.raise_signal(signal.SIGINT)

    workers, before = [], psutil.Process().children()
    with pytest.raises(mmsasp.Interrupted) as stop:
        search.search(bare_graph("cycle:9"), Question.of(4), search.Deadline(None), 2, search.Folders(), interrupt)
    found = stop.value.result
    assert not found.proved and reference_of(found.scenario).ratio() == found.ratio < 1
    assert_gone(set(workers) - set(before))


def test_ctrl_c_in_the_last_check_keeps_the_result(run, monkeypatch, tmp_path):
    def interrupt(*_):
        monkeypatch.undo()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr("mmsasp.native.fast.FAST.shares", interrupt)
    ran = run("worst-case", "cycle:8", "--agents", 4, "--types", 2, "-o", tmp_path / "worst.json")
    assert ran.status == 130 and "The worst ratio is 4/5" in ran.out
    assert reference_of(mmsasp.load(tmp_path / "worst.json")).ratio() == Fraction(4, 5)


@pytest.mark.parametrize(("limit", "says"), [(0, "none was found in time"), (60, "there is no counterexample")])
def test_only_a_proof_says_that_there_is_no_counterexample(run, tmp_path, limit, says):
    assert says in run("worst-case", "path:4", "--agents", 2, "--time-limit", limit, "-o", tmp_path / "w.json").err


@pytest.mark.parametrize(
    ("graph", "agents", "message"),
    [
        ("complete:20", 3, "580,606,446 partitions"),
        ("cycle:30", 10, f"{comb(30, 10):,} partitions"),
        ("path:14", 12, "78 partitions.*allocations"),
        ("cycle:999999999", 3, "the limit is 128"),
        ("cylce:9", 3, "did you mean 'cycle'"),
        ("grid:9", 3, "as in grid:3x3"),
        ("path:0", 3, "no goods"),
        (nx.empty_graph(2), 2, "must be connected"),
        ("path:3", 0, "at least 1"),
    ],
)
def test_refusals(graph, agents, message):
    with pytest.raises(mmsasp.InputError, match=message):
        mmsasp.worst_case(graph, agents)


def test_a_sweep_resumes_and_reports_an_atlas(run, write, tmp_path):
    write("Cl\n\nC~\n", "some.g6")
    spec = 'time_limit = 60\n[[worst_case]]\ngraphs = ["cycle:9", "trees:4", "some.g6"]\nagents = 3\nchores = true\n'
    command = "experiment", write(spec, "spec.toml"), "-o", (out := tmp_path / "out")
    assert run(*command).out.startswith("5 runs: 5 proved")
    next(path for path in (out / "runs").iterdir() if "trees" in path.read_text()).unlink()
    assert re.search(r"trees:4 .* 1 of 2 +at least 1 +bound", run("report", out).out)
    assert "4 of 5 runs are already finished" in run(*command).err
    assert run("report", out).status == 0
    assert (out / "summary.md").read_text().splitlines()[2:] == [
        "| cycle:9 | 3 | 3 | chores | 1 of 1 | 7/6 | proved |",
        "| trees:4 | 3 | 3 | chores | 2 of 2 | 1 | proved |",
        "| some.g6 | 3 | 3 | chores | 2 of 2 | 1 | proved |",
    ]
    assert reference_of(mmsasp.load(out / "worst/cycle-9-chores-3-agents.json")).ratio() == Fraction(7, 6)
    assert "7/6" in (out / "worst.svg").read_text() and ",proved,7/6," in (out / "results.csv").read_text()
    assert "it is for solving" in run("experiment", write('oracles = ["asp"]\n' + spec), "-o", out).err


def test_a_picture_does_not_pass_a_bound_for_the_worst_ratio():
    runs = [{"status": "timeout", "result": {"ratio": "4/5", "scenario": {"goods": []}}}]
    entry = atlas.Entry("cycle:14", Question.of(4, types=2), 1, runs)
    assert entry.title == "cycle:14, 4 agents, 2 types, goods: ≤4/5"
    runs[0]["status"] = "proved"
    assert entry._replace(question=Question.of(4)).title == "cycle:14, 4 agents, goods: 4/5"
