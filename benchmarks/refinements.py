"""What each refinement and formulation buys: the seconds that a stock clingo takes to refute "share + 1".

    python benchmarks/refinements.py [--limit 4]

It prints the table of encodings/README.md. Times are whole clingo processes on one thread, with the facts written.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import mmsasp

CASES: dict[str, tuple[str, dict[str, Any]]] = {
    "5x5 grid, 4": ("grid", {"goods": 25, "agents": 4, "max_value": 10**5}),
    "6x6 grid, 9": ("grid", {"goods": 36, "agents": 9}),
    "7x7 grid, 12": ("grid", {"goods": 49, "agents": 12}),
    "sparse 50, 6": ("sparse", {"goods": 50, "edges": 60, "agents": 6}),
    "2-tree 100, 10": ("ktree", {"goods": 100, "width": 2, "agents": 10, "max_value": 10}),
}
LEFT_OUT = {
    "the core alone": ["symmetry", "leftovers", "redundant"],
    "+ `symmetry.lp`": ["leftovers", "redundant"],
    "+ `leftovers.lp`": ["redundant"],
    "+ `redundant.lp`": [],
}


def cell(program: list[Path], facts: str, limit: float) -> str:
    start = time.perf_counter()
    with suppress(subprocess.TimeoutExpired):
        command = [sys.executable, "-m", "clingo", "-q", *program, "-"]
        ran = subprocess.run(command, input=facts, capture_output=True, text=True, timeout=limit)
        if "UNSATISFIABLE" not in ran.stdout:
            sys.exit(f"{program} did not refute a threshold above the share")
        return f"{time.perf_counter() - start:.1f}"
    return f"> {limit:g}"


def column(scenario: mmsasp.Scenario, folder: Path, limit: float) -> Iterator[tuple[str, str]]:
    question: dict[str, Any] = {"share_of": "t1", "threshold": mmsasp.shares(scenario).bounds["t1"][1] + 1}
    facts = mmsasp.encode(scenario, "facts", **question)
    unordered = "\n".join(line for line in facts.splitlines() if not line.startswith(("ordered", "next(")))
    yield "`basic/decide.lp`", cell([mmsasp.encodings_dir() / "basic/decide.lp"], unordered, limit)
    for name, parts in LEFT_OUT.items():
        copy = shutil.copytree(mmsasp.encodings_dir(), folder, dirs_exist_ok=True)
        for part in parts:
            (copy / "parts" / f"{part}.lp").write_text("")
        yield name, cell([copy / "decide.lp"], unordered, limit)
    yield "+ weighty goods first", cell([mmsasp.encodings_dir() / "decide.lp"], facts, limit)
    for formulation in ("bundles", "decomposition"):
        try:
            text = mmsasp.encode(scenario, choices=mmsasp.Choices(formulation=formulation), **question)
        except mmsasp.InputError:
            yield f"`{formulation}`", "refused"
        else:
            yield f"`{formulation}`", cell([], text, limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--limit", type=float, default=4, help="seconds per run")
    limit = parser.parse_args().limit
    with tempfile.TemporaryDirectory() as folder:
        scenarios = (mmsasp.generate(family, seed=1, **parameters) for family, parameters in CASES.values())
        columns = [dict(column(scenario, Path(folder), limit)) for scenario in scenarios]
    print(f"| graph, agents | {' | '.join(CASES)} |\n|---|{'---:|' * len(CASES)}")
    for row in columns[0]:
        print(f"| {row} | {' | '.join(times[row] for times in columns)} |")


if __name__ == "__main__":
    main()
