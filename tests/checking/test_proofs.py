"""Each kind of proof: written for every false threshold, for no true one, and accepted by the checker."""

import json
from functools import cache
from pathlib import Path

import dratify
import networkx as nx
import pytest
from cases import ROOT, SIGNS, ask, counterexample, forest, line, query_of, random_reference, thresholds_near_shares
from forging import clique

import mmsasp
from mmsasp import Choices, LimitReached, Scenario, VerificationError
from mmsasp.checking import counting, greedy
from mmsasp.checking.certificate import check_proof
from mmsasp.checking.claims import Claim, claims
from mmsasp.checking.proof import digest_of
from mmsasp.core.verdict import Affirmed, Refuted
from mmsasp.native import provers

CNF = {"connectivity": "elimination", "sums": "watchdog"}


def prove_and_check(kind, query, folder):
    """Whether the prover refutes the query. If so, the checker has accepted its proof."""
    stem = str(folder / "claim")
    Path(f"{stem}.{kind}").unlink(missing_ok=True)
    prover = (
        provers.ClausalProver(stem, Choices(**CNF))
        if kind == "drat"
        else getattr(provers, f"{kind.title()}Prover")(stem)
    )
    verdict = ask(prover, query)
    assert isinstance(verdict, Refuted | Affirmed)
    if isinstance(verdict, Refuted):
        entry = {"by": kind, "sha256": digest_of(Path(f"{stem}.{kind}")), **CNF}
        assert check_proof(Claim("claim", "it holds", query), entry, folder, lambda *_: None)
    return isinstance(verdict, Refuted)


@cache
def questions(seed, sign, large, types):
    """Queries near the shares, each with its answer."""
    reference = random_reference(seed, sign, large, most_goods=8 if sign == "goods" else 6, types=types)
    return [
        (query_of(reference, thresholds), reference.possible(thresholds))
        for thresholds in thresholds_near_shares(reference, seed)[: 2 * types]
        if reference.chores or min(thresholds) > 0 or types > 1
    ]


@cache
def large_claim(seed, sign):
    scenario = mmsasp.generate("ktree", goods=20, width=2 + seed % 2, agents=3 + seed % 4, sign=sign, seed=seed)
    (claim,) = claims(scenario, mmsasp.shares(scenario, jobs=1))
    return claim


@pytest.mark.parametrize(
    ("kind", "sign", "types"),
    [
        *(("tables", sign, 1) for sign in ("goods", "chores", "mixed")),
        *(("listed", sign, 1) for sign in ("goods", "chores", "mixed")),
        ("listed", "goods", 2),
        ("growth", "goods", 1),
        ("drat", "goods", 2),
        ("drat", "mixed", 2),
    ],
)
def test_a_proof_for_just_the_false_thresholds(kind, sign, types, tmp_path, tune):
    for seed in range(12 if kind == "drat" else 44):
        tune(RELAXED_BUNDLES=0 if seed % 2 else 10**9)
        large = seed % 7 == 0 and kind != "drat"
        for query, possible in questions(seed, sign, large, types):
            assert prove_and_check(kind, query, tmp_path) != possible, seed


@pytest.mark.parametrize("kind", ["tables", "listed", "growth"])
def test_past_the_reach_of_enumeration(kind, tmp_path, tune):
    """Tables large enough for every rule that drops a row, and lemmas whose first good is picked."""
    tune(GROWTH_PIVOT_GOODS=0)
    for seed in range(8):
        sign = "chores" if kind != "growth" and seed % 4 == 3 else "goods"
        assert prove_and_check(kind, large_claim(seed, sign).query, tmp_path)


@pytest.mark.parametrize("sign", SIGNS)
def test_listed_proofs_on_complete_graphs(sign, tmp_path, tune):
    for seed in range(16):
        tune(RELAXED_BUNDLES=0 if seed % 2 else 10**9)
        reference = random_reference(seed, sign, seed % 3 == 0, most_goods=6, types=1, graph=clique)
        share = reference.shares()[0]
        for threshold in {0, 1, share, share + 1}:
            query = query_of(reference, [threshold] * len(reference.rows))
            assert prove_and_check("listed", query, tmp_path) == (threshold > share), seed


@pytest.mark.parametrize("sign", ["goods", "chores"])
@pytest.mark.parametrize("graph", [forest, line])
def test_greed_refutes_just_the_false_thresholds(graph, sign):
    for seed in range(80):
        reference = random_reference(seed, sign, seed % 9 == 0, most_goods=8, types=1, graph=graph)
        if graph is forest and len(reference.graph) and not nx.is_forest(reference.graph):
            continue  # it got more edges, for the chores to fit the agents
        share = reference.shares()[0]
        for threshold in range(share - 1, share + 2):
            query = query_of(reference, [threshold] * len(reference.rows))
            assert bool(counting.refute(query) or greedy.refute(query)) == (threshold > share), seed


def test_weights_alone_refute_where_the_relaxation_does(tmp_path, tune):
    """Any two of five equal goods would do, but three agents cannot each have two."""
    tune(RELAXED_BUNDLES=0)
    scenario = Scenario("complete", {"a": [10] * 5}, counts={"a": 3})
    (claim,) = claims(scenario, mmsasp.shares(scenario))
    assert prove_and_check("listed", claim.query, tmp_path)
    assert len((tmp_path / "claim.listed").read_text().split()) == 5 + 1


def test_another_checker_reads_the_drat_proofs(tmp_path):
    graph, rows, chores = counterexample("feige-chores-3x9")
    scenario = Scenario(graph, rows, chores=chores)
    mmsasp.certify(scenario, mmsasp.solve(scenario), tmp_path)
    formula, proof = ((tmp_path / f"none.{suffix}").read_text() for suffix in ("cnf", "drat"))
    assert dratify.check_proof(dratify.parse_dimacs(formula), proof, check_rat=False).ok


def test_a_stopped_run_keeps_its_proofs_and_a_second_adds_the_rest(run, tmp_path, monkeypatch):
    scenario, result, folder = ROOT / "examples/no-allocation.json", tmp_path / "result.json", tmp_path / "proofs"
    result.write_text(run("solve", scenario, "--best-ratio", "--json").out)
    real = provers.Prover.steps

    def slow_on_none(self, query, meter):
        while "none" in self._stem:
            meter.add(1000)
            yield
        return (yield from real(self, query, meter))

    with monkeypatch.context() as patch:
        patch.setattr(provers.Prover, "steps", slow_on_none)
        ran = run("certify", scenario, result, "-o", folder, "--time-limit", 2)
    assert ran.status == 3
    assert "no proof yet: there is no maximin share allocation (the time limit" in ran.err
    assert json.loads((folder / "certificate.json").read_text())["format"] == 2
    assert run("verify", scenario, result, "--certificate", folder).status == 1
    ran = run("verify", scenario, result, "--certificate", folder, "--partial")
    assert ran.status == 0
    assert "It does not establish:\n  - there is no maximin share allocation\n" in ran.out
    (kept,) = set(folder.glob("ratio.*")) - {folder / "ratio.cnf"}
    stamp = kept.stat().st_mtime_ns
    assert run("certify", scenario, result, "-o", folder).status == 0
    assert kept.stat().st_mtime_ns == stamp
    assert "Nothing in the answer is left" in run("verify", scenario, result, "--certificate", folder).out
    assert not list(folder.glob(".*"))


def test_a_check_that_runs_out_of_time_decides_nothing(tmp_path):
    scenario = Scenario(nx.cycle_graph(5), {"a": [3, 3, 3, 3, 3]}, counts={"a": 2})
    result = mmsasp.solve(scenario)
    mmsasp.certify(scenario, result, tmp_path)
    with pytest.raises(LimitReached):
        mmsasp.verify(scenario, result, tmp_path, time_limit=0)
    (tmp_path / "certificate.json").write_text('{"format": 2, "scen')
    with pytest.raises(VerificationError, match=r"certificate\.json"):
        mmsasp.verify(scenario, result, tmp_path)
