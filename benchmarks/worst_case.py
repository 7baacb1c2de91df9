"""Times `worst-case` on graphs whose ratio is known, on all cores, and checks each ratio.

python benchmarks/worst_case.py [--limit 120]
"""

from __future__ import annotations

import argparse

from measure import MMSASP, measure

KNOWN = {
    "cycle:8 --agents 3": "1",
    "cycle:9 --agents 3": "5/6",
    "cycle:10 --agents 3": "5/6",
    "cycle:8 --agents 4": "4/5",
    "cycle:9 --agents 4": "4/5",
    "cycle:10 --agents 4": "4/5",
    "cycle:9 --agents 3 --chores": "7/6",
    "cycle:12 --agents 6 --types 2": "3/4",
    "grid:3x3 --agents 3": "7/8",
    "complete:7 --agents 3": "1",
    "complete:9 --agents 3": "39/40",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--limit", type=float, default=120, help="seconds per run")
    limit = parser.parse_args().limit
    print("| `mmsasp worst-case` | ratio | seconds | MB |\n|---|---:|---:|---:|")
    for words, ratio in KNOWN.items():
        run = measure([*MMSASP, "worst-case", *words.split(), "--json"], limit)
        if run.output and run.output["proved"] and run.output["ratio"] != ratio:
            raise SystemExit(f"{words}: the ratio is {run.output['ratio']}, not {ratio}")
        seconds = f"{run.seconds:.1f}" if run.output and run.output["proved"] else f"> {limit:g}"
        print(f"| `{words}` | {ratio} | {seconds} | {run.megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
