"""Every formulation, in every language, against exhaustive search. Set MMSASP_SEEDS for more seeds."""

from random import Random

import clingo
import networkx as nx
import pytest
from cases import (
    SIGNS,
    ask,
    assert_right,
    assert_solved,
    near_counterexample,
    needs,
    query_of,
    random_reference,
    random_row,
    scenario_of,
    seeds,
    stock,
    thresholds_near_shares,
)
from exhaustive import Reference
from pysat.formula import CNF
from pysat.solvers import Solver

import mmsasp
from mmsasp import Choices, InputError
from mmsasp.core.graph import Graph
from mmsasp.solvers.asp import AspMethod
from mmsasp.solvers.sat import SatMethod

KINDS = [*(("bundles", sign) for sign in SIGNS), ("decomposition", "goods"), ("auto", "goods"), ("auto", "chores")]


def method(language, choices):
    return AspMethod(choices, 1, 0) if language == "asp" else SatMethod(choices)


def questions(formulation, sign, count, most_goods=8):
    for seed in seeds(count):
        one_type = seed % 2
        large = seed % 5 == 0 and formulation != "decomposition"
        reference = random_reference(
            seed, sign, large, most_goods - 2 * (sign != "goods"), types=1 if one_type else None
        )
        for thresholds in dict.fromkeys(map(tuple, thresholds_near_shares(reference, seed))):
            yield reference, list(thresholds)


@pytest.mark.parametrize("language", ["asp", "sat"])
@pytest.mark.parametrize(("formulation", "sign"), KINDS)
def test_answers(formulation, sign, language):
    count = {"bundles": 20, "decomposition": 40, "auto": 10}[formulation]  # auto only picks one of the others
    for reference, thresholds in questions(formulation, sign, count):
        query = query_of(reference, thresholds)
        verdict = ask(method(language, Choices(formulation=formulation)), query)
        assert_right(verdict, query, reference.possible(thresholds))
        assert formulation == "auto" or verdict.note == f"formulation {formulation}"


@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("language", ["asp", "sat"])
def test_intervals_on_paths_and_cycles(language, fresh):
    for seed in seeds(16):
        rng = Random(seed)
        shapes = [
            rng.choice([nx.path_graph, nx.cycle_graph])(rng.randint(1, size)) for size in rng.choice([[7], [4, 3]])
        ]
        graph = nx.Graph(nx.disjoint_union_all(shapes))
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        kinds = [random_row(rng, len(graph), "goods", seed % 5 == 0) for _ in range(2)]
        reference = Reference(graph, [rng.choice(kinds[: 1 + seed % 2]) for _ in range(rng.randint(1, 3))], False)
        solver, agents = method(language, Choices(formulation="intervals", fresh_calls=fresh)), len(reference.rows)
        for thresholds in thresholds_near_shares(reference, seed):
            pins = {good: frozenset(rng.choices(range(agents), k=2)) for good in graph if rng.random() < 0.3}
            for restriction in ({}, pins):
                query = query_of(reference, thresholds, restriction)
                assert_right(verdict := ask(solver, query), query, reference.possible(thresholds, restriction))
                assert restriction or verdict.note == "formulation intervals"


@pytest.mark.parametrize("language", ["asp", "sat"])
def test_types_compete_for_room_on_cycles(language):
    for seed in seeds(12):
        rng = Random(seed)
        graph = nx.disjoint_union_all(map(nx.cycle_graph, rng.choice([[7], [4, 3]])))
        kinds = [[rng.randint(0, 4) for _ in graph] for _ in range(2)]
        reference = Reference(graph, [*kinds, rng.choice(kinds)])
        for _ in range(3):
            query = query_of(reference, thresholds := [rng.randint(2, 6) for _ in reference.rows])
            verdict = ask(method(language, Choices(formulation="auto")), query)
            assert_right(verdict, query, reference.possible(thresholds))
            assert verdict.note == "formulation intervals"


@pytest.mark.parametrize("language", ["asp", "sat"])
def test_a_cycle_with_no_head_has_no_owner(language):
    reference = Reference(nx.disjoint_union(nx.cycle_graph(3), nx.path_graph(1)), [[1, 1, 1, 5]])
    query = query_of(reference, [5], {0: frozenset([0])})
    assert_right(ask(method(language, Choices(formulation="intervals")), query), query, False)


def test_with_one_type_the_fastest_whole_problem_reuses_the_partition():
    scenario = mmsasp.generate("grid", goods=9, agents=3, seed=1)
    control, shown = clingo.Control(), []
    control.add("base", [], text := mmsasp.encode(scenario, choices=Choices(formulation="auto")))
    control.ground([("base", [])])
    control.solve(on_model=lambda model: shown.append(str(model)))
    decoded = mmsasp.decode(scenario, f"Answer: 1\n{shown[-1]}\nOptimization: 0\nOPTIMUM FOUND\n")
    assert (decoded.status, decoded.shares, "{ found }" in text) == ("found", mmsasp.shares(scenario).mms, False)


@pytest.mark.parametrize("fresh", [False, True])
@pytest.mark.parametrize("language", ["asp", "sat"])
@pytest.mark.parametrize(("formulation", "sign"), KINDS[:4])
def test_any_restriction(formulation, sign, language, fresh):
    for seed in seeds(6 if fresh else 12):
        rng, reference = (
            Random(seed),
            random_reference(seed, sign, seed % 4 == 0 and formulation == "bundles", most_goods=6, types=1 + seed % 2),
        )
        solver = method(language, Choices(formulation=formulation, fresh_calls=fresh))
        owners, thresholds = (
            [*range(len(reference.rows))] + [None] * (seed % 3 == 0),
            [s - rng.randint(0, 2) for s in reference.shares()],
        )
        thresholds = [thresholds[reference.rows.index(row)] for row in reference.rows]
        for _ in range(6):
            goods = [good for good in reference.graph if rng.random() < 0.4]
            restriction = {good: frozenset(rng.sample(owners, min(len(owners), rng.randint(1, 2)))) for good in goods}
            query = query_of(reference, thresholds, restriction)
            assert_right(ask(solver, query), query, reference.possible(thresholds, restriction))


def models(text, to, shown):
    """A few models, as a solver would print them."""
    if to == "lp":
        control = clingo.Control(["8", "--project"], logger=lambda _, message: pytest.fail(message))
        control.add("base", [], text)
        control.ground([("base", [])])
        with control.solve(yield_=True) as found:
            yield from (f"Answer: 1\n{model}\nSATISFIABLE\n" for model in found)
        return
    with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
        for _ in range(8):
            if solver.solve():
                yield f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n"
                solver.add_clause([-literal for literal in solver.get_model()[:shown]])


@pytest.mark.parametrize("to", ["lp", "cnf"])
@pytest.mark.parametrize(("formulation", "sign"), KINDS[:4])
def test_every_model_decodes_to_a_checked_allocation(formulation, sign, to):
    for reference, thresholds in questions(formulation, sign, 14):
        scenario = scenario_of(reference)
        text = mmsasp.encode(scenario, to, thresholds=thresholds, choices=Choices(formulation=formulation))
        outputs = list(models(text, to, len(scenario.goods) * len(scenario.agents)))
        assert bool(outputs) == reference.possible(thresholds)
        assert all(mmsasp.decode(scenario, output, thresholds=thresholds).status == "found" for output in outputs)


@pytest.mark.parametrize("formulation", ["bundles", "decomposition"])
@pytest.mark.parametrize(
    ("to", "program"),
    [pytest.param(*pair, marks=needs(pair[1])) for pair in [("lp", "clingo"), ("cnf", "cadical"), ("opb", "clasp")]],
)
def test_stock_solvers_past_the_reach_of_enumeration(formulation, to, program):
    for seed in range(4):
        scenario = mmsasp.generate("ktree", goods=24, width=2 + seed % 2, agents=4 + seed, max_value=12, seed=seed)
        share, choices = mmsasp.shares(scenario, oracle="treewidth").mms["t1"], Choices(formulation=formulation)
        at, above = (
            stock([program], mmsasp.encode(scenario, to, share_of="t1", threshold=threshold, choices=choices))
            for threshold in (share, share + 1)
        )
        assert (above.returncode, at.stderr) == (20, "")
        assert mmsasp.decode(scenario, at.stdout, share_of="t1", threshold=share).status == "found"


@pytest.mark.parametrize("oracle", ["asp", "sat"])
def test_paper_asks_the_same_under_each_formulation(oracle):
    for reference in [near_counterexample(0), *(random_reference(seed, most_goods=6) for seed in range(5))]:
        reference.rows = [[min(int(30 * value), 999) for value in row] for row in reference.rows]
        answers = {}
        for name in ("assign", "bundles", "decomposition", "auto"):
            choices = Choices(formulation=name)
            result = mmsasp.solve(scenario_of(reference), oracle=oracle, strategy="paper", choices=choices)
            assert_solved(reference, result)
            answers[name] = [call.answer for call in result.trace]
            assert answers[name] == answers["assign"], name


@pytest.mark.parametrize(
    ("family", "options", "picked"),
    [
        ("tree", {"goods": 300, "bits": 90}, "decomposition"),
        ("ktree", {"goods": 60, "width": 2, "agents": 4, "max_value": 9}, "decomposition"),
        ("complete", {"goods": 15, "agents": 5, "max_value": 999}, "bundles"),
        ("grid", {"goods": 100, "agents": 3}, "assign"),
    ],
)
def test_auto_names_its_pick(family, options, picked):
    scenario = mmsasp.generate(family, seed=1, **options)
    share = mmsasp.shares(scenario).mms["t1"]
    for to in ("lp", "cnf", "opb"):
        text = mmsasp.encode(scenario, to, share_of="t1", threshold=share, choices=Choices(formulation="auto"))
        assert f"Formulation: {picked}." in text[:1000]


def test_auto_does_not_list_the_edges_of_a_large_complete_graph(monkeypatch):
    scenario = mmsasp.Scenario("complete", [[1] * 500] * 2)
    monkeypatch.setattr(Graph, "neighbours", lambda *_: pytest.fail("the edges are listed"))
    text = mmsasp.encode(scenario, "lp", thresholds=[50, 50], choices=Choices(formulation="auto"))
    assert "Formulation: assign." in text


@needs("clingo")
def test_the_facts_of_a_formulation_name_their_programs(write):
    scenario = mmsasp.generate("cycle", goods=9, agents=3)
    facts = mmsasp.encode(scenario, "facts", share_of="t1", threshold=9, choices=Choices(formulation="bundles"))
    run = next(line for line in facts.splitlines() if line.startswith("% Run:"))
    command = run.replace("$(mmsasp encodings)", str(mmsasp.encodings_dir())).replace("FILE > OUTPUT", "-").split()[2:]
    assert mmsasp.decode(scenario, stock(command, facts).stdout, share_of="t1", threshold=9).status == "found"


@pytest.mark.parametrize(
    ("formulation", "options", "question", "message"),
    [
        ("bundles", {"goods": 900}, {"share_of": "t1", "threshold": 9000}, "too many bundles"),
        ("bundles", {}, {}, "yes/no questions"),
        ("decomposition", {"sign": "chores"}, {"share_of": "t1", "threshold": -99}, "for goods, not chores"),
        ("decomposition", {"goods": 100, "bits": 20}, {"share_of": "t1", "threshold": 2**23}, "clauses"),
    ],
)
def test_refusals(formulation, options, question, message):
    with pytest.raises(InputError, match=message):
        mmsasp.encode(mmsasp.generate("grid", **options), choices=Choices(formulation=formulation), **question)
