"""Do the readers give the known meaning of generated files, and of each file that an earlier release read rightly?

python benchmarks/readers.py [--files N] [--first SEED] [--show] [RELEASE ...]

A release is a git revision, or a folder that holds its package. The files come from `layouts.py`.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import warnings
from collections import Counter
from itertools import combinations
from pathlib import Path
from unicodedata import normalize

import layouts
import networkx as nx

import mmsasp

ROOT = Path(__file__).resolve().parent.parent
OUTCOMES = ("right", "refused", "misread with a note", "misread silently", "crashed")


def outcome(case: layouts.Case, folder: Path) -> tuple[str, str]:
    """One of OUTCOMES, and what the user was told."""
    (folder / "values").write_text(case.values, encoding="utf-8")
    (folder / "graph").write_text(case.graph, encoding="utf-8")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        try:
            is_right = _is_bare_graph(case, folder) if case.bare else _is_scenario(case, folder)
        except mmsasp.InputError as error:
            return "right" if case.has_total else "refused", str(error)
        except Exception as error:
            is_too_old = isinstance(error, ImportError) or "unexpected keyword" in str(error)
            return "refused" if is_too_old else "crashed", repr(error)
    told = "; ".join(str(note.message) for note in notes)
    return "right" if is_right else "misread with a note" if told else "misread silently", told


def _is_scenario(case: layouts.Case, folder: Path) -> bool:
    scenario = mmsasp.load(folder / "values", graph=folder / "graph" if case.graph else None, **case.options)
    name = {good: normalize("NFC", str(good)) for good in scenario.goods}
    rows = {agent: [scenario.value(agent, [good]) for good in scenario.goods] for agent in scenario.agents}
    edges = {frozenset((name[u], name[v])) for u, v in scenario.graph.edges}
    meant = set(map(frozenset, combinations(case.goods, 2) if case.edges is None else case.edges))
    return (list(name.values()), rows, edges) == (case.goods, case.rows, meant)


def _is_bare_graph(case: layouts.Case, folder: Path) -> bool:
    from mmsasp.formats.graphs.bare import bare_graph

    return nx.is_isomorphic(bare_graph(folder / "graph").graph, nx.Graph(case.edges))


def outcomes_of(release: str, seeds: range, scratch: Path) -> list[list[str]]:
    """Runs this script again, on the package of the release."""
    package = Path(release)
    if not package.is_dir():
        package = Path(tempfile.mkdtemp(dir=scratch))
        archive = subprocess.run(["git", "archive", release], cwd=ROOT, check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "-x", "-C", package], input=archive.stdout, check=True)
    command = [sys.executable, __file__, "--json", f"--first={seeds.start}", f"--files={len(seeds)}"]
    environment = os.environ | {"PYTHONPATH": str(package.resolve())}
    return json.loads(subprocess.run(command, env=environment, check=True, stdout=subprocess.PIPE).stdout)


def report(seeds: range, ours: list[tuple[str, str]], theirs: dict[str, list[list[str]]], show: bool) -> None:
    print(f"{len(seeds)} files in {len(layouts.LAYOUTS)} layouts")
    print(" " * 12 + "".join(f"{name:>21}" for name in OUTCOMES))
    for release, found in (theirs | {"this tree": ours}).items():
        counts = Counter(name for name, _ in found)
        print(f"{release:12}" + "".join(f"{counts[name]:21}" for name in OUTCOMES))
    faults: Counter[str] = Counter()
    for index, (name, told) in enumerate(ours):
        better = [release for release, found in theirs.items() if found[index][0] == "right"]
        if name != "right":
            case = layouts.case(seeds[index])
            fault = f"{'lost' if better else 'never right'}: {case.layout}{' (bare)' * case.bare}, {name}"
            faults[fault] += 1
            if show:
                print(f"\nseed {seeds[index]}: {fault} {better}\n{told}\n{case.goods}\n{case.graph or case.values}")
    print("\nFiles that this tree does not read rightly. A lost one was read rightly by a release.")
    for fault, count in sorted(faults.items()):
        print(f"{count:6}  {fault}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("releases", nargs="*", default=["c0afa98", "828dd5c"], metavar="RELEASE")
    parser.add_argument("--files", type=int, default=20_000)
    parser.add_argument("--first", type=int, default=0, metavar="SEED")
    parser.add_argument("--show", action="store_true", help="print each file that is not read rightly")
    parser.add_argument("--json", action="store_true", help="only list the outcomes, for the package on the path")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.files)
    with tempfile.TemporaryDirectory() as scratch:
        ours = [outcome(layouts.case(seed), Path(scratch)) for seed in seeds]
        if options.json:
            print(json.dumps(ours))
        else:
            theirs = {release: outcomes_of(release, seeds, Path(scratch)) for release in options.releases}
            report(seeds, ours, theirs, options.show)


if __name__ == "__main__":
    main()
