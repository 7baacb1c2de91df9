"""How time and memory grow: the treewidth oracle on thin graphs, and reading and verifying on large ones.

python benchmarks/scaling.py
"""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import networkx as nx
from measure import MMSASP, measure

import mmsasp


def treewidth(folder: Path) -> None:
    """Width 2, one type, ten goods an agent. Times leave out start-up, which would flatter the first step."""
    print("treewidth oracle, --jobs 1")
    print(f"{'strategy':10}{'goods':>8}{'calls':>7}{'seconds':>9}{'step':>7}{'MB':>6}{'step':>7}")
    for strategy in ("fast", "paper"):
        before = None
        for goods in (200, 2000, 20_000):
            scenario = mmsasp.generate("ktree", goods=goods, width=2, agents=goods // 10, max_value=5, seed=1)
            mmsasp.save(scenario, path := folder / "thin.json")
            run = measure(
                [*MMSASP, "solve", str(path), "--json", "--jobs=1", "--oracle=treewidth", f"--strategy={strategy}"], 900
            )
            now = run.output["seconds"], run.megabytes
            steps = [f"{new / old:6.1f}x" for new, old in zip(now, before)] if before else [" " * 7] * 2
            print(
                f"{strategy:10}{goods:8}{run.output['oracle_calls']['total']:7}{now[0]:9.2f}{steps[0]}{now[1]:6.0f}{steps[1]}",
                flush=True,
            )
            before = now


def reading(folder: Path) -> None:
    """A path with two types, in each format."""
    seconds: dict[str, list[float]] = {}
    for goods in (10_000, 100_000):
        scenario = mmsasp.generate("path", goods=goods, agents=10, types=2, seed=1)
        graph, result = nx.Graph(scenario.graph), mmsasp.solve(scenario)
        nx.set_node_attributes(graph, {good: int(scenario.value("t1", [good])) for good in graph}, "t1")
        mmsasp.save(scenario, folder / "json")
        mmsasp.save(result, folder / "result")
        nx.write_graphml(graph, folder / "graphml")
        nx.write_edgelist(graph, folder / "edges", data=False)
        (folder / "lp").write_text(mmsasp.encode(scenario, "facts"))
        (folder / "csv").write_text("good,t1\n" + "".join(f"{good},{value}\n" for good, value in graph.nodes("t1")))
        tasks = {
            "read scenario JSON": lambda: mmsasp.load(folder / "json"),
            "read CSV and edge list": lambda: mmsasp.load(folder / "csv", transpose=True, graph=folder / "edges"),
            "read GraphML": lambda: mmsasp.load(folder / "graphml", value="t1"),
            "read facts": lambda: mmsasp.load(folder / "lp"),
            "read both and verify": lambda: mmsasp.verify(
                mmsasp.load(folder / "json"), mmsasp.load_result(folder / "result")
            ),
        }
        for name, task in tasks.items():
            start = time.perf_counter()
            task()
            seconds.setdefault(name, []).append(time.perf_counter() - start)
    print(f"\n{'seconds':26}{'10,000':>9}{'100,000':>9}{'step':>7}")
    for name, (small, large) in seconds.items():
        print(f"{name:26}{small:9.2f}{large:9.2f}{large / small:6.1f}x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        treewidth(Path(scratch))
        reading(Path(scratch))
