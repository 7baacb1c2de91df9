"""Sweeps with the user's own strategies and oracles, from specs and from Python."""

import csv
import json
import os
import runpy
import shutil
import subprocess
import sys
import tomllib

import pytest
from cases import EXAMPLES, ROOT

import mmsasp
from mmsasp.core.errors import InputNote
from mmsasp.lab.experiments.folder import Folder
from mmsasp.lab.experiments.plan import plan
from mmsasp.lab.experiments.records import by_configuration

SMALL = mmsasp.generate("path", goods=4, agents=2, types=1, bits=3)
SPEC = {"scenarios": [SMALL], "goal": "shares", "time_limit": 60}
ORACLE = """
import mmsasp
from itertools import product

class Silent:
    def ask(self, query):
        agents = range(len(query.thresholds))
        for owners in product([*agents, None], repeat=query.graph.size):
            if query.fault([[g for g, owner in enumerate(owners) if owner == a] for a in agents]) is None:
                return mmsasp.Answer(True, size={"clauses": 7}, conflicts=2)
        return mmsasp.Answer(False, conflicts=2)
"""


def keys(**spec):
    return [job.key for job in plan(SPEC | spec)[1]]


def test_the_example_spec_and_its_report(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
    monkeypatch.chdir(EXAMPLES)
    spec = tomllib.loads((EXAMPLES / "strategies.toml").read_text())
    assert [job.facts["bits"] for job in plan(spec)[1] if "bits" in job.varies][::5] == [2, 3, 4, 5]
    spec["generate"] = [spec["generate"][0] | {"goods": 5, "agents": 2, "bits": 2}]
    rows = mmsasp.experiment(spec, tmp_path)
    with open(tmp_path / "results.csv", newline="") as file:
        assert list(csv.DictReader(file)) == [
            {name: "" if cell is None else str(cell) for name, cell in row.items()} for row in rows
        ]
    assert tomllib.loads((tmp_path / "spec.toml").read_text()) == spec
    assert len({(row["status"], row["mms"]) for row in rows}) == 1
    last, folder = rows[-1], Folder(tmp_path)
    assert folder.record(last["run"])["result"]["strategy"] == last["strategy"] == "strategies.py:all_at_once"
    assert last["oracle_depth"] == 1 < last["oracle_calls"]
    assert last["ground_size"] == max(call["size"].get("rules", 0) for call in folder.trace(last["run"]))

    monkeypatch.chdir(tmp_path)
    report = mmsasp.report(tmp_path)
    names = [f"{name}, asp" for name in ("paper", "optp", "gallop", "ascend", "all_at_once")]
    assert [row["configuration"] for row in report.table] == names
    assert report.agrees and report.table[-1]["mean depth"] == "1.0"
    for figure, column in (("depth", "oracle_depth"), ("size", "ground_size"), ("conflicts", "conflicts")):
        for axes in report.figures[figure].axes:
            assert [line.get_ydata()[0] for line in axes.lines] == [row[column] for row in rows]


@pytest.mark.parametrize("name", ["gallop", "ascend", "all_at_once"])
def test_the_examples_end_without_witnesses(write, name):
    oracle = runpy.run_path(write(ORACLE, "silent.py"))["Silent"]
    result = mmsasp.shares(SMALL, strategy=f"{EXAMPLES}/strategies.py:{name}", oracle=oracle)
    assert result.mms == mmsasp.shares(SMALL).mms


def test_a_package_and_an_oracle_travel_with_their_neighbours(write, tmp_path, monkeypatch):
    (tmp_path / "lab").mkdir()
    write("", "lab/__init__.py")
    write("from searches import gallop", "lab/ideas.py")
    shutil.copy(EXAMPLES / "strategies.py", tmp_path / "searches.py")
    write("from brute import Silent", "mine.py")
    write(ORACLE, "brute.py")
    monkeypatch.syspath_prepend(tmp_path)
    parts = {"strategies": ["lab.ideas:gallop"], "oracles": [f"{tmp_path}/mine.py:Silent"]}
    with pytest.warns(InputNote, match="optp is not run with"):
        (row,) = mmsasp.experiment(SPEC | parts | {"strategies": ["optp", "lab.ideas:gallop"]}, tmp_path / "out")
    assert (row["status"], row["ground_size"], row["conflicts"]) == ("shares", 7, 2 * row["oracle_calls"])
    seen = keys(**parts)
    assert seen == [row["run"]]
    for name in ("searches.py", "brute.py"):
        write((tmp_path / name).read_text() + "\nchanged = True", name)
        seen += keys(**parts)
    assert len(set(seen)) == 3


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("strategies", None, "strategies: mine.py:f: cannot read"),
        ("strategies", "def f(:", "the strategy mine.py:f failed: SyntaxError: invalid syntax (mine.py, line 1)"),
        ("strategies", "def ff(share): pass", "the strategy mine.py:f: mine.py defines no 'f'; did you mean 'ff'?"),
        ("strategies", "f = 3", "the strategy mine.py:f must be a function"),
        ("strategies", "import os; os._exit(7)", "the strategy mine.py:f died (exit status 7) while it was loaded"),
        ("oracles", "\n1 / 0", "the oracle mine.py:f failed at line 2 of mine.py: ZeroDivisionError"),
        ("oracles", "class f: pass", "the oracle mine.py:f needs a method `ask`"),
    ],
)
def test_a_faulty_part_runs_nothing(run, write, tmp_path, key, text, message):
    if text:
        write(text, "mine.py")
    spec = write(f'{key} = ["mine.py:f"]\ntime_limit = 60\ngenerate = [{{family = "path"}}]', "spec.toml")
    ran = run("experiment", spec, "-o", tmp_path / "out")
    assert (ran.status, (tmp_path / "out").exists()) == (2, False)
    assert f"spec.toml: {message}" in ran.err


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (3, "strategies: 3 is no name"),
        ("no_such_module:f", "there is no module 'no_such_module'"),
        (lambda share, unsent=(n for n in ()): None, "<lambda>: it cannot be sent"),
    ],
)
def test_a_faulty_dict_is_refused(given, message):
    with pytest.raises(mmsasp.InputError, match=message):
        keys(strategies=[given])


def test_a_run_that_fails_names_its_part(tmp_path):
    def paper(share):
        raise ValueError("two\nlines")

    with pytest.warns(InputNote, match="scenario 1: "):
        rows = mmsasp.experiment(SPEC | {"strategies": (paper, lambda share: os._exit(9))}, tmp_path)
    assert [row["status"] for row in rows] == ["refused", "crash"]
    assert rows[0]["reason"].startswith("the strategy paper #2 failed at line")
    assert rows[0]["reason"].endswith(": ValueError: two lines")
    assert rows[1]["reason"] == "ended with status 9, with the strategy <lambda>"


def test_the_key_follows_what_a_function_does(write, tmp_path, monkeypatch):
    def key(step=1, helper="return step", default=0):
        text = f"import functools\nstep = {step}\n@functools.cache\ndef helper(): {helper}\n"
        text += f"def search(share, more={default}): share.ask(helper() + more)"
        module = sys.modules["notebook"] = type(sys)("notebook")
        module.__file__ = str(tmp_path / "notebook.py")
        exec(text, vars(module))
        return keys(strategies=[module.search])[0]

    monkeypatch.setitem(sys.modules, "notebook", None)
    assert key() == key()
    assert len({key(), key(step=2), key(helper="return -step"), key(default=1)}) == 4


def test_the_key_of_an_object_is_the_same_in_another_session():
    script = """
from mmsasp.lab.experiments.parcel import pickled
class Own:
    def __init__(self): self.words = {"a", "b", "c", "d"}
    def ask(self, query): return query in {"e", "f", "g"}
print(pickled(Own())[1])
"""
    digests = [
        subprocess.check_output(
            [sys.executable, "-c", "\n" * seed + script], env=os.environ | {"PYTHONHASHSEED": str(seed)}
        )
        for seed in (1, 2)
    ]
    assert digests[0] == digests[1]


def test_labels_are_short_and_distinct():
    names = ["a.py:f", "b.py:f", "a.py:g", "a.py:paper"]
    records = [{"settings": {"strategy": name, "oracle": "lab.cnf:Own"}} for name in names]
    assert list(by_configuration(records)) == ["a.py:f, Own", "b.py:f, Own", "g, Own", "a.py:paper, Own"]


@pytest.mark.parametrize(
    ("folder", "spec"), [("format-1/experiment", "spec.toml"), ("format-2/experiment", "../sweep.toml")]
)
def test_the_folders_of_releases_resume(tmp_path, monkeypatch, folder, spec):
    old = ROOT / "tests/data" / folder
    monkeypatch.setattr("mmsasp.lab.experiments.plan.versions", lambda: json.loads((old / "versions.json").read_text()))
    monkeypatch.setattr("mmsasp.lab.experiments.sweep.execute", None)
    rows = mmsasp.experiment(old / spec, copy := shutil.copytree(old, tmp_path / "copy"))
    assert (copy / "experiment.json").read_text() == (old / "experiment.json").read_text()
    assert all(row["oracle_calls"] and row["oracle_depth"] is None for row in rows)
