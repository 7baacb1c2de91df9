"""Exported questions work with other people's encodings and solvers, and their headers tell the truth."""

import json
import os
import re
import subprocess
import sys

import networkx as nx
import pytest
from cases import EXAMPLES, needs, random_reference, scenario_of, stock

import mmsasp
from mmsasp import Choices, Scenario, VerificationError
from mmsasp.core.errors import InputNote

BASIC = mmsasp.encodings_dir() / "basic"
ENCODINGS = [BASIC / "decide.lp", BASIC / "ordered.lp", BASIC / "layered.lp", EXAMPLES / "own-encoding.lp"]
OFFICES = mmsasp.load(EXAMPLES / "offices.json")
PERMUTED = Scenario(nx.path_graph([2, 1, 3]), {"1": [5, 1, 1], "2": [1, 1, 5]})
SIX_LARGE = Scenario("complete", {"a": [69778857, 45746282, 40703945, 89343270, 23720696, 52604684]}, counts={"a": 2})
CHORES = Scenario(nx.path_graph(2), {"a": [-2, -3], "b": [-3, -3]}, chores=True)


def answered(scenario, encoding, **question):
    facts = mmsasp.encode(scenario, "facts", **question)
    return mmsasp.decode(scenario, stock(["clingo", encoding, "-"], facts).stdout, **question)


@needs("clingo")
@pytest.mark.parametrize("encoding", ENCODINGS, ids=lambda path: path.stem)
def test_any_right_encoding_answers_the_facts(encoding):
    assert answered(OFFICES, encoding, thresholds=[8, 6, 6]).status == "found"
    assert answered(OFFICES, encoding, require="any").status == "found"
    allocation = answered(PERMUTED, encoding, thresholds=[5, 5]).allocation
    assert 2 in allocation["1"] and 3 in allocation["2"]
    cases = [(OFFICES, None), (OFFICES, 2), (OFFICES, 4), (SIX_LARGE, None)]
    cases += [(scenario_of(random_reference(seed, most_goods=6)), None) for seed in range(4)]
    for scenario, parts in cases:
        key = list(scenario.counts)[-1]
        share = mmsasp.shares(scenario, parts=parts).mms[key]
        for more, status in [(0, "found"), (1, "none")]:
            assert answered(scenario, encoding, share_of=key, threshold=share + more, parts=parts).status == status


def test_numbers_that_are_no_names_are_places():
    output = "Answer: 1\nassign(1,1) assign(2,2) assign(3,3)\nSATISFIABLE\n"
    assert mmsasp.decode(OFFICES, output).allocation == {"Logic": ["101"], "Games": ["102"], "Robotics": ["103"]}
    assert mmsasp.decode(PERMUTED, "assign(2,1) assign(3,2)\nSATISFIABLE\n").allocation == {"1": [2], "2": [3]}


def test_another_encoding_may_optimise_and_show_what_it_likes():
    output = "Answer: 1\nnumbered none found(1) assign(1,1) assign(3,2)\nOptimization: 2\nOPTIMUM FOUND\n"
    assert mmsasp.decode(PERMUTED, output, thresholds=[5, 5]).values == {"1": 5, "2": 5}


@needs("clingo")
def test_the_whole_problem_is_decoded_whatever_is_shown_and_held_to_any_thresholds():
    output = stock(["clingo"], mmsasp.encode(OFFICES) + ":- assign(1,1). #show assign/2.").stdout
    assert "101" not in mmsasp.decode(OFFICES, output).allocation["Logic"]
    with pytest.raises(VerificationError, match="less than 99"):
        mmsasp.decode(OFFICES, output, thresholds=[99, 1, 1])


def test_facts_with_both_digits_and_values_come_back_whole(write):
    facts = mmsasp.encode(SIX_LARGE, "facts")
    assert "digit(" in facts and "value(1,1,69778857)" in facts
    assert mmsasp.load(write(facts)) == SIX_LARGE


@pytest.mark.parametrize(
    ("scenario", "says"),
    [
        (Scenario("complete", [[2**40, 1]]), "32 bits"),
        (Scenario("complete", [[2**31 - 1, 2]]), "overflow"),
        (Scenario("complete", [[1] * 301]), "edges"),
    ],
)
def test_facts_that_a_plain_encoding_would_miss_are_announced(scenario, says):
    with pytest.warns(InputNote, match=says):
        assert re.search(f"% Mind that.*{says}", mmsasp.encode(scenario, "facts", thresholds=[1]))


def decoded_as_the_header_says(text, scenario, output, folder):
    mmsasp.save(scenario, folder / "SCENARIO")
    (folder / "OUTPUT").write_text(output)
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    line = re.search("Decode: (.*)", text)[1]
    return subprocess.run(line, shell=True, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True)


@pytest.mark.parametrize("name", ["$(touch ran)", "-x", "it's `é`", "two\nlines"])
def test_the_decode_line_is_safe_to_paste_and_checks_the_threshold(name, tmp_path):
    scenario = Scenario("complete", {name: [1, 2], "other": [2, 2]})
    text = mmsasp.encode(scenario, share_of=name, threshold="3/2")
    ran = decoded_as_the_header_says(text, scenario, "numbered assign(1,1) assign(2,2)\nSATISFIABLE\n", tmp_path)
    assert (ran.returncode, "less than 3/2" in ran.stderr, (tmp_path / "ran").exists()) == (1, True, False)


@pytest.mark.parametrize(
    ("to", "question", "output", "says"),
    [
        ("lp", {"thresholds": {"b": -3, "a": -2}}, "assign(2,1) assign(1,2)", "less than -2"),
        ("cnf", {"require": "mms,prop", "parts": 3}, "v 1 -2 3 -4 0", "not prop"),
        ("cnf", {}, "v 1 -2 3 -4 0", "less than -3"),
        ("lp", {"require": "any", "rules": "my rules.lp"}, "assign(1,1) assign(2,1)", "break the rules"),
    ],
)
def test_the_decode_line_has_the_whole_question(to, question, output, says, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "my rules.lp").write_text(":- assign(G,A), assign(H,A), edge(G,H).")
    ran = decoded_as_the_header_says(mmsasp.encode(CHORES, to, **question), CHORES, f"{output}\nSATISFIABLE", tmp_path)
    assert (ran.returncode, says in ran.stderr) == (1, True), ran.stderr


def test_decode_holds_a_model_against_the_rules(write):
    rules = write(":- assign(G,A), assign(H,A), edge(G,H).")
    assert mmsasp.decode(CHORES, "assign(1,1) assign(2,2)\nSATISFIABLE", rules=rules).status == "found"
    with pytest.raises(VerificationError, match="break the rules"):
        mmsasp.decode(CHORES, "assign(1,2) assign(2,2)\nSATISFIABLE", rules=rules)


@needs("clingo")
@pytest.mark.parametrize("form", ["--outf=0", "--outf=1", "--outf=2", "-V0"])
def test_the_best_model_is_read_or_none(form):
    def decoded(*flags):
        return mmsasp.decode(CHORES, stock(["clingo", form, *flags], mmsasp.encode(CHORES)).stdout)

    assert decoded("--opt-mode=enum", "0", "--quiet=0").shares == decoded().shares == {"a": -3, "b": -3}
    assert decoded("--opt-mode=enum", "0", "--quiet=0,2").status == "unknown"
    if form != "-V0":  # which leaves out the summary
        assert decoded("--opt-mode=enum", "0", "--quiet=1").status == "unknown"


@pytest.mark.parametrize(
    "output",
    [
        "c UNKNOWN\n",
        "c --- [ solving ] ---\nc\nc raising signal 2 (SIGINT)\n",
        "clingo version 5.4.1\nReading from p.lp\nSolving...\n",
        "*** Info : (clingo): INTERRUPTED by signal!\n",
    ],
)
def test_a_solver_that_was_stopped_gives_unknown(output, run, write):
    ran = run("decode", EXAMPLES / "offices.json", write(output), "--json")
    assert (ran.status, json.loads(ran.out)["status"]) == (3, "unknown")


def test_opb_for_any_solver_has_no_weight_that_floats_would_blur():
    strict, for_clasp = (mmsasp.encode(SIX_LARGE, to, share_of="a", threshold=159122128) for to in ("opb24", "opb"))
    assert max(map(int, re.findall(r"(\d+) x\d", strict))) < 2**19
    assert "+69778857 x" in for_clasp and "floats, such as SCIP, needs --sums adder" in for_clasp


@pytest.mark.parametrize(
    ("to", "choices", "drops"),
    [
        ("lp", Choices(), False),
        ("lp", Choices(connectivity="edge", symmetry=False), False),
        ("lp", Choices(symmetry=True), True),
        ("facts", Choices(leftovers="apart"), True),
        ("lp", Choices(formulation="auto"), True),
        ("lp", Choices(formulation="decomposition"), True),
        ("cnf", Choices(), True),
        ("opb", Choices(symmetry=False), True),
        ("opb", Choices(symmetry=False, leftovers="any"), False),
    ],
)
def test_a_file_that_drops_allocations_says_so(to, choices, drops):
    assert ("drops allocations" in mmsasp.encode(OFFICES, to, thresholds=[8, 6, 6], choices=choices)) == drops


@pytest.mark.parametrize("to", ["lp", "cnf"])
def test_a_file_with_nothing_to_guess_says_so(to):
    for graph, is_trivial in [(nx.path_graph(6), True), (nx.cycle_graph(6), False)]:
        scenario = Scenario(graph, {"a": [1] * 6}, counts={"a": 2})
        text = mmsasp.encode(scenario, to, share_of="a", threshold=3, choices=Choices(formulation="bundles"))
        assert ("nothing is left to guess" in text) == is_trivial
