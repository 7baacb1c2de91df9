"""`allocate`, what a run leaves at its limit, and shares that are closed side by side."""

import json
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
from cases import ROOT, SIGNS, assert_solved, near_counterexample, random_reference, scenario_of

import mmsasp
from mmsasp import InputError, Scenario, VerificationError
from mmsasp.core.scenario import numbered
from mmsasp.native.share_search import ShareSearch

HARD = {"goods": 100, "agents": 8, "types": 4, "bits": 50}
"""No share of these is within reach."""


def assert_fair(reference, result):
    shares = reference.shares()
    assert result.status == ("found" if reference.possible(shares) else "none")
    assert result.oracle_calls.total <= result.oracle_bound
    for agent, share in zip(scenario_of(reference).agents, shares):
        low, high = result.bounds[agent]
        assert low <= share <= high
        assert result.status == "none" or result.values[agent] >= high


@pytest.mark.parametrize("sign", SIGNS)
def test_allocate_agrees_with_exhaustive_search(sign):
    open_shares = 0
    for seed in range(30):
        reference = random_reference(seed, sign, most_goods=6)
        result = mmsasp.allocate(scenario_of(reference), jobs=1 + seed % 2)
        assert_fair(reference, result)
        open_shares += None in result.mms.values()
    assert open_shares


def test_allocate_on_near_counterexamples():
    for seed in range(0, 24, 4):
        reference = near_counterexample(seed)
        assert_fair(reference, mmsasp.allocate(scenario_of(reference)))


@pytest.mark.parametrize("sign", ["goods", "chores"])
def test_an_allocation_needs_no_share(run, tmp_path, sign):
    scenario, saved = tmp_path / "s.json", tmp_path / "r.json"
    mmsasp.save(mmsasp.generate("grid", sign=sign, **HARD), scenario)
    ran = run("allocate", scenario, "--json", "--certificate", tmp_path / "proofs")
    data = json.loads(ran.out)
    assert (ran.status, data["format"], data["status"], set(data["mms"].values())) == (0, 2, "found", {None})
    saved.write_text(ran.out)
    checked = run("verify", scenario, saved, "--certificate", tmp_path / "proofs")
    assert "Nothing in the answer is left unchecked" in checked.out
    assert "meets an upper bound" in run("allocate", scenario).out
    assert run("draw", scenario, saved, "-o", tmp_path / "a.svg").status == 0


def test_a_lowered_bound_is_never_taken_on_trust():
    scenario = mmsasp.generate("grid", **HARD)
    result = mmsasp.allocate(scenario)
    low, _ = result.bounds["t1"]
    lowered = replace(result, bounds=result.bounds | {"t1": (low, low + 1)})
    assert any("'t1'" in claim for claim in mmsasp.verify(scenario, lowered).unchecked)
    raised = replace(result, bounds=result.bounds | {"t1": (low, 100 * low)})
    with pytest.raises(VerificationError, match="less than her share"):
        mmsasp.verify(scenario, raised)


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize("strategy", ["fast", "paper"])
def test_a_run_that_meets_its_limit_has_an_allocation(tmp_path, sign, strategy):
    scenario = mmsasp.generate("grid", sign=sign, **HARD)
    result = mmsasp.solve(scenario, time_limit=0.2, strategy=strategy)
    assert (result.status, result.allocation) == ("unknown", None)
    ratios = [result.values[agent] / result.bounds[key][1] for agent, key in numbered(scenario).key_of.items()]
    assert result.guarantee == {"goods": min(ratios), "chores": max(ratios), "mixed": None}[sign]
    mmsasp.save(result, tmp_path / "r.json")
    assert mmsasp.load_result(tmp_path / "r.json") == result
    with pytest.raises(VerificationError):
        mmsasp.verify(scenario, replace(result, guarantee=Fraction(99, 7)))


def test_what_is_printed_at_a_limit_fits_a_screen(run, tmp_path):
    mmsasp.save(mmsasp.generate("grid", goods=400, agents=40, types=4, bits=50), path := tmp_path / "s.json")
    brief, whole = (run("solve", path, "--time-limit=0.2", *more).out for more in ([], ["--show-partitions"]))
    assert len(brief.splitlines()) <= 24
    assert "26 more agents" in brief and "partition" in whole and "t4#10" in whole


@pytest.mark.parametrize("name", ["several-found", "several-unknown", "ruled-result"])
def test_results_of_format_2_still_open(run, name):
    folder = ROOT / "tests/data/format-2"
    assert run("verify", folder / f"{name.partition('-')[0]}.json", folder / f"{name}.json").status == 0


@pytest.mark.parametrize("sign", SIGNS)
def test_shares_side_by_side(monkeypatch, sign):
    """With no search, every type needs the oracle."""
    monkeypatch.setattr(ShareSearch, "polish", lambda *_, **__: None)
    for seed in range(6):
        reference = random_reference(seed, sign, most_goods=7, types=3)
        assert_solved(reference, mmsasp.solve(scenario_of(reference), jobs=1 + seed % 2))


def test_one_job_gives_one_result_however_the_turns_fall(tune):
    scenario, outcomes = mmsasp.generate("grid", goods=20, agents=5, types=5, max_value=1000), []
    for seconds in (0.001, 1):
        tune(TYPE_TURN_SECONDS=seconds)
        result = mmsasp.solve(scenario, jobs=1)
        outcomes.append((result, [(call.type, call.thresholds, call.answer) for call in result.trace]))
    assert outcomes[0] == outcomes[1] and len({call[0] for call in outcomes[0][1]}) > 1


def test_questions_that_are_postponed_stay_within_the_bound(tune):
    tune(FIRST_PATIENCE_WITH_ORACLE=10)
    tune(TURN=10)  # or the first turn would answer
    scenario = mmsasp.generate("grid", goods=20, agents=4, bits=30)
    result = mmsasp.shares(scenario, jobs=1)
    assert "unknown" in {call.answer for call in result.trace}
    assert result.mms == mmsasp.shares(scenario, oracle="cover", strategy="paper").mms
    assert result.oracle_calls.total <= result.oracle_bound


@pytest.mark.parametrize("oracle", ["asp", "sat"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_crowd_is_not_encoded_one_by_one(oracle, sign):
    rows = {"a": [sign * value for value in (3, 1, 2, 5)], "b": [sign] * 4}
    scenario = Scenario(nx.cycle_graph(4), rows, counts={"a": 200, "b": 100}, chores=sign < 0)
    result = mmsasp.solve(scenario, oracle=oracle, strategy="paper")
    assert (result.status, result.mms) == ("found", {"a": min(0, 5 * sign), "b": min(0, sign)})
    assert max(size for call in result.trace for size in call.size.values()) < 20_000


def test_an_unknown_notion_is_refused():
    with pytest.raises(InputError, match="unknown notion 'envy'"):
        mmsasp.allocate(mmsasp.generate("grid"), require="mms,envy")
