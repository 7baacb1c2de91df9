"""Every pruning rule against exhaustive search, and again when made too strong, to show that the test would notice.

The table is in `rule_mutations`, and the properties are in `rule_properties`. RULE_SEEDS sets the number of seeds.
"""

import os
import re
import sys
from importlib import import_module
from pathlib import Path

import pytest
from cases import ROOT, assert_right
from rule_mutations import MUTATIONS
from rule_properties import forget_lists

from mmsasp.model.verdict import Refuted

SEEDS = range(int(os.environ.get("RULE_SEEDS", "60")))
PROPERTIES = list(dict.fromkeys(mutation.property for mutation in MUTATIONS))
LABELS = [mutation.rule.replace(" ", "_") for mutation in MUTATIONS]


@pytest.fixture(autouse=True)
def no_mutation_outlives_its_test(monkeypatch):
    """A module that is first imported during a mutation would keep it, and so would a list that it has made."""
    for mutation in MUTATIONS:
        import_module(f"mmsasp.{mutation.module}")
    yield
    monkeypatch.undo()
    forget_lists()


def mutate(monkeypatch, mutation):
    """Run the changed source, and put its functions and classes wherever the package holds the real ones."""
    module = import_module(f"mmsasp.{mutation.module}")
    source = Path(module.__file__).read_text()
    count = source.count(mutation.snippet)
    assert count == 1, f"{module.__name__} has {mutation.snippet!r} {count} times; bring the table up to date"
    changed = {"__name__": module.__name__}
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
    telling = [mutation.seed for mutation in MUTATIONS if mutation.property is check]
    refutations = 0
    for seed in sorted({*SEEDS, *telling}):
        for question, verdict in check(seed):
            assert_right(verdict, question.query, question.possible)
            refutations += isinstance(verdict, Refuted)
    assert refutations >= len(SEEDS) // 4


@pytest.mark.parametrize("mutation", MUTATIONS, ids=LABELS)
def test_a_rule_that_is_too_strong_is_noticed(monkeypatch, mutation):
    mutate(monkeypatch, mutation)
    seed = first_false_refutation(mutation.property, [mutation.seed, *SEEDS])
    assert seed is not None, f"no seed notices {mutation.replacement!r}; search with a larger RULE_SEEDS"
    print(f"seed {seed} notices {mutation.replacement!r}")


@pytest.mark.parametrize("mutation", MUTATIONS, ids=LABELS)
def test_reloading_alone_refutes_nothing(monkeypatch, mutation):
    mutate(monkeypatch, mutation._replace(replacement=mutation.snippet))
    assert first_false_refutation(mutation.property, [mutation.seed]) is None


def test_every_rule_has_a_mutation():
    named = []
    for path in (ROOT / "mmsasp").rglob("*.py"):
        named += re.findall(r'Rule\s+"([^"]+)"', path.read_text())
    assert sorted(named) == sorted({mutation.rule for mutation in MUTATIONS})
