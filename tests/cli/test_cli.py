"""Command lines and their exit statuses, limits, signals, and what is left behind."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from cases import EXAMPLES, assert_gone

import mmsasp
from mmsasp.native.portfolio import Portfolio
from mmsasp.solvers.asp import AspMethod

OFFICES, NONE = EXAMPLES / "offices.json", EXAMPLES / "no-allocation.json"


@pytest.mark.parametrize(
    ("words", "status", "text"),
    [
        (["solve", OFFICES], 0, "Found a maximin share allocation"),
        (["solve", NONE, "--best-ratio"], 0, "The best ratio is 4/5"),
        (["solve", OFFICES, "--time-limit", 0], 3, "Unknown: the time limit"),
        (["solve", OFFICES, "--strategy", "paper", "--show-calls"], 0, "self-reduction"),
        (["shares", NONE, "--json"], 0, '"status": "shares"'),
        (["solve", "missing.json"], 2, "missing.json: cannot read"),
        (["solve", EXAMPLES], 2, "cannot read"),
        (["solve", OFFICES, "--oracle", "psychic"], 2, "unknown oracle 'psychic'"),
        (["solve", OFFICES, "--time-limit", "nan"], 2, "seconds"),
        (["solve", OFFICES, "--parts", 10**9], 2, "1,000,000,000 parts; the limit is 100,000"),
        (["solve", OFFICES, "--save-calls", OFFICES / "calls"], 2, "cannot make this folder"),
        (["solve", OFFICES, "--trace", "no/such/folder"], 2, "cannot write"),
        (["solve", OFFICES, "--trace", OFFICES], 2, "overwritten"),
        (["solve", OFFICES, "--sat-solver", "kissat404"], 2, "soundly"),
        (["encode", OFFICES, "--to", "opb", "--thresholds", "-1/2,0,3"], 0, '"Logic" -1/2'),
        (["encode", OFFICES, "--to", "cnf", "--thresholds", "1,2"], 2, "one number for each"),
        (["encode", OFFICES, "--to", "lp", "--share-of", "Logik"], 2, "did you mean 'Logic'"),
        (["encode", OFFICES, "--to", "lp", "--sums", "bdd"], 2, "do not apply"),
        (["verify", OFFICES, OFFICES], 2, "unknown key"),
        (["reduce", "partition", 3, 1, 1, 1, "--solve"], 0, "3"),
        (["reduce", "partition", 3, 1, 1, 2, "--solve", "--json"], 0, '"parts": null'),
        (["reduce", "maximal-model", EXAMPLES / "figure1.cnf", "--vars", "9"], 2, "4 variables"),
        (["generate", "grid", "--goods", 10**12], 2, "limit"),
        (["generate", "path", "--width", 2], 2, "no parameter 'width'"),
        (["draw", OFFICES, "-o", "x.gif"], 2, ".svg"),
        (["report", EXAMPLES], 2, "experiment.json"),
        (["encodings"], 0, "encodings"),
        (["--version"], 0, mmsasp.__version__),
        ([], 2, "usage"),
    ],
)
def test_exit_statuses(run, words, status, text):
    ran = run(*words)
    assert ran.status == status
    assert text in (ran.err if status == 2 else ran.out)


def test_trace_has_a_line_per_call(run, tmp_path):
    result = json.loads(
        run("solve", OFFICES, "--oracle", "sat", "--strategy", "paper", "--json", "--trace", tmp_path / "t").out
    )
    lines = list(map(json.loads, (tmp_path / "t").read_text().splitlines()))
    assert len(lines) == result["oracle_calls"]["total"]
    assert (lines[0]["phase"], lines[0]["type"], lines[0]["thresholds"]) == ("shares", "Logic", {"Logic": "12"})
    assert len(lines[-1]["restriction"]) == 8
    assert any(line["size"].get("clauses") and line["rounds"] for line in lines)


def swap(data):
    first, second = data["allocation"]["Logic"], data["allocation"]["Games"]
    data["allocation"].update(Logic=first[:1], Games=second)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: None, None),
        (lambda data: data["mms"].update(Logic="9"), "does not equal its bounds"),
        (lambda data: (data["mms"].update(Logic="9"), data["bounds"].update(Logic=["9", "9"])), "worth 8, not 9"),
        (lambda data: data["partitions"]["Games"].pop(), "2 bundles for 3"),
        (lambda data: data["allocation"].update(Logic=["101", "104"], Games=[], Robotics=[]), "not connected"),
        (lambda data: data["allocation"]["Logic"].extend(data["allocation"]["Games"]), "twice"),
        (lambda data: data["allocation"]["Logic"].append("roof"), "not a good"),
        (lambda data: data.update(allocation=None), "does not fit the status"),
        (lambda data: data.update(best_ratio="2", ratio_allocation=data["allocation"]), "another ratio"),
        (swap, "less than her share"),
    ],
)
def test_verify(run, write, change, message):
    data = json.loads(run("solve", OFFICES, "--json").out)
    change(data)
    ran = run("verify", OFFICES, write(json.dumps(data)))
    assert ran.status == (1 if message else 0)
    assert (message or "establishes") in ran.err + ran.out


@pytest.fixture
def hard(tmp_path):
    """No method settles this one."""
    mmsasp.save(mmsasp.generate("grid", goods=144, agents=9, bits=80), tmp_path / "hard.json")
    return tmp_path / "hard.json"


def workers_of(process):
    deadline = time.monotonic() + 30
    while not (children := psutil.Process(process.pid).children()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return children


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--oracle", "asp", "--strategy", "paper"],
        ["--sat-solver", "cadical195", "--strategy", "paper"],
        ["--oracle", "treewidth"],
    ],
)
def test_a_time_limit_gives_bounds_and_leaves_no_process(run, write, hard, options):
    before = set(psutil.Process().children())
    ran = run("solve", hard, "--time-limit", 0.7, "--json", *options)
    result = json.loads(ran.out)
    assert (ran.status, result["status"], result["mms"], result["allocation"]) == (3, "unknown", {"t1": None}, None)
    assert set(psutil.Process().children()) <= before
    assert run("verify", hard, write(ran.out)).status == 0


@pytest.mark.parametrize("oracle", ["auto", "sat"])
def test_ctrl_c_gives_bounds_and_leaves_no_process(start, hard, oracle):
    process = start("solve", hard, "--json", "--oracle", oracle, start_new_session=True)
    workers = workers_of(process)
    os.killpg(process.pid, signal.SIGINT)
    out, err = process.communicate(timeout=30)
    assert (process.returncode, err, json.loads(out)["reason"]) == (130, "", "interrupted")
    assert int(json.loads(out)["bounds"]["t1"][0]) > 0
    assert_gone(workers)


def test_ctrl_c_in_the_last_check_keeps_the_result(run, monkeypatch):
    def interrupt(*_):
        monkeypatch.undo()
        raise KeyboardInterrupt

    monkeypatch.setattr("mmsasp.api.solving.check_result", interrupt)
    ran = run("solve", OFFICES, "--json")
    assert (ran.status, json.loads(ran.out)["status"]) == (130, "found")


@pytest.mark.parametrize("command", ["certify", "experiment", "enumerate"])
def test_sigterm_ends_a_command_as_ctrl_c_does(start, write, hard, tmp_path, command):
    (scratch := tmp_path / "scratch").mkdir()
    words = [hard]
    if command == "certify":
        mmsasp.save(scenario := mmsasp.generate("grid", goods=36, agents=4, bits=12), hard)
        mmsasp.save(mmsasp.solve(scenario), tmp_path / "result.json")
        words += [tmp_path / "result.json", "--sums", "adder", "-o", tmp_path / "out"]
    elif command == "experiment":
        words = [write('scenarios = ["hard.json"]\ntime_limit = 600'), "-o", tmp_path / "out"]
    process = start(command, *words, env=os.environ | {"TMPDIR": str(scratch)})
    workers = workers_of(process)
    process.terminate()
    assert (process.wait(30), process.stderr.read()) == (130, "mmsasp: interrupted\n")
    assert [*scratch.iterdir(), *tmp_path.glob("out/.part*"), *tmp_path.glob("out/runs/*")] == []
    assert_gone(workers)


@pytest.mark.parametrize(
    "words",
    [
        ["worst-case", "complete:30", "--agents", 3, "--save-calls"],
        ["solve", OFFICES, "--decomposition", NONE, "--save-calls"],
        ["solve", OFFICES, "--oracle", "tree", "--certificate"],
    ],
)
def test_a_refusal_leaves_no_folder(run, tmp_path, words):
    assert run(*words, tmp_path / "new" / "folder").status == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("closed", "words", "status", "says"),
    [
        (1, ["solve", OFFICES], 2, "mmsasp: error: standard output: cannot write: it is closed\n"),
        (1, ["convert", OFFICES, "-o", os.devnull], 0, ""),
        (0, ["solve", "-"], 2, "mmsasp: error: standard input: cannot read: it is closed\n"),
        (2, ["solve", "missing.json"], 2, ""),
    ],
)
def test_a_closed_stream(start, closed, words, status, says):
    process = start(*words, preexec_fn=lambda: os.close(closed))
    assert (*process.communicate(), process.returncode) == ("", says, status)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ties a child's life to its parent's")
def test_workers_die_with_a_killed_parent(start, hard):
    process = start("solve", hard, "--oracle", "sat", "--strategy", "paper")
    workers = workers_of(process)
    process.kill()
    assert_gone(workers)


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


def starve(*_):
    raise MemoryError


@pytest.mark.parametrize(("fate", "cause"), [(die, "asp died (SIGKILL"), (starve, "asp ran out of memory")])
def test_a_solver_that_fails_gives_unknown_with_the_cause(monkeypatch, fate, cause):
    monkeypatch.setattr(AspMethod, "_prepare", fate)
    result = mmsasp.solve(mmsasp.load(OFFICES), oracle="asp", strategy="paper")
    assert (result.status, result.mms["Logic"], result.trace[-1].answer) == ("unknown", None, "unknown")
    assert cause in result.reason


def test_the_dynamic_program_stops_before_memory_runs_out(tune, hard):
    tune(TABLE_MEMORY=5 * 2**20)
    result = mmsasp.solve(mmsasp.load(hard), oracle="treewidth", strategy="paper")
    assert result.status == "unknown"
    assert "more than 5 MB of memory" in result.reason


def test_standard_input_and_a_closed_pipe(start):
    assert '"found"' in start("solve", "-", "--json", stdin=subprocess.PIPE).communicate(OFFICES.read_text())[0]
    for words in (["generate", "path", "--goods", 50_000], ["solve", OFFICES]):
        process = start(*words)
        process.stdout.close()
        assert process.stderr.read() == ""


def test_a_failed_write_keeps_the_old_file(run, write, monkeypatch, tmp_path):
    def full(*_):
        raise OSError(28, "No space left on device")

    target = write("old")
    monkeypatch.setattr(os, "replace", full)
    assert run("convert", OFFICES, "-o", target).status == 2
    assert (target.read_text(), os.listdir(tmp_path)) == ("old", [target.name])


def test_an_easy_case_imports_no_solver_and_no_networkx():
    code = f"import sys; from mmsasp.cli import main; main(['solve', {str(OFFICES)!r}, '--json']); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "mmsasp.api.solving" in modules
    assert not {"clingo", "pysat", "networkx", "rich", "matplotlib"} & set(modules)


def test_a_time_limit_stops_a_users_oracle():
    class Endless:
        def ask(self, query):
            time.sleep(600)

    reason = "the time limit was reached in the oracle Endless"
    result = mmsasp.solve(mmsasp.load(OFFICES), oracle=Endless(), strategy="paper", time_limit=0.1)
    assert (result.status, result.reason, result.oracle_calls.total) == ("unknown", reason, 1)


def test_auto_gives_bounds_where_no_method_fits(monkeypatch, tune, hard):
    monkeypatch.setattr("mmsasp.translate.asp.size.MOST_GROUND_RULES", 10)
    tune(LAST_SEARCH=20_000)
    monkeypatch.setattr(Portfolio, "_contenders", lambda *_: [])
    result = mmsasp.solve(mmsasp.load(hard))
    assert result.status == "unknown"
    assert "no method fits" in result.reason


def test_a_stopped_run_has_a_real_partition_for_every_type():
    result = mmsasp.solve(mmsasp.generate("grid", goods=144, agents=9, types=3, bits=80), time_limit=1)
    assert result.status == "unknown"
    assert all(low > 0 for low, _ in result.bounds.values())
