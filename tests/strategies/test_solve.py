"""Every oracle under every strategy, against exhaustive search."""

import pickle
from fractions import Fraction
from itertools import product
from math import ceil, gcd, log2

import networkx as nx
import pytest
from cases import COUNTEREXAMPLES, assert_solved, counterexample, near_counterexample, random_reference, scenario_of
from exhaustive import Reference

import mmsasp
from mmsasp import Answer, Choices, Scenario
from mmsasp.core.choices import SAT_SOLVERS

SETTINGS = [
    {"oracle": oracle, "strategy": strategy}
    for oracle, strategy in product(["auto", "asp", "sat", "treewidth"], ["fast", "paper", "optp"])
    if (oracle, strategy) != ("treewidth", "optp")
]
every_setting = pytest.mark.parametrize("setting", SETTINGS, ids=lambda setting: "-".join(setting.values()))


@every_setting
@pytest.mark.parametrize("sign", ["goods", "chores", "mixed"])
def test_random_scenarios(setting, sign):
    for seed in range(12 if sign == "goods" else 5):
        reference = random_reference(seed + 100 * SETTINGS.index(setting), sign, most_goods=6, most_agents=3)
        result = mmsasp.solve(scenario_of(reference), best_ratio=sign != "mixed", jobs=1 + seed % 2, **setting)
        assert_solved(reference, result)
        assert sign == "mixed" or result.best_ratio == reference.ratio()


@every_setting
@pytest.mark.parametrize("sign", [1, -1])
def test_values_past_64_bits(setting, sign):
    bits = 70 if setting["strategy"] == "optp" else 200  # it grounds anew for each bit
    values = [sign * (2**bits + low) for low in (5, 1, 2, 4)]
    scenario = Scenario(nx.Graph([(0, 1), (1, 2), (2, 3), (3, 0)]), {"a": values}, counts={"a": 2}, chores=sign < 0)
    result = mmsasp.solve(scenario, jobs=1, **setting)
    assert result.mms["a"] == values[0] + values[1]
    assert result.status == "found"


@every_setting
def test_near_counterexamples(setting):
    for seed in range(3):
        reference = near_counterexample(seed + 4 * SETTINGS.index(setting))
        if setting["oracle"] != "treewidth" or reference.graph.size() < 20:
            assert_solved(reference, mmsasp.solve(scenario_of(reference), **setting))


@pytest.mark.parametrize("name", COUNTEREXAMPLES)
def test_published_counterexamples(name):
    graph, rows, chores = counterexample(name)
    result = mmsasp.solve(Scenario(graph, rows, chores=chores), best_ratio=True)
    assert (result.status, list(result.mms.values())) == ("none", COUNTEREXAMPLES[name]["shares"])
    assert result.best_ratio == Fraction(COUNTEREXAMPLES[name]["best_ratio"])


@every_setting
@pytest.mark.parametrize(
    ("graph", "values", "agents", "share"),
    [
        ("complete", [4294967301, 7], 2, 7),
        ("complete", [1, 1, 2], 2, 2),
        ("complete", [17, 11, 23, 23], 2, 34),
        ("complete", [2**30, 2**30 - 2, 1], 2, 2**30 - 1),
        ("complete", [], 2, 0),
        (nx.path_graph(3), [0.1, 0.2, 0.3], 2, Fraction(3, 10)),
        (nx.empty_graph(3), [5, 4, 3], 2, 4),
        (nx.disjoint_union(nx.path_graph(2), nx.empty_graph(1)), [2, 3, 0], 1, 5),
        (nx.path_graph(2), [1, 1], 3, 0),
        (nx.path_graph(3), [0, 0, 0], 2, 0),
    ],
)
def test_faults_of_similar_tools(setting, graph, values, agents, share):
    result = mmsasp.solve(Scenario(graph, {"a": values}, counts={"a": agents}), jobs=1, **setting)
    assert (result.status, result.mms["a"]) == ("found", share)


@pytest.mark.parametrize("sign", ["goods", "mixed"])
def test_paper_asks_the_same_questions_of_every_oracle(sign):
    for seed in range(10):
        reference = random_reference(seed, sign, most_goods=6, most_agents=3)
        asp, sat = (mmsasp.solve(scenario_of(reference), oracle=name, strategy="paper") for name in ("asp", "sat"))
        first, second = (
            [(c.phase, c.type, c.thresholds, c.restriction, c.answer) for c in r.trace] for r in (asp, sat)
        )
        assert first == second
        assert asp.allocation == sat.allocation
        assert {call.backend for call in asp.trace} == {"asp"}
        assert {call.backend for call in sat.trace} == {"sat"}
        totals = [sum(map(abs, row)) // (gcd(*row) or 1) for row in set(map(tuple, reference.rows))]
        halvings = len(reference.graph) * ceil(log2(len(reference.rows) + 1))
        assert asp.oracle_bound == sum(ceil(log2(total + 1)) for total in totals) + 1 + halvings
        assert asp.oracle_calls.existence == 1


def test_paper_is_plain_bisection():
    scenario = Scenario(nx.path_graph(4), {"a": [3, 5, 4, 4]}, counts={"a": 2})
    result = mmsasp.solve(scenario, oracle="treewidth", strategy="paper")
    assert [(call.thresholds["a"], call.answer) for call in result.trace[:-1]] == [
        (8, "yes"),
        (12, "no"),
        (10, "no"),
        (9, "no"),
    ]
    assert result.oracle_calls.self_reduction == 0


def test_optp_bound_is_logarithmic_in_the_sum():
    scenario = Scenario(nx.cycle_graph(5), [[1, 2, 3, 4, 5], [5, 4, 3, 2, 1], [1, 1, 1, 1, 3]])
    result = mmsasp.solve(scenario, oracle="sat", strategy="optp")
    assert result.oracle_bound == ceil(log2(37 + 1)) + 1
    assert (result.oracle_calls.existence, result.oracle_calls.self_reduction) == (1, 0)


@pytest.mark.parametrize("solver", SAT_SOLVERS)
def test_every_offered_sat_solver(solver):
    for seed, strategy in enumerate(["paper", "fast"]):
        reference = near_counterexample(seed + 1)
        assert_solved(
            reference, mmsasp.solve(scenario_of(reference), strategy=strategy, choices=Choices(sat_solver=solver))
        )


@pytest.mark.parametrize(
    "choices",
    [
        Choices(connectivity="edge"),
        Choices(connectivity="reach", symmetry=False, leftovers="any", clingo_options=("--configuration=crafty",)),
        *(
            Choices(connectivity=c, sums=s)
            for c, s in product(["elimination", "layers"], ["watchdog", "bdd", "totalizer", "adder"])
        ),
        Choices(sums="bdd", symmetry=False, leftovers="any"),
    ],
)
def test_every_choice(choices):
    for seed, (sign, strategy) in enumerate(product(["goods", "mixed"], ["paper", "optp", "fast"])):
        reference = random_reference(seed, sign, most_goods=6, most_agents=3)
        assert_solved(reference, mmsasp.solve(scenario_of(reference), strategy=strategy, choices=choices, jobs=1))


def test_one_seed_gives_one_output_with_one_job():
    scenario = mmsasp.generate("sparse", goods=30, agents=5, types=2, max_value=1000, seed=3)
    first, second = (mmsasp.solve(scenario, jobs=1, seed=7) for _ in range(2))
    assert first == second
    assert first.trace
    assert [(c.thresholds, c.backend) for c in first.trace] == [(c.thresholds, c.backend) for c in second.trace]


@pytest.mark.parametrize(("family", "method"), [("tree", "tree"), ("cycle", "cycle")])
def test_auto_says_what_it_picked(family, method):
    result = mmsasp.solve(mmsasp.generate(family, goods=300, agents=6, types=3, bits=100, seed=1))
    assert result.status == "found"
    assert set(map(tuple, result.methods.values())) == {(method,)}


def test_deep_decomposition_needs_no_recursion():
    scenario = Scenario(nx.path_graph(4000), {"a": [1] * 4000}, counts={"a": 1000})
    tree = nx.path_graph([frozenset((good, good + 1)) for good in range(3999)])
    assert mmsasp.solve(scenario, decomposition=tree, strategy="paper").mms["a"] == 4


class Enumerating:
    """A user's oracle, which gives no witnesses."""

    def __init__(self, reference):
        self.reference, self.calls = reference, 0

    def ask(self, query):
        self.calls += 1
        self.reference.rows, rows = [query.weights[kind] for kind in query.types], self.reference.rows
        possible = self.reference.possible(query.thresholds, query.restriction)
        self.reference.rows = rows
        return Answer(possible)


@pytest.mark.parametrize("strategy", ["paper", "fast"])
def test_a_users_oracle_needs_only_yes_and_no(strategy):
    for reference in [near_counterexample(0), *(random_reference(seed, most_goods=6) for seed in range(15))]:
        oracle = Enumerating(reference)
        result = mmsasp.solve(scenario_of(reference), oracle=oracle, strategy=strategy, best_ratio=True)
        assert_solved(reference, result)
        assert result.oracle_calls.total == oracle.calls
        assert result.best_ratio == reference.ratio()


def test_a_users_oracle_is_not_believed_blindly():
    class Fixed:
        def __init__(self, answer):
            self.ask = lambda _: answer

    scenario = Scenario(nx.path_graph(3), {"a": [1, 1, 1]}, counts={"a": 2})
    with pytest.raises(mmsasp.InputError, match="not connected"):
        mmsasp.solve(scenario, oracle=Fixed(Answer(True, [[0, 2], [1]])), strategy="paper")
    for answer in (Answer(None, reason="tired"), Answer(True), Answer(False)):
        assert mmsasp.solve(scenario, oracle=Fixed(answer), strategy="paper").status == "unknown"


class Fickle:
    """An oracle with witnesses, which does something else at one of its calls."""

    def __init__(self, reference, call, instead):
        self.reference, self.left, self.instead = reference, call, instead

    def ask(self, query):
        self.left -= 1
        if self.left == -1:
            return self.instead()
        rows = [query.weights[kind] for kind in query.types]
        asked = Reference(self.reference.graph, rows, query.chores)
        found = next(asked.allocations(query.thresholds, query.restriction), None)
        return Answer(False) if found is None else Answer(True, query.graph.absorb(found))


def throw(error):
    raise error


TWO_TYPES = Reference(nx.cycle_graph(4), [[3, 1, 1, 3], [1, 2, 2, 1]])


@pytest.mark.parametrize(
    "giving_up", [lambda: throw(mmsasp.LimitReached), lambda: throw(MemoryError), lambda: Answer(None)]
)
def test_giving_up_at_any_call_is_unknown(giving_up):
    scenario, options = scenario_of(TWO_TYPES), {"strategy": "paper", "best_ratio": True}
    calls = mmsasp.solve(scenario, oracle=Fickle(TWO_TYPES, -1, None), **options).oracle_calls
    assert calls.existence
    for call in range(calls.total):
        result = mmsasp.solve(scenario, oracle=Fickle(TWO_TYPES, call, giving_up), **options)
        assert (result.status, bool(result.reason)) == ("unknown", True)


def test_a_contradicted_no_leaves_no_bound_behind():
    scenario, contradicted = scenario_of(TWO_TYPES), 0
    for call in range(8):
        liar = Fickle(TWO_TYPES, call, lambda: Answer(False))
        result = mmsasp.solve(scenario, oracle=liar, strategy="paper", best_ratio=True)
        if result.status == "unknown":
            contradicted += 1
            assert "after showing" not in result.reason
            for share, (low, high) in zip(TWO_TYPES.shares(), result.bounds.values()):
                assert low <= share <= high
    assert contradicted > 1


def test_an_interruption_survives_pickling():
    with pytest.raises(mmsasp.Interrupted) as stop:
        oracle = Fickle(TWO_TYPES, 2, lambda: throw(KeyboardInterrupt))
        mmsasp.solve(scenario_of(TWO_TYPES), oracle=oracle, strategy="paper")
    assert pickle.loads(pickle.dumps(stop.value)).result == stop.value.result


@pytest.mark.parametrize(
    "options", [["--seed=3"], ["--seed", "3"], ["--warn=all"], ["-t1"], ["--parallel=2"], ["-cconnectivity=edge"]]
)
def test_a_users_clingo_option_wins(options):
    choices = Choices(clingo_options=options)
    assert_solved(TWO_TYPES, mmsasp.solve(scenario_of(TWO_TYPES), strategy="paper", choices=choices, jobs=2))


@pytest.mark.parametrize("strategy", ["paper", "fast"])
def test_a_users_solve_limit_ends_the_run(strategy):
    scenario = mmsasp.generate("grid", goods=36, agents=5, bits=20)
    result = mmsasp.solve(scenario, strategy=strategy, choices=Choices(clingo_options="--solve-limit=5"), jobs=1)
    assert result.status == "unknown"
    assert "--solve-limit" in result.reason


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"oracle": "aps"}, "did you mean 'asp'"),
        ({"oracle": "treewidth", "strategy": "optp"}, "sums of shares"),
        ({"oracle": "asp", "choices": Choices(sums="bdd")}, "for the sat oracle"),
        ({"choices": Choices(clingo_options=("--no-such",))}, "no-such"),
        ({"choices": Choices(clingo_options=("-cconnectivity=foo",))}, "unknown connectivity 'foo'"),
        ({"best_ratio": True}, "mixed sign"),
        ({"jobs": 0}, "jobs"),
        ({"seed": None}, "seed"),
        ({"time_limit": "5"}, "time limit"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(mmsasp.InputError, match=message):
        mmsasp.solve(Scenario("complete", [[1, -2, 5], [3, 1, 1]], chores=True), **arguments)


def test_a_solver_that_python_sat_lacks_is_refused(monkeypatch):
    monkeypatch.delattr("pysat.solvers.SolverNames.glucose3")
    with pytest.raises(mmsasp.InputError, match="too old to have glucose3"):
        mmsasp.solve(scenario_of(TWO_TYPES), choices=Choices(sat_solver="glucose3"))


def test_kissat_is_refused():
    with pytest.raises(mmsasp.InputError, match="assumptions"):
        Choices(sat_solver="kissat404")
