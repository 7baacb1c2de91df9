"""Every pruning rule against exhaustive search, and again when made too strong, to show that the test would notice.

The table is in `rule_mutations`, and the properties are in `rule_properties` and `rule_optima`. RULE_SEEDS sets the
number of seeds.
"""

import os
import re
import sys
from functools import cache

import pytest
from cases import MUTANTS, SOURCES, assert_right, module_at
from rule_mutations import MUTATIONS
from rule_properties import forget_lists

from mmsasp.core.verdict import Refuted

SEEDS = range(int(os.environ.get("RULE_SEEDS", "60")))
STATED = [(rule, path) for path, source in SOURCES.items() for rule in re.findall(r'Rule\s+"([^"]+)"', source)]
ROWS = [(rule, mutation) for rule, mutations in MUTATIONS.items() for mutation in mutations]
PROPERTIES = list(dict.fromkeys(mutation.property for _, mutation in ROWS))
LABELS = [rule.replace(" ", "_") for rule, _ in ROWS]


@cache
def files_with(snippet, rule):
    """The file that states the rule, if it holds the snippet, or else all files that do."""
    holders = [path for path, source in SOURCES.items() if snippet in source]
    return [path for path in holders if (rule, path) in STATED] or holders


@pytest.fixture(scope="module", autouse=True)
def import_before_mutating():
    """A module that is first imported during a mutation would keep it."""
    for rule, mutation in ROWS:
        for path in files_with(mutation.snippet, rule):
            module_at(path)


@pytest.fixture(autouse=True)
def no_list_outlives_its_mutation(monkeypatch):
    yield
    monkeypatch.undo()
    forget_lists()


def mutate(monkeypatch, rule, mutation):
    """Run the changed source, and put its functions and classes wherever the package holds the real ones."""
    paths = files_with(mutation.snippet, rule)
    count = sum(SOURCES[path].count(mutation.snippet) for path in paths)
    assert count == 1, f"{mutation.snippet!r} occurs {count} times, in {paths}; bring the table up to date"
    module, source = module_at(paths[0]), SOURCES[paths[0]]
    changed = {"__name__": module.__name__}
    MUTANTS[:] = [changed]
    exec(compile(source.replace(mutation.snippet, mutation.replacement), module.__file__, "exec"), changed)
    substitutes = {
        id(real): changed[name]
        for name, real in vars(module).items()
        if getattr(real, "__module__", None) == module.__name__
    }
    for user in [user for name, user in sys.modules.items() if name.startswith("mmsasp.")]:
        for name, held in list(vars(user).items()):
            if id(held) in substitutes:
                monkeypatch.setattr(user, name, substitutes[id(held)])


def first_false_refutation(check, seeds):
    """The first seed at which something possible is refuted. A crash or a bad witness does not count."""
    for seed in seeds:
        for question, verdict in check(seed):
            if question.possible and isinstance(verdict, Refuted):
                return seed
    return None


@pytest.mark.parametrize("check", PROPERTIES, ids=lambda check: check.__name__)
def test_the_real_rules_agree_with_exhaustive_search(check):
    telling = [mutation.seed for _, mutation in ROWS if mutation.property is check]
    refutations = 0
    for seed in sorted({*SEEDS, *telling}):
        for question, verdict in check(seed):
            assert_right(verdict, question.query, question.possible)
            refutations += isinstance(verdict, Refuted)
    assert refutations >= len(SEEDS) // 4


@pytest.mark.parametrize("rule, mutation", ROWS, ids=LABELS)
def test_a_rule_that_is_too_strong_is_noticed(monkeypatch, rule, mutation):
    mutate(monkeypatch, rule, mutation)
    seed = first_false_refutation(mutation.property, [mutation.seed, *SEEDS])
    assert seed is not None, f"no seed notices {mutation.replacement!r}; search with a larger RULE_SEEDS"
    print(f"seed {seed} notices {mutation.replacement!r}")


@pytest.mark.parametrize("rule, mutation", ROWS, ids=LABELS)
def test_reloading_alone_refutes_nothing(monkeypatch, rule, mutation):
    mutate(monkeypatch, rule, mutation._replace(replacement=mutation.snippet))
    assert first_false_refutation(mutation.property, [mutation.seed]) is None


def test_every_rule_has_a_mutation():
    assert sorted(rule for rule, _ in STATED) == sorted({rule for rule, _ in ROWS})
