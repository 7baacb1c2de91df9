"""The files in notions/ and rules/ compose, on our clingo and on a stock one, and `encode` and `decode` carry them."""

import re
from random import Random

import networkx as nx
import pytest
from all_owners import NOTIONS, RULES, Case, random_case
from cases import EXAMPLES, SIGNS, needs, stock

import mmsasp
from mmsasp import Choices, InputError, VerificationError

STATED = [notion for notion in NOTIONS if notion != "pareto"]


def mixed_case(seed):
    rng = Random(seed)
    words = (STATED[seed % len(STATED)], *rng.sample(STATED, seed % 2), *rng.sample(RULES, seed % 3))
    notions = [word for word in words if word in STATED] + ["mms"] * ("parts" in words)
    return random_case(seed, words, SIGNS[seed % 5 % 3], large=seed % 7 == 5), notions


def run_as_the_header_says(text, folder):
    (folder / "FILE").write_text(text)
    command = re.search(r"Run: +(.*) > OUTPUT", text)[1].replace("$(mmsasp encodings)", str(mmsasp.encodings_dir()))
    ran = stock([str(folder / word) if word == "FILE" else word for word in command.split()], "")
    assert ran.stderr == ""
    return ran.stdout


@needs("clingo")
@pytest.mark.parametrize("seed", range(24))
def test_a_stock_clingo_finds_and_counts_what_the_brute_force_does(seed, tmp_path):
    case, notions = mixed_case(seed)
    options, expected = (
        case.options(tmp_path, notions),
        [] if "mms" in notions and not case.shares else case.meeting(notions),
    )
    output = run_as_the_header_says(
        mmsasp.encode(case.scenario, ["lp", "facts"][seed % 4 // 2], require=notions, **options), tmp_path
    )
    decoded = mmsasp.decode(case.scenario, output, require=notions, parts=options["parts"])
    assert decoded.status == ("found" if expected else "none"), case
    assert not expected or case.numbered(decoded.allocation) in expected
    if expected:
        listing = mmsasp.encode(case.scenario, require=notions, enumerate_all=True, **options)
        counts = dict(re.findall(r"(Models|Optimal) +: (\d+)", run_as_the_header_says(listing, tmp_path)))
        assert int(counts.get("Optimal", 1) if "mms" in notions else counts["Models"]) == len(expected), case


@needs("clingo")
def test_the_files_compose_on_a_hand_written_instance(write):
    instance = "good(a;b;c;d). complete. agent(x;y). value((x;y),(a;b;c;d),1). conflict(a,b). forbidden(x,c)."
    files = ["decide.lp", "notions/ef.lp", "notions/prop.lp", "rules/conflicts.lp", "rules/forbidden.lp"]
    paths = [mmsasp.encodings_dir() / name for name in files]
    ran = stock(["clingo", *paths, write(instance), "0", "--project", "-c", "symmetry=off"], "")
    assert (ran.stderr, re.search(r"Models +: (\d+)", ran.stdout)[1]) == ("", "2")
    assert mmsasp.enumerate(mmsasp.load(write(instance)), require="ef,prop", count=True) == 2


@needs("clingo", "cadical")
@pytest.mark.parametrize("seed", range(6))
def test_shares_of_other_parts_and_wishes_in_both_languages(seed, tmp_path):
    case = random_case(seed, ("parts", "forbidden", "required")[: 2 + seed % 2])
    for to, more in [("lp", 0), ("lp", 1), ("cnf", 0), ("cnf", 1)]:
        question = {"share_of": "a1", "threshold": case.shares[0] + more / 1000, "parts": case.parts}
        output = run_as_the_header_says(mmsasp.encode(case.scenario, to, **question), tmp_path)
        decoded = mmsasp.decode(case.scenario, output, **question)
        assert decoded.status == "none" if more else len(decoded.allocation) == case.parts
    output = run_as_the_header_says(mmsasp.encode(case.scenario, share_of="a1", parts=case.parts), tmp_path)
    assert mmsasp.decode(case.scenario, output, share_of="a1", parts=case.parts).shares["a1"] == case.shares[0]
    output = run_as_the_header_says(mmsasp.encode(case.scenario, "cnf", require="mms,prop", parts=case.parts), tmp_path)
    assert (mmsasp.decode(case.scenario, output, require="prop").status == "found") == bool(
        case.meeting(["mms", "prop"])
    )


@pytest.mark.parametrize("seed", range(5))
def test_rules_survive_every_format_that_holds_them(seed, tmp_path):
    scenario = random_case(seed, tuple(RULES[:5])).scenario
    mmsasp.save(scenario, tmp_path / "s.json")
    (tmp_path / "s.lp").write_text(mmsasp.encode(scenario, "facts"))
    assert mmsasp.load(tmp_path / "s.json") == scenario
    assert mmsasp.enumerate(mmsasp.load(tmp_path / "s.lp"), require="any", count=True) == mmsasp.enumerate(
        scenario, require="any", count=True
    )


@needs("clingo")
@pytest.mark.parametrize("scale", [1, 2**40])
def test_as_many_twins_as_parts_are_not_the_whole_allocation(scale, tmp_path):
    case = Case(
        nx.path_graph(2), [[-scale, -2 * scale - 1], [-1, -1], [-1, -1]], chores=True, required=[(0, 0)], parts=2
    )
    output = run_as_the_header_says(mmsasp.encode(case.scenario, parts=2), tmp_path)
    assert case.numbered(mmsasp.decode(case.scenario, output, parts=2).allocation) in case.meeting(["mms"])
    for parts in (None, 4):
        with pytest.raises(InputError, match="shares of 2 bundles"):
            mmsasp.decode(case.scenario, output, parts=parts)


@needs("clingo")
def test_twins_are_counted_once_across_an_agent_who_differs(tmp_path):
    scenario = mmsasp.Scenario("complete", [[1]] * 3, forbidden={"a2": [0]})
    text = mmsasp.encode(scenario, require="any", enumerate_all=True, choices=Choices(leftovers="any"))
    assert re.search(r"Models +: 2\n", run_as_the_header_says(text, tmp_path))


def test_no_reader_drops_a_rule(run, write):
    base = "good(a;b). edge(a,b). agent(x). value(x,a,1). value(x,b,2). "
    closed = run("shares", write(base + "conflict(a,b). conflict(H,G) :- conflict(G,H)."), "--json")
    assert '"x": "2"' in closed.out
    assert "--parts 2" in run("shares", write(base + "share_parts(2).")).err
    table = write("agent,a,b\nx,1,2\n", "t.csv")
    assert "only the graph is read" in run("shares", table, "--graph", write("edge(a,b). conflict(a,b).")).err
    facts = run("encode", write(base), "--to", "facts", "--rules", write(":- assign(a,A).", "own.lp")).out
    assert "came from --rules" in run("shares", write(facts)).err


def test_decode_checks_the_notions():
    scenario = mmsasp.Scenario("complete", [[1, 1, 1], [1, 1, 1]])
    output = "Answer: 1\nnumbered assign(1,1) assign(2,1) assign(3,1)\nSATISFIABLE\n"
    with pytest.raises(VerificationError, match="not ef1"):
        mmsasp.decode(scenario, output, require="ef1")


@pytest.mark.parametrize(
    "options, says",
    [
        ({"require": "pareto"}, "loop of calls"),
        ({"to": "cnf", "require": "ef1"}, "cannot state ef1"),
        ({"require": "efx", "choices": Choices(formulation="bundles")}, "cannot state efx"),
        ({"require": "ef", "share_of": "Ann"}, "does not go with"),
    ],
)
def test_what_a_file_cannot_state_is_refused(options, says):
    with pytest.raises(InputError, match=says):
        mmsasp.encode(mmsasp.load(EXAMPLES / "offices.json"), **options)
