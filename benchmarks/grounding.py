"""Times the grounding of decide.lp and of a generated threshold question, as ratios to the textbook program.

    python benchmarks/grounding.py [--clingo PROGRAM] [--textbook FILE.lp] [--sizes 100x4 900x200]

A size is goods times agents. Each figure is the median of several runs of `clingo --mode=gringo`, less its time
on an empty file. The typed facts name the goods by tuples. The exit status is 1 if a ratio passes 5.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import mmsasp

MOST_RATIO = 5
SIZES = ["100x4", "900x4", "10000x4", "400x200"]


def seconds(command: list[str], *runs: tuple[Path, ...]) -> list[float]:
    """The median time of each run. They take turns, twice at least, and short ones more often to beat the noise.

    The best time would favour the shortest run, which alone fits into a moment when the machine is fast.
    """
    times: list[list[float]] = [[] for _ in runs]
    began = time.perf_counter()
    while len(times[0]) < 2 or time.perf_counter() - began < 3:
        for index, files in enumerate(runs):
            start = time.perf_counter()
            subprocess.run([*command, "--mode=gringo", *files], stdout=subprocess.DEVNULL, check=True)
            times[index].append(time.perf_counter() - start)
    return list(map(median, times))


def typed_facts(scenario: mmsasp.Scenario, threshold: int) -> str:
    name = {good: f"(room,{index})" for index, good in enumerate(scenario.goods)}
    lines = [f"agent(1..{len(scenario.agents)},t). threshold(t,{threshold})."]
    lines += [f"good({term}). value(t,{term},{scenario.value('t1', [good])})." for good, term in name.items()]
    lines += [f"edge({name[u]},{name[v]})." for u, v in scenario.graph.edges]
    return "\n".join(lines)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--clingo", help="a clingo executable (default: the Python module)")
    parser.add_argument("--sizes", nargs="+", default=SIZES)
    parser.add_argument("--textbook", type=Path, default=mmsasp.encodings_dir() / "basic/decide.lp")
    options = parser.parse_args()
    command, worst = [options.clingo] if options.clingo else [sys.executable, "-m", "clingo"], 0.0
    print(f"{'graph':8}{'size':>9}{'textbook, s':>13}{'decide.lp':>11}{'generated':>11}")
    with tempfile.TemporaryDirectory() as folder:
        empty, facts, generated = (Path(folder, name) for name in ("empty.lp", "facts.lp", "generated.lp"))
        empty.write_text("")
        for family in ("grid", "tree", "cycle"):
            for size in options.sizes:
                goods, agents = map(int, size.split("x"))
                scenario, threshold = mmsasp.generate(family, goods=goods, agents=agents), 40 * goods // agents
                facts.write_text(typed_facts(scenario, threshold))
                generated.write_text(mmsasp.encode(scenario, share_of="t1", threshold=threshold))
                runs = (options.textbook, facts), (mmsasp.encodings_dir() / "decide.lp", facts), (generated,)
                start_up, *times = seconds(command, (empty,), *runs)
                textbook, *ours = (whole - start_up for whole in times)
                worst = max(worst, max(ours) / textbook)
                print(f"{family:8}{size:>9}{textbook:13.3f}" + "".join(f"{time / textbook:11.1f}" for time in ours))
    return int(worst > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
