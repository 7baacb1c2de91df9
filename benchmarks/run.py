"""Runs `mmsasp solve` beside three stock solvers, on seeded families and on any scenario files that you name.

    python benchmarks/run.py [--seed 1] [--limit 20] [--only grid] [--no-peers] [FILE ...]

Times are whole processes, one at a time. The speed-up is over the best peer on each case, with an unsolved case
counted as twice the limit. The exit status is 1 if mmsasp and a peer disagree.
"""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import field_cases
import networkx as nx
from measure import MMSASP, measure

import mmsasp
from mmsasp.core.scenario import numbered

FAMILIES: list[tuple[str, dict[str, Any]]] = [
    ("grid", {"goods": 25, "agents": 4, "max_value": 10**6}),
    ("grid", {"goods": 49, "agents": 12}),
    ("grid", {"goods": 49, "agents": 6, "max_value": 5000}),
    ("grid", {"goods": 100, "agents": 4, "max_value": 50_000}),
    ("grid", {"goods": 900, "agents": 8}),
    ("grid", {"goods": 36, "agents": 4, "types": 4, "values": "correlated"}),
    ("grid", {"goods": 100, "agents": 5, "types": 5}),
    ("sparse", {"goods": 50, "edges": 60, "agents": 6}),
    ("sparse", {"goods": 100, "edges": 115, "agents": 8}),
    ("sparse", {"goods": 60, "edges": 72, "agents": 4, "max_value": 10**6}),
    ("sparse", {"goods": 300, "edges": 500, "agents": 6}),
    ("sparse", {"goods": 40, "edges": 55, "agents": 8, "types": 8}),
    ("complete", {"goods": 18, "agents": 5, "types": 5, "max_value": 1000}),
    ("complete", {"goods": 28, "agents": 2, "max_value": 10**8}),
    ("complete", {"goods": 30, "agents": 10, "max_value": 1000}),
    ("ktree", {"goods": 200, "width": 2, "agents": 12, "max_value": 10}),
    ("ktree", {"goods": 150, "width": 3, "agents": 20, "max_value": 10}),
    ("tree", {"goods": 3000, "agents": 10, "types": 10, "max_value": 1000}),
    ("cycle", {"goods": 600, "agents": 30, "types": 3, "max_value": 1000}),
    ("lexsat", {"variables": 8}),
    ("lexsat", {"variables": 24}),
]
PEER_PACKAGES = {"clingo": "clingo", "cpsat": "ortools", "highs": "highspy"}


def cases(options: argparse.Namespace) -> Iterator[tuple[str, mmsasp.Scenario]]:
    for family, parameters in FAMILIES:
        name = " ".join([family, *(f"{key}={value}" for key, value in parameters.items())])
        if options.only in name:
            yield name, mmsasp.generate(family, seed=options.seed, **parameters)
    for name, make in field_cases.CASES.items():
        if options.only in f"field {name}":
            yield f"field {name}", make(options.seed)
    yield from ((path.name, mmsasp.load(path)) for path in options.files)


def in_integers(scenario: mmsasp.Scenario) -> mmsasp.Scenario:
    """The same scenario in each type's own unit, since the peers read only integers."""
    rows = {key: numbered(scenario).valuation(key).weights for key in scenario.counts}
    return mmsasp.Scenario(scenario.graph, rows, counts=scenario.counts, chores=scenario.chores)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", metavar="FILE", nargs="*", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=20, help="seconds per run")
    parser.add_argument("--only", default="", help="run only the generated cases whose name holds this")
    parser.add_argument("--no-peers", action="store_true")
    options = parser.parse_args()
    peers = [] if options.no_peers else [peer for peer, package in PEER_PACKAGES.items() if find_spec(package)]
    if not options.no_peers and len(peers) < len(PEER_PACKAGES):
        print("Some peers are not installed (pip install ortools highspy), so the speed-up is overstated.")
    print(f"{'case':56}{'mmsasp':>8}{'MB':>6}" + "".join(f"{peer:>8}" for peer in peers))
    solved, peers_solved, ratios, disputed = [], 0, [], 0
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder, "case.json"))
        for name, scenario in cases(options):
            mmsasp.save(in_integers(scenario), path)
            ours = measure([*MMSASP, "solve", path, "--json"], options.limit)
            suitable = not scenario.chores and scenario.goods and nx.is_connected(scenario.graph)
            script = str(Path(__file__).with_name("peers.py"))
            theirs = [measure([sys.executable, script, peer, path], options.limit) for peer in peers if suitable]
            wrong = ours.solved and any(
                run.output[key] != ours.output[key] for run in theirs if run.solved for key in run.output
            )
            cells = [f"{run.seconds:8.2f}" if run.solved else f"{'-':>8}" for run in (ours, *theirs)]
            print(f"{name:56}{cells[0]}{ours.megabytes:6.0f}{''.join(cells[1:])}{'  DISAGREE' * wrong}", flush=True)
            times = [run.seconds if run.solved else 2 * options.limit for run in (ours, *theirs)]
            solved.append(ours.solved)
            peers_solved += any(run.solved for run in theirs)
            ratios += [min(times[1:]) / times[0]] if theirs else []
            disputed += wrong
    versus = f"; best peer per case {peers_solved}; speed-up {geometric_mean(ratios):.1f}x" if ratios else ""
    print(f"solved {sum(solved)} of {len(solved)}, disagreements {disputed}{versus}")
    return 1 if disputed else 0


if __name__ == "__main__":
    sys.exit(main())
