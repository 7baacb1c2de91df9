"""What each step of the lesson buys: the seconds that a stock clingo takes to refute "share + 1".

    python benchmarks/refinements.py [--limit 10] [--clingo PROGRAM] [--baseline FOLDER]

It prints the table of encodings/README.md. Times are whole clingo processes on one thread, with the facts written.
The exit status is 1 if the safe defaults take over 3 times as long as the switches, in the geometric mean.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from math import inf
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import mmsasp

CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "5x5 grid, 4": ("grid", {"goods": 25, "agents": 4, "max_value": 10**5}),
    "6x6 grid, 9": ("grid", {"goods": 36, "agents": 9}),
    "7x7 grid, 12": ("grid", {"goods": 49, "agents": 12}),
    "sparse 50, 6": ("sparse", {"goods": 50, "edges": 60, "agents": 6}),
    "2-tree 100, 10": ("ktree", {"goods": 100, "width": 2, "agents": 10, "max_value": 10}),
}
SAFE, SWITCHED = "`decide.lp`", "`decide.lp -c symmetry=on -c leftovers=apart`"
MOST_RATIO = 3


def seconds(words: list[Any], facts: str, limit: float) -> float:
    """Infinite past the limit."""
    start = time.perf_counter()
    with suppress(subprocess.TimeoutExpired):
        ran = subprocess.run([*words, "-q", "-"], input=facts, capture_output=True, text=True, timeout=limit)
        if "UNSATISFIABLE" not in ran.stdout:
            sys.exit(f"{words} did not refute a threshold above the share")
        return time.perf_counter() - start
    return inf


def column(scenario: mmsasp.Scenario, options: argparse.Namespace) -> Iterator[tuple[str, float | None]]:
    """None stands for a formulation that is refused."""
    question: dict[str, Any] = {"share_of": "t1", "threshold": mmsasp.shares(scenario).bounds["t1"][1] + 1}
    facts, folder = mmsasp.encode(scenario, "facts", **question), mmsasp.encodings_dir()
    clingo, limit = [options.clingo] if options.clingo else [sys.executable, "-m", "clingo"], options.limit
    for name in ("basic/decide.lp", "basic/ordered.lp", "basic/layered.lp", "decide.lp"):
        yield f"`{name}`", seconds([*clingo, folder / name], facts, limit)
    switches = ["-c", "symmetry=on", "-c", "leftovers=apart"]
    yield SWITCHED, seconds([*clingo, (options.baseline or folder) / "decide.lp", *switches], facts, limit)
    for formulation in ("bundles", "decomposition"):
        try:
            text = mmsasp.encode(scenario, choices=mmsasp.Choices(formulation=formulation), **question)
        except mmsasp.InputError:
            yield f"`--formulation {formulation}`", None
        else:
            yield f"`--formulation {formulation}`", seconds(clingo, text, limit)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--limit", type=float, default=10, help="seconds per run")
    parser.add_argument("--clingo", help="a clingo executable (default: the Python module)")
    parser.add_argument("--baseline", type=Path, help="another folder of encodings, for the row with the switches")
    options = parser.parse_args()
    scenarios = (mmsasp.generate(family, seed=1, **parameters) for family, parameters in CASES.values())
    columns = [dict(column(scenario, options)) for scenario in scenarios]
    words = {None: "refused", inf: f"> {options.limit:g}"}
    print(f"| graph, agents | {' | '.join(CASES)} |\n|---|{'---:|' * len(CASES)}")
    for row in columns[0]:
        print(f"| {row} | {' | '.join(words.get(times[row]) or f'{times[row]:.2f}' for times in columns)} |")
    ratio = geometric_mean(times[SAFE] / times[SWITCHED] for times in columns if times[SWITCHED] < inf)
    print(f"The safe defaults take {ratio:.1f} times as long as the switches, where those finish.")
    return int(ratio > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
