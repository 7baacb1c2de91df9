"""Exported files: their models are exactly the allocations, and stock solvers and `decode` get the answers back."""

import json
import re
import sys
from fractions import Fraction
from itertools import product

import clingo
import networkx as nx
import pytest
from cases import EXAMPLES, near_counterexample, needs, random_reference, scenario_of, stock
from pysat.formula import CNF
from pysat.solvers import Solver

import mmsasp
from mmsasp import Choices, InputError, Scenario, VerificationError
from mmsasp.core.scenario import numbered

SWITCHES = [{"symmetry": on, "leftovers": leftovers} for on in (False, True) for leftovers in ("any", "apart")]
ASP = [Choices(connectivity=name, **switches) for name in ("reach", "edge") for switches in SWITCHES]
SUMS = ["watchdog", "bdd", "totalizer", "adder"]
CNFS = [Choices(c, s, **switches) for c in ("elimination", "layers") for s in SUMS for switches in SWITCHES]
AWKWARD = ["A", "007", "not", "a-b", "é", 'q"\\', "nul\0", "two\nlines", "%* x", "", 2**40, "\ud800"]


def expected_count(reference, thresholds, choices):
    found = [a for a in reference.allocations(thresholds) if choices.leftovers == "any" or reference.is_maximal(a)]
    if not choices.symmetry:
        return len(found)
    scenario = scenario_of(reference)
    groups = [
        (numbered(scenario).valuation(a), -(-t // numbered(scenario).valuation(a).unit))
        for a, t in zip(scenario.agents, thresholds)
    ]
    return len({frozenset((group, bundle) for group, bundle in zip(groups, a) if bundle) for a in found})


def small_questions():
    for seed, sign in enumerate(["goods", "goods", "goods", "goods", "goods", "chores", "mixed", "goods", "mixed"]):
        reference = random_reference(seed, sign, large=seed > 6, most_goods=5, most_agents=3)
        yield reference, [share - seed % 3 for share in reference.shares()]


def answer_sets(program, *options):
    control = clingo.Control(["0", "--project", *options], logger=lambda _, message: pytest.fail(message))
    control.add("base", [], program)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return [
            frozenset(s for s in m.symbols(shown=True) if s.name in ("assign", "none"))
            for m in models
            if m.optimality_proven or not m.cost
        ]


@pytest.mark.parametrize("choices", ASP)
def test_answer_sets_are_the_allocations(choices):
    for reference, thresholds in small_questions():
        program = mmsasp.encode(scenario_of(reference), "lp", thresholds=thresholds, choices=choices)
        assert len(answer_sets(program)) == expected_count(reference, thresholds, choices)


@pytest.mark.parametrize("choices", CNFS)
def test_projected_models_are_the_allocations(choices):
    for reference, thresholds in small_questions():
        text = mmsasp.encode(scenario_of(reference), "cnf", thresholds=thresholds, choices=choices)
        shown, count = len(reference.graph) * len(reference.rows), 0
        with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
            while solver.solve():
                count += 1
                solver.add_clause([-literal for literal in solver.get_model()[:shown]])
        assert count == expected_count(reference, thresholds, choices)


@pytest.mark.parametrize("connectivity", ["reach", "edge"])
def test_enumeration_lists_each_allocation_once(connectivity):
    for reference in [*(reference for reference, _ in small_questions()), near_counterexample(0)]:
        choices = Choices(connectivity, symmetry=False, leftovers="any")
        found = answer_sets(
            mmsasp.encode(scenario_of(reference), enumerate_all=True, choices=choices), "--opt-mode=optN"
        )
        if reference.exists():
            assert len(found) == len(set(found)) == expected_count(reference, reference.shares(), choices)
        else:
            assert found == [{clingo.Function("none")}]


@pytest.mark.parametrize(
    ("to", "command"),
    [
        pytest.param("lp", ["clingo"], marks=needs("clingo")),
        pytest.param("lp", ["clingo", "--outf=2"], marks=needs("clingo")),
        pytest.param("lp", ["clingo", "-V0"], marks=needs("clingo")),
        pytest.param("lp", ["clingo", "--outf=1"], marks=needs("clingo")),
        pytest.param("cnf", ["cadical"], marks=needs("cadical")),
        pytest.param("cnf", ["clasp"], marks=needs("clasp")),
        pytest.param("opb", ["clasp"], marks=needs("clasp")),
    ],
)
def test_stock_solvers_find_the_share_and_nothing_above(to, command):
    rounds = 1 if command[1:] else 2  # an option changes only how clingo prints
    for seed, (sign, large) in enumerate([*product(["goods", "mixed", "chores"], [False, True])] * rounds):
        reference = random_reference(seed, sign, large, most_goods=6)
        scenario, share = scenario_of(reference), reference.shares()[0]
        at, above = (
            stock(command, mmsasp.encode(scenario, to, share_of="a1", threshold=t))
            for t in (share, share + Fraction(1, 9))
        )
        assert (at.returncode in (10, 30), above.returncode, at.stderr) == (True, 20, "")
        assert min(mmsasp.decode(scenario, at.stdout, share_of="a1", threshold=share).values.values()) == share
        assert mmsasp.decode(scenario, above.stdout).status == "none"


@needs("clasp")
def test_opb_models_are_the_allocations():
    choices = Choices(sums="native", symmetry=False, leftovers="any")
    for reference, thresholds in list(small_questions())[:7]:
        text = mmsasp.encode(scenario_of(reference), "opb", thresholds=thresholds, choices=choices)
        shown, count = len(reference.graph) * len(reference.rows), 0
        while count < 60 and (ran := stock(["clasp"], text)).returncode != 20:
            true = [v <= shown and f"x{v}" in ran.stdout.split() for v in range(1, shown + 1)]
            text += " ".join(f"{-1 if on else '+1'} x{v}" for v, on in enumerate(true, 1)) + f" >= {1 - sum(true)} ;\n"
            text = re.sub(r"(?<=#constraint= )\d+", lambda n: str(int(n[0]) + 1), text)
            count += 1
            if not shown:
                break
        assert count == min(60, expected_count(reference, thresholds, choices))


@pytest.mark.parametrize("command", [pytest.param(["clingo"], marks=needs("clingo")), [sys.executable, "-m", "clingo"]])
def test_one_run_solves_the_whole_problem(command):
    references = [
        random_reference(seed, *kind, most_goods=6)
        for seed, kind in enumerate(product(["goods", "mixed"], [False, True]))
    ]
    for reference in [*references, near_counterexample(0), near_counterexample(1)]:
        scenario = scenario_of(reference)
        decoded = mmsasp.decode(scenario, stock([*command, "--quiet=1"], mmsasp.encode(scenario)).stdout)
        assert list(decoded.shares.values()) == reference.shares()
        assert decoded.status == ("found" if reference.exists() else "none")
        one = mmsasp.decode(scenario, stock(command, mmsasp.encode(scenario, share_of="a1")).stdout)
        assert (one.status, one.shares["a1"]) == ("shares", reference.shares()[0])


@needs("cadical")
@pytest.mark.parametrize(("name", "status"), [("offices.json", "found"), ("no-allocation.json", "none")])
def test_cnf_asks_the_existence_question_by_default(run, write, name, status):
    output = write(stock(["cadical"], run("encode", EXAMPLES / name, "--to", "cnf").out).stdout)
    assert json.loads(run("decode", EXAMPLES / name, output, "--json").out)["status"] == status


def typed(program, facts, command=(sys.executable, "-m", "clingo")):
    return stock([*command, str(mmsasp.encodings_dir() / program), "-"], facts)


@pytest.mark.parametrize("command", [pytest.param(["clingo"], marks=needs("clingo")), [sys.executable, "-m", "clingo"]])
def test_typed_facts_that_would_overflow_get_the_right_answer(command):
    facts = "good(a;b;c). complete. agent(1..2,t). value(t,a,2147483647). value(t,b,2147483640). value(t,c,5)."
    assert "\nSATISFIABLE" in typed("decide.lp", facts + "threshold(t,2147483645).", command).stdout
    assert "\nUNSATISFIABLE" in typed("decide.lp", facts + "threshold(t,2147483646).", command).stdout


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ("value(a,2,3000000000). threshold(a,1).", "wrapped_past_32_bits"),
        ("edge(1,3). threshold(a,1).", "unknown_good"),
        ("value(b,1,1). threshold(a,1).", "unknown_type"),
        ("value(a,1,2). threshold(a,1).", "given_twice"),
        ("", "needs_one_threshold"),
    ],
)
def test_faulty_facts_give_no_answer(facts, message):
    ran = typed("decide.lp", "good(1..2). agent(a). value(a,1,1)." + facts)
    assert "SATISFIABLE" not in ran.stdout
    assert message in ran.stderr


def test_typed_facts_are_decoded_by_name(write):
    facts = EXAMPLES / "corridor.lp"
    scenario = mmsasp.load(facts)
    decoded = mmsasp.decode(scenario, typed("solve.lp", facts.read_text()).stdout)
    assert decoded.status == "found"
    assert decoded.shares == mmsasp.solve(scenario).mms


def test_any_name_is_safe_and_facts_come_back_whole(write):
    graph = nx.path_graph(AWKWARD)
    rows = {
        str(name): [Fraction(i + k, 7) + 2**90 * (k == 1) for i in range(len(graph))]
        for k, name in enumerate(AWKWARD[5:9])
    }
    scenario = Scenario(graph, rows, counts={AWKWARD[5]: 2}, description="*%\n#script (python)")
    assert mmsasp.load(write(mmsasp.encode(scenario, "facts"))) == scenario
    output = stock([sys.executable, "-m", "clingo"], mmsasp.encode(scenario, thresholds=[1] * 4)).stdout
    assert {good for bundle in mmsasp.decode(scenario, output).allocation.values() for good in bundle} == set(AWKWARD)
    for to, mark in (("cnf", "c"), ("opb", "*")):
        lines = mmsasp.encode(scenario, to, thresholds=[1] * 4).splitlines()
        assert all(line.isascii() and re.match(rf"[{mark}p]|[-+]?\d", line) for line in lines)


def test_output_is_deterministic(start):
    for to in ("lp", "cnf"):
        runs = [start("encode", EXAMPLES / "offices.json", "--to", to, env={"PYTHONHASHSEED": seed}) for seed in "12"]
        first, second = (process.communicate()[0] for process in runs)
        assert first == second != ""


def test_decode_rejects_a_bad_model():
    scenario = Scenario(nx.path_graph(3), {"a": [1, 1, 1]})
    for output, fault in (("v 1 -2 3 0", "not connected"), ("v 1 -2 -3 0", "less than 2")):
        with pytest.raises(VerificationError, match=fault):
            mmsasp.decode(scenario, f"s SATISFIABLE\n{output}\n", thresholds=[2])
    for output, fault in (
        ("s SATISFIABLE\nv 1 2", "cut short"),
        ("hello", "no verdict"),
        ("s SATISFIABLE", "no model"),
    ):
        with pytest.raises(InputError, match=fault):
            mmsasp.decode(scenario, output)
    assert mmsasp.decode(scenario, "s UNKNOWN\n").status == "unknown"


def test_a_formula_too_large_is_refused_with_a_choice_that_fits():
    scenario = mmsasp.generate("complete", goods=80, bits=60)
    with pytest.raises(InputError, match=r"about [\d,]+ clauses.*--sums adder"):
        mmsasp.encode(scenario, "cnf", share_of="t1", threshold=2**63, choices=Choices(sums="bdd"))


def test_own_encoding_is_counted_and_checked(run, write):
    own = json.loads(
        run(
            "solve",
            EXAMPLES / "offices.json",
            "--encoding",
            EXAMPLES / "own-encoding.lp",
            "--strategy",
            "paper",
            "--json",
        ).out
    )
    ours = json.loads(run("solve", EXAMPLES / "offices.json", "--oracle", "asp", "--strategy", "paper", "--json").out)
    assert all(own[key] == ours[key] for key in ("mms", "allocation", "oracle_calls"))
    for text, message in (
        ("1 { assign(G,A) : agent(A,_) } 1 :- good(G).", "no allocation"),
        ("a :- b", "own.lp:2"),
        ("a.", "assign"),
    ):
        ran = run("solve", EXAMPLES / "offices.json", "--encoding", write(text, "own.lp"), "--strategy", "paper")
        assert ran.status == 2
        assert message in ran.err


def test_a_copy_of_decide_serves_as_an_own_encoding():
    reference = random_reference(5, types=1)
    result = mmsasp.solve(
        scenario_of(reference), strategy="paper", choices=Choices(encoding=mmsasp.encodings_dir() / "decide.lp")
    )
    assert (result.status, list(result.mms.values())) == ("found", reference.shares())
