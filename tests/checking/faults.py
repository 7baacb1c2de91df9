"""Faulty proofs, certificates and results. Each has just one fault, so that it gets through if one check is missing."""

import json
import os
from dataclasses import replace
from fractions import Fraction
from functools import cache

import networkx as nx
from forging import CNF, honest, prepare, submit

import mmsasp
from mmsasp import InputError, Scenario, VerificationError
from mmsasp.checking import bundles, certificate, clausal, growth, listed, manifest, proof, sets, tables
from mmsasp.checking.claims import Claim, digest, fingerprint
from mmsasp.core.graph import Graph
from mmsasp.core.query import Query

FAULTS = {}
"""By name: an attempt, which takes a folder and a monkeypatch; the error that it must end in; words of its message."""


def fault(error=VerificationError, says=""):
    def register(attempt):
        FAULTS[attempt.__name__.replace("_", " ")] = attempt, error, says
        return attempt

    return register


def complete(values, thresholds, chores=False):
    return Query(Graph(len(values), None), (tuple(values),), (0,) * len(thresholds), tuple(thresholds), chores)


PAIRS = complete([1, 1, 1, 1], [2, 2])
"""It can be met."""
TOO_FEW = complete([2, 2, 2, 2, 2], [3, 3, 3])
"""It cannot be met, though the values add up to enough."""
TOO_POOR = complete([2, 1, 1], [3, 3])
"""It cannot be met, and an empty proof by growth shows that."""
TRIANGLES = Query(Graph.from_edges(6, [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]), ((1,) * 6,), (0, 0), (3, 3))
"""It can be met."""


def bad_proof(name, kind, query, text=None, limit=None, says="", **entry):
    """With no `text`, the proof is honest. `limit` is a module, the name of one of its limits, and a lower value."""

    def attempt(folder, patch):
        written = honest(kind, query, folder) if text is None else text
        prepare(kind, query, folder)
        if limit:
            patch.setattr(*limit)
        submit(kind, query, written, folder, **entry)

    FAULTS[name] = attempt, VerificationError, says


bad_proof("another digest", "growth", TOO_POOR, "", sha256="0")
bad_proof("an unknown kind", "magic", TOO_POOR, "")
bad_proof("a kind that is a list", "growth", TOO_POOR, "", by=[])
bad_proof("a large file", "growth", TOO_POOR, "\n" * 9, (proof, "MOST_BYTES", 8))
bad_proof("a long line", "growth", TOO_POOR, " " * 9, (proof, "MOST_LINE_BYTES", 8))
bad_proof("too much work", "growth", TOO_POOR, "\n", (proof, "FREE_STEPS", 0))
bad_proof("too many goods", "growth", TOO_POOR, "", (sets, "MOST_GOODS", 2))
bad_proof("a cut proof", "growth", TOO_POOR, "7 2", says="cut short")
bad_proof("a word", "growth", TOO_POOR, "7 2 first -1")
bad_proof("a very long decimal", "growth", TOO_POOR, "9" * 10**6)

bad_proof("growth for chores", "growth", complete([5, -2, -2], [1], chores=True), "")
bad_proof("growth for two groups", "growth", complete([1, 1, 1], [2, 1]), "")
bad_proof("growth for threshold 0", "growth", complete([1, 1], [-1, -1]), "", says="positive threshold")
bad_proof("a first good outside its set", "growth", TRIANGLES, "7 1 3 -1")
bad_proof("a split on a decided good", "growth", TOO_POOR, "7 2 0 0 -1 -1")
bad_proof("a hopeful leaf", "growth", PAIRS, "15 2 0 -1")
bad_proof("a true lemma that leaves room", "growth", TRIANGLES, "7 2 0 -1")
bad_proof("no lemmas", "growth", PAIRS, "")
bad_proof("too many lemmas", "growth", TOO_FEW, limit=(growth, "MOST_KEPT", 1))

TWO_CHORES = complete([-1, -1], [-1, -1], chores=True)
"""It can be met."""
bad_proof("listed chores for two groups", "listed", complete([-1], [1, -1], chores=True), "0 0 0", says="one group")
bad_proof("a floor above the empty bundle", "listed", complete([-1], [-1, -1], chores=True), "1 1")
bad_proof("too few bundles where one may be empty", "listed", complete([-1], [-1, -1], chores=True), "0 0")
bad_proof("no cases for chores", "listed", TWO_CHORES, "-1 -1 -1")
bad_proof("a pivot that is no free chore", "listed", TWO_CHORES, "0 0 0  2 1 0  3 2 0")
bad_proof(
    "a large half", "listed", complete([-1] * 5, [-2, -2], chores=True), "-1 " * 5 + "-2", (bundles, "MOST_KEPT", 20)
)
LONG_CHORES = complete([-(2**640)] * 3, [-(2**640)] * 2, chores=True)
bad_proof("a half of long costs", "listed", LONG_CHORES, "-1 -1 -1 -1", (bundles, "MOST_KEPT", 20))
bad_proof("a negative weight", "listed", complete([1, 1, 0], [2]), "1 1 -1 2")
bad_proof("a high floor", "listed", PAIRS, "1 1 1 1 3")
bad_proof("a pivot that is never left over", "listed", complete([1, 1, 0], [2]), "0 0 0 0  4 1 2  7 1 2")
bad_proof("a pivot that is never placed", "listed", PAIRS, "1 1 1 1 2  15 2 0")
bad_proof("no cases", "listed", PAIRS, "1 1 1 1 2")
bad_proof("too many bundles", "listed", TOO_FEW, "1 1 1 1 1 2", (listed, "MOST_BUNDLES", 9))
bad_proof("too many long weights", "listed", TOO_FEW, "1 1 1 1 1 2", (listed, "MOST_KEPT", 19))
CASES = "1 1 1 1 1 2 " + " ".join(f"{free} 3 0" for free in range(32))
bad_proof("too many cases", "listed", TOO_FEW, CASES, (listed, "MOST_KEPT", 30))

bad_proof("tables for two groups", "tables", complete([1, 1, 1], [2, 1]), "0 1 2  0")
bad_proof("tables for no need", "tables", complete([1], [0, 0]), "0  0", says="positive threshold")
bad_proof("an order that omits a good", "tables", complete([1, 1], [2]), "1 1  0")
bad_proof("an empty table", "tables", PAIRS, "0 1 2 3  0")
bad_proof("tables that serve all", "tables", PAIRS)
bad_proof("a wide table", "tables", TOO_POOR, "0 1 2  0", (tables, "MOST_SCOPE", 2))
bad_proof("a large step", "tables", complete([-3, 0, 0], [-2, -2], chores=True), "0 1 2  0", (tables, "MOST_KEPT", 3))
bad_proof("a large table", "tables", complete([1], [2]), "0  2  2 0 0  2 0 0  0", (tables, "MOST_KEPT", 2))
HUGE_CHORE = complete([-(2**640), 0], [-(2**640) + 1], chores=True)
bad_proof(
    "a table of long numbers", "tables", HUGE_CHORE, "0 1  1  0 3  2 0  2 0  2 0  0  0", (tables, "MOST_KEPT", 30)
)

bad_proof("an empty clause at once", "drat", PAIRS, "0\n")
bad_proof("no empty clause", "drat", PAIRS, "")
bad_proof("a clause without its end", "drat", TOO_POOR, "d 1 2\n0\n")
bad_proof("two clauses on a line", "drat", TOO_POOR, "d 1 0 2 0\n0\n")
bad_proof("a new variable", "drat", TOO_POOR, "d 99999 0\n0\n")
bad_proof("too many clauses", "drat", TOO_FEW, limit=(clausal, "MOST_LITERALS", 1))
bad_proof("no connectivity", "drat", TOO_POOR, "0\n", connectivity=None)
bad_proof("no sums", "drat", TOO_POOR, "0\n", sums=None)


@fault()
def a_device_for_a_proof(folder, patch):
    (folder / "claim.growth").symlink_to(os.devnull)
    entry = {"by": "growth", "sha256": digest(b"")}
    certificate.check_proof(Claim("claim", "it holds", TOO_POOR), entry, folder, lambda *_: None)


@fault(says="no ordinary file")
def a_device_for_a_formula(folder, patch):
    (folder / "claim.cnf").symlink_to(os.devnull)
    submit("drat", TOO_POOR, "0\n", folder)


@fault()
def another_formula(folder, patch):
    prepare("drat", PAIRS, folder)
    submit("drat", TOO_FEW, honest("drat", TOO_FEW, folder), folder, **CNF)


ONE_TYPE = Scenario(nx.path_graph(4), {"a": [1, 1, 1, 1], "b": [1, 1, 1, 1]})
TWO_TYPES = Scenario("complete", {"a": [1, 1, 1, 1], "b": [2, 2, 1, 1]})
CHORES = Scenario("complete", {"a": [-1, -1, 0], "b": [-1, -1, 0]}, chores=True)
MIXED = Scenario("complete", {"a": [1, 1], "b": [-1, -1]}, chores=True)
WORTHLESS = Scenario("complete", {"a": [0, 0], "b": [0, 0]})


@cache
def solved(scenario):
    return replace(mmsasp.solve(scenario, jobs=1), values={})


def bad_manifest(name, error, text=None, limit=None, **changes):
    def attempt(folder, patch):
        manifest = {"format": 2, "scenario": fingerprint(ONE_TYPE), "proofs": {"share-1": {"by": "arithmetic"}}}
        (folder / "certificate.json").write_text(text or json.dumps(manifest | changes))
        if limit:
            patch.setattr(*limit)
        mmsasp.verify(ONE_TYPE, solved(ONE_TYPE), folder)

    FAULTS[name] = attempt, error, ""


bad_manifest("another scenario", VerificationError, scenario="0")
bad_manifest("a missing proof", VerificationError, proofs={})
bad_manifest("a large manifest", VerificationError, limit=(manifest, "MOST_MANIFEST_BYTES", 9))
bad_manifest("a later format", manifest.Malformed, format=3)
bad_manifest("an unknown key", manifest.Malformed, remark="")
bad_manifest("proofs in a list", manifest.Malformed, proofs=[])
bad_manifest("an entry that is a list", manifest.Malformed, proofs={"share-1": []})
bad_manifest("a manifest that is a number", manifest.Malformed, "2")
bad_manifest("a deep manifest", manifest.Malformed, "[" * 10_000)
bad_manifest("a manifest that names a codec", manifest.Malformed, '<?xml version="1.0" encoding="undefined"?>')


@fault(InputError)
def no_manifest(folder, patch):
    mmsasp.verify(ONE_TYPE, solved(ONE_TYPE), folder)


@fault(InputError)
def a_manifest_that_links_to_an_impossible_name(folder, patch):
    (folder / "certificate.json").symlink_to("x" * 1000)
    mmsasp.verify(ONE_TYPE, solved(ONE_TYPE), folder)


@fault(says="no ordinary file")
def a_device_for_a_manifest(folder, patch):
    (folder / "certificate.json").symlink_to(os.devnull)
    mmsasp.verify(ONE_TYPE, solved(ONE_TYPE), folder)


def bad_result(name, scenario, **changes):
    def attempt(folder, patch):
        mmsasp.verify(scenario, replace(solved(scenario), **changes))

    FAULTS[name] = attempt, VerificationError, ""


def both(first, second=None):
    return {"a": first, "b": first if second is None else second}


UNKNOWN = {"status": "unknown", "allocation": None}
HALVES, UNEVEN = [[0, 1], [2, 3]], [[0], [1, 2, 3]]
bad_result("a share for a stranger", ONE_TYPE, mms=both(2) | {"c": 9})
bad_result("a share above its bounds", ONE_TYPE, mms=both(3))
bad_result("a share that is missing", ONE_TYPE, mms=both(None))
bad_result("a share above its partition", ONE_TYPE, partitions=both(UNEVEN))
bad_result("bounds in the wrong order", ONE_TYPE, mms=both(None), bounds=both((2, 1)), **UNKNOWN)
LOWER = {"mms": both(2, 1), "bounds": both((2, 2), (1, 1)), "partitions": both(HALVES, UNEVEN)}
bad_result("two shares for one type", ONE_TYPE, **LOWER)
bad_result("found without an allocation", ONE_TYPE, allocation=None)
bad_result("none for one type", ONE_TYPE, status="none", allocation=None)
bad_result("an unfair allocation", ONE_TYPE, allocation=both(*UNEVEN))
bad_result("a wrong value", ONE_TYPE, values={"a": 3})
bad_result("a value without a bundle", ONE_TYPE, values={"c": 3})
bad_result("a bundle for a stranger", ONE_TYPE, allocation={"a": [0, 1], "c": [2, 3]})
bad_result("one bundle for two", ONE_TYPE, partitions=both([[0, 1]]))
bad_result("a good given twice", ONE_TYPE, allocation=both([0, 1], [1, 2]))
bad_result("an unknown good", TWO_TYPES, allocation=both([0, 2], [1, 3, 9]))
bad_result("a bundle in pieces", ONE_TYPE, allocation=both([0, 2], [1, 3]))
bad_result("a chore left over", CHORES, allocation=both([0], [1]))
bad_result("a ratio without an allocation", ONE_TYPE, best_ratio=1)
bad_result("no ratio for positive shares", ONE_TYPE, ratio_asked=True)
bad_result("no ratio beside its allocation", ONE_TYPE, ratio_asked=True, ratio_allocation=both(*HALVES))
bad_result("a ratio for mixed signs", MIXED, best_ratio=1, ratio_allocation=both([0], [1]))
BOTH_SIGNS = Scenario("complete", {"a": [1, -3], "b": [1, -3]}, chores=True)
bad_result("a guarantee for mixed signs", BOTH_SIGNS, best_allocation=both([0, 1], []), guarantee=1, **UNKNOWN)
bad_result("a ratio without shares", ONE_TYPE, mms=both(None), best_ratio=1, ratio_allocation=both(*HALVES), **UNKNOWN)
bad_result("a ratio for shares of 0", WORTHLESS, best_ratio=1, ratio_allocation=both([0], [1]))
bad_result("a ratio that is too good", ONE_TYPE, best_ratio=2, ratio_allocation=both(*HALVES))
OPEN = {"mms": both(None), "require": ("mms",)}
bad_result("a notion that is not checked", ONE_TYPE, require=("mms", "ef2"))
bad_result("a broken notion", ONE_TYPE, require=("mms", "a.lp"), notion_files={"a.lp": ":- assign(_,2)."})
bad_result("an allocation below an upper bound", ONE_TYPE, bounds=both((2, 2), (2, Fraction(5, 2))), **OPEN)
bad_result("none without shares", TWO_TYPES, status="none", allocation=None, **OPEN)
bad_result("no ratio for shares that are open", ONE_TYPE, ratio_asked=True, **OPEN)
bad_result("a best allocation beside an allocation", ONE_TYPE, allocation=both(*UNEVEN), best_allocation=both(*HALVES))
bad_result("a guarantee that is too good", ONE_TYPE, best_allocation=both(*UNEVEN), guarantee=1, **UNKNOWN)
bad_result("a guarantee without an allocation", ONE_TYPE, guarantee=1, **UNKNOWN)
ONE_DOES_ALL = {"mms": both(None), "best_allocation": both([0, 1, 2], []), **UNKNOWN}
bad_result("costs against a positive bound", CHORES, bounds=both((-1, 2)), guarantee=1, **ONE_DOES_ALL)
bad_result("a cost against a bound of 0", CHORES, bounds=both((-1, 0), (-1, -1)), guarantee=0, **ONE_DOES_ALL)
bad_result("an unfair ratio with found", ONE_TYPE, best_ratio=Fraction(1, 2), ratio_allocation=both(*UNEVEN))
bad_result("a partition for a stranger", ONE_TYPE, partitions=both(HALVES) | {"c": HALVES})
bad_result("too few parts", ONE_TYPE, parts=3)
NO_BOUNDS = {"bounds": {}, "partitions": {}, "mms": both(None)}
bad_result("mms without shares", ONE_TYPE, **NO_BOUNDS)
bad_result("proved shares that are missing", ONE_TYPE, require=("ef",), status="shares", allocation=None, **NO_BOUNDS)
bad_result("envy in the best so far", ONE_TYPE, require=("ef",), best_allocation=both(*UNEVEN), **NO_BOUNDS, **UNKNOWN)
bad_result("a share without bounds", ONE_TYPE, require=("ef",), **NO_BOUNDS | {"mms": both(2)})
bad_result("partitions without bounds", ONE_TYPE, require=("ef",), **NO_BOUNDS | {"partitions": both(UNEVEN)})
bad_result("none by empty rules", ONE_TYPE, status="none", allocation=None, rules="% none", **NO_BOUNDS)
bad_result("rules that cannot be read", ONE_TYPE, rules="%* :- assign(1,A).")


@fault(says="left unchecked: the allocation is Pareto-optimal")
def an_unchecked_claim_in_a_complete_check(folder, patch):
    mmsasp.verify(ONE_TYPE, replace(solved(ONE_TYPE), require=("mms", "pareto")), complete=True)


@fault(says="without bounds")
def a_guarantee_without_bounds(folder, patch):
    changes = {"require": ("ef",), "best_allocation": both(*HALVES), "guarantee": 1}
    mmsasp.verify(ONE_TYPE, replace(solved(ONE_TYPE), **NO_BOUNDS, **UNKNOWN, **changes))


def bad_choice(name, notion, bundles, values=(1, 1, 1, 1), **conditions):
    """On a path."""

    def attempt(folder, patch):
        scenario = Scenario(nx.path_graph(len(values)), both(values), chores=min(values) < 0, **conditions)
        changes = {"require": (notion,), "allocation": both(*bundles), "values": {}}
        mmsasp.verify(scenario, replace(solved(ONE_TYPE), **NO_BOUNDS, **changes))

    FAULTS[name] = attempt, VerificationError, ""


bad_choice("too many goods in a bundle", "any", UNEVEN, rules={"most_goods": 2})
bad_choice("a conflict", "any", HALVES, rules={"conflicts": [[2, 3]]})
bad_choice("too many of a category", "any", UNEVEN, rules={"categories": [{"goods": [0, 1, 3], "most": 1}]})
bad_choice("a forbidden good", "any", HALVES, forbidden={"a": [1]})
bad_choice("a required good left over", "any", [[0], [2, 3]], required={"a": [1]})
bad_choice("less than proportional", "prop", UNEVEN)
bad_choice("envy-free by leaving goods", "ef", [[0], [1]])
bad_choice("envy", "ef", HALVES, (1, 1, 1, 2))
bad_choice("envy beyond one good", "ef1", UNEVEN)
bad_choice("envy beyond one chore", "ef1", UNEVEN, (-1, -1, -1, -1))
bad_choice("envy beyond an outer good", "ef1-outer", UNEVEN, (2, 1, 5, 1))
bad_choice("envy beyond the least good", "efx", HALVES, (1, 1, 1, 3))
bad_choice("envy beyond the least chore", "efx", HALVES, (-1, -1, -1, -3))
