"""Faulty results and certificates of worst cases, each made from a true one for three agents on a cycle of nine."""

import json
import shutil
from dataclasses import replace
from fractions import Fraction

import networkx as nx
from cases import ROOT
from faults import FAULTS, fault

import mmsasp
from mmsasp import InputError, Scenario, VerificationError
from mmsasp.checking import divisions, worst_case
from mmsasp.checking.manifest import Malformed
from mmsasp.checking.proof import digest_of

SAMPLE = ROOT / "tests/data/format-3/worst-case"
TRUE = replace(mmsasp.load_result(SAMPLE / "result.json"), certified=None)
ROWS = {key: [TRUE.scenario.value(key, [good]) for good in TRUE.scenario.goods] for key in TRUE.scenario.counts}
NO_SCENARIO = {"scenario": None, "ratio": None}


def bad_claim(name, says, asked=None, on="cycle:9", **stated):
    def attempt(*_):
        mmsasp.verify(on, replace(TRUE, question=replace(TRUE.question, **asked or {}), **stated), SAMPLE)

    FAULTS[f"a worst case with {name}"] = attempt, VerificationError, says


def on_cycle(rows, **options):
    return Scenario(nx.cycle_graph(9), rows, **options)


bad_claim("a ratio of 1", "does not prove", scenario=None, ratio=Fraction(1))
bad_claim("a ratio of 1 for chores", "does not prove", {"chores": True}, scenario=None, ratio=Fraction(1))
bad_claim("no scenario", "has no scenario", scenario=None)
bad_claim("a worse ratio", "ratio is 5/6", ratio=Fraction(4, 5))
bad_claim("a ratio above 1", "no ratio can be", ratio=Fraction(6, 5))
bad_claim("a price too", "price does not fit", price=Fraction(1))
bad_claim("no ratio", "ratio does not fit", ratio=None)
bad_claim("a certificate but no proof", "no certificate can", proved=False, certified=True)
bad_claim("another graph6", "about another graph", graph="HhCGGC@")
bad_claim("more types than agents", "none that worst-case", {"types": 4}, scenario=None, ratio=Fraction(1))
bad_claim("more types than were asked for", "not one for", {"types": 2})
bad_claim("rules", "not one for", scenario=on_cycle(ROWS, rules={"most_goods": 9}))
bad_claim("too large a value", "not asked about", {"values": 2})
bad_claim("a chore", "not asked about", scenario=on_cycle(ROWS | {"t1": [-1] * 9}, chores=True))
bad_claim("goods that must all go", "about chores", scenario=on_cycle(ROWS, chores=True))
bad_claim("nothing worse than 6/7", "does not prove", {"worse_than": Fraction(6, 7)}, worse=False, **NO_SCENARIO)
bad_claim("something worse, unseen", "worse does not fit", {"worse_than": Fraction(1)}, worse=True, **NO_SCENARIO)
bad_claim("something just as bad", "ratio is 5/6", {"worse_than": Fraction(5, 6)}, worse=True, ratio=None)
bad_claim("shares always", "does not prove", {"require": ("mms",)}, always=True, **NO_SCENARIO)
bad_claim("no envy always", "is for shares", {"require": ("ef",)}, always=True, **NO_SCENARIO)
bad_claim("a scenario on another graph", "has another graph", on="path:9")


def bad_folder(name, says, lemma=None, error=VerificationError, files=None, **changes):
    """`files` has new texts. Each of `changes` is a function on that entry of the manifest."""

    def attempt(parent, _):
        folder = shutil.copytree(SAMPLE, parent / "proof")
        manifest = json.loads((folder / "certificate.json").read_text())
        texts = {"lemmas.txt": (folder / "lemmas.txt").read_text() + lemma} if lemma else files or {}
        for file, text in texts.items():
            (folder / file).write_text(text)
            manifest["sha256"][file] = digest_of(folder / file)
        manifest |= {key: change(manifest[key]) for key, change in changes.items()}
        (folder / "certificate.json").write_text(json.dumps(manifest))
        mmsasp.verify("cycle:9", TRUE, folder)

    FAULTS[f"a worst case with {name}"] = attempt, error, says


bad_folder("a false lemma", "can all hold", "1 poor 7")
bad_folder("a lemma that is just tight", "can all hold", "1 modest 7  1 modest 56  1 modest 448")
bad_folder("a hint the wrong way round", "can all hold", "1 not-poor 3  1 poor 1")
bad_folder("a negative multiplier", "right range", "-1 poor 7")
bad_folder("a multiplier of 0", "right range", "0 poor 7")
bad_folder("a lemma on an unknown bundle", "in no partition", "1 poor 5  1 not-poor 5")
bad_folder("an unknown statement", "no lemma", "1 rich 7")
bad_folder("a lemma that is cut short", "no lemma", "1 poor 7  1 not-poor")
bad_folder("other lemmas than its formula", "not the formula", files={"lemmas.txt": ""})
bad_folder("a false step", "does not follow", files={"1.drat": "0\n"})
bad_folder("no last step", "ends before", files={"1.drat": ""})
bad_folder("a missing case", "miss a partition", cases=lambda cases: cases[1:])
bad_folder("a case too many", "is no partition", cases=lambda cases: [*cases, [1, 2, 4]])
bad_folder("a false automorphism", "automorphism is none", automorphisms=lambda old: [*old, [1, 0, *range(2, 9)]])
bad_folder("an automorphism that folds", "no permutation", automorphisms=lambda old: [*old, [0, 1] * 4 + [0]])
bad_folder("truth values", "an integer", error=Malformed, automorphisms=lambda old: [*old, [True] * 9])
bad_folder("other edges", "made for another graph", edges=lambda edges: edges[1:])
bad_folder("no digests", "has changed", sha256=lambda _: {})


@fault(InputError, "both a graph and a file")
def a_file_with_the_name_of_a_graph(folder, patch):
    (folder / "cycle:9").write_text("1 2\n")
    patch.chdir(folder)
    mmsasp.verify("cycle:9", TRUE)


@fault(InputError, "partitions, too many")
def a_worst_case_with_too_many_partitions(_, patch):
    patch.setattr(worst_case, "MOST_PARTITIONS", 83)
    mmsasp.verify("cycle:9", TRUE)


@fault(InputError, "too many allocations")
def a_worst_case_with_too_many_allocations(_, patch):
    patch.setattr(divisions, "most_allocations", lambda _: 503)
    mmsasp.verify("cycle:9", TRUE)
