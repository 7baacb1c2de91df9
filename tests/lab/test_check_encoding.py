"""`check-encoding` catches wrong encodings, and raises no alarm on right ones, ours among them."""

import json
import subprocess
from dataclasses import replace
from fractions import Fraction
from itertools import count
from shutil import which

import pytest
from cases import EXAMPLES, ROOT
from wrong_encodings import BEYOND_TINY, OWN, RIGHT, WRONG, WRONG_FOR_CHORES, changed

import mmsasp
from mmsasp import Answer, Choices, InputError, LimitReached
from mmsasp.core import parts
from mmsasp.core.meter import Meter, finish
from mmsasp.core.method import Setup
from mmsasp.core.verdict import Found, Refuted
from mmsasp.lab.diagnosis import checking, exhaustive, questions


@pytest.fixture
def only(monkeypatch):
    """Ends the check after so many planted questions, with no tiny ones, so that no test depends on the clock."""

    def limit(most):
        planted, asked = questions.planted_question, count()

        def next_question(*arguments):
            if next(asked) == most:
                raise LimitReached("that is enough")
            return planted(*arguments)

        monkeypatch.setattr(questions, "tiny_questions", lambda _: ())
        monkeypatch.setattr(questions, "planted_question", next_question)
        monkeypatch.setattr(questions, "_SIZES", [size for size in questions._SIZES if size < 9])

    return limit


class Ours:
    """A built-in method as a user's oracle, without the shortcuts around it."""

    def __init__(self, name, **choices):
        self.method = parts.find("oracle", name).of(Setup(Choices(**choices), 1, 0, None, False))

    def ask(self, query):
        verdict = finish(self.method.steps(query, Meter()), lambda: None)
        assert isinstance(verdict, Found | Refuted)
        return Answer(True, verdict.witness) if isinstance(verdict, Found) else Answer(False)


class Exhaustive:
    """It can `change` each question first."""

    def __init__(self, change=lambda query: query, shows=True):
        self.change, self.shows = change, shows

    def ask(self, query):
        if query.graph.size > exhaustive.MOST_GOODS:
            return Answer(None, reason="it is too large")
        found = exhaustive.witness(self.change(query))
        return Answer(found is not None, found if self.shows else None)


@pytest.mark.parametrize("name", [*WRONG, *WRONG_FOR_CHORES])
def test_a_wrong_encoding_is_caught_with_a_counterexample_that_fools_it_again(name, write, monkeypatch):
    if name in BEYOND_TINY:  # the tiny questions would only take time
        monkeypatch.setattr(questions, "tiny_questions", lambda _: ())
    path = write(changed(*(WRONG | WRONG_FOR_CHORES)[name]), "wrong.lp")
    check = mmsasp.check_encoding(path, time_limit=200, chores=name in WRONG_FOR_CHORES)
    scenario, thresholds = check.scenario, check.thresholds
    assert len(scenario.goods) <= (10 if "nine" in name or "steps" in name else 5)
    query = checking.Problem.of(scenario, thresholds=thresholds).query()
    fault = query.fault([[good - 1 for good in bundle] for bundle in check.allocation.values()])
    assert (check.fault, check.reason) == ("admits" if fault else "loses", "")
    if check.fault == "loses":
        assert mmsasp.ask(scenario, thresholds=thresholds, choices=Choices(encoding=path)).possible is False


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_encoding_raises_no_alarm(name, write, only):
    only(25)
    check = mmsasp.check_encoding(write(RIGHT[name], "right.lp"), time_limit=200, chores=name == "own")
    assert (check.fault, check.scenario, check.questions > 25) == (None, None, True)
    assert "correct" not in str(check)


@pytest.mark.parametrize(
    ("name", "options"),
    [("basic/layered", {}), ("decide", {}), ("decide", {"chores": True, "large": True}), ("decide", {"large": True})],
)
def test_our_programs_raise_no_alarm(name, options, only):
    only(8)
    assert mmsasp.check_encoding(ROOT / f"encodings/{name}.lp", time_limit=200, **options).fault is None


@pytest.mark.parametrize(
    ("oracle", "choices"),
    [
        *(
            (oracle, {"formulation": name})
            for oracle in ("asp", "sat")
            for name in parts.FORMULATIONS
            if name != "intervals"
        ),
        *(("sat", {"sums": sums, "connectivity": "layers"}) for sums in ("bdd", "totalizer", "adder", "watchdog")),
        ("asp", {"connectivity": "edge"}),
    ],
    ids=str,
)
def test_our_formulations_and_sums_raise_no_alarm(oracle, choices, only, monkeypatch):
    only(8)
    monkeypatch.setattr(questions, "_TOPS", (1, 2, 3, 9))
    check = mmsasp.check_encoding(Ours(oracle, **choices), time_limit=200, seed=len(str(choices)))
    assert (check.fault, "no answer" in str(check)) == (None, False)


@pytest.mark.parametrize("oracle", ["asp", "sat"])
def test_intervals_raise_no_alarm(oracle, only, monkeypatch):
    only(15)
    monkeypatch.setattr(questions, "_SHAPES", ("path", "cycle"))
    assert mmsasp.check_encoding(Ours(oracle, formulation="intervals"), time_limit=200).fault is None


def test_a_right_oracle_needs_no_witness(only):
    only(200)
    assert mmsasp.check_encoding(Exhaustive(shows=False), time_limit=200).fault is None


@pytest.mark.parametrize("shows", [False, True])
def test_an_oracle_that_ignores_restrictions_is_caught(shows):
    check = mmsasp.check_encoding(Exhaustive(lambda query: replace(query, restriction={}), shows), time_limit=200)
    assert (check.fault, len(check.scenario.goods) <= 2, len(check.scenario.agents) <= 2) == ("admits", True, True)


def test_large_values_shrink_to_the_least_that_overflows():
    def wrapped(query):
        return replace(query, weights=tuple(tuple(weight % 2**32 for weight in row) for row in query.weights))

    check = mmsasp.check_encoding(Exhaustive(wrapped), time_limit=200, large=True)
    values = [check.scenario.value("a", [good]) for good in check.scenario.goods]
    assert (check.fault, len(values), max(values) % 2**32) == ("loses", 2, 0)


def test_the_command_prints_facts_and_a_command_that_show_the_fault(run, write, tmp_path):
    path = write(changed(*WRONG["edges one way"]), "it's wrong.lp")
    ran = run("check-encoding", path, "-o", tmp_path / "small.json")
    assert (ran.status, "It says no, but this allocation" in ran.out) == (1, True)
    assert len(mmsasp.load(tmp_path / "small.json").goods) == 3
    if which("clingo"):
        shown = subprocess.run(ran.out.strip().splitlines()[-1], shell=True, capture_output=True, text=True)
        assert "UNSATISFIABLE" in shown.stdout
    data = json.loads(run("check-encoding", path, "--json").out)
    assert list(data) == ["format", "fault", "scenario", "thresholds", "allocation", "questions"]
    assert (data["fault"], data["allocation"], Fraction(data["thresholds"]["a"])) == ("loses", {"a": [1, 2, 3]}, 2)


def test_with_no_fault_the_command_says_what_it_covered(run, only, tmp_path):
    only(3)
    ran = run("check-encoding", f"{EXAMPLES / 'cnf_oracle.py'}:Layers", "--json", "-o", tmp_path / "none.json")
    assert (ran.status, list(json.loads(ran.out)), list(tmp_path.iterdir())) == (
        0,
        ["format", "fault", "questions"],
        [],
    )


def test_a_byte_order_mark_does_no_harm_and_lost_leftovers_are_mentioned(write, only):
    only(1)
    check = mmsasp.check_encoding(write("\ufeff%* %* é *% é *%\n" + RIGHT["ordered"], "marked.lp"), time_limit=200)
    assert (check.fault, "do not use it with `forbidden`" in str(check)) == (None, True)


def test_a_question_that_takes_too_long_is_passed_over_and_counted(write, only, monkeypatch):
    only(12)
    monkeypatch.setattr(checking, "PATIENCE", 0.3)
    path = write(OWN + "n(0) :- good(8), not good(9), agent(2,_). n(X+1) :- n(X).", "slow.lp")
    check = mmsasp.check_encoding(path, time_limit=200, seed=1)
    assert (check.fault, "got no answer" in str(check)) == (None, True)


def test_no_answer_at_all_is_not_a_pass(write):
    with pytest.raises(LimitReached, match="answered no question"):
        mmsasp.check_encoding(write(OWN + "n(0). n(X+1) :- n(X).", "endless.lp"), time_limit=0.3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("assign(", "syntax error"), ("a.", "must derive assign"), ("a :- 1 ≥ 0.", "does not know"), (None, "no such")],
)
def test_a_file_that_cannot_run_is_refused(text, cause, write, tmp_path):
    with pytest.raises(InputError, match=cause):
        mmsasp.check_encoding(write(text, "bad.lp") if text else tmp_path / "bad.lp")
