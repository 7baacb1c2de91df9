"""`solve` inside other programs: with threads, in process pools, and on a system that cannot fork."""

import subprocess
import sys

import pytest
from cases import EXAMPLES

OFFICES = str(EXAMPLES / "offices.json")
SOLVING = f"""
import mmsasp

def shares(setting):
    result = mmsasp.solve(mmsasp.load({OFFICES!r}), oracle=setting[0], strategy=setting[1], time_limit=30)
    return result.status, *map(int, result.mms.values())

SETTINGS = [(oracle, strategy) for oracle in ("asp", "sat", "auto") for strategy in ("fast", "paper")]
"""


def python(write, code):
    ran = subprocess.run([sys.executable, write(code, "host.py")], capture_output=True, text=True, timeout=100)
    return ran.returncode, ran.stdout, ran.stderr


@pytest.mark.parametrize("pool", ["ThreadPoolExecutor(6)", "ProcessPoolExecutor(2)", "Pool(2)"])
def test_pools(write, pool):
    code = f"""{SOLVING}
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import Pool

if __name__ == "__main__":
    with {pool} as pool:
        print(set(pool.map(shares, SETTINGS * 2)))
"""
    assert python(write, code) == (0, "{('found', 8, 6, 6)}\n", "")


def test_a_lock_that_another_thread_holds_does_not_reach_the_worker(write):
    """The other thread stays inside the import of a module that the worker needs."""
    code = f"""{SOLVING}
import sys, threading, time

class Stuck:
    def find_spec(self, name, *_):
        if name == "mmsasp.solvers.asp":
            from importlib.machinery import ModuleSpec
            return ModuleSpec(name, self)
    def create_module(self, spec):
        inside.set()
        time.sleep(1000)
    def exec_module(self, module):
        pass

inside = threading.Event()
sys.meta_path.insert(0, Stuck())
threading.Thread(target=__import__, args=["mmsasp.solvers.asp"], daemon=True).start()
inside.wait()
result = mmsasp.solve(mmsasp.Scenario("complete", [[1, 2], [2, 1]], forbidden={{"a1": [0]}}), time_limit=20)
print(result.status, result.trace[-1].backend)
"""
    assert python(write, code) == (0, "found asp\n", "")


def test_the_workers_of_a_host_with_threads_end_with_their_run(write):
    code = """
import threading, time, psutil, mmsasp

threading.Thread(target=time.sleep, args=[1000], daemon=True).start()
hard = mmsasp.generate("grid", goods=144, agents=9, bits=80)
for _ in range(2):
    print(mmsasp.solve(hard, oracle="sat", strategy="paper", time_limit=1).reason)
    (server,) = [child for child in psutil.Process().children() if child.status() != psutil.STATUS_ZOMBIE]
    assert not psutil.wait_procs(server.children(), timeout=10)[1]
    server.kill()  # the next run starts another
    server.wait()
"""
    assert python(write, code) == (0, "the time limit was reached\n" * 2, "")


@pytest.mark.parametrize(
    ("habit", "outcome"),
    [
        ("socket.setdefaulttimeout(0.01)", "found "),
        ("os.chdir(tempfile.mkdtemp()); os.rmdir(os.getcwd())", "found "),
        ("sys.executable = '/bin/false'", "unknown no worker process could be started"),
        ("sys.path.insert(0, os.path.dirname(__file__) + '/slow')", "unknown the time limit was reached"),
    ],
)
def test_odd_hosts(write, tmp_path, habit, outcome):
    (tmp_path / "slow").mkdir()
    write("import time; time.sleep(4)", "slow/pysat.py")
    code = f"""
import os, socket, sys, tempfile, threading, mmsasp.api.solving

def solve():
    result = mmsasp.solve(mmsasp.load({OFFICES!r}), oracle="sat", strategy="paper", time_limit=limit)
    print(result.status, result.reason)

import mmsasp.solvers.sat
limit = {1 if "slow" in habit else 60}
{habit}
threading.Thread(target=solve).start()
"""
    assert python(write, code)[1].startswith(outcome)


@pytest.mark.parametrize(("words", "status"), [(["solve", OFFICES], 2), (["encode", OFFICES, "--to", "lp"], 0)])
def test_windows_gets_one_line(write, words, status):
    code = f"""
import os, psutil, select, signal, sys

del os.fork, os.register_at_fork, os.killpg, os.sysconf, select.poll, select.POLLIN, signal.SIGALRM, signal.SIGKILL
sys.modules["fcntl"] = sys.modules["resource"] = None
import mmsasp.lab.experiments.sweep
from mmsasp import *
from mmsasp.cli import main

sys.exit(main({words!r}))
"""
    code, _, message = python(write, code)
    assert (code, message.count("\n"), "WSL" in message) == (status, bool(status), bool(status))


@pytest.mark.parametrize("threads", [0, 1])
def test_ctrl_c_inside_the_check_of_a_proof_works_again_and_again(write, tmp_path, threads):
    code = f"""
import os, subprocess, threading, time, mmsasp

scenario = mmsasp.generate("grid", rows=4, columns=5, agents=4, seed=3)
result = mmsasp.solve(scenario, jobs=1)
mmsasp.certify(scenario, result, {str(tmp_path)!r}, choices=mmsasp.Choices(sums="adder"))
for _ in range({threads}):
    threading.Thread(target=time.sleep, args=[100], daemon=True).start()
stopped = 0
for delay in range(20, 50, 2):
    try:
        subprocess.run(f"(sleep 0.0{{delay}}; kill -INT {{os.getpid()}}) &", shell=True)
        for _ in range(200):
            mmsasp.verify(scenario, result, {str(tmp_path)!r})
    except KeyboardInterrupt:
        stopped += 1
print(stopped)
"""
    assert python(write, code) == (0, "15\n", "")
