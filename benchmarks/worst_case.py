"""Times `worst-case` on questions whose answer is known, on all cores, and checks each answer.

    python benchmarks/worst_case.py [--limit 120] [--only price]

With --certificate, the time includes writing the proof and checking it, and then `verify` is timed by itself.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path

from measure import MMSASP, measure

KNOWN = {
    "cycle:10 --agents 4": "4/5",
    "cycle:11 --agents 5": "5/6",
    "cycle:12 --agents 6 --types 2": "3/4",
    "complete:9 --agents 3": "39/40",
    "path:12 --agents 3 --require ef1-outer": True,
    "grid:3x3 --agents 3 --require ef1-outer": True,
    "path:8 --agents 4 --require ef1-outer": True,
    "path:10 --agents 3 --require mms,ef1-outer": True,
    "path:5 --agents 3 --require ef1,pareto": False,
    "grid:3x4 --agents 2 --price": "4/3",
    "cycle:14 --agents 2 --price": "4/3",
    "cycle:9 --agents 3 --certificate": "5/6",
    "cycle:10 --agents 3 --certificate": "5/6",
    "grid:3x3 --agents 3 --certificate": "7/8",
    "cycle:8 --agents 4 --certificate": "4/5",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--limit", type=float, default=120, help="seconds per run")
    parser.add_argument("--only", default="", help="run only the questions that hold this")
    options = parser.parse_args()
    print("| `mmsasp worst-case` | answer | seconds | MB |\n|---|---:|---:|---:|")
    for words, known in KNOWN.items():
        if options.only in words:
            with tempfile.TemporaryDirectory() as folder:
                print(f"| `{words}` | {known} | {timed(words.split(), known, folder, options.limit)} |", flush=True)


def timed(words: list[str], known: str | bool, folder: str, limit: float) -> str:
    certifies = words[-1] == "--certificate"
    run = measure([*MMSASP, "worst-case", *words, *[folder] * certifies, "--json"], limit)
    if not run.output or "reason" in run.output:
        return f"> {limit:g} | {run.megabytes:.0f}"
    answer = next(run.output[key] for key in ("ratio", "price", "always") if key in run.output)
    if answer != known:
        raise SystemExit(f"{' '.join(words)}: the answer is {answer}, not {known}")
    seconds = f"{run.seconds:.1f}"
    if certifies:
        (result := Path(folder, "result.json")).write_text(json.dumps(run.output))
        start, command = time.perf_counter(), ["verify", words[0], str(result), "--certificate", folder, "--complete"]
        subprocess.run([*MMSASP, *command], check=True, capture_output=True)
        seconds += f" + {time.perf_counter() - start:.1f}"
    return f"{seconds} | {run.megabytes:.0f}"


if __name__ == "__main__":
    main()
