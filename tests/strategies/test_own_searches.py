"""Strategies and oracles of the user's own, and single questions."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import networkx as nx
import pytest
from cases import EXAMPLES, SIGNS, assert_solved, random_reference, scenario_of

import mmsasp
from mmsasp import Answer, Choices, InputError, Scenario
from mmsasp.core.errors import InputNote

OFFICES = EXAMPLES / "offices.json"
CNF_ORACLE = f"{EXAMPLES / 'cnf_oracle.py'}:Layers"
ROAD = Scenario(nx.path_graph(4), {"Ann": ["3/2", "1/2", "1/2", 2], "Bob": [1, 1, 1, 1]})


def bisect(share):
    while share.low < share.high:
        share.ask((share.low + share.high + 1) // 2)


def all_at_once(share):
    share.ask_all(range(share.low + 1, share.high + 1))


def ascend(share):
    while share.high not in (share.low, share.witnessed):
        share.ask(1 + (share.low if share.witnessed is None else share.witnessed))


def questions(result):
    return [(call.phase, call.type, call.thresholds, call.restriction, call.answer) for call in result.trace]


def test_her_own_bisection_is_the_papers():
    hers, ours = (mmsasp.solve(ROAD, oracle="sat", strategy=strategy) for strategy in (bisect, "paper"))
    assert (questions(hers), hers.oracle_bound, hers.strategy) == (questions(ours), ours.oracle_bound, "bisect")


@pytest.mark.parametrize("strategy", [all_at_once, ascend])
def test_any_search_finds_the_shares(strategy):
    for seed in range(9):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=5, most_agents=3)
        result = mmsasp.solve(scenario_of(reference), oracle="sat", strategy=strategy)
        assert (list(result.mms.values()), result.status == "found") == (reference.shares(), reference.exists())


def test_what_a_share_shows():
    seen = []

    def watch(share):
        seen.append((share.name, share.values, share.agents, share.low, share.high, share.witnessed))
        assert share.ask_all([share.high + 5, -1, 1]) == [False, True, True]
        assert share.witnessed >= share.low == 1
        bisect(share)

    assert mmsasp.shares(ROAD, strategy=watch).status == "shares"
    assert seen == [("Ann", (3, 1, 1, 4), 2, 0, 9, None), ("Bob", (1, 1, 1, 1), 2, 0, 4, None)]


def test_depth_counts_rounds_with_the_types_side_by_side(tmp_path):
    at_once, paper = (mmsasp.solve(ROAD, oracle="sat", strategy=strategy) for strategy in (all_at_once, "paper"))
    assert (at_once.oracle_calls.shares, at_once.oracle_depth.shares) == (13, 1)
    longest = max(sum(call.type == name for call in paper.trace) for name in ("Ann", "Bob"))
    assert paper.oracle_depth.shares == longest < paper.oracle_calls.shares
    assert paper.oracle_depth.total == longest + 1 + paper.oracle_calls.self_reduction
    mmsasp.save(paper, tmp_path / "result.json")
    data = json.loads((tmp_path / "result.json").read_text())
    assert (data["format"], data["oracle_depth"].keys()) == (1, data["oracle_calls"].keys())
    assert mmsasp.load_result(tmp_path / "result.json").oracle_depth == paper.oracle_depth


def test_a_search_that_returns_early_proves_no_share():
    result = mmsasp.solve(ROAD, strategy=lambda share: share.ask(1))
    assert (result.status, result.oracle_calls.total) == ("unknown", 2)
    assert "<lambda> returned before the share of 'Ann'" in result.reason


def test_a_search_cannot_hide_that_the_oracle_gave_up():
    class Tired:
        def ask(self, query):
            return Answer(None, reason="tired")

    def stubborn(share):
        while share.low < share.high:
            try:
                share.ask(share.high)
            except Exception:
                continue

    def deaf(share):
        for threshold in (1, 2):
            with suppress(BaseException):
                share.ask(threshold)

    for strategy in (stubborn, deaf):
        result = mmsasp.shares(ROAD, strategy=strategy, oracle=Tired)
        assert (result.reason, result.oracle_calls.total) == ("tired", 1)


def test_threads_of_a_search_get_their_own_answers():
    def in_threads(share):
        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(share.ask, range(share.high + 1)))
        assert answers == sorted(answers, reverse=True)

    assert mmsasp.shares(ROAD, strategy=in_threads, oracle="tree").mms == {"Ann": 2, "Bob": 2}


PARTS = """
import os
from mmsasp import Answer

def chatty(share):
    print("searching")
    share.ask_all(range(share.low, share.high + 1))

def raises(share):
    return 1 / 0

def lies(share):
    share.low = share.high

def halves(share):
    share.ask(share.high / 2)

def spins(share):
    while True:
        try:
            while True: pass
        except Exception: pass

def exits(share):
    raise SystemExit

class Raises:
    def ask(self, query): return {}["key"]

class Dies:
    def ask(self, query): os._exit(7)

class Blocks:
    def ask(self, query): sum(range(10**12))

class Forges:
    def ask(self, query): return Answer(True, [[0]] * len(query.types))

class Denies:
    def ask(self, query): return Answer(False)

class Babbles:
    def ask(self, query): return Answer(True, ["ab"])

class Objects(Denies):
    def objection(self, query): return "it is for trees"

number = 3
"""


@pytest.mark.parametrize(
    ("option", "name", "status", "says"),
    [
        ("--strategy", "raises", 2, "failed at line 10 of parts.py: ZeroDivisionError"),
        ("--strategy", "lies", 2, "AttributeError"),
        ("--strategy", "halves", 2, "a threshold must be a whole number"),
        ("--strategy", "exits", 2, "SystemExit"),
        ("--strategy", "spins", 3, "the time limit was reached"),
        ("--strategy", "number", 2, "must be a function"),
        ("--strategy", "chaty", 2, "did you mean 'chatty'"),
        ("--oracle", "Raises", 2, "KeyError"),
        ("--oracle", "Dies", 3, "died (exit status 7)"),
        ("--oracle", "Blocks", 3, "the time limit was reached"),
        ("--oracle", "Forges", 2, "no allocation"),
        ("--oracle", "Denies", 3, "not to be trusted"),
        ("--oracle", "Babbles", 2, "lists of goods"),
        ("--oracle", "Objects", 2, "does not apply: it is for trees"),
        ("--oracle", "number", 2, "needs a method `ask`"),
    ],
)
def test_a_faulty_part_is_named(option, name, status, says, run, write):
    limit = 0.2 if name in ("spins", "Blocks") else 60
    reference = f"{write(PARTS, 'parts.py')}:{name}"
    ran = run("solve", OFFICES, "--strategy", "paper", option, reference, "--time-limit", limit, "--json")
    assert (ran.status, "Traceback" in ran.err) == (status, False)
    assert says in ran.err + ran.out and reference in ran.err + (ran.out and json.loads(ran.out)["reason"])


@pytest.mark.parametrize(
    ("given", "says"),
    [
        ("none.py:f", "no such file"),
        ("none.py", "as in none.py:NAME"),
        ("no_module:f", "No module"),
        ("{}:f", "line 1"),
    ],
)
def test_a_part_that_cannot_be_loaded_is_refused(given, says, write):
    with pytest.raises(InputError, match=says):
        mmsasp.solve(ROAD, strategy=given.format(write("def f(:", "broken.py")))


def test_an_exception_of_an_oracle_object_reaches_its_owner():
    class Fails:
        def ask(self, query):
            raise KeyError("mine")

    with pytest.raises(KeyError, match="raised in the oracle Fails"):
        mmsasp.solve(ROAD, strategy="paper", oracle=Fails())


def test_what_a_part_prints_stays_out_of_the_result(run, write, tmp_path):
    chatty = f"{write(PARTS, 'parts.py')}:chatty"
    ran = run("shares", OFFICES, "--strategy", chatty, "--json", "--save-calls", tmp_path / "calls", "--oracle", "sat")
    result = json.loads(ran.out)
    assert (result["mms"]["Logic"], ran.err.split()) == ("8", ["searching"] * 3)
    assert len(list((tmp_path / "calls").iterdir())) == result["oracle_calls"]["total"]


def test_the_example_oracle_is_right():
    for seed in range(12):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=6, most_agents=3)
        assert_solved(reference, mmsasp.solve(scenario_of(reference), oracle=CNF_ORACLE, strategy="paper"))


@pytest.mark.parametrize("part", [{"oracle": CNF_ORACLE}, {"choices": Choices(encoding=EXAMPLES / "own-encoding.lp")}])
def test_a_part_that_answered_no_call_is_mentioned(part):
    with pytest.warns(InputNote, match="answered no call"):
        assert mmsasp.solve(Scenario("complete", [[1, 1]] * 2), **part).oracle_calls.total == 0


def test_digits_that_an_encoding_does_not_read_are_refused():
    scenario = Scenario("complete", [[2**28 + 1, 2**28]] * 2)
    with pytest.raises(InputError, match=r"own-encoding.lp.*reach it as digits"):
        mmsasp.shares(scenario, strategy="paper", choices=Choices(encoding=EXAMPLES / "own-encoding.lp"))
    ours = Choices(encoding=mmsasp.encodings_dir() / "decide.lp")
    assert mmsasp.shares(scenario, strategy="paper", choices=ours).mms["a1"] == 2**28


@pytest.mark.parametrize("oracle", ["auto", "asp", "treewidth", CNF_ORACLE])
def test_one_question(oracle):
    for seed in range(4):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=5, most_agents=3)
        scenario, shares = scenario_of(reference), reference.shares()
        for more in (0, 1):
            reply = mmsasp.ask(scenario, share_of="a1", threshold=shares[0] + more, oracle=oracle)
            assert (reply.possible, len(reply.trace)) == (not more, 1)
            assert more or min(scenario.value("a1", bundle) for bundle in reply.allocation.values()) == shares[0]
            needs = [share + more for share in shares]
            reply = mmsasp.ask(scenario, thresholds=needs, oracle=oracle)
            assert reply.possible == reference.possible(needs) == (reply.allocation is not None)


def test_a_question_takes_the_options_of_solve(write):
    assert len(mmsasp.ask(ROAD, share_of="Ann", threshold="1/2", parts=4).allocation) == 4
    single = write(":- agent(A), 2 { assign(G,A) }.")
    assert mmsasp.ask(ROAD, thresholds={"Ann": 2, "Bob": 2}).possible
    assert mmsasp.ask(ROAD, thresholds={"Ann": 2, "Bob": 2}, rules=single).possible is False
    late = mmsasp.ask(ROAD, share_of="Ann", threshold=2, time_limit=0)
    assert (late.possible, late.reason) == (None, "the time limit was reached")
    with pytest.raises(InputError, match="needs share_of with threshold"):
        mmsasp.ask(ROAD, share_of="Ann")


@pytest.mark.parametrize("oracle", ["asp", "sat"])
def test_theorem_1_runs_without_our_own_search(oracle):
    """The workers are forked from this process, so they refuse those modules too."""
    code = f"""
import sys
sys.modules["mmsasp.native"] = None
from mmsasp.cli import main
sys.exit(main(["solve", {str(OFFICES)!r}, "--oracle", {oracle!r}, "--strategy", "paper", "--formulation", "auto"]))
"""
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr, "= 30 (bound 32)" in ran.stdout) == (0, "", True)
