"""The shipped programs on facts as people type them."""

import re
import shutil

import clingo
import pytest
from cases import EXAMPLES, SIGNS, random_reference

import mmsasp
from mmsasp.translate.asp.programs import inline_includes

ENCODINGS = mmsasp.encodings_dir()
REFINEMENTS = ["symmetry", "line", "seats", "leftovers", "redundant", "large-numbers", "fault-checks"]


def facts(reference):
    """Goods are named by terms of several kinds."""
    name = [f"g({good})" if good % 3 else f'"{good}"' for good in range(len(reference.graph))]
    lines = [f"good({good})." for good in name] + [f"edge({name[u]},{name[v]})." for u, v in reference.graph.edges]
    for agent, row in enumerate(reference.rows):
        kind = reference.rows.index(row)
        lines += [f"agent({agent},{kind}).", *(f"value({kind},{good},{value})." for good, value in zip(name, row))]
    return " ".join(lines + ["chores."] * reference.chores)


def solve(path, text, *options):
    """The costs of each model."""
    messages = []
    control = clingo.Control([*options], logger=lambda code, message: messages.append((code.name, message)))
    control.load(str(path))
    control.add("base", [], text)
    control.ground([("base", [])])
    assert not [message for code, message in messages if code != "AtomUndefined" or ENCODINGS in path.parents]
    with control.solve(yield_=True) as models:
        return [model.cost for model in models]


def thresholds(reference, more):
    return "".join(
        f"threshold({reference.rows.index(r)},{s + more})." for r, s in zip(reference.rows, reference.shares())
    )


def test_the_basic_programs():
    for seed in range(40):
        reference = random_reference(seed, most_goods=6)
        for more in (0, 1):
            possible = reference.possible([share + more for share in reference.shares()])
            for name in ("decide", "ordered", "layered"):
                text = facts(reference) + thresholds(reference, more)
                assert bool(solve(ENCODINGS / f"basic/{name}.lp", text)) == possible
        assert -sum(solve(ENCODINGS / "basic/share.lp", facts(reference) + "share_of(0).")[-1]) == reference.shares()[0]


def test_the_layered_step_gives_back_what_the_ordered_one_drops():
    counts = {"ordered": 0, "layered": 0, "all": 0}
    for seed in range(20):
        reference = random_reference(seed, most_goods=5, most_agents=3)
        text = facts(reference) + thresholds(reference, 0) + "#project assign/2."
        counts["all"] += len(list(reference.allocations(reference.shares())))
        for name in ("ordered", "layered"):
            counts[name] += len(solve(ENCODINGS / f"basic/{name}.lp", text, "0", "--project"))
        assert counts["layered"] == counts["all"]
    assert counts["ordered"] < counts["all"]


@pytest.mark.parametrize("left_out", [*([name] for name in REFINEMENTS), REFINEMENTS, []], ids="+".join)
def test_any_refinement_can_be_left_out(left_out, tmp_path):
    copy = shutil.copytree(ENCODINGS, tmp_path / "encodings")
    for name in left_out + ["large-levels"] * ("large-numbers" in left_out):
        (copy / "parts" / f"{name}.lp").write_text("")
    for seed in range(9):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=6, most_agents=3)
        for more in (0, 1):
            possible = reference.possible([share + more for share in reference.shares()])
            assert bool(solve(copy / "decide.lp", facts(reference) + thresholds(reference, more))) == possible
        shares = dict(zip(map(tuple, reference.rows), reference.shares())).values()
        assert solve(copy / "solve.lp", facts(reference))[-1] == [*(-share for share in shares), not reference.exists()]


def test_a_short_line_breaks_symmetry_soundly():
    """Past 100 goods only the first few are lined up, so some bundles choose their root."""
    path = "good((1..120,x)). edge((I,x),(I+1,x)) :- good((I+1,x)), I > 0. agent(1..2,t). value(t,G,1) :- good(G)."
    path += "threshold(t,60)."
    for symmetry, models in [("on", 1), ("off", 2), ("safe", 2)]:
        assert len(solve(ENCODINGS / "decide.lp", path, "0", "--project", "-c", f"symmetry={symmetry}")) == models
    thirds = path.replace("1..2,", "1..3,").replace("60", "40")
    assert len(solve(ENCODINGS / "decide.lp", thirds + "line_all.", "0", "--project", "-c", "symmetry=on")) == 1
    assert solve(ENCODINGS / "decide.lp", thirds, "-c", "connectivity=edge")
    assert not solve(ENCODINGS / "decide.lp", thirds.replace("40", "41"))


@pytest.mark.parametrize("sign", [1, -1])
def test_total_splits_values_that_are_large_only_together(sign):
    value = sign * 130_000_000
    text = f"good(1..2). complete. agent(1..2). type(1..9). value(1..9,1..2,{value}). {'chores.' * (sign < 0)}"
    assert solve(ENCODINGS / "total.lp", f"{text} threshold(sum,{9 * value}).")
    assert not solve(ENCODINGS / "total.lp", f"{text} threshold(sum,{9 * value + 1}).")


def test_total_carries_far_enough_for_more_types_than_agents():
    value = 2**27 - 1
    text = f"good(1). agent(1). type(1..9). value(1..9,1,{value})."
    assert solve(ENCODINGS / "total.lp", f"{text} threshold(sum,{9 * value}).")
    assert not solve(ENCODINGS / "total.lp", f"{text} threshold(sum,{9 * value + 1}).")


@pytest.mark.parametrize(
    ("name", "faulty", "message"),
    [
        ("decide", "threshold(a,k).", "is_not_a_number"),
        ("decide", 'threshold(a,"5").', "is_not_a_number"),
        ("total", "threshold(sum,k).", "is_not_a_number"),
        ("share", 'value(a,2,"5").', "is_not_a_number"),
        ("decide", "threshold_digit(a,0,5).", "a_digit_has_a_place"),
        ("decide", "digit(a,2,0,5). threshold(a,6).", "a_digit_has_a_place"),
        ("decide", "digits(10,1). digit(a,2,2,5). threshold(a,6).", "a_digit_has_a_place"),
        ("decide", "digits(10,1). digit(a,2,-1,5). threshold(a,6).", "a_digit_has_a_place"),
        ("decide", "digits(2,1). digit(a,2,0,99). threshold(a,6).", "too_large_for_the_base"),
        ("decide", "digits(2,1). threshold_digit(a,0,4).", "too_large_for_the_base"),
        ("share", "next(2,1).", "must_make_one_line"),
        ("share", "ordered. next(1,2;2,1).", "must_make_one_line"),
        ("share", "good(3). ordered. next(1,2;1,3).", "must_make_one_line"),
        ("share", "good(3). ordered. next(1,2;2,3;3,2).", "must_make_one_line"),
        ("share", "good(3..4). ordered. next(1,2;3,4).", "must_make_one_line"),
    ],
)
def test_a_faulty_fact_stops_the_run(name, faulty, message):
    messages = []
    control = clingo.Control(logger=lambda _, text: messages.append(text))
    control.load(str(ENCODINGS / f"{name}.lp"))
    control.add("base", [], f"good(1..2). edge(1,2). agent(a). value(a,1,1). {faulty}")
    with pytest.raises(RuntimeError):
        control.ground([("base", [])])
        control.solve()
    assert message in "".join(messages)


@pytest.mark.parametrize("line", ["", "next(3,1).", "next(3,1;1,2)."])
def test_a_given_line_may_hold_only_some_goods(line):
    text = f"good(1..3). edge(1,2;2,3). agent(1..2,t). value(t,1..3,1). ordered. {line}"
    assert solve(ENCODINGS / "decide.lp", f"{text} threshold(t,1).")
    assert not solve(ENCODINGS / "decide.lp", f"{text} threshold(t,2).")


@pytest.mark.parametrize(
    "text",
    [
        '%*\n#include "part.lp".\n*%\n#include "part.lp".\nb.',
        '%*\n#include "missing.lp".\n*%\na. b.',
        '% #include "missing.lp".\na. b.',
        '#include "part.lp". b.',
        'b :- "%" != 1. #include "part.lp".',
    ],
)
def test_includes_are_written_in_where_clingo_reads_them(text, write):
    write("a. % no end of line", "part.lp")
    control = clingo.Control()
    control.add("base", [], inline_includes(write(text, "main.lp")))
    control.ground([("base", [])])
    assert {str(atom.symbol) for atom in control.symbolic_atoms} == {"a", "b"}


@pytest.mark.parametrize("question", [{"share_of": "Logic", "threshold": 8}, {"thresholds": [8, 6, 6]}])
def test_a_generated_program_holds_only_what_it_needs(question):
    scenario = mmsasp.load(EXAMPLES / "offices.json")
    program, only_facts = (mmsasp.encode(scenario, to, **question).splitlines() for to in ("lp", "facts"))
    assert len(program) - sum(not line.startswith("%") for line in only_facts) <= 150
    assert not re.search("carry|fault", "\n".join(program))


@pytest.mark.parametrize(("to", "mark"), [("opb24", ""), ("opb", r" \*")])
def test_opb_has_the_header_of_the_competitions(to, mark):
    text = mmsasp.encode(mmsasp.Scenario("complete", [[100, 27, 1]]), to, thresholds=[128])
    assert re.fullmatch(rf"\* #variable= \d+ #constraint= \d+{mark} #equal= 0 intsize= 9", text.splitlines()[0])
