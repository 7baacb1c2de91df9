"""No forgery is accepted, and the checker needs each of its checks."""

import ast
import traceback
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from importlib import import_module
from inspect import unwrap
from pathlib import Path
from random import Random
from tempfile import mkdtemp
from types import CodeType

import forging
import pytest
import worst_case_faults  # noqa: F401 (it adds to FAULTS)
from cases import (
    ROOT,
    SIGNS,
    forest,
    line,
    query_of,
    random_graph,
    random_reference,
    scenario_of,
    thresholds_near_shares,
)
from exhaustive import worth
from faults import FAULTS, complete
from forging import clique, honest, mutated, passes, prepare, submit

import mmsasp
from mmsasp import Choices, VerificationError
from mmsasp.checking import counting, greedy, tables
from mmsasp.core.result import OracleCalls, Result

SUITED = [
    ("tables", "goods", 1),
    ("tables", "chores", 1),
    ("tables", "mixed", 1),
    ("listed", "goods", 1),
    ("listed", "goods", 2),
    ("listed", "chores", 1),
    ("listed", "mixed", 1),
    ("growth", "goods", 1),
]


@pytest.fixture(autouse=True)
def no_relaxation(tune):
    tune(RELAXED_BUNDLES=10**9)


seeded = cache(random_reference)


def references(count, sign, types, most_goods):
    """Seeded scenarios. Those of goods have a positive share, or there would be nothing to forge."""
    for seed in range(count):
        reference = seeded(seed, sign, seed % 8 == 7, most_goods, most_agents=3, types=types)
        if reference.chores or max(reference.shares()) > 0:
            yield seed, reference


@cache
def tightest(reference):
    """Thresholds that can be met, though not if any type's is raised. Scenarios this small can meet their shares."""
    thresholds = reference.shares()
    for row in reference.rows:
        allocation = next(reference.allocations(thresholds))
        while allocation:
            least = min(worth(row, bundle) for other, bundle in zip(reference.rows, allocation) if other == row)
            thresholds = [least if other == row else old for other, old in zip(reference.rows, thresholds)]
            raised = [old + (other == row) for other, old in zip(reference.rows, thresholds)]
            allocation = next(reference.allocations(raised), None)
    return thresholds


@pytest.mark.parametrize(("kind", "sign", "types"), [*SUITED, ("drat", "goods", 2), ("drat", "mixed", 2)])
def test_honest_proofs_bent_to_a_true_threshold(kind, sign, types, tmp_path):
    """The proofs are those for the next threshold, for one more agent, and the valid start of one for this query."""
    seeds, most_goods, mutants = (5, 5, 3) if kind == "drat" else (16, 5 if sign == "mixed" else 6, 6)
    tried = 0
    for seed, reference in references(seeds, sign, types, most_goods):
        rng, thresholds = Random(seed), tightest(reference)
        query = query_of(reference, thresholds)
        assert reference.possible(thresholds)
        higher = replace(query, thresholds=tuple(threshold + 1 for threshold in thresholds))
        crowded = replace(query, types=(*query.types, query.types[0]), thresholds=(*thresholds, thresholds[0]))
        proofs = [honest(kind, near, tmp_path) for near in (higher, crowded, query)]
        prepare(kind, higher, tmp_path)
        submit(kind, higher, proofs[0], tmp_path)
        prepare(kind, query, tmp_path)
        for proof in proofs:
            for text in {proof, *(mutated(proof, rng.choice(proofs), rng) for _ in range(mutants))}:
                assert not passes(submit, kind, query, text, tmp_path), (seed, text)
                tried += 1
    assert tried > seeds * mutants


@pytest.mark.parametrize(("kind", "sign", "types"), SUITED)
def test_the_boldest_proof_passes_for_just_the_false_thresholds(kind, sign, types, tmp_path):
    """These forgers use each rule of the checker as far as it goes, so a rule that is too lax lets one through."""
    forger = getattr(forging, f"boldest_{kind}")
    seeds, most_goods = (40, 5) if kind == "tables" else (40, 7 if (sign, types) == ("goods", 1) else 6)
    for seed, reference in references(seeds, sign, types, most_goods):
        thresholds = tightest(reference)
        for step in (0, 1):
            query = query_of(reference, [threshold + step for threshold in thresholds])
            assert passes(submit, kind, query, forger(query, Random(seed)), tmp_path) == bool(step), seed


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize("graph", [clique, random_graph])
def test_the_boldest_listed_proof_at_thresholds_of_each_sign(graph, sign, tmp_path):
    """Bundles may be empty up to a threshold of 0, and not above it."""
    for seed in range(12):
        reference = random_reference(seed, sign, most_goods=5, most_agents=3, types=1, graph=graph)
        share = reference.shares()[0]
        for threshold in {-1, 0, 1, share, share + 1}:
            query = query_of(reference, [threshold] * len(reference.rows))
            text = forging.boldest_listed(query, Random(seed))
            assert passes(submit, "listed", query, text, tmp_path) == (threshold > share), seed


@pytest.mark.parametrize("sign", SIGNS)
def test_an_upper_bound_is_established_just_if_it_is_true(sign, tmp_path):
    """The bounds differ within a type and are no multiples of its unit. A false one borrows a true one's proofs."""
    for seed, reference in references(10, sign, 1, 6):
        scenario, folder, share = scenario_of(reference), tmp_path / str(seed), reference.shares()[0]
        agents, row = scenario.agents, reference.rows[0]
        bundles = [sorted(bundle) for bundle in next(reference.allocations([-float("inf")] * len(agents)))]
        low = Fraction(min(worth(row, bundle) for bundle in bundles))
        for high in (share + Fraction(1, 3), share - Fraction(1, 3)):
            bounds = {agent: (low, high + 5 * place) for place, agent in enumerate(reversed(agents))}
            stopped = Result(
                "unknown", dict.fromkeys(agents), bounds, dict.fromkeys(agents, bundles), None, OracleCalls(), 0
            )
            stopped = replace(stopped, best_allocation=dict(zip(agents, bundles)))
            if high > share:
                mmsasp.certify(scenario, stopped, folder, jobs=1)
                assert not mmsasp.verify(scenario, stopped, folder).unchecked, seed
            else:
                assert not passes(mmsasp.verify, scenario, stopped, folder), seed
                assert high < low or mmsasp.verify(scenario, stopped).unchecked, seed


@pytest.mark.parametrize("sign", ["goods", "chores", "mixed"])
@pytest.mark.parametrize("graph", [forest, line, random_graph])
def test_no_argument_refutes_a_true_threshold(graph, sign):
    for seed in range(40):
        reference = random_reference(seed, sign, most_goods=6, types=1 + seed // 30, graph=graph)
        agents = len(reference.rows)
        for thresholds in [*thresholds_near_shares(reference, seed), [0] * agents, [-1] * agents]:
            query = query_of(reference, thresholds)
            if counting.refute(query) or greedy.refute(query):
                assert not reference.possible(thresholds), seed


@pytest.mark.parametrize("sign", ["goods", "chores"])
@pytest.mark.parametrize("choices", [None, Choices(sums="adder")], ids=["any", "drat"])
def test_a_false_result_has_no_certificate(sign, choices, tmp_path):
    """A lowered share, a false `none` and a worse ratio, with valid witnesses, borrow the true result's proofs."""
    tried = set()
    for seed, reference in references(14, sign, 2, 6):
        scenario, folder = scenario_of(reference), tmp_path / str(seed)
        result = mmsasp.solve(scenario, best_ratio=True, jobs=1)
        mmsasp.certify(scenario, result, folder, choices=choices, jobs=1)
        for name, false in false_results(reference, result):
            if passes(mmsasp.verify, scenario, false):
                assert mmsasp.verify(scenario, false).unchecked, seed
                assert not passes(mmsasp.verify, scenario, false, folder), seed
                tried.add(name)
    assert tried == {"share", "none", "ratio"}


def false_results(reference, result):
    agents, shares = list(result.mms), reference.shares()
    plain = replace(result, ratio_asked=False, best_ratio=None, ratio_allocation=None, values={})
    if result.status == "found":
        yield "none", replace(plain, status="none", allocation=None)
    bundles = [sorted(bundle) for bundle in next(reference.allocations([-float("inf")] * len(agents)))]
    worst = {agent: min(worth(row, bundle) for bundle in bundles) for agent, row in zip(agents, reference.rows)}
    if worst != result.mms:
        bounds = {agent: (value, value) for agent, value in worst.items()}
        lowered = replace(plain, mms=worst, bounds=bounds, partitions=dict.fromkeys(agents, bundles))
        yield "share", replace(lowered, status="shares", allocation=None)
    values = map(worth, reference.rows, bundles)
    levels = [Fraction(value, abs(share)) for value, share in zip(values, shares) if share]
    if levels and abs(min(levels)) != reference.ratio():
        worse = replace(plain, best_ratio=abs(min(levels)), ratio_allocation=dict(zip(agents, bundles)))
        yield "ratio", replace(worse, status="shares", allocation=None)


def test_each_piece_that_is_filled_costs_a_closed_bundle():
    walk = tables._Walk(complete([5] * 6, [9, 9]), forging.Numbers([]))
    assert set(walk._offers({(2, 1, 4)}, 2, 2)) == {(2, 1, 4), (1, 9, 4), (1, 1, 9), (0, 9, 9)}


def test_the_trades_of_a_wide_table_are_not_held_at_once(tmp_path, monkeypatch):
    """Each listed row with 11 pieces stands in for 2,048 rows. They must be made only as they are needed."""
    real, made = tables._Walk._offers, []

    def counted(*arguments):
        for row in real(*arguments):
            made.append(row)
            yield row

    monkeypatch.setattr(tables._Walk, "_offers", counted)
    numbers = [*range(12), 1, *range(11), 500]
    for value in range(500):
        numbers += [12, value, *[0] * 10]
    with pytest.raises(VerificationError, match="cut short"):
        submit("tables", complete([500] * 12, [1000]), " ".join(map(str, numbers)), tmp_path)
    assert 0 < len(made) < 10_000


def outcome(name, parent):
    """The exception that a fault ends in, or None if it gets through."""
    with pytest.MonkeyPatch.context() as patch:
        try:
            FAULTS[name][0](Path(mkdtemp(dir=parent)), patch)
        except (Exception, KeyboardInterrupt) as error:
            return error
    return None


def is_right(name, error):
    _, expected, says = FAULTS[name]
    return type(error) is expected and says in str(error)


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_rejected(name, tmp_path):
    error = outcome(name, tmp_path)
    assert is_right(name, error), repr(error)


def checks():
    """Each `raise`, each `require`, and each side of an `and` in a `require`: its file, statement and condition."""
    for path in sorted((ROOT / "mmsasp/checking").glob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Raise):
                yield pytest.param(path, node, None, id=f"{path.stem}-{node.lineno}")
            elif isinstance(node, ast.Expr) and ast.unparse(node).startswith("require("):
                condition = node.value.args[0]
                is_and = isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And)
                for index, part in enumerate(condition.values if is_and else [condition]):
                    yield pytest.param(path, node, part, id=f"{path.stem}-{node.lineno}-{index}")


def remove(path, statement, condition, monkeypatch):
    """Give the function that holds a check the code that it would have without that check."""
    source = path.read_bytes().splitlines(keepends=True)
    node = condition or statement
    start = len(b"".join(source[: node.lineno - 1])) + node.col_offset
    end = len(b"".join(source[: node.end_lineno - 1])) + node.end_col_offset
    text = b"".join(source)
    old = originals(path)
    new = dict(functions(compile(text[:start] + b"True" + text[end:], path, "exec")))
    name = max(
        (name for name in old if old[name].co_firstlineno <= statement.lineno),
        key=lambda name: old[name].co_firstlineno,
    )
    function = reduce(getattr, name.split("."), import_module(f"mmsasp.checking.{path.stem}"))
    monkeypatch.setattr(unwrap(function), "__code__", new[name])


@cache
def originals(path):
    return dict(functions(compile(path.read_bytes(), path, "exec")))


def functions(code):
    for inner in code.co_consts:
        if isinstance(inner, CodeType) and "<" not in inner.co_qualname:
            yield inner.co_qualname, inner
            yield from functions(inner)


@pytest.fixture(scope="module")
def stops(tmp_path_factory):
    """For each fault, the files and lines that its rejection passes through."""
    parent, places = tmp_path_factory.mktemp("faults"), {}
    for name in FAULTS:
        error, places[name] = outcome(name, parent), set()
        while error is not None:
            for frame, number in traceback.walk_tb(error.__traceback__):
                places[name].add((Path(frame.f_code.co_filename).name, number))
            error = error.__context__
    return places


@pytest.mark.parametrize(("path", "statement", "condition"), list(checks()))
def test_a_check_is_needed(path, statement, condition, stops, tmp_path, monkeypatch):
    """Without the check, some case of `test_a_fault_is_rejected` fails."""
    names = [name for name, places in stops.items() if (path.name, statement.lineno) in places]
    remove(path, statement, condition, monkeypatch)
    assert not all(is_right(name, outcome(name, tmp_path)) for name in names), ast.unparse(condition or statement)
