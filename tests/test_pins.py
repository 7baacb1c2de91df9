"""What must not move, as digests: stored certificates, published seeds and published call counts depend on it.

The digests in data/pins.json are those of the release 828dd5c. Never write them anew to make a test pass.
"""

import hashlib
import json
from itertools import product

import pytest
from cases import EXAMPLES, ROOT, SIGNS, near_counterexample, query_of, random_reference, scenario_of

import mmsasp
from mmsasp.checking.bundles import bundles_for, needs_of
from mmsasp.checking.claims import fingerprint
from mmsasp.checking.proof import Allowance
from mmsasp.translate.cnf.allocation import query_formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.cnf.writing import write_cnf

GENERATED = {
    "path": [{}, {"sign": "chores", "types": 2}],
    "cycle": [{}, {"bits": 80}],
    "tree": [{}, {"sign": "mixed"}],
    "grid": [{}, {"rows": 3, "columns": 5, "types": 3, "values": "correlated"}],
    "ktree": [{}, {"width": 3}],
    "sparse": [{}, {"edges": 40}],
    "complete": [{}, {"max_value": 7, "agents": 5}],
    "lexsat": [{}],
    "maximal-model": [{}],
    "partition": [{}, {"bits": 48}],
}


def references(signs=SIGNS, large=(False, True)):
    return [random_reference(seed, sign, is_large, 6) for seed, sign, is_large in product(range(4), signs, large)]


def claims(references):
    return [query_of(each, [share + 1 for share in each.shares()]) for each in references]


def formulas():
    for query, links, sums in product(claims(references()), ["elimination", "layers"], ["watchdog", "adder"]):
        yield write_cnf(query_formula(query, settle(query, mmsasp.Choices(links, sums))))
    for query, sums in product(claims(references(large=[False])), ["bdd", "totalizer"]):
        yield write_cnf(query_formula(query, settle(query, mmsasp.Choices("elimination", sums))))


def listed_bundles():
    chores = [random_reference(seed, "chores", types=1) for seed in range(10)]
    for query in claims([*(random_reference(seed, most_goods=8) for seed in range(40)), *chores]):
        sets, needs = needs_of(query)
        yield [(need, list(filter(None, bundles_for(need, sets, Allowance(lambda: None))))) for need in needs]


def fingerprints():
    return (fingerprint(scenario_of(reference)) for reference in references())


def generated():
    for family, variants in GENERATED.items():
        for parameters, seed in product(variants, range(2)):
            scenario = mmsasp.generate(family, seed=seed, **parameters)
            values = [[scenario.value(key, [good]) for good in scenario.goods] for key in scenario.counts]
            yield scenario.description, fingerprint(scenario), list(scenario.goods), dict(scenario.counts), values


def traces(oracle):
    scenarios = [*map(scenario_of, [*references(large=[False]), near_counterexample(0)])]
    for scenario in [mmsasp.load(EXAMPLES / "offices.json"), *scenarios]:
        result = mmsasp.solve(scenario, oracle=oracle, strategy="paper", jobs=1)
        calls = [(call.phase, call.type, call.thresholds, call.restriction, call.answer) for call in result.trace]
        yield calls, result.allocation, result.oracle_bound


PINNED = {
    "formulas": formulas,
    "listed bundles": listed_bundles,
    "fingerprints": fingerprints,
    "generated scenarios": generated,
    "traces of paper on asp": lambda: traces("asp"),
    "traces of paper on sat": lambda: traces("sat"),
}


def digests(name):
    return [hashlib.sha256(repr(item).encode()).hexdigest()[:8] for item in PINNED[name]()]


@pytest.mark.parametrize("name", PINNED)
def test_it_is_as_released(name):
    assert digests(name) == json.loads((ROOT / "tests/data/pins.json").read_text())[name].split()
