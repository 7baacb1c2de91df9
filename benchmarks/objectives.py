"""Times `allocate --maximize` with mms, on the complete graph of 18 goods and on the 5x5 grid.

    python benchmarks/objectives.py [--seeds 3] [--limit 30]

Each cell has the median and the longest time over the seeds, as whole processes.
"""

from __future__ import annotations

import argparse
import tempfile
from itertools import product
from pathlib import Path
from statistics import median

from measure import MMSASP, measure

import mmsasp

OBJECTIVES = ("welfare", "nash", "leximin")
GRAPHS = {"complete": {"goods": 18, "agents": 5, "types": 5}, "grid": {"goods": 25, "agents": 4, "types": 4}}
VALUES = {
    "up to 10": {"max_value": 10},
    "up to 1,000": {"max_value": 1000},
    "of 80 bits": {"bits": 80},
    "up to 1,000, correlated": {"max_value": 1000, "values": "correlated"},
    "up to 1,000, one type": {"max_value": 1000, "types": 1},
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, default=30, help="seconds per run")
    options = parser.parse_args()
    print(f"| graph | values | {' | '.join(f'`{name}`' for name in OBJECTIVES)} |\n|---|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        for family, values in product(GRAPHS, VALUES):
            times: dict[str, list[float]] = {name: [] for name in OBJECTIVES}
            for seed, name in product(range(1, options.seeds + 1), OBJECTIVES):
                mmsasp.save(mmsasp.generate(family, seed=seed, **GRAPHS[family] | VALUES[values]), path)
                run = measure([*MMSASP, "allocate", str(path), "--maximize", name, "--json"], options.limit)
                times[name].append(run.seconds if run.solved else float("inf"))
            cells = [f"{median(seconds):.1f}, {max(seconds):.1f}" for seconds in times.values()]
            print(f"| {family} | {values} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
