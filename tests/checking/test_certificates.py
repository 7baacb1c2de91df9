import hashlib
import json
import shutil
from dataclasses import replace

import networkx as nx
import pytest
from cases import ROOT, counterexample, random_reference, scenario_of

import mmsasp
from mmsasp import Choices, Scenario, VerificationError
from mmsasp.checking.claims import claims, fingerprint
from mmsasp.checking.manifest import MANIFEST


def certified(scenario, folder, **options):
    result = mmsasp.solve(scenario, jobs=1, **options)
    mmsasp.certify(scenario, result, folder, choices=options.get("choices"), jobs=1)
    return result


@pytest.mark.parametrize("name", ["feige-goods-3x9", "bouveret-cycle8", "feige-chores-3x9"])
def test_counterexamples_are_certified(name, tmp_path):
    graph, rows, chores = counterexample(name)
    scenario = Scenario(graph, rows, chores=chores)
    result = mmsasp.solve(scenario, best_ratio=True)
    mmsasp.certify(scenario, result, tmp_path, choices=Choices(sums="watchdog"))
    assert "there is no maximin share allocation" in mmsasp.verify(scenario, result).unchecked
    verdict = mmsasp.verify(scenario, result, tmp_path)
    assert not verdict.unchecked
    assert "there is no maximin share allocation (by a DRAT proof)" in verdict.established


@pytest.mark.parametrize("sign", ["goods", "chores", "mixed"])
def test_random_scenarios_are_certified(sign, tmp_path):
    proofs = 0
    for seed in range(32 if sign == "goods" else 12):
        scenario = scenario_of(random_reference(seed, sign, large=seed == 3, most_goods=9))
        choices = Choices(["elimination", "layers"][seed // 4 % 2], ["watchdog", "bdd", "totalizer", "adder"][seed % 4])
        verdict = mmsasp.verify(
            scenario, certified(scenario, tmp_path / str(seed), choices=choices), tmp_path / str(seed)
        )
        assert not verdict.unchecked
        proofs += sum("DRAT" in line for line in verdict.established)
    assert proofs > 2


@pytest.fixture
def proved(tmp_path):
    scenario = Scenario("complete", {"a": [17, 11, 23, 23, 31, 5, 44]}, counts={"a": 3})
    result = certified(scenario, tmp_path, choices=Choices(sums="watchdog"))
    assert (tmp_path / "share-1.drat").exists()
    return scenario, result, tmp_path


def test_a_lowered_share_passes_the_plain_check_but_not_the_certificate(proved):
    scenario, result, folder = proved
    partition = [[0, 1, 2], [3, 4, 5], [6]]
    lowered = replace(result, mms={"a": 44}, bounds={"a": (44, 44)}, partitions={"a": partition})
    assert mmsasp.verify(scenario, lowered).unchecked == ["the share of 'a' is no more than 44"]
    with pytest.raises(VerificationError, match="not the formula"):
        mmsasp.verify(scenario, lowered, folder)
    with pytest.raises(VerificationError, match="it is false"):
        mmsasp.certify(scenario, lowered, folder)
    assert not mmsasp.verify(scenario, result, folder).unchecked


def test_a_changed_proof_is_rejected_even_with_a_matching_digest(proved):
    scenario, result, folder = proved
    (folder / "share-1.drat").write_text("0\n")
    with pytest.raises(VerificationError, match="has changed"):
        mmsasp.verify(scenario, result, folder)
    manifest = json.loads((folder / "certificate.json").read_text())
    manifest["proofs"]["share-1"]["sha256"] = hashlib.sha256(b"0\n").hexdigest()
    (folder / "certificate.json").write_text(json.dumps(manifest))
    with pytest.raises(VerificationError, match="does not prove"):
        mmsasp.verify(scenario, result, folder)
    manifest["proofs"]["share-1"] = {"by": "arithmetic"}
    (folder / "certificate.json").write_text(json.dumps(manifest))
    with pytest.raises(VerificationError, match="arithmetic does not show"):
        mmsasp.verify(scenario, result, folder)


def test_a_changed_scenario_is_rejected(proved):
    scenario, result, folder = proved
    richest = max(result.partitions["a"], key=lambda bundle: scenario.value("a", bundle))[0]
    values = [scenario.value("a", [good]) + (good == richest) for good in scenario.goods]
    with pytest.raises(VerificationError, match="another scenario"):
        mmsasp.verify(Scenario("complete", {"a": values}, counts={"a": 3}), replace(result, values={}), folder)


def test_a_ratio_for_mixed_signs_is_rejected():
    scenario = Scenario("complete", {"a": [1, 1], "b": [-1, -1]}, chores=True)
    claimed = replace(mmsasp.solve(scenario), best_ratio=1, ratio_allocation={"a": [0], "b": [1]})
    with pytest.raises(VerificationError, match="mixed sign"):
        mmsasp.verify(scenario, claimed)


def test_a_long_upper_bound_does_not_reach_the_proofs():
    """Their work is counted in steps, and each step with such a threshold would be slow."""
    scenario = Scenario("complete", {"a": [3, -2, 4]}, counts={"a": 2}, chores=True)
    result = mmsasp.solve(scenario, jobs=1)
    loose = {"mms": {"a": None}, "bounds": {"a": (result.mms["a"], 10**1000)}, "best_allocation": result.allocation}
    stopped = replace(result, status="unknown", allocation=None, **loose)
    (claim,) = claims(scenario, stopped)
    assert claim.query.thresholds == (8, 8)
    assert not mmsasp.verify(scenario, stopped).unchecked


def test_files_of_format_1_still_open(run, tmp_path, monkeypatch):
    """These files stand for those that users hold. Never make them anew to get this test to pass."""
    old = ROOT / "tests/data/format-1"
    for name in ("small", "chores"):
        ran = run(
            "verify", old / f"{name}.json", old / f"{name}-result.json", "--certificate", old / f"{name}-certificate"
        )
        assert (ran.status, ran.err) == (0, "")
        assert "DRAT" in ran.out
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)  # only rendering is left out
    assert run("report", shutil.copytree(old / "experiment", tmp_path / "experiment")).status == 0


def test_a_proof_that_deletes_the_reason_of_a_literal_is_rejected(run):
    """It claims that a share of 4 is 0."""
    forged = ROOT / "tests/data/false-certificate"
    ran = run("verify", forged / "s.json", forged / "false.json", "--certificate", forged / "cert")
    assert ran.status == 1
    assert "does not prove" in ran.err


@pytest.mark.parametrize(
    ("kind", "named"), [("tables", "tables"), ("listed", "listed bundles"), ("growth", "growing"), ("greedy", "greedy")]
)
def test_certificates_of_format_2_still_open(run, kind, named):
    """Never make these anew either."""
    stem = ROOT / "tests/data/format-2" / kind
    ran = run("verify", f"{stem}.json", f"{stem}-result.json", "--certificate", f"{stem}-certificate")
    assert (ran.status, ran.err) == (0, "")
    assert named in ran.out


PATH = Scenario(nx.path_graph("abcde"), {"x": [1] * 5}, counts={"x": 2})
SHARE_OF_0 = {"status": "shares", "mms": {"x": "0"}, "bounds": {"x": ["0", "0"]}, "partitions": {"x": [[], []]}}


@pytest.fixture
def stated(write, tmp_path):
    """The arguments of `verify` for a share of 0 under some rules, where it is 2 without any."""

    def call(rules):
        mmsasp.save(PATH, scenario := tmp_path / "path.json")
        result = write(json.dumps(SHARE_OF_0 | {"format": 2, "allocation": None, "rules": rules}))
        write(json.dumps({"format": 1, "scenario": fingerprint(PATH), "proofs": {}}), MANIFEST)
        return scenario, result, "--certificate", tmp_path

    return call


@pytest.mark.parametrize(
    "rules", ["", " \n\t", "% :- assign(G,A).", "%* assign %* *% *%\n", "#show.", "p(1). :- p(2)."]
)
def test_rules_that_rule_out_no_bundle_excuse_no_proof(run, stated, rules):
    scenario, result, _, folder = words = stated(rules)
    assert run("verify", *words).status == 1
    assert "it is false that" in run("certify", scenario, result, "-o", folder).err


def test_verify_says_first_what_is_unchecked_and_complete_fails_on_it(run, stated):
    words = stated(":- assign(G,A).")
    for option, status, start in ([], 0, "Accepted in part"), (["--complete"], 1, "Not complete"):
        ran = run("verify", *words, *option)
        assert ran.status == status
        assert ran.out.startswith(f"{start}, with 2 claims left unchecked.")


def test_an_empty_file_of_rules_is_no_rules(run, write, stated):
    scenario, _, *certificate = stated("")
    solved = run("solve", scenario, "--json", "--oracle", "sat", "--rules", write("% later\n", "rules.lp")).out
    assert "rules" not in json.loads(solved)
    earlier = write(json.dumps(json.loads(solved) | {"rules": "% later\n"}))
    ran = run("verify", scenario, earlier, *certificate, "--complete")
    assert (ran.status, ran.out.partition(".")[0]) == (0, "Accepted")


def test_half_a_proof_is_not_complete(proved, tmp_path_factory, monkeypatch):
    """CaDiCaL writes through the temporary folder, and says nothing if that is full."""
    (scenario, result, _), folder = proved, tmp_path_factory.mktemp("half")
    monkeypatch.setattr("pysat.solvers.Solver.get_proof", lambda _: [])
    with pytest.raises(mmsasp.LimitReached, match="the checker rejects the new proof"):
        mmsasp.certify(scenario, result, folder, choices=Choices(sums="watchdog"))
    assert [path.name for path in folder.iterdir()] == [MANIFEST]
    assert mmsasp.verify(scenario, result, folder, partial=True).unchecked


@pytest.mark.parametrize("damaged", ["share-1.drat", "share-1.cnf"])
def test_a_second_run_replaces_a_bad_proof(proved, damaged):
    scenario, result, folder = proved
    (folder / damaged).write_text("0\n")
    manifest = json.loads((folder / MANIFEST).read_text())
    manifest["proofs"]["share-1"]["sha256"] = hashlib.sha256((folder / "share-1.drat").read_bytes()).hexdigest()
    (folder / MANIFEST).write_text(json.dumps(manifest))
    mmsasp.certify(scenario, result, folder, choices=Choices(sums="watchdog"))
    assert mmsasp.verify(scenario, result, folder, complete=True).established
    assert json.loads((folder / MANIFEST).read_text())["format"] == 1
